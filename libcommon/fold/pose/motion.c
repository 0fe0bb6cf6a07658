#include "fold/pose/motion.h"

#include "fold/pose/closing.h"
#include "fold/pose/opening.h"

static double at_time(const double ends[2], double time)
{
    return ends[0] + (ends[1] - ends[0]) * time;
}

static bool turn_hinge(const struct hg_motion *motion, const struct hg_hinge_request *request, double time,
                       struct hg_posture *posture, struct hg_error *error)
{
    struct hg_hinge hinge = {0};
    double reach[2] = {-INFINITY, INFINITY};
    if (!hg_hinge_find(&motion->springs, request, &hinge, error))
        return false;
    if (motion->hinges_stop)
        hg_hinge_reach(&motion->springs, hinge, posture->aims[hinge.bend].angle, reach);
    const double radians = hg_clamp(at_time(request->degrees, time) * HG_DEGREE, reach[0], reach[1]);
    return hg_posture_turn(&motion->springs, hinge, radians, posture, error);
}

/* What the hinges ask of an opened shape at some time. */
static bool make_posture(const struct hg_motion *motion, const struct hg_vec3 *opened, double time,
                         struct hg_arena *arena, struct hg_posture *posture, struct hg_error *error)
{
    *posture = hg_posture_of(&motion->springs, opened, arena);
    if (!hg_arena_ok(arena, error))
        return false;

    for (size_t i = 0; i < motion->hinges.count; i++) {
        const struct hg_hinge_request *request = &motion->hinges.items[i];
        if (!turn_hinge(motion, request, time, posture, error))
            return hg_fail_at(error, "hinge %.10g%c%.10g", request->place[0], request->by_point ? ',' : '-',
                              request->place[1]);
    }
    return true;
}

/* The hinges' path from one time to another. `shape` is the opened one, and becomes that of the first time. */
static bool turn(const struct hg_motion *motion, const double times[2], struct hg_vec3 *shape, struct hg_arena *arena,
                 struct hg_path *path, struct hg_error *error)
{
    struct hg_posture postures[3] = {hg_posture_of(&motion->springs, shape, arena)};
    if (!make_posture(motion, shape, times[0], arena, &postures[1], error) ||
        !make_posture(motion, shape, times[1], arena, &postures[2], error))
        return false;

    for (int leg = 0; leg < 2; leg++) {
        *path = hg_path_make(motion->opening.relaxer, postures[1].is_carried, arena);
        if (!hg_turning_plan(path, shape, postures + leg, arena, error))
            return false;
        hg_path_sample(path, leg == 0, shape);
    }
    return true;
}

/* It starts from the open sheet, and ends where the paper is now. */
static bool plan_closing(struct hg_motion *motion, struct hg_arena *arena, struct hg_error *error)
{
    const struct hg_vec3 *folded = motion->springs.rest;
    if (motion->springs.scale == 0)
        return hg_fail(error,
                       "the paper does not fit its crease pattern, so it cannot be folded from that; use --open");

    motion->springs = hg_springs_unfold(&motion->springs, arena);
    motion->opening = hg_path_make(&motion->relaxer, NULL, arena);
    const struct hg_closing closing = {fmax(motion->marks[0], motion->marks[1]), motion->marks[0] != motion->marks[1],
                                       motion->rest_share > 0 ? HG_SETTLED : HG_UNKNOWN, folded, motion->rest_share};
    if (!hg_closing_plan(&motion->opening, &closing, arena, error))
        return false;
    hg_path_align(&motion->opening, folded);
    return true;
}

static bool plan_opening(struct hg_motion *motion, struct hg_arena *arena, struct hg_error *error)
{
    motion->opening = hg_path_make(&motion->relaxer, NULL, arena);
    return hg_opening_plan(&motion->opening, fmax(motion->marks[0], motion->marks[1]), arena, error);
}

bool hg_motion_plan(struct hg_motion *motion, const struct hg_scene *scene, struct hg_bucket triangles,
                    struct hg_progress *progress, struct hg_arena *arena)
{
    struct hg_error *error = progress->error;
    if (!hg_springs_make(scene, triangles, arena, &motion->springs, error))
        return false;

    struct hg_vec3 *shape = HG_NEW(arena, struct hg_vec3, motion->springs.vertex_count);
    motion->relaxer = (struct hg_relaxer){&motion->springs, &scene->layers, .progress = progress};
    if (!(motion->is_closing ? plan_closing : plan_opening)(motion, arena, error))
        return false;
    if (motion->hinges.count == 0 || motion->marks[0] != motion->marks[1])
        return true;

    hg_progress_begin(progress, "turning the hinges", 0);
    hg_path_sample(&motion->opening, motion->marks[0], shape);
    return turn(motion, (const double[]){0, 1}, shape, arena, &motion->turning, error);
}

bool hg_motion_sample(const struct hg_motion *motion, double time, struct hg_vec3 *shape, struct hg_error *error)
{
    if (motion->turning.stations.count) {
        hg_path_sample(&motion->turning, time, shape);
        return !motion->relaxer.progress->stopped;
    }

    struct hg_arena scratch = {0};
    struct hg_path path;
    const double mark =
        motion->is_closing ? at_time(motion->marks, time) : hg_path_mark_at(&motion->opening, motion->marks, time);
    hg_path_sample(&motion->opening, mark, shape);
    const bool ok =
        motion->hinges.count == 0 || turn(motion, (const double[]){time, time}, shape, &scratch, &path, error);
    hg_arena_free(&scratch);
    return ok && !motion->relaxer.progress->stopped;
}
