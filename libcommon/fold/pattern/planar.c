#include "fold/pattern/planar.h"

#include "base/union_find.h"
#include "fold/pattern/arrange.h"
#include "fold/pattern/rings.h"

/* Fractions of the drawing's size. */
static const double least_tolerance = 1e-9;
static const double surely_noise = 1e-6;
static const double most_tolerance = 5e-3;

static const double most_of_median_line = 0.2;
static const double horizon_factor = 4;    /* of the greatest tolerance */
static const double kawasaki_slack = 0.05; /* radians. Less may be the drawing's imprecision, for the folder to judge */

enum verdict { ON_RIM, SOUND, FLAWED };

struct attempt {
    struct hg_arena memory;
    struct hg_arrangement arrangement;
    size_t flaws;
    double margin; /* how many times greater the tolerance could be, with the same result */
};

static enum verdict judge_vertex(const struct hg_rings *rings, size_t vertex)
{
    const struct hg_bucket fan = hg_buckets_get(&rings->fans, vertex);
    if (fan.count < 2)
        return fan.count ? FLAWED : SOUND;

    int folds = 0;
    int balance = 0;
    bool has_unassigned = false;
    double alternating = 0;
    for (size_t i = 0; i < fan.count; i++) {
        const enum hg_assignment assignment = hg_half_assignment(rings->graph, fan.items[i]);
        if (hg_is_rim(assignment) || rings->is_outer[rings->ring[fan.items[i]]])
            return ON_RIM;
        if (assignment == HG_FLAT || assignment == HG_JOIN)
            continue;
        const struct hg_vec2 vector = hg_half_vector(rings->graph, fan.items[i]);
        alternating += (folds++ % 2 ? 1 : -1) * atan2(vector.y, vector.x);
        balance += (assignment == HG_MOUNTAIN) - (assignment == HG_VALLEY);
        has_unassigned |= assignment == HG_UNASSIGNED;
    }

    const bool kawasaki = folds % 2 == 0 && fabs(remainder(alternating - HG_PI, 2 * HG_PI)) < kawasaki_slack;
    const bool maekawa = has_unassigned || balance == 2 || balance == -2;
    return folds == 0 || (kawasaki && maekawa) ? SOUND : FLAWED;
}

/* A mountain that has merged with a valley was most likely a fine pleat. */
static bool count_flaws(struct attempt *attempt, struct hg_error *error)
{
    const struct hg_diagram *graph = &attempt->arrangement.graph;
    struct hg_arena scratch = {0};
    struct hg_rings rings;
    const bool ok = hg_rings_build(graph, &scratch, &rings, error);
    attempt->flaws = attempt->arrangement.clashes;
    for (size_t vertex = 0; ok && vertex < graph->points.count; vertex++)
        attempt->flaws +=
            graph->is_spatial ? hg_buckets_get(&rings.fans, vertex).count == 1 : judge_vertex(&rings, vertex) == FLAWED;
    hg_arena_free(&scratch);
    return ok;
}

/* Of those that have a length. */
static double median_length(const struct hg_diagram *drawing, double least, struct hg_arena *arena)
{
    HG_LIST(struct hg_ranked) lengths = {0};
    for (uint32_t i = 0; i < drawing->lines.count; i++) {
        const double length = hg_length2(hg_half_vector(drawing, 2 * i));
        if (length > least)
            HG_PUSH(arena, &lengths, (struct hg_ranked){length, 0, i});
    }
    hg_ranked_sort(lengths.items, lengths.count);
    return lengths.count ? lengths.items[lengths.count / 2].major : 0;
}

/*
 * The graph changes only when the tolerance passes its clearance, so each try starts beyond the last one's. Among
 * graphs with equally few flaws, the one with the widest margin is at the gap between the noise and the design.
 */
static bool search(const struct hg_diagram *drawing, double size, struct attempt *best, struct hg_progress *progress)
{
    struct hg_error *error = progress->error;
    const double median = median_length(drawing, surely_noise * size, drawing->arena);
    const double most = fmin(most_tolerance * size, most_of_median_line * median);
    for (double tolerance = least_tolerance * size;;) {
        struct attempt next = {0};
        const bool ok = hg_progress_check(progress) &&
                        hg_arrange(drawing, tolerance, horizon_factor * most, &next.memory, &next.arrangement, error) &&
                        (!next.arrangement.is_planar || count_flaws(&next, error));
        const double clearance = next.arrangement.clearance;
        next.margin = clearance / fmax(tolerance, surely_noise * size);
        if (ok && next.arrangement.is_planar &&
            (next.flaws < best->flaws || (next.flaws == best->flaws && next.margin > best->margin))) {
            hg_arena_free(&best->memory);
            *best = next;
        } else {
            hg_arena_free(&next.memory);
        }

        if (!ok || tolerance >= most || clearance >= most)
            return ok;
        tolerance = fmin(fmax(2 * tolerance, 1.5 * clearance), most);
        if (best->flaws == 0 && best->margin >= horizon_factor * most / tolerance)
            return true;
    }
}

bool hg_planar_graph(const struct hg_diagram *drawing, double tolerance, struct hg_diagram *graph,
                     struct hg_progress *progress)
{
    struct hg_error *error = progress->error;
    const double size = hg_box_longest_side(hg_points_bounds(drawing->points.items, drawing->points.count));
    if (size < 1 / HG_MAX_COORDINATE)
        return hg_fail(error, "its lines have no length");
    if (!hg_progress_check(progress))
        return false;

    struct attempt best = {.flaws = SIZE_MAX};
    const bool ok = isnan(tolerance) ? search(drawing, size, &best, progress)
                                     : hg_arrange(drawing, fmax(tolerance, least_tolerance * size), 0, &best.memory,
                                                  &best.arrangement, error);
    hg_arena_adopt(drawing->arena, &best.memory);
    *graph = best.arrangement.graph;
    graph->arena = drawing->arena;
    if (!ok)
        return false;

    if (best.arrangement.clashes)
        hg_warn(error, "lines drawn both as mountain and as valley take the later of the two: %zu in all",
                best.arrangement.clashes);
    return best.arrangement.is_planar ||
           hg_fail(error, "its lines crowd too closely to be told apart; try another --vertex-tolerance");
}

bool hg_planar_guess_cuts(struct hg_diagram *graph)
{
    struct hg_error ignored; /* the arena remembers */
    struct hg_rings rings;
    size_t counts[FLAWED + 1] = {0};
    if (!hg_rings_build(graph, graph->arena, &rings, &ignored))
        return false;
    for (size_t vertex = 0; vertex < graph->points.count; vertex++) {
        const struct hg_bucket fan = hg_buckets_get(&rings.fans, vertex);
        bool is_touched = false;
        for (size_t i = 0; i < fan.count; i++)
            is_touched |= hg_half_assignment(graph, fan.items[i]) == HG_UNASSIGNED;
        counts[judge_vertex(&rings, vertex)] += is_touched;
    }

    const bool are_cuts = counts[FLAWED] > counts[SOUND];
    for (size_t i = 0; are_cuts && i < graph->lines.count; i++)
        if (graph->lines.items[i].assignment == HG_UNASSIGNED)
            graph->lines.items[i].assignment = HG_CUT;
    return are_cuts;
}

bool hg_planar_guess_rulings(struct hg_diagram *graph)
{
    struct hg_error ignored; /* the arena remembers */
    struct hg_rings rings;
    if (!hg_rings_build(graph, graph->arena, &rings, &ignored))
        return false;
    uint32_t *pieces = HG_NEW_RAW(graph->arena, uint32_t, rings.count);
    bool *is_creased = HG_NEW(graph->arena, bool, rings.count);
    if (graph->arena->failed)
        return false;

    for (uint32_t ring = 0; ring < rings.count; ring++)
        pieces[ring] = ring;
    for (uint32_t half = 0; half < 2 * graph->lines.count; half++)
        if (!hg_is_rim(hg_half_assignment(graph, half))) {
            is_creased[rings.ring[half]] = !rings.is_outer[rings.ring[half]];
            hg_union_find_join(pieces, rings.ring[half], rings.ring[half ^ 1]);
        }

    bool would_part = false;
    for (int pass = 0; pass <= would_part; pass++)
        for (size_t i = 0; i < graph->lines.count; i++) {
            const uint32_t *sides = rings.ring + 2 * i;
            if (graph->lines.items[i].assignment != HG_BORDER || !is_creased[sides[0]] || !is_creased[sides[1]])
                continue;
            would_part |= hg_union_find_root(pieces, sides[0]) != hg_union_find_root(pieces, sides[1]);
            graph->lines.items[i].assignment = pass ? HG_FLAT : HG_BORDER;
        }
    return would_part;
}
