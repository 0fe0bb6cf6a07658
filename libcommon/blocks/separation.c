#include "blocks/separation.h"

#include "base/noise.h"
#include "base/parallel.h"
#include "blocks/choice.h"

#include <limits.h>
#include <string.h>

enum { BAND_ROWS = 32, ZONES_A_TASK = 256, ZONE_SAMPLES = 6, FURTHEST_ANCHOR = 3, REMEMBERED = 4096 };

/* In levels of 255: how far a pixel may be from a blend of two zones, and be taken for one. */
static const float blend_tolerance = 5;

/* An edge's colours are mostly blends, which need no ink. */
static const double edge_weight = 0.02;

struct zone_summary {
    int lightness[2];               /* its least and its most */
    uint32_t samples[ZONE_SAMPLES]; /* a run from each part of that range, + 1 */
    unsigned blocks;
};

/* What a thread has worked out before. */
struct remembered_mix {
    uint64_t key;
    struct hg_mix mix;
};

struct separating_work {
    const struct hg_separator *separator;
    struct hg_separation *result;
    struct zone_summary *zones;
    struct remembered_mix *memories[HG_MAX_THREADS];
};

static vec3s filter_at(const struct hg_separation *separation, size_t run)
{
    const uint8_t *bytes = separation->zoning.colours[run];
    const vec3s colour = glms_vec3_divs((vec3s){{bytes[0], bytes[1], bytes[2]}}, UINT8_MAX);
    return glms_vec3_lerp(glms_vec3_one(), hg_filter_of(colour, separation->set.paper), (float)bytes[3] / UINT8_MAX);
}

struct hg_mix hg_mix_for_colour(const struct hg_ink_set *set, vec3s colour)
{
    const vec3s filter = hg_filter_of(colour, set->paper);
    return hg_mix_of(set, hg_overprint_choose(set, &filter, 1).blocks, filter);
}

static void choose_inks(const struct hg_separator *separator, struct hg_separation *result, struct hg_tally *tally)
{
    const struct hg_design *design = separator->design;
    const struct hg_runs *runs = &result->zoning.runs;
    const bool goes_by_dyes = separator->is_animated && design->dye_count;
    const double small_area = goes_by_dyes ? 1 : 0.003 * runs->width * runs->height;
    for (uint32_t y = 0; y < runs->height && !goes_by_dyes; y++)
        for (size_t run = runs->rows[y]; run < runs->rows[y + 1]; run++)
            hg_tally_add(tally, filter_at(result, run),
                         (hg_runs_end(runs, y, run) - runs->starts[run]) * (result->zoning.zones[run] == HG_NONE ? edge_weight : 1));
    for (size_t i = 0; goes_by_dyes && i < design->dye_count; i++)
        hg_tally_add(tally, hg_filter_of(design->dyes[i], design->paper), 1);
    for (size_t i = 0; i < design->object_count; i++)
        if (design->patterns[i].size.x > 0)
            hg_tally_add(tally, hg_filter_of(design->patterns[i].ink, design->paper), small_area);
    for (size_t i = 1; i < separator->line_colour_count; i++)
        hg_tally_add(tally, hg_filter_of(separator->line_colours[i], design->paper), small_area);

    result->set.inks[0] = (struct hg_named_ink){"key", hg_filter_of(separator->line_colours[0], design->paper)};
    hg_inks_choose(tally, separator->request, separator->palette, &result->set);
}

static int lightness_of(const uint8_t colour[4])
{
    return colour[0] + 2 * colour[1] + colour[2];
}

static void sample_zones(const struct hg_zoning *zoning, struct zone_summary *zones)
{
    for (size_t i = 0; i < zoning->zone_count; i++)
        zones[i].lightness[0] = INT_MAX;
    for (int pass = 0; pass < 2; pass++)
        for (uint32_t run = 0; run < zoning->runs.count; run++) {
            if (zoning->zones[run] == HG_NONE)
                continue;
            struct zone_summary *zone = &zones[zoning->zones[run]];
            const int own = lightness_of(zoning->colours[run]);
            zone->lightness[0] = HG_MIN(zone->lightness[0], own);
            zone->lightness[1] = HG_MAX(zone->lightness[1], own);
            if (pass == 1)
                zone->samples[ZONE_SAMPLES * (own - zone->lightness[0]) / HG_MAX(zone->lightness[1] - zone->lightness[0] + 1, 16 * ZONE_SAMPLES)] = run + 1;
        }
}

static void choose_blocks(void *shared, size_t task, int thread)
{
    (void)thread;
    const struct separating_work *work = shared;
    for (size_t i = task * ZONES_A_TASK; i < HG_MIN((task + 1) * ZONES_A_TASK, work->result->zoning.zone_count); i++) {
        vec3s filters[ZONE_SAMPLES];
        size_t count = 0;
        for (int k = 0; k < ZONE_SAMPLES; k++)
            if (work->zones[i].samples[k])
                filters[count++] = filter_at(work->result, work->zones[i].samples[k] - 1);
        work->zones[i].blocks = hg_overprint_choose(&work->result->set, filters, count).blocks;
    }
}

/* From these blocks; or for HG_NONE, from those that suit it. */
static struct hg_mix mix_run(const struct separating_work *work, size_t run, uint32_t blocks, int thread)
{
    const struct hg_separation *result = work->result;
    uint32_t colour = 0;
    memcpy(&colour, result->zoning.colours[run], sizeof colour);
    const uint64_t key = (uint64_t)(blocks + 2) << 32 | colour;
    struct remembered_mix *memory = &work->memories[thread][hg_hash(blocks, colour) % REMEMBERED];
    if (memory->key != key) {
        const vec3s filter = filter_at(result, run);
        const unsigned used = blocks == HG_NONE ? hg_overprint_choose(&result->set, &filter, 1).blocks : blocks;
        *memory = (struct remembered_mix){key, hg_mix_of(&result->set, used, filter)};
    }

    const struct hg_design *design = work->separator->design;
    const uint32_t side = result->zoning.sides[run];
    const vec2s grain = side == HG_NONE ? (vec2s){{1, design->sky_grain}} : design->grains[work->separator->scene->parts[side / 2].object];
    struct hg_mix mix = memory->mix;
    mix.cover = result->zoning.colours[run][3];
    mix.noise = (uint8_t)(HG_USUAL_GRAIN * grain.x);
    mix.wood = (uint8_t)(HG_USUAL_GRAIN * grain.y);
    return mix;
}

static void mix_zones(void *shared, size_t band, int thread)
{
    const struct separating_work *work = shared;
    struct hg_separation *result = work->result;
    const struct hg_runs *runs = &result->zoning.runs;
    for (size_t run = runs->rows[band * BAND_ROWS]; run < runs->rows[HG_MIN((band + 1) * BAND_ROWS, runs->height)]; run++) {
        const uint32_t zone = result->zoning.zones[run];
        result->owners[run] = zone == HG_NONE ? HG_NONE : (uint32_t)run;
        if (zone != HG_NONE)
            result->mixes[run] = mix_run(work, run, result->set.is_solid ? HG_NONE : work->zones[zone].blocks, thread);
    }
}

/* The nearest run of each zone around a pixel. */
static size_t find_anchors(const struct hg_zoning *zoning, uint32_t x, uint32_t y, uint32_t anchors[8])
{
    static const int ways[8][2] = {{-1, 0}, {1, 0}, {0, -1}, {0, 1}, {-1, -1}, {1, 1}, {1, -1}, {-1, 1}};
    size_t count = 0;
    for (size_t way = 0; way < HG_COUNT(ways); way++) {
        uint32_t run = HG_NONE;
        for (int step = 1; step <= FURTHEST_ANCHOR && run == HG_NONE; step++) {
            const uint32_t place[2] = {x + (uint32_t)(step * ways[way][0]), y + (uint32_t)(step * ways[way][1])};
            if (place[0] >= zoning->runs.width || place[1] >= zoning->runs.height)
                break;
            const uint32_t there = hg_run_index_at(&zoning->index, place[0], place[1]);
            run = zoning->zones[there] == HG_NONE ? HG_NONE : there;
        }
        for (size_t i = 0; i < count && run != HG_NONE; i++)
            run = zoning->zones[anchors[i]] == zoning->zones[run] ? HG_NONE : run;
        if (run != HG_NONE)
            anchors[count++] = run;
    }
    return count;
}

struct blend {
    uint32_t runs[2];
    float share, miss; /* of the second; and in levels, less what its contrast excuses */
};

static struct blend blend_of(const struct hg_zoning *zoning, size_t run, uint32_t from, uint32_t to)
{
    const uint8_t *const colours[3] = {zoning->colours[run], zoning->colours[from], zoning->colours[to]};
    float own[3] = {0, 0, 0}; /* products of the offset and the step */
    for (int c = 0; c < 4; c++) {
        float values[3];
        for (int k = 0; k < 3; k++)
            values[k] = (float)colours[k][c] * (c < 3 ? (float)colours[k][3] / UINT8_MAX : 1);
        own[0] += (values[0] - values[1]) * (values[0] - values[1]);
        own[1] += (values[0] - values[1]) * (values[2] - values[1]);
        own[2] += (values[2] - values[1]) * (values[2] - values[1]);
    }
    const float share = own[2] > 0 ? hg_saturate(own[1] / own[2]) : 0;
    const float miss = sqrtf(fmaxf(own[0] - 2 * share * own[1] + share * share * own[2], 0));
    return (struct blend){{from, to}, share, miss - 0.25F * share * (1 - share) * sqrtf(own[2])};
}

static void mix_edge(const struct separating_work *work, uint32_t y, size_t run, int thread)
{
    struct hg_separation *result = work->result;
    const struct hg_zoning *zoning = &result->zoning;
    uint32_t anchors[8];
    const size_t count = find_anchors(zoning, (zoning->runs.starts[run] + hg_runs_end(&zoning->runs, y, run)) / 2, y, anchors);
    struct blend best = {.miss = INFINITY};
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; k <= i; k++) {
            const struct blend blend = blend_of(zoning, run, anchors[i], anchors[k]);
            best = blend.miss < best.miss ? blend : best;
        }

    if (best.miss > blend_tolerance) {
        result->mixes[run] = mix_run(work, run, HG_NONE, thread);
        return;
    }
    result->mixes[run] = hg_mix_between(result->mixes[best.runs[0]], result->mixes[best.runs[1]], best.share);
    result->owners[run] = best.runs[best.share > 0.5F];
}

static void mix_edges(void *shared, size_t band, int thread)
{
    const struct separating_work *work = shared;
    const struct hg_zoning *zoning = &work->result->zoning;
    for (uint32_t y = (uint32_t)band * BAND_ROWS; y < HG_MIN((band + 1) * BAND_ROWS, zoning->runs.height); y++)
        for (size_t run = zoning->runs.rows[y]; run < zoning->runs.rows[y + 1]; run++)
            if (zoning->zones[run] == HG_NONE)
                mix_edge(work, y, run, thread);
}

struct hg_separation hg_separate(const struct hg_separator *separator, struct hg_arena *arena)
{
    struct hg_arena scratch = {0};
    struct hg_separation result = {{.paper = separator->design->paper, .is_solid = separator->is_solid},
                                   .zoning = hg_zones_find(separator->image, &separator->design->runs, separator->threads, arena)};
    struct separating_work work = {separator, &result, .zones = HG_NEW(&scratch, struct zone_summary, result.zoning.zone_count)};
    struct hg_tally *tally = HG_NEW(&scratch, struct hg_tally, 1);
    result.mixes = HG_NEW_RAW(arena, struct hg_mix, result.zoning.runs.count);
    result.owners = HG_NEW_RAW(arena, uint32_t, result.zoning.runs.count);
    for (int i = 0; i < separator->threads; i++)
        work.memories[i] = HG_NEW(&scratch, struct remembered_mix, REMEMBERED);
    arena->failed |= scratch.failed;

    if (!arena->failed) {
        const size_t band_count = (separator->image->height + BAND_ROWS - 1) / BAND_ROWS;
        choose_inks(separator, &result, tally);
        sample_zones(&result.zoning, work.zones);
        hg_parallel(choose_blocks, &work, (result.zoning.zone_count + ZONES_A_TASK - 1) / ZONES_A_TASK, separator->threads);
        hg_parallel(mix_zones, &work, band_count, separator->threads);
        hg_parallel(mix_edges, &work, band_count, separator->threads);
    }
    hg_arena_free(&scratch);
    return result;
}
