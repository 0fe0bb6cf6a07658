#include "mesh/bvh.h"

/* Below MAX_SPLIT_DEPTH, nodes are halved by count, so that no spread of sizes makes the tree deep. */
enum { LEAF_SIZE = 8, MAX_SPLIT_DEPTH = 48 };

/* So many triangles are a bundle of slivers, if one of them is half as long as all together. */
enum { LEAST_BUNDLE = 64 };

/* In floats, with the whole mesh scaled into the unit cube. */
struct bounds {
    float low[3], high[3];
};

struct item {
    struct bounds bounds;
    uint32_t triangle;
    uint32_t apexes[3]; /* its corners, with HG_NONE for one that is not the apex of a simple fan */
};

/* A box that is turned to lie along its triangles. The upright boxes of a bundle all touch, but these do not. */
struct slab {
    struct hg_vec3 centre, axes[3];
    double radii[3];
};

struct node {
    struct bounds bounds;
    uint32_t first, count; /* of its items */
    uint32_t children;     /* the first of the two, or 0 in a leaf */
    uint32_t apex;         /* that all its items have, or HG_NONE */
    uint32_t slab;         /* 1 + its index, once it has been needed */
    bool is_bundled;
};

struct tree {
    const struct hg_bvh_query *search;
    HG_LIST(struct slab) slabs;
    struct item *items;
    HG_LIST(struct node) nodes;
    struct hg_arena memory;
    hg_bvh_visitor *visit;
    void *context;
    const struct item *pairs[LEAF_SIZE * LEAF_SIZE + 1][2]; /* of the two leaves in hand */
};

static bool touch(const struct bounds *a, const struct bounds *b)
{
    return (a->low[0] <= b->high[0]) & (b->low[0] <= a->high[0]) & (a->low[1] <= b->high[1]) &
           (b->low[1] <= a->high[1]) & (a->low[2] <= b->high[2]) & (b->low[2] <= a->high[2]);
}

static bool has_apex(const struct item *item, uint32_t apex)
{
    return (apex != HG_NONE) & ((item->apexes[0] == apex) | (item->apexes[1] == apex) | (item->apexes[2] == apex));
}

/* The boxes of a fan all touch at its apex. Knowing it spares a look at every pair of them. */
static uint32_t common_apex(const struct item *items, uint32_t count)
{
    for (int k = 0; k < 3; k++) {
        uint32_t sharing = 0;
        while (sharing < count && has_apex(&items[count - 1 - sharing], items->apexes[k]))
            sharing++;
        if (sharing == count)
            return items->apexes[k];
    }
    return HG_NONE;
}

static struct node make_node(const struct item *items, uint32_t first, uint32_t count)
{
    struct node node = {
        .bounds = items[first].bounds, .first = first, .count = count, .apex = common_apex(items + first, count)};
    for (const struct item *item = items + first; item < items + first + count; item++) {
        for (int axis = 0; axis < 3; axis++) {
            node.bounds.low[axis] = HG_MIN(node.bounds.low[axis], item->bounds.low[axis]);
            node.bounds.high[axis] = HG_MAX(node.bounds.high[axis], item->bounds.high[axis]);
        }
    }
    return node;
}

static int longest_axis(const struct bounds *bounds)
{
    int axis = 0;
    for (int other = 1; other < 3; other++)
        if (bounds->high[other] - bounds->low[other] > bounds->high[axis] - bounds->low[axis])
            axis = other;
    return axis;
}

static float length_of(const struct bounds *bounds)
{
    const int axis = longest_axis(bounds);
    return bounds->high[axis] - bounds->low[axis];
}

static struct bounds around_centres(const struct item *items, uint32_t count)
{
    struct bounds bounds = {{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
    for (const struct item *item = items; item < items + count; item++) {
        for (int axis = 0; axis < 3; axis++) {
            const float centre = (item->bounds.low[axis] + item->bounds.high[axis]) / 2;
            bounds.low[axis] = HG_MIN(bounds.low[axis], centre);
            bounds.high[axis] = HG_MAX(bounds.high[axis], centre);
        }
    }
    return bounds;
}

/* Moves the items in the lower half of the node's longest axis to the front, and counts them. */
static uint32_t partition(struct item *items, const struct node *node)
{
    const struct bounds bounds = node->is_bundled ? around_centres(items, node->count) : node->bounds;
    const int axis = longest_axis(&bounds);
    const float middle = bounds.low[axis] + bounds.high[axis];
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
    struct node node = tree->nodes.items[index];
    if (node.count <= LEAF_SIZE || !HG_RESERVE(&tree->memory, &tree->nodes, 2))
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
        const int shared = has_apex(first, second->apexes[0]) + has_apex(first, second->apexes[1]) +
                           has_apex(first, second->apexes[2]);
        if (!shared)
            tree->visit(tree->context, HG_MIN(first->triangle, second->triangle),
                        HG_MAX(first->triangle, second->triangle));
    }
}

/* Along the triangle's longest side, across it, and square to both. */
static void choose_axes(const struct hg_mesh *mesh, uint32_t triangle, struct hg_vec3 axes[3])
{
    struct hg_vec3 longest = {1 / HG_MAX_COORDINATE, 0, 0};
    for (int k = 0; k < 3; k++) {
        const struct hg_vec3 side =
            hg_sub(hg_mesh_corner(mesh, triangle, (k + 1) % 3), hg_mesh_corner(mesh, triangle, k));
        longest = hg_dot(side, side) > hg_dot(longest, longest) ? side : longest;
    }
    axes[0] = hg_normalize(longest);
    axes[1] = hg_cross(hg_normalize(hg_mesh_plane(mesh, triangle).normal), axes[0]);
    if (hg_length(axes[1]) < 0.5) /* it has no area */
        axes[1] = hg_cross(fabs(axes[0].x) < 0.5 ? (struct hg_vec3){1, 0, 0} : (struct hg_vec3){0, 1, 0}, axes[0]);
    axes[1] = hg_normalize(axes[1]);
    axes[2] = hg_cross(axes[0], axes[1]);
}

static void give_slab(struct tree *tree, struct node *node)
{
    if (node->slab)
        return;

    const struct hg_mesh *mesh = tree->search->mesh;
    const struct item *items = tree->items + node->first;
    struct hg_vec3 axes[3];
    struct hg_box box = HG_EMPTY_BOX;
    choose_axes(mesh, items[node->count / 2].triangle, axes);
    for (uint32_t i = 0; i < 3 * node->count; i++) {
        const struct hg_vec3 point = hg_mesh_corner(mesh, items[i / 3].triangle, (int)(i % 3));
        hg_box_include(&box, (struct hg_vec3){hg_dot(point, axes[0]), hg_dot(point, axes[1]), hg_dot(point, axes[2])});
    }

    const struct hg_pose turn = {.x = axes[0], .y = axes[1], .z = axes[2]};
    const struct hg_vec3 radii = hg_scale(hg_sub(box.high, box.low), 0.5);
    HG_PUSH(&tree->memory, &tree->slabs,
            (struct slab){hg_pose_direction(&turn, hg_box_centre(&box)),
                          {axes[0], axes[1], axes[2]},
                          {radii.x, radii.y, radii.z}});
    node->slab = (uint32_t)tree->slabs.count;
}

static bool are_apart_along(const struct slab *a, const struct slab *b, struct hg_vec3 direction, double reach)
{
    double extent = reach;
    for (int k = 0; k < 3; k++)
        extent += a->radii[k] * fabs(hg_dot(a->axes[k], direction)) + b->radii[k] * fabs(hg_dot(b->axes[k], direction));
    return fabs(hg_dot(hg_sub(a->centre, b->centre), direction)) > extent;
}

/* Two boxes that do not touch are apart along an axis of one, or square to an axis of each. */
static bool are_slabs_apart(struct tree *tree, struct node *first, struct node *second)
{
    give_slab(tree, first);
    give_slab(tree, second);
    if (tree->memory.failed)
        return true;

    const struct slab *a = &tree->slabs.items[first->slab - 1];
    const struct slab *b = &tree->slabs.items[second->slab - 1];
    const double reach = tree->search->reach;
    for (int k = 0; k < 3; k++)
        if (are_apart_along(a, b, a->axes[k], reach) || are_apart_along(a, b, b->axes[k], reach))
            return true;
    for (int k = 0; k < 9; k++)
        if (are_apart_along(a, b, hg_cross(a->axes[k / 3], b->axes[k % 3]), reach))
            return true;
    return false;
}

/* NOLINTNEXTLINE(misc-no-recursion): at most twice as deep as the tree */
static void pair_nodes(struct tree *tree, struct node *a, struct node *b)
{
    struct node *nodes = tree->nodes.items;
    if (!touch(&a->bounds, &b->bounds) || (a->apex != HG_NONE && a->apex == b->apex) ||
        ((a->is_bundled || b->is_bundled) && a != b && are_slabs_apart(tree, a, b)))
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
static struct item make_item(const struct hg_bvh_query *search, uint32_t triangle, struct hg_vec3 origin, double scale)
{
    const struct hg_mesh *mesh = search->mesh;
    const uint32_t *corners = mesh->triangles[triangle].corners;
    struct hg_box box = HG_EMPTY_BOX;
    for (int k = 0; k < 3; k++)
        hg_box_include(&box, hg_scale(hg_sub(hg_mesh_corner(mesh, triangle, k), origin), scale));
    const double margin = scale * search->reach / 2;
    box.low = hg_sub(box.low, (struct hg_vec3){margin, margin, margin});
    box.high = hg_add(box.high, (struct hg_vec3){margin, margin, margin});
    struct item item = {.bounds = {{(float)box.low.x, (float)box.low.y, (float)box.low.z},
                                   {(float)box.high.x, (float)box.high.y, (float)box.high.z}},
                        .triangle = triangle};
    for (int k = 0; k < 3; k++)
        item.apexes[k] = !search->may_cross || search->may_cross[corners[k]] ? HG_NONE : corners[k];
    return item;
}

bool hg_bvh_find_pairs(const struct hg_bvh_query *search, hg_bvh_visitor *visit, void *context)
{
    const size_t count = search->count;
    if (count == 0)
        return true;

    struct tree tree = {.search = search, .visit = visit, .context = context};
    tree.items = HG_NEW_RAW(&tree.memory, struct item, count);
    if (tree.items && HG_RESERVE(&tree.memory, &tree.nodes, 1)) {
        const struct hg_box bounds = hg_mesh_bounds(search->mesh);
        const double scale = 1 / fmax(hg_distance(bounds.low, bounds.high), 1 / HG_MAX_COORDINATE);
        for (size_t i = 0; i < count; i++)
            tree.items[i] =
                make_item(search, search->triangles ? search->triangles[i] : (uint32_t)i, bounds.low, scale);
        tree.nodes.items[tree.nodes.count++] = make_node(tree.items, 0, (uint32_t)count);
        split(&tree, 0, 0);
        if (!tree.memory.failed)
            pair_nodes(&tree, tree.nodes.items, tree.nodes.items);
    }

    const bool ok = !tree.memory.failed;
    hg_arena_free(&tree.memory);
    return ok;
}
