#include "section/section.h"

#include "mesh/remesh.h"
#include "scene/triangulate.h"
#include "section/bridges.h"
#include "section/shells.h"

#include <string.h>

/* Of the mesh's size. A vertex that is this near the plane is on it: a cut beside it would leave only slivers. */
static const double on_plane = 2e-7;

/* That of freshly sawn wood. */
static const struct hg_material cap_material = {HG_CAP_MATERIAL, {0.93F, 0.76F, 0.52F}, .has_colour = true};

struct section_settings {
    struct hg_half_space removed;
};

#define HG_SETTINGS struct section_settings
const struct hg_option hg_section_options[] = {
    {HG_OPTION("section", half_space, removed, "none"), .per_object = true,
     .choices = HG_CHOICES("none", "x", "-x", "y", "-y", "z", "-z"),
     .help = "cut away all that has A*x + B*y + C*z > D, or the half toward an axis, and cap the solids"},
    {0},
};
#undef HG_SETTINGS

/* The vertex at which a plane has cut an edge. */
struct edge_cut {
    uint32_t plane; /* plus 1; 0 until then */
    uint32_t vertex;
};

struct cutter {
    const struct hg_scene *scene;
    struct hg_arena *arena;
    struct hg_section_doubts *doubts;
    struct hg_remesh remesh;
    HG_LIST(struct hg_vec3) rest_positions;

    struct hg_arena scratch;
    HG_LIST(struct hg_vec3) normals; /* of each plane */
    HG_LIST(double) offsets;
    uint32_t *planes; /* of each object, or HG_NONE */
    double slack;
    struct hg_shells shells;
    bool *is_touched; /* of each shell: it has a vertex beyond its plane */
    struct edge_cut *edge_cuts;
    HG_LIST(struct hg_cut_edge) cut_edges;
};

/* An axis by itself stands for the plane through the middle of all the objects that have it, as they are at rest. */
static void centre_planes(struct cutter *cutter)
{
    const struct hg_scene rest = hg_scene_at_rest(cutter->scene);
    struct hg_box *bounds = HG_NEW(&cutter->scratch, struct hg_box, cutter->normals.count);
    for (size_t i = 0; bounds && i < cutter->normals.count; i++)
        bounds[i] = HG_EMPTY_BOX;
    for (size_t i = 0; bounds && i < 3 * rest.mesh.triangle_count; i++)
        if (cutter->planes[hg_scene_object_of(&rest, i / 3)] != HG_NONE)
            hg_box_include(&bounds[cutter->planes[hg_scene_object_of(&rest, i / 3)]],
                           hg_mesh_corner(&rest.mesh, i / 3, (int)(i % 3)));
    for (size_t i = 0; bounds && i < cutter->offsets.count; i++)
        if (!hg_given(cutter->offsets.items[i]))
            cutter->offsets.items[i] = hg_dot(cutter->normals.items[i], hg_box_centre(&bounds[i]));
}

static void number_planes(struct cutter *cutter, const struct section_settings *settings)
{
    struct hg_arena *scratch = &cutter->scratch;
    struct hg_names known = {0};
    cutter->planes = HG_NEW(scratch, uint32_t, cutter->scene->object_count);
    for (size_t i = 0; i < cutter->scene->object_count && !scratch->failed; i++) {
        const struct hg_half_space half = settings[i].removed;
        char name[128];
        snprintf(name, sizeof name, "%a %a %a %a", half.normal.x, half.normal.y, half.normal.z, half.offset);
        cutter->planes[i] = hg_length(half.normal) > 0 ? hg_names_add(&known, name, scratch) : HG_NONE;
        if (cutter->planes[i] == cutter->normals.count) {
            HG_PUSH(scratch, &cutter->normals, half.normal);
            HG_PUSH(scratch, &cutter->offsets, half.offset);
        }
    }
    if (!scratch->failed)
        centre_planes(cutter);
}

/* Above 0 in what is cut away, and just 0 on the plane. */
static double height_of(const struct cutter *cutter, uint32_t plane, uint32_t vertex)
{
    const double height =
        hg_dot(cutter->normals.items[plane], cutter->scene->mesh.positions[vertex]) - cutter->offsets.items[plane];
    return fabs(height) <= cutter->slack ? 0 : height;
}

static void find_touched(struct cutter *cutter)
{
    const struct hg_scene *scene = cutter->scene;
    for (size_t i = 0; i < 3 * scene->mesh.triangle_count; i++) {
        const uint32_t object = hg_scene_object_of(scene, i / 3);
        const uint32_t plane = cutter->planes[object];
        if (plane == HG_NONE || height_of(cutter, plane, scene->mesh.triangles[i / 3].corners[i % 3]) <= 0)
            continue;
        if (hg_is_paper(&scene->paper, scene->mesh.polygons[i / 3]))
            cutter->doubts->paper = HG_MIN(cutter->doubts->paper, object);
        else
            cutter->is_touched[cutter->shells.of_face[i / 3]] = true;
    }
}

/* Sets the heights of a face's corners, and returns whether any of it stays. One that lies in the plane goes under the
 * cap. */
static bool measure_face(const struct cutter *cutter, uint32_t face, double heights[3])
{
    const struct hg_scene *scene = cutter->scene;
    const bool is_cut =
        cutter->is_touched[cutter->shells.of_face[face]] && !hg_is_paper(&scene->paper, scene->mesh.polygons[face]);
    for (int k = 0; k < 3; k++)
        heights[k] = is_cut ? height_of(cutter, cutter->planes[hg_scene_object_of(scene, face)],
                                        scene->mesh.triangles[face].corners[k])
                            : -1;
    return heights[0] < 0 || heights[1] < 0 || heights[2] < 0;
}

static void keep_vertices(struct cutter *cutter)
{
    const struct hg_scene *scene = cutter->scene;
    bool *is_kept = HG_NEW(&cutter->scratch, bool, scene->mesh.vertex_count);
    for (uint32_t t = 0; is_kept && t < scene->mesh.triangle_count; t++) {
        double heights[3];
        const bool stays = measure_face(cutter, t, heights);
        for (int k = 0; k < 3; k++)
            is_kept[scene->mesh.triangles[t].corners[k]] |= stays && heights[k] <= 0;
    }
    for (uint32_t i = 0; is_kept && i < scene->mesh.vertex_count; i++) {
        if (is_kept[i])
            hg_remesh_keep_vertex(&cutter->remesh, i);
        if (is_kept[i] && scene->rest_positions)
            HG_PUSH(cutter->arena, &cutter->rest_positions, scene->rest_positions[i]);
    }
}

/* Both faces of the edge get the same vertex. */
static uint32_t cut_edge(struct cutter *cutter, uint32_t plane, const uint32_t ends[2], double share)
{
    const struct hg_scene *scene = cutter->scene;
    struct hg_builder *builder = &cutter->remesh.builder;
    const struct hg_edge *edge = hg_edge_between(scene->graph.edges, scene->graph.count, ends[0], ends[1]);
    struct edge_cut alone = {0};
    struct edge_cut *known = edge ? &cutter->edge_cuts[edge - scene->graph.edges] : &alone;
    if (known->plane != plane + 1) {
        *known = (struct edge_cut){plane + 1, (uint32_t)builder->positions.count};
        HG_PUSH(cutter->arena, &builder->positions,
                hg_lerp(scene->mesh.positions[ends[0]], scene->mesh.positions[ends[1]], share));
        if (scene->rest_positions)
            HG_PUSH(cutter->arena, &cutter->rest_positions,
                    hg_lerp(scene->rest_positions[ends[0]], scene->rest_positions[ends[1]], share));
    }
    return known->vertex;
}

/* What is left of a face. */
struct remnant {
    int count;
    uint32_t vertices[4];
    struct hg_vec3 weights[4];
    bool is_on_plane[4];
};

static void add_corner(struct remnant *left, uint32_t vertex, struct hg_vec3 weights, bool is_on_plane)
{
    left->vertices[left->count] = vertex;
    left->weights[left->count] = weights;
    left->is_on_plane[left->count++] = is_on_plane;
}

static void note_cut_edge(struct cutter *cutter, uint32_t face, uint32_t from, uint32_t to)
{
    const uint32_t object = hg_scene_object_of(cutter->scene, face);
    const uint32_t shell = cutter->shells.of_face[face];
    if (cutter->shells.closures[shell] == HG_OPEN) {
        cutter->doubts->open = HG_MIN(cutter->doubts->open, object);
        return;
    }
    if (cutter->shells.closures[shell] == HG_HAS_HOLES)
        cutter->doubts->with_holes = HG_MIN(cutter->doubts->with_holes, object);
    HG_PUSH(&cutter->scratch, &cutter->cut_edges,
            (struct hg_cut_edge){{from, to}, shell, object, cutter->planes[object]});
}

static void cut_face(struct cutter *cutter, uint32_t number)
{
    static const struct hg_vec3 corner_weights[3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    double heights[3];
    if (!measure_face(cutter, number, heights))
        return;

    const struct hg_face face = hg_face_at(cutter->scene, number);
    const uint32_t plane = cutter->planes[hg_scene_object_of(cutter->scene, number)];
    struct remnant left = {0};
    for (int k = 0; k < 3; k++) {
        const int next = (k + 1) % 3;
        const uint32_t ends[2] = {face.triangle.corners[k], face.triangle.corners[next]};
        if (heights[k] <= 0)
            add_corner(&left, cutter->remesh.new_vertices[ends[0]], corner_weights[k], heights[k] == 0);
        if ((heights[k] < 0 && heights[next] > 0) || (heights[k] > 0 && heights[next] < 0)) {
            const double share = heights[k] / (heights[k] - heights[next]);
            add_corner(&left, cut_edge(cutter, plane, ends, share),
                       hg_lerp(corner_weights[k], corner_weights[next], share), true);
        }
    }

    const bool is_whole = heights[0] <= 0 && heights[1] <= 0 && heights[2] <= 0;
    for (int k = 2; k < left.count; k++) {
        const struct hg_vec3 weights[3] = {left.weights[0], left.weights[k - 1], left.weights[k]};
        const struct hg_face piece =
            hg_face_derive(&face, (struct hg_triangle){{left.vertices[0], left.vertices[k - 1], left.vertices[k]}},
                           is_whole ? NULL : weights);
        hg_remesh_add_face(&cutter->remesh, number, &piece);
    }
    for (int k = 0; k < left.count; k++)
        if (left.is_on_plane[k] && left.is_on_plane[(k + 1) % left.count])
            note_cut_edge(cutter, number, left.vertices[k], left.vertices[(k + 1) % left.count]);
}

static uint32_t copy_surfaces(const struct cutter *cutter, struct hg_builder *builder)
{
    const struct hg_scene *scene = cutter->scene;
    uint32_t material = HG_NONE;
    for (size_t i = 0; i < scene->part_count; i++)
        HG_PUSH(cutter->arena, &builder->parts, scene->parts[i]);
    for (uint32_t i = 0; i < scene->material_count; i++) {
        HG_PUSH(cutter->arena, &builder->materials, scene->materials[i]);
        material = strcmp(scene->materials[i].name, HG_CAP_MATERIAL) == 0 ? i : material;
    }
    if (material == HG_NONE)
        HG_PUSH(cutter->arena, &builder->materials, cap_material);
    return HG_MIN(material, (uint32_t)scene->material_count);
}

static void add_cap(struct cutter *cutter, struct hg_bucket outline, uint32_t part)
{
    struct hg_builder *builder = &cutter->remesh.builder;
    struct hg_face face = {.polygon = builder->polygon_count++, .part = part};
    struct hg_triangle *pieces = HG_NEW(&cutter->scratch, struct hg_triangle, outline.count);
    if (cutter->scratch.failed)
        return;
    cutter->scratch.failed = !hg_triangulate(builder->positions.items, outline.items, outline.count, pieces);
    for (size_t i = 0; i + 2 < outline.count && !cutter->scratch.failed; i++) {
        const uint32_t *c = pieces[i].corners;
        face.triangle = pieces[i];
        if (c[0] != c[1] && c[1] != c[2] && c[2] != c[0])
            hg_remesh_add_face(&cutter->remesh, HG_NONE, &face);
    }
}

/* Parts go in the order of their solids, which an animation does not change. */
static void add_caps(struct cutter *cutter)
{
    struct hg_arena *scratch = &cutter->scratch;
    struct hg_builder *builder = &cutter->remesh.builder;
    const uint32_t material = copy_surfaces(cutter, builder);
    const struct hg_cut_loops loops = hg_cut_loops_find(cutter->cut_edges.items, cutter->cut_edges.count,
                                                        builder->positions.items, cutter->normals.items, scratch);
    uint32_t *parts = HG_NEW(scratch, uint32_t, cutter->scene->mesh.triangle_count); /* of each shell */
    struct hg_buckets holes = hg_buckets_start(loops.count, scratch);
    while (hg_buckets_pass(&holes, scratch))
        for (uint32_t i = 0; i < loops.count; i++)
            if (loops.items[i].cap != i)
                hg_buckets_add(&holes, loops.items[i].cap, i);

    for (size_t i = 0; i < cutter->cut_edges.count && !scratch->failed; i++) {
        const struct hg_cut_edge *edge = &cutter->cut_edges.items[i];
        if (i > 0 && edge->shell == edge[-1].shell)
            continue;
        parts[edge->shell] = (uint32_t)builder->parts.count;
        HG_PUSH(cutter->arena, &builder->parts, (struct hg_part){.object = edge->object, .material = material});
    }
    for (uint32_t i = (uint32_t)loops.count; i-- > 0 && !scratch->failed;)
        if (loops.items[i].cap == i)
            add_cap(cutter, hg_bridge_holes(loops.items, i, hg_buckets_get(&holes, i), scratch),
                    parts[loops.items[i].shell]);
}

static bool cut(struct cutter *cutter, struct hg_scene *made, struct hg_error *error)
{
    const struct hg_scene *scene = cutter->scene;
    const struct hg_box bounds = hg_mesh_bounds(&scene->mesh);
    cutter->slack = on_plane * hg_distance(bounds.low, bounds.high);
    cutter->shells = hg_shells_find(scene, cutter->planes, &cutter->scratch);
    cutter->is_touched = HG_NEW(&cutter->scratch, bool, scene->mesh.triangle_count);
    cutter->edge_cuts = HG_NEW(&cutter->scratch, struct edge_cut, scene->graph.count);
    cutter->remesh = hg_remesh_start(scene, cutter->arena, &cutter->scratch);
    if (!hg_arena_ok(&cutter->scratch, error))
        return false;

    find_touched(cutter);
    keep_vertices(cutter);
    for (uint32_t t = 0; t < scene->mesh.triangle_count && !cutter->scratch.failed; t++)
        cut_face(cutter, t);
    if (!hg_arena_ok(&cutter->scratch, error) || !hg_arena_ok(cutter->arena, error))
        return false;
    if (cutter->remesh.old_faces.count == 0)
        return hg_fail(error, "the section cuts everything away; the model reaches from %g,%g,%g to %g,%g,%g",
                       bounds.low.x, bounds.low.y, bounds.low.z, bounds.high.x, bounds.high.y, bounds.high.z);

    add_caps(cutter);
    if (!hg_remesh_finish(&cutter->remesh, made, error))
        return false;
    made->rest_positions = cutter->rest_positions.items;
    return true;
}

bool hg_section_cut(const struct hg_context *context, struct hg_scene *made, struct hg_section_doubts *doubts,
                    struct hg_error *error)
{
    const struct section_settings *settings =
        hg_settings_for_objects(context, hg_section_options, sizeof *settings, error);
    struct cutter cutter = {context->scene, context->memory, .doubts = doubts};
    *made = (struct hg_scene){0};
    *doubts = (struct hg_section_doubts){HG_NONE, HG_NONE, HG_NONE};
    if (!settings)
        return false;

    number_planes(&cutter, settings);
    const bool ok = hg_arena_ok(&cutter.scratch, error) &&
                    (!cutter.normals.count || !context->scene->mesh.triangle_count ||
                     (hg_scene_need_graph(context->scene, error) && cut(&cutter, made, error)));
    hg_arena_free(&cutter.scratch);
    return ok;
}

const bool *hg_find_caps(const struct hg_scene *scene, struct hg_arena *arena)
{
    bool *is_cap = hg_scene_sets(scene, HG_CAPPED_KEY) ? HG_NEW(arena, bool, scene->part_count) : NULL;
    for (size_t i = 0; is_cap && i < scene->part_count; i++)
        is_cap[i] = strcmp(scene->materials[scene->parts[i].material].name, HG_CAP_MATERIAL) == 0;
    return is_cap;
}
