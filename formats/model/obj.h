/* Wavefront OBJ. Each `o` or `g` is an object, and each `f` a polygon. Lines and points are passed over. */
#ifndef HG_FORMATS_MODEL_OBJ_H
#define HG_FORMATS_MODEL_OBJ_H

#include "formats/model/import.h"

/* Faces that no `o` or `g` names go to the default object. */
bool hg_obj_read(struct hg_model_import *import, struct hg_error *error);

#endif
