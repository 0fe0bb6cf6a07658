#include "mesh/bvh.h"

/* Below MAX_SPLIT_DEPTH, nodes are halved by count, so that no spread of sizes makes the tree deep. */
enum { MAX_SPLIT_DEPTH = 48 };

/* So many triangles are a bundle of slivers, if one of them is half as long as all together. */
enum { LEAST_BUNDLE = 64 };

/* The boxes of a fan all touch at its apex. Knowing it spares a look at every pair of them. */
static uint32_t common_apex(const struct hg_bvh_item *items, uint32_t count)
{
    for (int k = 0; k < 3; k++) {
        uint32_t sharing = 0;
        while (sharing < count && hg_bvh_has_apex(&items[count - 1 - sharing], items->apexes[k]))
            sharing++;
        if (sharing == count)
            return items->apexes[k];
    }
    return HG_NONE;
}

static struct hg_bvh_node make_node(const struct hg_bvh_item *items, uint32_t first, uint32_t count)
{
    struct hg_bvh_node node = {
        .bounds = items[first].bounds, .first = first, .count = count, .apex = common_apex(items + first, count)};
    for (const struct hg_bvh_item *item = items + first; item < items + first + count; item++) {
        for (int axis = 0; axis < 3; axis++) {
            node.bounds.low[axis] = HG_MIN(node.bounds.low[axis], item->bounds.low[axis]);
            node.bounds.high[axis] = HG_MAX(node.bounds.high[axis], item->bounds.high[axis]);
        }
    }
    return node;
}

static int longest_axis(const struct hg_bvh_bounds *bounds)
{
    int axis = 0;
    for (int other = 1; other < 3; other++)
        if (bounds->high[other] - bounds->low[other] > bounds->high[axis] - bounds->low[axis])
            axis = other;
    return axis;
}

static float length_of(const struct hg_bvh_bounds *bounds)
{
    const int axis = longest_axis(bounds);
    return bounds->high[axis] - bounds->low[axis];
}

static struct hg_bvh_bounds around_centres(const struct hg_bvh_item *items, uint32_t count)
{
    struct hg_bvh_bounds bounds = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
    for (const struct hg_bvh_item *item = items; item < items + count; item++) {
        for (int axis = 0; axis < 3; axis++) {
            const float centre = (item->bounds.low[axis] + item->bounds.high[axis]) / 2;
            bounds.low[axis] = HG_MIN(bounds.low[axis], centre);
            bounds.high[axis] = HG_MAX(bounds.high[axis], centre);
        }
    }
    return bounds;
}

/* Moves the items in the lower half of the node's longest axis to the front, and counts them. */
static uint32_t partition(struct hg_bvh_item *items, const struct hg_bvh_node *node)
{
    const struct hg_bvh_bounds bounds = node->is_bundled ? around_centres(items, node->count) : node->bounds;
    const int axis = longest_axis(&bounds);
    const float middle = bounds.low[axis] + bounds.high[axis];
    uint32_t lower = 0;
    for (uint32_t i = 0; i < node->count; i++) {
        const struct hg_bvh_item item = items[i];
        items[i] = items[lower];
        items[lower] = item;
        lower += item.bounds.low[axis] + item.bounds.high[axis] < middle;
    }
    return lower;
}

/* NOLINTNEXTLINE(misc-no-recursion): see MAX_SPLIT_DEPTH */
static void split(struct hg_bvh *tree, uint32_t index, int depth, struct hg_arena *arena)
{
    struct hg_bvh_node node = tree->nodes.items[index];
    if (node.count <= HG_BVH_LEAF_SIZE || !HG_RESERVE(arena, &tree->nodes, 2))
        return;

    node.is_bundled |= node.count >= LEAST_BUNDLE &&
                       2 * length_of(&tree->items[node.first + node.count / 2].bounds) > length_of(&node.bounds);
    uint32_t lower = partition(tree->items + node.first, &node);
    if (lower == 0 || lower == node.count || depth > MAX_SPLIT_DEPTH)
        lower = node.count / 2;

    const uint32_t children = (uint32_t)tree->nodes.count;
    tree->nodes.items[index].children = children;
    tree->nodes.items[tree->nodes.count++] = make_node(tree->items, node.first, lower);
    tree->nodes.items[tree->nodes.count++] = make_node(tree->items, node.first + lower, node.count - lower);
    tree->nodes.items[children].is_bundled = tree->nodes.items[children + 1].is_bundled = node.is_bundled;
    split(tree, children, depth + 1, arena);
    split(tree, children + 1, depth + 1, arena);
}

/* Rounding to float keeps the order of numbers, so boxes that touch still do. */
static struct hg_bvh_item make_item(const struct hg_bvh_query *search, uint32_t triangle, struct hg_vec3 origin,
                                    double scale)
{
    const struct hg_mesh *mesh = search->mesh;
    const uint32_t *corners = mesh->triangles[triangle].corners;
    struct hg_box box = HG_EMPTY_BOX;
    for (int k = 0; k < 3; k++)
        hg_box_include(&box, hg_scale(hg_sub(hg_mesh_corner(mesh, triangle, k), origin), scale));
    const double margin = scale * search->reach / 2;
    box.low = hg_sub(box.low, (struct hg_vec3){margin, margin, margin});
    box.high = hg_add(box.high, (struct hg_vec3){margin, margin, margin});
    struct hg_bvh_item item = {.bounds = {{(float)box.low.x, (float)box.low.y, (float)box.low.z},
                                          {(float)box.high.x, (float)box.high.y, (float)box.high.z}},
                               .triangle = triangle};
    for (int k = 0; k < 3; k++)
        item.apexes[k] = !search->may_cross || search->may_cross[corners[k]] ? HG_NONE : corners[k];
    return item;
}

struct hg_bvh hg_bvh_make(const struct hg_bvh_query *search, struct hg_arena *arena)
{
    const struct hg_box bounds = hg_mesh_bounds(search->mesh);
    struct hg_bvh tree = {search->mesh, bounds.low,
                          1 / fmax(hg_distance(bounds.low, bounds.high), 1 / HG_MAX_COORDINATE),
                          .items = HG_NEW_RAW(arena, struct hg_bvh_item, search->count)};
    if (search->count == 0 || !tree.items || !HG_RESERVE(arena, &tree.nodes, 1))
        return tree;

    for (size_t i = 0; i < search->count; i++)
        tree.items[i] =
            make_item(search, search->triangles ? search->triangles[i] : (uint32_t)i, tree.origin, tree.scale);
    tree.nodes.items[tree.nodes.count++] = make_node(tree.items, 0, (uint32_t)search->count);
    split(&tree, 0, 0, arena);
    return tree;
}
