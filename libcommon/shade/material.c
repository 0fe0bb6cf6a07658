#include "shade/material.h"

#include "mesh/normals.h"

#include <strings.h>

/* Materials that tell nothing take these in turn. Under matte, which brings its own hues, they are light grey. */
static const uint32_t plain_colours[] = {0xf0a35e, 0x86b3d6, 0x9cc48a, 0xe58585, 0xf0d070, 0xb59ad0, 0xd9d2c4};
static const float matte_grey = 0.85F;

#define HG_SETTINGS struct hg_solid_settings
const struct hg_option hg_solid_options[] = {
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

static vec3s colour_of(const struct hg_scene *scene, const struct hg_side_base *side, enum hg_shader shader)
{
    const size_t turn = side->heeds_material ? side->material % HG_COUNT(plain_colours) : 0;
    vec3s colour;
    if (!side->heeds_material || !hg_material_colour(scene, side->material, &colour))
        colour = shader == HG_SHADER_MATTE ? glms_vec3_broadcast(matte_grey) : hg_colour_from_hex(plain_colours[turn]);
    return hg_ink_colour(side->ink, colour, glms_vec3_one());
}

/* Parts that follow each other mostly have the same table, which is then made once. */
static bool make_tones(const struct hg_context *context, const struct hg_solid_material *before,
                       struct hg_solid_material *material, struct hg_error *error)
{
    const struct hg_solid_settings *settings = material->settings;
    struct hg_image ramp;
    if (before && before->tones.count && before->settings->tones == settings->tones &&
        before->settings->ramp == settings->ramp)
        material->tones = before->tones;
    else if (strcasecmp(settings->ramp, "none") == 0)
        material->tones = hg_tones_from_text(settings->tones, context->memory);
    else if (hg_settings_image(context, settings->ramp, &ramp, error))
        material->tones = hg_tones_from_ramp(&ramp, context->memory);
    else
        return false;
    return hg_arena_ok(context->memory, error);
}

static const struct hg_solid_material *make_materials(const struct hg_context *context, const enum hg_shader *shaders,
                                                      const struct hg_part_base *bases,
                                                      const struct hg_solid_settings *settings, struct hg_error *error)
{
    const struct hg_scene *scene = context->scene;
    const vec3s white = glms_vec3_one();
    struct hg_solid_material *materials = HG_NEW(context->memory, struct hg_solid_material, scene->part_count);
    if (!hg_arena_ok(context->memory, error))
        return NULL;

    for (size_t i = 0; i < scene->part_count; i++) {
        const uint32_t object = scene->parts[i].object;
        const struct hg_side_base *back = &bases[i].sides[1];
        const vec3s front = colour_of(scene, &bases[i].sides[0], shaders[object]);
        materials[i] = (struct hg_solid_material){
            .shader = shaders[object],
            .settings = &settings[object],
            .colours = {front, bases[i].back_is_own ? colour_of(scene, back, shaders[object])
                                                    : hg_ink_colour(back->ink, front, white)},
            .has_two_colours = bases[i].back_is_own || back->ink.kind != HG_INK_AUTO || back->ink.strength != 1,
            .specular = shaders[object] == HG_SHADER_FLAT ? 0 : (float)settings[object].specular,
            .warm = hg_ink_colour(settings[object].warm, front, white),
            .cool = hg_ink_colour(settings[object].cool, front, white)};
        if (shaders[object] == HG_SHADER_TOON &&
            !make_tones(context, i ? &materials[i - 1] : NULL, &materials[i], error))
            return NULL;
    }
    return materials;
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

bool hg_solid_prepare(const struct hg_context *context, const enum hg_shader *shaders, const struct hg_part_base *bases,
                      struct hg_solid_shader *shader, struct hg_error *error)
{
    const struct hg_scene *scene = context->scene;
    const struct hg_solid_settings *settings =
        hg_settings_for_objects(context, hg_solid_options, sizeof *settings, error);
    if (!settings)
        return false;
    *shader = (struct hg_solid_shader){scene, .materials = make_materials(context, shaders, bases, settings, error)};
    if (!shader->materials || !hg_albedos_prepare(context, bases, &shader->albedos, error))
        return false;

    for (size_t i = 0; i < scene->object_count; i++) {
        shader->has_flat |= shaders[i] == HG_SHADER_FLAT;
        shader->has_smooth |= shaders[i] >= HG_SHADER_GOURAUD && shaders[i] <= HG_SHADER_MATTE;
    }
    return !shader->has_smooth || hg_scene_need_graph(scene, error);
}

bool hg_solid_pose(const struct hg_context *context, struct hg_solid_shader *shader, struct hg_error *error)
{
    const struct hg_scene *scene = shader->scene;
    shader->normals = shader->has_smooth ? hg_shading_normals(context, error) : NULL;
    if (shader->has_smooth && !shader->normals)
        return false;
    shader->centres = shader->has_flat ? find_centres(&scene->mesh, context->memory) : NULL;
    return hg_arena_ok(context->memory, error);
}
