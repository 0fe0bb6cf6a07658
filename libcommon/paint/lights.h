/* The lights of one frame. */
#ifndef HG_PAINT_LIGHTS_H
#define HG_PAINT_LIGHTS_H

#include "scene/scene.h"

struct hg_lighting {
    const struct hg_scene *scene;
    const struct hg_camera *camera;
};

/* A scene that has no light gets one, from over the viewer's left shoulder. */
static inline size_t hg_light_count(const struct hg_lighting *lighting)
{
    return HG_MAX(lighting->scene->light_count, 1);
}

/* One light, as it arrives at a point. */
struct hg_ray {
    struct hg_vec3 toward; /* a unit vector, to the light */
    float intensity;
};

struct hg_ray hg_light_at(const struct hg_lighting *lighting, size_t light, struct hg_vec3 point);

#endif
