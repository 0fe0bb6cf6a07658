#include "blocks/separation.h"

#include "base/noise.h"
#include "base/parallel.h"
#include "blocks/choice.h"

#include <stdlib.h>
#include <string.h>

enum {
    BAND_ROWS = 32,
    ZONES_A_TASK = 256,
    ZONE_SAMPLES = 6,
    FURTHEST_ANCHOR = 3,
    FURTHEST_HOST = 200,
    LIGHTNESS_A_STEP = 260,
    REMEMBERED = 4096
};

/* In levels of 255: how far a pixel may be from a blend of two zones, and be taken for one. */
static const float blend_tolerance = 5;

/* In squares of a thousandth of the picture: the largest mark. */
static const double mark_area = 160;

/* How much more error a mark may have, to be printed over its neighbour. A hole cut for it would show when a block
 * slips. */
static const float overprint_allowance = 0.035F;

/* An edge's colours are mostly blends, which need no ink. */
static const double edge_weight = 0.02;

struct zone_summary {
    int lightness[2];               /* its least and its most */
    uint32_t samples[ZONE_SAMPLES]; /* a run from each part of that range, + 1 */
    unsigned blocks;
    double area;
    uint32_t first_run, first_row;
    bool is_mark;  /* it is so small that it is printed over its neighbour, if it is darker */
    uint32_t host; /* a run of that; or HG_NONE */
};

/* What a thread has worked out before. */
struct remembered_mix {
    uint64_t key;
    struct hg_mix under, mix;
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
    return hg_mix_of(set, (struct hg_recipe){hg_overprint_choose(set, &filter, 1).blocks, NULL}, filter);
}

static void choose_inks(const struct hg_separator *separator, struct hg_separation *result,
                        struct hg_colour_tally *tally)
{
    const struct hg_design *design = separator->design;
    const struct hg_runs *runs = &result->zoning.runs;
    const bool goes_by_dyes = separator->is_animated && design->dye_count;
    const double small_area = goes_by_dyes ? 1 : 0.003 * runs->width * runs->height;
    for (uint32_t y = 0; y < runs->height && !goes_by_dyes; y++)
        for (size_t run = runs->rows[y]; run < runs->rows[y + 1]; run++)
            hg_colour_tally_add(tally, filter_at(result, run),
                                (hg_runs_end(runs, y, run) - runs->starts[run]) *
                                    (result->zoning.zones[run] == HG_NONE ? edge_weight : 1));
    for (size_t i = 0; goes_by_dyes && i < design->dye_count; i++)
        hg_colour_tally_add(tally, hg_filter_of(design->dyes[i], design->paper), 1);
    for (size_t i = 0; i < design->object_count; i++)
        if (design->patterns[i].size.x > 0)
            hg_colour_tally_add(tally, hg_filter_of(design->patterns[i].ink, design->paper), small_area);
    for (size_t i = 1; i < separator->line_colour_count; i++)
        hg_colour_tally_add(tally, hg_filter_of(separator->line_colours[i], design->paper), small_area);

    result->set.inks[0] = (struct hg_named_ink){
        "key", hg_filter_of(separator->line_colours[0], glms_vec3_maxv(design->paper, glms_vec3_fill(HG_LIGHT_PAPER)))};
    hg_inks_choose(tally, separator->request, separator->palette, &result->set);
}

static int lightness_of(const uint8_t colour[4])
{
    return colour[0] + 2 * colour[1] + colour[2];
}

static int sample_range(const struct zone_summary *zone)
{
    return HG_MAX(zone->lightness[1] - zone->lightness[0] + 1, 16 * ZONE_SAMPLES);
}

static void measure_zones(const struct hg_zoning *zoning, struct zone_summary *zones)
{
    const struct hg_runs *runs = &zoning->runs;
    const double unit = HG_MIN(runs->width, runs->height) / 1000.0;
    for (uint32_t y = 0; y < runs->height; y++)
        for (uint32_t run = runs->rows[y]; run < runs->rows[y + 1]; run++) {
            if (zoning->zones[run] == HG_NONE)
                continue;
            struct zone_summary *zone = &zones[zoning->zones[run]];
            const int own = lightness_of(zoning->colours[run]);
            if (zone->area == 0)
                *zone = (struct zone_summary){{own, own}, .first_run = run, .first_row = y, .host = HG_NONE};
            zone->lightness[0] = HG_MIN(zone->lightness[0], own);
            zone->lightness[1] = HG_MAX(zone->lightness[1], own);
            zone->area += hg_runs_end(runs, y, run) - runs->starts[run];
            zone->is_mark = zone->area < mark_area * unit * unit;
        }

    for (uint32_t run = 0; run < runs->count; run++)
        if (zoning->zones[run] != HG_NONE) {
            struct zone_summary *zone = &zones[zoning->zones[run]];
            zone->samples[ZONE_SAMPLES * (lightness_of(zoning->colours[run]) - zone->lightness[0]) /
                          sample_range(zone)] = run + 1;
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

static struct hg_mix mix_anew(const struct hg_ink_set *set, struct hg_recipe recipe, vec3s filter)
{
    if (recipe.blocks != HG_NONE)
        return hg_mix_of(set, recipe, filter);
    const struct hg_overprint alone = hg_overprint_choose(set, &filter, 1);
    if (!recipe.under)
        return hg_mix_of(set, (struct hg_recipe){alone.blocks, NULL}, filter);

    if (alone.blocks == 1U << set->count) {
        struct hg_mix keyed = *recipe.under;
        keyed.densities[set->count] = UINT8_MAX;
        return keyed;
    }

    /* A lighter mark is cut out of its neighbour's own blocks, if that will do. */
    float densities[HG_MOST_INKS + 1];
    const struct hg_overprint over = hg_overprint_darken(set, recipe.under, filter);
    const struct hg_overprint within = hg_overprint_fit(set, hg_mix_blocks(recipe.under), filter, densities);
    if (over.error < fminf(alone.error + overprint_allowance, within.error))
        return hg_mix_of(set, (struct hg_recipe){over.blocks, recipe.under}, filter);
    return hg_mix_of(
        set, (struct hg_recipe){within.error < alone.error + overprint_allowance ? within.blocks : alone.blocks, NULL},
        filter);
}

/* With HG_NONE for blocks, it takes those that suit it. */
static struct hg_mix mix_run(const struct separating_work *work, size_t run, struct hg_recipe recipe, int thread)
{
    const struct hg_separation *result = work->result;
    const struct hg_mix under = recipe.under ? *recipe.under : (struct hg_mix){.cover = 0};
    uint32_t words[2];
    memcpy(&words[0], result->zoning.colours[run], sizeof words[0]);
    memcpy(&words[1], under.densities, sizeof words[1]);
    const uint64_t key = (uint64_t)(recipe.blocks + 2 + ((unsigned)(recipe.under != NULL) << 16)) << 32 | words[0];
    struct remembered_mix *memory = &work->memories[thread][hg_hash(recipe.blocks + words[1], words[0]) % REMEMBERED];
    if (memory->key != key || memcmp(&memory->under, &under, sizeof under) != 0)
        *memory = (struct remembered_mix){key, under, mix_anew(&result->set, recipe, filter_at(result, run))};

    const struct hg_design *design = work->separator->design;
    const uint32_t side = result->zoning.sides[run];
    const vec2s grain = side == HG_NONE ? (vec2s){{1, design->sky_grain}}
                                        : design->grains[work->separator->scene->parts[side / 2].object];
    struct hg_mix mix = memory->mix;
    mix.cover = result->zoning.colours[run][3];
    mix.noise = (uint8_t)(HG_USUAL_GRAIN * grain.x);
    mix.wood = (uint8_t)(HG_USUAL_GRAIN * grain.y);
    return mix;
}

static bool is_host(const struct separating_work *work, size_t run)
{
    const uint32_t zone = work->result->zoning.zones[run];
    return zone != HG_NONE && !work->zones[zone].is_mark;
}

/* The nearest run in its row that is of a large zone on the same surface; or HG_NONE. */
static uint32_t find_host(const struct separating_work *work, uint32_t y, uint32_t run)
{
    const struct hg_zoning *zoning = &work->result->zoning;
    bool is_open[2] = {true, true};
    for (uint32_t step = 1; step <= FURTHEST_HOST && (is_open[0] || is_open[1]); step++)
        for (int k = 0; k < 2; k++) {
            const uint32_t other = k ? run + step : run - step;
            is_open[k] = is_open[k] && other >= zoning->runs.rows[y] && other < zoning->runs.rows[y + 1] &&
                         zoning->sides[other] == zoning->sides[run];
            if (is_open[k] && is_host(work, other))
                return other;
        }
    return HG_NONE;
}

/* A solid block has no wipe, so that becomes a few steps. Gives the run whose colour stands for this one's step. */
static uint32_t step_of(const struct hg_zoning *zoning, const struct zone_summary *zone, uint32_t run)
{
    const int range = zone->lightness[1] - zone->lightness[0] + 1;
    const int steps = 1 + range / LIGHTNESS_A_STEP;
    const int step = steps * (lightness_of(zoning->colours[run]) - zone->lightness[0]) / range;
    const uint32_t sample = zone->samples[ZONE_SAMPLES * ((2 * step + 1) * range / (2 * steps)) / sample_range(zone)];
    return sample ? sample - 1 : run;
}

static void mix_zone_runs(const struct separating_work *work, size_t band, bool are_marks, int thread)
{
    struct hg_separation *result = work->result;
    const struct hg_runs *runs = &result->zoning.runs;
    for (uint32_t run = runs->rows[band * BAND_ROWS]; run < runs->rows[HG_MIN((band + 1) * BAND_ROWS, runs->height)];
         run++) {
        const struct zone_summary *zone =
            result->zoning.zones[run] == HG_NONE ? NULL : &work->zones[result->zoning.zones[run]];
        result->owners[run] = zone ? run : HG_NONE;
        if (!zone || zone->is_mark != are_marks)
            continue;
        const bool is_laid_over = zone->host != HG_NONE;
        const struct hg_recipe recipe = {result->set.is_solid || is_laid_over ? HG_NONE : zone->blocks,
                                         is_laid_over ? &result->mixes[zone->host] : NULL};
        const uint32_t source = result->set.is_solid ? step_of(&result->zoning, zone, run) : run;
        result->mixes[run] = mix_run(work, source, recipe, thread);
    }
}

static void mix_zones(void *shared, size_t band, int thread)
{
    mix_zone_runs(shared, band, false, thread);
}

static void mix_marks(void *shared, size_t band, int thread)
{
    mix_zone_runs(shared, band, true, thread);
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

/* The run near a pixel that differs most from a host: the heart of the mark that the pixel is on. */
static uint32_t find_heart(const struct hg_zoning *zoning, uint32_t x, uint32_t y, uint32_t host)
{
    uint32_t heart = host;
    int most = 0;
    for (uint32_t i = 0; i < 9; i++) {
        if (x + i % 3 - 1 >= zoning->runs.width || y + i / 3 - 1 >= zoning->runs.height)
            continue;
        const uint32_t run = hg_run_index_at(&zoning->index, x + i % 3 - 1, y + i / 3 - 1);
        int distance = 0;
        for (int c = 0; c < 4; c++)
            distance += abs(zoning->colours[run][c] - zoning->colours[host][c]);
        heart = distance > most ? run : heart;
        most = HG_MAX(most, distance);
    }
    return heart;
}

/* A thin mark has no zone. Its rim is a blend of its heart and its host, so that all of it is in the same inks. */
static struct hg_mix mix_thin_mark(const struct separating_work *work, uint32_t run, const uint32_t place[2],
                                   uint32_t host, int thread)
{
    const struct hg_separation *result = work->result;
    if (host == HG_NONE)
        return mix_run(work, run, (struct hg_recipe){HG_NONE, NULL}, thread);

    const struct hg_recipe recipe = {HG_NONE, &result->mixes[host]};
    const uint32_t heart = find_heart(&result->zoning, place[0], place[1], host);
    const struct blend blend = blend_of(&result->zoning, run, host, heart);
    return blend.miss > blend_tolerance
               ? mix_run(work, run, recipe, thread)
               : hg_mix_between(*recipe.under, mix_run(work, heart, recipe, thread), blend.share);
}

static void mix_edge(const struct separating_work *work, uint32_t y, uint32_t run, int thread)
{
    struct hg_separation *result = work->result;
    const struct hg_zoning *zoning = &result->zoning;
    const uint32_t place[2] = {(zoning->runs.starts[run] + hg_runs_end(&zoning->runs, y, run)) / 2, y};
    uint32_t anchors[8];
    const size_t count = find_anchors(zoning, place[0], y, anchors);
    struct blend best = {.miss = INFINITY};
    uint32_t host = count ? anchors[0] : find_host(work, y, run);
    for (size_t i = 0; i < count; i++) {
        host = work->zones[zoning->zones[anchors[i]]].area > work->zones[zoning->zones[host]].area ? anchors[i] : host;
        for (size_t k = 0; k <= i; k++) {
            const struct blend blend = blend_of(zoning, run, anchors[i], anchors[k]);
            best = blend.miss < best.miss ? blend : best;
        }
    }

    if (best.miss > blend_tolerance) {
        result->mixes[run] = mix_thin_mark(work, run, place, host, thread);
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
        for (uint32_t run = zoning->runs.rows[y]; run < zoning->runs.rows[y + 1]; run++)
            if (zoning->zones[run] == HG_NONE)
                mix_edge(work, y, run, thread);
}

struct hg_separation hg_separate(const struct hg_separator *separator, struct hg_arena *arena)
{
    struct hg_arena scratch = {0};
    const vec3s bare = separator->design->paper;
    const uint8_t paper[3] = {hg_to_byte(bare.x), hg_to_byte(bare.y), hg_to_byte(bare.z)};
    struct hg_separation result = {
        {.paper = separator->design->paper, .is_solid = separator->is_solid},
        .zoning = hg_zones_find(separator->image, &separator->design->runs, paper, separator->threads, arena)};
    struct separating_work work = {separator, &result,
                                   .zones = HG_NEW(&scratch, struct zone_summary, result.zoning.zone_count)};
    struct hg_colour_tally *tally = HG_NEW(&scratch, struct hg_colour_tally, 1);
    result.mixes = HG_NEW_RAW(arena, struct hg_mix, result.zoning.runs.count);
    result.owners = HG_NEW_RAW(arena, uint32_t, result.zoning.runs.count);
    for (int i = 0; i < separator->threads; i++)
        work.memories[i] = HG_NEW(&scratch, struct remembered_mix, REMEMBERED);
    arena->failed |= scratch.failed;

    if (!arena->failed) {
        const size_t band_count = (separator->image->height + BAND_ROWS - 1) / BAND_ROWS;
        choose_inks(separator, &result, tally);
        measure_zones(&result.zoning, work.zones);
        for (struct zone_summary *zone = work.zones; zone < work.zones + result.zoning.zone_count; zone++)
            zone->host = zone->is_mark ? find_host(&work, zone->first_row, zone->first_run) : HG_NONE;
        hg_parallel(choose_blocks, &work, (result.zoning.zone_count + ZONES_A_TASK - 1) / ZONES_A_TASK,
                    separator->threads);
        hg_parallel(mix_zones, &work, band_count, separator->threads);
        hg_parallel(mix_marks, &work, band_count, separator->threads);
        hg_parallel(mix_edges, &work, band_count, separator->threads);
    }
    hg_arena_free(&scratch);
    return result;
}
