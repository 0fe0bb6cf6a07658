/*
 * Gauss and Newton's method. Paper hardly stretches, so the valley of its energy is narrow and curved, and a straight
 * step would leave it at once. Each step is therefore corrected a few times with the same factor and the same slopes,
 * which bends it along the valley. Contacts are found anew for each factor.
 */
#include "fold/pose/relax.h"

#include "fold/pose/stiffness.h"

#include <string.h>

enum { CORRECTIONS = 4, MAX_HALVINGS = 8, UNTANGLING_ROUNDS = 8 };

/* A bold round may run into stops and contacts that were slack, and leaves them to the next. */
static const struct {
    int bold, all;
    double tolerance; /* a round that gains less than this share of the energy is the last */
    double reach;     /* of a vertex, in sheets; 0 for no limit */
} rounds[] = {[HG_STEP] = {3, 6, 2e-2, 0.15}, [HG_TIDY] = {0, 4, 2e-2, 0.025}, [HG_SETTLE] = {4, 16, 2e-3, 0}};

/* The springs do not mind where the sheet is, so without some damping their stiffness has no inverse. */
static const double least_damping = 1;

/* How far a limited effort may turn the bends: as a root mean square, and any one of them. */
static const double usual_reach = 12 * HG_DEGREE, longest_reach = 35 * HG_DEGREE;

/* Contacts that are deeper than this, in sheets, get further rounds, and grow firmer in each. */
static const double tangled_depth = 1e-3, firming = 1.25;

/* Energy that is no more than rounding. */
static const double negligible = 1e-20;

/* In multiplications: trying a pair of facets, and measuring or adding up a term. */
static const double pair_work = 600, term_work = 400;

/* In thick stacks nearly every facet is near every other. After so many pairs, only those in contact are tried. */
static const double most_pairs = 2e6;

struct descent {
    struct hg_relaxer *relaxer;
    struct hg_forces forces;
    struct hg_stiffness stiffness;
    size_t size;
    double reach;
    bool is_stopped, is_bold;
    double pairs;   /* of facets that have been tried */
    double damping; /* as a pull toward where the round began */
    const struct hg_vec3 *start;
    struct hg_vec3 *shape, *trial, *move, *best;

    struct hg_arena round; /* holds the rest */
    struct hg_term *terms;
    double *excesses, *trial_excesses;
    double energy, pushing; /* of all the springs, and of the stops and contacts alone */
};

static double energy_of(const struct descent *descent, const struct hg_vec3 *shape, const double *excesses)
{
    const struct hg_forces *forces = &descent->forces;
    double sum = 0;
    for (size_t i = 0; i < hg_forces_count(forces); i++)
        if (i < hg_forces_first_stop(forces) || (excesses[i] < 0 && (!descent->is_bold || descent->terms[i].count)))
            sum += excesses[i] * excesses[i];
    for (size_t i = 0; i < descent->size && forces->load.pull > 0; i++) {
        const struct hg_vec3 offset = hg_sub(shape[i], forces->load.anchors[i]);
        sum += forces->load.pull / (double)descent->size * hg_dot(offset, offset);
    }
    return sum / 2;
}

/* Moves the trial toward where each term has lost this share of its excess, as far as they can all agree. */
static void correct(const struct descent *descent, const double *excesses, double share)
{
    const struct hg_load *load = &descent->forces.load;
    for (size_t i = 0; i < descent->size; i++) {
        const struct hg_vec3 moved = hg_sub(descent->trial[i], descent->shape[i]);
        descent->move[i] = hg_scale(moved, -(descent->damping + load->pull) / (double)descent->size);
        if (load->pull > 0)
            descent->move[i] = hg_add_scaled(descent->move[i], hg_sub(load->anchors[i], descent->shape[i]),
                                             share * load->pull / (double)descent->size);
    }
    for (size_t i = 0; i < hg_forces_count(&descent->forces); i++) {
        const struct hg_term *term = &descent->terms[i];
        for (int k = 0; k < term->count; k++)
            descent->move[term->vertices[k]] = hg_add_scaled(descent->move[term->vertices[k]], term->slopes[k],
                                                             (1 - share) * descent->excesses[i] - excesses[i]);
    }

    hg_sparse_solve(&descent->stiffness.matrix, descent->move);
    for (size_t i = 0; i < descent->size; i++)
        descent->trial[i] = hg_add(descent->trial[i], descent->move[i]);
    descent->relaxer->work +=
        4 * (double)descent->stiffness.matrix.value_count + term_work * (double)hg_forces_count(&descent->forces);
}

/* Of the trial, which was measured last. */
static bool is_within_reach(const struct descent *descent)
{
    const struct hg_forces *forces = &descent->forces;
    const size_t count = forces->springs->bends.count;
    double sum = 0;
    double most = 0;
    for (size_t i = 0; i < count; i++) {
        const double turn = fabs(forces->angles[i] - forces->first_angles[i]) * forces->firmness[i];
        sum += turn * turn;
        most = HG_MAX(most, turn);
    }
    for (size_t i = 0; i < descent->size; i++)
        if (hg_distance(descent->trial[i], descent->start[i]) > descent->reach)
            return false;
    return most <= longest_reach && sum <= usual_reach * usual_reach * (double)count;
}

/* Returns the least energy that a step of this share comes to, and leaves that shape in `best`. */
static double try_step(struct descent *descent, double share, bool *is_too_far)
{
    double least = INFINITY;
    memcpy(descent->trial, descent->shape, descent->size * sizeof *descent->trial);
    for (int i = 0; i <= CORRECTIONS; i++) {
        correct(descent, i ? descent->trial_excesses : descent->excesses, share);
        hg_forces_measure(&descent->forces, descent->trial, descent->trial_excesses);
        const double energy = energy_of(descent, descent->trial, descent->trial_excesses);
        if (!(energy < least))
            break;

        const bool is_enough = least - energy < 0.05 * fabs(descent->energy - energy);
        *is_too_far = descent->reach > 0 && !is_within_reach(descent);
        least = energy;
        memcpy(descent->best, descent->trial, descent->size * sizeof *descent->best);
        if (is_enough)
            break;
    }
    return least;
}

/* Takes the longest step that lowers the energy, and returns the gain. Damping follows how long that was. */
static double take_step(struct descent *descent)
{
    for (int halvings = 0; halvings < MAX_HALVINGS; halvings++) {
        bool is_too_far = false;
        const double energy = try_step(descent, ldexp(1, -halvings), &is_too_far);
        descent->is_stopped |= is_too_far && energy < descent->energy;
        if (energy < descent->energy && !is_too_far) {
            memcpy(descent->shape, descent->best, descent->size * sizeof *descent->shape);
            descent->damping = fmax(ldexp(descent->damping, halvings ? HG_MIN(2 * halvings, 3) : -2), least_damping);
            return (descent->energy - energy) * ldexp(1, halvings);
        }
    }
    return 0;
}

static bool begin_round(struct descent *descent, int round, const struct hg_vec3 *before)
{
    struct hg_relaxer *relaxer = descent->relaxer;
    struct hg_forces *forces = &descent->forces;
    struct hg_arena last_round = descent->round;
    const bool is_hasty = round > 1 && descent->pairs > most_pairs;
    const struct hg_movement movement = {relaxer->springs,
                                         relaxer->layers,
                                         before,
                                         descent->shape,
                                         is_hasty ? &forces->contacts : NULL,
                                         forces->load.laxity.spacing,
                                         HG_NEAR_GAP};
    double pairs = 0;
    descent->round = (struct hg_arena){0};
    if (!forces->load.laxity.is_ghost)
        forces->contacts = hg_contacts_find(&movement, &pairs, &descent->round);
    descent->pairs += pairs;
    hg_arena_free(&last_round);

    const size_t count = hg_forces_count(forces);
    descent->terms = HG_NEW_RAW(&descent->round, struct hg_term, count);
    descent->excesses = HG_NEW_RAW(&descent->round, double, count);
    descent->trial_excesses = HG_NEW_RAW(&descent->round, double, count);
    if (descent->round.failed)
        return false;

    hg_forces_measure(forces, descent->shape, descent->excesses);
    hg_forces_linearise(forces, descent->shape, descent->excesses, descent->terms);
    descent->energy = energy_of(descent, descent->shape, descent->excesses);
    descent->pushing = 0;
    for (size_t i = hg_forces_first_stop(forces); i < count; i++)
        descent->pushing += descent->terms[i].count ? descent->excesses[i] * descent->excesses[i] / 2 : 0;
    relaxer->work += pair_work * pairs + 4 * term_work * (double)count;
    return true;
}

static bool factor(struct descent *descent)
{
    for (int tries = 0; tries < 3 && !descent->stiffness.memory.failed; tries++) {
        if (hg_stiffness_factor(&descent->stiffness, &descent->forces, descent->terms,
                                (descent->damping + descent->forces.load.pull) / (double)descent->size)) {
            descent->relaxer->work += descent->stiffness.matrix.work;
            return true;
        }
        descent->damping *= 1e3;
    }
    return false;
}

/* Whether paper that is meant to be firm is still deep in other paper. */
static bool is_tangled(const struct descent *descent)
{
    const struct hg_forces *forces = &descent->forces;
    for (size_t i = 0; i < forces->contacts.count; i++)
        if (forces->contacts.items[i].gap < -tangled_depth)
            return forces->load.laxity.yield == 0 && forces->load.laxity.give < 0.5;
    return false;
}

static void descend(struct descent *descent, enum hg_effort effort, const struct hg_vec3 *before)
{
    const int last = rounds[effort].all;
    bool is_done = false;
    for (int round = 0; round < last + UNTANGLING_ROUNDS && hg_progress_check(descent->relaxer->progress); round++) {
        descent->is_bold = round < rounds[effort].bold;
        descent->forces.contact_weight *= round >= last ? firming : 1;
        if (!begin_round(descent, round, before) || descent->energy <= negligible)
            return;

        /* The last step may have run into something. */
        const bool is_calm = (is_done || descent->is_stopped) && descent->pushing <= 0.1 * descent->energy;
        const bool is_clear = !is_tangled(descent);
        if (((is_calm || round >= last) && is_clear) || !factor(descent))
            return;

        /* Tidying that tangles the paper is not worth it. */
        if (effort == HG_TIDY && !is_clear && round == last + UNTANGLING_ROUNDS - 1) {
            memcpy(descent->shape, descent->start, descent->size * sizeof *descent->shape);
            return;
        }
        const double gain = take_step(descent);
        is_done = gain <= rounds[effort].tolerance * descent->energy;
        if (gain == 0 && !descent->is_bold && round < last)
            round = last - 1;
    }
}

bool hg_relax(struct hg_relaxer *relaxer, const struct hg_load *load, enum hg_effort effort,
              const struct hg_vec3 *before, struct hg_vec3 *shape)
{
    struct hg_arena memory = {0};
    const size_t size = relaxer->springs->vertex_count;
    struct descent descent = {relaxer,
                              hg_forces_make(relaxer->springs, &memory),
                              .size = size,
                              .reach = rounds[effort].reach,
                              .damping = least_damping,
                              .start = hg_arena_copy(&memory, shape, size * sizeof *shape),
                              .shape = shape,
                              .trial = HG_NEW(&memory, struct hg_vec3, size),
                              .move = HG_NEW(&memory, struct hg_vec3, size),
                              .best = HG_NEW(&memory, struct hg_vec3, size)};
    if (!memory.failed) {
        hg_forces_set(&descent.forces, shape, load);
        descend(&descent, effort, before);
    }

    memory.failed |= descent.round.failed || descent.stiffness.memory.failed;
    relaxer->progress->stopped |= !hg_arena_ok(&memory, relaxer->progress->error);
    hg_arena_free(&descent.round);
    hg_arena_free(&descent.stiffness.memory);
    hg_arena_free(&memory);
    return !descent.is_stopped;
}
