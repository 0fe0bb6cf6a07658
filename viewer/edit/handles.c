#include "viewer/edit/handles.h"

#include "base/options.h"

#include <string.h>

/* Of the picture's shorter side. */
static const double dial_share = 0.45;

static const struct hg_section new_light = {"light", "sun"};

struct hg_dial hg_dial_of(const struct hg_camera *camera)
{
    const double radius = dial_share * HG_MIN(camera->width, camera->height);
    return (struct hg_dial){{camera->width / 2.0, camera->height / 2.0}, radius, radius * M_SQRT1_2};
}

/* Lambert's equal-area map: a direction at an angle from the viewer's lies at the sine of half that angle. */
static struct hg_vec2 place_on_dial(const struct hg_camera *camera, struct hg_vec3 toward)
{
    const struct hg_dial dial = hg_dial_of(camera);
    const struct hg_vec3 unit = hg_normalize(toward);
    const double out = sqrt(fmax(1 + hg_dot(unit, camera->forward), 0) / 2);
    const double around = atan2(-hg_dot(unit, camera->up), hg_dot(unit, camera->right));
    return hg_add2(dial.middle, hg_scale2((struct hg_vec2){cos(around), sin(around)}, out * dial.radius));
}

static struct hg_vec3 direction_on_dial(const struct hg_camera *camera, struct hg_vec2 place)
{
    const struct hg_dial dial = hg_dial_of(camera);
    const struct hg_vec2 way = hg_normalize2(hg_sub2(place, dial.middle));
    const double angle = 2 * asin(fmin(hg_distance2(place, dial.middle) / dial.radius, 0.99));
    const struct hg_vec3 across = hg_add_scaled(hg_scale(camera->right, way.x), camera->up, -way.y);
    return hg_add_scaled(hg_scale(across, sin(angle)), camera->forward, -cos(angle));
}

static struct hg_handle handle_of(struct hg_light light, size_t line, const struct hg_camera *camera)
{
    if (light.is_distant)
        return (struct hg_handle){light, line, place_on_dial(camera, light.position), true};

    const struct hg_vec3 seen = hg_camera_to_eye(camera, light.position);
    if (seen.z > camera->view.near) {
        const struct hg_screen_point at = hg_camera_to_screen(camera, seen);
        if (at.x >= 0 && at.x <= camera->width && at.y >= 0 && at.y <= camera->height)
            return (struct hg_handle){light, line, {at.x, at.y}, false};
    }
    return (struct hg_handle){light, line, place_on_dial(camera, hg_sub(light.position, camera->view.target)), true};
}

/* False unless the line says where a light is. */
static bool read_light(const struct hg_scene_line *line, struct hg_light *light)
{
    const struct hg_option vector = {.name = line->key, .type = &hg_option_vector};
    struct hg_error ignored = {0};
    if (!line->key || strcmp(line->section.kind, "light") != 0)
        return false;
    *light = (struct hg_light){line->section.name, .is_distant = strcmp(line->key, "direction") == 0};
    if ((!light->is_distant && strcmp(line->key, "position") != 0) ||
        !hg_option_apply(&vector, line->value, &light->position, &ignored))
        return false;
    light->position = hg_scale(light->position, light->is_distant ? -1 : 1);
    return true;
}

struct hg_handles hg_handles_find(const struct hg_document *document, const struct hg_lighting *lighting,
                                  struct hg_arena *arena)
{
    struct hg_handles handles = {0};
    struct hg_light light;
    bool section_has_one = false;
    for (size_t line = 0; line < document->draft.count; line++) {
        section_has_one &= !document->draft.lines[line]->is_heading;
        if (!read_light(document->draft.lines[line], &light))
            continue;
        handles.count -= section_has_one && handles.count; /* the later line wins */
        section_has_one = true;
        HG_PUSH(arena, &handles, handle_of(light, line, lighting->camera));
    }

    if (!handles.count && !lighting->scene->light_count) {
        light = (struct hg_light){"", hg_light_at(lighting, 0, lighting->camera->view.target).toward, 1, true};
        HG_PUSH(arena, &handles, handle_of(light, SIZE_MAX, lighting->camera));
    }
    return handles;
}

const struct hg_handle *hg_handle_near(struct hg_handles handles, struct hg_vec2 place, double reach)
{
    const struct hg_handle *nearest = NULL;
    for (size_t i = 0; i < handles.count; i++) {
        if (hg_distance2(handles.items[i].place, place) <= reach) {
            nearest = &handles.items[i];
            reach = hg_distance2(nearest->place, place);
        }
    }
    return nearest;
}

/* To about a thousandth of `size`, wherever the scene is. */
static const char *spell(struct hg_vec3 vector, double size, struct hg_arena *arena)
{
    const double step = pow(10, floor(log10(fmax(size, 1 / HG_MAX_COORDINATE) * 1.01)) - 3);
    return hg_arena_format(arena, "%.14g, %.14g, %.14g", round(vector.x / step) * step + 0.0,
                           round(vector.y / step) * step + 0.0, round(vector.z / step) * step + 0.0);
}

void hg_handle_move(struct hg_handle *handle, struct hg_vec2 place, const struct hg_camera *camera,
                    struct hg_document *document)
{
    struct hg_light *light = &handle->light;
    const double distance = light->is_distant ? 1 : hg_distance(light->position, camera->view.target);
    if (handle->is_on_dial) {
        const struct hg_vec3 toward = direction_on_dial(camera, place);
        light->position = light->is_distant ? toward : hg_add_scaled(camera->view.target, toward, distance);
        handle->place = place_on_dial(camera, toward);
    } else {
        handle->place =
            (struct hg_vec2){hg_clamp(place.x, 1, camera->width - 1.0), hg_clamp(place.y, 1, camera->height - 1.0)};
        light->position =
            hg_camera_unproject(camera, (struct hg_screen_point){handle->place.x, handle->place.y,
                                                                 hg_camera_project(camera, light->position).nearness});
    }

    const char *text = light->is_distant ? spell(hg_scale(light->position, -1), 1, &document->memory)
                                         : spell(light->position, camera->height / camera->scale, &document->memory);
    struct hg_light old;
    if (handle->line == SIZE_MAX)
        hg_document_set(document, new_light, "direction", text);
    else if (handle->line < document->draft.count && read_light(document->draft.lines[handle->line], &old))
        hg_document_set_within(document, handle->line, 1, document->draft.lines[handle->line]->key, text);
}
