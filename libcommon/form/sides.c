#include "form/sides.h"

static uint32_t side_along(const struct hg_mesh *mesh, uint32_t face, const uint32_t ends[2])
{
    const uint32_t *corners = mesh->triangles[face].corners;
    for (uint32_t k = 0; k < 3; k++) {
        const uint32_t next = corners[k == 2 ? 0 : k + 1];
        if (HG_MIN(corners[k], next) == ends[0] && HG_MAX(corners[k], next) == ends[1])
            return 3 * face + k;
    }
    return HG_NONE;
}

struct hg_face_side *hg_sides_link(const struct hg_scene *scene, struct hg_arena *arena)
{
    struct hg_face_side *sides = HG_NEW_RAW(arena, struct hg_face_side, 3 * scene->mesh.triangle_count);
    for (size_t c = 0; sides && c < 3 * scene->mesh.triangle_count; c++)
        sides[c] = (struct hg_face_side){HG_NONE, HG_NONE};

    for (uint32_t e = 0; sides && e < scene->graph.count; e++) {
        const struct hg_edge *edge = &scene->graph.edges[e];
        uint32_t own[2];
        for (int i = 0; i < 2; i++)
            own[i] = edge->faces[i] == HG_NONE ? HG_NONE : side_along(&scene->mesh, edge->faces[i], edge->ends);
        const bool is_plain = own[0] != HG_NONE && own[1] != HG_NONE && edge->faces[0] != edge->faces[1] &&
                              sides[own[0]].edge == HG_NONE && sides[own[1]].edge == HG_NONE &&
                              !(scene->graph.flags[e] & HG_EDGE_NON_MANIFOLD) &&
                              hg_scene_object_of(scene, edge->faces[0]) == hg_scene_object_of(scene, edge->faces[1]);
        for (int i = 0; i < 2; i++)
            if (own[i] != HG_NONE && sides[own[i]].edge == HG_NONE)
                sides[own[i]] = (struct hg_face_side){e, is_plain ? own[1 - i] : HG_NONE};
    }
    return sides;
}

struct hg_crossing hg_face_exit(const struct hg_mesh *mesh, uint32_t face, uint32_t entry, struct hg_plane plane,
                                struct hg_vec3 ahead)
{
    double heights[3];
    for (int k = 0; k < 3; k++)
        heights[k] = hg_dot(plane.normal, hg_sub(hg_mesh_corner(mesh, face, k), plane.point));

    struct hg_crossing exit = {.side = HG_NONE};
    for (int k = 0; k < 3; k++) {
        const int next = (k + 1) % 3;
        const uint32_t side = 3 * face + (uint32_t)k;
        if (side == entry || (heights[k] > 0) == (heights[next] > 0))
            continue;
        const struct hg_vec3 point = hg_lerp(hg_mesh_corner(mesh, face, k), hg_mesh_corner(mesh, face, next),
                                             heights[k] / (heights[k] - heights[next]));
        if (exit.side == HG_NONE || hg_dot(hg_sub(point, exit.point), ahead) > 0)
            exit = (struct hg_crossing){side, point};
    }
    return exit;
}
