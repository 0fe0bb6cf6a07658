/* Coincident lines run along each other on the screen. This finds them, so that no stretch is inked twice. */
#ifndef HG_LINES_VISIBILITY_COINCIDENT_H
#define HG_LINES_VISIBILITY_COINCIDENT_H

#include "lines/visibility/occlusion.h"

/*
 * Lists what is left of the lines, in their order and along each, once every stretch is gone that stays within
 * `reach` pixels of what is left of a longer line. Lines that only cross or meet keep all their length. If memory runs
 * out, the arena has failed.
 */
struct hg_stretch_list hg_drop_coincident(const struct hg_screen_line *lines, size_t count, double reach,
                                          struct hg_arena *arena);

/* The same, but a line for which `yields` is true gives way to every line for which it is not, however short. */
struct hg_stretch_list hg_drop_coincident_yielding(const struct hg_screen_line *lines, const bool *yields, size_t count,
                                                   double reach, struct hg_arena *arena);

/* The same for the lines from `inked` on. Those before it are on the page already, whole, and are not listed. */
struct hg_stretch_list hg_drop_coincident_after(const struct hg_screen_line *lines, size_t inked, size_t count,
                                                double reach, struct hg_arena *arena);

#endif
