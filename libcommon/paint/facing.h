/* A face as a camera sees it, in floats: for vector code, and for the GPU. */
#ifndef HG_PAINT_FACING_H
#define HG_PAINT_FACING_H

#include "scene/scene.h"

/* The least that a corner's part may be, so that the sum of the three can divide. */
#define HG_LEAST_PART 1e-20F

/* A number for each corner of a face. The fourth lane is spare. */
typedef float hg_corner_floats __attribute__((vector_size(16)));

/*
 * The weights of raster/weights.h. Each corner's part is per_x * x + per_y * y + at_origin, with x and y counted from
 * a pixel's corner near the face, so that floats are enough in any picture.
 */
struct hg_local_weights {
    hg_corner_floats per_x, per_y, at_origin;
    float origin[2];
};

struct hg_facing {
    struct hg_local_weights weights;
    hg_corner_floats places[3]; /* right, up and forward from the target, in its distances from the eye */
    bool is_back;
};

/* What hg_facing_find needs of a camera. */
struct hg_lens {
    struct hg_vec3 target, axes[3]; /* divided by the distance to the target */
    double shear[2];
    double perspective; /* 1, or 0 for a parallel view */
    double scale;       /* pixels in that distance */
    int width, height;
};

struct hg_lens hg_lens_of(const struct hg_camera *camera);

/* Needs no clipping: corners may be behind the eye. */
void hg_facing_find(const struct hg_mesh *mesh, const struct hg_lens *lens, uint32_t face, struct hg_facing *facing);

/* A direction and a point, in the terms of those places. */
struct hg_vec3 hg_facing_direction(const struct hg_camera *camera, struct hg_vec3 direction);
struct hg_vec3 hg_facing_place(const struct hg_camera *camera, struct hg_vec3 point);

#endif
