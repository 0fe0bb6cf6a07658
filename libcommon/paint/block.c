#include "paint/block.h"

#include "form/form.h"
#include "mesh/normals.h"
#include "paint/formulas.h"
#include "paint/patterns.h"
#include "paint/ramps.h"

#include <string.h>
#include <strings.h>

/* Wood grain starts to show in an object of this radius, in thousandths of the picture, and is full at three times
 * that. */
static const double least_grained_radius = 110;

#define HG_SETTINGS struct hg_block_settings
const struct hg_option hg_block_options[] = {
    {HG_OPTION("shade-ink", ink, shade_ink, "auto"), .per_object = true,
     .help = "what the ink grades into; with auto, the ink itself goes from thin to full"},
    {HG_OPTION("noise", number, noise, "1"), .most = 10, .per_object = true, .help = "how unevenly the ink lies"},
    {HG_OPTION("noise-texture", image, noise_texture, "mottle"), .per_object = true, .choices = HG_CHOICES("mottle"),
     .help = "a tile, thinning the ink where it is light"},
    {HG_OPTION("noise-size", number, noise_size, "1"), .least = 1e-6, .most = 1e6, .per_object = true,
     .help = "the width of a PNG noise tile, in radii of the object"},
    {HG_OPTION("wood-grain", number, wood_grain, "1"), .most = 10, .per_object = true,
     .help = "how much the block's grain shows in a large object"},
    {HG_OPTION("pattern-size", number, pattern_size, "0.25"), .least = 1e-6, .most = 1e6, .per_object = true,
     .help = "the tile's width, in radii of the object"},
    {HG_OPTION("pattern-angle", number, pattern_angle, "0"), .least = -360, .most = 360, .per_object = true,
     .help = "turns the pattern, in degrees counter-clockwise"},
    {HG_OPTION("pattern-roll", flag, pattern_roll, NULL), .per_object = true,
     .help = "also turn it with the object's up axis"},
    {0},
};
#undef HG_SETTINGS

/* A pipe that was written before there were areas does not make them. */
static void warn_of_unused_colours(const struct hg_scene *scene, const struct hg_part_base *bases,
                                   const struct hg_error *log)
{
    bool has_areas = false;
    bool needs_areas = false;
    for (size_t i = 0; i < scene->part_count; i++) {
        has_areas |= scene->parts[i].is_area;
        needs_areas |= bases[i].sides[0].varies &&
                       (scene->materials[scene->parts[i].material].is_textured || scene->corners.colours.count);
    }
    if (needs_areas && !has_areas && !scene->corners.are_lost)
        hg_warn(log,
                "the model's textures or vertex colours are not in the print; they need meshareas, before meshview");
}

static bool find_textures(struct hg_texture_cache *textures, const struct hg_palette *palette,
                          struct hg_colour_block *block, struct hg_error *error)
{
    const struct hg_block_settings *settings = block->settings;
    block->pattern_keeps_colours =
        block->base->pattern_ink.kind == HG_INK_AUTO && !hg_pattern_is_built_in(block->base->pattern);
    block->pattern_ink = hg_ink_colour(block->base->pattern_ink, palette->substrate, palette->substrate);
    return (strcasecmp(block->base->pattern, "none") == 0 ||
            hg_texture_find(textures, block->base->pattern, &block->pattern, error)) &&
           (strcasecmp(settings->noise_texture, "mottle") == 0 ||
            hg_texture_find(textures, settings->noise_texture, &block->noise, error));
}

bool hg_blocks_prepare(const struct hg_context *context, const struct hg_palette *palette,
                       struct hg_colour_blocks *blocks, struct hg_error *error)
{
    const struct hg_scene *scene = context->scene;
    const struct hg_block_settings *settings =
        hg_settings_for_objects(context, hg_block_options, sizeof *settings, error);
    const struct hg_base_colour_settings *bases = settings ? hg_base_colour_settings(context, error) : NULL;
    const struct hg_part_base *parts = bases ? hg_part_bases(context, error) : NULL;
    const bool *has_own_shading = hg_settings_given(context, "shading");
    struct hg_gradation_settings *gradations =
        parts ? hg_settings_for_objects(context, hg_gradation_options, sizeof *gradations, error) : NULL;
    struct hg_colour_block *made = HG_NEW(context->memory, struct hg_colour_block, scene->object_count);
    const bool *is_graded = hg_settings_any_given(
        context, HG_CHOICES("shade-ink", "light-modifier", "gradation-offset", "view-modifier", "gradation-rate"));
    if (!gradations || !hg_arena_ok(context->memory, error))
        return false;

    const bool is_lit_by_hand = hg_is_lit_by_hand(scene);
    struct hg_texture_cache textures = {.context = context, .make_image = hg_pattern_image};
    for (size_t i = 0; i < scene->object_count; i++) {
        if (gradations[i].shading == HG_SHADING_AUTO)
            gradations[i].shading = is_graded[i] || is_lit_by_hand ? HG_SHADING_LINEAR : HG_SHADING_TONES;
        made[i] = (struct hg_colour_block){.settings = &settings[i],
                                           .base = &bases[i],
                                           .gradation = &gradations[i],
                                           .is_among_paper = context->scene->paper.corner_count > 0,
                                           .has_own_shading = has_own_shading[i],
                                           .up = scene->objects[i].up};
        if (!find_textures(&textures, palette, &made[i], error))
            return false;
    }

    warn_of_unused_colours(scene, parts, error);
    *blocks = (struct hg_colour_blocks){made, .sides = hg_ramps_mix(scene, palette, made, parts, context->memory)};
    return hg_arena_ok(context->memory, error);
}

static bool find_normals(const struct hg_context *context, struct hg_reading reading, struct hg_kept_normals *kept,
                         struct hg_error *error)
{
    const struct hg_option *const *tables = HG_TABLES(hg_smooth_options);
    if (kept->normals && strcmp(kept->settings, hg_settings_summary(context->scene, tables, context->memory)) == 0)
        return true;

    struct hg_context lasting = *context;
    lasting.memory = &kept->memory;
    hg_kept_normals_drop(kept);
    kept->settings = hg_settings_summary(context->scene, tables, lasting.memory);
    kept->normals = hg_scene_need_graph(context->scene, error) ? hg_fair_normals(&lasting, reading, error) : NULL;
    return kept->normals != NULL;
}

void hg_kept_normals_drop(struct hg_kept_normals *kept)
{
    hg_arena_free(&kept->memory);
    kept->normals = NULL;
}

bool hg_blocks_pose(const struct hg_context *context, struct hg_reading reading, struct hg_kept_normals *kept,
                    struct hg_colour_blocks *blocks, struct hg_error *error)
{
    bool has_tones = false;
    const struct hg_anchor *anchors = hg_anchors_make(context, error);
    for (size_t i = 0; anchors && i < context->scene->object_count; i++) {
        blocks->blocks[i].anchor = &anchors[i];
        has_tones |= hg_block_has_tones(&blocks->blocks[i]);
    }
    if (!anchors || (has_tones && !find_normals(context, reading, kept, error)))
        return false;
    blocks->anchors = anchors;
    blocks->normals = has_tones ? kept->normals : NULL;
    return true;
}

/* Lays a tile of about `wanted` pixels on an object, in the two sizes of its own that are nearest to that. */
static void lay_tile(const struct hg_laid_block *laid, double wanted, float stretch, float gain,
                     struct hg_tiling tilings[2])
{
    const struct hg_placement *placement = &laid->gradation.placement;
    const double radius = laid->block->anchor->radius * placement->scale;
    const struct hg_octave octave = hg_octave_for_size(wanted / radius);
    for (int coarser = 0; coarser < 2; coarser++) {
        const uint32_t seed = hg_hash(laid->block->anchor->seed, (uint32_t)(octave.level + coarser));
        const float height = (float)hg_clamp(ldexp(radius, octave.level + coarser), wanted / 4, wanted * 4);
        const vec2s size = {{height * stretch, height}};
        const vec2s shift = {{hg_random(seed, 0), hg_random(seed, 1)}};
        tilings[coarser] = (struct hg_tiling){glms_vec2_add(placement->centre, glms_vec2_mul(shift, size)), size,
                                              gain * sqrtf(coarser ? octave.blend : 1 - octave.blend)};
    }
}

static vec2s find_pattern_axis(const struct hg_colour_block *block, const struct hg_camera *camera)
{
    double angle = block->settings->pattern_angle * HG_DEGREE;
    if (block->settings->pattern_roll) {
        const struct hg_vec3 up = hg_camera_turn(camera, block->up);
        angle += atan2(-up.x, up.y);
    }
    return (vec2s){{(float)cos(angle), (float)-sin(angle)}};
}

struct hg_laid_block hg_block_lay(const struct hg_colour_block *block, const struct hg_scene *scene,
                                  const struct hg_camera *camera, bool is_clean, struct hg_arena *arena)
{
    struct hg_laid_block laid = {.block = block,
                                 .gradation = {.settings = block->gradation, .anchor = block->anchor, .camera = camera},
                                 .pattern = block->pattern,
                                 .pattern_axis = find_pattern_axis(block, camera)};
    hg_gradation_aim(&laid.gradation, scene, arena);
    laid.toning = hg_toning_of(&laid.gradation, block->settings->noise);
    laid.noise = is_clean ? 0 : (float)block->settings->noise;

    const double unit = hg_camera_unit(camera);
    const double radius = block->anchor->radius * laid.gradation.placement.scale / unit;
    const float breadth = is_clean ? 0 : hg_ease((float)(radius / least_grained_radius - 1) / 2);
    lay_tile(&laid, HG_MOTTLE_SIZE * unit, 1, block->noise ? 0 : HG_MOTTLE_WEAR * laid.noise, laid.mottle);
    lay_tile(&laid, HG_WOOD_SIZE * unit, HG_WOOD_STRETCH, HG_WOOD_WEAR * breadth * (float)block->settings->wood_grain,
             laid.wood);
    return laid;
}

static void add_tile(const struct hg_tile *tile, const struct hg_tiling tilings[2], struct hg_span *span)
{
    hg_tile_wear(tile, &tilings[0], span);
    hg_tile_wear(tile, &tilings[1], span);
}

vec2s hg_block_texture_size(const struct hg_laid_block *laid, const struct hg_texture *texture, double radii)
{
    const float width =
        (float)hg_clamp(radii * laid->block->anchor->radius * laid->gradation.placement.scale, 1e-3, 1e9);
    return (vec2s){{width, width * (float)texture->levels[0].height / (float)texture->levels[0].width}};
}

/* A texture that follows the object, `radii` wide, with its rows along `axis`. */
struct texturing {
    const struct hg_texture *texture;
    vec2s origin, axis, size;
    float level;
};

static struct texturing lay_texture(const struct hg_laid_block *laid, const struct hg_texture *texture, double radii,
                                    vec2s axis)
{
    const vec2s size = hg_block_texture_size(laid, texture, radii);
    return (struct texturing){texture, laid->gradation.placement.centre, axis, size,
                              hg_texture_level(texture, 1 / size.x)};
}

static struct hg_texel texel_at(const struct texturing *laid, const struct hg_span *span, int i)
{
    const vec2s offset = glms_vec2_sub(hg_span_grain_point(span, i), laid->origin);
    const vec2s place = {{tile_coordinate(glms_vec2_dot(laid->axis, offset), 0, laid->size.x),
                          tile_coordinate(glms_vec2_cross(laid->axis, offset), 0, laid->size.y)}};
    return hg_texture_tile(laid->texture, place, laid->level);
}

static void add_noise_texture(const struct hg_laid_block *laid, struct hg_span *span)
{
    const struct hg_colour_block *block = laid->block;
    const struct texturing noise = lay_texture(laid, block->noise, block->settings->noise_size, (vec2s){{1, 0}});
    const float mean = hg_texture_mean_darkness(block->noise);
    for (int i = 0; i < span->count; i++)
        span->wear[i] += noise_wear(laid->noise, mean, hg_texel_darkness(texel_at(&noise, span, i)));
}

/* A pattern in its own colours is darkened by the gradation under it. One in an ink is printed over that. */
static void add_pattern(const struct hg_laid_block *laid, const struct hg_ramp *ramp, struct hg_span *span)
{
    const struct hg_colour_block *block = laid->block;
    const struct texturing pattern =
        lay_texture(laid, block->pattern, block->settings->pattern_size, laid->pattern_axis);
    for (int i = 0; i < span->count; i++) {
        const struct hg_texel texel = texel_at(&pattern, span, i);
        const float cover = block->pattern_keeps_colours ? texel.alpha : hg_texel_darkness(texel);
        for (int c = 0; c < 3; c++) {
            const float under = span->colour[c][i];
            const float ink = block->pattern_keeps_colours
                                  ? texel.colour.raw[c] * pattern_shading(under, ramp->lit.raw[c])
                                  : block->pattern_ink.raw[c] * cover;
            span->colour[c][i] = overprinted(under, ink, cover);
        }
    }
}

HG_VECTORISED static void wipe(struct hg_span *span, float easing)
{
    const int count = span->count;
    for (int i = 0; i < count; i++)
        span->shade[i] = wiped_shade(span->shade[i], span->wear[i], easing);
}

void hg_block_ink(const struct hg_laid_block *laid, const struct hg_workshop *workshop, const struct hg_sides *sides,
                  bool is_back, struct hg_span *span)
{
    const struct hg_ramp *ramp = &sides->ramps[is_back];
    memset(span->wear, 0, (size_t)span->count * sizeof *span->wear);
    add_tile(&workshop->mottle, laid->mottle, span);
    if (laid->block->noise)
        add_noise_texture(laid, span);
    if (!hg_block_has_tones(laid->block))
        wipe(span, hg_gradation_needs_faces(&laid->gradation) ? 0 : 1); /* a cosine is round enough */
    add_tile(&workshop->wood, laid->wood, span);

    hg_span_ink(span, ramp);
    if (laid->pattern && !is_back)
        add_pattern(laid, ramp, span);
}
