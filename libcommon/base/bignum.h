/* Bignums: whole numbers of any size. They never change; a result lives in the arena, and is 0 if memory runs out. */
#ifndef HG_BASE_BIGNUM_H
#define HG_BASE_BIGNUM_H

#include "base/arena.h"

/* Zeroed, it is 0. */
struct hg_bignum {
    size_t count;
    const uint32_t *limbs; /* nine decimal digits each, the lowest first; the last is not 0 */
};

extern const struct hg_bignum hg_bignum_one;

/* False unless the text is decimal digits. */
bool hg_bignum_parse(const char *text, struct hg_arena *arena, struct hg_bignum *number);
const char *hg_bignum_text(struct hg_bignum number, struct hg_arena *arena);

/* Below, at or above 0 as a is less than, equal to or greater than b. */
int hg_bignum_compare(struct hg_bignum a, struct hg_bignum b);

struct hg_bignum hg_bignum_copy(struct hg_bignum number, struct hg_arena *arena);
struct hg_bignum hg_bignum_add(struct hg_bignum a, struct hg_bignum b, struct hg_arena *arena);
struct hg_bignum hg_bignum_multiply(struct hg_bignum a, struct hg_bignum b, struct hg_arena *arena);

/* For b <= a. */
struct hg_bignum hg_bignum_subtract(struct hg_bignum a, struct hg_bignum b, struct hg_arena *arena);

/* Replaces `number` with its quotient by a divisor that is not 0, and gives the remainder. */
struct hg_bignum hg_bignum_divide(struct hg_bignum *number, struct hg_bignum divisor, struct hg_arena *arena);

#endif
