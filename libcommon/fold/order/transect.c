#include "fold/order/transect.h"

/* For a side that reaches into the strip. */
static struct hg_obstacle obstacle_of(struct hg_vec2 a, struct hg_vec2 b, struct hg_interval strip)
{
    const struct hg_vec2 low = a.y < b.y ? a : b;
    const struct hg_vec2 high = a.y < b.y ? b : a;
    const double slope = high.y > low.y ? (high.x - low.x) / (high.y - low.y) : 0;
    const double enters = low.y < strip.from ? low.x + (strip.from - low.y) * slope : low.x;
    const double leaves = high.y > strip.to ? high.x + (strip.to - high.y) * slope : high.x;
    const double middle = (strip.from + strip.to) / 2;
    return (struct hg_obstacle){{HG_MIN(enters, leaves), HG_MAX(enters, leaves)}, low.y < middle && high.y >= middle};
}

size_t hg_transect(const struct hg_vec2 *corners, size_t count, struct hg_interval strip, double margin,
                   struct hg_obstacle *obstacles, struct hg_interval *inside)
{
    size_t met = 0;
    for (size_t i = 0, before = count - 1; i < count; before = i++) {
        const struct hg_vec2 a = corners[before];
        const struct hg_vec2 b = corners[i];
        if (HG_MAX(a.y, b.y) <= strip.from || HG_MIN(a.y, b.y) >= strip.to)
            continue;

        const struct hg_obstacle obstacle = obstacle_of(a, b, strip);
        size_t at = met++;
        for (; at && obstacles[at - 1].extent.from > obstacle.extent.from; at--)
            obstacles[at] = obstacles[at - 1];
        obstacles[at] = obstacle;
    }

    size_t found = 0;
    bool within = false;
    double reach = -INFINITY;
    for (size_t i = 0; i < met; i++) {
        if (within && reach + margin < obstacles[i].extent.from - margin)
            inside[found++] = (struct hg_interval){reach + margin, obstacles[i].extent.from - margin};
        within ^= obstacles[i].crosses;
        reach = HG_MAX(reach, obstacles[i].extent.to);
    }
    return found;
}
