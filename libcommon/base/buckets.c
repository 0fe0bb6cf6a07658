#include "base/buckets.h"

struct hg_buckets hg_buckets_start(size_t count, struct hg_arena *arena)
{
    return (struct hg_buckets){.count = count, .starts = HG_NEW(arena, size_t, count + 2)};
}

bool hg_buckets_pass(struct hg_buckets *buckets, struct hg_arena *arena)
{
    if (!buckets->starts)
        return false;
    if (++buckets->passes != 2)
        return buckets->passes == 1;

    /* Counts stand two places up and become cursors one place up, which placing advances into the starts. */
    for (size_t b = 2; b < buckets->count + 2; b++)
        buckets->starts[b] += buckets->starts[b - 1];
    buckets->items = HG_NEW_RAW(arena, uint32_t, buckets->starts[buckets->count + 1]);
    return buckets->items != NULL;
}
