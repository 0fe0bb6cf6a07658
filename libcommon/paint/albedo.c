#include "paint/albedo.h"

#include "paint/lookup.h"

/* 256 MB, and a third more for the levels. */
static const double most_texels = 1 << 26;

/* A face that is seen edge on has no limit to how fast its place changes. */
static const float fastest_change = 1e3F;

enum { USED_CUT = 1, USED_WHOLE = 2 };

struct decoding {
    struct hg_arena memory;
    struct hg_error flaw;
    bool is_broken;
};

struct decode_work {
    const struct hg_context *context;
    const bool *wanted;
    uint8_t *uses; /* of each texture */
    double share;  /* of the texels, for each texture */
    struct hg_texture *textures;
    struct decoding *decodings;
};

static void decode_one(void *shared, size_t number, int thread)
{
    (void)thread;
    const struct decode_work *work = shared;
    const struct hg_scene *scene = work->context->scene;
    const struct hg_texture_file *file = &scene->textures[number];
    struct decoding *own = &work->decodings[number];
    struct hg_image image;
    if (!work->wanted[number])
        return;

    const struct hg_file_bytes bytes = {scene->texture_bytes + file->first_byte, file->size};
    own->is_broken = !work->context->decode_image(bytes, &own->memory, &image, &own->flaw);
    if (!own->is_broken && work->uses[number] == USED_CUT) {
        struct hg_arena bled = {0};
        image = hg_image_bleed(&image, &bled);
        hg_arena_free(&own->memory);
        hg_arena_adopt(&own->memory, &bled);
    }
    while (!own->is_broken && !own->memory.failed && (double)image.width * image.height > work->share) {
        struct hg_arena smaller = {0};
        image = hg_image_halve(&image, &smaller);
        hg_arena_free(&own->memory);
        hg_arena_adopt(&own->memory, &smaller);
    }
    if (!own->is_broken && !own->memory.failed)
        work->textures[number] = hg_texture_make(file->name, image, &own->memory);
}

const struct hg_texture *hg_textures_decode(const struct hg_context *context, const bool *wanted,
                                            const struct hg_error *log)
{
    const struct hg_scene *scene = context->scene;
    struct hg_arena scratch = {0};
    struct decode_work work = {context, wanted, HG_NEW(&scratch, uint8_t, scene->texture_count),
                               .textures = HG_NEW(context->memory, struct hg_texture, scene->texture_count),
                               .decodings = HG_NEW(&scratch, struct decoding, scene->texture_count)};
    size_t count = 0;
    for (size_t i = 0; i < scene->texture_count; i++)
        count += wanted[i];
    work.share = fmax(most_texels / (double)HG_MAX(count, 1), 1);
    for (size_t i = 0; i < scene->material_count && !scratch.failed; i++)
        if (scene->materials[i].is_textured)
            work.uses[scene->materials[i].mapping.texture] |=
                scene->materials[i].mapping.is_cut ? USED_CUT : USED_WHOLE;
    context->memory->failed |= scratch.failed;
    if (!context->memory->failed && context->decode_image)
        hg_parallel(decode_one, &work, scene->texture_count, context->threads);

    for (size_t i = 0; work.decodings && i < scene->texture_count; i++) {
        struct decoding *own = &work.decodings[i];
        if (own->is_broken && !own->memory.failed && log)
            hg_warn(log, "texture '%s' %s; the model is drawn without it", scene->textures[i].name, own->flaw.message);
        hg_arena_adopt(context->memory, &own->memory);
    }
    hg_arena_free(&scratch);
    return context->memory->failed ? NULL : work.textures;
}

static struct hg_albedo albedo_of(const struct hg_scene *scene, const struct hg_texture *textures,
                                  const struct hg_side_base *base, bool is_own_back)
{
    const struct hg_material *material = &scene->materials[base->material];
    struct hg_albedo albedo = {.mapping.tint = {1, 1, 1},
                               .heeds_corners = base->varies && !is_own_back,
                               .is_own_back = is_own_back,
                               .strength = base->ink.strength};
    if (base->varies && material->is_textured && textures[material->mapping.texture].level_count) {
        albedo.texture = &textures[material->mapping.texture];
        albedo.mapping = material->mapping;
    }
    return albedo;
}

bool hg_albedos_prepare(const struct hg_context *context, const struct hg_part_base *bases, struct hg_albedos *albedos,
                        struct hg_error *error)
{
    const struct hg_scene *scene = context->scene;
    bool *wanted = HG_NEW(context->memory, bool, scene->texture_count);
    bool any = false;
    *albedos = (struct hg_albedos){.scene = scene};
    for (size_t i = 0; wanted && i < 2 * scene->part_count; i++) {
        const struct hg_side_base *base = &bases[i / 2].sides[i % 2];
        const struct hg_material *material = &scene->materials[base->material];
        if (base->varies && material->is_textured)
            wanted[material->mapping.texture] = true;
        any |= base->varies && (material->is_textured || scene->corners.colours.count || scene->corners.are_lost);
    }
    if (any && scene->corners.are_lost)
        hg_warn(error, HG_LOST_CORNERS);
    if (!any || scene->corners.are_lost)
        return hg_arena_ok(context->memory, error);

    struct hg_albedo *sides = HG_NEW(context->memory, struct hg_albedo, 2 * scene->part_count);
    const struct hg_texture *textures = hg_textures_decode(context, wanted, error);
    for (size_t i = 0; textures && i < 2 * scene->part_count; i++)
        sides[i] = albedo_of(scene, textures, &bases[i / 2].sides[i % 2], i % 2 && scene->parts[i / 2].has_back);
    albedos->sides = sides;
    return hg_arena_ok(context->memory, error);
}

bool hg_dressing_of(const struct hg_albedos *albedos, uint32_t face, bool is_back, struct hg_dressing *dressing)
{
    const struct hg_corners *corners = &albedos->scene->corners;
    if (!albedos->sides)
        return false;
    const struct hg_albedo *albedo = &albedos->sides[2 * albedos->scene->mesh.parts[face] + is_back];
    *dressing =
        (struct hg_dressing){albedo, .has_colours = albedo->heeds_corners && hg_has_corner_colours(corners, face)};

    const size_t count = albedo->is_own_back ? corners->back_uvs.count : corners->uvs.count;
    const struct hg_corner_uvs *uvs = albedo->is_own_back ? corners->back_uvs.items : corners->uvs.items;
    for (int k = 0; k < 3 && albedo->texture && face < count; k++) {
        dressing->us[k] = uvs[face].corners[k][0];
        dressing->vs[k] = uvs[face].corners[k][1];
    }
    for (int k = 0; k < 3 && dressing->has_colours; k++)
        for (int c = 0; c < 3; c++)
            dressing->colours[c][k] = hg_linear_from_byte(corners->colours.items[face].corners[k][c]);
    return albedo->texture || dressing->has_colours;
}

static inline float dot(hg_corner_floats a, hg_corner_floats b)
{
    const hg_corner_floats product = a * b;
    return product[0] + product[1] + product[2];
}

HG_INLINE struct hg_lookup lookup_at(const struct hg_albedo *albedo, float u, float v, float level)
{
    const uint8_t *wrap = albedo->mapping.wrap;
    return (struct hg_lookup){{{wrapped(u, wrap[0]), wrapped(v, wrap[1])}},
                              level,
                              {wrap[0] == HG_WRAP_REPEAT, wrap[1] == HG_WRAP_REPEAT},
                              {{1, 1}}};
}

static float level_for(const struct hg_texture *texture, float width)
{
    return width > 1 ? fminf(log2f(width), (float)(texture->level_count - 1)) : 0;
}

/* From the texture's colour, or from white. */
static inline vec3s finish_colour(const struct hg_dressing *dressing, hg_corner_floats weights, vec3s colour)
{
    const struct hg_albedo *albedo = dressing->albedo;
    for (int c = 0; c < 3; c++) {
        colour.raw[c] = tinted(colour.raw[c], albedo->mapping.tint[c]);
        if (dressing->has_colours)
            colour.raw[c] = tinted(colour.raw[c], encoded(dot(weights, dressing->colours[c])));
    }
    return albedo->strength == 1 ? colour : hg_dilute(colour, glms_vec3_one(), albedo->strength);
}

struct hg_texel hg_texel_at(const struct hg_dressing *dressing, vec3s weights, float width)
{
    const struct hg_albedo *albedo = dressing->albedo;
    const hg_corner_floats own = {weights.x, weights.y, weights.z};
    struct hg_lookup lookup =
        lookup_at(albedo, dot(own, dressing->us), dot(own, dressing->vs), level_for(albedo->texture, width));
    if (albedo->mapping.is_pixelated)
        lookup.reach = (vec2s){{width, width}};
    return hg_texture_look_up(albedo->texture, &lookup);
}

vec3s hg_albedo_at(const struct hg_dressing *dressing, vec3s weights, float width)
{
    const vec3s colour = dressing->albedo->texture ? hg_texel_at(dressing, weights, width).colour : glms_vec3_one();
    return finish_colour(dressing, (hg_corner_floats){fmaxf(weights.x, 0), weights.y, weights.z}, colour);
}

/* `across` and `down` are how the place changes from one pixel to the next. */
HG_INLINE vec3s mapped_colour(const struct hg_albedo *albedo, vec2s place, vec2s across, vec2s down)
{
    const struct hg_texture *texture = albedo->texture;
    const vec2s size = {{(float)texture->levels[0].width, (float)texture->levels[0].height}};
    const float lengths[2] = {glms_vec2_norm(glms_vec2_mul(across, size)), glms_vec2_norm(glms_vec2_mul(down, size))};
    const float longer = HG_MAX(lengths[0], lengths[1]);
    const float area = fabsf(glms_vec2_cross(across, down)) * size.x * size.y;
    const float width = sample_width(longer, area / HG_MAX(longer, 1e-20F));
    const float count = sample_count_for(longer, width);
    const float level = level_for(texture, width);
    const vec2s axis = lengths[0] >= lengths[1] ? across : down;

    vec3s sum = glms_vec3_zero();
    for (int number = 0; number < (int)count; number++) {
        const float offset = sample_offset((float)number, count, longer, width);
        struct hg_lookup lookup = lookup_at(albedo, place.x + axis.x * offset, place.y + axis.y * offset, level);
        if (albedo->mapping.is_pixelated)
            lookup.reach =
                (vec2s){{(fabsf(across.x) + fabsf(down.x)) * size.x, (fabsf(across.y) + fabsf(down.y)) * size.y}};
        sum = glms_vec3_add(sum, hg_texture_look_up(texture, &lookup).colour);
    }
    return glms_vec3_scale(sum, 1 / count);
}

static inline vec2s change_along(hg_corner_floats slopes, hg_corner_floats us, hg_corner_floats vs, float scale)
{
    return (vec2s){{hg_clamp_float(dot(slopes, us) * scale, -fastest_change, fastest_change),
                    hg_clamp_float(dot(slopes, vs) * scale, -fastest_change, fastest_change)}};
}

HG_VECTORISED static void fill(const struct hg_dressing *dressing, const struct hg_local_weights *local,
                               struct hg_face_stretch stretch, int y, struct hg_span *span, int first)
{
    const hg_corner_floats on_row = local->per_y * ((float)y + 0.5F - local->origin[1]) + local->at_origin;
    for (int i = 0; i < stretch.count; i++) {
        hg_corner_floats parts = local->per_x * ((float)(stretch.x + i) + 0.5F - local->origin[0]) + on_row;
        for (int k = 0; k < 3; k++)
            parts[k] = hg_clamp_float(parts[k], 0, 1e30F) + HG_LEAST_PART;
        const float scale = 1 / (parts[0] + parts[1] + parts[2]);
        const hg_corner_floats weights = parts * scale;

        vec3s colour = glms_vec3_one();
        if (dressing->albedo->texture) {
            const vec2s place = {{dot(weights, dressing->us), dot(weights, dressing->vs)}};
            const hg_corner_floats us = dressing->us - place.x;
            const hg_corner_floats vs = dressing->vs - place.y;
            colour = mapped_colour(dressing->albedo, place, change_along(local->per_x, us, vs, scale),
                                   change_along(local->per_y, us, vs, scale));
        }
        colour = finish_colour(dressing, weights, colour);
        for (int c = 0; c < 3; c++)
            span->colour[c][first + i] = colour.raw[c];
    }
}

void hg_albedo_fill(const struct hg_dressing *dressing, const struct hg_local_weights *weights,
                    struct hg_face_stretch stretch, int y, struct hg_span *span, int first)
{
    fill(dressing, weights, stretch, y, span, first);
}

/* By the side that has the most texels for its length, so that a texture which is stretched one way is not missed. */
double hg_texel_size(const struct hg_mesh *mesh, uint32_t face, const struct hg_dressing *dressing)
{
    const struct hg_texture *texture = dressing->albedo->texture;
    double size = INFINITY;
    for (int k = 0; k < 3 && texture; k++) {
        const int next = (k + 1) % 3;
        const double texels = hypot((double)(dressing->us[next] - dressing->us[k]) * texture->levels[0].width,
                                    (double)(dressing->vs[next] - dressing->vs[k]) * texture->levels[0].height);
        if (texels > 0)
            size = fmin(size, hg_distance(hg_mesh_corner(mesh, face, k), hg_mesh_corner(mesh, face, next)) / texels);
    }
    return size;
}

bool hg_albedo_mean(const struct hg_albedo *albedo, vec3s *colour)
{
    if (albedo->texture)
        *colour = hg_albedo_at(&(struct hg_dressing){.albedo = albedo}, (vec3s){{1, 0, 0}}, INFINITY);
    return albedo->texture != NULL;
}
