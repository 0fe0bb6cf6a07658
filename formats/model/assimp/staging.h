/* The cameras and lights that Assimp has read. */
#ifndef HG_FORMATS_MODEL_ASSIMP_STAGING_H
#define HG_FORMATS_MODEL_ASSIMP_STAGING_H

#include "formats/model/assimp/library.h"

/* After the meshes. A camera that Assimp has lost the lens or the place of gets a warning. */
void hg_assimp_add_staging(const struct hg_assimp_scene *scene);

#endif
