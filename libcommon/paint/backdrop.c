#include "paint/backdrop.h"

#include "base/noise.h"
#include "paint/flats.h"
#include "paint/formulas.h"
#include "paint/gl_backdrop.h"
#include "paint/mist.h"

#include <stdatomic.h>
#include <string.h>

enum { BAND_ROWS = 64 };

#define HG_SETTINGS struct hg_backdrop_settings
const struct hg_option hg_backdrop_options[] = {
    {HG_OPTION("margin", number, margin, "30"), .most = 400,
     .help = "bare paper around the picture, in thousandths of its shorter side"},
    {HG_OPTION("border", number, border, "1.8"), .most = 50, .help = "the width of the line inside the margin"},
    {HG_OPTION("fibre", number, fibre, "1"), .most = 5, .help = "how much the paper's own texture shows"},

    {HG_OPTION("backdrop", choice, scenery, "sunset"),
     .choices = HG_CHOICES("auto", "sunset", "plain", "sky", "shore", "night", "rain", "snow"),
     .help = "the scenery and the ground; auto, as in a print, suits a lone model unless a sky or background is set"},
    {HG_OPTION("sky", ink, sky, "auto"), .help = "the band that fades down from the top"},
    {HG_OPTION("sky-depth", number, sky_depth, "0.36"), .least = 0.001, .most = 10,
     .help = "how far it reaches, as a share of the height"},
    {HG_OPTION("horizon", ink, horizon, "auto"), .help = "the band that fades up from the horizon"},
    {HG_OPTION("horizon-level", number, horizon_level, "1"), .least = -10, .most = 10,
     .help = "where it is strongest, from 0 at the top to 1 at the bottom"},
    {HG_OPTION("horizon-depth", number, horizon_depth, "0.7"), .least = 0.001, .most = 10,
     .help = "how far it reaches"},
    {HG_OPTION("mist", ink, mist, "auto"), .help = "the long bands of mist behind the subject"},
    {HG_OPTION("sky-grain", number, sky_grain, "1"), .most = 5,
     .help = "how much the wood's grain shows in the background"},
    {0},
};
#undef HG_SETTINGS

struct backdrop_work {
    const struct hg_backdrop *backdrop;
    uint8_t *pixels; /* NULL if only the substrate is to be made */
    atomic_bool failed;
};

float hg_backdrop_border(const struct hg_backdrop *backdrop)
{
    return backdrop->is_clean ? 0 : (float)backdrop->settings.border * hg_substrate_unit(&backdrop->substrate);
}

struct hg_substrate_row hg_backdrop_substrate(const struct hg_backdrop *backdrop, int x, int y, float noise)
{
    const size_t first = (size_t)y * backdrop->substrate.width + (size_t)x;
    return (struct hg_substrate_row){backdrop->workshop->palette->substrate, backdrop->substrate.fibre + first,
                                     backdrop->substrate.tooth + first,
                                     (float)backdrop->settings.fibre * HG_FIBRE_CONTRAST / HG_SUBSTRATE_RANGE,
                                     noise * HG_TOOTH_WEAR / HG_SUBSTRATE_RANGE};
}

/* The printer wipes each band by hand, so the mottle also moves its edge. */
HG_VECTORISED static void wipe_bands(const struct hg_sky *inks, float sky_place, float horizon_place,
                                     struct hg_span *span)
{
    const struct hg_ramp horizon = inks->horizon;
    const struct hg_ramp sky = inks->top;
    const int count = span->count;
    for (int i = 0; i < count; i++) {
        const float high = sky_shade(sky_place, span->wear[i]);
        const float low = horizon_shade(horizon_place, span->wear[i]);
        for (int c = 0; c < 3; c++)
            span->colour[c][i] = ink_ramp(horizon.lit.raw[c], horizon.middle.raw[c], horizon.shaded.raw[c], low) *
                                 ink_ramp(1, sky.middle.raw[c], sky.shaded.raw[c], high);
    }
}

static void paint_sky(const struct hg_backdrop *backdrop, struct hg_span *span)
{
    const struct hg_sky *sky = &backdrop->sky;
    const float *window = backdrop->colour.window;
    const double level = ((double)span->y + 0.5 - window[1]) / fmax(window[3] - window[1], 1);

    memset(span->wear, 0, sizeof span->wear);
    hg_tile_wear(&backdrop->workshop->mottle, &backdrop->sky.mottle, span);
    wipe_bands(&backdrop->sky, (float)(level / sky->depth), (float)((sky->horizon_level - level) / sky->horizon_depth),
               span);
    if (sky->has_mist)
        hg_mist_paint(window, backdrop->sky.mist, span);
    hg_tile_wear(&backdrop->workshop->wood, &backdrop->sky.wood, span);
}

static void paint_margin(const struct hg_backdrop *backdrop, struct hg_span *span)
{
    const struct hg_palette *palette = backdrop->workshop->palette;
    const float unit = hg_substrate_unit(&backdrop->substrate);
    const float width = hg_backdrop_border(backdrop);
    const double waver = HG_BORDER_WAVER * unit;
    const float down = (float)HG_MIN(span->y + 1 - backdrop->inside[1], backdrop->inside[3] - span->y);
    for (int i = 0; i < span->count; i++) {
        const int x = span->x + i;
        const float across = (float)HG_MIN(x + 1 - backdrop->inside[0], backdrop->inside[2] - x);
        float ink = border_cover(across, down, width, 1);
        if (ink > 0)
            ink = border_cover(across, down, width, hg_noise_2d(backdrop->workshop->seed, x / waver, span->y / waver));
        span->wear[i] = 0;
        for (int c = 0; c < 3; c++)
            span->colour[c][i] = palette->substrate.raw[c] + (palette->key.raw[c] - palette->substrate.raw[c]) * ink;
    }
}

static void paint_row(const struct backdrop_work *work, int y)
{
    const struct hg_backdrop *backdrop = work->backdrop;
    const struct hg_image *image = &backdrop->colour.image;
    const int *inside = backdrop->inside;
    struct hg_span span;
    span.y = y;
    span.drift = NULL;

    for (span.x = 0; span.x < (int)image->width; span.x += span.count) {
        const bool in_picture = y >= inside[1] && y < inside[3] && span.x >= inside[0] && span.x < inside[2];
        const int end = span.x < inside[0] ? inside[0] : (span.x < inside[2] ? inside[2] : (int)image->width);
        span.count = HG_MIN(end - span.x, HG_SPAN_LENGTH);
        if (in_picture)
            paint_sky(backdrop, &span);
        else
            paint_margin(backdrop, &span);

        const struct hg_substrate_row substrate = hg_backdrop_substrate(backdrop, span.x, y, 1);
        hg_span_print(&span, &substrate,
                      work->pixels + (size_t)y * hg_image_row_size(image) + (size_t)span.x * image->channels,
                      image->channels);
    }
}

static void make_band(void *shared, size_t band, int thread)
{
    struct backdrop_work *work = shared;
    (void)thread;
    const struct hg_backdrop *backdrop = work->backdrop;
    const uint32_t top = (uint32_t)band * BAND_ROWS;
    const uint32_t bottom = HG_MIN(top + BAND_ROWS, backdrop->substrate.height);
    if (!backdrop->has_substrate && !hg_substrate_make_rows(&backdrop->substrate, top, bottom))
        work->failed = true;
    for (uint32_t y = top; y < bottom && work->pixels && !work->failed; y++)
        paint_row(work, (int)y);
}

static void mix_inks(struct hg_backdrop *backdrop)
{
    const struct hg_backdrop_settings *settings = &backdrop->settings;
    const struct hg_palette *palette = backdrop->workshop->palette;
    const struct hg_scenery_sky usual = hg_scenery_sky(&backdrop->scenery, palette);
    const vec3s background = hg_ink_colour(settings->background.ink, usual.wash, palette->substrate);
    const vec3s horizon = settings->horizon.kind == HG_INK_NONE
                              ? background
                              : hg_ink_colour(settings->horizon, usual.horizon, palette->substrate);
    const vec3s sky =
        settings->sky.kind == HG_INK_NONE ? background : hg_ink_colour(settings->sky, usual.top, palette->substrate);
    const vec3s darkest = glms_vec3_fill(0.02F);

    const bool is_sunset = backdrop->scenery.kind == HG_SUNSET;
    backdrop->sky.depth = is_sunset || backdrop->scenery.has_own_depths ? settings->sky_depth : usual.depth;
    backdrop->sky.horizon_level =
        is_sunset || backdrop->scenery.has_own_depths ? settings->horizon_level : usual.horizon_level;
    backdrop->sky.horizon_depth =
        is_sunset || backdrop->scenery.has_own_depths ? settings->horizon_depth : usual.horizon_depth;
    backdrop->sky.has_mist = settings->mist.kind != HG_INK_NONE && (is_sunset || settings->mist.kind != HG_INK_AUTO);
    backdrop->sky.mist = hg_ink_colour(
        settings->mist, hg_dilute(hg_colour_from_hex(HG_SHELL), palette->substrate, 0.7F), palette->substrate);
    backdrop->sky.horizon = hg_ramp_between(background, horizon);
    backdrop->sky.top.lit = glms_vec3_one();
    backdrop->sky.top.shaded = glms_vec3_div(glms_vec3_maxv(sky, darkest), glms_vec3_maxv(background, darkest));
    backdrop->sky.top.middle = glms_vec3_sqrt(backdrop->sky.top.shaded);
}

static struct hg_tiling lay_tile(const struct hg_backdrop *backdrop, double thousandths, float stretch, float gain)
{
    const uint32_t seed = backdrop->workshop->seed;
    const float height = (float)thousandths * hg_substrate_unit(&backdrop->substrate);
    const float width = stretch * height;
    return (struct hg_tiling){
        {{hg_random(seed, 0) * width, hg_random(seed, 1) * height}}, {{width, height}}, backdrop->is_clean ? 0 : gain};
}

void hg_backdrop_lay_out(struct hg_backdrop *backdrop, uint32_t width, uint32_t height, struct hg_arena *arena)
{
    const size_t count = (size_t)width * height;
    const bool is_clear = backdrop->settings.background.transparent;
    backdrop->pixels = hg_arena_allocate(arena, count, is_clear ? 4 : 3, is_clear);
    backdrop->colour.image = (struct hg_image){width, height, is_clear ? 4 : 3, backdrop->pixels};
    backdrop->substrate = (struct hg_substrate){width, height, backdrop->workshop->seed,
                                                hg_arena_allocate(arena, count, 1, backdrop->is_clean),
                                                hg_arena_allocate(arena, count, 1, backdrop->is_clean)};
    backdrop->has_substrate = backdrop->is_clean;

    const int margin = is_clear ? 0 : (int)lround(backdrop->settings.margin * hg_substrate_unit(&backdrop->substrate));
    const int inside[4] = {margin, margin, (int)width - margin, (int)height - margin};
    for (int i = 0; i < 4; i++) {
        backdrop->inside[i] = inside[i];
        backdrop->colour.window[i] = (float)inside[i];
    }
    backdrop->sky.mottle = lay_tile(backdrop, HG_MOTTLE_SIZE, 2, HG_MOTTLE_WEAR);
    backdrop->sky.wood =
        lay_tile(backdrop, HG_WOOD_SIZE, HG_WOOD_STRETCH, HG_WOOD_WEAR * (float)backdrop->settings.sky_grain);
}

bool hg_backdrop_paint(struct hg_backdrop *backdrop, struct hg_error *error)
{
    const struct hg_workshop *workshop = backdrop->workshop;
    const bool is_painted = !backdrop->settings.background.transparent;
    struct backdrop_work work = {.backdrop = backdrop, .pixels = is_painted && !workshop->gl ? backdrop->pixels : NULL};
    mix_inks(backdrop);
    hg_parallel(make_band, &work, (backdrop->substrate.height + BAND_ROWS - 1) / BAND_ROWS, workshop->threads);
    backdrop->has_substrate = true;
    return hg_arena_ok(&(struct hg_arena){.failed = work.failed}, error) &&
           (!is_painted || ((!workshop->gl || hg_gl_paint_backdrop(backdrop, backdrop->pixels, error)) &&
                            hg_flats_print(backdrop, error)));
}
