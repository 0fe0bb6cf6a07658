#include "mesh/remesh.h"

#include "base/union_find.h"
#include "mesh/graph.h"
#include "mesh/normals.h"

#include <string.h>

static uint32_t *all_none(size_t count, struct hg_arena *arena)
{
    uint32_t *numbers = HG_NEW_RAW(arena, uint32_t, count);
    return numbers ? memset(numbers, UINT8_MAX, count * sizeof *numbers) : NULL;
}

struct hg_remesh hg_remesh_start(const struct hg_scene *old, struct hg_arena *arena, struct hg_arena *scratch)
{
    return (struct hg_remesh){old,
                              {.arena = arena,
                               .polygon_count = old->mesh.polygon_count,
                               .corners.normals_are_stale = old->corners.normals_are_stale},
                              scratch,
                              .new_vertices = all_none(old->mesh.vertex_count, scratch),
                              .first_faces = all_none(old->mesh.triangle_count, scratch)};
}

void hg_remesh_keep_vertex(struct hg_remesh *remesh, uint32_t vertex)
{
    if (remesh->scratch->failed)
        return;
    remesh->new_vertices[vertex] = (uint32_t)remesh->old_vertices.count;
    HG_PUSH(remesh->scratch, &remesh->old_vertices, vertex);
    HG_PUSH(remesh->builder.arena, &remesh->builder.positions, remesh->old->mesh.positions[vertex]);
}

void hg_remesh_add_face(struct hg_remesh *remesh, uint32_t old_face, const struct hg_face *face)
{
    if (remesh->scratch->failed)
        return;
    if (old_face != HG_NONE)
        remesh->first_faces[old_face] = HG_MIN(remesh->first_faces[old_face], (uint32_t)remesh->old_faces.count);
    HG_PUSH(remesh->scratch, &remesh->old_faces, old_face);
    hg_builder_add_face(&remesh->builder, face);
}

/* The old edge between the old faces that a new edge's faces are pieces of; NULL if there is none. */
static const struct hg_edge *old_edge_between(const struct hg_remesh *remesh, const struct hg_edge *edge)
{
    const struct hg_scene *old = remesh->old;
    const uint32_t *corners = old->mesh.triangles[remesh->old_faces.items[edge->faces[0]]].corners;
    const uint32_t other = remesh->old_faces.items[edge->faces[1]];
    for (int k = 0; k < 3; k++)
        if (hg_corner_at(&old->mesh, other, corners[k]) != HG_NONE &&
            hg_corner_at(&old->mesh, other, corners[(k + 1) % 3]) != HG_NONE)
            return hg_edge_between(old->graph.edges, old->graph.count, corners[k], corners[(k + 1) % 3]);
    return NULL;
}

/* A stitch joins faces that do not share their corners, which the new graph knows nothing of. False for its long side.
 */
static bool restitch(const struct hg_remesh *remesh, struct hg_edge *edge, uint8_t *flags)
{
    const struct hg_edge_graph *graph = &remesh->old->graph;
    if (edge->ends[1] >= remesh->old_vertices.count)
        return true;
    const struct hg_edge *old = hg_edge_between(graph->edges, graph->count, remesh->old_vertices.items[edge->ends[0]],
                                                remesh->old_vertices.items[edge->ends[1]]);
    if (!old || old->faces[1] == HG_NONE || graph->flags[old - graph->edges] & HG_EDGE_NON_MANIFOLD)
        return old != NULL;

    edge->faces[1] = remesh->first_faces[old->faces[old->faces[0] == remesh->old_faces.items[edge->faces[0]]]];
    *flags = edge->faces[1] != HG_NONE ? graph->flags[old - graph->edges] : 0;
    return true;
}

/* The pieces of a face are in one plane, and smooth to each other. */
static void inherit_edges(struct hg_remesh *remesh)
{
    static const uint8_t inherited = HG_EDGE_SMOOTH | HG_EDGE_BY_NORMALS | HG_EDGE_FLAT;
    const struct hg_edge_graph *graph = &remesh->old->graph;
    struct hg_builder *builder = &remesh->builder;
    size_t count = 0;
    for (size_t i = 0; i < builder->edges.count; i++) {
        struct hg_edge edge = builder->edges.items[i];
        uint8_t flags = builder->edge_flags.items[i];
        const bool is_new[2] = {remesh->old_faces.items[edge.faces[0]] == HG_NONE,
                                edge.faces[1] != HG_NONE && remesh->old_faces.items[edge.faces[1]] == HG_NONE};
        if (is_new[0] || is_new[1]) {
            flags |= is_new[0] && is_new[1] ? HG_EDGE_FLAT : 0;
        } else if (edge.faces[1] == HG_NONE) {
            if (!restitch(remesh, &edge, &flags))
                continue;
        } else if (remesh->old_faces.items[edge.faces[0]] == remesh->old_faces.items[edge.faces[1]]) {
            flags |= HG_EDGE_SMOOTH | HG_EDGE_BY_NORMALS;
        } else {
            const struct hg_edge *old = old_edge_between(remesh, &edge);
            flags |= old ? graph->flags[old - graph->edges] & inherited : 0;
        }
        builder->edges.items[count] = edge;
        builder->edge_flags.items[count++] = flags;
    }
    builder->edges.count = builder->edge_flags.count = count;
}

/* A sheet is kept or left out as a whole. */
static void inherit_paper(struct hg_remesh *remesh)
{
    const struct hg_paper *paper = &remesh->old->paper;
    const struct hg_layers *layers = &remesh->old->layers;
    struct hg_builder *builder = &remesh->builder;
    struct hg_arena *arena = builder->arena;
    bool *is_kept = paper->offset_count ? HG_NEW(remesh->scratch, bool, (size_t)builder->polygon_count + 1) : NULL;
    for (size_t t = 0; t < builder->triangles.count && is_kept; t++)
        is_kept[builder->polygons.items[t]] = builder->polygons.items[t] + 1 < paper->offset_count;

    for (uint32_t p = 0; p <= builder->polygon_count && is_kept; p++) {
        HG_PUSH(arena, &builder->paper_offsets, (uint32_t)builder->paper_vertices.count);
        HG_PUSH(arena, &builder->layer_offsets, (uint32_t)builder->layer_seconds.count);
        for (uint32_t corner = is_kept[p] ? paper->offsets[p] : 0; is_kept[p] && corner < paper->offsets[p + 1];
             corner++) {
            HG_PUSH(arena, &builder->paper_vertices, remesh->new_vertices[paper->vertices[corner]]);
            HG_PUSH(arena, &builder->paper_points, paper->points[corner]);
            HG_PUSH(arena, &builder->paper_assignments, paper->assignments[corner]);
            HG_PUSH(arena, &builder->paper_angles, hg_paper_angle(paper, corner));
            HG_PUSH(arena, &builder->paper_shares, hg_paper_share(paper, corner));
        }
        for (uint32_t pair = is_kept[p] && layers->offset_count ? layers->offsets[p] : 0;
             is_kept[p] && layers->offset_count && pair < layers->offsets[p + 1]; pair++)
            if (is_kept[layers->seconds[pair]]) {
                HG_PUSH(arena, &builder->layer_seconds, layers->seconds[pair]);
                HG_PUSH(arena, &builder->layer_sides, layers->sides[pair]);
            }
    }
}

static void inherit_graftals(struct hg_remesh *remesh)
{
    const struct hg_scene *old = remesh->old;
    struct hg_builder *builder = &remesh->builder;
    const struct hg_mesh mesh = {.positions = builder->positions.items, .triangles = builder->triangles.items};
    const uint32_t *numbers = old->graftal_count ? hg_union_find_new(builder->triangles.count, remesh->scratch) : NULL;
    for (size_t i = 0; numbers && i < old->graftal_count; i++) {
        struct hg_graftal graftal = old->graftals[i];
        const uint32_t first = remesh->first_faces[graftal.face];
        size_t count = 0;
        while (first != HG_NONE && first + count < remesh->old_faces.count &&
               remesh->old_faces.items[first + count] == graftal.face)
            count++;

        graftal.face = first;
        if (count > 1)
            hg_graftal_settle(&graftal, &mesh, numbers + first, count,
                              hg_graftal_position(&old->mesh, &old->graftals[i]));
        if (count > 0)
            HG_PUSH(builder->arena, &builder->graftals, graftal);
    }
}

bool hg_remesh_finish(struct hg_remesh *remesh, struct hg_scene *scene, struct hg_error *error)
{
    struct hg_builder *builder = &remesh->builder;
    if (!hg_arena_ok(remesh->scratch, error) || !hg_arena_ok(builder->arena, error) ||
        (remesh->old->has_graph && !hg_builder_connect(builder, &(struct hg_stitches){0}, error)))
        return false;

    inherit_edges(remesh);
    inherit_paper(remesh);
    inherit_graftals(remesh);
    if (!hg_arena_ok(remesh->scratch, error) || !hg_builder_finish(builder, scene, error))
        return false;
    scene->has_graph = remesh->old->has_graph;
    return true;
}

struct hg_scene hg_scene_with_mesh(const struct hg_scene *old, const struct hg_scene *made)
{
    struct hg_scene scene = *old;
    scene.mesh = made->mesh;
    scene.graph = made->graph;
    scene.paper = made->paper;
    scene.layers = made->layers;
    scene.patches = made->patches;
    scene.corners = made->corners;
    scene.rig = made->rig;
    scene.rest_positions = made->rest_positions;
    scene.graftals = made->graftals;
    scene.graftal_count = made->graftal_count;
    return scene;
}
