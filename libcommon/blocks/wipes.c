#include "blocks/wipes.h"

#include "base/buckets.h"
#include "plot/paths.h"

enum { BLOCKS = HG_MOST_INKS + 1, MOST_STOPS = 96, SAMPLE_STEP = 8 };

/* In levels of 255: the range that is still flat, a gradient's error, and what its stops may be thinned by. */
enum { FLAT_RANGE = 5 };
static const double most_error = 5, stop_tolerance = 0.9;

struct zone_sample {
    struct hg_vec2 place;
    const uint8_t *densities;
    double area;
};

struct wipe_fitter {
    const struct hg_separation *separation;
    const uint32_t *rows; /* of each run */
    HG_LIST(struct zone_sample) samples;
    struct hg_vec2 slopes[BLOCKS]; /* summed over the zone */
    struct hg_arena scratch;
};

static void find_range(const struct hg_separation *separation, const uint32_t *rows, struct hg_bucket runs,
                       struct hg_zone_paint *paint)
{
    for (size_t block = 0; block <= separation->set.count; block++) {
        int range[2] = {UINT8_MAX, 0};
        double sums[2] = {0, 0};
        for (size_t i = 0; i < runs.count; i++) {
            const uint32_t run = runs.items[i];
            const int density = separation->mixes[run].densities[block];
            const double length =
                hg_runs_end(&separation->zoning.runs, rows[run], run) - separation->zoning.runs.starts[run];
            range[0] = HG_MIN(range[0], density);
            range[1] = HG_MAX(range[1], density);
            sums[0] += length;
            sums[1] += length * density;
        }
        paint->mean.densities[block] = (uint8_t)lround(sums[1] / sums[0]);
        paint->varying |= (unsigned)(range[1] - range[0] > FLAT_RANGE) << block;
    }
}

/* The slopes add up to the gradient's direction whatever its profile, and whatever the zone's shape. */
static void sample_run(struct wipe_fitter *fitter, uint32_t run)
{
    const struct hg_separation *separation = fitter->separation;
    const struct hg_zoning *zoning = &separation->zoning;
    const uint32_t y = fitter->rows[run];
    const uint32_t end = hg_runs_end(&zoning->runs, y, run);
    const uint8_t *own = separation->mixes[run].densities;
    for (size_t block = 0; end < zoning->runs.width && zoning->zones[run + 1] == zoning->zones[run] && block < BLOCKS;
         block++)
        fitter->slopes[block].x += separation->mixes[run + 1].densities[block] - own[block];

    for (uint32_t x = zoning->runs.starts[run]; x < end; x++) {
        const uint32_t below = y + 1 < zoning->runs.height ? hg_run_index_at(&zoning->index, x, y + 1) : run;
        const uint32_t stop = HG_MIN(end, below == run ? end : hg_runs_end(&zoning->runs, y + 1, below));
        for (size_t block = 0; zoning->zones[below] == zoning->zones[run] && block < BLOCKS; block++)
            fitter->slopes[block].y += (double)(stop - x) * (separation->mixes[below].densities[block] - own[block]);
        x = stop - 1;
    }

    const uint32_t length = end - zoning->runs.starts[run];
    const uint32_t count = HG_MIN(1 + length / SAMPLE_STEP, 4);
    for (uint32_t i = 0; i < count; i++)
        HG_PUSH(&fitter->scratch, &fitter->samples,
                (struct zone_sample){
                    {zoning->runs.starts[run] + (i + 0.5) * length / count, y + 0.5}, own, (double)length / count});
}

/* The mean density in each stretch along a line. */
struct wipe_profile {
    struct hg_vec2 way;
    struct hg_interval range;
    int count;
    double areas[MOST_STOPS], places[MOST_STOPS], means[MOST_STOPS][BLOCKS];
};

static double share_along(const struct wipe_profile *profile, struct hg_vec2 place)
{
    return (hg_dot2(profile->way, place) - profile->range.from) / (profile->range.to - profile->range.from);
}

static void measure(const struct wipe_fitter *fitter, struct wipe_profile *profile)
{
    const struct zone_sample *samples = fitter->samples.items;
    profile->range = (struct hg_interval){INFINITY, -INFINITY};
    for (size_t i = 0; i < fitter->samples.count; i++) {
        const double along = hg_dot2(profile->way, samples[i].place);
        profile->range =
            (struct hg_interval){fmin(profile->range.from, along - 0.5), fmax(profile->range.to, along + 0.5)};
    }

    profile->count = (int)hg_clamp((profile->range.to - profile->range.from) / 3, 2, MOST_STOPS);
    for (size_t i = 0; i < fitter->samples.count; i++) {
        const double share = share_along(profile, samples[i].place);
        const int bin = hg_cell(share * profile->count, profile->count);
        const double weight = samples[i].area / (profile->areas[bin] += samples[i].area);
        profile->places[bin] += weight * (share - profile->places[bin]);
        for (size_t block = 0; block < BLOCKS; block++)
            profile->means[bin][block] += weight * (samples[i].densities[block] - profile->means[bin][block]);
    }
}

/* Each block counts by how dark its ink is. */
static double error_of(const struct wipe_fitter *fitter, const struct wipe_profile *profile)
{
    const struct hg_ink_set *set = &fitter->separation->set;
    double sums[2] = {0, 0};
    for (const struct zone_sample *sample = fitter->samples.items;
         sample < fitter->samples.items + fitter->samples.count; sample++) {
        const double *means =
            profile->means[hg_cell(share_along(profile, sample->place) * profile->count, profile->count)];
        double miss = 0;
        for (size_t block = 0; block <= set->count; block++)
            miss += (sample->densities[block] - means[block]) * (1 - glms_vec3_min(set->inks[block].colour));
        sums[0] += sample->area;
        sums[1] += sample->area * miss * miss;
    }
    return sqrt(sums[1] / sums[0]);
}

static struct hg_art_gradient gradient_of(const struct wipe_profile *profile, size_t block, struct hg_arena *arena)
{
    struct hg_pen_path path = {HG_NEW(arena, struct hg_vec2, (size_t)profile->count), 0};
    for (int i = 0; path.points && i < profile->count; i++)
        if (profile->areas[i] > 0)
            path.points[path.count++] = (struct hg_vec2){4 * UINT8_MAX * profile->places[i], profile->means[i][block]};
    if (path.count > 2)
        hg_pen_path_simplify(&path, stop_tolerance, arena);
    for (size_t i = 0; i < path.count; i++)
        path.points[i] = (struct hg_vec2){path.points[i].x / (4 * UINT8_MAX), path.points[i].y / UINT8_MAX};
    return (struct hg_art_gradient){hg_scale2(profile->way, profile->range.from),
                                    hg_scale2(profile->way, profile->range.to), path.points, path.count};
}

static void fit_wipe(struct wipe_fitter *fitter, struct hg_bucket runs, struct hg_zone_paint *paint,
                     struct hg_arena *arena)
{
    struct wipe_profile profile = {.way = {0, 1e-9}};
    fitter->samples.count = 0;
    for (size_t block = 0; block < BLOCKS; block++)
        fitter->slopes[block] = (struct hg_vec2){0, 0};
    for (size_t i = 0; i < runs.count; i++)
        sample_run(fitter, runs.items[i]);
    for (size_t block = 0; block < BLOCKS; block++)
        profile.way = hg_length2(fitter->slopes[block]) > hg_length2(profile.way) ? fitter->slopes[block] : profile.way;
    profile.way = hg_normalize2(profile.way);
    if (fitter->scratch.failed)
        return;

    measure(fitter, &profile);
    paint->gradients = error_of(fitter, &profile) <= most_error ? HG_NEW(arena, struct hg_art_gradient, BLOCKS) : NULL;
    for (size_t block = 0; paint->gradients && block < BLOCKS; block++)
        if (paint->varying >> block & 1)
            paint->gradients[block] = gradient_of(&profile, block, arena);
}

const struct hg_zone_paint *hg_zone_paints(const struct hg_separation *separation, struct hg_arena *arena)
{
    const struct hg_zoning *zoning = &separation->zoning;
    struct wipe_fitter fitter = {.separation = separation};
    struct hg_zone_paint *paints = HG_NEW(arena, struct hg_zone_paint, zoning->zone_count);
    uint32_t *rows = HG_NEW_RAW(&fitter.scratch, uint32_t, zoning->runs.count);
    struct hg_buckets members = hg_buckets_start(zoning->zone_count, &fitter.scratch);
    while (hg_buckets_pass(&members, &fitter.scratch))
        for (uint32_t y = 0; y < zoning->runs.height; y++)
            for (uint32_t run = zoning->runs.rows[y]; run < zoning->runs.rows[y + 1]; run++) {
                rows[run] = y;
                if (zoning->zones[run] != HG_NONE)
                    hg_buckets_add(&members, zoning->zones[run], run);
            }

    fitter.rows = rows;
    for (size_t zone = 0; zone < zoning->zone_count && !arena->failed && !fitter.scratch.failed; zone++) {
        find_range(separation, rows, hg_buckets_get(&members, zone), &paints[zone]);
        if (paints[zone].varying && !separation->set.is_solid)
            fit_wipe(&fitter, hg_buckets_get(&members, zone), &paints[zone], arena);
    }
    arena->failed |= fitter.scratch.failed;
    hg_arena_free(&fitter.scratch);
    return paints;
}
