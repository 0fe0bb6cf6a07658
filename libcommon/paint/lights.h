/* The lights of one frame. */
#ifndef HG_PAINT_LIGHTS_H
#define HG_PAINT_LIGHTS_H

#include "scene/scene.h"

/* What a scene that has no light gets. These move with the camera. */
enum hg_stand_in {
    HG_SHOULDER_LIGHT, /* high, from over the viewer's left shoulder */
    HG_KEY_LIGHT,      /* from the same side, but more from the front */
    HG_KEY_AND_FILL,   /* that, and a weak one from the right */
};

struct hg_lighting {
    const struct hg_scene *scene;
    const struct hg_camera *camera;
    enum hg_stand_in stand_in;
};

static inline size_t hg_light_count(const struct hg_lighting *lighting)
{
    return lighting->scene->light_count ? lighting->scene->light_count : 1U + (lighting->stand_in == HG_KEY_AND_FILL);
}

/* One light, as it arrives at a point. */
struct hg_ray {
    struct hg_vec3 toward; /* a unit vector, to the light */
    float intensity;
};

struct hg_ray hg_light_at(const struct hg_lighting *lighting, size_t light, struct hg_vec3 point);

#endif
