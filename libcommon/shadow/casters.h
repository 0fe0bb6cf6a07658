/* What casts shadows, and whether light reaches a point. */
#ifndef HG_SHADOW_CASTERS_H
#define HG_SHADOW_CASTERS_H

#include "form/reading.h"
#include "mesh/bvh.h"
#include "mesh/paper_sides.h"
#include "raster/stacking.h"

struct hg_shadow_settings {
    bool shadows;
    double softness; /* degrees; NaN unless it is given */
};

extern const struct hg_option hg_shadow_options[];

/* What holds for every view of one pose. */
struct hg_casters {
    const struct hg_scene *scene;
    const bool *takes_part; /* of each object: it casts shadows, and takes them */
    struct hg_bvh bvh;
    const struct hg_corner_normals *normals; /* of each face */
    struct hg_reading reading;
    double paper_lift;                             /* in the model's units */
    struct hg_paper_sides sides;                   /* only if there is paper */
    const struct hg_corner_normals *paper_normals; /* the same */
    struct hg_stacking stacking;                   /* of the frame in hand */
};

/* The caller has set `takes_part`, `reading` and `sides`, and sets `stacking` for each frame. */
bool hg_casters_pose(const struct hg_context *context, struct hg_casters *casters, struct hg_error *error);

/* The plane under all that casts shadows, wherever it moves. `up` is a unit vector. */
struct hg_plane hg_casters_floor(const struct hg_casters *casters, struct hg_vec3 up);

/* A point that may take a shadow. */
struct hg_receiver {
    struct hg_vec3 point;  /* raised until its own surface cannot shade it */
    struct hg_vec3 normal; /* a unit vector on the side that is seen; 0 if there is nothing to take a shadow */
    uint32_t face;         /* HG_NONE for the ground */
    struct hg_vec2 aim;    /* of its ray beside the centre of a light, as tangents of two angles */
};

/* At a point of a face, given its corners' weights. */
struct hg_receiver hg_receiver_on(const struct hg_casters *casters, const struct hg_camera *camera, uint32_t face,
                                  struct hg_vec3 weights);

/* A bit for each of up to HG_LANES receivers that faces away from a light, or has something in between. */
unsigned hg_casters_block(const struct hg_casters *casters, const struct hg_light *light,
                          const struct hg_receiver *receivers, int count);

/* Not a unit vector. */
static inline struct hg_vec3 hg_toward_light(const struct hg_light *light, struct hg_vec3 point)
{
    return light->is_distant ? light->position : hg_sub(light->position, point);
}

#endif
