/*
 * Gauss and Newton's method, made cheaper: one factor of the stiffness serves for a round of steps, during which
 * the BFGS formula corrects it by what each step has shown.
 */
#include "fold/pose/relax.h"

#include <string.h>

enum { ROUND_STEPS = 12, MAX_HALVINGS = 24 };

static const int most_rounds[] = {[HG_STEP] = 2, [HG_TIDY] = 1, [HG_SETTLE] = 8};

/* A round that gains less than this share of the energy is the last. */
static const double tolerance = 1e-2;

/* The springs do not mind where the sheet is, so without some damping their stiffness has no inverse. */
static const double least_damping = 1;

/* How far HG_STEP may turn the bends: as a root mean square, and any one of them. */
static const double usual_reach = 7 * HG_DEGREE, longest_reach = 25 * HG_DEGREE;
static const double furthest_reach = 0.15; /* of a vertex, in sheets */

/* Energy that is no more than rounding. */
static const double negligible = 1e-22;

struct newton_step {
    struct hg_vec3 *move, *change; /* of the shape, and of the gradient */
    double curvature;              /* their product */
};

struct hg_relaxer {
    struct hg_forces forces;
    size_t size;
    double energy;
    bool is_limited, is_stopped;
    struct hg_vec3 *gradient, *start, *trial;
    struct newton_step steps[ROUND_STEPS];
};

struct hg_relaxer *hg_relaxer_make(const struct hg_springs *springs, const struct hg_layers *layers,
                                   struct hg_arena *arena)
{
    const size_t size = springs->vertex_count;
    struct hg_relaxer relaxer = {.forces = hg_forces_make(springs, layers, arena),
                                 .size = size,
                                 .gradient = HG_NEW(arena, struct hg_vec3, size),
                                 .start = HG_NEW(arena, struct hg_vec3, size),
                                 .trial = HG_NEW(arena, struct hg_vec3, size)};
    for (int i = 0; i < ROUND_STEPS; i++) {
        relaxer.steps[i].move = HG_NEW(arena, struct hg_vec3, size);
        relaxer.steps[i].change = HG_NEW(arena, struct hg_vec3, size);
    }
    return arena->failed ? NULL : hg_arena_copy(arena, &relaxer, sizeof relaxer);
}

static double product(const struct hg_vec3 *a, const struct hg_vec3 *b, size_t size)
{
    double sum = 0;
    for (size_t i = 0; i < size; i++)
        sum += hg_dot(a[i], b[i]);
    return sum;
}

/* result = a + b * factor */
static void combine(struct hg_vec3 *result, const struct hg_vec3 *a, const struct hg_vec3 *b, double factor,
                    size_t size)
{
    for (size_t i = 0; i < size; i++)
        result[i] = hg_add_scaled(a[i], b[i], factor);
}

/* Proposes the move of the step after `count` others, by the two loops of limited-memory BFGS. */
static void propose(const struct hg_relaxer *relaxer, int count)
{
    const size_t size = relaxer->size;
    const struct newton_step *steps = relaxer->steps;
    struct hg_vec3 *move = steps[count].move;
    double shares[ROUND_STEPS];
    for (size_t i = 0; i < size; i++)
        move[i] = hg_scale(relaxer->gradient[i], -1);

    for (int k = count - 1; k >= 0; k--) {
        shares[k] = product(steps[k].move, move, size) / steps[k].curvature;
        combine(move, move, steps[k].change, -shares[k], size);
    }
    hg_sparse_solve(&relaxer->forces.stiffness, move);
    for (int k = 0; k < count; k++)
        combine(move, move, steps[k].move, shares[k] - product(steps[k].change, move, size) / steps[k].curvature, size);
}

static bool is_within_reach(const struct hg_relaxer *relaxer)
{
    for (size_t i = 0; i < relaxer->size; i++)
        if (hg_distance(relaxer->trial[i], relaxer->start[i]) > furthest_reach)
            return false;

    const struct hg_forces *forces = &relaxer->forces;
    const struct hg_springs *springs = forces->springs;
    double sum = 0;
    double most = 0;
    for (size_t i = 0; i < springs->bends.count; i++) {
        const double turn = fabs(forces->angles[i] - forces->first_angles[i]) * forces->firmness[i];
        sum += turn * turn;
        most = HG_MAX(most, turn);
    }
    return most <= longest_reach && sum <= usual_reach * usual_reach * (double)springs->bends.count;
}

/* Makes as much of the proposed move as lowers the energy. False if none does. */
static bool take(struct hg_relaxer *relaxer, struct newton_step *step, struct hg_vec3 *shape)
{
    const size_t size = relaxer->size;
    const double slope = product(relaxer->gradient, step->move, size);
    for (int halvings = 0; halvings < MAX_HALVINGS && -slope > negligible + 1e-12 * relaxer->energy; halvings++) {
        const double share = ldexp(1, -halvings);
        combine(relaxer->trial, shape, step->move, share, size);
        const double energy = hg_forces_measure(&relaxer->forces, relaxer->trial, step->change);
        const bool is_lower = energy < relaxer->energy + 1e-4 * share * slope;
        if (is_lower && relaxer->is_limited && !is_within_reach(relaxer)) {
            relaxer->is_stopped = true;
        } else if (is_lower) {
            combine(step->move, relaxer->trial, shape, -1, size);
            combine(step->change, step->change, relaxer->gradient, -1, size);
            combine(relaxer->gradient, relaxer->gradient, step->change, 1, size);
            memcpy(shape, relaxer->trial, size * sizeof *shape);
            step->curvature = product(step->move, step->change, size);
            relaxer->energy = energy;
            return true;
        }
    }
    return false;
}

static void run_round(struct hg_relaxer *relaxer, struct hg_vec3 *shape)
{
    int remembered = 0;
    for (int i = 0; i < ROUND_STEPS && !relaxer->is_stopped; i++) {
        propose(relaxer, remembered);
        if (!take(relaxer, &relaxer->steps[remembered], shape))
            return;
        remembered += relaxer->steps[remembered].curvature > 0;
    }
}

bool hg_relax(struct hg_relaxer *relaxer, const struct hg_load *load, enum hg_effort effort, struct hg_vec3 *shape)
{
    hg_forces_set(&relaxer->forces, shape, load);
    relaxer->energy = hg_forces_measure(&relaxer->forces, shape, relaxer->gradient);
    relaxer->is_limited = effort == HG_STEP;
    relaxer->is_stopped = false;
    memcpy(relaxer->start, shape, relaxer->size * sizeof *shape);

    for (int round = 0; round < most_rounds[effort] && relaxer->energy > negligible && !relaxer->is_stopped; round++) {
        const double before = relaxer->energy;
        if (hg_forces_factor(&relaxer->forces, shape, least_damping) ||
            hg_forces_factor(&relaxer->forces, shape, 1e6 * least_damping))
            run_round(relaxer, shape);
        if (before - relaxer->energy <= tolerance * before)
            break;
    }
    return !relaxer->is_stopped;
}
