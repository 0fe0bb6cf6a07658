#include "stamp/layer.h"

#include "base/lanes.h"
#include "stamp/sample.h"

enum { MOST_OPEN = HG_MOST_SAMPLES / HG_LANES };

/* No more than this could show through, which is one step of a byte at most. */
static const float no_room = 0.004F;

/* A value that runs straight across the screen. It counts from the corner of a box, so that floats are enough. */
struct layer_ramp {
    float per_x, per_y, at_origin;
};

/* A quad, as seen from the pixels. u and v are their ramps over that of 1 / w. */
struct mapping {
    struct layer_ramp u, v, over_w, nearness;
    struct layer_ramp sides[4]; /* see side_at */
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

static struct layer_ramp ramp_from(struct hg_vec3 row, double scale, struct hg_rectangle box)
{
    return (struct layer_ramp){(float)(row.x * scale), (float)(row.y * scale),
                               (float)((row.x * (box.left + 0.5) + row.y * (box.top + 0.5) + row.z) * scale)};
}

/* Mixes two levels only around the size at which it changes from one to the other. */
struct hg_level_mix hg_quad_levels(const struct hg_stamp *stamp, const struct hg_quad *quad)
{
    const struct hg_screen_point ends[4] = {hg_quad_point(quad, 0, 0.5F), hg_quad_point(quad, 1, 0.5F),
                                            hg_quad_point(quad, 0.5F, 0), hg_quad_point(quad, 0.5F, 1)};
    const double across = stamp->levels[0].width / hg_screen_distance(ends[0], ends[1]);
    const double down = stamp->levels[0].height / hg_screen_distance(ends[2], ends[3]);
    const float texels = (float)hg_clamp(HG_MAX(sqrt(across * down), 0.6 * HG_MAX(across, down)), 1, 1e9);
    const float level = hg_clamp_float(log2f(texels) - 0.3F, 0, (float)stamp->level_count - 1);
    const float share = hg_saturate(5 * (level - (float)(int)level) - 2);
    return (struct hg_level_mix){(int)level + (share == 1), share < 1 ? share : 0};
}

/* False if the quad is seen edge on. */
static bool map_quad(const struct hg_stamp *stamp, const struct hg_quad *quad, struct hg_level_mix mix,
                     struct hg_rectangle box, struct mapping *mapping)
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

    const float alpha = quad->tint[3] / UINT8_MAX;
    *mapping = (struct mapping){ramp_from(rows[0], 1 / determinant, box),
                                ramp_from(rows[1], 1 / determinant, box),
                                ramp_from(rows[2], 1 / determinant, box),
                                ramp_from(nearness, 1 / determinant, box),
                                .box = box,
                                .tint = {quad->tint[0] * alpha, quad->tint[1] * alpha, quad->tint[2] * alpha, alpha}};

    mapping->levels[0] = &stamp->levels[mix.finer];
    mapping->levels[1] = mapping->levels[0] + 1;
    mapping->coarser_share = mix.coarser_share;
    return true;
}

#define RAMP_AT(ramp, column, row) ((ramp).at_origin + (ramp).per_y * (row) + (ramp).per_x * (column))

/* The columns of eight rows, counted within the box, where u and v may be from 0 to 1. */
HG_INLINE void find_spans(const struct mapping *mapping, int first_row, int32_t *from, int32_t *to)
{
    const hg_floats rows = __builtin_convertvector(HG_LANE_NUMBERS + first_row, hg_floats);
    hg_floats first = HG_EVERY_LANE(hg_floats, 0);
    hg_floats last = first + (float)(mapping->box.right - mapping->box.left - 1);
    for (int k = 0; k < 4; k++) {
        const hg_floats bound = mapping->sides[k].at_origin + mapping->sides[k].per_y * rows;
        first = (hg_floats)HG_SELECT((bound > first) & -(mapping->sides[k].per_x > 0), bound, first);
        last = (hg_floats)HG_SELECT((bound < last) & -(mapping->sides[k].per_x < 0), bound, last);
    }

    const hg_integers is_any = first <= last;
    HG_INTEGERS_OF(from) = __builtin_convertvector((hg_floats)(is_any & (hg_integers)(first + 0.999F)), hg_integers);
    HG_INTEGERS_OF(to) = __builtin_convertvector((hg_floats)(is_any & (hg_integers)last), hg_integers) - is_any;
}

/* Up to eight pixels of a row. */
struct block {
    size_t at;
    int column, row; /* within the box */
    int length;      /* of the rest of the quad's span */
};

/* Blocks that have room for a quad's paint. */
struct open_blocks {
    size_t count;
    size_t at[MOST_OPEN];
    float columns[MOST_OPEN], rows[MOST_OPEN]; /* of their first pixels, within the box */
    hg_floats rooms[MOST_OPEN];        /* the share of each pixel that is still open to paint at this nearness */
    hg_integers are_behind[MOST_OPEN]; /* the nearer of its levels */
};

/* Lists a block if it has room. That is as good as random, so it takes no branch. */
HG_INLINE void offer_block(const struct hg_paint_layer *layer, const struct mapping *mapping, struct block block,
                           struct open_blocks *open, size_t *count)
{
    hg_floats room = 1 - HG_LANES_AT(layer->paint[3] + block.at);
    if (layer->behind) {
        const hg_floats columns = __builtin_convertvector(HG_LANE_NUMBERS + block.column, hg_floats);
        const hg_floats nearness = RAMP_AT(mapping->nearness, columns, (float)block.row);
        const hg_floats behind = HG_LANES_AT(layer->behind + block.at);
        const hg_floats between = HG_LANES_AT(layer->depths.far_share + block.at) * (room + behind) - behind;
        const hg_integers is_open = nearness >= HG_LANES_AT(layer->depths.far + block.at);
        const hg_integers is_behind = nearness < HG_LANES_AT(layer->depths.near + block.at);
        room = (hg_floats)HG_SELECT(is_behind, is_open & (hg_integers)between, room);
        open->are_behind[*count] = is_behind;
    }

    const hg_integers is_wanted = (room > no_room) & (HG_LANE_NUMBERS < block.length);
    open->at[*count] = block.at;
    open->columns[*count] = (float)block.column;
    open->rows[*count] = (float)block.row;
    open->rooms[*count] = (hg_floats)(is_wanted & (hg_integers)room);
    *count += hg_any_lane(&is_wanted);
}

HG_INLINE void sample_blocks(const struct mapping *mapping, const struct open_blocks *open,
                             struct hg_stamp_samples *samples)
{
    const hg_floats lanes = __builtin_convertvector(HG_LANE_NUMBERS, hg_floats);
    const struct layer_ramp u = mapping->u;
    const struct layer_ramp v = mapping->v;
    const struct layer_ramp over_w = mapping->over_w;
    for (size_t i = 0; i < open->count + open->count % 2; i++) {
        const size_t block = HG_MIN(i, open->count - 1);
        const hg_floats columns = lanes + open->columns[block];
        const hg_floats row = HG_EVERY_LANE(hg_floats, open->rows[block]);
        const hg_floats w = 1 / RAMP_AT(over_w, columns, row);
        HG_LANES_OF(samples->u + i * HG_LANES) = RAMP_AT(u, columns, row) * w;
        HG_LANES_OF(samples->v + i * HG_LANES) = RAMP_AT(v, columns, row) * w;
    }

    samples->count = open->count * HG_LANES;
    hg_stamp_sample(mapping->levels[0], 1, samples);
    if (mapping->coarser_share > 0)
        hg_stamp_sample(mapping->levels[1], mapping->coarser_share, samples);
}

/* What a block's alpha does besides: it may be between two levels, and it may hide a stroke. */
HG_INLINE void note_alpha(const struct hg_paint_layer *layer, const struct mapping *mapping,
                          const struct open_blocks *open, size_t i, const hg_floats *alpha)
{
    const size_t at = open->at[i];
    if (layer->behind)
        HG_LANES_OF(layer->behind + at) += (hg_floats)(open->are_behind[i] & (hg_integers)(*alpha * open->rooms[i]));
    if (!layer->veil)
        return;

    const hg_floats columns = __builtin_convertvector(HG_LANE_NUMBERS, hg_floats) + open->columns[i];
    const hg_floats nearness = RAMP_AT(mapping->nearness, columns, open->rows[i]);
    const hg_integers hides = (nearness > HG_LANES_AT(layer->stroke_levels + at)) & (open->rooms[i] > 0);
    HG_LANES_OF(layer->veil + at) += (hg_floats)(hides & (hg_integers)(*alpha * (1 - HG_LANES_AT(layer->veil + at))));
}

HG_VECTORISED static void paint_blocks(const struct hg_paint_layer *shared, const struct mapping *restrict mapping,
                                       const struct open_blocks *restrict open)
{
    const struct hg_paint_layer layer = *shared;
    struct hg_stamp_samples samples;
    sample_blocks(mapping, open, &samples);

    const bool is_grey = !mapping->levels[0]->squares[1];
    const float *const colours[4] = {samples.colours[0], samples.colours[is_grey ? 0 : 1],
                                     samples.colours[is_grey ? 0 : 2], samples.colours[3]};
    const float tint[4] = {mapping->tint[0], mapping->tint[1], mapping->tint[2], mapping->tint[3]};
    for (size_t i = 0; i < open->count; i++) {
        const size_t at = open->at[i];
        const hg_floats room = open->rooms[i];
        const hg_floats alpha = HG_LANES_AT(colours[3] + i * HG_LANES) * tint[3];
        for (int c = 0; c < 4; c++)
            HG_LANES_OF(layer.paint[c] + at) += HG_LANES_AT(colours[c] + i * HG_LANES) * tint[c] * room;
        note_alpha(&layer, mapping, open, i, &alpha);
    }
}

HG_VECTORISED static void lay_quad(const struct hg_paint_layer *shared, const struct mapping *restrict mapping)
{
    const struct hg_paint_layer layer = *shared;
    const struct hg_rectangle box = mapping->box;
    struct open_blocks open;
    size_t count = 0;
    int32_t from[HG_LANES];
    int32_t to[HG_LANES];
    for (int row = 0; row < box.bottom - box.top; row++) {
        if (row % HG_LANES == 0)
            find_spans(mapping, row, from, to);

        const size_t first = (size_t)(box.top + row - layer.area.top) * (size_t)(layer.area.right - layer.area.left) +
                             (size_t)(box.left - layer.area.left);
        const int end = to[row % HG_LANES];
        for (int column = from[row % HG_LANES]; column < end; column += HG_LANES) {
            offer_block(&layer, mapping, (struct block){first + (size_t)column, column, row, end - column}, &open,
                        &count);
            if (count == MOST_OPEN) {
                open.count = count;
                paint_blocks(shared, mapping, &open);
                count = 0;
            }
        }
    }
    open.count = count;
    if (count > 0)
        paint_blocks(shared, mapping, &open);
}

/*
 * The side of the quad where u or v is `bound`, as the column at which it crosses each row, with half a pixel to spare.
 * `inward` is 1 if the inside has greater values, and else -1. Of per_x, only the sign counts: it points inside.
 */
HG_INLINE struct layer_ramp side_at(struct layer_ramp part, struct layer_ramp whole, float bound, float inward)
{
    const struct layer_ramp ramp = {inward * (part.per_x - bound * whole.per_x),
                                    inward * (part.per_y - bound * whole.per_y),
                                    inward * (part.at_origin - bound * whole.at_origin)};
    const float slack = (fabsf(ramp.per_x) + fabsf(ramp.per_y)) / 2;
    if (fabsf(ramp.per_x) <= 1e-5F * slack)
        return (struct layer_ramp){0, 0, 0};
    return (struct layer_ramp){ramp.per_x, -ramp.per_y / ramp.per_x, -(ramp.at_origin + slack) / ramp.per_x};
}

void hg_layer_add(const struct hg_paint_layer *layer, const struct hg_stamp *stamp, const struct hg_quad *quad,
                  const struct hg_quad_plan *plan)
{
    struct mapping mapping;
    if (!map_quad(stamp, quad, plan->levels, hg_rectangle_within(plan->box, layer->area), &mapping))
        return;

    const struct hg_stamp_level *level = mapping.levels[mapping.coarser_share > 0];
    for (size_t k = 0; k < 2; k++) {
        mapping.sides[2 * k] = side_at(k ? mapping.v : mapping.u, mapping.over_w, level->low[k], 1);
        mapping.sides[2 * k + 1] = side_at(k ? mapping.v : mapping.u, mapping.over_w, level->high[k], -1);
    }
    lay_quad(layer, &mapping);
}
