#include "lines/inking/brush.h"

#include "base/noise.h"
#include "lines/inking/notation.h"
#include "lines/visibility/hidden.h"
#include "paint/scenery.h"

#include <strings.h>

enum { TEXTURE_LENGTH = 512, TEXTURE_WIDTH = 32 };

#define HG_SETTINGS struct hg_brush_settings
const struct hg_option hg_brush_options[] = {
    {HG_OPTION("stroke-width", number, width, "3"), .most = 200, .per_object = true,
     .help = "in thousandths of the picture's shorter side, like the other lengths here"},
    {HG_OPTION("stroke-ink", ink, ink, "auto"), .per_object = true,
     .help = "the colour of the lines; auto is the palette's key block"},
    {HG_OPTION("stroke-taper", number, taper, "30"), .most = 40, .per_object = true,
     .help = "the length over which a line thins toward a free end; 0 keeps it even"},
    {HG_OPTION("stroke-swell", number, swell, "0.45"), .most = 1, .per_object = true,
     .help = "how much the width wanders, as under a brush"},
    {HG_OPTION("stroke-pressure", number, pressure, "0"), .most = 1, .per_object = true,
     .help = "how much a line swells on the shaded side, and thins and breaks on the lit one; 0.7 in a print"},
    {HG_OPTION("stroke-smoothing", number, smoothing, "4"), .most = 100, .per_object = true,
     .help = "the length over which the facets of a mesh are rounded off"},
    {HG_OPTION("stroke-texture", image, texture, "solid"), .per_object = true,
     .choices = HG_CHOICES("solid", "brush", "dry"),
     .help = "stretched along each stroke; a PNG inks where it is dark and opaque, left to right"},
    {HG_OPTION("stroke-grain", number, grain, "0.25"), .most = 1, .per_object = true,
     .help = "how much the paper shows through the lines"},
    {HG_OPTION("mitre-limit", number, mitre_limit, "1.5"), .least = 1, .most = 10, .per_object = true,
     .help = "the most that a rib is lengthened at a corner"},
    {HG_OPTION("min-length", number, min_length, "1"), .most = 10000, .per_object = true,
     .help = "leave out shorter strokes"},
    {HG_OPTION("dash", measure, dash, "10"), .least = 0.1, .most = 1000, .per_object = true,
     .help = "the length of the dashes of a hidden line or a crease, or a real one like 3mm; on a page, ten widths of "
             "the pen"},
    {HG_OPTION("dash-gap", measure, dash_gap, "6"), .least = 0.1, .most = 1000, .per_object = true,
     .help = "the length of the gaps between them; on a page, four widths of the pen"},
    {HG_OPTION("hidden-width", number, hidden_width, "0.65"), .least = 0.01, .most = 10, .per_object = true,
     .help = "the width of a hidden line, as a share of the stroke width"},
    {HG_OPTION("hatch-width", number, hatch_width, "0.35"), .least = 0.01, .most = 10, .per_object = true,
     .help = "the width of hatching, as a share of the stroke width"},
    {HG_OPTION("faintness", number, faintness, "0.65"), .most = 1, .per_object = true,
     .help = "how much shows through a faint hidden line"},
    {0},
};
#undef HG_SETTINGS

/* Hairs that run out of ink one by one. `dryness` is the share of them that has by the stroke's end. */
static float bristles(float u, float v, float dryness)
{
    const float hair = 0.7F * hg_noise_3d(1, (struct hg_vec3){u * 3, v * 9, 0}) +
                       0.3F * hg_noise_3d(2, (struct hg_vec3){u * 40, v * 14, 0});
    const float rim = fabsf(2 * v - 1);
    return hg_ease(3 * (1.05F + 0.9F * hair - 0.45F * rim * rim - 1.3F * dryness * u));
}

static bool make_bristles(float dryness, struct hg_arena *arena, struct hg_image *image, struct hg_error *error)
{
    uint8_t *pixels = HG_NEW(arena, uint8_t, (size_t)4 * TEXTURE_LENGTH * TEXTURE_WIDTH);
    if (!hg_arena_ok(arena, error))
        return false;
    for (size_t y = 0; y < TEXTURE_WIDTH; y++)
        for (size_t x = 0; x < TEXTURE_LENGTH; x++)
            pixels[4 * (y * TEXTURE_LENGTH + x) + 3] =
                hg_to_byte(bristles((float)x / TEXTURE_LENGTH, ((float)y + 0.5F) / TEXTURE_WIDTH, dryness));
    *image = (struct hg_image){TEXTURE_LENGTH, TEXTURE_WIDTH, 4, pixels};
    return true;
}

static bool make_image(const struct hg_context *context, const char *name, struct hg_image *image,
                       struct hg_error *error)
{
    if (strcasecmp(name, "brush") == 0)
        return make_bristles(0.4F, context->memory, image, error);
    if (strcasecmp(name, "dry") == 0)
        return make_bristles(0.85F, context->memory, image, error);
    return hg_settings_image(context, name, image, error);
}

struct hg_brush *hg_brushes_prepare(const struct hg_context *context, struct hg_error *error)
{
    const size_t count = context->scene->object_count;
    const struct hg_palette *palette = hg_palette_choose(context, error);
    const struct hg_brush_settings *settings =
        palette ? hg_settings_for_objects(context, hg_brush_options, sizeof *settings, error) : NULL;
    const struct hg_hidden_settings *hidden =
        settings ? hg_settings_for_objects(context, hg_hidden_options, sizeof *hidden, error) : NULL;
    struct hg_brush *brushes = HG_NEW(context->memory, struct hg_brush, count + HG_CREASE_KINDS);
    const bool *has_width = hg_settings_given(context, "stroke-width");
    const bool *has_hidden_width = hg_settings_given(context, "hidden-width");
    const bool is_lit_by_hand = hg_is_lit_by_hand(context->scene);
    const bool *has_pressure = hg_settings_given(context, "stroke-pressure");
    const bool *has_swell =
        hg_settings_any_given(context, HG_CHOICES("stroke-swell", "stroke-taper", "stroke-texture"));
    const bool *has_dash = hg_settings_given(context, "dash");
    const bool *has_gap = hg_settings_given(context, "dash-gap");
    if (!hidden || !hg_arena_ok(context->memory, error))
        return NULL;

    struct hg_texture_cache textures = {.context = context, .make_image = make_image};
    for (size_t i = 0; i < count; i++) {
        brushes[i] = (struct hg_brush){.settings = settings[i],
                                       .colour = hg_ink_colour(settings[i].ink, palette->key, palette->substrate),
                                       .is_faint = hidden[i].style == HG_HIDDEN_FAINT,
                                       .first_for_creases = (uint32_t)count,
                                       .has_own_dash = has_dash[i],
                                       .has_own_gap = has_gap[i]};
        brushes[i].keeps_a_pixel[0] = !has_width[i] && hg_settings_have(context->presets, "stroke-width");
        brushes[i].keeps_a_pixel[1] = brushes[i].keeps_a_pixel[0] && !has_hidden_width[i];
        if ((has_swell[i] || is_lit_by_hand) && !has_pressure[i])
            brushes[i].settings.pressure = 0; /* a preset must not spoil a line that the user has shaped */
        if (settings[i].ink.kind == HG_INK_NONE)
            brushes[i].settings.width = 0;
        if (strcasecmp(settings[i].texture, "solid") != 0 &&
            !hg_texture_find(&textures, settings[i].texture, &brushes[i].texture, error))
            return NULL;
    }
    return hg_crease_brushes_prepare(context, brushes, error) ? brushes : NULL;
}

bool hg_brushes_pose(const struct hg_context *context, struct hg_brush *brushes, struct hg_error *error)
{
    const struct hg_anchor *anchors = hg_anchors_make(context, error);
    const size_t count = context->scene->object_count;
    for (size_t i = 0; anchors && count && i < count + HG_CREASE_KINDS; i++)
        brushes[i].anchor = anchors[i < count ? i : 0];
    return anchors != NULL;
}
