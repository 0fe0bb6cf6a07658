#include "paint/design.h"

#include "base/noise.h"
#include "base/words.h"
#include "paint/landscape.h"
#include "paint/patterns.h"

#include <string.h>
#include <strings.h>

static bool parse_inks(const struct hg_option *option, const char *text, void *member, struct hg_error *error)
{
    struct hg_ink_request *request = member;
    const int index = hg_option_choice_index(option, text);
    *request = (struct hg_ink_request){text, (enum hg_inks_kind)HG_MAX(index, 0),
                                       .count = index == HG_AUTO_INKS ? HG_USUAL_INKS : HG_MOST_INKS};
    if (index >= 0)
        return true;

    double count = 0;
    const char *cursor = text;
    if (hg_scan_number(&cursor, false, &count) && !*cursor) {
        request->kind = HG_COUNTED_INKS;
        request->count = (size_t)hg_clamp(count, 1, HG_MOST_INKS);
        return (double)request->count == count ||
               hg_fail(error, "'%s' is not a number of inks from 1 to %d", text, HG_MOST_INKS);
    }

    request->kind = HG_LISTED_INKS;
    for (cursor = text, request->count = 0; cursor; request->count++) {
        if (request->count == HG_MOST_INKS)
            return hg_fail(error, "there are over %d inks in the list; take some out", HG_MOST_INKS);
        if (!hg_named_ink_next(&cursor, &(struct hg_named_ink){0}, error))
            return hg_fail_at(error, "an ink of your own is written like Blue=#0078bf");
    }
    return true;
}

static const struct hg_option_type hg_option_inks = {"N|INKS", 0, parse_inks};

#define HG_SETTINGS struct hg_design_settings
const struct hg_option hg_inks_options[] = {
    {HG_OPTION("inks", inks, inks, "none"), .choices = HG_CHOICES("none", "auto", "all"),
     .help = "print from at most N colour blocks, or from these, like indigo,pink=#ff48b0; a print has auto"},
    {0},
};

const struct hg_option hg_vector_options[] = {
    {HG_OPTION("vector", flag, is_vector, NULL),
     .help = "SVG of shapes and gradients in a layer for each ink, with no embedded picture"},
    {0},
};
#undef HG_SETTINGS

const char *const hg_exact_colour_options[] = {
    "ink",         "back-ink",   "material-ink",    "shade-ink",    "pattern",
    "shadow-ink",  "stroke-ink", "stroke-texture",  "stroke-grain", "paper",
    "background",  "sky",        "horizon",         "mist",         "noise-texture",
    "transparent", "graftal",    "graftal-library", "shader",       NULL};

static bool has_own_colours(const struct hg_context *context)
{
    const bool *is_given = hg_settings_any_given(context, hg_exact_colour_options);
    bool has_any = false;
    for (size_t i = 0; is_given && i <= context->scene->object_count; i++)
        has_any |= is_given[i];
    return has_any;
}

bool hg_design_settings_read(const struct hg_context *context, struct hg_design_settings *settings,
                             struct hg_error *error)
{
    *settings = (struct hg_design_settings){0};
    if (!hg_settings_for_scene(context, hg_inks_options, settings, error) ||
        !hg_settings_for_scene(context, hg_vector_options, settings, error))
        return false;
    if (settings->inks.kind == HG_AUTO_INKS && has_own_colours(context))
        settings->inks.kind = HG_NO_INKS;
    return hg_arena_ok(context->memory, error);
}

#define HG_RECORD struct hg_design
const struct hg_layout hg_design_layout =
    HG_LAYOUT("DSGN", "design", "bokashi", HG_VALUE("inks", HG_TEXT, 1, inks), HG_VALUE("paper", HG_F32, 3, paper),
              HG_VALUE("fibre", HG_F32, 1, fibre), HG_VALUE("sky_grain", HG_F32, 1, sky_grain),
              HG_VALUE("border", HG_F32, 1, border), HG_VALUE("seed", HG_U32, 1, seed), HG_RUNS_MEMBERS("run_side"),
              HG_ARRAY("grain", HG_F32, 2, grains, object_count),
              HG_ARRAY("pattern", HG_F32, 10, patterns, object_count), HG_ARRAY("dye", HG_F32, 3, dyes, dye_count));
#undef HG_RECORD

const struct hg_left_pattern *hg_design_leave_patterns(const struct hg_press *press, struct hg_laid_block *laid,
                                                       bool is_vector, struct hg_arena *arena)
{
    struct hg_left_pattern *patterns = HG_NEW(arena, struct hg_left_pattern, press->scene->object_count);
    for (size_t i = 0; is_vector && !arena->failed && i < press->scene->object_count; i++) {
        const struct hg_colour_block *block = laid[i].block;
        if (!hg_pattern_number(block->base->pattern) || block->anchor->bends)
            continue;
        patterns[i] =
            (struct hg_left_pattern){laid[i].gradation.placement.centre, laid[i].pattern_axis,
                                     hg_block_texture_size(&laid[i], block->pattern, block->settings->pattern_size),
                                     block->pattern_ink, (float)hg_pattern_number(block->base->pattern)};
        laid[i].pattern = NULL;
    }
    return patterns;
}

static struct hg_runs find_sides(const struct hg_press *press, const struct hg_runs *faces, struct hg_frame *frame)
{
    const struct hg_mesh *mesh = &press->scene->mesh;
    struct hg_run_list sides = {0};
    for (uint32_t y = 0; y < faces->height; y++) {
        hg_run_list_row(&sides, &frame->memory);
        for (size_t run = faces->rows[y]; run < faces->rows[y + 1]; run++) {
            const uint32_t face = faces->values[run];
            uint32_t side = face == HG_NONE ? HG_NONE : 2 * mesh->parts[face];
            if (face != HG_NONE && press->blocks.sides[side / 2].differ) {
                const struct hg_plane plane = hg_mesh_plane(mesh, face);
                side += hg_dot(plane.normal, hg_camera_ray(&frame->camera, plane.point)) > 0;
            }
            hg_run_list_set(&sides, faces->starts[run], side, &frame->memory);
        }
    }
    return hg_run_list_finish(&sides, faces->width, &frame->memory);
}

static void list_dyes(const struct hg_press *press, struct hg_design *design, struct hg_arena *arena)
{
    const struct hg_backdrop *backdrop = &press->backdrop;
    const struct hg_sky *sky = &backdrop->sky;
    HG_LIST(vec3s) dyes = {0};
    for (size_t i = 0; i < 2 * press->scene->part_count; i++) {
        const struct hg_ramp *ramp = &press->blocks.sides[i / 2].ramps[i % 2];
        const struct hg_colour_block *block = &press->blocks.blocks[press->scene->parts[i / 2].object];
        const vec3s own[] = {ramp->lit, ramp->middle, ramp->shaded, block->pattern ? block->pattern_ink : ramp->middle};
        for (size_t k = 0; k < HG_COUNT(own); k++)
            HG_PUSH(arena, &dyes, own[k]);
    }

    const struct hg_scenery unplaced = {
        .kind = backdrop->scenery.kind, .horizon = 700, .seed = hg_hash(backdrop->scenery.seed, press->workshop.seed)};
    const struct hg_flats flats = hg_landscape_cut(&unplaced, press->workshop.palette, (struct hg_vec2){1, 1}, arena);
    const vec3s air[] = {sky->horizon.lit, sky->horizon.shaded, glms_vec3_mul(sky->horizon.lit, sky->top.middle),
                         glms_vec3_mul(sky->horizon.lit, sky->top.shaded)};
    for (size_t k = 0; !backdrop->settings.background.transparent && k < HG_COUNT(air) + 2 * flats.count; k++)
        HG_PUSH(arena, &dyes, k < HG_COUNT(air) ? air[k] : flats.items[(k - HG_COUNT(air)) / 2].inks[k % 2]);
    design->dyes = dyes.items;
    design->dye_count = dyes.count;
}

bool hg_design_put(const struct hg_press *press, const struct hg_runs *faces, struct hg_design design,
                   struct hg_frame *frame, struct hg_error *error)
{
    vec2s *grains = HG_NEW(&frame->memory, vec2s, press->scene->object_count);
    for (size_t i = 0; grains && i < press->scene->object_count; i++)
        grains[i] = (vec2s){
            {(float)press->blocks.blocks[i].settings->noise, (float)press->blocks.blocks[i].settings->wood_grain}};
    design.grains = grains;
    design.object_count = press->scene->object_count;
    design.paper = press->workshop.palette->substrate;
    design.fibre = (float)press->backdrop.settings.fibre;
    design.sky_grain = (float)press->backdrop.settings.sky_grain;
    design.border =
        press->backdrop.inside[0] > 0 ? (float)(press->backdrop.settings.border * hg_camera_unit(&frame->camera)) : 0;
    design.seed = press->workshop.seed;
    design.runs = find_sides(press, faces, frame);
    list_dyes(press, &design, &frame->memory);
    return hg_arena_ok(&frame->memory, error) && hg_frame_put(frame, &hg_design_layout, &design, error);
}

static bool are_within(const float *values, size_t count, float least, float most)
{
    bool holds = true;
    for (size_t i = 0; i < count; i++)
        holds &= values[i] >= least && values[i] <= most;
    return holds;
}

static bool has_sound_values(const struct hg_design *design)
{
    const float most_grain = 10;
    const float most_pixels = 1e12F;
    bool holds = are_within(design->paper.raw, 3, 0, 1) && are_within(&design->border, 1, 0, HG_MAX_PICTURE_SIDE) &&
                 are_within((const float[]){design->fibre, design->sky_grain}, 2, 0, most_grain);
    for (size_t i = 0; i < design->object_count; i++) {
        const struct hg_left_pattern *pattern = &design->patterns[i];
        holds &= are_within(design->grains[i].raw, 2, 0, most_grain) &&
                 are_within(pattern->origin.raw, 2, -most_pixels, most_pixels) &&
                 are_within(pattern->axis.raw, 2, -1, 1) && are_within(pattern->size.raw, 2, 0, most_pixels) &&
                 are_within(pattern->ink.raw, 3, 0, 1) &&
                 are_within(&pattern->motif, 1, pattern->size.x > 0 ? 1.0F : 0.0F, HG_PATTERN_COUNT);
    }
    for (size_t i = 0; i < design->dye_count; i++)
        holds &= are_within(design->dyes[i].raw, 3, 0, 2);
    return holds;
}

bool hg_design_get(const struct hg_frame *frame, const struct hg_scene *scene, struct hg_design *design,
                   struct hg_error *error)
{
    const struct hg_layout *layout = &hg_design_layout;
    *design = (struct hg_design){.paper = glms_vec3_one()};
    return !hg_frame_has(frame, layout) ||
           (hg_frame_get(frame, layout, design, error) &&
            hg_layout_check(layout, hg_option_check(hg_inks_options, design->inks, error),
                            "its inks are not as --inks takes them", error) &&
            hg_layout_check(layout, design->object_count == scene->object_count, "it needs a row for each object",
                            error) &&
            hg_layout_check(layout, has_sound_values(design), "a value is out of range", error) &&
            hg_layout_check(layout,
                            design->runs.width == frame->camera.width && design->runs.height == frame->camera.height,
                            "its size is not the camera's", error) &&
            hg_runs_check(&design->runs, 2 * scene->part_count, layout, error));
}
