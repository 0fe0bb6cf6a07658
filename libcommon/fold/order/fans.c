#include "fold/order/fans.h"

#include "base/buckets.h"

#include <stdlib.h>

/* An error in the angles above this is only put down to short creases if a small share of the slack explains it. */
static const double widest_error = 10 * HG_DEGREE;
static const double small_share = 0.1;

/* What meets at a vertex. */
struct crease_fan {
    bool open; /* it is on a border or a slit */
    int mountains, valleys, unassigned;
    double leverage; /* the sum of 1 / length over its folds: how fast the angles change as points move */
    double error;    /* radians by which every second angle together misses a half turn */
};

static struct crease_fan measure_fan(const struct hg_pattern *pattern, uint32_t vertex, struct hg_bucket creases,
                                     double *angles)
{
    struct crease_fan fan = {0};
    size_t count = 0;
    for (size_t i = 0; i < creases.count; i++) {
        const struct hg_crease *crease = &pattern->creases[creases.items[i]];
        fan.open |= !hg_crease_attaches(crease);
        if (!hg_crease_folds(crease))
            continue;

        const struct hg_vec2 ray =
            hg_sub2(pattern->points[crease->ends[crease->ends[0] == vertex]], pattern->points[vertex]);
        angles[count++] = atan2(ray.y, ray.x);
        fan.leverage += 1 / hg_length2(ray);
        fan.mountains += crease->assignment == HG_MOUNTAIN;
        fan.valleys += crease->assignment == HG_VALLEY;
        fan.unassigned += crease->assignment == HG_UNASSIGNED;
    }

    hg_sort(angles, count, sizeof *angles, hg_compare_numbers);
    double sum = 0;
    for (size_t i = 0; i + 1 < count; i += 2)
        sum += angles[i + 1] - angles[i];
    fan.error = fabs(sum - HG_PI);
    return fan;
}

/* Mountains and valleys must differ by two, once the unassigned creases have become one or the other. */
static bool keeps_maekawa(const struct crease_fan *fan)
{
    const int lead = fan->mountains - fan->valleys;
    const int needed = HG_MIN(abs(lead - 2), abs(lead + 2));
    return needed <= fan->unassigned && (fan->unassigned - needed) % 2 == 0;
}

static bool report(const struct hg_fault_list *faults, bool unassigned, struct hg_error *error)
{
    size_t kawasaki = 0;
    for (size_t i = 0; i < faults->count; i++)
        kawasaki += faults->items[i].kind == HG_FAULT_KAWASAKI;

    const char *angles =
        "the angles around a vertex break Kawasaki's rule, that every second one adds up to 180 degrees";
    const char *folds = "the folds at a vertex break Maekawa's rule, that mountains and valleys differ by two";
    const bool both = kawasaki && kawasaki < faults->count;
    return hg_fail(error, "the pattern does not fold flat: %s%s%s; mend the creases there%s", kawasaki ? angles : folds,
                   both ? ", and " : "", both ? folds : "",
                   unassigned ? ", and mark as flat the unassigned ones that are not to be folded" : "");
}

bool hg_fans_check(const struct hg_pattern *pattern, double slack, double *noise, struct hg_arena *arena,
                   struct hg_fault_list *faults, struct hg_error *error)
{
    struct hg_arena scratch = {0};
    double *angles = HG_NEW_RAW(&scratch, double, 2 * pattern->crease_count);
    struct hg_buckets around = hg_buckets_start(pattern->vertex_count, &scratch);
    while (hg_buckets_pass(&around, &scratch))
        for (uint32_t c = 0; c < pattern->crease_count; c++)
            for (int end = 0; end < 2; end++)
                hg_buckets_add(&around, pattern->creases[c].ends[end], c);

    bool unassigned = false;
    *noise = 0;
    for (uint32_t v = 0; !scratch.failed && v < pattern->vertex_count; v++) {
        const struct crease_fan fan = measure_fan(pattern, v, hg_buckets_get(&around, v), angles);
        const int folds = fan.mountains + fan.valleys + fan.unassigned;
        if (fan.open || !folds)
            continue;

        const double explained = slack * fan.leverage;
        const bool skewed = folds % 2 == 0 && fan.error > hg_clamp(widest_error, small_share * explained, explained);
        if (skewed || !keeps_maekawa(&fan)) {
            HG_PUSH(arena, faults, (struct hg_fault){skewed ? HG_FAULT_KAWASAKI : HG_FAULT_MAEKAWA, v});
            unassigned |= fan.unassigned > 0;
        }
        *noise = fmax(*noise, fan.error / fan.leverage);
    }

    const bool measured = hg_arena_ok(&scratch, error) && hg_arena_ok(arena, error);
    hg_arena_free(&scratch);
    return measured && (!faults->count || report(faults, unassigned, error));
}
