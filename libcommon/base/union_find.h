/* Disjoint sets of numbers. links[n] leads toward the least number of n's set, which stands for it. */
#ifndef HG_BASE_UNION_FIND_H
#define HG_BASE_UNION_FIND_H

#include "base/arena.h"

/* Each number by itself; NULL if memory runs out. */
static inline uint32_t *hg_sets_new(size_t count, struct hg_arena *arena)
{
    uint32_t *links = HG_NEW_RAW(arena, uint32_t, count);
    for (uint32_t i = 0; links && i < count; i++)
        links[i] = i;
    return links;
}

static inline uint32_t hg_sets_find(uint32_t *links, uint32_t number)
{
    while (links[number] != number) {
        links[number] = links[links[number]];
        number = links[number];
    }
    return number;
}

static inline void hg_sets_join(uint32_t *links, uint32_t a, uint32_t b)
{
    a = hg_sets_find(links, a);
    b = hg_sets_find(links, b);
    links[a > b ? a : b] = a > b ? b : a;
}

#endif
