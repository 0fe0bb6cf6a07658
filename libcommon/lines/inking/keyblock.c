#include "lines/inking/keyblock.h"

#include "base/buckets.h"
#include "base/parallel.h"
#include "lines/inking/pixel_ink.h"
#include "raster/scan.h"

enum { BAND_ROWS = 32, MOST_SPOTS = 256 };

/* The substrate's tooth, in thousandths of the picture. */
static const double tooth_size = 1.7;

/* The block over one band of rows. */
struct plate {
    struct hg_rectangle area;
    int left, right; /* the columns that have been cut */
    size_t stride;
    int32_t *coverage; /* from 0 to 255 */
    uint32_t *objects; /* where coverage is above 0 */
};

struct keyblock_work {
    const struct hg_keyblock *block;
    const struct hg_colour_image *colour;
    uint8_t *pixels;
    uint32_t *strip_of_rib;
    struct hg_buckets bins; /* the ribs whose quadrilateral, with the next rib, reaches each band */
    struct plate *plates;   /* one for each thread */
};

/* No pixel that is further from a piece's middle line gets any ink. */
HG_INLINE float extent_of(const struct hg_rib ribs[2])
{
    const float lengths[2] = {ribs[0].half_width * glms_vec2_norm(ribs[0].across),
                              ribs[1].half_width * glms_vec2_norm(ribs[1].across)};
    return 1 + HG_MAX(lengths[0], lengths[1]);
}

struct hg_rectangle hg_piece_reach(const struct hg_rib ribs[2], struct hg_rectangle within)
{
    const float extent = extent_of(ribs);
    const vec2s low = glms_vec2_minv(ribs[0].centre, ribs[1].centre);
    const vec2s high = glms_vec2_maxv(ribs[0].centre, ribs[1].centre);
    return (struct hg_rectangle){(int)hg_clamp(low.x - extent + 0.5F, within.left, within.right),
                                 (int)hg_clamp(low.y - extent + 0.5F, within.top, within.bottom),
                                 (int)hg_clamp(high.x + extent + 0.5F, within.left, within.right),
                                 (int)hg_clamp(high.y + extent + 0.5F, within.top, within.bottom)};
}

struct hg_piece hg_piece_at(const struct hg_keyblock *block, const struct hg_strip *strip, uint32_t rib)
{
    const struct hg_rib *ribs = &block->strips->ribs.items[rib];
    const struct hg_brush *brush = &block->brushes[strip->object];
    struct hg_piece quad = {.ribs = ribs,
                            .strip = strip,
                            .texture = strip->is_hidden ? NULL : brush->texture,
                            .round = {rib == strip->first, rib + 2 == strip->first + strip->count},
                            .opacity = strip->opacity};
    const vec2s direction = glms_vec2_divs(glms_vec2_sub(ribs[1].centre, ribs[0].centre),
                                           glms_vec2_distance(ribs[0].centre, ribs[1].centre));
    for (int i = 0; i < 2; i++)
        quad.half_widths[i] = ribs[i].half_width * glms_vec2_cross(direction, ribs[i].across);
    return quad;
}

double hg_keyblock_cells(const struct hg_keyblock *block)
{
    return 1 / (tooth_size * block->unit);
}

static hg_piece_end end_of(const struct hg_piece *piece, int end)
{
    const struct hg_rib *rib = &piece->ribs[end];
    return (hg_piece_end){rib->centre.x, rib->centre.y,           rib->across.x,
                          rib->across.y, piece->half_widths[end], piece->round[end]};
}

static float texture_at(const struct hg_piece *piece, hg_piece_cut cut)
{
    const struct hg_rib *ribs = piece->ribs;
    const vec2s place = {
        {ribs[0].along + (ribs[1].along - ribs[0].along) * cut.along, 0.5F + 0.5F * cut.aside / cut.half_width}};
    return hg_texture_ink(piece->texture, place, (vec2s){{1 / piece->strip->stroke_length, 0.5F / cut.half_width}});
}

/* The rows of its box that a piece may touch in eight columns. A long one that slants leaves most of them alone. */
HG_INLINE struct hg_scan_span rows_near(const struct hg_rib ribs[2], int left, struct hg_rectangle box)
{
    const vec2s along = glms_vec2_sub(ribs[1].centre, ribs[0].centre);
    if (fabsf(along.x) < HG_LANES)
        return (struct hg_scan_span){box.top, box.bottom};

    const float slope = along.y / along.x;
    const float middle = ribs[0].centre.y + slope * ((float)left + HG_LANES / 2.0F - ribs[0].centre.x);
    const float reach = extent_of(ribs) * sqrtf(1 + slope * slope) + fabsf(slope) * (HG_LANES - 1) / 2;
    return (struct hg_scan_span){(int)hg_clamp(middle - reach + 0.5F, box.top, box.bottom),
                                 (int)hg_clamp(middle + reach + 0.5F, box.top, box.bottom)};
}

HG_VECTORISED static void cut_rib(const struct keyblock_work *work, uint32_t rib, struct plate *plate)
{
    const struct hg_strip *strip = &work->block->strips->strips.items[work->strip_of_rib[rib]];
    const struct hg_piece piece = hg_piece_at(work->block, strip, rib);
    const struct hg_rectangle box = hg_piece_reach(piece.ribs, plate->area);
    const hg_piece_end ends[2] = {end_of(&piece, 0), end_of(&piece, 1)};
    const hg_integers object = HG_EVERY_LANE(hg_integers, (int32_t)strip->object);
    plate->left = HG_MIN(plate->left, box.left);
    plate->right = HG_MAX(plate->right, box.right);

    for (int x = box.left; x < box.right; x += HG_LANES) {
        const struct hg_scan_span rows = rows_near(piece.ribs, x, box);
        for (int y = rows.from; y < rows.to; y++) {
            float cover[HG_LANES];
#pragma GCC unroll 1
            for (int i = 0; i < HG_LANES; i++)
                cover[i] = cut_piece(ends[0], ends[1], (float)(x + i) + 0.5F, (float)y + 0.5F).coverage;
            for (int i = 0; piece.texture && i < HG_LANES; i++)
                if (cover[i] > 0)
                    cover[i] *= texture_at(&piece, cut_piece(ends[0], ends[1], (float)(x + i) + 0.5F, (float)y + 0.5F));

            int32_t bytes[HG_LANES];
#pragma GCC unroll 1
            for (int i = 0; i < HG_LANES; i++)
                bytes[i] = (int32_t)(hg_saturate(piece.opacity * cover[i]) * UINT8_MAX + 0.5F);

            const size_t at = (size_t)(y - plate->area.top) * plate->stride + (size_t)x;
            const hg_integers wins =
                (HG_INTEGERS_AT(bytes) > HG_INTEGERS_AT(plate->coverage + at)) & (HG_LANE_NUMBERS < box.right - x);
            HG_INTEGERS_OF(plate->objects + at) = HG_SELECT(wins, object, HG_INTEGERS_AT(plate->objects + at));
            HG_INTEGERS_OF(plate->coverage + at) =
                HG_SELECT(wins, HG_INTEGERS_AT(bytes), HG_INTEGERS_AT(plate->coverage + at));
        }
    }
}

/* Pixels that get ink. */
struct spots {
    size_t count;
    int32_t xs[MOST_SPOTS], ys[MOST_SPOTS];
    uint32_t objects[MOST_SPOTS];
    float opacities[MOST_SPOTS], grains[MOST_SPOTS];
};

HG_INLINE void ink_spots(const struct keyblock_work *work, struct spots *restrict spots)
{
    const struct hg_keyblock *block = work->block;
    const struct hg_image *image = &work->colour->image;
    const float *window = work->colour->window;
    const double cells = hg_keyblock_cells(block);
    for (size_t i = 0; i < spots->count; i++)
        spots->opacities[i] = spots->opacities[i] * within_window((float)spots->xs[i], window[0], window[2]) *
                              within_window((float)spots->ys[i], window[1], window[3]);

    bool has_grain = false;
    for (size_t i = 0; i < spots->count; i++) {
        spots->opacities[i] *= hg_veil_opening(&block->veil, spots->xs[i], spots->ys[i]);
        spots->grains[i] = image->channels > 1 ? (float)block->brushes[spots->objects[i]].settings.grain : 0;
        has_grain |= spots->grains[i] > 0;
    }
    for (size_t i = 0, count = has_grain ? spots->count : 0; i < count; i++)
        spots->opacities[i] *= ink_taken(spots->grains[i], (spots->xs[i] + 0.5) * cells, (spots->ys[i] + 0.5) * cells);

    for (size_t i = 0; i < spots->count; i++)
        hg_ink_pixel(work->pixels + ((size_t)spots->ys[i] * image->width + (size_t)spots->xs[i]) * image->channels,
                     image->channels, block->brushes[spots->objects[i]].colour, spots->opacities[i]);
    spots->count = 0;
}

/* Leaves the plate clean. */
HG_VECTORISED static void print_plate(const struct keyblock_work *work, const struct plate *plate)
{
    struct spots spots;
    spots.count = 0;
    for (int y = plate->area.top; y < plate->area.bottom; y++) {
        const size_t row = (size_t)(y - plate->area.top) * plate->stride;
        int32_t *coverage = plate->coverage + row;
        for (int left = plate->left; left < plate->right; left += HG_LANES) {
            const hg_integers is_cut = HG_INTEGERS_AT(coverage + left) > 0;
            for (unsigned lanes = hg_lane_bits(&is_cut); lanes; lanes &= lanes - 1, spots.count++) {
                const int x = left + __builtin_ctz(lanes);
                spots.xs[spots.count] = x;
                spots.ys[spots.count] = y;
                spots.objects[spots.count] = plate->objects[row + (size_t)x];
                spots.opacities[spots.count] = (float)coverage[x] / UINT8_MAX;
                coverage[x] = 0;
            }
            if (spots.count > MOST_SPOTS - HG_LANES)
                ink_spots(work, &spots);
        }
    }
    ink_spots(work, &spots);
}

static void print_band(void *shared, size_t band, int thread)
{
    struct keyblock_work *work = shared;
    const struct hg_image *image = &work->colour->image;
    const struct hg_bucket ribs = hg_buckets_get(&work->bins, band);
    struct plate plate = work->plates[thread];
    const int top = (int)band * BAND_ROWS;
    plate.area = (struct hg_rectangle){0, top, (int)image->width, HG_MIN(top + BAND_ROWS, (int)image->height)};
    plate.left = plate.area.right;
    for (size_t i = 0; i < ribs.count; i++)
        cut_rib(work, ribs.items[i], &plate);
    print_plate(work, &plate);
}

static void bin_quads(struct keyblock_work *work)
{
    const struct hg_strips *strips = work->block->strips;
    const struct hg_rectangle picture = {0, 0, (int)work->colour->image.width, (int)work->colour->image.height};
    for (uint32_t s = 0; s < strips->strips.count; s++) {
        const struct hg_strip strip = strips->strips.items[s];
        for (uint32_t rib = strip.first; rib + 1 < strip.first + strip.count; rib++) {
            const struct hg_rectangle box = hg_piece_reach(&strips->ribs.items[rib], picture);
            work->strip_of_rib[rib] = s;
            for (int band = box.top / BAND_ROWS; band * BAND_ROWS < box.bottom; band++)
                hg_buckets_add(&work->bins, (size_t)band, rib);
        }
    }
}

bool hg_keyblock_print(const struct hg_keyblock *block, const struct hg_colour_image *colour, uint8_t *pixels,
                       struct hg_error *error)
{
    struct hg_arena scratch = {0};
    const size_t band_count = (colour->image.height + BAND_ROWS - 1) / BAND_ROWS;
    struct plate plates[HG_MAX_THREADS];
    struct keyblock_work work = {
        .block = block, .colour = colour, .bins = hg_buckets_start(band_count, &scratch), .plates = plates};
    work.pixels = pixels;
    work.strip_of_rib = HG_NEW_RAW(&scratch, uint32_t, block->strips->ribs.count);
    const size_t stride = (size_t)colour->image.width + HG_LANES;
    for (int i = 0; i < block->threads; i++)
        plates[i] = (struct plate){.stride = stride,
                                   .coverage = HG_NEW(&scratch, int32_t, BAND_ROWS * stride),
                                   .objects = HG_NEW(&scratch, uint32_t, BAND_ROWS * stride)};
    while (!scratch.failed && hg_buckets_pass(&work.bins, &scratch))
        bin_quads(&work);

    const bool ok = hg_arena_ok(&scratch, error);
    if (ok)
        hg_parallel(print_band, &work, band_count, block->threads);
    hg_arena_free(&scratch);
    return ok;
}
