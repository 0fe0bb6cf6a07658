/* An object's base colour: its inks and its pattern before any light, whichever stage shades it. */
#ifndef HG_PAINT_BASE_COLOUR_H
#define HG_PAINT_BASE_COLOUR_H

#include "paint/ink.h"
#include "scene/scene.h"

struct hg_base_colour_settings {
    struct hg_ink ink, back_ink, pattern_ink;
    const char *pattern;
};

extern const struct hg_option hg_base_colour_options[];

/* From a material's own colour, or else from its name. False if neither tells anything. */
bool hg_material_colour(const struct hg_scene *scene, size_t number, vec3s *colour);

#endif
