#include "lines/finding/orient.h"

#include "lines/finding/nodes.h"

/* Slanted, so that no line of an upright model is square to it. */
static const struct hg_vec3 hand = {0.41, -0.87, 0.27};

/* Ends are numbered 2 * line + 0 or 1. This is the end that carries the chain on from `end`, or HG_NONE. */
static uint32_t sole_neighbour(const struct hg_node_index *index, uint32_t end)
{
    struct hg_node_ends found;
    hg_node_index_find(index, index->nodes[end], &found);
    return found.count == 2 ? found.ends[0] ^ found.ends[1] ^ end : HG_NONE;
}

/* Lists the ends by which a chain's lines are entered, from one end of it to the other. Returns how many. */
static size_t list_chain(const struct hg_node_index *index, uint32_t line, uint32_t *chain)
{
    uint32_t first = 2 * line;
    for (uint32_t before = sole_neighbour(index, first); before != HG_NONE && before / 2 != line;
         before = sole_neighbour(index, first))
        first = before ^ 1;

    size_t count = 0;
    for (uint32_t end = first; end != HG_NONE && (count == 0 || end != first); end = sole_neighbour(index, end ^ 1))
        chain[count++] = end;
    return count;
}

static bool runs_backward(const struct hg_line *lines, const uint32_t *chain, size_t count)
{
    const struct hg_vec3 start = lines[chain[0] / 2].ends[chain[0] % 2];
    struct hg_vec3 reached = start;
    struct hg_vec3 area = {0, 0, 0};
    for (size_t i = 0; i < count; i++) {
        const struct hg_vec3 next = lines[chain[i] / 2].ends[1 - chain[i] % 2];
        area = hg_add(area, hg_triangle_normal(start, reached, next));
        reached = next;
    }
    const bool closed = hg_distance(start, reached) == 0;
    return hg_dot(closed ? area : hg_sub(reached, start), hand) < 0;
}

static void orient(struct hg_line_list *list, struct hg_arena *scratch)
{
    const size_t count = list->lines.count;
    uint32_t *nodes = HG_NEW_RAW(scratch, uint32_t, 2 * count);
    uint32_t *chain = HG_NEW_RAW(scratch, uint32_t, count);
    bool *done = HG_NEW(scratch, bool, count);
    if (scratch->failed)
        return;
    for (size_t end = 0; end < 2 * count; end++)
        nodes[end] = list->origins.items[end / 2].nodes[end % 2];

    const struct hg_node_index index = hg_node_index_make(nodes, 2 * count, scratch);
    for (uint32_t line = 0; line < count && !scratch->failed; line++) {
        if (done[line])
            continue;
        const size_t length = list_chain(&index, line, chain);
        const bool backward = length > 0 && runs_backward(list->lines.items, chain, length);
        for (size_t i = 0; i < length; i++) {
            done[chain[i] / 2] = true;
            if ((chain[i] % 2 == 1) != backward)
                hg_line_reverse(&list->lines.items[chain[i] / 2], &list->origins.items[chain[i] / 2]);
        }
    }
}

void hg_orient_lines(struct hg_line_list *list, struct hg_arena *arena)
{
    struct hg_arena scratch = {0};
    orient(list, &scratch);
    arena->failed |= scratch.failed;
    hg_arena_free(&scratch);
}
