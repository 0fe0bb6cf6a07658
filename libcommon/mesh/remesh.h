/* Makes a mesh to take the place of a scene's, from some of its faces or from pieces of them. All else follows. */
#ifndef HG_MESH_REMESH_H
#define HG_MESH_REMESH_H

#include "scene/builder.h"

struct hg_remesh {
    const struct hg_scene *old;
    struct hg_builder builder;
    struct hg_arena *scratch;
    uint32_t *new_vertices;         /* of each old one; HG_NONE if it is left out */
    HG_LIST(uint32_t) old_vertices; /* the reverse. These come first, in their old order; the caller may add others */
    uint32_t *first_faces;          /* the first that each old face has become; or HG_NONE */
    HG_LIST(uint32_t) old_faces;    /* of each new one. Those of one old face follow each other */
};

/* If memory runs out in any of these, one of the two arenas has failed, and hg_remesh_finish says so. */
struct hg_remesh hg_remesh_start(const struct hg_scene *old, struct hg_arena *arena, struct hg_arena *scratch);
void hg_remesh_keep_vertex(struct hg_remesh *remesh, uint32_t vertex);

/* With HG_NONE, it is a piece of no old face: these come last, and those that meet are in one plane. */
void hg_remesh_add_face(struct hg_remesh *remesh, uint32_t old_face, const struct hg_face *face);

/* The scene has the edges, paper and graftals that go with the new faces, and the parts that the builder was given. */
bool hg_remesh_finish(struct hg_remesh *remesh, struct hg_scene *scene, struct hg_error *error);

/* The old scene with the mesh of such a one, and all that goes with that. */
struct hg_scene hg_scene_with_mesh(const struct hg_scene *old, const struct hg_scene *made);

#endif
