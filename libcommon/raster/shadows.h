/* The shadow buffer: how much of each pixel is hidden from each light. */
#ifndef HG_RASTER_SHADOWS_H
#define HG_RASTER_SHADOWS_H

#include "raster/faces.h"

enum { HG_MOST_SHADOW_LIGHTS = 6, HG_SHADOW_BITS = 5 };

/* A run's value has HG_SHADOW_BITS for each light, lowest first, which count samples. With no shadow it is HG_NONE. */
struct hg_shadows {
    struct hg_runs runs;
    size_t light_count;
    const uint32_t *lights; /* by their numbers in the scene, the strongest first. The one that stands in is 0 */
    double ground[4];       /* a unit normal, and its product with any point of the ground; all 0 if there is none */
};

extern const struct hg_layout hg_shadow_layout;

/* Out of HG_SAMPLES. */
static inline unsigned hg_shadow_depth(uint32_t value, size_t light)
{
    return value == HG_NONE
               ? 0
               : HG_MIN(value >> HG_SHADOW_BITS * light & ((1U << HG_SHADOW_BITS) - 1), (unsigned)HG_SAMPLES);
}

/* The samples that are hidden from just these lights, of which there is at least one. */
static inline unsigned hg_shadow_share(uint32_t value, unsigned lights)
{
    unsigned inside = HG_SAMPLES;
    unsigned outside = 0;
    for (size_t k = 0; k < HG_MOST_SHADOW_LIGHTS; k++) {
        const unsigned depth = hg_shadow_depth(value, k);
        inside = lights >> k & 1 ? HG_MIN(inside, depth) : inside;
        outside = lights >> k & 1 ? outside : HG_MAX(outside, depth);
    }
    return inside > outside ? inside - outside : 0;
}

static inline struct hg_plane hg_shadows_ground(const struct hg_shadows *shadows)
{
    const struct hg_vec3 up = {shadows->ground[0], shadows->ground[1], shadows->ground[2]};
    return (struct hg_plane){hg_scale(up, shadows->ground[3]), up};
}

static inline bool hg_shadows_have_ground(const struct hg_shadows *shadows)
{
    return hg_length(hg_shadows_ground(shadows).normal) > 0;
}

/* They have no lights if the frame has none. */
bool hg_shadows_get(const struct hg_frame *frame, const struct hg_scene *scene, struct hg_shadows *shadows,
                    struct hg_error *error);

#endif
