#include "shade/solid.h"

#include "paint/coat.h"
#include "paint/formulas.h"
#include "raster/weights.h"
#include "scene/normals.h"
#include "shade/tones.h"

#include <strings.h>

enum { BLEND_GOOCH, BLEND_COSINE };

/* Materials that tell nothing take these in turn. Under matte, which brings its own hues, they are light grey. */
static const uint32_t plain_colours[] = {0xf0a35e, 0x86b3d6, 0x9cc48a, 0xe58585, 0xf0d070, 0xb59ad0, 0xd9d2c4};
static const float matte_grey = 0.85F;

struct solid_settings {
    double smooth_angle, ambient, specular, shininess;
    const char *tones, *ramp;
    struct hg_ink warm, cool;
    double warm_factor, cool_factor;
    int blend;
};

#define HG_SETTINGS struct solid_settings
const struct hg_option hg_solid_options[] = {
    {HG_OPTION("smooth-angle", number, smooth_angle, "50"), .most = 180, .per_object = true,
     .help = "shade smoothly across an edge that bends by at most these degrees"},
    {HG_OPTION("ambient", number, ambient, "0.3"), .most = 1, .per_object = true,
     .help = "flat, gouraud and phong: the share of the colour that needs no light"},
    {HG_OPTION("specular", number, specular, "0.35"), .most = 10, .per_object = true,
     .help = "gouraud and phong: the strength of highlights"},
    {HG_OPTION("shininess", number, shininess, "24"), .least = 1, .most = 1e4, .per_object = true,
     .help = "gouraud and phong: more makes highlights smaller"},
    {HG_OPTION("tones", tones, tones, "2:0.64,4:0.83,4:1"), .per_object = true,
     .help = "toon: bands that share the cosines from 0 to 1 by their widths, and multiply the colour by their levels"},
    {HG_OPTION("tone-ramp", image, ramp, "none"), .per_object = true, .choices = HG_CHOICES("none"),
     .help = "toon: a picture in place of that table, from dark on the left to lit on the right"},
    {HG_OPTION("warm", ink, warm, "#ffc350"), .per_object = true, .help = "matte: the tint toward the light"},
    {HG_OPTION("cool", ink, cool, "#12369b"), .per_object = true, .help = "matte: the tint away from it"},
    {HG_OPTION("warm-factor", number, warm_factor, "0.6"), .most = 1, .per_object = true,
     .help = "matte: the warm tint's share of the lit colour"},
    {HG_OPTION("cool-factor", number, cool_factor, "0.85"), .most = 1, .per_object = true,
     .help = "matte: the cool tint's share of the unlit colour"},
    {HG_OPTION("matte-blend", choice, blend, "gooch"), .per_object = true, .choices = HG_CHOICES("gooch", "cosine"),
     .help = "matte: mix them by (1 + cos) / 2, or by the cosine where it is above 0"},
    {0},
};
#undef HG_SETTINGS

struct hg_finish {
    enum hg_shader shader;
    const struct solid_settings *settings;
    vec3s colours[2]; /* front and back */
    vec3s warm, cool;
    struct hg_tones tones;
};

static vec3s colour_of(const struct hg_scene *scene, uint32_t number, enum hg_shader shader)
{
    vec3s colour;
    if (hg_material_colour(scene, number, &colour))
        return colour;
    return shader == HG_SHADER_MATTE ? glms_vec3_broadcast(matte_grey)
                                     : hg_colour_from_hex(plain_colours[number % HG_COUNT(plain_colours)]);
}

/* Parts that follow each other mostly have the same table, which is then made once. */
static bool make_tones(const struct hg_context *context, const struct hg_finish *before, struct hg_finish *finish,
                       struct hg_error *error)
{
    const struct solid_settings *settings = finish->settings;
    struct hg_image ramp;
    if (before && before->tones.count && before->settings->tones == settings->tones &&
        before->settings->ramp == settings->ramp)
        finish->tones = before->tones;
    else if (strcasecmp(settings->ramp, "none") == 0)
        finish->tones = hg_tones_from_text(settings->tones, context->memory);
    else if (hg_settings_image(context, settings->ramp, &ramp, error))
        finish->tones = hg_tones_from_ramp(&ramp, context->memory);
    else
        return false;
    return hg_arena_ok(context->memory, error);
}

static const struct hg_finish *make_finishes(const struct hg_context *context, const enum hg_shader *shaders,
                                             const struct solid_settings *settings, struct hg_error *error)
{
    const struct hg_scene *scene = context->scene;
    const vec3s white = glms_vec3_one();
    struct hg_finish *finishes = HG_NEW(context->memory, struct hg_finish, scene->part_count);
    const struct hg_coat_settings *coats = hg_settings_for_objects(context, hg_coat_options, sizeof *coats, error);
    for (size_t i = 0; coats && i < scene->part_count; i++) {
        const uint32_t object = scene->parts[i].object;
        const vec3s front =
            hg_ink_colour(coats[object].ink, colour_of(scene, scene->parts[i].material, shaders[object]), white);
        finishes[i] = (struct hg_finish){.shader = shaders[object],
                                         .settings = &settings[object],
                                         .colours = {front, hg_ink_colour(coats[object].back_ink, front, white)},
                                         .warm = hg_ink_colour(settings[object].warm, front, white),
                                         .cool = hg_ink_colour(settings[object].cool, front, white)};
        if (shaders[object] == HG_SHADER_TOON && !make_tones(context, i ? &finishes[i - 1] : NULL, &finishes[i], error))
            return NULL;
    }
    return coats ? finishes : NULL;
}

/* A lamp lights all of a flat polygon as it does this point, so that its triangles do not show. */
static const struct hg_vec3 *find_centres(const struct hg_mesh *mesh, struct hg_arena *arena)
{
    struct hg_vec3 *centres = HG_NEW(arena, struct hg_vec3, mesh->polygon_count);
    uint32_t *counts = HG_NEW(arena, uint32_t, mesh->polygon_count);
    for (size_t corner = 0; corner < 3 * mesh->triangle_count && !arena->failed; corner++) {
        const uint32_t polygon = mesh->polygons[corner / 3];
        centres[polygon] =
            hg_lerp(centres[polygon], hg_mesh_corner(mesh, corner / 3, (int)(corner % 3)), 1.0 / ++counts[polygon]);
    }
    return centres;
}

bool hg_solid_prepare(const struct hg_context *context, const enum hg_shader *shaders, struct hg_solid_shader *shader,
                      struct hg_error *error)
{
    const struct hg_scene *scene = context->scene;
    double *angles = HG_NEW(context->memory, double, scene->object_count);
    const struct solid_settings *settings = hg_settings_for_objects(context, hg_solid_options, sizeof *settings, error);
    *shader =
        (struct hg_solid_shader){scene, .finishes = settings ? make_finishes(context, shaders, settings, error) : NULL};
    if (!shader->finishes)
        return false;

    bool any_flat = false;
    bool any_smooth = false;
    for (size_t i = 0; i < scene->object_count; i++) {
        angles[i] = settings[i].smooth_angle;
        any_flat |= shaders[i] == HG_SHADER_FLAT;
        any_smooth |= shaders[i] >= HG_SHADER_GOURAUD && shaders[i] <= HG_SHADER_MATTE;
    }
    if (any_smooth && !hg_scene_need_graph(scene, error))
        return false;
    shader->normals = any_smooth ? hg_smooth_normals(scene, angles, context->memory) : NULL;
    shader->centres = any_flat ? find_centres(&scene->mesh, context->memory) : NULL;
    return hg_arena_ok(context->memory, error);
}

/* One face, from the side that is seen. */
struct facet {
    const struct hg_finish *finish;
    struct hg_lighting lighting;
    vec3s colour;
    struct hg_weights weights;
    struct hg_plane corners[3];
};

static struct hg_vec3 blend(struct hg_vec3 a, struct hg_vec3 b, struct hg_vec3 c, struct hg_vec3 weights)
{
    return hg_add_scaled(hg_add_scaled(hg_scale(a, weights.x), b, weights.y), c, weights.z);
}

static struct hg_plane surface_at(const struct facet *facet, double x, double y)
{
    const struct hg_plane *corners = facet->corners;
    const struct hg_vec3 weights = hg_weights_at(&facet->weights, x, y);
    return (struct hg_plane){blend(corners[0].point, corners[1].point, corners[2].point, weights),
                             hg_normalize(blend(corners[0].normal, corners[1].normal, corners[2].normal, weights))};
}

/* Lights add up. Where none reaches, this is the cosine to the one that comes nearest to it, and so below 0. */
static float cosine_at(const struct facet *facet, struct hg_plane surface)
{
    float sum = 0;
    float most = -1;
    for (size_t i = 0; i < hg_light_count(&facet->lighting); i++) {
        const struct hg_ray ray = hg_light_at(&facet->lighting, i, surface.point);
        const float cosine = (float)hg_dot(surface.normal, ray.toward);
        sum += sphere_light(cosine, ray.intensity);
        most = ray.intensity > 0 ? HG_MAX(most, cosine) : most;
    }
    return most > 0 ? sum : most;
}

static vec3s phong_at(const struct facet *facet, struct hg_plane surface, float specular)
{
    const struct solid_settings *settings = facet->finish->settings;
    const struct hg_vec3 sight = hg_normalize(hg_camera_ray(facet->lighting.camera, surface.point));
    const struct hg_vec3 mirrored = hg_add_scaled(sight, surface.normal, -2 * hg_dot(sight, surface.normal));
    float diffuse = 0;
    float glint = 0;
    for (size_t i = 0; i < hg_light_count(&facet->lighting); i++) {
        const struct hg_ray ray = hg_light_at(&facet->lighting, i, surface.point);
        const float cosine = (float)hg_dot(surface.normal, ray.toward);
        const float aim = (float)hg_dot(mirrored, ray.toward);
        diffuse += HG_MAX(cosine, 0) * ray.intensity;
        glint += cosine > 0 && aim > 0 ? specular * ray.intensity * powf(aim, (float)settings->shininess) : 0;
    }

    vec3s colour;
    for (int c = 0; c < 3; c++)
        colour.raw[c] = hg_saturate(lit_colour(facet->colour.raw[c], (float)settings->ambient, diffuse, glint));
    return colour;
}

static void put(struct hg_span *span, int i, vec3s colour)
{
    for (int c = 0; c < 3; c++)
        span->colour[c][i] = colour.raw[c];
}

static void shade_gouraud(const struct facet *facet, struct hg_span *span)
{
    vec3s corners[3];
    for (int k = 0; k < 3; k++)
        corners[k] = phong_at(facet, facet->corners[k], (float)facet->finish->settings->specular);
    for (int i = 0; i < span->count; i++) {
        const struct hg_vec3 weights = hg_weights_at(&facet->weights, span->x + i + 0.5, span->y + 0.5);
        for (int c = 0; c < 3; c++)
            span->colour[c][i] =
                (float)hg_dot(weights, (struct hg_vec3){corners[0].raw[c], corners[1].raw[c], corners[2].raw[c]});
    }
}

static void shade_phong(const struct facet *facet, struct hg_span *span)
{
    for (int i = 0; i < span->count; i++)
        put(span, i,
            phong_at(facet, surface_at(facet, span->x + i + 0.5, span->y + 0.5),
                     (float)facet->finish->settings->specular));
}

/* How much the cosine changes across a pixel. The steps are small, so as to stay on the face. */
static float spread_at(const struct facet *facet, double x, double y)
{
    const double step = 1.0 / 16;
    const float here = cosine_at(facet, surface_at(facet, x, y));
    float changes[2] = {0, 0};
    for (int k = 0; k < 4; k++) {
        const double way = k < 2 ? step : -step;
        const float there = cosine_at(facet, surface_at(facet, x + way * (k % 2), y + way * (1 - k % 2)));
        changes[k % 2] = fmaxf(changes[k % 2], fabsf(there - here));
    }
    return (changes[0] + changes[1]) / (float)step;
}

/* Only a pixel that is near the edge of a band needs to know its spread. */
static void shade_toon(const struct facet *facet, struct hg_span *span)
{
    const struct hg_tones *tones = &facet->finish->tones;
    const float nearness_to_an_edge = 0.12F;
    for (int i = 0; i < span->count; i++) {
        const double x = span->x + i + 0.5;
        const float cosine = cosine_at(facet, surface_at(facet, x, span->y + 0.5));
        const float spread =
            hg_tones_are_even(tones, cosine, nearness_to_an_edge) ? 0 : spread_at(facet, x, span->y + 0.5);
        put(span, i, glms_vec3_mul(facet->colour, hg_tones_level(tones, cosine, spread)));
    }
}

static void shade_matte(const struct facet *facet, struct hg_span *span)
{
    const struct hg_finish *finish = facet->finish;
    const float wrap = finish->settings->blend == BLEND_GOOCH ? 1 : 0;
    for (int i = 0; i < span->count; i++)
        span->shade[i] = cosine_at(facet, surface_at(facet, span->x + i + 0.5, span->y + 0.5));
    for (int c = 0; c < 3; c++) {
        const float warm = matte_end(facet->colour.raw[c], finish->warm.raw[c], (float)finish->settings->warm_factor);
        const float cool = matte_end(facet->colour.raw[c], finish->cool.raw[c], (float)finish->settings->cool_factor);
        for (int i = 0; i < span->count; i++)
            span->colour[c][i] = matte_colour(warm, cool, span->shade[i], wrap);
    }
}

void hg_solid_shade(const struct hg_solid_shader *shader, const struct hg_lighting *lighting, uint32_t face,
                    struct hg_span *span)
{
    static void (*const smooth_shaders[])(const struct facet *,
                                          struct hg_span *) = {[HG_SHADER_GOURAUD] = shade_gouraud,
                                                               [HG_SHADER_PHONG] = shade_phong,
                                                               [HG_SHADER_TOON] = shade_toon,
                                                               [HG_SHADER_MATTE] = shade_matte};

    const struct hg_scene *scene = shader->scene;
    const struct hg_finish *finish = &shader->finishes[scene->mesh.parts[face]];
    const struct hg_plane plane = hg_mesh_plane(&scene->mesh, face);
    const bool is_back = hg_dot(plane.normal, hg_camera_ray(lighting->camera, plane.point)) > 0;
    struct facet facet = {finish, *lighting, .colour = finish->colours[is_back]};
    if (finish->shader == HG_SHADER_TOON || finish->shader == HG_SHADER_MATTE) /* their bands and hues suit one light */
        facet.lighting.stand_in = finish->shader == HG_SHADER_TOON ? HG_KEY_LIGHT : HG_SHOULDER_LIGHT;

    if (finish->shader == HG_SHADER_FLAT) {
        const struct hg_plane surface = {shader->centres[scene->mesh.polygons[face]],
                                         hg_scale(hg_normalize(plane.normal), is_back ? -1 : 1)};
        const vec3s colour = phong_at(&facet, surface, 0);
        for (int i = 0; i < span->count; i++)
            put(span, i, colour);
        return;
    }

    facet.weights = hg_weights_of(&scene->mesh, lighting->camera, face);
    for (int k = 0; k < 3; k++)
        facet.corners[k] = (struct hg_plane){hg_mesh_corner(&scene->mesh, face, k),
                                             hg_scale(hg_corner_normal(&shader->normals[face], k), is_back ? -1 : 1)};
    smooth_shaders[finish->shader](&facet, span);
}
