/* A short run of pixels on its way through the press. Each step is a plain loop that the compiler can vectorise. */
#ifndef HG_PAINT_SPAN_H
#define HG_PAINT_SPAN_H

#include "paint/ink.h"
#include "raster/walker.h"

#include <cglm/struct/vec2.h>

enum { HG_SPAN_LENGTH = HG_BATCH_SIZE };

struct hg_span {
    int x, y, count;
    float shade[HG_SPAN_LENGTH]; /* 0 for the lit ink, 1 for the shaded one */
    float wear[HG_SPAN_LENGTH];  /* the share of substrate that shows through; below 0, the ink lies thick */
    float colour[3][HG_SPAN_LENGTH];
    const float (*drift)[HG_SPAN_LENGTH]; /* in x and in y, to where each pixel takes its grain from; or NULL */
};

static inline vec2s hg_span_grain_point(const struct hg_span *span, int i)
{
    const vec2s centre = {{(float)(span->x + i) + 0.5F, (float)span->y + 0.5F}};
    return span->drift ? (vec2s){{centre.x + span->drift[0][i], centre.y + span->drift[1][i]}} : centre;
}

/* Two inks, and the colour half way between them. */
struct hg_ramp {
    vec3s lit, middle, shaded;
};

struct hg_ramp hg_ramp_between(vec3s lit, vec3s shaded);

/* Sets the colours from the shades. */
void hg_span_ink(struct hg_span *span, const struct hg_ramp *ramp);

/* The substrate under a span: each of its values, times its gain, is a term of printed() in shaders/bokashi.glsl. */
struct hg_substrate_row {
    vec3s colour;
    const int8_t *fibre, *tooth;
    float fibre_gain, tooth_gain;
};

/* Writes the span's pixels, opaque, with 3 or 4 channels. */
void hg_span_print(const struct hg_span *span, const struct hg_substrate_row *substrate, uint8_t *pixels,
                   uint32_t channels);

#endif
