#include "fold/pose/springs.h"

#include "fold/pattern/diagram.h"

#include <stdlib.h>

/* Each round mends at least one of a row of corners in a line. */
enum { MENDING_ROUNDS = 32 };

/* A facet's side, from its corner `corner` to the next. */
struct spring_side {
    uint32_t ends[2]; /* rising */
    uint32_t facet, corner;
};

struct build {
    const struct hg_scene *scene;
    struct hg_springs *springs;
    struct hg_arena *arena;
    struct spring_side *sides; /* three for each facet, in order of their ends */
};

struct hg_buckets hg_paper_triangles(const struct hg_scene *scene, struct hg_arena *arena)
{
    struct hg_buckets buckets = hg_buckets_start(scene->object_count, arena);
    while (hg_buckets_pass(&buckets, arena))
        for (uint32_t t = 0; t < scene->mesh.triangle_count; t++)
            if (hg_is_paper(&scene->paper, scene->mesh.polygons[t]))
                hg_buckets_add(&buckets, hg_scene_object_of(scene, t), t);
    return buckets;
}

static int compare_facets(const void *left, const void *right)
{
    const struct hg_facet *a = left;
    const struct hg_facet *b = right;
    return a->polygon != b->polygon ? HG_COMPARE(a->polygon, b->polygon) : hg_compare_ends(a->corners, b->corners);
}

static int compare_sides(const void *left, const void *right)
{
    const struct spring_side *a = left;
    const struct spring_side *b = right;
    const int order = hg_compare_ends(a->ends, b->ends);
    return order ? order : HG_COMPARE(a->facet, b->facet);
}

/* HG_NONE for a vertex that is not the sheet's. */
static uint32_t own_number(const struct hg_springs *springs, uint32_t vertex)
{
    const uint32_t *found =
        bsearch(&vertex, springs->scene_vertices, springs->vertex_count, sizeof vertex, hg_compare_indices);
    return found ? (uint32_t)(found - springs->scene_vertices) : HG_NONE;
}

static void take_vertices(const struct hg_mesh *mesh, struct hg_bucket triangles, struct hg_springs *springs)
{
    uint32_t *vertices = springs->scene_vertices;
    for (size_t i = 0; i < 3 * triangles.count; i++)
        vertices[i] = mesh->triangles[triangles.items[i / 3]].corners[i % 3];
    hg_sort(vertices, 3 * triangles.count, sizeof *vertices, hg_compare_indices);

    struct hg_box box = HG_EMPTY_BOX;
    double area = 0;
    for (size_t i = 0; i < 3 * triangles.count; i++) {
        hg_box_include(&box, mesh->positions[vertices[i]]);
        if (i == 0 || vertices[i] != vertices[springs->vertex_count - 1])
            vertices[springs->vertex_count++] = vertices[i];
    }
    for (size_t i = 0; i < triangles.count; i++)
        area += hg_length(hg_mesh_plane(mesh, triangles.items[i]).normal) / 2;

    springs->centre = hg_box_centre(&box);
    springs->size = area > 0 ? sqrt(area) : 1;
    for (size_t i = 0; i < springs->vertex_count; i++)
        springs->rest[i] = hg_scale(hg_sub(mesh->positions[vertices[i]], springs->centre), 1 / springs->size);
}

static void take_facets(const struct build *build, struct hg_bucket triangles)
{
    const struct hg_mesh *mesh = &build->scene->mesh;
    const struct hg_paper *paper = &build->scene->paper;
    struct hg_springs *springs = build->springs;
    struct hg_facet *facets = springs->facets.items;
    springs->facets.count = triangles.count;
    for (size_t i = 0; i < triangles.count; i++) {
        facets[i].polygon = mesh->polygons[triangles.items[i]];
        for (int k = 0; k < 3; k++)
            facets[i].corners[k] = own_number(springs, mesh->triangles[triangles.items[i]].corners[k]);
    }
    hg_sort(facets, triangles.count, sizeof *facets, compare_facets);

    for (size_t i = 0; i < triangles.count; i++) {
        const uint32_t polygon = facets[i].polygon;
        if (i > 0 && polygon == facets[i - 1].polygon)
            continue;
        for (uint32_t corner = paper->offsets[polygon]; corner < paper->offsets[polygon + 1]; corner++) {
            const uint32_t vertex = own_number(springs, paper->vertices[corner]);
            if (vertex != HG_NONE)
                springs->points[vertex] = paper->points[corner];
        }
    }
}

static void sort_sides(const struct build *build)
{
    const struct hg_springs *springs = build->springs;
    for (uint32_t i = 0; i < 3 * springs->facets.count; i++) {
        const uint32_t from = springs->facets.items[i / 3].corners[i % 3];
        const uint32_t to = springs->facets.items[i / 3].corners[(i + 1) % 3];
        build->sides[i] = (struct spring_side){{HG_MIN(from, to), HG_MAX(from, to)}, i / 3, i % 3};
    }
    hg_sort(build->sides, 3 * springs->facets.count, sizeof *build->sides, compare_sides);
}

/* Whether a side and the next one are the two sides of a bend. */
static bool pair_sides(const struct build *build, size_t first, struct hg_bend *bend)
{
    const struct spring_side *sides = build->sides + first;
    if (first + 1 == 3 * build->springs->facets.count || hg_compare_ends(sides[0].ends, sides[1].ends) != 0)
        return false;

    *bend = (struct hg_bend){.vertices = {sides->ends[0], sides->ends[1]}, .facets = {HG_NONE, HG_NONE}};
    for (int k = 0; k < 2; k++) {
        const uint32_t *corners = build->springs->facets.items[sides[k].facet].corners;
        const int hand = corners[sides[k].corner] != sides->ends[0];
        bend->facets[hand] = sides[k].facet;
        bend->vertices[2 + hand] = corners[(sides[k].corner + 2) % 3];
    }
    return bend->facets[0] != HG_NONE && bend->facets[1] != HG_NONE;
}

/* Three corners in a line make a facet with no normal. The other diagonal of it and its neighbour may serve better. */
static bool flip_if_thin(const struct hg_springs *springs, const struct hg_bend *bend)
{
    struct hg_facet *left = &springs->facets.items[bend->facets[0]];
    struct hg_facet *right = &springs->facets.items[bend->facets[1]];
    const uint32_t *at = bend->vertices;
    const struct hg_facet flipped[2] = {{{at[2], at[0], at[3]}, left->polygon}, {{at[3], at[1], at[2]}, left->polygon}};
    const struct hg_vec3 normals[2] = {hg_facet_normal(left, springs->rest), hg_facet_normal(right, springs->rest)};
    const struct hg_vec3 front = hg_normalize(hg_add(normals[0], normals[1]));

    const double thinnest = fmin(hg_dot(normals[0], front), hg_dot(normals[1], front));
    const double afterwards = fmin(hg_dot(hg_facet_normal(&flipped[0], springs->rest), front),
                                   hg_dot(hg_facet_normal(&flipped[1], springs->rest), front));
    if (left->polygon != right->polygon || afterwards <= 2 * fabs(thinnest) ||
        thinnest > HG_SLIVER * hg_distance(springs->rest[at[0]], springs->rest[at[1]]))
        return false;

    *left = flipped[0];
    *right = flipped[1];
    return true;
}

/* Leaves the sides sorted. `flipped_in` holds, for each facet, the last round that changed it. */
static void mend_facets(const struct build *build, uint8_t *flipped_in)
{
    bool changed = true;
    sort_sides(build);
    for (uint8_t round = 1; changed && round <= MENDING_ROUNDS; round++) {
        changed = false;
        for (size_t i = 0; i < 3 * build->springs->facets.count; i++) {
            struct hg_bend bend;
            if (pair_sides(build, i, &bend) && flipped_in[bend.facets[0]] != round &&
                flipped_in[bend.facets[1]] != round && flip_if_thin(build->springs, &bend)) {
                flipped_in[bend.facets[0]] = flipped_in[bend.facets[1]] = round;
                changed = true;
            }
        }
        if (changed)
            sort_sides(build);
    }
}

/* The corner of the paper from which a bend runs, or HG_NONE for one inside a face. */
static uint32_t corner_of(const struct build *build, const struct hg_bend *bend)
{
    const struct hg_paper *paper = &build->scene->paper;
    const uint32_t *vertices = build->springs->scene_vertices;
    const uint32_t polygon = build->springs->facets.items[bend->facets[0]].polygon;
    for (uint32_t corner = paper->offsets[polygon]; corner < paper->offsets[polygon + 1]; corner++)
        if (paper->vertices[corner] == vertices[bend->vertices[0]] &&
            paper->vertices[hg_paper_next_corner(paper, polygon, corner)] == vertices[bend->vertices[1]])
            return corner;
    return HG_NONE;
}

/* The shape cannot tell a shut mountain from a shut valley. The assignment can, or else the order of the layers. */
static void add_bend(const struct build *build, struct hg_bend bend)
{
    struct hg_springs *springs = build->springs;
    const struct hg_facet *facets = springs->facets.items;
    const uint32_t corner = corner_of(build, &bend);
    const enum hg_assignment assignment = corner == HG_NONE ? HG_JOIN : build->scene->paper.assignments[corner];
    if (assignment == HG_CUT || assignment == HG_BORDER)
        return;

    int sense = (assignment == HG_VALLEY) - (assignment == HG_MOUNTAIN);
    if (sense == 0 && facets[bend.facets[0]].polygon != facets[bend.facets[1]].polygon)
        sense = hg_layer_side(&build->scene->layers, facets[bend.facets[0]].polygon, facets[bend.facets[1]].polygon);

    const double length = hg_bend_length(springs, &bend);
    const double area = fmin(hg_length(hg_facet_normal(&facets[bend.facets[0]], springs->rest)),
                             hg_length(hg_facet_normal(&facets[bend.facets[1]], springs->rest)));
    bend.firmness = hg_clamp(area / (length * HG_SLIVER), 0, 1);
    bend.is_crease = assignment != HG_JOIN;
    bend.angle = hg_bend_angle(&bend, springs->rest, sense * HG_PI / 4);
    bend.design = corner == HG_NONE ? 0 : hg_paper_angle(&build->scene->paper, corner) * HG_DEGREE;
    HG_PUSH(build->arena, &springs->bends, bend);
}

static void add_strut(const struct build *build, struct hg_strut strut)
{
    strut.length = hg_length(hg_strut_vector(&strut, build->springs->rest));
    HG_PUSH(build->arena, &build->springs->struts, strut);
}

/* A blunt triangle can be pressed flat with hardly a change in its sides, so it gets a strut along its height. */
static void brace(const struct build *build, const struct hg_facet *facet)
{
    const struct hg_vec3 *rest = build->springs->rest;
    for (int k = 0; k < 3; k++) {
        const uint32_t at[3] = {facet->corners[k], facet->corners[(k + 1) % 3], facet->corners[(k + 2) % 3]};
        const struct hg_vec3 base = hg_sub(rest[at[2]], rest[at[1]]);
        const struct hg_vec3 slope = hg_sub(rest[at[0]], rest[at[1]]);
        if (hg_dot(hg_normalize(slope), hg_normalize(hg_sub(rest[at[0]], rest[at[2]]))) < -0.1)
            add_strut(build,
                      (struct hg_strut){{at[0], at[1], at[2]}, .share = hg_dot(slope, base) / hg_dot(base, base)});
    }
}

static double drawn_length(const struct hg_springs *springs, const struct hg_strut *strut)
{
    const struct hg_vec2 *points = springs->points;
    const uint32_t *at = strut->vertices;
    return hg_distance2(points[at[0]], hg_lerp2(points[at[1]], points[at[2]], strut->share));
}

/* A shape that came folded may be no sheet at all, such as a closed box; and a scene may stretch one. */
static double find_scale(const struct hg_springs *springs)
{
    const struct hg_strut *struts = springs->struts.items;
    double total = 0;
    double drawn = 0;
    for (size_t i = 0; i < springs->struts.count; i++) {
        total += struts[i].length;
        drawn += drawn_length(springs, &struts[i]);
    }

    double misfit = 0;
    for (size_t i = 0; i < springs->struts.count; i++)
        misfit += fabs(drawn_length(springs, &struts[i]) * total / drawn - struts[i].length);
    return misfit < 0.05 * total ? total / drawn : 0;
}

bool hg_springs_make(const struct hg_scene *scene, struct hg_bucket triangles, struct hg_arena *arena,
                     struct hg_springs *springs, struct hg_error *error)
{
    const size_t side_count = 3 * triangles.count;
    *springs = (struct hg_springs){.scene_vertices = HG_NEW(arena, uint32_t, side_count),
                                   .rest = HG_NEW(arena, struct hg_vec3, side_count),
                                   .points = HG_NEW(arena, struct hg_vec2, side_count)};
    const struct build build = {scene, springs, arena, HG_NEW(arena, struct spring_side, side_count)};
    uint8_t *flipped_in = HG_NEW(arena, uint8_t, triangles.count);
    if (!HG_RESERVE(arena, &springs->facets, triangles.count) || arena->failed)
        return hg_arena_ok(arena, error);

    take_vertices(&scene->mesh, triangles, springs);
    take_facets(&build, triangles);
    mend_facets(&build, flipped_in);
    for (size_t i = 0; i < side_count; i++) {
        const uint32_t *ends = build.sides[i].ends;
        struct hg_bend bend;
        if (i == 0 || hg_compare_ends(ends, build.sides[i - 1].ends) != 0)
            add_strut(&build, (struct hg_strut){.vertices = {ends[0], ends[1], ends[1]}});
        if (pair_sides(&build, i, &bend))
            add_bend(&build, bend);
    }
    for (size_t i = 0; i < springs->facets.count; i++)
        brace(&build, &springs->facets.items[i]);
    springs->scale = find_scale(springs);
    return hg_arena_ok(arena, error);
}

struct hg_springs hg_springs_unfold(const struct hg_springs *folded, struct hg_arena *arena)
{
    struct hg_springs open = *folded;
    open.rest = HG_NEW_RAW(arena, struct hg_vec3, open.vertex_count);
    open.struts.items = hg_arena_copy(arena, open.struts.items, open.struts.count * sizeof *open.struts.items);
    open.bends.items = hg_arena_copy(arena, open.bends.items, open.bends.count * sizeof *open.bends.items);
    if (arena->failed)
        return *folded;

    const struct hg_box box = hg_points_bounds(open.points, open.vertex_count);
    for (size_t i = 0; i < open.vertex_count; i++)
        open.rest[i] =
            hg_scale(hg_sub((struct hg_vec3){open.points[i].x, open.points[i].y, 0}, hg_box_centre(&box)), open.scale);
    for (size_t i = 0; i < open.struts.count; i++)
        open.struts.items[i].length = hg_length(hg_strut_vector(&open.struts.items[i], open.rest));
    for (size_t i = 0; i < open.bends.count; i++)
        open.bends.items[i].angle = 0;
    return open;
}

double hg_bend_angle(const struct hg_bend *bend, const struct hg_vec3 *shape, double near)
{
    const uint32_t *at = bend->vertices;
    const struct hg_vec3 left = hg_triangle_normal(shape[at[0]], shape[at[1]], shape[at[2]]);
    const struct hg_vec3 right = hg_triangle_normal(shape[at[1]], shape[at[0]], shape[at[3]]);
    const struct hg_vec3 axis = hg_normalize(hg_sub(shape[at[1]], shape[at[0]]));
    const double angle = atan2(hg_dot(hg_cross(right, left), axis), hg_dot(left, right));
    return angle + 2 * HG_PI * round((near - angle) / (2 * HG_PI));
}

/* Of an edge. A sliver's side counts as if it were longer. */
static double edge_strain(const struct hg_strut *strut, const struct hg_vec3 *shape)
{
    const double change = fabs(hg_length(hg_strut_vector(strut, shape)) - strut->length);
    return strut->vertices[1] == strut->vertices[2] ? change / fmax(strut->length, HG_SLIVER) : 0;
}

const struct hg_strut *hg_springs_most_strained(const struct hg_springs *springs, const struct hg_vec3 *shape)
{
    const struct hg_strut *worst = springs->struts.items;
    double most = 0;
    for (size_t i = 0; i < springs->struts.count; i++) {
        const double strain = edge_strain(&springs->struts.items[i], shape);
        worst = strain > most ? &springs->struts.items[i] : worst;
        most = fmax(most, strain);
    }
    return worst;
}

double hg_springs_strain(const struct hg_springs *springs, const struct hg_vec3 *shape)
{
    return springs->struts.count ? edge_strain(hg_springs_most_strained(springs, shape), shape) : 0;
}
