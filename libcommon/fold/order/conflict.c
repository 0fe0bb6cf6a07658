/* Narrows a conflict down to a few faces, by leaving faces out for as long as it stays one. */
#include "fold/order/solve.h"

#include <string.h>

/* Some seconds of work. A conflict that takes longer to narrow down is too large to help anyone. */
enum { MOST_TICKS = 20000000, WORDS_PER_TICK = 64 };

struct trial {
    struct hg_order *order;
    const struct hg_pair_list *given;
    uint32_t *candidates; /* the likeliest first */
    uint64_t *chosen;     /* a row */
    size_t last_tick;
};

/* Breadth first through the paper, from the two faces at which the conflict showed. */
static void rank_candidates(const struct trial *trial, bool *listed)
{
    const struct hg_pile *pile = trial->order->pile;
    const struct hg_pair seed = trial->order->conflict;
    size_t count = 0;
    trial->candidates[count++] = seed.lower;
    if (seed.upper != seed.lower)
        trial->candidates[count++] = seed.upper;
    listed[seed.lower] = listed[seed.upper] = true;

    for (size_t at = 0; at < count; at++)
        for (uint32_t i = pile->joint_offsets[trial->candidates[at]];
             i < pile->joint_offsets[trial->candidates[at] + 1]; i++)
            if (!listed[pile->joints[i].partner]) {
                listed[pile->joints[i].partner] = true;
                trial->candidates[count++] = pile->joints[i].partner;
            }
    for (uint32_t face = 0; face < pile->face_count; face++)
        if (!listed[face])
            trial->candidates[count++] = face;
}

/* Solves for the first `count` candidates alone. */
static enum hg_outcome try_first(const struct trial *trial, size_t count)
{
    struct hg_order *order = trial->order;
    const struct hg_bit_rows *overlaps = &order->pile->overlaps;
    order->progress->ticks += trial->given->count + overlaps->word_count / WORDS_PER_TICK;
    if (order->progress->ticks > trial->last_tick || !hg_progress_check(order->progress))
        return HG_STOPPED;

    hg_order_undo(order, 0);
    memset(trial->chosen, 0, (overlaps->count / HG_WORD_BITS + 1) * sizeof *trial->chosen);
    memset(order->related.words, 0, overlaps->word_count * sizeof *overlaps->words);
    for (size_t i = 0; i < count; i++)
        trial->chosen[trial->candidates[i] / HG_WORD_BITS] |= hg_bit(trial->candidates[i]);
    for (size_t i = 0; i < count; i++) {
        const uint32_t face = trial->candidates[i];
        for (uint32_t word = overlaps->bands[face].first; word < overlaps->bands[face].end; word++)
            hg_bits_row(&order->related, face)[word] = hg_bits_row(overlaps, face)[word] & trial->chosen[word];
    }

    struct hg_arena scratch = {0};
    struct hg_solution solution;
    const enum hg_outcome outcome = hg_solve(order, trial->given, &scratch, &solution);
    hg_arena_free(&scratch);
    return outcome;
}

/*
 * The last of the fewest candidates that are in conflict is needed for it. It moves to the front, and the search is
 * repeated among those before it, until the needed ones are in conflict by themselves. Gives their number.
 */
static size_t narrow(const struct trial *trial, size_t count)
{
    for (size_t needed = 0; needed < count; needed++) {
        /* The next one that is needed is mostly near the end, so the steps back start small. */
        size_t step = needed ? 1 : count;
        for (size_t least = needed; least < count; step = HG_MIN(2 * step, count)) {
            const size_t fewer = count - HG_MIN(step, (count - least + 1) / 2);
            const enum hg_outcome outcome = try_first(trial, fewer);
            if (outcome == HG_STOPPED)
                return count;
            if (outcome == HG_CONFLICT)
                count = fewer;
            else
                least = fewer + 1;
        }
        if (count == needed)
            break;

        const uint32_t face = trial->candidates[count - 1];
        memmove(trial->candidates + 1, trial->candidates, (count - 1) * sizeof face);
        trial->candidates[0] = face;
    }
    return count;
}

static int compare_faults(const void *left, const void *right)
{
    return HG_COMPARE(((const struct hg_fault *)left)->index, ((const struct hg_fault *)right)->index);
}

void hg_find_conflict(struct hg_order *order, const struct hg_pair_list *given, struct hg_arena *arena,
                      struct hg_fault_list *faults)
{
    const struct hg_pile *pile = order->pile;
    struct hg_arena scratch = {0};
    const struct trial trial = {order, given, HG_NEW(&scratch, uint32_t, pile->face_count),
                                HG_NEW(&scratch, uint64_t, pile->face_count / HG_WORD_BITS + 1),
                                order->progress->ticks + MOST_TICKS};
    bool *listed = HG_NEW(&scratch, bool, pile->face_count);
    order->related = hg_bits_like(&pile->overlaps, &scratch);
    if (!scratch.failed) {
        hg_progress_begin(order->progress, "looking for the faces in conflict", 0);
        rank_candidates(&trial, listed);
        const size_t count = narrow(&trial, pile->face_count);
        for (size_t i = 0; i < count; i++)
            HG_PUSH(arena, faults, (struct hg_fault){HG_FAULT_CONFLICT, pile->faces[trial.candidates[i]]});
        hg_sort(faults->items, faults->count, sizeof *faults->items, compare_faults);
    }
    order->related = pile->overlaps;
    hg_arena_free(&scratch);
}
