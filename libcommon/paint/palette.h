/* Palettes: the substrate and the few inks that one print is made with. */
#ifndef HG_PAINT_PALETTE_H
#define HG_PAINT_PALETTE_H

#include "paint/ink.h"
#include "scene/settings.h"

struct hg_palette {
    vec3s substrate;
    vec3s key;                /* the lines */
    vec3s wash, sky, horizon; /* of the background */
    vec3s blush;              /* shades what is white */

    size_t ink_count;
    vec3s inks[HG_MOST_NAMED_INKS]; /* materials with no colour take them in turn */

    /* Those that the user's own palette lists; or NULL. Its other inks are overprints of them. */
    const struct hg_named_ink *own_inks;
    size_t own_count;
};

/* For a `const char *`: the name of a built-in palette, a list of named inks, or a file that holds one. */
extern const struct hg_option_type hg_option_palette;
extern const struct hg_option hg_palette_options[];

/* Whether such a value is a file's path. */
bool hg_palette_is_file(const char *value);

/* The one that the options name, in the context's memory; NULL on failure. */
const struct hg_palette *hg_palette_choose(const struct hg_context *context, struct hg_error *error);

/* The palette's ink, at one of a few strengths, that a printer would choose for a colour. */
vec3s hg_palette_match(const struct hg_palette *palette, vec3s colour);

/*
 * The ink for each of a scene's materials: from its colour, else from its name, else the next in turn. Returns false
 * for a scene of one material that tells nothing, which is best left white and shaded with its ink.
 */
bool hg_palette_assign(const struct hg_palette *palette, const struct hg_scene *scene, vec3s *inks);

#endif
