/* ORIPA's folded shapes: vertices on the sheet and folded, faces, and the matrix of which lies over which. */
#ifndef HG_FORMATS_ORIGAMI_ORMAT_H
#define HG_FORMATS_ORIGAMI_ORMAT_H

#include "formats/origami/import.h"

bool hg_ormat_read(struct hg_pattern_import *import, struct hg_error *error);

#endif
