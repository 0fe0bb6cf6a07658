/* How the triangles of folded paper are attached to each other, and the smooth surface that they make. */
#ifndef HG_MESH_PAPER_SIDES_H
#define HG_MESH_PAPER_SIDES_H

#include "scene/scene.h"

/* 32 degrees: a join or a flat crease that bends by less is part of a curve. */
#define HG_CURVED_PAPER_COSINE 0.848

/* Side 3 t + k is that of triangle t which is opposite its corner k. */
struct hg_paper_sides {
    const uint32_t *across;     /* the same side as the next triangle has it; or HG_NONE */
    const uint8_t *assignments; /* HG_JOIN inside a polygon, and HG_BORDER wherever nothing is across */
};

/* If memory runs out in either, the arena has failed. */
struct hg_paper_sides hg_paper_sides_find(const struct hg_scene *scene, struct hg_arena *arena);

/* For each triangle. They run smoothly across joins and flat creases that are part of a curve, and across no fold. */
const struct hg_corner_normals *hg_paper_normals(const struct hg_mesh *mesh, const struct hg_paper_sides *sides,
                                                 struct hg_arena *arena);

/* `end` is 0 or 1, in the triangle's own order. */
static inline uint32_t hg_side_vertex(const struct hg_mesh *mesh, uint32_t side, uint32_t end)
{
    return mesh->triangles[side / 3].corners[(side + 1 + end) % 3];
}

/* Of the angle by which paper bends at a side that has another across it. */
static inline double hg_side_cosine(const struct hg_mesh *mesh, const struct hg_paper_sides *sides, uint32_t side)
{
    return hg_dot(hg_normalize(hg_mesh_plane(mesh, side / 3).normal),
                  hg_normalize(hg_mesh_plane(mesh, sides->across[side] / 3).normal));
}

#endif
