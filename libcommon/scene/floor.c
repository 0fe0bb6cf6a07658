#include "scene/floor.h"

#include "scene/key_light.h"

#define HG_SETTINGS struct hg_floor_settings
const struct hg_option hg_floor_options[] = {
    {HG_OPTION("ground", flag, is_laid, NULL),
     .help = "cast shadows, also on an unseen floor under the model; a fitted view leaves room for them"},
    {0},
};
#undef HG_SETTINGS

struct hg_mesh hg_floor_add_shadow(const struct hg_mesh *mesh, const struct hg_camera *camera, struct hg_arena *arena)
{
    const size_t count = mesh->vertex_count;
    const struct hg_vec3 up = hg_normalize(camera->view.up);
    struct hg_vec3 *points = hg_dot(camera->forward, up) < 0 ? HG_NEW_RAW(arena, struct hg_vec3, 2 * count) : NULL;
    if (!points)
        return *mesh;

    double level = INFINITY;
    for (size_t i = 0; i < count; i++)
        level = fmin(level, hg_dot(up, mesh->positions[i]));

    const struct hg_pose eye = {.x = camera->right, .y = camera->up, .z = camera->forward};
    const struct hg_vec3 toward = hg_pose_direction(&eye, (struct hg_vec3){HG_TOWARD_KEY_LIGHT});
    for (size_t i = 0; i < count; i++) {
        points[i] = mesh->positions[i];
        points[count + i] = hg_add_scaled(points[i], toward, (level - hg_dot(up, points[i])) / hg_dot(up, toward));
    }
    return (struct hg_mesh){.vertex_count = 2 * count, .positions = points};
}
