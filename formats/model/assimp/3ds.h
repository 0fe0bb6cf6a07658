/*
 * What Assimp loses of a 3DS file. It takes a camera's lens for an angle, resets the aim of one that is animated,
 * and has only numbers for the meshes of a file with no animation.
 */
#ifndef HG_FORMATS_MODEL_ASSIMP_3DS_H
#define HG_FORMATS_MODEL_ASSIMP_3DS_H

#include "formats/text/text.h"
#include "scene/camera.h"

/* Finds the camera that comes after `index` others, in the file's own coordinates. False if there is none. */
bool hg_3ds_camera(const struct hg_file *file, size_t index, struct hg_view *view);

/* The name of the mesh that comes after `index` others, in any code page, or NULL. It points into the file. */
const char *hg_3ds_mesh_name(const struct hg_file *file, size_t index);

#endif
