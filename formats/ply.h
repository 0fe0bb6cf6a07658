/*
 * Prepares a PLY file for Assimp, which hangs on one that is cut short or makes up the rest, takes a blank line for a
 * row, and skips the first byte of binary data if that is a line feed.
 */
#ifndef HG_FORMATS_PLY_H
#define HG_FORMATS_PLY_H

#include "base/arena.h"

/* Copies the file in a form that Assimp reads rightly. Fails unless it holds every value that its header promises. */
bool hg_ply_tidy(struct hg_bytes file, struct hg_arena *arena, struct hg_bytes *tidy, struct hg_error *error);

#endif
