/* Union-find: disjoint sets of numbers. links[n] leads toward the root of n's set, which is its least number. */
#ifndef HG_BASE_UNION_FIND_H
#define HG_BASE_UNION_FIND_H

#include "base/arena.h"

/* Each number by itself; NULL if memory runs out. */
static inline uint32_t *hg_union_find_new(size_t count, struct hg_arena *arena)
{
    uint32_t *links = HG_NEW_RAW(arena, uint32_t, count);
    for (uint32_t i = 0; links && i < count; i++)
        links[i] = i;
    return links;
}

static inline uint32_t hg_union_find_root(uint32_t *links, uint32_t number)
{
    while (links[number] != number) {
        links[number] = links[links[number]];
        number = links[number];
    }
    return number;
}

static inline void hg_union_find_join(uint32_t *links, uint32_t a, uint32_t b)
{
    a = hg_union_find_root(links, a);
    b = hg_union_find_root(links, b);
    links[a > b ? a : b] = a > b ? b : a;
}

#endif
