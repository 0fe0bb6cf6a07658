#include "raster/pen.h"

#include "base/buckets.h"
#include "base/parallel.h"

enum { BAND_ROWS = 16 };

struct pen_work {
    const struct hg_pen_mark *marks;
    struct hg_buckets bands;
    struct hg_rectangle inside;
    const struct hg_image *image;
    uint8_t *pixels;
    struct hg_blot *blots; /* a band's worth for each thread, all clear between bands */
};

static struct hg_rectangle reach_of(const struct hg_pen_mark *mark, struct hg_rectangle area)
{
    const double radius = HG_MAX(mark->width, 1) / 2;
    const struct hg_rectangle box = {hg_floor(HG_MIN(mark->from.x, mark->to.x) - radius),
                                     hg_floor(HG_MIN(mark->from.y, mark->to.y) - radius),
                                     hg_floor(HG_MAX(mark->from.x, mark->to.x) + radius) + 1,
                                     hg_floor(HG_MAX(mark->from.y, mark->to.y) + radius) + 1};
    return hg_rectangle_within(box, area);
}

/* A line that is thinner than a pixel is drawn as a paler one of that width. */
static void blot_mark(const struct hg_pen_mark *mark, struct hg_rectangle area, size_t stride, struct hg_blot *blots)
{
    const struct hg_rectangle reach = reach_of(mark, area);
    const double rim = HG_MAX(mark->width, 1) / 2 + 0.5;
    const double full = UINT8_MAX * mark->strength * HG_MIN(mark->width, 1);
    for (int y = reach.top; y < reach.bottom; y++)
        for (int x = reach.left; x < reach.right; x++) {
            const double distance = hg_distance_to_segment((struct hg_vec2){x + 0.5, y + 0.5}, mark->from, mark->to);
            const uint8_t cover = (uint8_t)(full * hg_clamp(rim - distance, 0, 1) + 0.5);
            struct hg_blot *blot = &blots[(size_t)(y - area.top) * stride + (size_t)x];
            if (cover > blot->cover)
                *blot = (struct hg_blot){cover, {mark->colour[0], mark->colour[1], mark->colour[2]}};
        }
}

void hg_blot_ink(struct hg_blot blot, uint8_t *pixel, uint32_t channels)
{
    const unsigned own = (unsigned)blot.cover * UINT8_MAX;
    const unsigned under = (unsigned)(UINT8_MAX - blot.cover) * (channels == 4 ? pixel[3] : UINT8_MAX);
    for (int c = 0; c < 3; c++)
        pixel[c] = (uint8_t)((own * blot.colour[c] + under * pixel[c] + (own + under) / 2) / (own + under));
    if (channels == 4)
        pixel[3] = (uint8_t)((own + under + UINT8_MAX / 2) / UINT8_MAX);
}

static void draw_band(void *shared, size_t band, int thread)
{
    struct pen_work *work = shared;
    const struct hg_image *image = work->image;
    const struct hg_bucket marks = hg_buckets_get(&work->bands, band);
    const int top = (int)band * BAND_ROWS;
    const struct hg_rectangle area =
        hg_rectangle_within((struct hg_rectangle){0, top, (int)image->width, top + BAND_ROWS}, work->inside);
    struct hg_blot *blots = work->blots + (size_t)thread * BAND_ROWS * image->width;
    for (size_t i = 0; i < marks.count; i++)
        blot_mark(&work->marks[marks.items[i]], area, image->width, blots);

    for (int y = area.top; y < area.bottom && marks.count; y++)
        for (size_t x = 0; x < image->width; x++) {
            struct hg_blot *blot = &blots[(size_t)(y - area.top) * image->width + x];
            if (blot->cover)
                hg_blot_ink(*blot, work->pixels + (size_t)y * hg_image_row_size(image) + x * image->channels,
                            image->channels);
            blot->cover = 0;
        }
}

void hg_pen_draw(const struct hg_pen_marks *marks, const struct hg_colour_image *colour, uint8_t *pixels, int threads,
                 struct hg_arena *arena)
{
    struct pen_work work = {.marks = marks->items, .inside = hg_colour_inside(colour), .image = &colour->image};
    work.pixels = pixels;
    work.blots = HG_NEW(arena, struct hg_blot, (size_t)threads * BAND_ROWS * colour->image.width);
    work.bands = hg_buckets_start((colour->image.height + BAND_ROWS - 1) / BAND_ROWS, arena);
    while (hg_buckets_pass(&work.bands, arena))
        for (uint32_t i = 0; i < marks->count; i++) {
            const struct hg_rectangle reach = reach_of(&marks->items[i], work.inside);
            for (int band = reach.top / BAND_ROWS; band * BAND_ROWS < reach.bottom && reach.top < reach.bottom; band++)
                hg_buckets_add(&work.bands, (size_t)band, i);
        }
    if (!arena->failed)
        hg_parallel(draw_band, &work, work.bands.count, threads);
}
