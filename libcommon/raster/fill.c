#include "raster/fill.h"

#include <string.h>

/* A cover this near to 0 or 1 is that. */
static const float rounding = 1e-3F;

void hg_loops_add_box(struct hg_loops *loops, struct hg_extent box, bool is_hole, struct hg_arena *arena)
{
    const struct hg_vec2 corners[4] = {box.low, {box.high.x, box.low.y}, box.high, {box.low.x, box.high.y}};
    for (int i = 0; i < 4; i++)
        HG_PUSH(arena, &loops->points, corners[is_hole ? 3 - i : i]);
    hg_loops_close(loops, arena);
}

struct hg_rectangle hg_loops_reach(const struct hg_loops *loops, struct hg_rectangle within)
{
    struct hg_extent bounds = HG_EMPTY_EXTENT;
    for (size_t i = 0; i < loops->points.count; i++)
        hg_extent_include(&bounds, loops->points.items[i]);
    return (struct hg_rectangle){(int)hg_clamp(floor(bounds.low.x), within.left, within.right),
                                 (int)hg_clamp(floor(bounds.low.y), within.top, within.bottom),
                                 (int)hg_clamp(ceil(bounds.high.x), within.left, within.right),
                                 (int)hg_clamp(ceil(bounds.high.y), within.top, within.bottom)};
}

/* A side that crosses a row from x = `from` to `to` covers all that is to its right. The row holds the steps of that.
 */
static void cross_row(double from, double to, double height, double width, float *steps)
{
    const double left = fmin(from, to);
    const double run = fabs(to - from);
    for (double x = left; x <= left + run && x < width;) {
        const double end = fmin(x < 0 ? 0 : floor(x) + 1, left + run);
        const double share = run > 1e-9 ? height * (end - x) / run : height;
        const double middle = hg_clamp((x + end) / 2, 0, width);
        const size_t column = (size_t)middle;
        steps[column] += (float)(share * (1 - (middle - (double)column)));
        steps[column + 1] += (float)(share * (middle - (double)column));
        x = end < left + run && run > 1e-9 ? end : INFINITY;
    }
}

static void add_side(struct hg_vec2 from, struct hg_vec2 to, double weight, struct hg_rectangle area, float *steps)
{
    const double top = fmax(fmin(from.y, to.y), area.top);
    const double bottom = fmin(fmax(from.y, to.y), area.bottom);
    if (!(top < bottom))
        return;

    const double slope = (to.x - from.x) / (to.y - from.y);
    for (int y = hg_floor(top); y < bottom; y++) {
        const double ends[2] = {fmax(y, top), fmin(y + 1, bottom)};
        cross_row(from.x - area.left + (ends[0] - from.y) * slope, from.x - area.left + (ends[1] - from.y) * slope,
                  weight * copysign(ends[1] - ends[0], to.y - from.y), area.right - area.left,
                  steps + (size_t)(y - area.top) * hg_fill_stride(area));
    }
}

void hg_fill_add_loop(const struct hg_vec2 *points, size_t count, double weight, struct hg_rectangle area, float *steps)
{
    for (size_t i = 0; i < count; i++)
        add_side(points[i], points[i + 1 < count ? i + 1 : 0], weight, area, steps);
}

void hg_loops_fill(const struct hg_loops *loops, struct hg_rectangle area, float *covers)
{
    const size_t stride = hg_fill_stride(area);
    const size_t count = stride * (size_t)(area.bottom - area.top);
    memset(covers, 0, count * sizeof *covers);
    for (size_t loop = 0; loop < loops->ends.count; loop++) {
        const size_t first = hg_loops_first(loops, loop);
        hg_fill_add_loop(loops->points.items + first, loops->ends.items[loop] - first, 1, area, covers);
    }

    for (float *row = covers; row < covers + count; row += stride) {
        float sum = 0;
        for (size_t x = 0; x < stride; x++) {
            sum += row[x];
            row[x] = fabsf(sum) < rounding ? 0 : fabsf(sum) > 1 - rounding ? 1 : fabsf(sum);
        }
    }
}
