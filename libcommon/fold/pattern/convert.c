#include "fold/pattern/convert.h"

#include "base/buckets.h"
#include "fold/order/planes.h"
#include "fold/pattern/assemble.h"
#include "fold/pattern/delaunay.h"
#include "mesh/graph.h"
#include "scene/triangulate.h"

static struct hg_paper make_paper(const struct hg_origami *origami, struct hg_arena *arena)
{
    const struct hg_pattern *pattern = &origami->pattern;
    const size_t count = pattern->offsets[pattern->face_count];
    struct hg_vec2 *points = HG_NEW_RAW(arena, struct hg_vec2, count);
    uint8_t *assignments = HG_NEW_RAW(arena, uint8_t, count);
    double *angles = HG_NEW_RAW(arena, double, count);
    double *shares = origami->is_partial ? HG_NEW_RAW(arena, double, count) : NULL;
    for (size_t c = 0; c < count && !arena->failed; c++) {
        angles[c] = hg_crease_angle(&pattern->creases[pattern->sides[c]]);
        if (shares)
            shares[c] = origami->share;
        points[c] = pattern->points[pattern->corners[c]];
        assignments[c] = (uint8_t)pattern->creases[pattern->sides[c]].assignment;
    }
    return (struct hg_paper){
        pattern->face_count + 1, pattern->offsets, count, pattern->corners, points, assignments, angles, shares};
}

bool hg_origami_to_scene(const struct hg_origami *origami, const char *name, struct hg_arena *arena,
                         struct hg_scene *scene, struct hg_error *error)
{
    const struct hg_pattern *pattern = &origami->pattern;
    const struct hg_paper paper = make_paper(origami, arena);
    struct hg_builder builder = {.arena = arena};
    const uint32_t part = hg_builder_part(&builder, name, "paper");

    /* Faces are cut into triangles on the sheet, where they are sure to be flat. */
    for (size_t v = 0; v < pattern->vertex_count; v++)
        HG_PUSH(arena, &builder.positions, (struct hg_vec3){pattern->points[v].x, pattern->points[v].y, 0});
    for (size_t face = 0; face < pattern->face_count; face++) {
        const size_t first = builder.triangles.count;
        hg_builder_polygon(&builder, pattern->corners + pattern->offsets[face],
                           pattern->offsets[face + 1] - pattern->offsets[face], part);
        if (builder.triangles.count > first + 1)
            hg_delaunay_flip(pattern->points, builder.triangles.items + first, builder.triangles.count - first, arena);
    }
    for (size_t v = 0; v < builder.positions.count; v++)
        builder.positions.items[v] = origami->positions[v];

    if (!hg_arena_ok(arena, error) || !hg_builder_connect(&builder, &(struct hg_stitches){0}, error) ||
        !hg_builder_finish(&builder, scene, error))
        return false;
    scene->paper = paper;
    scene->layers = origami->layers;
    return true;
}

/* A scene's paper on its way to a diagram. */
struct gathering {
    const struct hg_scene *scene;
    struct hg_diagram diagram;
    HG_LIST(struct hg_vec2) corner_points;
    struct hg_buckets triangles; /* of each polygon */
    uint32_t *first_faces;       /* of each polygon, and one more */
    double flatness;             /* in the scene's units */
    bool is_level;
};

static bool is_to_divide(const struct gathering *gathering, uint32_t polygon)
{
    const struct hg_paper *paper = &gathering->scene->paper;
    const struct hg_vec3 *positions = gathering->scene->mesh.positions;
    const uint32_t first = paper->offsets[polygon];
    const uint32_t count = paper->offsets[polygon + 1] - first;
    if (gathering->is_level || count == 3 || hg_buckets_get(&gathering->triangles, polygon).count != count - 2)
        return false;

    const struct hg_vec3 normal = hg_normalize(hg_polygon_normal(positions, paper->vertices + first, count));
    for (uint32_t i = 0; i < count; i++) {
        const struct hg_vec2 *points = paper->points + first;
        const struct hg_vec2 in = hg_normalize2(hg_sub2(points[(i + 1) % count], points[i]));
        const struct hg_vec2 out = hg_normalize2(hg_sub2(points[(i + 2) % count], points[(i + 1) % count]));
        const struct hg_vec3 offset = hg_sub(positions[paper->vertices[first + i]], positions[paper->vertices[first]]);
        if (hg_cross2(in, out) < -1e-3 || fabs(hg_dot(normal, offset)) > gathering->flatness)
            return true;
    }
    return false;
}

static void end_face(struct hg_diagram *diagram)
{
    HG_PUSH(diagram->arena, &diagram->offsets, (uint32_t)diagram->corners.count);
    diagram->face_count++;
}

/* Any side that is not the polygon's own becomes a join, which a line of any other kind outranks. */
static void add_triangles(struct gathering *gathering, uint32_t polygon)
{
    struct hg_diagram *diagram = &gathering->diagram;
    const struct hg_bucket triangles = hg_buckets_get(&gathering->triangles, polygon);
    for (size_t i = 0; i < triangles.count; i++) {
        const uint32_t *corners = gathering->scene->mesh.triangles[triangles.items[i]].corners;
        struct hg_vec2 points[3] = {0};
        hg_sheet_points(gathering->scene, triangles.items[i], points);
        for (int k = 0; k < 3; k++) {
            HG_PUSH(diagram->arena, &diagram->corners, corners[k]);
            HG_PUSH(diagram->arena, &gathering->corner_points, points[k]);
            HG_PUSH(diagram->arena, &diagram->lines,
                    (struct hg_fold_line){{corners[k], corners[(k + 1) % 3]}, .assignment = HG_JOIN});
        }
        end_face(diagram);
    }
}

static void add_polygon(struct gathering *gathering, uint32_t polygon)
{
    const struct hg_paper *paper = &gathering->scene->paper;
    struct hg_diagram *diagram = &gathering->diagram;
    const bool is_divided = is_to_divide(gathering, polygon);
    for (uint32_t c = paper->offsets[polygon]; c < paper->offsets[polygon + 1]; c++) {
        const enum hg_assignment assignment = (enum hg_assignment)paper->assignments[c];
        const double opening = hg_is_fold(assignment) ? fmax(180 - fabs(hg_paper_angle(paper, c)), 0) : 0;
        const uint32_t next = paper->vertices[hg_paper_next_corner(paper, polygon, c)];
        HG_PUSH(diagram->arena, &diagram->lines,
                (struct hg_fold_line){{paper->vertices[c], next}, .assignment = assignment, .opening = opening});
        if (!is_divided) {
            HG_PUSH(diagram->arena, &diagram->corners, paper->vertices[c]);
            HG_PUSH(diagram->arena, &gathering->corner_points, paper->points[c]);
        }
    }
    if (is_divided)
        add_triangles(gathering, polygon);
    else
        end_face(diagram);
}

/* Each piece of a polygon has that polygon's relations. */
static struct hg_layers renumber_layers(const struct gathering *gathering, struct hg_arena *arena)
{
    const struct hg_layers *old = &gathering->scene->layers;
    const uint32_t *firsts = gathering->first_faces;
    uint32_t *offsets = HG_NEW(arena, uint32_t, gathering->diagram.face_count + 1);
    HG_LIST(uint32_t) seconds = {0};
    struct hg_bytes sides = {0};
    for (uint32_t p = 0; p + 1 < old->offset_count && !arena->failed; p++)
        for (uint32_t face = firsts[p]; face < firsts[p + 1]; offsets[++face] = (uint32_t)seconds.count)
            for (uint32_t pair = old->offsets[p]; pair < old->offsets[p + 1]; pair++)
                for (uint32_t other = firsts[old->seconds[pair]]; other < firsts[old->seconds[pair] + 1]; other++) {
                    HG_PUSH(arena, &seconds, other);
                    HG_PUSH(arena, &sides, old->sides[pair]);
                }
    return (struct hg_layers){gathering->diagram.face_count + 1, offsets, seconds.count, seconds.items, sides.items};
}

bool hg_origami_from_scene(const struct hg_scene *scene, double flatness, struct hg_arena *arena,
                           struct hg_origami *origami, struct hg_error *error)
{
    const struct hg_mesh *mesh = &scene->mesh;
    if (scene->paper.corner_count == 0)
        return hg_fail(error, "the stream has no folded paper; start it with oripa2mesh");

    struct gathering gathering = {scene,
                                  {.arena = arena},
                                  .triangles = hg_buckets_start(mesh->polygon_count, arena),
                                  .first_faces = HG_NEW(arena, uint32_t, mesh->polygon_count + 1)};
    while (hg_buckets_pass(&gathering.triangles, arena))
        for (uint32_t t = 0; t < mesh->triangle_count; t++)
            hg_buckets_add(&gathering.triangles, mesh->polygons[t], t);

    struct hg_box box = HG_EMPTY_BOX;
    for (size_t c = 0; c < scene->paper.corner_count; c++)
        hg_box_include(&box, mesh->positions[scene->paper.vertices[c]]);
    gathering.flatness = flatness * hg_box_longest_side(box);
    gathering.is_level = box.high.z - box.low.z <= 1e-9 * hg_box_longest_side(box);

    HG_PUSH(arena, &gathering.diagram.offsets, 0);
    for (size_t v = 0; v < mesh->vertex_count; v++)
        HG_PUSH(arena, &gathering.diagram.positions, mesh->positions[v]);
    for (uint32_t p = 0; p < mesh->polygon_count && !arena->failed; p++) {
        if (hg_is_paper(&scene->paper, p))
            add_polygon(&gathering, p);
        gathering.first_faces[p + 1] = (uint32_t)gathering.diagram.face_count;
    }

    gathering.diagram.corner_points = gathering.corner_points.items;
    if (!hg_arena_ok(arena, error) || !hg_assemble(&gathering.diagram, origami, error))
        return false;
    origami->layers = renumber_layers(&gathering, arena);
    return hg_arena_ok(arena, error);
}

double hg_origami_fold_angle(const struct hg_origami *origami, const struct hg_crease *crease)
{
    if (crease->faces[0] == HG_NONE || crease->faces[1] == HG_NONE)
        return 0;
    const struct hg_vec3 left = hg_origami_normal(origami, crease->faces[0]);
    const struct hg_vec3 right = hg_origami_normal(origami, crease->faces[1]);
    const struct hg_vec3 along = hg_sub(origami->positions[crease->ends[1]], origami->positions[crease->ends[0]]);
    const double angle = atan2(hg_dot(hg_cross(right, left), hg_normalize(along)), hg_dot(left, right)) / HG_DEGREE;

    /* A fold that is closed, or pressed a little too far, does not show which way it went. */
    const double sign = crease->assignment == HG_VALLEY ? 1 : -1;
    if (hg_is_fold(crease->assignment) && angle * sign < 0 && (fabs(angle) > 90 || fabs(angle) < 1))
        return fabs(angle) > 90 ? 180 * sign : 0;
    return round(angle * 1e9) / 1e9;
}
