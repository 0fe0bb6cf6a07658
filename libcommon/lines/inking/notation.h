/* How the lines of a crease pattern are told apart: by colours, by dashes, or by both. */
#ifndef HG_LINES_INKING_NOTATION_H
#define HG_LINES_INKING_NOTATION_H

#include "lines/inking/brush.h"

extern const struct hg_option hg_notation_options[];

/*
 * Makes the HG_CREASE_KINDS brushes that follow those of the objects, from the brush of the first sheet. Where the
 * creases are close together, the lengths that the user has not set are made less.
 */
bool hg_crease_brushes_prepare(const struct hg_context *context, struct hg_brush *brushes, struct hg_error *error);

/* One word, for a kind of crease. */
const char *hg_crease_name(enum hg_mark_kind kind);

#endif
