/*
 * Inks a hatching stroke where the tone calls for it. The wider that a stroke's level is spaced in the picture, the
 * lighter the tone at which it starts. So tone holds however a surface slants or recedes, and no stroke has to move.
 */
#ifndef HG_LINES_HATCHING_TONE_H
#define HG_LINES_HATCHING_TONE_H

#include "lines/form/trail.h"
#include "paint/lights.h"
#include "raster/shadows.h"

/* In the order of the option's choices. */
enum hg_hatching_kind { HG_CROSS_HATCHING, HG_PARALLEL_HATCHING, HG_STIPPLE, HG_NO_HATCHING };

struct hg_hatch_settings {
    bool lines_caps;
    int kind;
    double spacing; /* or below 0, minus its millimetres */
    double darkness;
};

/* No stroke is drawn whose level is closer in the picture than this share of the spacing. */
#define HG_CLOSEST_HATCHING 0.5

struct hg_hatch_sample {
    struct hg_vec3 position, normal; /* the second is a unit vector, on either side */
    uint32_t face;                   /* HG_NONE on the ground */
    double along;                    /* from a point of the stroke that is fixed to the object, in spacings */
    float room;                      /* to the next stroke that comes before it, in the stroke's spacings */
};

struct hg_hatch_stroke {
    uint32_t object, seed;
    int family;
    double spacing; /* in the model's units */
    bool is_free[2];
    bool is_on_curve; /* and not on a flat */
};

/* One frame. The caller sets all down to the trail. */
struct hg_hatcher {
    struct hg_lighting lighting;
    const struct hg_hatch_settings *settings; /* of each object */
    const float *albedos;                     /* of each part: the share of the light that its colour leaves */
    double spacing;                           /* in pixels */
    struct hg_run_index faces, shadows;
    const struct hg_slope *slopes; /* from hg_faces_slopes */
    struct hg_trail trail;

    HG_LIST(struct hg_hatch_sample) samples; /* of the stroke in hand */
    HG_LIST(struct hg_hatch_sighting) sightings;
    HG_LIST(struct hg_trail_point) points;
    struct hg_arena scratch;
};

/* Draws the samples, and takes them out. If memory runs out, the trail's arena has failed. */
void hg_hatch_draw(struct hg_hatcher *hatcher, const struct hg_hatch_stroke *stroke);

#endif
