/*
 * What is known of the order of a pile's layers, and what follows from it. The constraints are never listed: those
 * that bear on a pair of faces are read from the pile when the pair gets its order.
 */
#ifndef HG_FOLD_ORDER_CONSTRAINTS_H
#define HG_FOLD_ORDER_CONSTRAINTS_H

#include "fold/order/pile.h"

/* Two of the pile's faces. As a fact, it says that `upper` has the greater z. */
struct hg_pair {
    uint32_t lower, upper;
};

struct hg_pair_list {
    struct hg_pair *items;
    size_t count;
    size_t capacity;
};

static inline struct hg_pair hg_pair_reversed(struct hg_pair pair)
{
    return (struct hg_pair){pair.upper, pair.lower};
}

/* How a search ended. */
enum hg_outcome {
    HG_ORDERED,
    HG_CONFLICT,
    HG_STOPPED, /* time or memory ran out, and the error says which */
};

/*
 * What the creases of two faces ask, if the two are in a certain order. Paper that cannot pass through a crease gives
 * one fact, which then holds too. Two tacos, which must not interlock, give three, of which exactly one then holds.
 */
struct hg_rule {
    uint32_t count;
    struct hg_pair facts[3];
};

struct hg_order {
    const struct hg_pile *pile;
    struct hg_progress *progress;
    struct hg_bit_rows related;      /* the pairs that need an order: the pile's overlaps, or some of them */
    struct hg_bit_rows above, below; /* for each face, those known to be so */

    struct hg_pair *trail; /* the facts, as they came */
    size_t known, followed;

    bool ignores_creases; /* only transitivity is followed */
    bool forgiving;       /* of two facts in conflict, the earlier stands */
    bool failed;
    struct hg_pair conflict; /* the fact that was refused, once it has failed */

    /* The answers of hg_order_rules and hg_order_thirds, each good until the next call. */
    struct hg_rule *rules;
    uint32_t *thirds;

    uint64_t *candidates; /* a row, for the caller of hg_order_thirds to fill */
    uint32_t *shared_words;
};

/* With nothing known. */
bool hg_order_start(struct hg_order *order, const struct hg_pile *pile, struct hg_progress *progress,
                    struct hg_arena *arena);

static inline bool hg_order_holds(const struct hg_order *order, struct hg_pair fact)
{
    return hg_bits_test(&order->above, fact.lower, fact.upper);
}

static inline bool hg_order_relates(const struct hg_order *order, struct hg_pair pair)
{
    return hg_bits_test(&order->related, pair.lower, pair.upper);
}

static inline bool hg_order_is_open(const struct hg_order *order, struct hg_pair pair)
{
    return hg_order_relates(order, pair) && !hg_order_holds(order, pair) &&
           !hg_bits_test(&order->below, pair.lower, pair.upper);
}

/* Takes a fact on, for hg_order_follow to draw its consequences. A pair that is not related is passed over. */
void hg_order_assume(struct hg_order *order, struct hg_pair fact);
enum hg_outcome hg_order_follow(struct hg_order *order);

/* Forgets all but the first `known` facts, and any conflict. */
void hg_order_undo(struct hg_order *order, size_t known);

/* The rules for a fact, in `rules`. All of their pairs are related. */
size_t hg_order_rules(const struct hg_order *order, struct hg_pair fact);

/* The words in which a row can have faces that overlap both of a pair. */
static inline struct hg_bit_band hg_order_band(const struct hg_order *order, struct hg_pair pair)
{
    return hg_bits_common(order->related.bands[pair.lower], order->related.bands[pair.upper]);
}

/* Those of the `candidates` in the pair's band that have a point in common with both of its faces, in `thirds`. */
size_t hg_order_thirds(const struct hg_order *order, struct hg_pair pair);

#endif
