/* Sets text in any script as outlines, with Pango and the system's fonts. Pango is loaded only when this is called. */
#ifndef HG_FORMATS_TEXT_GLYPHS_H
#define HG_FORMATS_TEXT_GLYPHS_H

#include "base/extent.h"
#include "raster/fill.h"

/* Lengths are in ems. The text is never taken for markup. */
struct hg_text_block {
    const char *text;
    const char *font; /* a family; NULL for a brush face if the text is vertical, and else for a serif one */
    bool is_vertical;
    double longest;  /* lines are broken to this */
    double boldness; /* how far each outline is moved outward */
};

/* y runs down. */
struct hg_glyphs {
    struct hg_loops loops;
    struct hg_extent bounds; /* of the ink; empty if there is none */
};

/* Whether most of it is in a script that is written from top to bottom, as Japanese is. */
bool hg_text_is_vertical(const char *text);

/* Fails, and names it, if the font or a glyph is missing. */
bool hg_glyphs_set(struct hg_text_block block, struct hg_arena *arena, struct hg_glyphs *glyphs,
                   struct hg_error *error);

/* Appends them, stretched so that their bounds fill a rectangle. */
void hg_glyphs_place(const struct hg_glyphs *glyphs, struct hg_extent place, struct hg_loops *loops,
                     struct hg_arena *arena);

#endif
