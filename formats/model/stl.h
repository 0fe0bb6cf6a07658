/* STL, as text or binary. Each `solid` of a text file is an object, and its numbers keep all their digits. */
#ifndef HG_FORMATS_MODEL_STL_H
#define HG_FORMATS_MODEL_STL_H

#include "formats/model/import.h"

/* Whether it is just as long as binary STL with the count that it has. Its first 80 bytes may say anything. */
bool hg_is_binary_stl(struct hg_bytes bytes);

/* Facets that no `solid` names go to the default object. */
bool hg_stl_read(struct hg_model_import *import, struct hg_error *error);

#endif
