/* Chooses an ink of the palette for each colour that meshareas has left a model with. */
#ifndef HG_PAINT_AREA_INKS_H
#define HG_PAINT_AREA_INKS_H

#include "paint/palette.h"

/*
 * For each part that is an area, its ink as printed. Colours that are far apart get inks that are, so that no marking
 * is lost to a small palette. NULL if memory runs out.
 */
const vec3s *hg_area_inks(const struct hg_palette *palette, const struct hg_scene *scene, struct hg_arena *arena);

#endif
