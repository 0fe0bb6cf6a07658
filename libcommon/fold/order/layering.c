#include "fold/order/layering.h"

#include "fold/pattern/diagram.h"

/* Tolerances, as shares of the paper's size. */
static const double finest = 1e-9;
static const double widest_slip = 1e-5;   /* of a corner, in a drawing that shows no error otherwise */
static const double widest_sliver = 3e-4; /* that is given up to end a conflict */
static const double coarsest = 1e-3;

enum { ERROR_MARGIN = 4, MOST_MARGIN = 64, WIDE_OCTAVES = 3 };

/* The fact that `face` lies against the front of `other`, or else against its back. */
static struct hg_pair fact_of(const struct hg_pile *pile, uint32_t face, uint32_t other, bool in_front)
{
    const struct hg_pair on_top = {pile->numbers[other], pile->numbers[face]};
    return in_front != pile->flipped[on_top.lower] ? on_top : hg_pair_reversed(on_top);
}

static void add_listed(struct hg_layering *layering, struct hg_pair_list *facts)
{
    for (size_t i = 0; i < layering->listed_count; i++) {
        const struct hg_face_order *listed = &layering->listed[i];
        HG_PUSH(&layering->memory, facts, fact_of(&layering->pile, listed->face, listed->other, listed->side > 0));
    }
}

static bool is_folded(const struct hg_flat_sheet *sheet, const struct hg_crease *crease)
{
    return hg_crease_attaches(crease) && hg_joint_kind(sheet, crease) == HG_TACO;
}

static void add_assigned(struct hg_layering *layering, enum hg_assignment joins_fronts, struct hg_pair_list *facts)
{
    const struct hg_pattern *pattern = layering->sheet->pattern;
    for (size_t c = 0; c < pattern->crease_count; c++) {
        const struct hg_crease *crease = &pattern->creases[c];
        if (is_folded(layering->sheet, crease) && hg_is_fold(crease->assignment))
            HG_PUSH(&layering->memory, facts,
                    fact_of(&layering->pile, crease->faces[0], crease->faces[1], crease->assignment == joins_fronts));
    }
}

static bool survey(struct hg_layering *layering, double tolerance)
{
    hg_arena_free(&layering->memory);
    return hg_pile_survey(layering->sheet, tolerance, layering->progress, &layering->memory, &layering->pile);
}

static enum hg_outcome solve(struct hg_layering *layering)
{
    layering->given = (struct hg_pair_list){0};
    add_listed(layering, &layering->given);
    if (layering->trust != HG_IGNORED)
        add_assigned(layering, layering->trust == HG_SWAPPED ? HG_MOUNTAIN : HG_VALLEY, &layering->given);
    if (!hg_order_start(&layering->order, &layering->pile, layering->progress, &layering->memory))
        return HG_STOPPED;

    hg_progress_begin(layering->progress, "ordering the layers", 0);
    return hg_solve(&layering->order, &layering->given, &layering->memory, &layering->solution);
}

/*
 * Corners that were meant to be on a side miss it by little, and the others by much. Gives the tolerance in the
 * highest wide gap between the misses up to `most`, or else in the first narrow one, or else the present one.
 */
static double settle(uint64_t misses, double tolerance, double most)
{
    double narrow = NAN;
    double wide = NAN;
    for (int octave = 0; octave < HG_WORD_BITS && ldexp(tolerance, octave + 1) <= most; octave++) {
        const uint64_t from_here = misses >> octave;
        if (from_here % (2U << WIDE_OCTAVES) == 1)
            wide = ldexp(3 * tolerance, octave);
        if (from_here % 4 == 1 && misses & 1)
            narrow = fmin(narrow, ldexp(tolerance, octave + 1));
    }
    return fmax(tolerance, fmax(narrow, wide));
}

enum hg_outcome hg_layering_solve(struct hg_layering *layering)
{
    const double least = fmax(finest * layering->size, ERROR_MARGIN * layering->error);
    const double most = fmax(fmax(widest_slip * layering->size, layering->doubt),
                             fmin(MOST_MARGIN * layering->error, coarsest * layering->size));
    if (!survey(layering, least))
        return HG_STOPPED;

    double tolerance = settle(layering->pile.near_misses, least, most);
    if (tolerance > least && !survey(layering, tolerance))
        return HG_STOPPED;

    /* A conflict may lie in slivers that the drawing did not mean. */
    enum hg_outcome outcome = solve(layering);
    while (outcome == HG_CONFLICT && layering->pile.near_misses) {
        tolerance = ldexp(tolerance, __builtin_ctzll(layering->pile.near_misses) + 1);
        if (tolerance > fmax(most, widest_sliver * layering->size))
            break;
        outcome = survey(layering, tolerance) ? solve(layering) : HG_STOPPED;
    }
    return outcome;
}

bool hg_layering_force(struct hg_layering *layering)
{
    struct hg_pair_list listed = {0};
    struct hg_pair_list assigned = {0};
    add_listed(layering, &listed);
    add_assigned(layering, HG_VALLEY, &assigned);
    const bool done = hg_arena_ok(&layering->memory, layering->progress->error) &&
                      hg_solve_leniently(&layering->order, &listed, &assigned);
    layering->solution = (struct hg_solution){.forced = layering->order.known};
    return done;
}

bool hg_layering_finish(const struct hg_layering *layering, struct hg_arena *arena, struct hg_origami *origami)
{
    const struct hg_pile *pile = &layering->pile;
    const size_t count = layering->order.known;
    uint32_t *offsets = HG_NEW(arena, uint32_t, pile->face_count + 2);
    uint32_t *seconds = HG_NEW_RAW(arena, uint32_t, count);
    uint8_t *sides = HG_NEW_RAW(arena, uint8_t, count);
    struct hg_crease *creases =
        hg_arena_copy(arena, origami->pattern.creases, origami->pattern.crease_count * sizeof *creases);
    if (!hg_arena_ok(arena, layering->progress->error))
        return false;

    for (size_t i = 0; i < count; i++)
        offsets[HG_MIN(pile->faces[layering->order.trail[i].lower], pile->faces[layering->order.trail[i].upper]) + 2]++;
    for (size_t f = 0; f < pile->face_count; f++)
        offsets[f + 2] += offsets[f + 1];

    /* Going through the seconds in turn leaves each face's list sorted. */
    for (uint32_t second = 0; second < pile->face_count; second++) {
        const uint32_t b = pile->numbers[second];
        const size_t others =
            hg_bits_list(hg_bits_row(&pile->overlaps, b), pile->overlaps.bands[b], layering->order.thirds);
        for (size_t i = 0; i < others; i++) {
            const uint32_t a = layering->order.thirds[i];
            if (pile->faces[a] > second)
                continue;
            const bool first_on_top = hg_order_holds(&layering->order, (struct hg_pair){b, a});
            const uint32_t at = offsets[pile->faces[a] + 1]++;
            seconds[at] = second;
            sides[at] = (uint8_t)((first_on_top == pile->flipped[a] ? HG_SECOND_IN_FRONT : 0) |
                                  (first_on_top != pile->flipped[b] ? HG_FIRST_IN_FRONT : 0));
        }
    }
    origami->layers = (struct hg_layers){pile->face_count + 1, offsets, count, seconds, sides};

    for (size_t c = 0; c < origami->pattern.crease_count; c++) {
        const int side = is_folded(layering->sheet, &creases[c])
                             ? hg_layer_side(&origami->layers, creases[c].faces[0], creases[c].faces[1])
                             : 0;
        if (side)
            creases[c].assignment = side > 0 ? HG_VALLEY : HG_MOUNTAIN;
    }
    origami->pattern.creases = creases;
    return true;
}
