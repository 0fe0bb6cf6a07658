#include "mesh/paper_sides.h"

#include "base/buckets.h"
#include "base/union_find.h"
#include "mesh/normals.h"

/* The side that runs from one vertex to another, among those listed by their first; or HG_NONE. */
static uint32_t side_between(const struct hg_mesh *mesh, const struct hg_buckets *by_start, uint32_t from, uint32_t to)
{
    const struct hg_bucket sides = hg_buckets_get(by_start, from);
    for (size_t i = 0; i < sides.count; i++)
        if (hg_side_vertex(mesh, sides.items[i], 1) == to)
            return sides.items[i];
    return HG_NONE;
}

static void copy_assignments(const struct hg_scene *scene, const struct hg_buckets *by_start, uint8_t *assignments)
{
    const struct hg_paper *paper = &scene->paper;
    for (uint32_t polygon = 0; polygon + 1 < paper->offset_count; polygon++)
        for (uint32_t corner = paper->offsets[polygon]; corner < paper->offsets[polygon + 1]; corner++) {
            const uint32_t side = side_between(&scene->mesh, by_start, paper->vertices[corner],
                                               paper->vertices[hg_paper_next_corner(paper, polygon, corner)]);
            if (side != HG_NONE && assignments[side] == HG_JOIN)
                assignments[side] = paper->assignments[corner];
        }
}

struct hg_paper_sides hg_paper_sides_find(const struct hg_scene *scene, struct hg_arena *arena)
{
    const struct hg_mesh *mesh = &scene->mesh;
    const size_t count = 3 * mesh->triangle_count;
    uint32_t *across = HG_NEW_RAW(arena, uint32_t, count);
    uint8_t *assignments = HG_NEW_RAW(arena, uint8_t, count);
    struct hg_buckets by_start = hg_buckets_start(mesh->vertex_count, arena);
    while (hg_buckets_pass(&by_start, arena))
        for (uint32_t side = 0; side < count; side++)
            if (hg_is_paper(&scene->paper, mesh->polygons[side / 3]))
                hg_buckets_add(&by_start, hg_side_vertex(mesh, side, 0), side);
    if (arena->failed)
        return (struct hg_paper_sides){0};

    for (uint32_t side = 0; side < count; side++) {
        across[side] = hg_is_paper(&scene->paper, mesh->polygons[side / 3])
                           ? side_between(mesh, &by_start, hg_side_vertex(mesh, side, 1), hg_side_vertex(mesh, side, 0))
                           : HG_NONE;
        assignments[side] = across[side] == HG_NONE ? HG_BORDER : HG_JOIN;
    }
    copy_assignments(scene, &by_start, assignments);
    return (struct hg_paper_sides){across, assignments};
}

const struct hg_corner_normals *hg_paper_normals(const struct hg_mesh *mesh, const struct hg_paper_sides *sides,
                                                 struct hg_arena *arena)
{
    struct hg_vec3 *face_normals = HG_NEW_RAW(arena, struct hg_vec3, mesh->triangle_count);
    uint32_t *fans = hg_union_find_new(3 * mesh->triangle_count, arena);
    if (arena->failed)
        return NULL;

    for (size_t t = 0; t < mesh->triangle_count; t++)
        face_normals[t] = hg_normalize(hg_mesh_plane(mesh, t).normal);
    for (uint32_t side = 0; side < 3 * mesh->triangle_count; side++) {
        if (sides->assignments[side] != HG_JOIN && sides->assignments[side] != HG_FLAT)
            continue;
        const uint32_t faces[2] = {side / 3, sides->across[side] / 3};
        const uint32_t vertex = hg_side_vertex(mesh, side, 0); /* the side across starts at the other end */
        if (hg_dot(face_normals[faces[0]], face_normals[faces[1]]) > HG_CURVED_PAPER_COSINE)
            hg_union_find_join(fans, hg_corner_at(mesh, faces[0], vertex), hg_corner_at(mesh, faces[1], vertex));
    }
    return hg_fan_normals(mesh, face_normals, fans, arena);
}
