#include "paint/lights.h"

#include "paint/formulas.h"
#include "raster/shadows.h"
#include "scene/key_light.h"

#include <float.h>

/* The shoulder, key and fill lights. Their directions are right, up and depth, and not yet unit vectors. */
static const struct hg_ray own_lights[] = {
    {{-0.45, 0.75, -0.48}, 1}, {{HG_TOWARD_KEY_LIGHT}, 1}, {{0.8, -0.1, -0.6}, 0.25F}};

float hg_light_share(const struct hg_lighting *lighting, size_t light)
{
    for (unsigned k = 0; lighting->blocked >> k; k++)
        if (lighting->blocked >> k & 1 && lighting->shadows->lights[k] == light)
            return 1e-12F;
    return 1;
}

struct hg_ray hg_light_at(const struct hg_lighting *lighting, size_t light, struct hg_vec3 point)
{
    const struct hg_camera *camera = lighting->camera;
    const float share = hg_light_share(lighting, light);
    if (!lighting->scene->light_count) {
        const struct hg_pose eye = {.x = camera->right, .y = camera->up, .z = camera->forward};
        const struct hg_ray own = own_lights[light + (lighting->stand_in != HG_SHOULDER_LIGHT || lighting->shadows)];
        return (struct hg_ray){hg_normalize(hg_pose_direction(&eye, own.toward)), share * own.intensity};
    }

    /* Strength and distance are scaled alike, to stay within a float at any size of model. */
    const struct hg_light *source = &lighting->scene->lights[light];
    const struct hg_vec3 toward = source->is_distant ? source->position : hg_sub(source->position, point);
    const double squared = source->is_distant ? 1 : fmax(hg_dot(toward, toward), DBL_MIN);
    const double scale = 1 / fmax(squared, source->strength / 1e6);
    return (struct hg_ray){hg_normalize(toward),
                           share * light_intensity((float)(source->strength * scale), (float)(squared * scale))};
}
