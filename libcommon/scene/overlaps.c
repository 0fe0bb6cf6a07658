#include "scene/overlaps.h"

/* Below MAX_SPLIT_DEPTH, nodes are halved by count, so that no spread of sizes makes the tree deep. */
enum { LEAF_SIZE = 8, MAX_SPLIT_DEPTH = 48 };

/* In floats, with the whole mesh scaled into the unit cube. */
struct bounds {
    float low[3], high[3];
};

struct item {
    struct bounds bounds;
    uint32_t triangle;
    uint32_t hubs[3]; /* its corners, with HG_NONE for one that is no hub */
};

struct node {
    struct bounds bounds;
    uint32_t first, count; /* of its items */
    uint32_t children;     /* the first of the two, or 0 in a leaf */
    uint32_t hub;          /* that all its items have, or HG_NONE */
};

struct tree {
    struct item *items;
    HG_LIST(struct node) nodes;
    struct hg_arena memory;
    hg_overlap_function *visit;
    struct hg_overlap_visitor *visitor;
    const struct item *pairs[LEAF_SIZE * LEAF_SIZE + 1][2]; /* of the two leaves in hand */
};

static bool touch(const struct bounds *a, const struct bounds *b)
{
    return (a->low[0] <= b->high[0]) & (b->low[0] <= a->high[0]) & (a->low[1] <= b->high[1]) &
           (b->low[1] <= a->high[1]) & (a->low[2] <= b->high[2]) & (b->low[2] <= a->high[2]);
}

static bool has_hub(const struct item *item, uint32_t hub)
{
    return (hub != HG_NONE) & ((item->hubs[0] == hub) | (item->hubs[1] == hub) | (item->hubs[2] == hub));
}

/* The boxes of a fan all touch at its hub. Knowing it spares a look at every pair of them. */
static uint32_t common_hub(const struct item *items, uint32_t count)
{
    for (int k = 0; k < 3; k++) {
        uint32_t sharing = 0;
        while (sharing < count && has_hub(&items[count - 1 - sharing], items->hubs[k]))
            sharing++;
        if (sharing == count)
            return items->hubs[k];
    }
    return HG_NONE;
}

static struct node make_node(const struct item *items, uint32_t first, uint32_t count)
{
    struct node node = {items[first].bounds, first, count, 0, common_hub(items + first, count)};
    for (const struct item *item = items + first; item < items + first + count; item++) {
        for (int axis = 0; axis < 3; axis++) {
            node.bounds.low[axis] = HG_MIN(node.bounds.low[axis], item->bounds.low[axis]);
            node.bounds.high[axis] = HG_MAX(node.bounds.high[axis], item->bounds.high[axis]);
        }
    }
    return node;
}

/* Moves the items in the lower half of the node's longest axis to the front, and counts them. */
static uint32_t partition(struct item *items, const struct node *node)
{
    const struct bounds *bounds = &node->bounds;
    int axis = 0;
    for (int other = 1; other < 3; other++)
        if (bounds->high[other] - bounds->low[other] > bounds->high[axis] - bounds->low[axis])
            axis = other;

    const float middle = bounds->low[axis] + bounds->high[axis];
    uint32_t lower = 0;
    for (uint32_t i = 0; i < node->count; i++) {
        const struct item item = items[i];
        items[i] = items[lower];
        items[lower] = item;
        lower += item.bounds.low[axis] + item.bounds.high[axis] < middle;
    }
    return lower;
}

/* NOLINTNEXTLINE(misc-no-recursion): see MAX_SPLIT_DEPTH */
static void split(struct tree *tree, uint32_t index, int depth)
{
    const struct node node = tree->nodes.items[index];
    if (node.count <= LEAF_SIZE || !HG_RESERVE(&tree->memory, &tree->nodes, 2))
        return;

    uint32_t lower = partition(tree->items + node.first, &node);
    if (lower == 0 || lower == node.count || depth > MAX_SPLIT_DEPTH)
        lower = node.count / 2;

    const uint32_t children = (uint32_t)tree->nodes.count;
    tree->nodes.items[index].children = children;
    tree->nodes.items[tree->nodes.count++] = make_node(tree->items, node.first, lower);
    tree->nodes.items[tree->nodes.count++] = make_node(tree->items, node.first + lower, node.count - lower);
    split(tree, children, depth + 1);
    split(tree, children + 1, depth + 1);
}

/* Whether two boxes touch is a toss-up for the branch predictor, so those that do are listed first. */
static void pair_leaves(struct tree *tree, const struct node *a, const struct node *b)
{
    const struct item *(*pairs)[2] = tree->pairs;
    size_t count = 0;
    for (const struct item *first = tree->items + a->first; first < tree->items + a->first + a->count; first++) {
        if (!touch(&first->bounds, &b->bounds))
            continue;
        for (const struct item *second = a == b ? first + 1 : tree->items + b->first;
             second < tree->items + b->first + b->count; second++) {
            pairs[count][0] = first;
            pairs[count][1] = second;
            count += touch(&first->bounds, &second->bounds);
        }
    }
    for (size_t i = 0; i < count; i++) {
        const struct item *first = pairs[i][0];
        const struct item *second = pairs[i][1];
        const int shared =
            has_hub(first, second->hubs[0]) + has_hub(first, second->hubs[1]) + has_hub(first, second->hubs[2]);
        if (!shared)
            tree->visit(tree->visitor, HG_MIN(first->triangle, second->triangle),
                        HG_MAX(first->triangle, second->triangle));
    }
}

/* NOLINTNEXTLINE(misc-no-recursion): at most twice as deep as the tree */
static void pair_nodes(struct tree *tree, const struct node *a, const struct node *b)
{
    const struct node *nodes = tree->nodes.items;
    if (!touch(&a->bounds, &b->bounds) || (a->hub != HG_NONE && a->hub == b->hub))
        return;

    if (!a->children && !b->children) {
        pair_leaves(tree, a, b);
    } else if (a == b) {
        pair_nodes(tree, &nodes[a->children], &nodes[a->children]);
        pair_nodes(tree, &nodes[a->children], &nodes[a->children + 1]);
        pair_nodes(tree, &nodes[a->children + 1], &nodes[a->children + 1]);
    } else if (a->count < b->count) {
        pair_nodes(tree, b, a);
    } else {
        pair_nodes(tree, &nodes[a->children], b);
        pair_nodes(tree, &nodes[a->children + 1], b);
    }
}

/* Rounding to float keeps the order of numbers, so boxes that touch still do. */
static struct item make_item(const struct hg_overlap_search *search, uint32_t triangle, struct hg_vec3 origin,
                             double scale)
{
    const struct hg_mesh *mesh = search->mesh;
    const uint32_t *corners = mesh->triangles[triangle].corners;
    struct hg_box box = HG_EMPTY_BOX;
    for (int k = 0; k < 3; k++)
        hg_box_include(&box, hg_scale(hg_sub(hg_mesh_corner(mesh, triangle, k), origin), scale));
    struct item item = {.bounds = {{(float)box.low.x, (float)box.low.y, (float)box.low.z},
                                   {(float)box.high.x, (float)box.high.y, (float)box.high.z}},
                        .triangle = triangle};
    for (int k = 0; k < 3; k++)
        item.hubs[k] = search->is_rough[corners[k]] ? HG_NONE : corners[k];
    return item;
}

bool hg_find_overlaps(const struct hg_overlap_search *search, hg_overlap_function *visit,
                      struct hg_overlap_visitor *visitor)
{
    const size_t count = search->count;
    if (count == 0)
        return true;

    struct tree tree = {.visit = visit, .visitor = visitor};
    tree.items = HG_NEW_RAW(&tree.memory, struct item, count);
    if (tree.items && HG_RESERVE(&tree.memory, &tree.nodes, 1)) {
        const struct hg_box bounds = hg_mesh_bounds(search->mesh);
        const double scale = 1 / fmax(hg_distance(bounds.low, bounds.high), 1 / HG_MAX_COORDINATE);
        for (size_t i = 0; i < count; i++)
            tree.items[i] = make_item(search, search->triangles[i], bounds.low, scale);
        tree.nodes.items[tree.nodes.count++] = make_node(tree.items, 0, (uint32_t)count);
        split(&tree, 0, 0);
        if (!tree.memory.failed)
            pair_nodes(&tree, tree.nodes.items, tree.nodes.items);
    }

    const bool ok = !tree.memory.failed;
    hg_arena_free(&tree.memory);
    return ok;
}
