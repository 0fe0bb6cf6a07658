/* What an object is covered with, whichever stage colours it. */
#ifndef HG_PAINT_BASE_COLOUR_H
#define HG_PAINT_BASE_COLOUR_H

#include "paint/ink.h"
#include "scene/scene.h"

struct hg_coat_settings {
    struct hg_ink ink, back_ink, pattern_ink;
    const char *pattern;
};

extern const struct hg_option hg_coat_options[];

/* From a material's own colour, or else from its name. False if neither tells anything. */
bool hg_material_colour(const struct hg_scene *scene, size_t number, vec3s *colour);

#endif
