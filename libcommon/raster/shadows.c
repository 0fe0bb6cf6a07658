#include "raster/shadows.h"

#define HG_RECORD struct hg_shadows
const struct hg_layout hg_shadow_layout =
    HG_LAYOUT("SHAD", "shadow buffer", "meshshadow", HG_RUNS_MEMBERS("run_shadow"),
              HG_ARRAY("light", HG_U32, 1, lights, light_count), HG_VALUE("ground", HG_F64, 4, ground));
#undef HG_RECORD

bool hg_shadows_get(const struct hg_frame *frame, const struct hg_scene *scene, struct hg_shadows *shadows,
                    struct hg_error *error)
{
    const struct hg_layout *layout = &hg_shadow_layout;
    *shadows = (struct hg_shadows){0};
    if (!hg_frame_has(frame, layout))
        return true;
    if (!hg_frame_get(frame, layout, shadows, error))
        return false;

    bool are_lights_known = shadows->light_count > 0 && shadows->light_count <= HG_MOST_SHADOW_LIGHTS;
    for (size_t k = 0; k < shadows->light_count; k++)
        are_lights_known &= shadows->lights[k] < HG_MAX(scene->light_count, 1);
    const struct hg_plane ground = hg_shadows_ground(shadows);
    return hg_layout_check(layout, are_lights_known, "it needs 1 to 6 of the scene's lights", error) &&
           hg_layout_check(layout, hg_length(ground.normal) < 1.001 && hg_in_range(ground.point),
                           "its ground is out of range", error) &&
           hg_layout_check(layout,
                           shadows->runs.width == frame->camera.width && shadows->runs.height == frame->camera.height,
                           "its size is not the camera's", error) &&
           hg_runs_check(&shadows->runs, (size_t)1 << HG_SHADOW_BITS * shadows->light_count, layout, error);
}
