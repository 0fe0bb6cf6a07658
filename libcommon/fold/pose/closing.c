/*
 * All creases fold at once, which hands seldom do. From the open sheet, flaps may get in each other's way, and a
 * reverse fold may never turn over. From the finished shape, the paper may stay locked. So both are tried, and the
 * better end is taken.
 */
#include "fold/pose/closing.h"

#include "fold/pose/estimate.h"
#include "fold/pose/facet_pairs.h"

#include <string.h>

enum { MAX_WAITS = 4, GIVE_STEPS = 4, UNTANGLINGS = 3 };

static const double share_step = 0.05;
static const double soft_give = 0.75;

/* Of one attempt: about five seconds. Beyond it, the paper goes on as a ghost. */
static const double most_work = 4e10;

/* In sheets: the gaps that a drawing's own errors leave. */
static const double drawing_gap = 0.01;

/* Lags, as root mean squares: of a design that is met, of one that is of no use, and of paper that is locked. */
static const double slight_lag = 2 * HG_DEGREE, hopeless_lag = 30 * HG_DEGREE, locked_lag = 15 * HG_DEGREE;

/* A designer is sure of the creases that end shut or flat, and guesses the others. */
static const double sure_drive = 0.03;

static const double bad_strain = 0.05;

/* Of a ghost whose layers can still be sorted out, in sheets. */
static const double mendable_crossing = 0.03;

/* A path on its way. */
struct walk {
    struct hg_path *path;
    struct hg_vec3 *shape;
    struct hg_arena *arena;
    struct hg_load load;
    double last_work;
};

static struct walk start_walk(struct hg_path *path, struct hg_arena *arena)
{
    const struct walk walk = {path, HG_NEW(arena, struct hg_vec3, path->springs->vertex_count), arena,
                              .load.aims = path->aims, .last_work = path->relaxer->work + most_work};
    if (!arena->failed)
        hg_path_restart(path, walk.shape, arena);
    return walk;
}

static bool can_go_on(const struct walk *walk)
{
    return !walk->arena->failed && !walk->path->relaxer->progress->stopped;
}

static void aim_at_share(const struct hg_path *path, double share)
{
    for (size_t i = 0; i < path->springs->bends.count; i++) {
        const double design = path->springs->bends.items[i].design;
        const double drive = fabs(remainder(design, HG_PI)) < HG_DEGREE ? sure_drive * share * share : 0;
        path->aims[i] = isnan(design) ? (struct hg_aim){0, -1} : (struct hg_aim){share * design, drive};
    }
}

/* How far the last station's bends are from their aims, as a root mean square over the creases' length. */
static double lag_of(const struct hg_path *path, bool counts_only_excess)
{
    const struct hg_springs *springs = path->springs;
    const struct hg_station *last = hg_path_end(path);
    double sum = 0;
    double total = 0;
    for (const struct hg_bend *bend = springs->bends.items; bend < springs->bends.items + springs->bends.count; bend++)
        if (!isnan(bend->design) && bend->is_crease) {
            const double angle = hg_bend_angle(bend, last->shape, bend->design / 4);
            const double aim = last->mark * bend->design;
            const double lag = counts_only_excess ? fmax(fabs(angle) - fabs(aim), 0) : angle - aim;
            sum += hg_bend_length(springs, bend) * lag * lag;
            total += hg_bend_length(springs, bend);
        }
    return total > 0 ? sqrt(sum / total) : 0;
}

/* In radians of lag. */
static double badness(const struct hg_path *path, struct hg_arena *arena)
{
    const struct hg_vec3 *shape = hg_path_end(path)->shape;
    const double strain = hg_springs_strain(path->springs, shape);
    return lag_of(path, false) + 5 * strain + (strain > bad_strain ? 0.2 : 0) +
           25 * hg_deepest_crossing(path->springs, shape, arena);
}

/* False if it was stopped for going too far. */
static bool add_relaxed(struct walk *walk, double share, enum hg_effort effort)
{
    struct hg_path *path = walk->path;
    if (!can_go_on(walk))
        return true;
    walk->load.laxity.is_ghost |= path->relaxer->work > walk->last_work;
    aim_at_share(path, share);
    const bool is_at_rest = hg_relax(path->relaxer, &walk->load, effort, hg_path_end(path)->shape, walk->shape);
    hg_path_add(path, share, walk->shape, walk->arena);
    hg_path_note_laxity(path, walk->load.laxity);
    return is_at_rest;
}

static void settle(struct walk *walk)
{
    add_relaxed(walk, hg_path_end(walk->path)->mark, HG_SETTLE);
}

/* Where the paper snaps, it takes several stations to come to rest. Paper that will not open is made to give. */
static void walk_to(struct walk *walk, double share)
{
    struct hg_laxity *laxity = &walk->load.laxity;
    const double from = hg_path_end(walk->path)->mark;
    const int count = (int)ceil(fabs(share - from) / share_step * (1 - 1e-9));
    for (int step = 1; step <= count && can_go_on(walk); step++) {
        const double mark = step < count ? from + (share - from) * step / count : share;
        for (int waits = 1; waits <= MAX_WAITS && can_go_on(walk); waits++) {
            const bool is_at_rest = add_relaxed(walk, mark, HG_STEP);
            if (share == 0 && !laxity->is_ghost && can_go_on(walk) && lag_of(walk->path, true) > locked_lag) {
                laxity->is_ghost = laxity->give >= 1;
                laxity->give = fmin(laxity->give + 1.0 / GIVE_STEPS, 1);
            } else if (is_at_rest) {
                break;
            }
        }
    }
}

/*
 * Paper that is wedged so tightly that it stretches badly is let into its own layers. If that does not help, the
 * strain is in the design, and paper that gives keeps the form better.
 */
static void stiffen(struct walk *walk)
{
    struct hg_path *path = walk->path;
    struct hg_laxity *laxity = &walk->load.laxity;
    settle(walk);
    size_t soft_count = path->stations.count;
    while (laxity->give > 0 && can_go_on(walk)) {
        laxity->give -= 1.0 / GIVE_STEPS;
        settle(walk);
        soft_count = laxity->give >= soft_give ? path->stations.count : soft_count;
    }
    if (!can_go_on(walk) || hg_springs_strain(path->springs, walk->shape) < bad_strain)
        return;

    const size_t stiff_count = path->stations.count;
    const double stiff_badness = badness(path, walk->arena);
    while (laxity->yield < 1 && hg_springs_strain(path->springs, walk->shape) > bad_strain) {
        laxity->yield += 0.5;
        settle(walk);
    }
    if (hg_springs_strain(path->springs, walk->shape) < bad_strain &&
        badness(path, walk->arena) < stiff_badness + slight_lag)
        return;
    path->stations.count = soft_count;
    path->stations.count = badness(path, walk->arena) < stiff_badness + 2 * slight_lag ? soft_count : stiff_count;
}

static bool fold_rigidly(struct hg_path *path, double share, struct hg_arena *arena)
{
    const struct walk walk = start_walk(path, arena);
    const int count = (int)ceil(share / share_step * (1 - 1e-9));
    aim_at_share(path, 1);
    hg_path_link(path, arena);
    for (int step = 1; step <= count; step++) {
        const double mark = step < count ? step * share_step : share;
        aim_at_share(path, mark);
        if (!hg_path_add_rigid(path, mark, walk.shape, arena)) {
            path->linkage = NULL;
            return false;
        }
    }
    return true;
}

/* Paper that gives finds the way that each vertex should pop. */
static void fold_from_sheet(struct hg_path *path, double share, struct hg_arena *arena)
{
    struct walk walk = start_walk(path, arena);
    walk.load.laxity.give = 1;
    walk_to(&walk, share);
    stiffen(&walk);
}

static void start_from(struct walk *walk, const struct hg_vec3 *shape, double share)
{
    if (walk->arena->failed)
        return;
    memcpy(walk->shape, shape, walk->path->springs->vertex_count * sizeof *shape);
    hg_path_add(walk->path, share, walk->shape, walk->arena);
}

static bool is_end_known(const struct hg_closing *closing)
{
    return closing->knowledge == HG_SETTLED && closing->known_share == closing->share;
}

static void fold_from_known(struct hg_path *path, const struct hg_closing *closing, struct hg_arena *arena)
{
    struct walk walk = start_walk(path, arena);
    start_from(&walk, closing->known, closing->known_share);
    if (is_end_known(closing))
        return;

    walk.load.laxity.give = closing->knowledge != HG_SETTLED ? 1 : soft_give;
    for (int i = 0; i < UNTANGLINGS && closing->knowledge != HG_SETTLED; i++)
        settle(&walk);
    walk_to(&walk, closing->share);
    stiffen(&walk);
}

/* Replaces the path by one that unfolds its end, and is then turned round. Stations of one share are spread out. */
static void find_way_back(struct hg_path *path, struct hg_arena *arena)
{
    const struct hg_station end = *hg_path_end(path);
    struct walk walk = start_walk(path, arena);
    start_from(&walk, end.shape, end.mark);
    walk.load.laxity.give = end.laxity.give;
    walk_to(&walk, 0);
    start_from(&walk, path->springs->rest, 0);
    if (!can_go_on(&walk))
        return;

    struct hg_station *stations = path->stations.items + 1;
    const size_t count = path->stations.count - 1;
    for (size_t first = 1, next = 2; first < count; first = next++) {
        while (next < count && stations[next].mark == stations[first].mark)
            next++;
        const double drop = (stations[first - 1].mark - stations[first].mark) / (double)(next - first);
        for (size_t i = first; i < next; i++)
            stations[i].mark += drop * (double)(next - 1 - i);
    }
    for (size_t i = 0; i < count / 2; i++) {
        const struct hg_station early = stations[i];
        stations[i] = stations[count - 1 - i];
        stations[count - 1 - i] = early;
    }
    memmove(path->stations.items, stations, --path->stations.count * sizeof *stations);
}

enum hg_knowledge hg_closing_guess(struct hg_path *path, struct hg_vec3 *shape, struct hg_arena *arena)
{
    struct walk walk = start_walk(path, arena);
    hg_progress_begin(path->relaxer->progress, "folding the creases", 0);
    aim_at_share(path, 1);
    const struct hg_linkage linkage = hg_linkage_make(path->springs, path->aims, arena);
    if (arena->failed)
        return HG_UNKNOWN;

    const bool is_exact = hg_linkage_place_exactly(&linkage, path->aims, shape) < drawing_gap;
    hg_estimate_shape(&linkage, path->aims, shape, arena);
    start_from(&walk, shape, 1);
    walk.load.laxity.is_ghost = true;
    walk.load.laxity.give = is_exact ? 0.5 : 1;
    settle(&walk);

    /* Where the angles are far from fitting, only the way from the sheet tells which of them count. */
    const bool is_hopeless = can_go_on(&walk) && lag_of(path, false) > hopeless_lag;
    if (is_hopeless) {
        hg_path_restart(path, walk.shape, arena);
        walk_to(&walk, 1);
        settle(&walk);
    }
    if (!can_go_on(&walk))
        return HG_UNKNOWN;

    memcpy(shape, walk.shape, path->springs->vertex_count * sizeof *shape);
    const double crossing = hg_deepest_crossing(path->springs, shape, arena);
    if (is_hopeless)
        return crossing < mendable_crossing ? HG_LOOSE : HG_UNKNOWN;
    return is_exact && crossing < 4 * HG_GRAZE ? HG_SETTLED : HG_ROUGH;
}

static void fold_on_springs(struct hg_path *path, const struct hg_closing *closing, struct hg_arena *arena)
{
    if (closing->knowledge == HG_UNKNOWN) {
        fold_from_sheet(path, closing->share, arena);
        return;
    }

    fold_from_known(path, closing, arena);
    if (arena->failed || is_end_known(closing))
        return;
    const double least = badness(path, arena);
    struct hg_path other = hg_path_make(path->relaxer, NULL, arena);
    if (least < slight_lag || arena->failed)
        return;
    fold_from_sheet(&other, closing->share, arena);
    if (!arena->failed && badness(&other, arena) < least)
        *path = other;
}

bool hg_closing_plan(struct hg_path *path, const struct hg_closing *closing, struct hg_arena *arena,
                     struct hg_error *error)
{
    hg_progress_begin(path->relaxer->progress, "folding the creases", 0);
    if (hg_arena_ok(arena, error) && !fold_rigidly(path, closing->share, arena) && !arena->failed) {
        fold_on_springs(path, closing, arena);
        if (closing->wants_way && !arena->failed)
            find_way_back(path, arena);
    }
    return hg_path_ok(path, arena, error);
}
