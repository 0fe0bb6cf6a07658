#include "mesh/bvh.h"

/* A box that is turned to lie along its triangles. The upright boxes of a bundle all touch, but these do not. */
struct slab {
    struct hg_vec3 centre, axes[3];
    double radii[3];
};

struct pair_search {
    const struct hg_bvh_query *query;
    HG_LIST(struct slab) slabs;
    struct hg_bvh bvh;
    struct hg_arena memory;
    hg_bvh_visitor *visit;
    void *context;
    const struct hg_bvh_item *pairs[HG_BVH_LEAF_SIZE * HG_BVH_LEAF_SIZE + 1][2]; /* of the two leaves in hand */
};

static bool touch(const struct hg_bvh_bounds *a, const struct hg_bvh_bounds *b)
{
    return (a->low[0] <= b->high[0]) & (b->low[0] <= a->high[0]) & (a->low[1] <= b->high[1]) &
           (b->low[1] <= a->high[1]) & (a->low[2] <= b->high[2]) & (b->low[2] <= a->high[2]);
}

/* Whether two boxes touch is a toss-up for the branch predictor, so those that do are listed first. */
static void pair_leaves(struct pair_search *search, const struct hg_bvh_node *a, const struct hg_bvh_node *b)
{
    const struct hg_bvh_item *(*pairs)[2] = search->pairs;
    size_t count = 0;
    for (const struct hg_bvh_item *first = search->bvh.items + a->first;
         first < search->bvh.items + a->first + a->count; first++) {
        if (!touch(&first->bounds, &b->bounds))
            continue;
        for (const struct hg_bvh_item *second = a == b ? first + 1 : search->bvh.items + b->first;
             second < search->bvh.items + b->first + b->count; second++) {
            pairs[count][0] = first;
            pairs[count][1] = second;
            count += touch(&first->bounds, &second->bounds);
        }
    }
    for (size_t i = 0; i < count; i++) {
        const struct hg_bvh_item *first = pairs[i][0];
        const struct hg_bvh_item *second = pairs[i][1];
        const int shared = hg_bvh_has_apex(first, second->apexes[0]) + hg_bvh_has_apex(first, second->apexes[1]) +
                           hg_bvh_has_apex(first, second->apexes[2]);
        if (!shared)
            search->visit(search->context, HG_MIN(first->triangle, second->triangle),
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

static void give_slab(struct pair_search *search, struct hg_bvh_node *node)
{
    if (node->slab)
        return;

    const struct hg_mesh *mesh = search->query->mesh;
    const struct hg_bvh_item *items = search->bvh.items + node->first;
    struct hg_vec3 axes[3];
    struct hg_box box = HG_EMPTY_BOX;
    choose_axes(mesh, items[node->count / 2].triangle, axes);
    for (uint32_t i = 0; i < 3 * node->count; i++) {
        const struct hg_vec3 point = hg_mesh_corner(mesh, items[i / 3].triangle, (int)(i % 3));
        hg_box_include(&box, (struct hg_vec3){hg_dot(point, axes[0]), hg_dot(point, axes[1]), hg_dot(point, axes[2])});
    }

    const struct hg_pose turn = {.x = axes[0], .y = axes[1], .z = axes[2]};
    const struct hg_vec3 radii = hg_scale(hg_sub(box.high, box.low), 0.5);
    HG_PUSH(&search->memory, &search->slabs,
            (struct slab){hg_pose_direction(&turn, hg_box_centre(&box)),
                          {axes[0], axes[1], axes[2]},
                          {radii.x, radii.y, radii.z}});
    node->slab = (uint32_t)search->slabs.count;
}

static bool are_apart_along(const struct slab *a, const struct slab *b, struct hg_vec3 direction, double reach)
{
    double extent = reach;
    for (int k = 0; k < 3; k++)
        extent += a->radii[k] * fabs(hg_dot(a->axes[k], direction)) + b->radii[k] * fabs(hg_dot(b->axes[k], direction));
    return fabs(hg_dot(hg_sub(a->centre, b->centre), direction)) > extent;
}

/* Two boxes that do not touch are apart along an axis of one, or square to an axis of each. */
static bool are_slabs_apart(struct pair_search *search, struct hg_bvh_node *first, struct hg_bvh_node *second)
{
    give_slab(search, first);
    give_slab(search, second);
    if (search->memory.failed)
        return true;

    const struct slab *a = &search->slabs.items[first->slab - 1];
    const struct slab *b = &search->slabs.items[second->slab - 1];
    const double reach = search->query->reach;
    for (int k = 0; k < 3; k++)
        if (are_apart_along(a, b, a->axes[k], reach) || are_apart_along(a, b, b->axes[k], reach))
            return true;
    for (int k = 0; k < 9; k++)
        if (are_apart_along(a, b, hg_cross(a->axes[k / 3], b->axes[k % 3]), reach))
            return true;
    return false;
}

/* NOLINTNEXTLINE(misc-no-recursion): at most twice as deep as the tree */
static void pair_nodes(struct pair_search *search, struct hg_bvh_node *a, struct hg_bvh_node *b)
{
    struct hg_bvh_node *nodes = search->bvh.nodes.items;
    if (!touch(&a->bounds, &b->bounds) || (a->apex != HG_NONE && a->apex == b->apex) ||
        ((a->is_bundled || b->is_bundled) && a != b && are_slabs_apart(search, a, b)))
        return;

    if (!a->children && !b->children) {
        pair_leaves(search, a, b);
    } else if (a == b) {
        pair_nodes(search, &nodes[a->children], &nodes[a->children]);
        pair_nodes(search, &nodes[a->children], &nodes[a->children + 1]);
        pair_nodes(search, &nodes[a->children + 1], &nodes[a->children + 1]);
    } else if (a->count < b->count) {
        pair_nodes(search, b, a);
    } else {
        pair_nodes(search, &nodes[a->children], b);
        pair_nodes(search, &nodes[a->children + 1], b);
    }
}

bool hg_bvh_find_pairs(const struct hg_bvh_query *query, hg_bvh_visitor *visit, void *context)
{
    if (query->count == 0)
        return true;

    struct pair_search search = {.query = query, .visit = visit, .context = context};
    search.bvh = hg_bvh_make(query, &search.memory);
    if (!search.memory.failed)
        pair_nodes(&search, search.bvh.nodes.items, search.bvh.nodes.items);

    const bool ok = !search.memory.failed;
    hg_arena_free(&search.memory);
    return ok;
}
