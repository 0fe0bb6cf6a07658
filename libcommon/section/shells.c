#include "section/shells.h"

#include "base/union_find.h"

/* Of a shell's own area. A scan has a few holes, where a box with no lid lacks a fifth. */
static const double largest_holes = 0.05;

static bool joins(const struct hg_scene *scene, const uint32_t *kinds, const struct hg_edge *edge)
{
    return edge->faces[1] != HG_NONE &&
           kinds[hg_scene_object_of(scene, edge->faces[0])] == kinds[hg_scene_object_of(scene, edge->faces[1])];
}

/* The edges round one hole. */
struct rim {
    struct hg_vec3 sum; /* of their middles, each times its length */
    double length;
};

struct open_side {
    const struct hg_edge *edge;
    uint32_t face;
};

/* Each hole counts as a fan from the middle of its rim, which needs no face to be wound one way. */
static void add_holes(const struct hg_scene *scene, const struct open_side *sides, size_t count,
                      const uint32_t *of_face, double *holes, struct hg_arena *scratch)
{
    const struct hg_vec3 *positions = scene->mesh.positions;
    uint32_t *links = hg_union_find_new(scene->mesh.vertex_count, scratch);
    struct rim *rims = HG_NEW(scratch, struct rim, scene->mesh.vertex_count);
    if (scratch->failed)
        return;

    for (size_t i = 0; i < count; i++)
        hg_union_find_join(links, sides[i].edge->ends[0], sides[i].edge->ends[1]);
    for (int pass = 0; pass < 2; pass++)
        for (size_t i = 0; i < count; i++) {
            const struct hg_vec3 from = positions[sides[i].edge->ends[0]];
            const struct hg_vec3 to = positions[sides[i].edge->ends[1]];
            struct rim *rim = &rims[hg_union_find_root(links, sides[i].edge->ends[0])];
            if (pass == 0)
                *rim = (struct rim){hg_add_scaled(rim->sum, hg_lerp(from, to, 0.5), hg_distance(from, to)),
                                    rim->length + hg_distance(from, to)};
            else if (rim->length > 0)
                holes[of_face[sides[i].face]] +=
                    hg_length(hg_triangle_normal(hg_scale(rim->sum, 1 / rim->length), from, to));
        }
}

struct hg_shells hg_shells_find(const struct hg_scene *scene, const uint32_t *kinds, struct hg_arena *arena)
{
    const size_t count = scene->mesh.triangle_count;
    const struct hg_shells shells = {hg_union_find_new(count, arena), HG_NEW(arena, uint8_t, count)};
    struct hg_arena scratch = {0};
    double *areas = HG_NEW(&scratch, double, count);
    double *holes = HG_NEW(&scratch, double, count);
    HG_LIST(struct open_side) sides = {0};
    if (!shells.of_face || !shells.closures || !areas || !holes) {
        arena->failed = true;
        hg_arena_free(&scratch);
        return shells;
    }

    for (size_t i = 0; i < scene->graph.count; i++) {
        const struct hg_edge *edge = &scene->graph.edges[i];
        if (scene->graph.flags[i] & HG_EDGE_NON_MANIFOLD)
            continue;
        if (joins(scene, kinds, edge))
            hg_union_find_join(shells.of_face, edge->faces[0], edge->faces[1]);
        for (int k = 0; k < 2 && edge->faces[k] != HG_NONE && !joins(scene, kinds, edge); k++)
            HG_PUSH(&scratch, &sides, (struct open_side){edge, edge->faces[k]});
    }

    for (uint32_t t = 0; t < count; t++) {
        shells.of_face[t] = hg_union_find_root(shells.of_face, t);
        areas[shells.of_face[t]] += hg_length(hg_mesh_plane(&scene->mesh, t).normal);
    }
    if (sides.count)
        add_holes(scene, sides.items, sides.count, shells.of_face, holes, &scratch);
    for (size_t t = 0; t < count; t++)
        shells.closures[t] = holes[t] > largest_holes * areas[t] ? HG_OPEN
                             : holes[t] > 1e-6 * areas[t]        ? HG_HAS_HOLES
                                                                 : HG_CLOSED;
    arena->failed |= scratch.failed;
    hg_arena_free(&scratch);
    return shells;
}
