#include "paint/gradation.h"

#include "paint/formulas.h"
#include "paint/lights.h"
#include "raster/projection.h"

#define HG_SETTINGS struct hg_gradation_settings
const struct hg_option hg_gradation_options[] = {
    {HG_OPTION("shading", choice, shading, "linear"), .per_object = true,
     .choices = HG_CHOICES("flat", "linear", "sphere", "sphere-vertex", "band", "tones", "auto"),
     .help = "one ink; gradation 1; gradation 2 per pixel or per vertex; a wipe between two points; flat tones; or "
             "tones unless a gradation is set, as in a print"},
    {HG_OPTION("light-modifier", number, light_modifier, "0.4"), .least = -100, .most = 100, .per_object = true,
     .help = "linear: how far light of intensity 1 pushes the shade back, in radii of the object"},
    {HG_OPTION("gradation-offset", number, offset, "-0.42"), .least = -100, .most = 100, .per_object = true,
     .help = "linear: where the shade starts with no light; more is lighter"},
    {HG_OPTION("view-modifier", number, view_modifier, "0.4"), .least = -100, .most = 100, .per_object = true,
     .help = "linear: how much lighter the object is from the light's side"},
    {HG_OPTION("gradation-rate", number, rate, "1.35"), .most = 1000, .per_object = true,
     .help = "linear: how steep the fade is; at 1 it spans the object"},
    {HG_OPTION("band-from", point, band_from, NULL), .per_object = true,
     .help = "band: where the ink is pure; without it, the object's top"},
    {HG_OPTION("band-to", point, band_to, NULL), .per_object = true,
     .help = "band: where the shade ink is pure; without it, the object's bottom"},
    {0},
};
#undef HG_SETTINGS

struct hg_placement hg_place(const struct hg_camera *camera, struct hg_vec3 point, double least_depth)
{
    struct hg_vec3 seen = hg_camera_to_eye(camera, point);
    seen.z = fmax(seen.z, fmax(least_depth, camera->view.near));
    const struct hg_screen_point place = hg_camera_to_screen(camera, seen);
    return (struct hg_placement){{{(float)hg_clamp(place.x, -1e6, 1e6), (float)hg_clamp(place.y, -1e6, 1e6)}},
                                 hg_camera_scale_at(camera, place.nearness)};
}

static struct hg_beam aim_beam(const struct hg_gradation *gradation, struct hg_ray ray)
{
    const struct hg_gradation_settings *settings = gradation->settings;
    const struct hg_camera *camera = gradation->camera;
    const struct hg_anchor *anchor = gradation->anchor;
    struct hg_beam beam = {.toward = ray.toward, .intensity = ray.intensity};

    /* The ray's direction on the screen is that of its part across the line of sight. */
    const struct hg_vec3 sight = hg_normalize(hg_camera_ray(camera, anchor->centre));
    const double cosine = -hg_dot(sight, beam.toward);
    const struct hg_vec3 across = hg_add_scaled(hg_scale(beam.toward, -1), sight, -cosine);
    const struct hg_vec3 turned = hg_camera_turn(camera, across);
    const struct hg_vec3 direction = hg_normalize((struct hg_vec3){turned.x, -turned.y, 0});
    const double per_pixel =
        gradation_contrast((float)hg_length(across)) / (anchor->radius * gradation->placement.scale);

    beam.gradient = (vec2s){{(float)(direction.x * per_pixel), (float)(direction.y * per_pixel)}};
    beam.boundary = gradation_shift(beam.intensity, (float)settings->light_modifier, (float)settings->offset) +
                    view_shift((float)cosine, (float)settings->view_modifier);
    return beam;
}

/* A band is gradation 1 with its two ends given: one beam that runs from -1 to 1 between them. */
static struct hg_beam aim_band(struct hg_gradation *gradation)
{
    const struct hg_gradation_settings *settings = gradation->settings;
    const struct hg_anchor *anchor = gradation->anchor;
    const struct hg_vec3 rise = hg_scale(gradation->camera->up, anchor->radius);
    const struct hg_vec3 ends[2] = {hg_given(settings->band_from.x) ? settings->band_from
                                                                    : hg_add(anchor->centre, rise),
                                    hg_given(settings->band_to.x) ? settings->band_to : hg_sub(anchor->centre, rise)};

    /* An end that passes beside the eye would fly off the picture and take the whole fade with it. */
    struct hg_screen_point cut[2];
    bool whole[2];
    const bool crosses = hg_project_line(gradation->camera, ends, gradation->camera->height / 2.0, cut, whole);
    const vec2s from =
        crosses ? (vec2s){{(float)cut[0].x, (float)cut[0].y}} : hg_place(gradation->camera, ends[0], 0).centre;
    const vec2s to =
        crosses ? (vec2s){{(float)cut[1].x, (float)cut[1].y}} : hg_place(gradation->camera, ends[1], 0).centre;
    const vec2s run = glms_vec2_sub(to, from);

    gradation->origin = glms_vec2_lerp(from, to, 0.5F);
    return (struct hg_beam){.gradient = glms_vec2_scale(run, 2 / fmaxf(glms_vec2_norm2(run), 1e-6F))};
}

void hg_gradation_aim(struct hg_gradation *gradation, const struct hg_scene *scene, struct hg_arena *arena)
{
    const struct hg_camera *camera = gradation->camera;
    const struct hg_lighting lighting = {scene, camera, .stand_in = HG_SHOULDER_LIGHT};
    const bool is_band = gradation->settings->shading == HG_SHADING_BAND;
    gradation->placement = hg_place(camera, gradation->anchor->centre, gradation->anchor->radius / 4);
    gradation->origin = gradation->placement.centre;
    gradation->beam_count = is_band ? 1 : hg_light_count(&lighting);
    gradation->beams = HG_NEW(arena, struct hg_beam, gradation->beam_count);
    if (!gradation->beams)
        return;

    for (size_t i = 0; i < gradation->beam_count; i++)
        gradation->beams[i] =
            is_band ? aim_band(gradation) : aim_beam(gradation, hg_light_at(&lighting, i, gradation->anchor->centre));
}

bool hg_gradation_needs_faces(const struct hg_gradation *gradation)
{
    return gradation->settings->shading == HG_SHADING_SPHERE ||
           gradation->settings->shading == HG_SHADING_SPHERE_VERTEX;
}

/* Each light takes its share away from a full shade. */
HG_VECTORISED static void shade_linear(const struct hg_gradation *gradation, int first, int end, struct hg_span *span)
{
    const float rate = hg_gradation_rate(gradation);
    const vec2s offset = {{(float)span->x + 0.5F - gradation->origin.x, (float)span->y + 0.5F - gradation->origin.y}};
    for (int i = first; i < end; i++)
        span->shade[i] = 1;

    for (size_t b = 0; b < gradation->beam_count; b++) {
        const struct hg_beam beam = gradation->beams[b];
        const float start = offset.x * beam.gradient.x + offset.y * beam.gradient.y;
        for (int i = first; i < end; i++)
            span->shade[i] = hg_clamp_float(
                span->shade[i] - linear_light(start + (float)i * beam.gradient.x, beam.boundary, rate), 0, 1);
    }
}

static float sphere_shade(const struct hg_gradation *gradation, struct hg_vec3 point)
{
    const struct hg_vec3 normal = hg_normalize(hg_sub(point, gradation->anchor->centre));
    float light = 0;
    for (size_t b = 0; b < gradation->beam_count; b++)
        light += sphere_light((float)hg_dot(normal, gradation->beams[b].toward), gradation->beams[b].intensity);
    return 1 - hg_clamp_float(light, 0, 1);
}

/* The gradient, in the face's plane, of the shade that runs evenly between those of its corners. */
static struct hg_vec3 corner_gradient(const struct hg_gradation *gradation, const struct hg_mesh *mesh, uint32_t face,
                                      struct hg_vec3 normal)
{
    struct hg_vec3 gradient = {0, 0, 0};
    for (int k = 0; k < 3; k++) {
        const struct hg_vec3 opposite =
            hg_sub(hg_mesh_corner(mesh, face, (k + 2) % 3), hg_mesh_corner(mesh, face, (k + 1) % 3));
        gradient =
            hg_add_scaled(gradient, hg_cross(normal, opposite), sphere_shade(gradation, hg_mesh_corner(mesh, face, k)));
    }
    return hg_scale(gradient, 1 / hg_dot(normal, normal));
}

static void shade_sphere(const struct hg_gradation *gradation, const struct hg_mesh *mesh, uint32_t face, int first,
                         int end, struct hg_span *span)
{
    const struct hg_plane plane = hg_mesh_plane(mesh, face);
    const struct hg_slope slope = hg_camera_slope(gradation->camera, plane);
    const bool per_vertex = gradation->settings->shading == HG_SHADING_SPHERE_VERTEX;
    const struct hg_vec3 gradient =
        per_vertex ? corner_gradient(gradation, mesh, face, plane.normal) : (struct hg_vec3){0, 0, 0};
    const double at_corner = per_vertex ? sphere_shade(gradation, plane.point) : 0;

    for (int i = first; i < end; i++) {
        const double x = span->x + i + 0.5;
        const double y = span->y + 0.5;
        const struct hg_vec3 point =
            hg_camera_unproject(gradation->camera, (struct hg_screen_point){x, y, hg_slope_at(slope, x, y)});
        span->shade[i] = per_vertex ? (float)hg_clamp(at_corner + hg_dot(gradient, hg_sub(point, plane.point)), 0, 1)
                                    : sphere_shade(gradation, point);
    }
}

void hg_gradation_shade(const struct hg_gradation *gradation, const struct hg_mesh *mesh, uint32_t face, int first,
                        int end, struct hg_span *span)
{
    if (hg_gradation_needs_faces(gradation))
        shade_sphere(gradation, mesh, face, first, end, span);
    else if (gradation->settings->shading != HG_SHADING_FLAT)
        shade_linear(gradation, first, end, span);
    else
        for (int i = first; i < end; i++)
            span->shade[i] = 0;
}
