/*
 * The desire image of Noordhuis's section 2. A surface desires graftals most near its silhouette, and each one that is
 * placed subtracts its blurred footprint. The paper takes the pixel of greatest desire next, and needs the frame before
 * to stay steady. Here the candidates are fixed to the surface and come in a fixed order, and each gets a strength
 * that follows the desire that is left for it. So a frame depends on no other, and nothing switches on at once.
 */
#ifndef HG_GRAFTAL_DESIRE_H
#define HG_GRAFTAL_DESIRE_H

#include "base/arena.h"
#include "base/plane.h"
#include "scene/camera.h"

/* What has been subtracted so far, on a coarse grid that reaches past the picture. */
struct hg_desire {
    int width, height;
    double cell_size, margin; /* in pixels */
    float *spent;
};

/* If memory runs out, the arena has failed. */
struct hg_desire hg_desire_make(const struct hg_camera *camera, struct hg_arena *arena);
void hg_desire_clear(const struct hg_desire *desire);

/*
 * The strength, from 0 to 1, of a candidate at a point of the screen, whose footprint is then subtracted. `facing` is
 * the cosine from its normal to the eye, and `radius` is in pixels.
 */
float hg_desire_claim(const struct hg_desire *desire, struct hg_vec2 point, double facing, double radius);

#endif
