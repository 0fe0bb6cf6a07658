#include "paint/flats.h"

#include "base/noise.h"
#include "base/parallel.h"
#include "paint/landscape.h"

#include <string.h>

enum { BAND_ROWS = 32 };

struct flats_work {
    const struct hg_backdrop *backdrop;
    struct hg_flats flats;
    struct hg_rectangle *reaches; /* of each */
    float *covers[HG_MAX_THREADS];
};

/* A stretch is covered wholly, or is all on a rim. Each flat is cut from another part of the plank. */
static void print_stretch(const struct flats_work *work, size_t number, const float *covers, struct hg_span *span)
{
    const struct hg_backdrop *backdrop = work->backdrop;
    const struct hg_flat *flat = &work->flats.items[number];
    struct hg_tiling wood = backdrop->sky.wood;
    wood.origin.y += hg_random((uint32_t)number, 0) * wood.size.y;
    memset(span->wear, 0, (size_t)span->count * sizeof *span->wear);
    hg_tile_wear(&backdrop->workshop->mottle, &backdrop->sky.mottle, span);
    hg_tile_wear(&backdrop->workshop->wood, &wood, span);

    const vec3s ink =
        glms_vec3_lerp(flat->inks[0], flat->inks[1],
                       hg_ease((float)((span->y + 0.5 - flat->wipe.from) / (flat->wipe.to - flat->wipe.from))));
    for (int c = 0; c < 3; c++)
        for (int i = 0; i < span->count; i++)
            span->colour[c][i] = ink.raw[c];
    uint8_t printed[3 * HG_SPAN_LENGTH];
    uint8_t *pixels = backdrop->pixels + 3 * ((size_t)span->y * backdrop->colour.image.width + (size_t)span->x);
    const bool is_whole = covers[0] == 1;
    const struct hg_substrate_row substrate = hg_backdrop_substrate(backdrop, span->x, span->y, 1);
    hg_span_print(span, &substrate, is_whole ? pixels : printed, 3);
    for (int i = 0; i < span->count && !is_whole; i++)
        for (int k = 3 * i; k < 3 * i + 3; k++)
            pixels[k] = (uint8_t)((float)pixels[k] + (float)(printed[k] - pixels[k]) * covers[i] + 0.5F);
}

static void print_row(const struct flats_work *work, size_t number, struct hg_rectangle area, int y,
                      const float *covers)
{
    struct hg_span span;
    span.y = y;
    span.drift = NULL;
    for (span.x = area.left; span.x < area.right; span.x += span.count) {
        const float *first = covers + span.x - area.left;
        const int most = HG_MIN(HG_SPAN_LENGTH, area.right - span.x);
        const bool is_rim = *first > 0 && *first < 1;
        int count = 1;
        while (count < most && (is_rim ? first[count] > 0 && first[count] < 1 : first[count] == *first))
            count++;
        span.count = count;
        if (*first > 0)
            print_stretch(work, number, first, &span);
    }
}

static void print_band(void *shared, size_t band, int thread)
{
    const struct flats_work *work = shared;
    for (size_t i = 0; i < work->flats.count; i++) {
        const struct hg_rectangle area =
            hg_rectangle_within(work->reaches[i], (struct hg_rectangle){0, (int)band * BAND_ROWS, HG_MAX_PICTURE_SIDE,
                                                                        (int)(band + 1) * BAND_ROWS});
        if (area.top >= area.bottom || area.left >= area.right)
            continue;
        hg_loops_fill(&work->flats.items[i].loops, area, work->covers[thread]);
        for (int y = area.top; y < area.bottom; y++)
            print_row(work, i, area, y, work->covers[thread] + (size_t)(y - area.top) * hg_fill_stride(area));
    }
}

bool hg_flats_print(const struct hg_backdrop *backdrop, struct hg_error *error)
{
    const struct hg_workshop *workshop = backdrop->workshop;
    const struct hg_image *image = &backdrop->colour.image;
    struct hg_arena scratch = {0};
    struct hg_scenery scenery = backdrop->scenery;
    scenery.seed = hg_hash(scenery.seed, workshop->seed);
    struct flats_work work = {backdrop,
                              .flats = hg_landscape_cut(&scenery, workshop->palette,
                                                        (struct hg_vec2){image->width, image->height}, &scratch)};
    work.reaches = HG_NEW(&scratch, struct hg_rectangle, work.flats.count);
    for (size_t i = 0; i < work.flats.count && !scratch.failed; i++)
        work.reaches[i] = hg_loops_reach(&work.flats.items[i].loops, hg_colour_inside(&backdrop->colour));
    for (int i = 0; i < workshop->threads; i++)
        work.covers[i] = HG_NEW_RAW(&scratch, float, BAND_ROWS *((size_t)image->width + 2));

    const bool ok = hg_arena_ok(&scratch, error);
    if (ok && work.flats.count)
        hg_parallel(print_band, &work, (image->height + BAND_ROWS - 1) / BAND_ROWS, workshop->threads);
    hg_arena_free(&scratch);
    return ok;
}
