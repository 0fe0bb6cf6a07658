/* The .cp patterns of ORIPA and Oriedita: a type and four coordinates to a line. */
#ifndef HG_FORMATS_ORIGAMI_CP_H
#define HG_FORMATS_ORIGAMI_CP_H

#include "formats/origami/import.h"

bool hg_cp_read(struct hg_pattern_import *import, struct hg_error *error);

/* The lines of types 1, 2 and 3, which .opx has too. Any other is flat. */
enum hg_assignment hg_cp_assignment(double type);

#endif
