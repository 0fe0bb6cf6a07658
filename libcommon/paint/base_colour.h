/* An object's base colour: its inks and its pattern before any light, whichever stage shades it. */
#ifndef HG_PAINT_BASE_COLOUR_H
#define HG_PAINT_BASE_COLOUR_H

#include "paint/ink.h"
#include "scene/settings.h"

#define HG_MATERIAL_INK_KEY "material-ink"

/* In the order of the option's choices. */
enum hg_model_colours { HG_ALL_COLOURS, HG_MATERIAL_COLOURS, HG_NO_COLOURS };

struct hg_base_colour_settings {
    struct hg_ink ink, back_ink, pattern_ink;
    const char *pattern;
    int model_colours;
    const char *material_ink; /* only the last of them */
};

/* The first table says where a colour comes from, and the second has the pattern. */
extern const struct hg_option hg_base_colour_options[], hg_pattern_options[];

/* What colours one side of a part. */
struct hg_side_base {
    struct hg_ink ink; /* that the user has set, for its object or its material */
    uint32_t material;
    bool heeds_material;
    bool varies; /* it heeds textures, the colours of corners, and areas */
};

struct hg_part_base {
    const struct hg_base_colour_settings *settings; /* of its object */
    struct hg_side_base sides[2];                   /* front and back */
    bool back_is_own; /* it has a material of its own, which no back-ink overrules. Else its ink is that back-ink */
};

/* One for each object, and one for each part; NULL on failure. */
const struct hg_base_colour_settings *hg_base_colour_settings(const struct hg_context *context, struct hg_error *error);
const struct hg_part_base *hg_part_bases(const struct hg_context *context, struct hg_error *error);

/* From a material's own colour, or else from its name. False if neither tells anything. */
bool hg_material_colour(const struct hg_scene *scene, size_t number, vec3s *colour);

/* Whether a pattern, as in a shell, is for a material. */
bool hg_names_material(const char *pattern, const struct hg_material *material);

#endif
