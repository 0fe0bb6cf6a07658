#include "paint/backdrop.h"

#include "base/noise.h"
#include "paint/formulas.h"
#include "paint/gl_backdrop.h"
#include "paint/mist.h"

#include <stdatomic.h>
#include <string.h>

enum { BAND_ROWS = 64 };

static const float fibre_contrast = 0.042F;
static const float tooth_wear = 0.075F;

#define HG_SETTINGS struct hg_sheet_settings
const struct hg_option hg_sheet_options[] = {
    {HG_OPTION("margin", number, margin, "30"), .most = 400,
     .help = "bare paper around the picture, in thousandths of its shorter side"},
    {HG_OPTION("border", number, border, "1.8"), .most = 50, .help = "the width of the line inside the margin"},
    {HG_OPTION("fibre", number, fibre, "1"), .most = 5, .help = "how much the paper's own texture shows"},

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

struct hg_work {
    const struct hg_sheet *sheet;
    uint8_t *pixels; /* NULL if only the paper is to be made */
    atomic_bool failed;
};

struct hg_paper_row hg_sheet_paper(const struct hg_sheet *sheet, int x, int y, float noise)
{
    const size_t first = (size_t)y * sheet->paper.width + (size_t)x;
    return (struct hg_paper_row){
        sheet->workshop->palette->paper, sheet->paper.fibre + first, sheet->paper.tooth + first,
        (float)sheet->settings.fibre * fibre_contrast / HG_PAPER_RANGE, noise * tooth_wear / HG_PAPER_RANGE};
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

static void paint_sky(const struct hg_sheet *sheet, struct hg_span *span)
{
    const struct hg_sheet_settings *settings = &sheet->settings;
    const float *window = sheet->backdrop.window;
    const double level = ((double)span->y + 0.5 - window[1]) / fmax(window[3] - window[1], 1);

    memset(span->wear, 0, sizeof span->wear);
    hg_tile_wear(&sheet->workshop->mottle, &sheet->sky.mottle, span);
    wipe_bands(&sheet->sky, (float)(level / settings->sky_depth),
               (float)((settings->horizon_level - level) / settings->horizon_depth), span);
    if (settings->mist.kind != HG_INK_NONE)
        hg_mist_paint(window, sheet->sky.mist, span);
    hg_tile_wear(&sheet->workshop->wood, &sheet->sky.wood, span);
}

static void paint_margin(const struct hg_sheet *sheet, struct hg_span *span)
{
    const struct hg_palette *palette = sheet->workshop->palette;
    const float unit = hg_paper_unit(&sheet->paper);
    const float width = (float)sheet->settings.border * unit;
    const double waver = HG_BORDER_WAVER * unit;
    const float down = (float)HG_MIN(span->y + 1 - sheet->inside[1], sheet->inside[3] - span->y);
    for (int i = 0; i < span->count; i++) {
        const int x = span->x + i;
        const float across = (float)HG_MIN(x + 1 - sheet->inside[0], sheet->inside[2] - x);
        float ink = border_cover(across, down, width, 1);
        if (ink > 0)
            ink = border_cover(across, down, width, hg_noise_2d(sheet->workshop->seed, x / waver, span->y / waver));
        span->wear[i] = 0;
        for (int c = 0; c < 3; c++)
            span->colour[c][i] = palette->paper.raw[c] + (palette->key.raw[c] - palette->paper.raw[c]) * ink;
    }
}

static void paint_row(const struct hg_work *work, int y)
{
    const struct hg_sheet *sheet = work->sheet;
    const struct hg_image *image = &sheet->backdrop.image;
    const int *inside = sheet->inside;
    struct hg_span span;
    span.y = y;

    for (span.x = 0; span.x < (int)image->width; span.x += span.count) {
        const bool in_picture = y >= inside[1] && y < inside[3] && span.x >= inside[0] && span.x < inside[2];
        const int end = span.x < inside[0] ? inside[0] : (span.x < inside[2] ? inside[2] : (int)image->width);
        span.count = HG_MIN(end - span.x, HG_SPAN_LENGTH);
        if (in_picture)
            paint_sky(sheet, &span);
        else
            paint_margin(sheet, &span);

        const struct hg_paper_row paper = hg_sheet_paper(sheet, span.x, y, 1);
        hg_span_print(&span, &paper,
                      work->pixels + (size_t)y * hg_image_row_size(image) + (size_t)span.x * image->channels,
                      image->channels);
    }
}

static void make_band(struct hg_work *work, size_t band, int thread)
{
    (void)thread;
    const struct hg_sheet *sheet = work->sheet;
    const uint32_t top = (uint32_t)band * BAND_ROWS;
    const uint32_t bottom = HG_MIN(top + BAND_ROWS, sheet->paper.height);
    if (!hg_paper_make_rows(&sheet->paper, top, bottom))
        work->failed = true;
    for (uint32_t y = top; y < bottom && work->pixels && !work->failed; y++)
        paint_row(work, (int)y);
}

static void mix_inks(struct hg_sheet *sheet)
{
    const struct hg_sheet_settings *settings = &sheet->settings;
    const struct hg_palette *palette = sheet->workshop->palette;
    const vec3s background = hg_ink_colour(settings->ground.background, palette->wash, palette->paper);
    const vec3s horizon = settings->horizon.kind == HG_INK_NONE
                              ? background
                              : hg_ink_colour(settings->horizon, palette->horizon, palette->paper);
    const vec3s sky =
        settings->sky.kind == HG_INK_NONE ? background : hg_ink_colour(settings->sky, palette->sky, palette->paper);
    const vec3s darkest = glms_vec3_fill(0.02F);

    sheet->sky.mist =
        hg_ink_colour(settings->mist, hg_dilute(hg_colour_from_hex(HG_SHELL), palette->paper, 0.7F), palette->paper);
    sheet->sky.horizon = hg_ramp_between(background, horizon);
    sheet->sky.top.lit = glms_vec3_one();
    sheet->sky.top.shaded = glms_vec3_div(glms_vec3_maxv(sky, darkest), glms_vec3_maxv(background, darkest));
    sheet->sky.top.middle = glms_vec3_sqrt(sheet->sky.top.shaded);
}

static struct hg_tiling lay_tile(const struct hg_sheet *sheet, double thousandths, float stretch, float gain)
{
    const uint32_t seed = sheet->workshop->seed;
    const float height = (float)thousandths * hg_paper_unit(&sheet->paper);
    const float width = stretch * height;
    return (struct hg_tiling){{{hg_random(seed, 0) * width, hg_random(seed, 1) * height}}, {{width, height}}, gain};
}

bool hg_sheet_make(struct hg_sheet *sheet, uint32_t width, uint32_t height, struct hg_arena *arena,
                   struct hg_error *error)
{
    const size_t count = (size_t)width * height;
    const uint32_t channels = sheet->settings.ground.transparent ? 4 : 3;
    uint8_t *pixels = hg_arena_allocate(arena, count, channels, sheet->settings.ground.transparent);
    sheet->paper = (struct hg_paper){width, height, sheet->workshop->seed, HG_NEW_RAW(arena, int8_t, count),
                                     HG_NEW_RAW(arena, int8_t, count)};
    sheet->backdrop.image = (struct hg_image){width, height, channels, pixels};
    if (!hg_arena_ok(arena, error))
        return false;

    const int margin =
        sheet->settings.ground.transparent ? 0 : (int)lround(sheet->settings.margin * hg_paper_unit(&sheet->paper));
    const int inside[4] = {margin, margin, (int)width - margin, (int)height - margin};
    for (int i = 0; i < 4; i++) {
        sheet->inside[i] = inside[i];
        sheet->backdrop.window[i] = (float)inside[i];
    }

    mix_inks(sheet);
    sheet->sky.mottle = lay_tile(sheet, HG_MOTTLE_SIZE, 2, HG_MOTTLE_WEAR);
    sheet->sky.wood = lay_tile(sheet, HG_WOOD_SIZE, HG_WOOD_STRETCH, HG_WOOD_WEAR * (float)sheet->settings.sky_grain);

    const bool is_painted = !sheet->settings.ground.transparent;
    struct hg_work work = {.sheet = sheet, .pixels = is_painted && !sheet->workshop->gl ? pixels : NULL};
    hg_parallel(make_band, &work, (height + BAND_ROWS - 1) / BAND_ROWS, sheet->workshop->threads);
    arena->failed |= work.failed;
    return hg_arena_ok(arena, error) &&
           (!is_painted || !sheet->workshop->gl || hg_gl_paint_sheet(sheet, pixels, error));
}
