#include "lines/visibility/broad_phase.h"

#include "base/plane.h"
#include "base/radix_sort.h"

/* Among more segments of one direction than this, all are candidates. */
enum { MOST_COMPARED = 48 };

/* Segments are compared if they drift apart by less than the reach over this many pixels. */
static const double drift_length = 4;

/* Half a turn is the whole range of a bearing, which so wraps round as a direction does. */
static const double half_turn = 4294967295.0;

static struct hg_vec2 end_of(const struct hg_segment *segment, int end)
{
    return (struct hg_vec2){segment->ends[end].x, segment->ends[end].y};
}

/* It rises with the angle, by a quarter to a half of its range for each radian, and costs less. */
static uint32_t bearing_of(const struct hg_segment *segment)
{
    const struct hg_vec2 span = hg_sub2(end_of(segment, 1), end_of(segment, 0));
    const double lean = (span.x < 0 ? -span.y : span.y) / (fabs(span.x) + fabs(span.y));
    return (uint32_t)(hg_clamp((lean + 1) / 2, 0, 1) * half_turn);
}

/* Most pairs are far apart, which their boxes show. */
static bool may_overlap(const struct hg_segment *a, const struct hg_segment *b, double reach)
{
    const struct hg_vec2 first = hg_sub2(end_of(a, 1), end_of(a, 0));
    const struct hg_vec2 second = hg_sub2(end_of(b, 1), end_of(b, 0));
    const struct hg_vec2 twice_apart =
        hg_sub2(hg_add2(end_of(a, 0), end_of(a, 1)), hg_add2(end_of(b, 0), end_of(b, 1)));
    if ((fabs(twice_apart.x) > fabs(first.x) + fabs(second.x) + 2 * reach) |
        (fabs(twice_apart.y) > fabs(first.y) + fabs(second.y) + 2 * reach))
        return false;
    return hg_length2(twice_apart) < hg_length2(first) + hg_length2(second) - reach;
}

bool *hg_broad_phase(const struct hg_segment *segments, size_t count, double reach, struct hg_arena *arena)
{
    bool *is_candidate = HG_NEW(arena, bool, count);
    uint64_t *order = HG_NEW_RAW(arena, uint64_t, 2 * count);
    if (arena->failed || count == 0)
        return is_candidate;
    for (uint32_t i = 0; i < count; i++)
        order[i] = hg_keyed(bearing_of(&segments[i]), i);
    hg_sort_keyed(order, order + count, count);

    const uint32_t window = (uint32_t)(fmin(reach / drift_length / 2, 0.05) * half_turn);
    for (size_t i = 0; i < count; i++) {
        const uint32_t first = (uint32_t)order[i];
        size_t ahead = 1;
        for (; ahead < count && ahead <= MOST_COMPARED; ahead++) {
            const uint64_t other = order[i + ahead < count ? i + ahead : i + ahead - count];
            if ((uint32_t)((other >> 32) - (order[i] >> 32)) > window)
                break;
            if (may_overlap(&segments[first], &segments[(uint32_t)other], reach))
                is_candidate[first] = is_candidate[(uint32_t)other] = true;
        }
        for (size_t k = 0; ahead > MOST_COMPARED && k <= MOST_COMPARED; k++)
            is_candidate[(uint32_t)order[(i + k) % count]] = true;
    }
    return is_candidate;
}
