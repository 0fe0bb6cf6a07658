/* Reads palettes: GIMP's and Inkscape's .gpl, and plain lists of colours such as .hex files. */
#ifndef HG_FORMATS_TEXT_PALETTE_FILE_H
#define HG_FORMATS_TEXT_PALETTE_FILE_H

#include "base/arena.h"

/* Gives a list of named inks, as paint/ink.h reads them. */
bool hg_palette_file_read(const char *path, struct hg_arena *arena, const char **list, struct hg_error *error);

#endif
