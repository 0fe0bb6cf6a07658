/* 3MF, with the extensions for materials and for production. Each object that has a mesh is an object here too. */
#ifndef HG_FORMATS_MODEL_3MF_3MF_H
#define HG_FORMATS_MODEL_3MF_3MF_H

#include "formats/model/archive.h"
#include "formats/model/import.h"

bool hg_is_3mf(const struct hg_archive *archive);

/* The import's file has the open archive. Coordinates are in the unit of the first model part, and stand on z. */
bool hg_3mf_read(struct hg_model_import *import, struct hg_error *error);

#endif
