/* Stanford's PLY, as text or binary: `vertex`, `face` and `tristrips`, with their colours, normals and textures. */
#ifndef HG_FORMATS_MODEL_PLY_H
#define HG_FORMATS_MODEL_PLY_H

#include "formats/model/import.h"

/* Each face is a polygon of the default object, and so is each triangle of a strip. A file without either adds nothing.
 */
bool hg_ply_read(struct hg_model_import *import, struct hg_error *error);

#endif
