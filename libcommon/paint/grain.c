#include "paint/grain.h"

#include "paint/formulas.h"

#include <string.h>

enum {
    WIDEST_TILE = 256,
    MOTTLE_SIDE = WIDEST_TILE,
    WOOD_WIDTH = WIDEST_TILE,
    WOOD_HEIGHT = 1024,
    WOOD_RINGS = 84,
    FRACTION_BITS = 16
};

/* Where a column of the plane falls among a layer's cells. */
struct columns {
    int32_t *cells;
    float *weights;
    float *lattice; /* one row of the cells' own values, with the first again at the end */
};

HG_VECTORISED static void stretch_lattice_row(struct hg_noise_layer layer, uint32_t row, struct columns columns,
                                              uint32_t width, float *restrict values)
{
    const uint32_t seed = hg_hash(layer.seed, row % layer.rows);
    for (uint32_t cell = 0; cell < layer.columns; cell++)
        columns.lattice[cell] = layer.gain * hg_random_signed(seed, cell);
    columns.lattice[layer.columns] = columns.lattice[0];

    for (size_t x = 0; x < width; x++) {
        const float left = columns.lattice[columns.cells[x]];
        values[x] = left + (columns.lattice[columns.cells[x] + 1] - left) * columns.weights[x];
    }
}

HG_VECTORISED static void add_between(const float *upper, const float *lower, float weight, uint32_t width,
                                      float *restrict values)
{
    for (size_t x = 0; x < width; x++)
        values[x] += upper[x] + (lower[x] - upper[x]) * weight;
}

/* Each row of cells is stretched to the plane's width once, and the rows between are mixed from two of those. */
void hg_field_add_noise(const struct hg_field_rows *field, struct hg_noise_layer layer, struct hg_arena *scratch)
{
    const struct columns columns = {HG_NEW_RAW(scratch, int32_t, field->width),
                                    HG_NEW_RAW(scratch, float, field->width),
                                    HG_NEW_RAW(scratch, float, layer.columns + 1)};
    float *stretched[2] = {HG_NEW_RAW(scratch, float, field->width), HG_NEW_RAW(scratch, float, field->width)};
    if (scratch->failed)
        return;
    const double cells_per_value = (double)layer.columns / field->width;
    for (int x = 0; x < (int)field->width; x++) {
        const double position = (x + 0.5) * cells_per_value;
        columns.cells[x] = (int32_t)position;
        columns.weights[x] = hg_ease((float)(position - columns.cells[x]));
    }

    uint32_t next_row = 0; /* of cells: the first that has not been stretched */
    for (uint32_t y = field->top; y < field->bottom; y++) {
        const double position = (y + 0.5) * layer.rows / field->height;
        const uint32_t row = (uint32_t)position;
        for (next_row = HG_MAX(next_row, row); next_row <= row + 1; next_row++)
            stretch_lattice_row(layer, next_row, columns, field->width, stretched[next_row % 2]);
        add_between(stretched[row % 2], stretched[(row + 1) % 2], hg_ease((float)(position - row)), field->width,
                    field->values + (size_t)(y - field->top) * field->width);
    }
}

static float *layered_noise(uint32_t width, uint32_t height, const struct hg_noise_layer *layers, size_t count,
                            struct hg_arena *arena)
{
    const struct hg_field_rows field = {width, height, 0, height, HG_NEW(arena, float, (size_t)width *height)};
    for (size_t i = 0; i < count && !arena->failed; i++)
        hg_field_add_noise(&field, layers[i], arena);
    return field.values;
}

struct hg_tile hg_mottle_tile(struct hg_arena *arena)
{
    /* The two layers that are wider than tall are the sweeps of the printer's pad. */
    static const struct hg_noise_layer layers[] = {{3, 4, 1, 0.55F},   {7, 9, 2, 0.4F},   {6, 31, 3, 0.28F},
                                                   {23, 27, 4, 0.25F}, {19, 83, 5, 0.2F}, {67, 71, 6, 0.22F},
                                                   {127, 113, 7, 0.2F}};
    return (struct hg_tile){MOTTLE_SIDE, MOTTLE_SIDE,
                            layered_noise(MOTTLE_SIDE, MOTTLE_SIDE, layers, HG_COUNT(layers), arena)};
}

/* A plank cuts the tree's rings at a slant. Where the cut is level with them, they open into long loops. */
struct hg_tile hg_wood_tile(struct hg_arena *arena)
{
    static const struct hg_noise_layer bends[] = {
        {3, 4, 11, 12}, {5, 9, 12, 3.6F}, {13, 29, 13, 0.7F}, {47, 90, 14, 0.14F}};
    static const struct hg_noise_layer fading[] = {{4, 9, 15, 0.55F}, {11, 150, 16, 0.35F}};
    static const struct hg_noise_layer pores = {70, 512, 17, 0.2F};
    float *values = layered_noise(WOOD_WIDTH, WOOD_HEIGHT, bends, HG_COUNT(bends), arena);
    const float *strengths = layered_noise(WOOD_WIDTH, WOOD_HEIGHT, fading, HG_COUNT(fading), arena);
    if (arena->failed)
        return (struct hg_tile){0};

    for (int y = 0; y < WOOD_HEIGHT; y++) {
        for (int i = y * WOOD_WIDTH; i < (y + 1) * WOOD_WIDTH; i++) {
            const float age = values[i] + WOOD_RINGS * (1 + (float)y / WOOD_HEIGHT);
            const float season = age - (float)(int)age;
            const float hardness = hg_ease(season / 0.75F) * hg_ease((1 - season) / 0.25F);
            values[i] = (2 * hardness * hardness - 0.74F) * (0.6F + strengths[i]);
        }
    }
    hg_field_add_noise(&(struct hg_field_rows){WOOD_WIDTH, WOOD_HEIGHT, 0, WOOD_HEIGHT, values}, pores, arena);
    return (struct hg_tile){WOOD_WIDTH, WOOD_HEIGHT, values};
}

/* A row of samples: the first at (u, v), in tiles from 0 to 1, and each one `step` further right. */
struct tile_row {
    float u, v, step;
    float gain;
};

HG_VECTORISED static void add_samples(const struct hg_tile *tile, struct tile_row row, float *restrict sums, int count)
{
    const float height = row.v * (float)tile->height;
    const uint32_t above = (uint32_t)height;
    const float *upper = tile->values + (size_t)(above & (tile->height - 1)) * tile->width;
    const float *lower = tile->values + (size_t)((above + 1) & (tile->height - 1)) * tile->width;
    const float lower_gain = row.gain * (height - (float)above);
    const float upper_gain = row.gain - lower_gain;

    /* In fixed point, where overflow is just the tile repeating. */
    const float scale = (float)(tile->width << FRACTION_BITS);
    const uint32_t start = (uint32_t)(row.u * scale);
    const uint32_t step = (uint32_t)(HG_MIN(row.step, 1) * scale);
    const uint32_t mask = tile->width - 1;

    /* The two rows are mixed once, as far as they are needed, and each sample then takes two neighbours in one load. */
    const uint32_t first = start >> FRACTION_BITS;
    const uint64_t passed = ((uint64_t)(count - 1) * step >> FRACTION_BITS) + 3;
    const uint32_t needed = (uint32_t)HG_MIN(passed, tile->width + 1);
    float mixed[WIDEST_TILE + 1];
    for (uint32_t done = 0; done < needed;) {
        const size_t column = (first + done) & mask;
        const size_t length = HG_MIN(needed - done, tile->width - column);
        for (size_t i = 0; i < length; i++)
            mixed[done + i] = upper[column + i] * upper_gain + lower[column + i] * lower_gain;
        done += (uint32_t)length;
    }

    const uint32_t fraction = start - (first << FRACTION_BITS);
    struct {
        float left, right;
    } pairs[HG_SPAN_LENGTH];
    for (int i = 0; i < count; i++)
        memcpy(&pairs[i], &mixed[(fraction + (uint32_t)i * step) >> FRACTION_BITS & mask], sizeof pairs[i]);
    for (int i = 0; i < count; i++) {
        const uint32_t position = fraction + (uint32_t)i * step;
        const float weight = (float)(int32_t)(position & ((1U << FRACTION_BITS) - 1)) / (1 << FRACTION_BITS);
        sums[i] += pairs[i].left + (pairs[i].right - pairs[i].left) * weight;
    }
}

/* The same, where each pixel has a place of its own. Tiles are counted from the span's start, to keep the digits. */
HG_VECTORISED static void add_drifting_samples(const struct hg_tile *tile, struct tile_row row, float down_step,
                                               const float (*restrict drift)[HG_SPAN_LENGTH], float *restrict sums,
                                               int count)
{
    const float *restrict values = tile->values;
    const int width = (int)tile->width;
    const int height = (int)tile->height;
    for (int i = 0; i < count; i++) {
        const float u = row.u + ((float)i + drift[0][i]) * row.step;
        const float v = row.v + drift[1][i] * down_step;
        const float x = (u - floorf(u)) * (float)width;
        const float y = (v - floorf(v)) * (float)height;
        const int column = (int)x;
        const int line = (int)y;
        const int left = column & (width - 1);
        const int right = (column + 1) & (width - 1);
        const int upper = (line & (height - 1)) * width;
        const int lower = ((line + 1) & (height - 1)) * width;
        const float above = values[upper + left] + (values[upper + right] - values[upper + left]) * (x - (float)column);
        const float below = values[lower + left] + (values[lower + right] - values[lower + left]) * (x - (float)column);
        sums[i] += row.gain * (above + (below - above) * (y - (float)line));
    }
}

void hg_tile_wear(const struct hg_tile *tile, const struct hg_tiling *tiling, struct hg_span *span)
{
    if (tiling->gain == 0 || span->count == 0)
        return;
    const struct tile_row row = {tile_coordinate((float)span->x + 0.5F, tiling->origin.x, tiling->size.x),
                                 tile_coordinate((float)span->y + 0.5F, tiling->origin.y, tiling->size.y),
                                 1 / tiling->size.x, tiling->gain};
    if (span->drift)
        add_drifting_samples(tile, row, 1 / tiling->size.y, span->drift, span->wear, span->count);
    else
        add_samples(tile, row, span->wear, span->count);
}
