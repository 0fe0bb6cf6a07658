/* Folds a crease pattern flat, and puts its layers in order. */
#ifndef HG_FOLD_ORDER_FOLD_H
#define HG_FOLD_ORDER_FOLD_H

#include "base/progress.h"
#include "fold/pattern/pattern.h"

struct hg_fold_request {
    const char *state; /* which one, in decimal and from 0; NULL for state 0 */
    bool count;
    struct hg_progress *progress; /* of a longer job that this is part of, or NULL */
    double tolerance; /* how far the user says that the drawing may be off, in its units; NaN to find that out */
};

struct hg_fold_result {
    struct hg_origami origami;   /* in the plane z = 0. Its creases say how the unassigned ones came out */
    const char *states;          /* in decimal, if they were counted */
    bool is_shaped;              /* it was folded in space after all */
    struct hg_fault_list faults; /* of a pattern that does not fold */
};

/*
 * The first face of each piece of paper stays where it is, and unassigned creases are folded one way or the other.
 * Where borders or cuts part the faces around a vertex, each group needs a vertex of its own, as from hg_assemble.
 * The same pattern and request give the same state on every run. A long solve logs its progress as warnings do.
 * On failure the error has the cause; if that lies in the pattern, the faults are its places, for the caller to name
 * in the file's own terms.
 */
bool hg_fold_flat(const struct hg_pattern *pattern, const struct hg_fold_request *request, struct hg_arena *arena,
                  struct hg_fold_result *result, struct hg_error *error);

/*
 * Gives a shape that came folded, flat or not, its whole relation: the orders that its file lists, and those that
 * follow from them and from its creases, for every pair of faces that lie on each other. Pairs that nothing settles
 * get the first order that is possible. Creases that are folded flat get the assignment that the relation shows.
 * Orders that no paper could have are kept too, with a warning.
 */
bool hg_fold_complete(struct hg_origami *origami, const struct hg_face_order *orders, size_t order_count,
                      const struct hg_fold_request *request, struct hg_arena *arena, struct hg_error *error);

/*
 * The same for a shape that springs have made, whose layers are only within a tolerance of one plane. Ever wider
 * slivers are given up to find an order. If there is none, it keeps what rules it can.
 */
bool hg_fold_order_roughly(struct hg_origami *origami, double tolerance, bool is_exact, struct hg_progress *progress,
                           struct hg_arena *arena);

/* Adds orders to the relation as they are, for pairs that it lacks. If memory runs out, the arena has failed. */
void hg_origami_add_orders(struct hg_origami *origami, const struct hg_face_order *orders, size_t count,
                           struct hg_arena *arena);

#endif
