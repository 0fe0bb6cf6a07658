/*
 * Sorts numbers into buckets in linear time, with no list that grows. The caller runs the same loop twice:
 *
 *     struct hg_buckets buckets = hg_buckets_start(count, arena);
 *     while (hg_buckets_pass(&buckets, arena))
 *         for (each item)
 *             hg_buckets_add(&buckets, its bucket, item);
 *
 * The first pass counts and the second places. Items keep their order. If memory runs out, the loop ends early and
 * the arena has failed.
 */
#ifndef HG_BASE_BUCKETS_H
#define HG_BASE_BUCKETS_H

#include "base/arena.h"

struct hg_buckets {
    size_t count;
    size_t *starts; /* at the end, bucket b is items[starts[b]] up to items[starts[b + 1]] */
    uint32_t *items;
    int passes;
};

struct hg_buckets hg_buckets_start(size_t count, struct hg_arena *arena);
bool hg_buckets_pass(struct hg_buckets *buckets, struct hg_arena *arena);

static inline void hg_buckets_add(const struct hg_buckets *buckets, size_t bucket, uint32_t item)
{
    if (buckets->items)
        buckets->items[buckets->starts[bucket + 1]++] = item;
    else
        buckets->starts[bucket + 2]++;
}

/* Some numbers in a row. */
struct hg_bucket {
    const uint32_t *items;
    size_t count;
};

static inline struct hg_bucket hg_buckets_get(const struct hg_buckets *buckets, size_t bucket)
{
    return (struct hg_bucket){buckets->items + buckets->starts[bucket],
                              buckets->starts[bucket + 1] - buckets->starts[bucket]};
}

#endif
