/* Finds the line ends at a node, in constant time, without an array as large as the mesh. */
#ifndef HG_LINES_FINDING_NODES_H
#define HG_LINES_FINDING_NODES_H

#include "base/buckets.h"
#include "scene/scene.h"

struct hg_node_index {
    const uint32_t *nodes; /* of each end; HG_NONE leaves it out */
    struct hg_buckets buckets;
};

/* If memory runs out, the arena has failed. */
static inline struct hg_node_index hg_node_index_make(const uint32_t *nodes, size_t end_count, struct hg_arena *arena)
{
    size_t size = 1;
    while (size < end_count)
        size *= 2;

    struct hg_node_index index = {nodes, hg_buckets_start(size, arena)};
    while (hg_buckets_pass(&index.buckets, arena))
        for (uint32_t end = 0; end < end_count; end++)
            if (nodes[end] != HG_NONE)
                hg_buckets_add(&index.buckets, nodes[end] & (size - 1), end);
    return index;
}

enum { HG_MAX_NODE_ENDS = 32 };

/* Where more meet, as at the tip of a cone, the rest are passed over. */
struct hg_node_ends {
    size_t count;
    uint32_t ends[HG_MAX_NODE_ENDS];
};

static inline void hg_node_index_find(const struct hg_node_index *index, uint32_t node, struct hg_node_ends *found)
{
    const struct hg_bucket bucket = hg_buckets_get(&index->buckets, node & (index->buckets.count - 1));
    found->count = 0;
    for (size_t i = 0; i < bucket.count && found->count < HG_MAX_NODE_ENDS; i++)
        if (index->nodes[bucket.items[i]] == node)
            found->ends[found->count++] = bucket.items[i];
}

#endif
