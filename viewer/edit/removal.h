/* Hides pieces, and deletes them. */
#ifndef HG_EDIT_REMOVAL_H
#define HG_EDIT_REMOVAL_H

#include "viewer/edit/pieces.h"

bool hg_piece_is_hidden(const struct hg_tableau *tableau, const char *piece);
void hg_piece_hide(const struct hg_tableau *tableau, const char *piece, bool is_hidden);

/*
 * Takes out its sections, and those that would name nothing without it. What stood on it stays where it is. A piece
 * within a file can only be hidden. Fails, and changes nothing, if copies are scattered over it or it is the last.
 */
bool hg_piece_delete(const struct hg_tableau *tableau, const char *piece, struct hg_error *error);

#endif
