/* The toon shader's table: which tone each amount of light, from 0 to 1, gets. */
#ifndef HG_SHADE_TONES_H
#define HG_SHADE_TONES_H

#include "paint/span.h"
#include "scene/settings.h"

/* For a `const char *`: WIDTH:LEVEL, and so on from dark to light, with commas between. */
extern const struct hg_option_type hg_option_tones;

/* It lasts from the end of the one before. Its level multiplies the colour. */
struct hg_tone {
    float end;
    vec3s level;
    vec3s sum_before; /* of the earlier tones' levels, each times its width */
};

struct hg_tones {
    struct hg_tone *items;
    size_t count;
    size_t capacity;
    HG_LIST(uint32_t) broad; /* the tones that have light which is far from both their ends */
};

/* From text that hg_option_tones has passed. If memory runs out, the arena has failed. */
struct hg_tones hg_tones_from_text(const char *text, struct hg_arena *arena);

/* A tone for each pixel along the middle of an RGBA image, from the left; or from the bottom, if it is upright. */
struct hg_tones hg_tones_from_ramp(const struct hg_image *ramp, struct hg_arena *arena);

/*
 * Multiplies a span's colours by the levels of its shades, but for the pixels that are near the edge of a band: those
 * it only marks. A pixel's neighbours say how near is near.
 */
void hg_tones_apply_even(const struct hg_tones *tones, struct hg_span *span, bool *is_near_edge);

/* The mean level from light - spread / 2 to light + spread / 2, so that the edge of a band is smooth. */
vec3s hg_tones_level(const struct hg_tones *tones, float light, float spread);

#endif
