#include "shade/folded.h"

#include "mesh/normals.h"
#include "paint/formulas.h"
#include "paint/patterns.h"
#include "raster/weights.h"
#include "scene/relief.h"
#include "shade/surplus.h"

#include <strings.h>

/* B' is worked out at every so many pixels, and runs straight between them. */
enum { BRIGHTNESS_STEP = 4 };

/* A built-in pattern's tile, as a share of the sheet. A PNG covers all of it. */
static const double built_in_tile = 0.08;

/* On a sheet with less width, the number of tiles to a unit would overflow. */
static const double narrowest_sheet = 1e-100;

/* With relief, light and shadow do most of what B' stands in for. These replace the defaults of the options. */
static const double relief_weight = 0.12;
static const double relief_light_depth = 0.42;

/* All of the fill light would make a face that is turned to the right as bright as one to the left. */
static const float relief_fill = 0.5F;

static const uint32_t plain_front = 0xf26b4e;
static const uint32_t plain_back = 0xfff6e3;

struct hg_folded_settings {
    double weight, light_depth, tile_size;
    const char *back_pattern;
};

#define HG_SETTINGS struct hg_folded_settings
const struct hg_option hg_folded_options[] = {
    {HG_OPTION("back-pattern", image, back_pattern, "none"), .per_object = true, .choices = hg_pattern_names,
     .help = "what the back of paper is printed with"},
    {HG_OPTION("tile-size", number, tile_size, NULL), .least = 1e-4, .most = 1e4, .per_object = true,
     .help = "a pattern's width, as a share of the sheet's; without it, a PNG covers the sheet once"},
    {HG_OPTION("fold-shade", number, weight, "0.4"), .most = 1, .per_object = true,
     .help = "w_b: how much darker paper is where valleys meet than where mountains do; unless it is given, 0.12 with "
             "relief"},
    {HG_OPTION("light-shade", number, light_depth, "0.25"), .most = 1, .per_object = true,
     .help = "how much darker paper is where no light falls; unless it is given, 0.42 with relief"},
    {0},
};
#undef HG_SETTINGS

static void find_points(const struct hg_scene *scene, struct hg_vec2 *points, struct hg_dyed_sheet *sheets)
{
    for (size_t t = 0; t < scene->mesh.triangle_count && scene->paper.corner_count; t++) {
        if (!hg_sheet_points(scene, t, points + 3 * t))
            continue;
        for (size_t i = 3 * t; i < 3 * t + 3; i++)
            hg_box_include(&sheets[hg_scene_object_of(scene, t)].bounds, (struct hg_vec3){points[i].x, points[i].y, 0});
    }
}

/* The back is read from behind, so its tiles start at the other corner. */
static bool print_side(struct hg_texture_cache *textures, const struct hg_base_colour_settings *base, bool is_back,
                       struct hg_dyed_sheet *sheet, struct hg_error *error)
{
    struct hg_paper_side *side = &sheet->sides[is_back];
    const char *name = is_back ? sheet->settings->back_pattern : base->pattern;
    if (strcasecmp(name, "none") == 0 || !(sheet->bounds.high.x - sheet->bounds.low.x > narrowest_sheet))
        return true;
    if (!hg_texture_find(textures, name, &side->pattern, error))
        return false;

    const bool is_built_in = hg_pattern_is_built_in(name);
    side->keeps_colours = !is_built_in && base->pattern_ink.kind == HG_INK_AUTO;
    side->pattern_ink = hg_ink_colour(base->pattern_ink, sheet->sides[!is_back].colour, hg_colour_from_hex(plain_back));

    const struct hg_vec3 size = hg_sub(sheet->bounds.high, sheet->bounds.low);
    const double aspect = (double)side->pattern->levels[0].width / side->pattern->levels[0].height;
    const double plain_width = is_built_in ? built_in_tile * size.x : fmax(size.x, size.y * aspect);
    const double width = hg_given(sheet->settings->tile_size) ? sheet->settings->tile_size * size.x : plain_width;
    side->origin = (struct hg_vec2){is_back ? sheet->bounds.high.x : sheet->bounds.low.x, sheet->bounds.high.y};
    side->tiles = (struct hg_vec2){(is_back ? -1 : 1) / width, -aspect / width};
    return true;
}

static vec3s colour_of(const struct hg_scene *scene, const struct hg_side_base *side, const struct hg_part *area,
                       vec3s plain)
{
    const struct hg_material *material = &scene->materials[side->material];
    const bool is_area = area && area->is_area && side->varies;
    const float *own = is_area ? area->colour : material->colour;
    const bool has_own = is_area || (material->has_colour && side->heeds_material);
    return hg_ink_colour(side->ink, has_own ? (vec3s){{own[0], own[1], own[2]}} : plain,
                         hg_colour_from_hex(plain_back));
}

static void dye_sides(const struct hg_scene *scene, const struct hg_part *part, const struct hg_part_base *base,
                      struct hg_dyed_sheet *sheet)
{
    const vec3s white = hg_colour_from_hex(plain_back);
    const bool is_paper = sheet->bounds.low.x <= sheet->bounds.high.x;
    sheet->sides[0].colour =
        colour_of(scene, &base->sides[0], part, is_paper ? hg_colour_from_hex(plain_front) : white);
    sheet->sides[1].colour = base->back_is_own
                                 ? colour_of(scene, &base->sides[1], NULL, white)
                                 : hg_ink_colour(base->sides[1].ink, is_paper ? white : sheet->sides[0].colour, white);
}

static const struct hg_folded_settings *choose_settings(const struct hg_context *context, bool has_relief,
                                                        struct hg_error *error)
{
    struct hg_folded_settings *settings = hg_settings_for_objects(context, hg_folded_options, sizeof *settings, error);
    const bool *has_own_weight = hg_settings_given(context, "fold-shade");
    const bool *has_own_depth = hg_settings_given(context, "light-shade");
    if (!settings || !hg_arena_ok(context->memory, error))
        return NULL;

    for (size_t i = 0; i < context->scene->object_count && has_relief; i++) {
        if (!has_own_weight[i] && !hg_settings_have(context->presets, "fold-shade"))
            settings[i].weight = relief_weight;
        if (!has_own_depth[i] && !hg_settings_have(context->presets, "light-shade"))
            settings[i].light_depth = relief_light_depth;
    }
    return settings;
}

bool hg_folded_prepare(const struct hg_context *context, const struct hg_part_base *bases,
                       struct hg_folded_shader *shader, struct hg_error *error)
{
    const struct hg_scene *scene = context->scene;
    struct hg_arena *arena = context->memory;
    bool has_relief = false;
    const struct hg_folded_settings *settings =
        hg_relief_choose(context, &has_relief, error) ? choose_settings(context, has_relief, error) : NULL;
    struct hg_dyed_sheet *sheets = HG_NEW(arena, struct hg_dyed_sheet, scene->object_count);
    struct hg_dyed_sheet *parts = HG_NEW(arena, struct hg_dyed_sheet, scene->part_count);
    const float *surplus = hg_surplus_find(scene, has_relief, arena);
    const struct hg_paper_sides sides = has_relief ? hg_paper_sides_find(scene, arena) : (struct hg_paper_sides){0};
    struct hg_vec2 *points =
        HG_NEW(arena, struct hg_vec2, scene->paper.corner_count ? 3 * scene->mesh.triangle_count : 0);
    if (!settings || !hg_arena_ok(arena, error))
        return false;

    for (size_t i = 0; i < scene->object_count; i++)
        sheets[i] = (struct hg_dyed_sheet){.settings = &settings[i], .bounds = HG_EMPTY_BOX};
    find_points(scene, points, sheets);

    struct hg_texture_cache textures = {.context = context, .make_image = hg_pattern_image};
    for (size_t i = 0; i < scene->part_count; i++) {
        const struct hg_base_colour_settings *base = bases[i].settings;
        parts[i] = sheets[scene->parts[i].object];
        dye_sides(scene, &scene->parts[i], &bases[i], &parts[i]);
        if (!print_side(&textures, base, false, &parts[i], error) ||
            !print_side(&textures, base, true, &parts[i], error))
            return false;
    }
    *shader = (struct hg_folded_shader){scene, parts, surplus, points, has_relief, .sides = sides};
    return true;
}

bool hg_folded_pose(const struct hg_context *context, struct hg_folded_shader *shader, struct hg_error *error)
{
    if (shader->has_relief)
        shader->normals = hg_paper_normals(&context->scene->mesh, &shader->sides, context->memory);
    return hg_arena_ok(context->memory, error);
}

/* A face of paper, as its pixels need it. */
struct shaded_leaf {
    const struct hg_folded_shader *shader;
    uint32_t face;
    struct hg_weights weights;
    float facing, weight;
};

static struct hg_vec2 sheet_point(const struct shaded_leaf *leaf, double x, double y)
{
    const struct hg_vec2 *corners = leaf->shader->points + (size_t)3 * leaf->face;
    const struct hg_vec3 weights = hg_weights_at(&leaf->weights, x, y);
    return hg_add2(hg_add2(hg_scale2(corners[0], weights.x), hg_scale2(corners[1], weights.y)),
                   hg_scale2(corners[2], weights.z));
}

/*
 * B' inside a polygon, by mean value coordinates. They run straight along each side and across a triangle, and unlike
 * those of the triangles, they show no diagonal.
 */
static float brightness_at(const struct shaded_leaf *leaf, struct hg_vec2 point)
{
    const struct hg_paper *paper = &leaf->shader->scene->paper;
    const uint32_t polygon = leaf->shader->scene->mesh.polygons[leaf->face];
    double sum = 0;
    double total = 0;
    for (uint32_t corner = paper->offsets[polygon]; corner < paper->offsets[polygon + 1]; corner++) {
        const uint32_t ends[2] = {corner, hg_paper_next_corner(paper, polygon, corner)};
        struct hg_vec2 arms[2];
        double lengths[2];
        double values[2];
        for (int k = 0; k < 2; k++) {
            arms[k] = hg_sub2(paper->points[ends[k]], point);
            lengths[k] = hg_length2(arms[k]);
            values[k] = pseudo_brightness(leaf->facing * leaf->shader->surplus[ends[k]], leaf->weight);
        }

        const double straightness = lengths[0] * lengths[1] + hg_dot2(arms[0], arms[1]);
        if (straightness <= 1e-12 * lengths[0] * lengths[1]) /* on this side */
            return (float)value_on_side(values[0], lengths[0], values[1], lengths[1]);
        const double area = hg_cross2(arms[0], arms[1]);
        sum += mean_value_term(area, straightness, values[0], lengths[0], values[1], lengths[1]);
        total += mean_value_term(area, straightness, 1, lengths[0], 1, lengths[1]);
    }
    return (float)hg_clamp(sum / total, 1 - leaf->weight, 1);
}

static void add_brightness(const struct shaded_leaf *leaf, struct hg_span *span)
{
    const double x = span->x + 0.5;
    const double y = span->y + 0.5;
    float before = brightness_at(leaf, sheet_point(leaf, x, y));
    span->shade[0] *= before;
    for (int first = 0; first + 1 < span->count; first += BRIGHTNESS_STEP) {
        const int steps = HG_MIN(BRIGHTNESS_STEP, span->count - 1 - first);
        const float after = brightness_at(leaf, sheet_point(leaf, x + first + steps, y));
        for (int i = 1; i <= steps; i++)
            span->shade[first + i] *= before + (after - before) * (float)i / (float)steps;
        before = after;
    }
}

/* How far a pixel moves on the sheet, in widths of the tile. At the rim of a face, only one way is open. */
static double footprint(const struct shaded_leaf *leaf, const struct hg_paper_side *side, double x, double y)
{
    const struct hg_vec2 here = sheet_point(leaf, x, y);
    double most = 0;
    for (int k = 0; k < 4; k++) {
        const double step = k < 2 ? 0.01 : -0.01;
        most = fmax(most, hg_distance2(here, sheet_point(leaf, x + step * (k % 2), y + step * (1 - k % 2))) / 0.01);
    }
    return most * fabs(side->tiles.x);
}

/* Four samples to a pixel keep the pattern crisp on a face that is seen at a slant. */
static struct hg_texel texel_at(const struct shaded_leaf *leaf, const struct hg_paper_side *side, int x, int y,
                                float level)
{
    static const struct hg_vec2 samples[4] = {{0.375, 0.125}, {0.875, 0.375}, {0.625, 0.875}, {0.125, 0.625}};
    struct hg_texel mean = {.alpha = 0};
    for (int s = 0; s < 4; s++) {
        const struct hg_vec2 place = hg_side_tile_place(side, sheet_point(leaf, x + samples[s].x, y + samples[s].y));
        const vec2s within = {{(float)(place.x - floor(place.x)), (float)(place.y - floor(place.y))}};
        const struct hg_texel texel = hg_texture_tile(side->pattern, within, level);
        mean = (struct hg_texel){glms_vec3_muladds(texel.colour, 0.25F, mean.colour), mean.alpha + texel.alpha / 4};
    }
    return mean;
}

static void add_pattern(const struct shaded_leaf *leaf, const struct hg_paper_side *side, struct hg_span *span)
{
    const double width = footprint(leaf, side, span->x + span->count / 2.0, span->y + 0.5);
    const float level = hg_texture_level(side->pattern, (float)width / 3);
    for (int i = 0; i < span->count; i++) {
        const struct hg_texel texel = texel_at(leaf, side, span->x + i, span->y, level);
        const float cover = side->keeps_colours ? texel.alpha : hg_texel_darkness(texel);
        for (int c = 0; c < 3; c++)
            span->colour[c][i] =
                overprinted(span->colour[c][i],
                            side->keeps_colours ? texel.colour.raw[c] : side->pattern_ink.raw[c] * cover, cover);
    }
}

/* `fill` is the share of the weak light that is used, in a scene that has none of its own. */
static float light_on(const struct hg_lighting *lighting, struct hg_plane plane, float fill)
{
    float light = 0;
    for (size_t i = 0; i < hg_light_count(lighting); i++) {
        const struct hg_ray ray = hg_light_at(lighting, i, plane.point);
        light += sphere_light((float)hg_dot(plane.normal, ray.toward),
                              ray.intensity * (i > 0 && !lighting->scene->light_count ? fill : 1));
    }
    return light;
}

static vec3s light_corners(const struct hg_folded_shader *shader, const struct hg_lighting *lighting, uint32_t face,
                           float facing)
{
    const float depth = (float)shader->sheets[shader->scene->mesh.parts[face]].settings->light_depth;
    vec3s lights;
    for (int k = 0; k < 3; k++) {
        const struct hg_plane plane = {hg_mesh_corner(&shader->scene->mesh, face, k),
                                       hg_scale(hg_corner_normal(&shader->normals[face], k), facing)};
        const double to_eye = -hg_dot(plane.normal, hg_normalize(hg_camera_ray(lighting->camera, plane.point)));
        lights.raw[k] = relief_brightness(light_on(lighting, plane, relief_fill), (float)HG_MAX(to_eye, 0), depth);
    }
    return lights;
}

struct hg_leaf hg_folded_leaf(const struct hg_folded_shader *shader, const struct hg_stacking *stacking,
                              const struct hg_lighting *lighting, uint32_t face)
{
    const struct hg_scene *scene = shader->scene;
    const bool is_paper = hg_stacking_is_paper(stacking, face);
    struct hg_plane plane = hg_mesh_plane(&scene->mesh, face);
    plane.normal = hg_normalize(plane.normal);
    if (is_paper && !shader->has_relief) /* one plane for the whole polygon, which the springs may have bent */
        plane = stacking->planes[scene->mesh.polygons[face]];

    const bool is_back = hg_dot(plane.normal, hg_camera_ray(lighting->camera, plane.point)) > 0;
    const struct hg_dyed_sheet *sheet = &shader->sheets[scene->mesh.parts[face]];
    struct hg_leaf leaf = {&sheet->sides[is_back], is_paper, is_back ? -1 : 1, (float)sheet->settings->weight,
                           .glow = shader->has_relief};
    plane.normal = hg_scale(plane.normal, leaf.facing);
    leaf.lights =
        shader->has_relief
            ? light_corners(shader, lighting, face, leaf.facing)
            : glms_vec3_broadcast(paper_brightness(light_on(lighting, plane, 1), (float)sheet->settings->light_depth));
    return leaf;
}

/* A span is short enough for the light to run straight along it. */
static void set_light(const struct shaded_leaf *leaf, vec3s lights, struct hg_span *span)
{
    float ends[2];
    for (int k = 0; k < 2; k++) {
        const struct hg_vec3 weights =
            hg_weights_at(&leaf->weights, span->x + 0.5 + k * (span->count - 1), span->y + 0.5);
        ends[k] = lights.x + (float)weights.y * (lights.y - lights.x) + (float)weights.z * (lights.z - lights.x);
    }
    const float step = (ends[1] - ends[0]) / (float)HG_MAX(span->count - 1, 1);
    for (int i = 0; i < span->count; i++)
        span->shade[i] = ends[0] + step * (float)i;
}

HG_VECTORISED static void apply_shade(struct hg_span *span, float glow)
{
    const int count = span->count;
    for (int i = 0; i < count; i++) {
        const float top = HG_MAX(span->colour[0][i], HG_MAX(span->colour[1][i], span->colour[2][i]));
        for (int c = 0; c < 3; c++)
            span->colour[c][i] *= paper_shade(span->colour[c][i], top, span->shade[i], glow);
    }
}

void hg_folded_shade(const struct hg_folded_shader *shader, const struct hg_stacking *stacking,
                     const struct hg_lighting *lighting, uint32_t face, struct hg_span *span)
{
    const struct hg_leaf seen = hg_folded_leaf(shader, stacking, lighting, face);
    const struct shaded_leaf leaf = {shader, face, hg_weights_of(&shader->scene->mesh, lighting->camera, face),
                                     seen.facing, seen.weight};
    for (int c = 0; c < 3; c++)
        for (int i = 0; i < span->count; i++)
            span->colour[c][i] = seen.side->colour.raw[c];
    set_light(&leaf, seen.lights, span);

    if (seen.is_paper) {
        add_brightness(&leaf, span);
        if (seen.side->pattern)
            add_pattern(&leaf, seen.side, span);
    }
    apply_shade(span, seen.glow);
}
