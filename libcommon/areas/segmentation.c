#include "areas/segmentation.h"

#include "base/union_find.h"

enum { SHARPENING_ROUNDS = 2, MOST_MERGING_ROUNDS = 24, MOST_NODES_A_VERTEX = 16 };

/* Corners at one vertex whose colours are this close are one node. Others are on a seam. */
static const float same_colour = 0.02F;

/* A node between two colours that are this far apart, within a few spacings, is on a blurred edge. */
static const float least_blurred_edge = 0.1F;
static const double longest_blur = 2.5;

/* A region stays if its area, as a share of its thing's size squared, times the cube of its contrast is this much. */
static const float least_salience = 1.2e-6F;

/* A border is soft if the colour changes by less than this share of the regions' difference within two spacings. */
static const float soft_step = 0.3F;

/* One region may be the shade of another if it is at least this share as light. */
static const float deepest_shade = 0.55F;

/* The colour at a vertex, on one side of any seam there. The root of a region stands for all of it. */
struct node {
    vec3s colour;
    uint32_t face, next; /* a face that has it; the next node of its vertex */
    float area;          /* as a share of the size squared */
    float solid_area;    /* without what a texture may have bled into, along a seam */
    bool is_on_seam;
};

/* Between two nodes, or later between two regions. */
struct link {
    uint32_t nodes[2];
    float length; /* in spacings */
    float step;   /* of the colour, times the length */
};

struct links {
    struct link *items;
    size_t count;
    size_t capacity;
};

struct segmenter {
    struct hg_dissection *dissection;
    const struct hg_segmentation *request;
    struct hg_arena *arena;
    HG_LIST(struct node) nodes;
    uint32_t *first_nodes;  /* of each vertex, + 1 */
    uint32_t *corner_nodes; /* three for each piece */
    struct links links;
    uint32_t *regions; /* a union-find of the nodes */
};

static bool takes_part(const struct hg_dissection *dissection, const struct hg_shard *piece)
{
    return !piece->children && dissection->scales[piece->face].spacing > 0;
}

static uint32_t node_at(struct segmenter *segmenter, const struct hg_shard *piece, int corner)
{
    const struct hg_dissection *dissection = segmenter->dissection;
    uint32_t *first = &segmenter->first_nodes[piece->vertices[corner]];
    if (!HG_RESERVE(segmenter->arena, &segmenter->nodes, 1))
        return 0;
    if (*first && segmenter->nodes.items[*first - 1].face == piece->face)
        return *first - 1;

    const vec3s colour = dissection->colour_at(dissection->shared, piece->face, piece->weights[corner]);
    uint32_t at = *first;
    for (int tried = 0; at && tried < MOST_NODES_A_VERTEX; at = segmenter->nodes.items[at - 1].next, tried++)
        if (glms_vec3_distance(segmenter->nodes.items[at - 1].colour, colour) < same_colour) {
            segmenter->nodes.items[at - 1].face = piece->face;
            return at - 1;
        }

    const uint32_t number = (uint32_t)segmenter->nodes.count;
    HG_PUSH(segmenter->arena, &segmenter->nodes, (struct node){colour, piece->face, *first, .is_on_seam = *first != 0});
    if (*first) {
        segmenter->nodes.items[*first - 1].is_on_seam = true;
        HG_PUSH(segmenter->arena, &segmenter->links, (struct link){{*first - 1, number}, .length = 1});
    }
    *first = segmenter->arena->failed ? *first : number + 1;
    return number;
}

static float area_of(const struct segmenter *segmenter, const struct hg_shard *piece)
{
    const struct hg_vec3 *positions = segmenter->dissection->positions.items;
    const uint32_t *v = piece->vertices;
    const double size = segmenter->request->sizes[piece->face];
    return (float)hg_clamp(
        hg_length(hg_triangle_normal(positions[v[0]], positions[v[1]], positions[v[2]])) / 2 / size / size, 0, 1e6);
}

/* A side that two pieces share is linked twice, which changes no mean. */
static void make_nodes(struct segmenter *segmenter)
{
    const struct hg_dissection *dissection = segmenter->dissection;
    for (size_t i = 0; i < dissection->pieces.count && !segmenter->arena->failed; i++) {
        const struct hg_shard *piece = &dissection->pieces.items[i];
        uint32_t *nodes = segmenter->corner_nodes + 3 * i;
        if (!takes_part(dissection, piece))
            continue;
        for (int k = 0; k < 3 && !segmenter->arena->failed; k++)
            nodes[k] = node_at(segmenter, piece, k);
        for (int k = 0; k < 3; k++) {
            const double length = hg_side_length(dissection, piece, k) / hg_spacing_on(dissection, piece->face);
            HG_PUSH(segmenter->arena, &segmenter->links,
                    (struct link){{nodes[k], nodes[(k + 1) % 3]}, .length = (float)hg_clamp(length, 1e-3, 1e6)});
        }
    }
}

/* For each node, the colour among its near neighbours and itself that is furthest from `from`. */
static void find_furthest(const struct segmenter *segmenter, const vec3s *from, vec3s *furthest)
{
    const struct node *nodes = segmenter->nodes.items;
    for (size_t i = 0; i < segmenter->nodes.count; i++)
        furthest[i] = nodes[i].colour;
    for (const struct link *link = segmenter->links.items; link < segmenter->links.items + segmenter->links.count;
         link++)
        for (int end = 0; end < 2 && link->length <= longest_blur; end++) {
            const uint32_t own = link->nodes[end];
            const vec3s other = nodes[link->nodes[1 - end]].colour;
            if (glms_vec3_distance2(other, from[own]) > glms_vec3_distance2(furthest[own], from[own]))
                furthest[own] = other;
        }
}

/* A mixture of the colours to its two sides becomes the nearer of them, or it would make a thin region of its own. */
static void sharpen(struct segmenter *segmenter, vec3s *own, vec3s *one_side, vec3s *other_side)
{
    for (size_t i = 0; i < segmenter->nodes.count; i++)
        own[i] = segmenter->nodes.items[i].colour;
    find_furthest(segmenter, own, one_side);
    find_furthest(segmenter, one_side, other_side);
    for (size_t i = 0; i < segmenter->nodes.count; i++) {
        const float span = glms_vec3_distance(one_side[i], other_side[i]);
        const float detour = glms_vec3_distance(one_side[i], own[i]) + glms_vec3_distance(own[i], other_side[i]);
        if (span > least_blurred_edge && detour < 1.2F * span)
            segmenter->nodes.items[i].colour = other_side[i];
    }
}

static void share_areas(struct segmenter *segmenter)
{
    const struct hg_dissection *dissection = segmenter->dissection;
    for (size_t i = 0; i < dissection->pieces.count; i++) {
        const uint32_t *corners = segmenter->corner_nodes + 3 * i;
        if (!takes_part(dissection, &dissection->pieces.items[i]))
            continue;
        const uint32_t root = hg_union_find_root(segmenter->regions, corners[0]);
        const bool is_of_one_region = root == hg_union_find_root(segmenter->regions, corners[1]) &&
                                      root == hg_union_find_root(segmenter->regions, corners[2]);
        const float third = area_of(segmenter, &dissection->pieces.items[i]) / 3;
        for (int k = 0; k < 3; k++) {
            struct node *node = &segmenter->nodes.items[corners[k]];
            node->area += third;
            node->solid_area += is_of_one_region || !node->is_on_seam ? third : 0;
        }
    }
}

/* The least node of a region is its root, so that takes on the others' area. `share` is the second's, in the colour. */
static void absorb(struct segmenter *segmenter, uint32_t a, uint32_t b, float share)
{
    const struct node *nodes = segmenter->nodes.items;
    const struct node sum = {glms_vec3_lerp(nodes[a].colour, nodes[b].colour, share),
                             .area = nodes[a].area + nodes[b].area,
                             .solid_area = nodes[a].solid_area + nodes[b].solid_area};
    segmenter->nodes.items[HG_MIN(a, b)] = sum;
    hg_union_find_join(segmenter->regions, a, b);
}

static float share_of(const struct node *second, const struct node *first)
{
    return second->area / fmaxf(first->area + second->area, 1e-30F);
}

static void make_regions(struct segmenter *segmenter, uint8_t *labels)
{
    const struct node *nodes = segmenter->nodes.items;
    for (size_t i = 0; i < segmenter->nodes.count; i++)
        labels[i] = hg_nearest_label(hg_cluster_table(segmenter->request->fine), nodes[i].colour);
    for (struct link *link = segmenter->links.items; link < segmenter->links.items + segmenter->links.count; link++) {
        const float gap = glms_vec3_distance(nodes[link->nodes[0]].colour, nodes[link->nodes[1]].colour);
        link->step = gap * fminf(link->length, 2);
        if (labels[link->nodes[0]] == labels[link->nodes[1]])
            hg_union_find_join(segmenter->regions, link->nodes[0], link->nodes[1]);
    }

    share_areas(segmenter);
    for (uint32_t i = 0; i < segmenter->nodes.count; i++) {
        const uint32_t root = hg_union_find_root(segmenter->regions, i);
        if (root != i)
            absorb(segmenter, root, i, share_of(&nodes[i], &nodes[root]));
    }
}

static int compare_links(const void *left, const void *right)
{
    return hg_compare_ends(((const struct link *)left)->nodes, ((const struct link *)right)->nodes);
}

/* Leaves one link for each pair of regions that touch. */
static void gather_borders(struct segmenter *segmenter)
{
    struct links *links = &segmenter->links;
    size_t count = 0;
    for (size_t i = 0; i < links->count; i++) {
        const uint32_t a = hg_union_find_root(segmenter->regions, links->items[i].nodes[0]);
        const uint32_t b = hg_union_find_root(segmenter->regions, links->items[i].nodes[1]);
        if (a != b)
            links->items[count++] =
                (struct link){{HG_MIN(a, b), HG_MAX(a, b)}, links->items[i].length, links->items[i].step};
    }
    hg_sort(links->items, count, sizeof *links->items, compare_links);

    links->count = 0;
    for (size_t i = 0; i < count; i++) {
        struct link *last = links->count ? &links->items[links->count - 1] : NULL;
        if (last && compare_links(last, &links->items[i]) == 0) {
            last->length += links->items[i].length;
            last->step += links->items[i].step;
        } else {
            links->items[links->count++] = links->items[i];
        }
    }
}

/* Light scales all three parts of a colour alike. */
static bool is_shading(const struct link *border, vec3s a, vec3s b)
{
    const float gap = glms_vec3_distance(a, b);
    const vec3s tints[2] = {glms_vec3_divs(a, fmaxf(a.x, 0.2F)), glms_vec3_divs(b, fmaxf(b.x, 0.2F))};
    const float chroma = fmaxf(hypotf(tints[0].y, tints[0].z), hypotf(tints[1].y, tints[1].z));
    const bool is_soft = border->step / border->length < fmaxf(soft_step * gap, 1.5F * same_colour);
    return gap < same_colour || (is_soft && fminf(a.x, b.x) > deepest_shade * fmaxf(a.x, b.x) &&
                                 hypotf(tints[0].y - tints[1].y, tints[0].z - tints[1].z) < 0.03F + 0.3F * chroma);
}

/* The neighbour that a region is most like. */
struct likeness {
    uint32_t region;
    float gap;
};

/* Returns whether any has joined another. */
static bool merge_regions(struct segmenter *segmenter, struct likeness *nearest)
{
    const struct node *nodes = segmenter->nodes.items;
    const struct links *links = &segmenter->links;
    bool any = false;
    for (size_t i = 0; i < 2 * links->count; i++)
        nearest[links->items[i / 2].nodes[i % 2]] = (struct likeness){HG_NONE, INFINITY};
    for (size_t i = 0; i < 2 * links->count; i++) {
        const uint32_t own = links->items[i / 2].nodes[i % 2];
        const uint32_t other = links->items[i / 2].nodes[1 - i % 2];
        const float gap = glms_vec3_distance(nodes[own].colour, nodes[other].colour);
        if (gap < nearest[own].gap)
            nearest[own] = (struct likeness){other, gap};
    }

    for (size_t i = 0; i < 2 * links->count; i++) {
        const struct link *border = &links->items[i / 2];
        const uint32_t own = hg_union_find_root(segmenter->regions, border->nodes[i % 2]);
        const uint32_t other = hg_union_find_root(segmenter->regions, border->nodes[1 - i % 2]);
        if (own == other || nodes[own].area > nodes[other].area)
            continue;
        const float gap = glms_vec3_distance(nodes[own].colour, nodes[other].colour);
        const bool is_speck = nearest[border->nodes[i % 2]].region == border->nodes[1 - i % 2] &&
                              nodes[own].solid_area * gap * gap * gap < least_salience;
        if (is_speck || is_shading(border, nodes[own].colour, nodes[other].colour)) {
            absorb(segmenter, other, own, share_of(&nodes[own], &nodes[other]));
            any = true;
        }
    }
    return any;
}

static struct hg_clusters label_leaves(struct segmenter *segmenter, uint8_t *labels)
{
    const struct node *nodes = segmenter->nodes.items;
    HG_LIST(struct hg_weighted_colour) regions = {0};
    for (uint32_t i = 0; i < segmenter->nodes.count; i++)
        if (segmenter->regions[i] == i)
            HG_PUSH(segmenter->arena, &regions,
                    (struct hg_weighted_colour){nodes[i].colour, fmaxf(nodes[i].area, 1e-12F)});

    uint8_t merged[HG_MAX_CLUSTERS];
    const struct hg_clusters fine = hg_fine_clusters(regions.items, regions.count);
    struct hg_clusters few = fine;
    hg_merge_clusters(&few, segmenter->request->most_colours, merged);
    for (uint32_t i = 0; i < segmenter->nodes.count; i++) {
        const uint32_t root = hg_union_find_root(segmenter->regions, i);
        labels[i] = root == i ? merged[hg_nearest_label(hg_cluster_table(&fine), nodes[i].colour)] : labels[root];
    }

    for (size_t i = 0; i < 3 * segmenter->dissection->pieces.count; i++) {
        struct hg_shard *piece = &segmenter->dissection->pieces.items[i / 3];
        piece->labels[i % 3] =
            takes_part(segmenter->dissection, piece) ? labels[segmenter->corner_nodes[i]] : HG_UNLABELLED;
    }
    return few;
}

struct hg_clusters hg_segment(struct hg_dissection *dissection, const struct hg_segmentation *request)
{
    struct hg_arena scratch = {0};
    struct hg_clusters colours = {0};
    struct segmenter segmenter = {dissection, request, &scratch,
                                  .first_nodes = HG_NEW(&scratch, uint32_t, dissection->positions.count),
                                  .corner_nodes = HG_NEW(&scratch, uint32_t, 3 * dissection->pieces.count)};
    make_nodes(&segmenter);
    const size_t count = segmenter.nodes.count;
    vec3s *room = HG_NEW_RAW(&scratch, vec3s, 3 * count);
    uint8_t *labels = HG_NEW(&scratch, uint8_t, count);
    struct likeness *nearest = HG_NEW(&scratch, struct likeness, count);
    segmenter.regions = hg_union_find_new(count, &scratch);

    if (!scratch.failed && count) {
        for (int round = 0; round < SHARPENING_ROUNDS; round++)
            sharpen(&segmenter, room, room + count, room + 2 * count);
        make_regions(&segmenter, labels);
        int rounds = 0;
        do
            gather_borders(&segmenter);
        while (merge_regions(&segmenter, nearest) && ++rounds < MOST_MERGING_ROUNDS);
        colours = label_leaves(&segmenter, labels);
    }
    dissection->arena->failed |= scratch.failed;
    hg_arena_free(&scratch);
    return colours;
}
