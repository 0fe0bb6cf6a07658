/* Sorts numbers that hold a key in their upper half and an item in their lower. It is several times as fast as qsort.
 */
#ifndef HG_BASE_RADIX_SORT_H
#define HG_BASE_RADIX_SORT_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

static inline uint64_t hg_keyed(uint32_t key, uint32_t item)
{
    return (uint64_t)key << 32 | item;
}

/* Keys that are in the same order as the numbers. */
static inline uint32_t hg_float_key(float number)
{
    uint32_t bits = 0;
    memcpy(&bits, &number, sizeof bits);
    return bits ^ (bits >> 31 ? UINT32_MAX : UINT32_C(1) << 31);
}

/* By rising key. Those with equal keys keep their order. `spare` has room for as many. */
void hg_sort_keyed(uint64_t *numbers, uint64_t *spare, size_t count);

#endif
