/* A scene's mesh as the bytes of a file, where it stands now. If memory runs out, the arena has failed. */
#ifndef HG_FORMATS_MODEL_MESH_WRITE_H
#define HG_FORMATS_MODEL_MESH_WRITE_H

#include "scene/scene.h"

/*
 * Objects and materials keep their names. A polygon stays one, unless it has a hole or a vertex within it, or is bent
 * in a way that only its triangles can tell.
 */
struct hg_bytes hg_obj_encode(const struct hg_scene *scene, struct hg_arena *arena);

/* Binary STL, which has only triangles. */
struct hg_bytes hg_stl_encode(const struct hg_mesh *mesh, struct hg_arena *arena);

#endif
