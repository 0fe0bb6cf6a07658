#include "areas/cutouts.h"

#include "areas/cut.h"
#include "base/parallel.h"
#include "paint/albedo.h"
#include "repair/weld.h"

enum { MOST_PIECES = 1200000 };
enum label { CLEAR, SOLID };

/* The pieces at a border are one texel long, within these shares of the model's size. */
static const double finest = 1.0 / 1000;
static const double coarsest = 1.0 / 100;

/* Alpha, less the least that stays, is the first part of a colour. */
static const vec3s label_colours[] = {[CLEAR] = {{-1, 0, 0}}, [SOLID] = {{1, 0, 0}}};

/* How one material is cut. */
struct stencil {
    struct hg_opacity opacity;
    struct hg_albedo albedo; /* with the mask, if that counts */
    bool is_grey;
};

struct cutting {
    const struct hg_scene *scene;
    struct stencil *stencils; /* of each material */
    struct hg_dissection dissection;
};

static const struct stencil *stencil_of(const struct cutting *cutting, uint32_t face)
{
    const struct hg_scene *scene = cutting->scene;
    return &cutting->stencils[scene->parts[scene->mesh.parts[face]].material];
}

static struct hg_dressing mask_on(const struct cutting *cutting, uint32_t face)
{
    const struct hg_corner_uvs uvs = hg_corners_at(&cutting->scene->corners, face).uvs;
    return (struct hg_dressing){&stencil_of(cutting, face)->albedo,
                                .us = {uvs.corners[0][0], uvs.corners[1][0], uvs.corners[2][0]},
                                .vs = {uvs.corners[0][1], uvs.corners[1][1], uvs.corners[2][1]}};
}

static vec3s alpha_at(void *shared, uint32_t face, vec2s at)
{
    const struct cutting *cutting = shared;
    const struct stencil *stencil = stencil_of(cutting, face);
    const struct hg_corners *corners = &cutting->scene->corners;
    const vec3s weights = {{1 - at.x - at.y, at.x, at.y}};
    float alpha = 1;
    if (stencil->albedo.texture) {
        const struct hg_dressing mask = mask_on(cutting, face);
        const float width =
            (float)(hg_spacing_on(&cutting->dissection, face) / cutting->dissection.scales[face].texel) / 2;
        const struct hg_texel texel = hg_texel_at(&mask, weights, width);
        alpha = stencil->is_grey ? texel.colour.y : texel.alpha;
    }
    if (stencil->opacity.heeds_corners && hg_has_corner_colours(corners, face)) {
        const struct hg_corner_colours *own = &corners->colours.items[face];
        alpha *=
            glms_vec3_dot(weights, (vec3s){{own->corners[0][3], own->corners[1][3], own->corners[2][3]}}) / UINT8_MAX;
    }

    /* What has just the least alpha stays, whatever the rounding. */
    return (vec3s){{alpha - stencil->opacity.least_alpha + 1e-4F, 0, 0}};
}

/* Whether a texture's alpha says anything, and whether that is mostly all or nothing. */
struct alpha_facts {
    bool has_any, is_crisp;
};

static struct alpha_facts survey_alpha(const struct hg_image *image)
{
    const size_t count = (size_t)image->width * image->height;
    size_t opaque = 0;
    size_t clear = 0;
    for (size_t i = 0; i < count; i++) {
        opaque += image->pixels[4 * i + 3] >= 240;
        clear += image->pixels[4 * i + 3] < 16;
    }
    return (struct alpha_facts){.has_any = opaque < count,
                                .is_crisp = clear && opaque && 4 * (clear + opaque) >= 3 * count};
}

static struct stencil stencil_for(struct hg_opacity opacity, const struct hg_material *material,
                                  const struct hg_texture *textures, const struct alpha_facts *facts)
{
    struct stencil stencil = {opacity, .albedo.mapping = material->mapping};
    if (opacity.mask == HG_NONE || !textures[opacity.mask].level_count)
        return stencil;
    const struct alpha_facts own = facts[opacity.mask];
    stencil.is_grey = opacity.mask_use == HG_MASK_ALPHA_OR_GREY && !own.has_any;
    if (stencil.is_grey || (opacity.mask_use == HG_MASK_ALPHA_IF_CRISP ? own.is_crisp : own.has_any))
        stencil.albedo.texture = &textures[opacity.mask];
    return stencil;
}

/* Returns whether any material may be clear anywhere. The stages that paint will tell of a broken texture. */
static bool make_stencils(struct cutting *cutting, struct hg_opacities opacities, const struct hg_context *context)
{
    const struct hg_scene *scene = cutting->scene;
    bool *wanted = HG_NEW(context->memory, bool, scene->texture_count);
    struct alpha_facts *facts = HG_NEW(context->memory, struct alpha_facts, scene->texture_count);
    cutting->stencils = HG_NEW(context->memory, struct stencil, scene->material_count);
    for (size_t i = 0; wanted && i < opacities.count; i++)
        if (opacities.items[i].mask != HG_NONE)
            wanted[opacities.items[i].mask] = true;
    const struct hg_texture *textures = wanted ? hg_textures_decode(context, wanted, NULL) : NULL;
    if (!textures)
        return false;

    bool any = false;
    for (size_t i = 0; i < scene->texture_count; i++)
        facts[i] = survey_alpha(&textures[i].levels[0]);
    for (size_t i = 0; i < scene->material_count; i++) {
        const struct stencil stencil =
            stencil_for(i < opacities.count ? opacities.items[i] : HG_OPAQUE, &scene->materials[i], textures, facts);
        any |= stencil.albedo.texture || stencil.opacity.least_alpha > 1 ||
               (stencil.opacity.heeds_corners && scene->corners.colours.count);
        cutting->stencils[i] = stencil;
    }
    return any;
}

static const struct hg_face_scale *find_scales(const struct cutting *cutting, struct hg_arena *arena)
{
    const struct hg_mesh *mesh = &cutting->scene->mesh;
    const struct hg_box bounds = hg_mesh_bounds(mesh);
    const double size = hg_distance(bounds.low, bounds.high);
    struct hg_face_scale *scales = HG_NEW(arena, struct hg_face_scale, mesh->triangle_count);
    for (uint32_t t = 0; scales && t < mesh->triangle_count; t++) {
        const struct hg_dressing mask = mask_on(cutting, t);
        const double texel = fmin(hg_texel_size(mesh, t, &mask), size);
        const double spacing = mask.albedo->mapping.is_pixelated ? texel / 8 : texel;
        if (mask.albedo->texture)
            scales[t] = (struct hg_face_scale){(float)hg_clamp(spacing, finest * size, coarsest * size), (float)texel};
    }
    return scales;
}

/* Returns how many corners are solid, and sets how many are clear. */
static size_t label_leaves(struct cutting *cutting, size_t *clear_count)
{
    size_t counts[2] = {0, 0};
    for (size_t i = 0; i < cutting->dissection.pieces.count; i++) {
        struct hg_shard *piece = &cutting->dissection.pieces.items[i];
        for (int k = 0; k < 3 && !piece->children; k++) {
            piece->labels[k] = alpha_at(cutting, piece->face, piece->weights[k]).x > 0 ? SOLID : CLEAR;
            counts[piece->labels[k]]++;
        }
    }
    *clear_count = counts[CLEAR];
    return counts[SOLID];
}

static void keep_solid_pieces(struct hg_builder *builder, const struct hg_cut_mesh *cut, struct hg_arena *scratch)
{
    for (size_t i = 0; i < cut->blends.count; i++) {
        const struct hg_blend *blend = &cut->blends.items[i];
        if (builder->arena->failed)
            return;
        const struct hg_vec3 position =
            hg_lerp(builder->positions.items[blend->ends[0]], builder->positions.items[blend->ends[1]], blend->share);
        hg_rig_blend_vertex(&builder->rig, builder->positions.count, blend->ends, blend->share, builder->arena);
        HG_PUSH(builder->arena, &builder->positions, position);
    }

    /* The pieces outnumber their faces, so they cannot take those faces' room as they come. */
    struct hg_builder kept = {.arena = scratch};
    for (size_t i = 0; i < cut->pieces.count; i++) {
        const struct hg_face whole = hg_builder_face(builder, cut->pieces.items[i].face);
        const struct hg_face face = hg_piece_face(&cut->pieces.items[i], &whole);
        if (cut->pieces.items[i].labels[0] == SOLID)
            hg_builder_add_face(&kept, &face);
    }
    hg_builder_clear_faces(builder);
    for (size_t t = 0; t < kept.triangles.count && !scratch->failed; t++) {
        const struct hg_face face = hg_builder_face(&kept, t);
        hg_builder_add_face(builder, &face);
    }
}

/* Returns whether it has changed the mesh. */
static bool cut_out(struct hg_builder *builder, struct hg_opacities opacities, const struct hg_context *context,
                    const char *name, const struct hg_error *log)
{
    const struct hg_colour_table table = {label_colours, HG_COUNT(label_colours)};
    struct cutting cutting = {.scene = context->scene};
    if (!make_stencils(&cutting, opacities, context))
        return false;
    for (size_t i = 0; i < builder->materials.count; i++) {
        const struct stencil *stencil = &cutting.stencils[i];
        struct hg_mapping *mapping = &builder->materials.items[i].mapping;
        mapping->is_cut = stencil->albedo.texture && !stencil->is_grey && stencil->opacity.mask == mapping->texture;
    }
    cutting.dissection = (struct hg_dissection){&cutting.scene->mesh, find_scales(&cutting, context->memory), alpha_at,
                                                &cutting, .arena = context->memory};
    if (context->memory->failed)
        return false;

    size_t clear_count = 0;
    hg_dissect(&cutting.dissection, table, MOST_PIECES);
    const size_t solid_count = context->memory->failed ? 1 : label_leaves(&cutting, &clear_count);
    if (!solid_count)
        hg_warn(log, "%s: all of it is clear, or its holes are too fine to cut; it is drawn as if it were opaque",
                name);
    if (!solid_count || !clear_count)
        return false;

    const struct hg_cut_mesh cut = hg_dissection_cut(&cutting.dissection, table);
    if (!context->memory->failed)
        keep_solid_pieces(builder, &cut, context->memory);
    return true;
}

bool hg_builder_cut_out(struct hg_builder *builder, struct hg_opacities opacities, hg_image_decoder *decode,
                        const char *name, struct hg_error *error)
{
    struct hg_arena scratch = {0};
    struct hg_scene scene;
    if (!hg_builder_finish(builder, &scene, error))
        return false;

    const struct hg_context context = {
        .scene = &scene, .memory = &scratch, .threads = hg_processor_count(), .decode_image = decode};
    const bool has_changed = scene.mesh.triangle_count && cut_out(builder, opacities, &context, name, error);
    const bool ok = hg_arena_ok(&scratch, error);
    hg_arena_free(&scratch);
    return ok && (!has_changed || hg_builder_weld(builder, error));
}
