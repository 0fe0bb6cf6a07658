#include "lines/intersect.h"

#include "base/names.h"
#include "scene/overlaps.h"

#include <inttypes.h>
#include <stdlib.h>

/* Distances below this share of the scene's size are rounding. */
static const double closeness = 1e-10;

/* A vertex is flat if its faces lean by less than 25 degrees from the first. */
static const double flat_cosine = 0.9;

struct hg_overlap_visitor {
    const struct hg_scene *scene;
    struct hg_line_list *list;
    struct hg_arena *arena;
    size_t mesh_line_count; /* the list starts with these, in order of their nodes */
    struct hg_vec3 origin;
    double slack;

    struct hg_arena scratch;
    struct hg_names places; /* numbers the new nodes */
    struct hg_names pairs;  /* of nodes that have a line */
};

/* Where a triangle meets another's plane. */
struct cut {
    struct hg_vec3 points[2];
    uint32_t vertices[2]; /* where a point is a corner; otherwise HG_NONE */
};

static bool cut_triangle(const struct hg_overlap_visitor *finder, uint32_t triangle, struct hg_plane plane,
                         struct cut *cut)
{
    const struct hg_mesh *mesh = &finder->scene->mesh;
    const uint32_t *corners = mesh->triangles[triangle].corners;
    const double slack = finder->slack * hg_length(plane.normal);
    double heights[3];
    int on_plane = 0;
    int above = 0;
    for (int k = 0; k < 3; k++) {
        const double height = hg_dot(plane.normal, hg_sub(mesh->positions[corners[k]], plane.point));
        heights[k] = fabs(height) > slack ? height : 0;
        on_plane += heights[k] == 0;
        above += heights[k] > 0;
    }
    if (on_plane != 2 && (above == 0 || above + on_plane == 3))
        return false;

    int count = 0;
    for (int k = 0; k < 3; k++) {
        const int next = (k + 1) % 3;
        if (heights[k] == 0) {
            cut->points[count] = mesh->positions[corners[k]];
            cut->vertices[count++] = corners[k];
        } else if (heights[next] != 0 && (heights[k] > 0) != (heights[next] > 0)) {
            cut->points[count] = hg_lerp(mesh->positions[corners[k]], mesh->positions[corners[next]],
                                         heights[k] / (heights[k] - heights[next]));
            cut->vertices[count++] = HG_NONE;
        }
    }
    return count == 2;
}

static int compare_nodes(const void *left, const void *right)
{
    return hg_compare_ends(((const struct hg_line_origin *)left)->nodes, ((const struct hg_line_origin *)right)->nodes);
}

static bool is_drawn_already(const struct hg_overlap_visitor *finder, const struct cut *cut)
{
    const struct hg_line_origin key = {
        .nodes = {HG_MIN(cut->vertices[0], cut->vertices[1]), HG_MAX(cut->vertices[0], cut->vertices[1])}};
    return key.nodes[1] != HG_NONE && finder->mesh_line_count &&
           bsearch(&key, finder->list->origins.items, finder->mesh_line_count, sizeof key, compare_nodes);
}

/* Neighbouring faces find the same point but for rounding, so a node is a cell of a fine grid. */
static uint32_t node_at(struct hg_overlap_visitor *finder, struct hg_vec3 point)
{
    const struct hg_vec3 cell = hg_scale(hg_sub(point, finder->origin), 1 / (100 * finder->slack));
    char key[64];
    snprintf(key, sizeof key, "%" PRIx64 " %" PRIx64 " %" PRIx64, (uint64_t)llround(cell.x), (uint64_t)llround(cell.y),
             (uint64_t)llround(cell.z));
    return (uint32_t)finder->scene->mesh.vertex_count + hg_names_add(&finder->places, key, &finder->scratch);
}

static void add_line(struct hg_overlap_visitor *finder, struct hg_line line, uint32_t first, uint32_t second)
{
    const uint32_t from = node_at(finder, line.ends[0]);
    const uint32_t to = node_at(finder, line.ends[1]);

    /* A line along an edge is found from the faces on both sides of it. */
    char key[32];
    snprintf(key, sizeof key, "%x %x", HG_MIN(from, to), HG_MAX(from, to));
    const size_t known = finder->pairs.list.count;
    if (from == to || hg_names_add(&finder->pairs, key, &finder->scratch) < known)
        return;

    const uint32_t object = HG_MIN(hg_scene_object_of(finder->scene, first), hg_scene_object_of(finder->scene, second));
    HG_PUSH(finder->arena, &finder->list->lines, line);
    HG_PUSH(finder->arena, &finder->list->origins,
            (struct hg_line_origin){{from, to}, {first, second}, object, HG_INTERSECTION});
}

static bool share_an_edge(const struct hg_triangle *a, const struct hg_triangle *b)
{
    int count = 0;
    for (int k = 0; k < 3; k++)
        count += (a->corners[k] == b->corners[0]) | (a->corners[k] == b->corners[1]) | (a->corners[k] == b->corners[2]);
    return count > 1;
}

/* The faces around any other vertex lie nearly flat, and cannot cross each other. */
static bool *find_rough_vertices(const struct hg_mesh *mesh, struct hg_arena *arena)
{
    bool *is_rough = HG_NEW(arena, bool, mesh->vertex_count);
    struct hg_vec3 *first_normals = HG_NEW(arena, struct hg_vec3, mesh->vertex_count);
    for (size_t t = 0; t < mesh->triangle_count && !arena->failed; t++) {
        const struct hg_vec3 normal = hg_normalize(hg_mesh_plane(mesh, t).normal);
        for (int k = 0; k < 3; k++) {
            struct hg_vec3 *first = &first_normals[mesh->triangles[t].corners[k]];
            *first = hg_dot(*first, *first) > 0 ? *first : normal;
            is_rough[mesh->triangles[t].corners[k]] |= fabs(hg_dot(*first, normal)) < flat_cosine;
        }
    }
    return is_rough;
}

/* Opened paper passes through itself, which the overlap relation is there to hide. */
static bool are_one_sheet(const struct hg_scene *scene, uint32_t first, uint32_t second)
{
    return hg_is_paper(&scene->contours, scene->mesh.polygons[first]) &&
           hg_scene_object_of(scene, first) == hg_scene_object_of(scene, second);
}

static void cross_faces(struct hg_overlap_visitor *finder, uint32_t first, uint32_t second)
{
    const struct hg_mesh *mesh = &finder->scene->mesh;
    struct cut a;
    struct cut b;
    if (are_one_sheet(finder->scene, first, second) ||
        share_an_edge(&mesh->triangles[first], &mesh->triangles[second]) ||
        !cut_triangle(finder, first, hg_mesh_plane(mesh, second), &a) ||
        !cut_triangle(finder, second, hg_mesh_plane(mesh, first), &b))
        return;

    /* Both cuts lie on the line where the planes meet. The faces cross where the cuts overlap. */
    const struct hg_vec3 along = hg_normalize(hg_sub(a.points[1], a.points[0]));
    const double b0 = hg_dot(hg_sub(b.points[0], a.points[0]), along);
    const double b1 = hg_dot(hg_sub(b.points[1], a.points[0]), along);
    const double from = fmax(0, fmin(b0, b1));
    const double to = fmin(hg_distance(a.points[0], a.points[1]), fmax(b0, b1));
    if (to - from > finder->slack && !is_drawn_already(finder, &a) && !is_drawn_already(finder, &b))
        add_line(finder,
                 (struct hg_line){{hg_add_scaled(a.points[0], along, from), hg_add_scaled(a.points[0], along, to)}},
                 first, second);
}

void hg_add_intersections(const struct hg_scene *scene, const struct hg_edge_settings *settings,
                          struct hg_line_list *list, struct hg_arena *arena)
{
    const struct hg_box bounds = hg_mesh_bounds(&scene->mesh);
    struct hg_overlap_visitor finder = {
        .scene = scene, .list = list, .arena = arena, .mesh_line_count = list->lines.count, .origin = bounds.low};
    finder.slack = closeness * hg_distance(bounds.low, bounds.high) + 1e-15 * hg_length(bounds.low);

    HG_LIST(uint32_t) triangles = {0};
    const bool is_lone_sheet = scene->object_count == 1 && scene->contours.corner_count > 0;
    for (uint32_t t = 0; t < scene->mesh.triangle_count && !is_lone_sheet; t++)
        if (settings[hg_scene_object_of(scene, t)].kinds & HG_INTERSECTION)
            HG_PUSH(&finder.scratch, &triangles, t);

    const bool *is_rough = triangles.count ? find_rough_vertices(&scene->mesh, &finder.scratch) : NULL;
    const struct hg_overlap_search search = {&scene->mesh, triangles.items, triangles.count, is_rough};
    const bool searched = !finder.scratch.failed && hg_find_overlaps(&search, cross_faces, &finder);
    arena->failed |= !searched || finder.scratch.failed;
    hg_arena_free(&finder.scratch);
}
