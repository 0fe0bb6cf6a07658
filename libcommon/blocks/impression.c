#include "blocks/impression.h"

#include "base/noise.h"
#include "base/parallel.h"

#include <stdatomic.h>
#include <stddef.h>
#include <string.h>

enum { BAND_ROWS = 32 };

/* How a block lies on the sheet. */
struct plank {
    int shift[2]; /* in pixels */
    struct hg_tiling mottle, wood;
};

/* What one thread works with. */
struct bench {
    struct hg_plate_band bands[HG_MOST_INKS + 1];
    uint8_t *noises, *woods, *shifted; /* a row of each, and one of each block */
};

struct pulling_work {
    const struct hg_plates *plates;
    const struct hg_image *image;
    uint8_t *pixels;
    vec3s paper;
    float fibre_gain;
    bool has_grain;
    struct hg_substrate substrate;
    struct hg_tile mottle, wood;
    struct plank planks[HG_MOST_INKS + 1];
    struct bench *benches;
    atomic_bool failed;
};

/* The key is cut in hard wood with a close grain, and is what the others are registered to. */
static struct plank lay_plank(const struct pulling_work *work, size_t block)
{
    const uint32_t seed = hg_hash(work->substrate.seed, (uint32_t)block);
    const float unit = hg_substrate_unit(&work->substrate);
    const bool is_key = block == work->plates->separation->set.count;
    const double slip =
        is_key || !work->has_grain ? 0 : work->plates->settings->misregister * unit * (0.6 + 0.5 * hg_random(seed, 0));
    const double angle = 2.4 * (double)block + 0.4; /* the golden angle, so that no two slip alike */
    const float sizes[2] = {(float)HG_MOTTLE_SIZE * unit, (float)HG_WOOD_SIZE * unit * (0.6F + hg_random(seed, 1))};
    const float grain = is_key ? 0.3F : 0.35F + 1.1F * hg_random(seed, 2) * hg_random(seed, 3);
    return (struct plank){
        {(int)lround(slip * cos(angle)), (int)lround(slip * sin(angle))},
        {{{sizes[0] * hg_random(seed, 4), sizes[0] * hg_random(seed, 5)}}, {{sizes[0], sizes[0]}}, HG_MOTTLE_WEAR},
        {{{2 * sizes[1] * hg_random(seed, 6), sizes[1] * hg_random(seed, 7)}},
         {{HG_WOOD_STRETCH * sizes[1], sizes[1]}},
         grain * HG_WOOD_WEAR}};
}

/* A stretch of a row, on its way through the blocks. */
struct pulled_span {
    struct hg_span span;
    float noise[HG_SPAN_LENGTH], wood[HG_SPAN_LENGTH], tooth[HG_SPAN_LENGTH];
};

HG_INLINE void print_block(const struct pulling_work *work, size_t block, const uint8_t *densities,
                           struct pulled_span *pulled)
{
    struct hg_span *span = &pulled->span;
    const int count = span->count;
    uint8_t any = 0;
    for (int i = 0; i < count; i++)
        any |= densities[i];
    if (!any)
        return;

    for (int i = 0; i < count; i++)
        span->shade[i] = (float)densities[i] / UINT8_MAX;
    if (work->has_grain) {
        float wear[HG_SPAN_LENGTH];
        memcpy(span->wear, pulled->tooth, sizeof span->wear);
        hg_tile_wear(&work->mottle, &work->planks[block].mottle, span);
        for (int i = 0; i < count; i++)
            wear[i] = span->wear[i] * pulled->noise[i];
        memset(span->wear, 0, sizeof span->wear);
        hg_tile_wear(&work->wood, &work->planks[block].wood, span);
        for (int i = 0; i < count; i++)
            span->shade[i] *= 1 - wear[i] - span->wear[i] * pulled->wood[i];
    }

    const vec3s ink = work->plates->separation->set.inks[block].colour;
    for (int c = 0; c < 3; c++)
        for (int i = 0; i < count; i++)
            span->colour[c][i] *= 1 - span->shade[i] * (1 - ink.raw[c]);
}

/* Where the picture is clear, ink shows by itself. */
static void store_clear(const struct hg_span *span, vec3s paper, uint8_t *pixels)
{
    for (int i = 0; i < span->count; i++, pixels += 4) {
        const vec3s colour = {{span->colour[0][i], span->colour[1][i], span->colour[2][i]}};
        const float alpha = fmaxf((float)pixels[3] / UINT8_MAX, 1 - glms_vec3_min(hg_filter_of(colour, paper)));
        pixels[3] = hg_to_byte(alpha);
        for (int c = 0; c < 3; c++)
            pixels[c] = pixels[3] ? hg_to_byte((colour.raw[c] - (1 - alpha) * paper.raw[c]) / alpha) : 0;
    }
}

HG_VECTORISED static void pull_span(const struct pulling_work *work, const struct bench *bench, int x, int y)
{
    const size_t width = work->image->width;
    const size_t first = (size_t)y * width + (size_t)x;
    struct pulled_span pulled;
    struct hg_span *span = &pulled.span;
    const int count = span->count = HG_MIN((int)width - x, HG_SPAN_LENGTH);
    span->x = x;
    span->y = y;
    span->drift = NULL;
    for (int c = 0; c < 3; c++)
        for (int i = 0; i < count; i++)
            span->colour[c][i] = work->paper.raw[c];
    if (work->has_grain)
        for (int i = 0; i < count; i++) {
            pulled.noise[i] = (float)bench->noises[x + i] / HG_USUAL_GRAIN;
            pulled.wood[i] = (float)bench->woods[x + i] / HG_USUAL_GRAIN;
            pulled.tooth[i] = (float)work->substrate.tooth[first + (size_t)i] * (HG_TOOTH_WEAR / HG_SUBSTRATE_RANGE);
        }
    for (size_t block = 0; block <= work->plates->separation->set.count; block++)
        print_block(work, block, bench->shifted + block * width + x, &pulled);

    static const int8_t smooth[HG_SPAN_LENGTH];
    memset(span->wear, 0, sizeof span->wear);
    if (work->image->channels == 4)
        store_clear(span, work->paper, work->pixels + 4 * first);
    else
        hg_span_print(span,
                      &(struct hg_substrate_row){work->paper, work->has_grain ? work->substrate.fibre + first : smooth,
                                                 smooth, work->fibre_gain, 0},
                      work->pixels + 3 * first, 3);
}

/* Past the plate's rim, its last pixels go on. */
static void shift_row(const struct hg_plate_band *band, const int shift[2], int y, int width, uint8_t *row)
{
    const uint8_t *source =
        band->finished.items +
        (size_t)(HG_MIN(HG_MAX(y - shift[1], band->top), band->bottom - 1) - band->top) * (size_t)width;
    const int left = HG_MIN(HG_MAX(shift[0], 0), width - 1);
    const int right = HG_MIN(HG_MAX(-shift[0], 0), width - 1);
    memset(row, source[0], (size_t)left);
    memcpy(row + left, source + right, (size_t)(width - left - right));
    memset(row + width - right, source[width - 1], (size_t)right);
}

static void pull_band(void *shared, size_t number, int thread)
{
    struct pulling_work *work = shared;
    struct bench *bench = &work->benches[thread];
    const struct hg_separation *separation = work->plates->separation;
    const int width = (int)work->image->width;
    const int height = (int)work->image->height;
    const int top = (int)number * BAND_ROWS;
    const int bottom = HG_MIN(top + BAND_ROWS, height);
    bool ok = !work->has_grain || hg_substrate_make_rows(&work->substrate, (uint32_t)top, (uint32_t)bottom);
    for (size_t block = 0; ok && block <= separation->set.count; block++) {
        struct hg_plate_band *band = &bench->bands[block];
        band->top = HG_MIN(HG_MAX(top - work->planks[block].shift[1], 0), height - 1);
        band->bottom = HG_MIN(HG_MAX(bottom - work->planks[block].shift[1], band->top + 1), height);
        ok = hg_plate_rows(work->plates, block, band) != NULL;
    }

    for (int y = top; ok && y < bottom; y++) {
        hg_mixes_spread(separation, offsetof(struct hg_mix, noise), (uint32_t)y, bench->noises);
        hg_mixes_spread(separation, offsetof(struct hg_mix, wood), (uint32_t)y, bench->woods);
        for (size_t block = 0; block <= separation->set.count; block++)
            shift_row(&bench->bands[block], work->planks[block].shift, y, width,
                      bench->shifted + block * (size_t)width);
        for (int x = 0; x < width; x += HG_SPAN_LENGTH)
            pull_span(work, bench, x, y);
    }
    if (!ok)
        work->failed = true;
}

bool hg_impression_pull(const struct hg_plates *plates, const struct hg_design *design, const struct hg_image *image,
                        uint8_t *pixels, struct hg_error *error)
{
    struct hg_arena scratch = {0};
    const bool has_grain = design->runs.rows && !plates->settings->is_proof;
    const size_t count = has_grain ? (size_t)image->width * image->height : 0;
    struct pulling_work work = {
        .plates = plates,
        .image = image,
        .paper = plates->settings->is_proof ? glms_vec3_one() : design->paper,
        .fibre_gain = design->fibre * HG_FIBRE_CONTRAST / HG_SUBSTRATE_RANGE,
        .has_grain = has_grain,
        .substrate = {image->width, image->height, design->seed, HG_NEW_RAW(&scratch, int8_t, count),
                      HG_NEW_RAW(&scratch, int8_t, count)},
        .mottle = has_grain ? hg_mottle_tile(&scratch) : (struct hg_tile){0},
        .wood = has_grain ? hg_wood_tile(&scratch) : (struct hg_tile){0},
        .benches = HG_NEW(&scratch, struct bench, (size_t)plates->threads),
    };
    work.pixels = pixels;
    for (size_t block = 0; block <= plates->separation->set.count; block++)
        work.planks[block] = lay_plank(&work, block);
    for (int i = 0; work.benches && i < plates->threads; i++) {
        work.benches[i].noises = HG_NEW_RAW(&scratch, uint8_t, image->width);
        work.benches[i].woods = HG_NEW_RAW(&scratch, uint8_t, image->width);
        work.benches[i].shifted = HG_NEW_RAW(&scratch, uint8_t, (size_t)image->width * (HG_MOST_INKS + 1));
    }

    if (!scratch.failed)
        hg_parallel(pull_band, &work, (image->height + BAND_ROWS - 1) / BAND_ROWS, plates->threads);
    for (int i = 0; work.benches && i < plates->threads; i++)
        for (size_t block = 0; block <= HG_MOST_INKS; block++)
            hg_arena_free(&work.benches[i].bands[block].memory);
    scratch.failed |= work.failed;
    const bool ok = hg_arena_ok(&scratch, error);
    hg_arena_free(&scratch);
    return ok;
}

bool hg_impression_of_one(const struct hg_plates *plates, size_t block, const struct hg_image *image, uint8_t *pixels,
                          struct hg_error *error)
{
    struct hg_plate_band band = {0, (int)image->height, .memory = {0}};
    const vec3s ink = plates->separation->set.inks[block].colour;
    const uint8_t *densities = hg_plate_rows(plates, block, &band);
    for (size_t i = 0; densities && i < (size_t)image->width * image->height; i++)
        for (uint32_t c = 0; c < image->channels; c++)
            pixels[i * image->channels + c] =
                c < 3 ? hg_to_byte(glm_lerp(1, ink.raw[c], (float)densities[i] / UINT8_MAX)) : UINT8_MAX;
    const bool ok = hg_arena_ok(&band.memory, error);
    hg_arena_free(&band.memory);
    return ok;
}
