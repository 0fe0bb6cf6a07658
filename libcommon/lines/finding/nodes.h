/* Finds the line ends at a node, in constant time, without an array as large as the mesh. */
#ifndef HG_LINES_FINDING_NODES_H
#define HG_LINES_FINDING_NODES_H

#include "scene/scene.h"

#include <string.h>

/* A hash table, whose ends are chained in rising order. */
struct hg_node_index {
    const uint32_t *nodes; /* of each end; HG_NONE leaves it out */
    uint32_t *firsts;      /* in each slot */
    uint32_t *nexts;       /* of each end */
    uint32_t slot_mask;
};

/* If memory runs out, the arena has failed. */
static inline struct hg_node_index hg_node_index_make(const uint32_t *nodes, size_t end_count, struct hg_arena *arena)
{
    size_t size = 1;
    while (size < 2 * end_count)
        size *= 2;

    const struct hg_node_index index = {nodes, HG_NEW_RAW(arena, uint32_t, size),
                                        HG_NEW_RAW(arena, uint32_t, end_count), (uint32_t)(size - 1)};
    if (arena->failed)
        return index;
    memset(index.firsts, 0xff, size * sizeof *index.firsts);
    for (uint32_t end = (uint32_t)end_count; end-- > 0;) {
        uint32_t *first = &index.firsts[nodes[end] & index.slot_mask];
        index.nexts[end] = *first;
        *first = nodes[end] == HG_NONE ? *first : end;
    }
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
    found->count = 0;
    for (uint32_t end = index->firsts[node & index->slot_mask]; end != HG_NONE && found->count < HG_MAX_NODE_ENDS;
         end = index->nexts[end])
        if (index->nodes[end] == node)
            found->ends[found->count++] = end;
}

#endif
