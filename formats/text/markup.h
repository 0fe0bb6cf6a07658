/* Numbers and names, as the writers of SVG spell them. If memory runs out, the arena has failed. */
#ifndef HG_FORMATS_TEXT_MARKUP_H
#define HG_FORMATS_TEXT_MARKUP_H

#include "base/arena.h"

/* Appends the letter `before`, and then the value with at most so many decimals, from 0 to 6. */
void hg_markup_number(struct hg_arena *arena, struct hg_bytes *bytes, char before, double value, int decimals);

/* Appends any text, in a form that may stand in an element or in a quoted attribute. */
void hg_markup_text(struct hg_arena *arena, struct hg_bytes *bytes, const char *text);

#endif
