#include "paint/lights.h"

#include "paint/formulas.h"

#include <float.h>

/* Right, up and depth, toward the light of a scene that has none. */
static const struct hg_vec3 shoulder = {-0.45, 0.75, -0.48};

struct hg_ray hg_light_at(const struct hg_lighting *lighting, size_t light, struct hg_vec3 point)
{
    const struct hg_camera *camera = lighting->camera;
    if (!lighting->scene->light_count) {
        const struct hg_vec3 across = hg_add_scaled(hg_scale(camera->right, shoulder.x), camera->up, shoulder.y);
        return (struct hg_ray){hg_normalize(hg_add_scaled(across, camera->forward, shoulder.z)), 1};
    }

    /* Strength and distance are scaled alike, to stay within a float at any size of model. */
    const struct hg_light *source = &lighting->scene->lights[light];
    const struct hg_vec3 toward = source->is_distant ? source->position : hg_sub(source->position, point);
    const double squared = source->is_distant ? 1 : fmax(hg_dot(toward, toward), DBL_MIN);
    const double scale = 1 / fmax(squared, source->strength / 1e6);
    return (struct hg_ray){hg_normalize(toward),
                           light_intensity((float)(source->strength * scale), (float)(squared * scale))};
}
