#include "graftal/desire.h"

#include "base/noise.h"

#include <string.h>

enum { CELLS_ON_SHORTER_SIDE = 200, MARGIN_CELLS = 40, MOST_CELLS = 2000, WIDEST_FOOTPRINT = 40 };

/* Desire that is left gives full strength from this much up. A steeper rule would pass small changes down the order. */
static const float full_desire = 0.75F;
static const float footprint_depth = 0.5F;

/* Desire ends this far behind the silhouette, and this far before it, as cosines. */
static const double behind = 0.45, before = 0.85;

struct hg_desire hg_desire_make(const struct hg_camera *camera, struct hg_arena *arena)
{
    const double cell_size = fmax((double)HG_MIN(camera->width, camera->height) / CELLS_ON_SHORTER_SIDE,
                                  (double)HG_MAX(camera->width, camera->height) / MOST_CELLS);
    struct hg_desire desire = {(int)(camera->width / cell_size) + 2 * MARGIN_CELLS,
                               (int)(camera->height / cell_size) + 2 * MARGIN_CELLS, cell_size,
                               MARGIN_CELLS * cell_size, NULL};
    desire.spent = HG_NEW(arena, float, (size_t)desire.width *(size_t)desire.height);
    return desire;
}

void hg_desire_clear(const struct hg_desire *desire)
{
    memset(desire->spent, 0, (size_t)desire->width * (size_t)desire->height * sizeof *desire->spent);
}

static float spent_at(const struct hg_desire *desire, struct hg_vec2 place)
{
    const float *cell = desire->spent + (ptrdiff_t)place.y * desire->width + (int)place.x;
    const float right = (float)(place.x - (int)place.x);
    const float upper = cell[0] + (cell[1] - cell[0]) * right;
    const float lower = cell[desire->width] + (cell[desire->width + 1] - cell[desire->width]) * right;
    return upper + (lower - upper) * (float)(place.y - (int)place.y);
}

static void subtract(const struct hg_desire *desire, struct hg_vec2 place, double radius, float strength)
{
    const int right = hg_cell(place.x + radius, desire->width);
    const int bottom = hg_cell(place.y + radius, desire->height);
    for (int y = hg_cell(place.y - radius, desire->height); y <= bottom; y++)
        for (int x = hg_cell(place.x - radius, desire->width); x <= right; x++) {
            const struct hg_vec2 offset = {(x - place.x) / radius, (y - place.y) / radius};
            const float inside = hg_saturate((float)(1 - hg_dot2(offset, offset)));
            desire->spent[y * desire->width + x] += footprint_depth * strength * inside * inside;
        }
}

float hg_desire_claim(const struct hg_desire *desire, struct hg_vec2 point, double facing, double radius)
{
    const struct hg_vec2 place = {(point.x + desire->margin) / desire->cell_size,
                                  (point.y + desire->margin) / desire->cell_size};
    const double to_rim = fmin(fmin(place.x, desire->width - 1 - place.x), fmin(place.y, desire->height - 1 - place.y));
    const double wanted = fmin(1 + facing / behind, 1 - facing / before) * fmin(to_rim / MARGIN_CELLS * 2, 1);
    if (!(to_rim > 0 && wanted > 0))
        return 0;

    const float strength = hg_saturate(((float)wanted - spent_at(desire, place)) / full_desire);
    if (strength > 0)
        subtract(desire, place, hg_clamp(radius / desire->cell_size, 1.5, WIDEST_FOOTPRINT), strength);
    return strength;
}
