/*
 * Of two facets that do not cross, the part of one that lies over the other is all on one side of it. So each corner
 * of that part is a contact, which keeps the side that it had before. Edges that meet steeply get one of their own.
 */
#include "fold/pose/contacts.h"

#include "fold/pose/facet_pairs.h"

enum { FACET_CONTACTS = 10 };

/* In sheets. Facets whose order is not known keep a margin, so that the shape shows it. */
static const double full_margin = 2e-4;
static const double lost_depth = 0.03; /* paper that was this far through is given up */
static const double longest_reach = 0.02;

/* Of the distance between two points on the sheet: paper that is joined cannot keep the full margin. */
static const double margin_slope = 0.004;

/* How far outside a facet a point may have been, in barycentric coordinates, and still have gone through it. */
static const double slide = 0.3;

struct contact_search {
    const struct hg_movement *movement;
    const struct hg_placed_facet *before, *now;
    struct hg_contact *slots; /* FACET_CONTACTS for each facet */
    uint8_t *counts;
    double *areas;
    double pairs;
};

/* One facet, as it lies over another. */
struct resting {
    uint32_t facet, layer;
    struct hg_overlap overlap;
    struct hg_vec3 heights, old_heights; /* of the facet's corners */
    int side;
    bool is_ordered;                   /* the overlap relation gave the side */
    struct hg_interval gaps, old_gaps; /* of the overlap */
};

/* The smaller facet keeps it, in place of its slackest if it has too many. */
static void keep(const struct contact_search *search, const uint32_t pair[2], const struct hg_contact *contact)
{
    const size_t owner = pair[search->areas[pair[1]] < search->areas[pair[0]]];
    struct hg_contact *slots = search->slots + owner * FACET_CONTACTS;
    if (search->counts[owner] < FACET_CONTACTS) {
        slots[search->counts[owner]++] = *contact;
        return;
    }

    int slackest = 0;
    for (int i = 1; i < FACET_CONTACTS; i++)
        slackest = slots[i].gap > slots[slackest].gap ? i : slackest;
    if (contact->gap < slots[slackest].gap)
        slots[slackest] = *contact;
}

static void add_contact(const struct contact_search *search, const uint32_t pair[2], const struct hg_vec3 weights[2],
                        struct hg_vec3 normal, double margin)
{
    const struct hg_springs *springs = search->movement->springs;
    struct hg_contact contact = {.normal = normal, .facets = {HG_MIN(pair[0], pair[1]), HG_MAX(pair[0], pair[1])}};
    struct hg_vec2 apart = {0, 0};
    for (int k = 0; k < 6; k++) {
        contact.vertices[k] = springs->facets.items[pair[k / 3]].corners[k % 3];
        contact.shares[k] = (k < 3 ? 1 : -1) * hg_coordinate(weights[k / 3], k % 3);
        apart = hg_add2(apart, hg_scale2(springs->points[contact.vertices[k]], contact.shares[k]));
    }

    const double distance = springs->scale > 0 ? hg_length2(apart) * springs->scale : 1;
    contact.margin = HG_MIN(margin, margin_slope * distance);
    contact.gap = hg_contact_gap(&contact, search->movement->now);
    if (contact.gap < search->movement->widest_gap && distance > 8 * HG_GRAZE)
        keep(search, pair, &contact);
}

/* What the overlap relation says, if the two still face the ways that they did. */
static int ordered_side(const struct contact_search *search, uint32_t facet, uint32_t layer)
{
    const struct hg_layers *layers = search->movement->layers;
    const struct hg_facet *facets = search->movement->springs->facets.items;
    const double cosine = hg_dot(search->now[facet].normal, search->now[layer].normal);
    if (!layers || fabs(cosine) < 0.5)
        return 0;
    const uint32_t own = facets[facet].polygon;
    const uint32_t other = facets[layer].polygon;
    const uint8_t *sides = hg_layers_find(layers, HG_MIN(own, other), HG_MAX(own, other));
    if (!sides || (*sides == HG_FIRST_IN_FRONT || *sides == HG_SECOND_IN_FRONT) != (cosine > 0))
        return 0;
    return *sides & (own > other ? HG_SECOND_IN_FRONT : HG_FIRST_IN_FRONT) ? 1 : -1;
}

/* Whether all of a facet is to one side of another's plane, and was so before or belongs there. */
static bool is_clear(const struct contact_search *search, const struct resting *resting)
{
    const struct hg_interval now = hg_height_range(resting->heights);
    const struct hg_interval old = hg_height_range(resting->old_heights);
    const double widest = search->movement->widest_gap;
    const int side = now.from + now.to > 0 ? 1 : -1;
    return (side > 0 ? now.from : -now.to) > widest && ((side > 0 ? old.from : -old.to) > HG_NEAR_GAP ||
                                                        ordered_side(search, resting->facet, resting->layer) == side);
}

static void choose_side(const struct contact_search *search, struct resting *resting)
{
    resting->side = ordered_side(search, resting->facet, resting->layer);
    resting->is_ordered =
        resting->side && hg_overlap_range(&resting->overlap, resting->old_heights, resting->side).from > -lost_depth;
    if (!resting->is_ordered) {
        struct hg_interval range = hg_overlap_range(&resting->overlap, resting->old_heights, 1);
        if (fabs(range.from + range.to) < 1e-7)
            range = hg_overlap_range(&resting->overlap, resting->heights, 1);
        resting->side = range.from + range.to < 0 ? -1 : 1;
    }
    resting->gaps = hg_overlap_range(&resting->overlap, resting->heights, resting->side);
    resting->old_gaps = hg_overlap_range(&resting->overlap, resting->old_heights, resting->side);
}

/* A facet that is now all on the other side may have gone round the layer, and not through it. */
static bool went_round(const struct contact_search *search, const struct resting *resting)
{
    if (resting->is_ordered || resting->gaps.to > 0)
        return false;
    for (int i = 0; i < resting->overlap.count; i++) {
        const struct hg_vec3 was = hg_facet_point(&search->before[resting->facet], resting->overlap.corners[i]);
        if (hg_height_range(hg_barycentric(search->before[resting->layer].corners, was)).from > -slide)
            return false;
    }
    return true;
}

static void add_resting(const struct contact_search *search, const struct resting *resting)
{
    const struct hg_placed_facet *layer = &search->now[resting->layer];
    for (int i = 0; i < resting->overlap.count; i++) {
        const struct hg_vec3 own = resting->overlap.corners[i];
        if (resting->side * hg_dot(own, resting->heights) >= search->movement->widest_gap)
            continue;
        const struct hg_vec3 under = hg_barycentric(layer->corners, hg_facet_point(&search->now[resting->facet], own));
        add_contact(search, (const uint32_t[]){resting->facet, resting->layer}, (const struct hg_vec3[]){own, under},
                    hg_scale(layer->normal, resting->side),
                    resting->is_ordered ? search->movement->spacing : full_margin);
    }
}

/* False unless a side of each has gone a little way past a side of the other. */
static bool add_crossed_sides(const struct contact_search *search, const uint32_t pair[2], double deepest)
{
    const struct hg_facet_crossing crossing = hg_facets_cross(&search->now[pair[0]], &search->now[pair[1]]);
    if (crossing.depth == 0 || crossing.owners[0] == crossing.owners[1])
        return false;

    const struct hg_vec3 normal = hg_normalize(hg_cross(crossing.sides[0], crossing.sides[1]));
    const double depth = hg_dot(normal, hg_sub(crossing.ends[1], crossing.ends[0]));
    if (fabs(depth) > deepest)
        return false;

    const uint32_t owners[2] = {pair[crossing.owners[0]], pair[crossing.owners[1]]};
    const struct hg_vec3 weights[2] = {hg_barycentric(search->now[owners[0]].corners, crossing.ends[0]),
                                       hg_barycentric(search->now[owners[1]].corners, crossing.ends[1])};
    add_contact(search, owners, weights, hg_scale(normal, copysign(1, depth)), full_margin);
    return true;
}

static bool share_a_side(const struct hg_facet *first, const struct hg_facet *second)
{
    int shared = 0;
    for (int k = 0; k < 9; k++)
        shared += first->corners[k / 3] == second->corners[k % 3];
    return shared > 1;
}

static void try_pair(void *context, uint32_t first, uint32_t second)
{
    struct contact_search *search = context;
    const struct hg_facet *facets = search->movement->springs->facets.items;
    const uint32_t pair[2] = {first, second};
    struct resting ways[2];
    search->pairs++;
    for (int k = 0; k < 2; k++) {
        ways[k].facet = pair[k];
        ways[k].layer = pair[1 - k];
        ways[k].heights = hg_facet_heights(&search->now[pair[k]], &search->now[pair[1 - k]]);
        ways[k].old_heights = hg_facet_heights(&search->before[pair[k]], &search->before[pair[1 - k]]);
        if (is_clear(search, &ways[k]))
            return;
    }
    if (share_a_side(&facets[first], &facets[second]))
        return;

    for (int k = 0; k < 2; k++) {
        if (!hg_facet_overlap(&search->now[pair[k]], &search->now[pair[1 - k]], &ways[k].overlap))
            return;
        choose_side(search, &ways[k]);
        if (ways[k].gaps.from > search->movement->widest_gap)
            return;
    }

    /* If that part reached through the layer's plane before, it has come in from the side. */
    const struct resting *best = &ways[ways[1].gaps.from > ways[0].gaps.from];
    if (!best->is_ordered && best->old_gaps.from < -2 * HG_GRAZE &&
        add_crossed_sides(search, pair, fmin(-best->gaps.from / 2, lost_depth)))
        return;
    if (best->old_gaps.from > -lost_depth && !went_round(search, best))
        add_resting(search, best);
}

static int compare_pairs(const void *left, const void *right)
{
    return hg_compare_ends(left, right);
}

static void try_known_pairs(struct contact_search *search, struct hg_arena *arena)
{
    const struct hg_contact_list *known = search->movement->known;
    uint32_t *pairs = HG_NEW_RAW(arena, uint32_t, 2 * known->count);
    if (arena->failed)
        return;
    for (size_t i = 0; i < 2 * known->count; i++)
        pairs[i] = known->items[i / 2].facets[i % 2];
    hg_sort(pairs, known->count, 2 * sizeof *pairs, compare_pairs);
    for (size_t i = 0; i < 2 * known->count; i += 2)
        if (i == 0 || hg_compare_ends(pairs + i - 2, pairs + i) != 0)
            try_pair(search, pairs[i], pairs[i + 1]);
}

struct hg_contact_list hg_contacts_find(const struct hg_movement *movement, double *work, struct hg_arena *arena)
{
    const struct hg_springs *springs = movement->springs;
    const size_t count = springs->facets.count;
    struct contact_search search = {movement,
                                    hg_facets_place(springs, movement->before, arena),
                                    hg_facets_place(springs, movement->now, arena),
                                    HG_NEW_RAW(arena, struct hg_contact, count * FACET_CONTACTS),
                                    HG_NEW(arena, uint8_t, count),
                                    .areas = HG_NEW_RAW(arena, double, count)};
    if (arena->failed)
        return (struct hg_contact_list){0};

    double moved = 0;
    for (size_t i = 0; i < springs->vertex_count; i++)
        moved = fmax(moved, hg_distance(movement->before[i], movement->now[i]));
    for (size_t i = 0; i < count; i++)
        search.areas[i] = hg_length(hg_facet_normal(&springs->facets.items[i], springs->rest));
    const double reach = fmax(movement->widest_gap + fmin(moved, fmin(longest_reach, 0.5 / sqrt((double)count))), 0);
    if (movement->known)
        try_known_pairs(&search, arena);
    else
        hg_facets_find_pairs(springs, movement->now, reach, try_pair, &search, arena);
    *work += search.pairs;

    struct hg_contact_list contacts = {search.slots, 0, count * FACET_CONTACTS};
    for (size_t i = 0; i < contacts.capacity; i++)
        if (i % FACET_CONTACTS < search.counts[i / FACET_CONTACTS])
            contacts.items[contacts.count++] = search.slots[i];
    return contacts;
}
