/* The animations that Assimp has read. It gives keys to be joined by straight lines, whatever the file has. */
#ifndef HG_FORMATS_MODEL_ASSIMP_ANIMATIONS_H
#define HG_FORMATS_MODEL_ASSIMP_ANIMATIONS_H

#include "formats/model/assimp/library.h"

/* After the meshes. */
bool hg_assimp_add_animations(const struct hg_assimp_scene *scene, struct hg_error *error);

#endif
