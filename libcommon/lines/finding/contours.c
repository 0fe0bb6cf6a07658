#include "lines/finding/contours.h"

#include "base/noise.h"
#include "base/srgb.h"
#include "lines/finding/lift.h"
#include "lines/finding/nodes.h"

enum { MAX_PIECES = 16 };

/* How far a straight piece may stray from the curve, in pixels. */
static const double flatness = 0.05;

/* A smaller cosine is only the rounding of a normal. */
static const double least_facing = 1e-6;

/* A loop is whole once the cosine within it falls this far below 0, or once it is over this many specks across. */
static const double full_depth = 0.03, most_shallow_size = 4;

struct contour_tracer {
    struct hg_contour_inputs inputs;
    const double *facings; /* of each fan: the cosine between its normal and the way to the eye */
    bool *followed;        /* of each edge: by the contour in just one of its faces */
    uint32_t next_node;
    struct hg_contour_pieces pieces;
    struct hg_arena *arena;
};

/* Where the contour meets a side of a face. */
struct contour_crossing {
    double weights[3];
    uint32_t node;
    uint32_t corner; /* if it is at one; or else HG_NONE */
};

/* It is never zero, so the contour passes by a vertex on one side or the other. */
static double facing_at(const struct contour_tracer *tracer, uint32_t corner)
{
    const struct hg_surface_corner *known = &tracer->inputs.surface->corners[corner];
    return known->is_turned ? -tracer->facings[known->fan] : tracer->facings[known->fan];
}

/* Whether a hard side counts as turned to the eye. Where its ends disagree, its face decides. */
static bool side_faces_eye(const struct contour_tracer *tracer, uint32_t side)
{
    const bool at_start = facing_at(tracer, side) > 0;
    return at_start == (facing_at(tracer, hg_next_corner(side)) > 0) ? at_start : tracer->inputs.sides[side / 3] > 0;
}

/*
 * Creases and boundaries are drawn straight, and go out of sight at a vertex, so that is where the contour must meet
 * them. A side that spans from one to another, as on a cylinder, is treated alike.
 */
static struct contour_crossing cross_side(const struct contour_tracer *tracer, uint32_t side)
{
    const struct hg_smooth_surface *surface = tracer->inputs.surface;
    const uint32_t next = hg_next_corner(side);
    struct contour_crossing crossing = {.corner = HG_NONE};
    if (hg_fan_of(surface, side)->touches_hard_edge && hg_fan_of(surface, next)->touches_hard_edge) {
        const uint32_t judge = HG_MIN(side, surface->corners[side].across); /* the same for both faces */
        const uint32_t end =
            side_faces_eye(tracer, judge) == (facing_at(tracer, judge) > 0) ? hg_next_corner(judge) : judge;
        crossing.node = hg_fan_of(surface, end)->vertex;
        crossing.corner = hg_fan_of(surface, side)->vertex == crossing.node ? side : next;
        crossing.weights[crossing.corner % 3] = 1;
        return crossing;
    }

    const double span = facing_at(tracer, side) - facing_at(tracer, next);
    crossing.weights[side % 3] = -facing_at(tracer, next) / span;
    crossing.weights[next % 3] = facing_at(tracer, side) / span;
    crossing.node = tracer->inputs.first_node + surface->corners[side].edge;
    return crossing;
}

static struct hg_vec3 point_between(const struct contour_tracer *tracer, uint32_t face,
                                    const struct contour_crossing ends[2], double t)
{
    double weights[3];
    for (int k = 0; k < 3; k++)
        weights[k] = (1 - t) * ends[0].weights[k] + t * ends[1].weights[k];
    return hg_surface_point(tracer->inputs.surface, face, weights);
}

static int count_pieces(const struct contour_tracer *tracer, uint32_t face, const struct contour_crossing ends[2])
{
    const struct hg_camera *camera = tracer->inputs.camera;
    const struct hg_vec3 middle = point_between(tracer, face, ends, 0.5);
    const struct hg_vec3 chord =
        hg_lerp(point_between(tracer, face, ends, 0), point_between(tracer, face, ends, 1), 0.5);
    struct hg_vec3 seen = hg_camera_to_eye(camera, middle);
    seen.z = HG_MAX(seen.z, camera->view.near);
    const double stray =
        hg_distance(middle, chord) * hg_camera_scale_at(camera, hg_camera_to_screen(camera, seen).nearness);
    return (int)hg_clamp(ceil(sqrt(stray / flatness)), 1, MAX_PIECES);
}

/* The gradient of the facing across a face, times the square of twice its area. */
static struct hg_vec3 facing_slope(const struct contour_tracer *tracer, uint32_t face, struct hg_vec3 normal)
{
    const struct hg_mesh *mesh = &tracer->inputs.surface->scene->mesh;
    struct hg_vec3 slope = {0, 0, 0};
    for (int k = 0; k < 3; k++) {
        const struct hg_vec3 opposite =
            hg_sub(hg_mesh_corner(mesh, face, (k + 2) % 3), hg_mesh_corner(mesh, face, (k + 1) % 3));
        slope = hg_add_scaled(slope, hg_cross(normal, opposite), facing_at(tracer, 3 * face + (uint32_t)k));
    }
    return slope;
}

/* The normal on the side from which the surface curves away, which is the side that the line of sight passes on. */
static struct hg_vec3 outward_normal(const struct contour_tracer *tracer, uint32_t face,
                                     const struct contour_crossing ends[2])
{
    const struct hg_mesh *mesh = &tracer->inputs.surface->scene->mesh;
    const struct hg_plane plane = hg_mesh_plane(mesh, face);
    struct hg_vec3 normal = {0, 0, 0};
    for (int k = 0; k < 3; k++)
        normal = hg_add_scaled(normal, hg_surface_normal(tracer->inputs.surface, 3 * face + (uint32_t)k),
                               ends[0].weights[k] + ends[1].weights[k]);
    const struct hg_vec3 slope = facing_slope(tracer, face, plane.normal);
    return hg_scale(hg_normalize(normal),
                    hg_dot(slope, hg_camera_ray(tracer->inputs.camera, plane.point)) > 0 ? -1 : 1);
}

static void add_curve(struct contour_tracer *tracer, uint32_t face, const struct contour_crossing ends[2])
{
    const int count = count_pieces(tracer, face, ends);
    struct hg_contour_piece piece = {
        .nodes[1] = ends[0].node, .face = face, .rival = HG_NONE, .outward = outward_normal(tracer, face, ends)};
    for (uint32_t corner = 3 * face; corner < 3 * face + 3; corner++)
        piece.sag = fmax(piece.sag, hg_fan_of(tracer->inputs.surface, corner)->sag);
    piece.is_rough = tracer->inputs.surface->specks && tracer->inputs.surface->specks[face] > 0;
    for (int i = 0; i < count; i++) {
        piece.line = (struct hg_line){{point_between(tracer, face, ends, (double)i / count),
                                       point_between(tracer, face, ends, (i + 1.0) / count)}};
        piece.nodes[0] = piece.nodes[1];
        piece.nodes[1] = i + 1 == count ? ends[1].node : tracer->next_node++;
        HG_PUSH(tracer->arena, &tracer->pieces, piece);
    }
}

/* The piece that starts where this one ends; HG_NONE if there is none. */
static uint32_t piece_after(const struct contour_tracer *tracer, const struct hg_node_index *starts, uint32_t piece)
{
    struct hg_node_ends found;
    hg_node_index_find(starts, tracer->pieces.items[piece].nodes[1], &found);
    return found.count == 1 ? found.ends[0] : HG_NONE;
}

struct loop_measure {
    struct hg_box box;   /* in the picture */
    struct hg_vec3 area; /* twice the vector area */
    double length, rise; /* the second sums the facing's slope along it */
};

static void measure_piece(const struct contour_tracer *tracer, const struct hg_contour_piece *piece,
                          struct hg_vec3 origin, struct loop_measure *loop)
{
    const struct hg_camera *camera = tracer->inputs.camera;
    const struct hg_vec3 *ends = piece->line.ends;
    struct hg_vec3 seen = hg_camera_to_eye(camera, ends[0]);
    seen.z = fmax(seen.z, camera->view.near);
    const struct hg_screen_point point = hg_camera_to_screen(camera, seen);
    hg_box_include(&loop->box, (struct hg_vec3){point.x, point.y, 0});

    const struct hg_vec3 normal = hg_mesh_plane(&tracer->inputs.surface->scene->mesh, piece->face).normal;
    const double length = hg_distance(ends[0], ends[1]);
    loop->area = hg_add(loop->area, hg_cross(hg_sub(ends[0], origin), hg_sub(ends[1], origin)));
    loop->length += length;
    loop->rise += length * hg_length(facing_slope(tracer, piece->face, normal)) / (hg_dot(normal, normal) + 1e-300);
}

/*
 * From 1 on it is drawn in full. A loop is born long, but it is then shallow: the surface within it barely turns away.
 * That depth is the slope at its rim times its area over its length, as for a paraboloid.
 */
static double loop_size(const struct loop_measure *loop, double speck)
{
    const double size = hg_distance(loop->box.low, loop->box.high) / speck;
    const double depth = loop->rise * hg_length(loop->area) / (2 * loop->length * loop->length);
    return fmin(size, fmax(0.5 + 0.5 * depth / full_depth, size - most_shallow_size));
}

/*
 * The weight of each piece. A small loop is a bump that says nothing, and fades as it shrinks. The outline is never
 * one, even where only a little of it shows. NULL if all have their full weight.
 */
static const uint8_t *weigh_loops(const struct contour_tracer *tracer)
{
    const struct hg_camera *camera = tracer->inputs.camera;
    const struct hg_contour_piece *pieces = tracer->pieces.items;
    const size_t count = tracer->inputs.surface->specks ? tracer->pieces.count : 0;
    uint32_t *nodes = count ? HG_NEW_RAW(tracer->arena, uint32_t, count) : NULL;
    for (size_t i = 0; nodes && i < count; i++)
        nodes[i] = pieces[i].nodes[0];
    const struct hg_node_index starts = hg_node_index_make(nodes, nodes ? count : 0, tracer->arena);
    uint8_t *weights = nodes ? HG_NEW(tracer->arena, uint8_t, count) : NULL;

    for (uint32_t first = 0; first < count && !tracer->arena->failed; first++) {
        struct loop_measure loop = {.box = HG_EMPTY_BOX};
        uint32_t at = first;
        size_t length = 0;
        for (; at != HG_NONE && !weights[at]; at = piece_after(tracer, &starts, at), length++) {
            measure_piece(tracer, &pieces[at], pieces[first].line.ends[0], &loop);
            weights[at] = UINT8_MAX;
        }
        const double speck = tracer->inputs.surface->specks[pieces[first].face] * hg_camera_unit(camera);
        const double size = at == first && speck > 0 ? loop_size(&loop, speck) : INFINITY;
        for (; size < 1 && length > 0; at = piece_after(tracer, &starts, at), length--)
            weights[at] = (uint8_t)HG_MAX(hg_to_byte(hg_ease((float)(2 * size - 1))), 1);
    }
    return weights;
}

static void add_lines(const struct contour_tracer *tracer, struct hg_line_list *list)
{
    const struct hg_smooth_surface *surface = tracer->inputs.surface;
    struct hg_lifter lifter = hg_lifter_make(surface, tracer->inputs.camera, tracer->arena);
    const uint8_t *weights = weigh_loops(tracer);
    for (size_t i = 0; i < tracer->pieces.count && !tracer->arena->failed; i++) {
        struct hg_contour_piece *piece = &tracer->pieces.items[i];
        const uint8_t weight = weights ? weights[i] : UINT8_MAX;
        if (weight <= 1 || !hg_lift_piece(&lifter, piece))
            continue;
        const struct hg_line_origin origin = {{piece->nodes[0], piece->nodes[1]},
                                              {piece->face, HG_NONE},
                                              hg_scene_object_of(surface->scene, piece->face),
                                              HG_SILHOUETTE};
        HG_PUSH(tracer->arena, &list->lines, piece->line);
        HG_PUSH(tracer->arena, &list->origins, origin);
        if (weight < UINT8_MAX)
            hg_line_list_mark(list, (struct hg_line_mark){HG_UNMARKED, {weight, weight}}, tracer->arena);
    }
}

static void cross_face(struct contour_tracer *tracer, uint32_t face)
{
    /* Starting on the side that leaves the front puts the front on the left. */
    struct contour_crossing ends[2] = {{.node = HG_NONE}, {.node = HG_NONE}};
    for (uint32_t side = 3 * face; side < 3 * face + 3; side++) {
        const bool enters_front = facing_at(tracer, hg_next_corner(side)) > 0;
        if ((facing_at(tracer, side) > 0) != enters_front)
            ends[enters_front] = cross_side(tracer, side);
    }
    if (ends[0].node == ends[1].node)
        return;
    if (ends[0].corner == HG_NONE || ends[1].corner == HG_NONE) {
        add_curve(tracer, face, ends);
        return;
    }

    const uint32_t side = hg_next_corner(ends[0].corner) == ends[1].corner ? ends[0].corner : ends[1].corner;
    const uint32_t edge = tracer->inputs.surface->corners[side].edge;
    if (edge != HG_NONE)
        tracer->followed[edge] = !tracer->followed[edge];
}

static enum hg_edge_ruling rule_on(const struct contour_tracer *tracer, uint32_t index)
{
    const struct hg_smooth_surface *surface = tracer->inputs.surface;
    const uint32_t *faces = surface->scene->graph.edges[index].faces;
    uint32_t sides[2] = {HG_NONE, HG_NONE};
    for (int i = 0; i < 2 && faces[1] != HG_NONE; i++)
        for (uint32_t side = 3 * faces[i]; side < 3 * faces[i] + 3; side++)
            sides[i] = surface->corners[side].edge == index ? side : sides[i];
    if (sides[0] == HG_NONE || sides[1] == HG_NONE)
        return HG_NO_RULING;

    const bool is_opposed = surface->scene->graph.flags[index] & HG_EDGE_OPPOSED;
    const bool turns = surface->corners[sides[0]].across == HG_NONE &&
                       (side_faces_eye(tracer, sides[0]) != side_faces_eye(tracer, sides[1])) != is_opposed;
    return turns != tracer->followed[index] ? HG_ON_CONTOUR : HG_OFF_CONTOUR;
}

const uint8_t *hg_add_smooth_contour(const struct hg_contour_inputs *inputs, struct hg_line_list *list,
                                     struct hg_arena *arena)
{
    const struct hg_smooth_surface *surface = inputs->surface;
    const struct hg_scene *scene = surface->scene;
    double *facings = HG_NEW_RAW(arena, double, surface->fans.count);
    uint8_t *rulings = HG_NEW_RAW(arena, uint8_t, scene->graph.count);
    struct contour_tracer tracer = {.inputs = *inputs,
                                    .facings = facings,
                                    .followed = HG_NEW(arena, bool, scene->graph.count),
                                    .next_node = inputs->first_node + (uint32_t)scene->graph.count,
                                    .arena = arena};
    if (arena->failed)
        return NULL;

    for (size_t i = 0; i < surface->fans.count; i++) {
        const struct hg_fan *fan = &surface->fans.items[i];
        const double facing =
            -hg_dot(fan->normal, hg_normalize(hg_camera_ray(inputs->camera, scene->mesh.positions[fan->vertex])));
        facings[i] = fabs(facing) > least_facing ? facing : -least_facing;
    }
    for (uint32_t face = 0; face < scene->mesh.triangle_count; face++)
        if (surface->corners[3 * (size_t)face].fan != HG_NONE)
            cross_face(&tracer, face);
    hg_tidy_cusps(&tracer.pieces, inputs->camera, arena);
    add_lines(&tracer, list);
    for (uint32_t i = 0; i < scene->graph.count; i++)
        rulings[i] = (uint8_t)rule_on(&tracer, i);
    return rulings;
}
