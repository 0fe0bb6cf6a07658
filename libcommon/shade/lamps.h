/* The light that falls on a span of surface. Each function is a plain loop that the compiler can vectorise. */
#ifndef HG_SHADE_LAMPS_H
#define HG_SHADE_LAMPS_H

#include "paint/lights.h"
#include "shade/surface.h"

/* A light, in the terms of hg_surface_span. */
struct hg_lamp {
    float place[3]; /* of a distant one, the direction toward it */
    float is_near;  /* 1, or 0 if it is distant */
    float strength;
};

struct hg_lamps {
    const struct hg_lamp *lamps;
    size_t count;
    struct hg_lamp eye;
    bool any_is_near; /* without this, hg_lamps_cosine reads no places */
};

/* If memory runs out, the arena has failed. */
struct hg_lamps hg_lamps_make(const struct hg_lighting *lighting, struct hg_arena *arena);

/*
 * The sum of each light's cosine times its intensity. Where none reaches, it is the cosine to the one that comes
 * nearest to it, and so below 0.
 */
void hg_lamps_cosine(const struct hg_lamps *lamps, const struct hg_surface_span *surface, float *cosines);

/* Phong's two sums over the lights: the diffuse light, and the highlights at this shininess, if it is not 0. */
struct hg_phong_span {
    float diffuse[HG_SPAN_LENGTH], glint[HG_SPAN_LENGTH];
};

void hg_lamps_phong(const struct hg_lamps *lamps, const struct hg_surface_span *surface, float shininess,
                    struct hg_phong_span *sums);

#endif
