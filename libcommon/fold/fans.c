#include "fold/fans.h"

#include "base/buckets.h"
#include "base/sets.h"

#include <stdlib.h>

/* However short the creases are, a greater error in their angles is a fault. */
static const double widest_error = 10 * HG_DEGREE;

/* For each crease and each of its two faces, the corners at its two ends. */
struct lips {
    uint32_t corners[2][2];
};

static const struct lips *find_lips(const struct hg_pattern *pattern, struct hg_arena *scratch)
{
    struct lips *lips = HG_NEW(scratch, struct lips, pattern->crease_count);
    for (uint32_t f = 0; lips && f < pattern->face_count; f++)
        for (uint32_t i = pattern->offsets[f]; i < pattern->offsets[f + 1]; i++) {
            const bool right = pattern->creases[pattern->sides[i]].ends[0] != pattern->corners[i];
            lips[pattern->sides[i]].corners[right][right] = i;
            lips[pattern->sides[i]].corners[right][!right] = hg_pattern_next(pattern, f, i);
        }
    return lips;
}

/* Gives each set of corners a vertex: the old one for the first set at it, and a new one for the others. */
static void number_fans(struct hg_pattern *parted, uint32_t *fans, uint32_t *corners, struct hg_arena *scratch,
                        struct hg_arena *arena)
{
    HG_LIST(struct hg_vec2) points = {0};
    bool *taken = HG_NEW(scratch, bool, parted->vertex_count);
    for (size_t v = 0; v < parted->vertex_count; v++)
        HG_PUSH(arena, &points, parted->points[v]);

    for (uint32_t i = 0; taken && i < parted->offsets[parted->face_count]; i++) {
        const uint32_t first = hg_sets_find(fans, i);
        const uint32_t vertex = parted->corners[i];
        corners[i] = first < i ? corners[first] : vertex;
        if (first == i && taken[vertex]) {
            corners[i] = (uint32_t)points.count;
            HG_PUSH(arena, &points, parted->points[vertex]);
        }
        taken[vertex] = true;
    }
    parted->vertex_count = points.count;
    parted->points = points.items;
    parted->corners = corners;
}

/* A slit whose lips have parted becomes two creases, with one face each. */
static void renumber_creases(struct hg_pattern *parted, const struct lips *lips, struct hg_arena *arena)
{
    HG_LIST(struct hg_crease) creases = {0};
    uint32_t *sides = hg_arena_copy(arena, parted->sides, parted->offsets[parted->face_count] * sizeof *sides);
    for (size_t c = 0; c < parted->crease_count; c++)
        HG_PUSH(arena, &creases, parted->creases[c]);

    for (size_t c = 0; !arena->failed && c < parted->crease_count; c++) {
        const struct hg_crease old = parted->creases[c];
        struct hg_crease halves[2] = {old, old};
        for (int side = 0; side < 2; side++)
            for (int end = 0; end < 2 && old.faces[side] != HG_NONE; end++)
                halves[side].ends[end] = parted->corners[lips[c].corners[side][end]];

        creases.items[c] = halves[old.faces[0] == HG_NONE];
        if (old.faces[0] != HG_NONE && old.faces[1] != HG_NONE &&
            (halves[0].ends[0] != halves[1].ends[0] || halves[0].ends[1] != halves[1].ends[1])) {
            creases.items[c].faces[1] = halves[1].faces[0] = HG_NONE;
            sides[lips[c].corners[1][1]] = (uint32_t)creases.count;
            HG_PUSH(arena, &creases, halves[1]);
        }
    }
    parted->crease_count = creases.count;
    parted->creases = creases.items;
    parted->sides = sides;
}

struct hg_pattern hg_fans_part(const struct hg_pattern *pattern, struct hg_arena *arena)
{
    struct hg_arena scratch = {0};
    struct hg_pattern parted = *pattern;
    const size_t corner_count = pattern->offsets[pattern->face_count];
    const struct lips *lips = find_lips(pattern, &scratch);
    uint32_t *fans = hg_sets_new(corner_count, &scratch);
    uint32_t *corners = HG_NEW(arena, uint32_t, corner_count);
    if (lips && fans && corners) {
        for (size_t c = 0; c < pattern->crease_count; c++)
            for (int end = 0; end < 2 && hg_crease_attaches(&pattern->creases[c]); end++)
                hg_sets_join(fans, lips[c].corners[0][end], lips[c].corners[1][end]);
        number_fans(&parted, fans, corners, &scratch, arena);
        if (parted.vertex_count > pattern->vertex_count)
            renumber_creases(&parted, lips, arena);
    }
    arena->failed |= scratch.failed;
    hg_arena_free(&scratch);
    return parted;
}

/* What meets at a vertex. */
struct fan {
    bool open; /* it is on a border or a slit */
    int mountains, valleys, unassigned;
    double leverage; /* the sum of 1 / length over its folds: how fast the angles change as points move */
    double error;    /* radians by which every second angle together misses a half turn */
};

static int compare_angles(const void *left, const void *right)
{
    return HG_COMPARE(*(const double *)left, *(const double *)right);
}

static struct fan measure_fan(const struct hg_pattern *pattern, uint32_t vertex, struct hg_bucket creases,
                              double *angles)
{
    struct fan fan = {0};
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

    hg_sort(angles, count, sizeof *angles, compare_angles);
    double sum = 0;
    for (size_t i = 0; i + 1 < count; i += 2)
        sum += angles[i + 1] - angles[i];
    fan.error = fabs(sum - HG_PI);
    return fan;
}

/* Mountains and valleys must differ by two, once the unassigned creases have become one or the other. */
static bool keeps_maekawa(const struct fan *fan)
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
        const struct fan fan = measure_fan(pattern, v, hg_buckets_get(&around, v), angles);
        const int folds = fan.mountains + fan.valleys + fan.unassigned;
        if (fan.open || !folds)
            continue;

        const bool skewed = folds % 2 == 0 && fan.error > fmin(slack * fan.leverage, widest_error);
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
