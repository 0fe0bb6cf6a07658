/* Sorts numbers that hold a key in their upper half and an item in their lower. It is several times as fast as qsort.
 */
#ifndef HG_BASE_RADIX_SORT_H
#define HG_BASE_RADIX_SORT_H

#include <stddef.h>
#include <stdint.h>

static inline uint64_t hg_keyed(uint32_t key, uint32_t item)
{
    return (uint64_t)key << 32 | item;
}

/* By rising key. Those with equal keys keep their order. `spare` has room for as many. */
void hg_sort_keyed(uint64_t *numbers, uint64_t *spare, size_t count);

#endif
