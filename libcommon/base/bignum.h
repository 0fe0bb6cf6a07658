/* Whole numbers of any size. They never change; a result lives in the arena, and is 0 if memory runs out. */
#ifndef HG_BASE_BIGNUM_H
#define HG_BASE_BIGNUM_H

#include "base/arena.h"

/* Zeroed, it is 0. */
struct hg_natural {
    size_t count;
    const uint32_t *limbs; /* nine decimal digits each, the lowest first; the last is not 0 */
};

extern const struct hg_natural hg_natural_one;

/* False unless the text is decimal digits. */
bool hg_natural_parse(const char *text, struct hg_arena *arena, struct hg_natural *number);
const char *hg_natural_text(struct hg_natural number, struct hg_arena *arena);

/* Below, at or above 0 as a is less than, equal to or greater than b. */
int hg_natural_compare(struct hg_natural a, struct hg_natural b);

struct hg_natural hg_natural_copy(struct hg_natural number, struct hg_arena *arena);
struct hg_natural hg_natural_add(struct hg_natural a, struct hg_natural b, struct hg_arena *arena);
struct hg_natural hg_natural_multiply(struct hg_natural a, struct hg_natural b, struct hg_arena *arena);

/* For b <= a. */
struct hg_natural hg_natural_subtract(struct hg_natural a, struct hg_natural b, struct hg_arena *arena);

/* Replaces `number` with its quotient by a divisor that is not 0, and gives the remainder. */
struct hg_natural hg_natural_divide(struct hg_natural *number, struct hg_natural divisor, struct hg_arena *arena);

#endif
