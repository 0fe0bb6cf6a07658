#include "stamp/layer.h"

#include "base/lanes.h"

#include <string.h>

enum { MOST_OPEN = 64 };

/* No more than this could show through, which is one step of a byte at most. */
static const float no_room = 0.004F;

/* A value that runs straight across the screen. It counts from the corner of a box, so that floats are enough. */
struct ramp {
    float per_x, per_y, at_origin;
};

/* A quad, as seen from the pixels. u and v are their ramps over that of 1 / w. */
struct mapping {
    struct ramp u, v, over_w, nearness;
    struct ramp sides[4]; /* see side_at */
    struct hg_rectangle box;
    const struct hg_stamp_level *levels[2];
    float coarser_share;
    float tint[4];
};

struct hg_rectangle hg_quad_box(const struct hg_quad *quad, struct hg_rectangle area)
{
    struct hg_box box = HG_EMPTY_BOX;
    for (int k = 0; k < 4; k++) {
        const struct hg_screen_point corner = hg_quad_point(quad, (float)(k & 1), (float)(k >> 1));
        hg_box_include(&box, (struct hg_vec3){corner.x, corner.y, 0});
    }
    return (struct hg_rectangle){
        (int)hg_clamp(box.low.x - 0.5, area.left, area.right), (int)hg_clamp(box.low.y - 0.5, area.top, area.bottom),
        (int)hg_clamp(box.high.x + 1.5, area.left, area.right), (int)hg_clamp(box.high.y + 1.5, area.top, area.bottom)};
}

static struct ramp ramp_from(struct hg_vec3 row, double scale, struct hg_rectangle box)
{
    return (struct ramp){(float)(row.x * scale), (float)(row.y * scale),
                         (float)((row.x * (box.left + 0.5) + row.y * (box.top + 0.5) + row.z) * scale)};
}

/* Mixes two levels only around the size at which it changes from one to the other. */
struct hg_level_mix hg_quad_levels(const struct hg_stamp *stamp, const struct hg_quad *quad)
{
    const struct hg_screen_point ends[4] = {hg_quad_point(quad, 0, 0.5F), hg_quad_point(quad, 1, 0.5F),
                                            hg_quad_point(quad, 0.5F, 0), hg_quad_point(quad, 0.5F, 1)};
    const double across = stamp->levels[0].width / hg_screen_distance(ends[0], ends[1]);
    const double down = stamp->levels[0].height / hg_screen_distance(ends[2], ends[3]);
    const float texels = (float)hg_clamp(fmax(sqrt(across * down), 0.6 * fmax(across, down)), 1, 1e9);
    const float level = hg_clamp_float(log2f(texels) - 0.3F, 0, (float)stamp->level_count - 1);
    const float share = hg_saturate(5 * (level - (float)(int)level) - 2);
    return (struct hg_level_mix){(int)level + (share == 1), share < 1 ? share : 0};
}

/* False if the quad is seen edge on. */
static bool map_quad(const struct hg_stamp *stamp, const struct hg_quad *quad, struct hg_rectangle area,
                     struct mapping *mapping)
{
    const struct hg_vec3 across = {quad->across.x, quad->across.y, quad->across.w};
    const struct hg_vec3 down = {quad->down.x, quad->down.y, quad->down.w};
    const struct hg_vec3 origin = {quad->origin.x, quad->origin.y, quad->origin.w};
    const struct hg_vec3 rows[3] = {hg_cross(down, origin), hg_cross(origin, across), hg_cross(across, down)};
    const double determinant = hg_dot(across, rows[0]);
    if (!(fabs(determinant) > 1e-4 * origin.z * origin.z * origin.z))
        return false;

    const struct hg_vec3 nearness =
        hg_add_scaled(hg_add_scaled(hg_scale(rows[0], quad->across.nearness), rows[1], quad->down.nearness), rows[2],
                      quad->origin.nearness);
    const struct hg_rectangle box = hg_quad_box(quad, area);
    const float alpha = quad->tint[3] / UINT8_MAX;
    *mapping = (struct mapping){ramp_from(rows[0], 1 / determinant, box),
                                ramp_from(rows[1], 1 / determinant, box),
                                ramp_from(rows[2], 1 / determinant, box),
                                ramp_from(nearness, 1 / determinant, box),
                                .box = box,
                                .tint = {quad->tint[0] * alpha, quad->tint[1] * alpha, quad->tint[2] * alpha, alpha}};
    const struct hg_level_mix mix = hg_quad_levels(stamp, quad);
    mapping->levels[0] = &stamp->levels[mix.finer];
    mapping->levels[1] = mapping->levels[0] + 1;
    mapping->coarser_share = mix.coarser_share;
    return true;
}

/* Two channels of each of eight texels, each in 16 bits. */
typedef uint16_t channel_pairs __attribute__((vector_size(sizeof(hg_integers))));

/* `share` is of 256, and stands in both halves of a lane. */
#define MIX(a, b, share) (((a) * (256 - (share)) + (b) * (share) + 128) >> 8)

HG_INLINE uint64_t two_texels(const int32_t *first)
{
    uint64_t both = 0;
    memcpy(&both, first, sizeof both);
    return both;
}

/* For each lane, the texel at its index and the one to the right of that. */
HG_INLINE void fetch(const int32_t *texels, const hg_integers *indices, hg_integers found[2])
{
    const hg_integers at = *indices;
    const hg_integers some = (hg_integers)(hg_words){two_texels(texels + at[0]), two_texels(texels + at[1]),
                                                     two_texels(texels + at[4]), two_texels(texels + at[5])};
    const hg_integers rest = (hg_integers)(hg_words){two_texels(texels + at[2]), two_texels(texels + at[3]),
                                                     two_texels(texels + at[6]), two_texels(texels + at[7])};
    found[0] = __builtin_shufflevector(some, rest, 0, 2, 8, 10, 4, 6, 12, 14);
    found[1] = __builtin_shufflevector(some, rest, 1, 3, 9, 11, 5, 7, 13, 15);
}

/* The colour between the four nearest texels, from 0 to 255. Off the texture, that is its clear rim. */
HG_INLINE void sample(const struct hg_stamp_level *level, const hg_floats *u, const hg_floats *v, hg_floats colour[4])
{
    hg_integers places[2]; /* in 256ths of a texel */
    for (int k = 0; k < 2; k++) {
        const float size = 256 * (float)(k ? level->height : level->width);
        hg_floats place = *(k ? v : u) * size + 128;
        place = (hg_floats)((place > 0) & (hg_integers)place);
        place = (hg_floats)HG_SELECT(place < size + 255, place, (hg_floats){0} + size + 255);
        places[k] = __builtin_convertvector(place, hg_integers);
    }

    const ptrdiff_t stride = level->width + 2;
    const hg_integers first = (places[1] >> 8) * (int32_t)stride + (places[0] >> 8);
    hg_integers texels[4];
    fetch(level->texels, &first, texels);
    fetch(level->texels + stride, &first, texels + 2);

    const channel_pairs across = (channel_pairs)((places[0] & 255) | (places[0] & 255) << 16);
    const channel_pairs down = (channel_pairs)((places[1] & 255) | (places[1] & 255) << 16);
    for (int odd = 0; odd < 2; odd++) {
        channel_pairs pairs[4];
        for (int k = 0; k < 4; k++)
            pairs[k] = odd ? (channel_pairs)texels[k] >> 8 : (channel_pairs)texels[k] & 255;
        const hg_integers mixed =
            (hg_integers)MIX(MIX(pairs[0], pairs[1], across), MIX(pairs[2], pairs[3], across), down);
        colour[odd] = __builtin_convertvector(mixed & 255, hg_floats);
        colour[odd + 2] = __builtin_convertvector(mixed >> 16, hg_floats);
    }
}

#define RAMP_AT(ramp, column, row) ((ramp).at_origin + (ramp).per_y * (float)(row) + (ramp).per_x * (column))

/* The columns of a row, counted within the box, where u and v may be from 0 to 1. */
HG_INLINE struct hg_scan_span find_span(const struct mapping *mapping, int row)
{
    const int width = mapping->box.right - mapping->box.left;
    float from = 0;
    float to = (float)width - 1;
    for (int k = 0; k < 4; k++) {
        const float bound = mapping->sides[k].at_origin + mapping->sides[k].per_y * (float)row;
        from = mapping->sides[k].per_x > 0 ? HG_MAX(from, bound) : from;
        to = mapping->sides[k].per_x < 0 ? HG_MIN(to, bound) : to;
    }
    return from <= to ? (struct hg_scan_span){(int)(from + 0.999F), (int)to + 1} : (struct hg_scan_span){0, 0};
}

/* Eight pixels of a row. */
struct block {
    size_t at;
    int row;
    hg_floats columns, nearness;
    hg_floats room;        /* the share of each that is still open to paint at this nearness */
    hg_integers is_behind; /* the nearer of its levels */
};

HG_INLINE void find_room(const struct hg_paint_layer *layer, struct block *block)
{
    block->room = 1 - HG_LANES_AT(layer->paint[3] + block->at);
    if (!layer->behind)
        return;

    const hg_floats behind = HG_LANES_AT(layer->behind + block->at);
    const hg_floats between = HG_LANES_AT(layer->depths.far_share + block->at) * (block->room + behind) - behind;
    const hg_integers is_open = block->nearness >= HG_LANES_AT(layer->depths.far + block->at);
    block->is_behind = block->nearness < HG_LANES_AT(layer->depths.near + block->at);
    block->room = (hg_floats)HG_SELECT(block->is_behind, is_open & (hg_integers)between, block->room);
}

HG_INLINE void paint_block(const struct hg_paint_layer *layer, const struct mapping *mapping, const struct block *block)
{
    const int row = block->row;
    const hg_floats w = 1 / RAMP_AT(mapping->over_w, block->columns, row);
    const hg_floats u = RAMP_AT(mapping->u, block->columns, row) * w;
    const hg_floats v = RAMP_AT(mapping->v, block->columns, row) * w;
    hg_floats colour[4];
    sample(mapping->levels[0], &u, &v, colour);
    if (mapping->coarser_share > 0) {
        hg_floats coarser[4];
        sample(mapping->levels[1], &u, &v, coarser);
        for (int c = 0; c < 4; c++)
            colour[c] += (coarser[c] - colour[c]) * mapping->coarser_share;
    }

    for (int c = 0; c < 4; c++)
        HG_LANES_OF(layer->paint[c] + block->at) += colour[c] * mapping->tint[c] * block->room;
    const hg_floats alpha = colour[3] * mapping->tint[3];
    if (layer->behind)
        HG_LANES_OF(layer->behind + block->at) += (hg_floats)(block->is_behind & (hg_integers)(alpha * block->room));
    if (layer->veil) {
        const hg_integers hides = (block->nearness > HG_LANES_AT(layer->stroke_levels + block->at)) & (block->room > 0);
        HG_LANES_OF(layer->veil + block->at) +=
            (hg_floats)(hides & (hg_integers)(alpha * (1 - HG_LANES_AT(layer->veil + block->at))));
    }
}

HG_INLINE void paint_blocks(const struct hg_paint_layer *layer, const struct mapping *mapping,
                            const struct block *blocks, size_t count)
{
    for (size_t i = 0; i < count; i++)
        paint_block(layer, mapping, &blocks[i]);
}

/*
 * Whether a block has room is as good as random. So those that have are listed without a branch, and painted afterward
 * in a plain loop, where the processor can work on several at once.
 */
HG_VECTORISED static void lay_quad(const struct hg_paint_layer *shared, const struct mapping *restrict mapping)
{
    const struct hg_paint_layer layer = *shared;
    const struct hg_rectangle box = mapping->box;
    struct block open[MOST_OPEN];
    size_t count = 0;
    for (int row = 0; row < box.bottom - box.top; row++) {
        const struct hg_scan_span span = find_span(mapping, row);
        const size_t first = (size_t)(box.top + row - layer.area.top) * (size_t)layer.area.right + (size_t)box.left;
        for (int column = span.from; column < span.to; column += HG_SCAN_LANES) {
            struct block *block = &open[count];
            block->at = first + (size_t)column;
            block->row = row;
            block->columns = (hg_floats){0, 1, 2, 3, 4, 5, 6, 7} + (float)column;
            block->nearness = RAMP_AT(mapping->nearness, block->columns, row);
            find_room(&layer, block);

            const hg_integers is_wanted = (block->room > no_room) & (block->columns < (float)span.to);
            block->room = (hg_floats)(is_wanted & (hg_integers)block->room);
            count += hg_any_lane(&is_wanted);
            if (count == MOST_OPEN) {
                paint_blocks(&layer, mapping, open, count);
                count = 0;
            }
        }
    }
    paint_blocks(&layer, mapping, open, count);
}

/*
 * The side of the quad where u or v is `bound`, as the column at which it crosses each row, with half a pixel to spare.
 * `inward` is 1 if the inside has greater values, and else -1. Of per_x, only the sign counts: it points inside.
 */
static struct ramp side_at(struct ramp part, struct ramp whole, float bound, float inward)
{
    const struct ramp ramp = {inward * (part.per_x - bound * whole.per_x), inward * (part.per_y - bound * whole.per_y),
                              inward * (part.at_origin - bound * whole.at_origin)};
    const float slack = (fabsf(ramp.per_x) + fabsf(ramp.per_y)) / 2;
    if (fabsf(ramp.per_x) <= 1e-5F * slack)
        return (struct ramp){0, 0, 0};
    return (struct ramp){ramp.per_x, -ramp.per_y / ramp.per_x, -(ramp.at_origin + slack) / ramp.per_x};
}

void hg_layer_add(const struct hg_paint_layer *layer, const struct hg_stamp *stamp, const struct hg_quad *quad,
                  struct hg_rectangle clip)
{
    struct mapping mapping;
    if (!map_quad(stamp, quad, clip, &mapping))
        return;

    const struct hg_stamp_level *level = mapping.levels[mapping.coarser_share > 0];
    for (size_t k = 0; k < 2; k++) {
        mapping.sides[2 * k] = side_at(k ? mapping.v : mapping.u, mapping.over_w, level->low[k], 1);
        mapping.sides[2 * k + 1] = side_at(k ? mapping.v : mapping.u, mapping.over_w, level->high[k], -1);
    }
    lay_quad(layer, &mapping);
}
