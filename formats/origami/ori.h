/* Oriedita's patterns, which are JSON. */
#ifndef HG_FORMATS_ORIGAMI_ORI_H
#define HG_FORMATS_ORIGAMI_ORI_H

#include "formats/origami/import.h"

#include <jansson.h>

bool hg_ori_read(const json_t *file, struct hg_pattern_import *import, struct hg_error *error);

#endif
