#include "fold/order/fold.h"

#include "fold/order/layering.h"
#include "fold/order/reflect.h"
#include "fold/order/states.h"
#include "fold/pattern/diagram.h"

/* Shares of the paper's size: how far a drawing may be off unless the user allows more, and what is mere rounding. */
static const double usual_slack = 1e-3;
static const double rounding = 1e-10;

/* From face to face, the error of a drawing may grow by this much before it is shared out. */
enum { MOST_GROWTH = 3000 };

/* Rounding leaves last digits of at least so many kinds, and may put a folded corner so many of its steps off. */
enum { SCATTERED_DIGITS = 4, MOST_STEPS_OFF = 32 };

struct folding {
    const struct hg_fold_request *request;
    struct hg_arena *arena;
    struct hg_fold_result *result;
    struct hg_arena scratch;
    struct hg_progress progress;
    struct hg_reflection reflection;
    double size;
};

/* A fold with the same side up on both of its faces is torn, however well they meet. */
static void mark_unturned_folds(const struct hg_reflection *reflection, double gap)
{
    for (size_t c = 0; c < reflection->pattern->crease_count; c++) {
        const struct hg_crease *crease = &reflection->pattern->creases[c];
        if (hg_crease_attaches(crease) && crease->faces[0] != crease->faces[1] &&
            hg_crease_folds(crease) == (reflection->flipped[crease->faces[0]] == reflection->flipped[crease->faces[1]]))
            reflection->gaps[crease->ends[0]] = reflection->gaps[crease->ends[1]] = gap;
    }
}

static bool check_tears(struct folding *folding, double allowed)
{
    const struct hg_reflection *reflection = &folding->reflection;
    const struct hg_pattern *pattern = reflection->pattern;
    struct hg_fault_list *faults = &folding->result->faults;
    const double named = fmax(allowed, reflection->widest_gap / 2);
    mark_unturned_folds(reflection, INFINITY);
    for (uint32_t i = 0; i < pattern->offsets[pattern->face_count]; i++)
        if (reflection->gaps[pattern->corners[i]] > named) {
            reflection->gaps[pattern->corners[i]] = 0;
            HG_PUSH(folding->arena, faults, (struct hg_fault){HG_FAULT_TEAR, pattern->corners[i]});
        }
    return !faults->count || hg_fail(folding->progress.error,
                                     "the pattern does not fold flat: the paper would tear, as its faces do not meet "
                                     "again around a hole or an imprecise vertex; mend the creases that lead there");
}

static bool place_faces(struct folding *folding)
{
    struct hg_error *error = folding->progress.error;
    struct hg_fold_result *result = folding->result;
    const double slack = fmax(usual_slack * folding->size, folding->request->tolerance);
    double noise = 0;
    if (!hg_fans_check(&result->origami.pattern, slack, &noise, folding->arena, &result->faults, error))
        return false;

    folding->reflection = hg_reflect(&result->origami.pattern, &folding->scratch);
    if (!hg_arena_ok(&folding->scratch, error) || !check_tears(folding, 4 * slack + MOST_GROWTH * noise))
        return false;
    return folding->reflection.widest_gap <= rounding * folding->size ||
           (hg_reflection_relax(&folding->reflection, &folding->progress) && check_tears(folding, 2 * slack));
}

/* The step to which the points were rounded, if that shows. Crossings that were found later need not keep to it. */
static double find_rounding_step(const struct hg_pattern *pattern, double size)
{
    for (int power = (int)floor(log10(usual_slack * size)); pow(10, power) > rounding * size; power--) {
        const double step = pow(10, power);
        size_t whole = 0;
        unsigned last_digits = 0;
        for (size_t i = 0; i < 2 * pattern->vertex_count; i++) {
            const double steps = fabs(i % 2 ? pattern->points[i / 2].y : pattern->points[i / 2].x) / step;
            if (fabs(steps - round(steps)) < 1e-4) {
                whole++;
                last_digits |= 1U << (int)fmod(round(steps), 10);
            }
        }
        if (4 * whole >= 3 * (2 * pattern->vertex_count))
            return __builtin_popcount(last_digits) >= SCATTERED_DIGITS ? step : 0;
    }
    return 0;
}

/*
 * The gaps between faces are the best measure of a drawing's error. But pleats, and any folds that meet only on the
 * border, leave none however roughly they are drawn.
 */
static double find_doubt(const struct folding *folding)
{
    if (!isnan(folding->request->tolerance))
        return folding->request->tolerance;
    const double step = find_rounding_step(&folding->result->origami.pattern, folding->size);
    const bool error_shows = folding->reflection.widest_gap > step / 4;
    return error_shows ? NAN : fmin(MOST_STEPS_OFF * step, 2 * usual_slack * folding->size);
}

static bool stack_faces(struct folding *folding, struct hg_layering *layering)
{
    struct hg_fold_result *result = folding->result;
    const enum hg_outcome outcome = hg_layering_solve(layering);
    if (outcome == HG_CONFLICT) {
        hg_find_conflict(&layering->order, &layering->given, folding->arena, &result->faults);
        return hg_fail(folding->progress.error,
                       "the pattern does not fold flat: in every order of some of its faces, the "
                       "paper would pass through itself; change the creases between them");
    }
    return outcome == HG_ORDERED &&
           hg_states_choose(&layering->order, &layering->solution, folding->request->state, folding->arena,
                            folding->request->count ? &result->states : NULL) &&
           hg_layering_finish(layering, folding->arena, &result->origami);
}

static bool fold(struct folding *folding)
{
    if (!place_faces(folding))
        return false;

    struct hg_origami *origami = &folding->result->origami;
    const struct hg_pattern *pattern = &origami->pattern;
    const struct hg_vec2 *points = folding->reflection.positions;
    struct hg_vec3 *positions = HG_NEW_RAW(folding->arena, struct hg_vec3, pattern->vertex_count);
    struct hg_vec2 *corners = HG_NEW_RAW(&folding->scratch, struct hg_vec2, pattern->offsets[pattern->face_count]);
    if (!hg_arena_ok(folding->arena, folding->progress.error) ||
        !hg_arena_ok(&folding->scratch, folding->progress.error))
        return false;

    for (size_t v = 0; v < pattern->vertex_count; v++)
        positions[v] = (struct hg_vec3){points[v].x, points[v].y, 0};
    for (size_t i = 0; i < pattern->offsets[pattern->face_count]; i++)
        corners[i] = points[pattern->corners[i]];
    origami->positions = positions;

    const struct hg_flat_sheet sheet = {.pattern = pattern, .corners = corners, .flipped = folding->reflection.flipped};
    struct hg_layering layering = {.sheet = &sheet,
                                   .progress = &folding->progress,
                                   .size = folding->size,
                                   .error = folding->reflection.widest_gap,
                                   .doubt = find_doubt(folding)};
    const bool done = stack_faces(folding, &layering);
    hg_arena_free(&layering.memory);
    return done;
}

bool hg_fold_flat(const struct hg_pattern *pattern, const struct hg_fold_request *request, struct hg_arena *arena,
                  struct hg_fold_result *result, struct hg_error *error)
{
    *result = (struct hg_fold_result){.origami.pattern = *pattern};
    const double size = hg_box_longest_side(hg_points_bounds(pattern->points, pattern->vertex_count));
    if (!pattern->face_count || !(size > 0))
        return hg_fail(error, "the pattern has no faces; draw the border of the paper");

    struct folding folding = {.request = request,
                              .arena = arena,
                              .result = result,
                              .progress = request->progress ? *request->progress : hg_progress_start(0, error),
                              .size = size};
    const bool done = fold(&folding);
    hg_arena_free(&folding.scratch);
    return done;
}
