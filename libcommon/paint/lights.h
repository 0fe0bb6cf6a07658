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

struct hg_shadows;

struct hg_lighting {
    const struct hg_scene *scene;
    const struct hg_camera *camera;
    enum hg_stand_in stand_in;
    const struct hg_shadows
        *shadows;     /* NULL if none are cast. They are the key light's, which then replaces the first */
    unsigned blocked; /* a bit for each of their lights that is not to arrive */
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

/* 1, or for one that is blocked almost 0: a surface that no light reaches is still shaded by where it comes from. */
float hg_light_share(const struct hg_lighting *lighting, size_t light);

struct hg_ray hg_light_at(const struct hg_lighting *lighting, size_t light, struct hg_vec3 point);

#endif
