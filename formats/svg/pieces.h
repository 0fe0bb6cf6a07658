/* What the writers of SVG pictures share. If memory runs out, the arena has failed. */
#ifndef HG_FORMATS_SVG_PIECES_H
#define HG_FORMATS_SVG_PIECES_H

#include "paint/ink.h"
#include "raster/fill.h"

/* An attribute, with a space before it. */
void hg_svg_put_colour(struct hg_arena *arena, struct hg_bytes *text, const char *name, vec3s colour);

/* The `d` of a path, and the end of its element. */
void hg_svg_put_loops(struct hg_arena *arena, struct hg_bytes *text, const struct hg_loops *loops, int decimals,
                      bool are_closed);

/* The clip path that is called "window". */
void hg_svg_put_window(struct hg_arena *arena, struct hg_bytes *text, struct hg_extent window);

/*
 * Between two elements. libxml2 lets go of what it has read only in a run of text, and refuses to hold ten million
 * bytes. So this adds such a run, if much has been written since the last.
 */
void hg_svg_put_pause(struct hg_arena *arena, struct hg_bytes *text, size_t *paused_at);

#endif
