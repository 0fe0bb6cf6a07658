#include "fold/pattern/outline.h"

#include "fold/pattern/sweep.h"

static const double frame_slack = 2e-3; /* of the drawing's size */
static const double least_bend = 0.02;  /* the sine of an angle */
static const double page_ratio = 20;    /* of the creases within a second border to those between it and the first */

struct map {
    struct hg_diagram *graph;
    struct hg_rings rings;
    uint32_t outside;
    uint32_t *regions;        /* on the left of each half */
    struct hg_buckets halves; /* of each region */
    uint32_t *depths;         /* of each region: the fewest borders between it and the outside */
    uint32_t *queue;
};

/* The lengths of the lines that are not borders, by the depth that they lie at. */
struct counts {
    double unenclosed, odd, even;
    bool has_paper;
};

bool hg_outline_frame(struct hg_diagram *graph)
{
    uint32_t *degrees = HG_NEW(graph->arena, uint32_t, graph->points.count);
    bool added = false;
    for (uint32_t half = 0; degrees && half < 2 * graph->lines.count; half++) {
        if (hg_half_assignment(graph, half) == HG_BORDER)
            return false;
        degrees[hg_half_start(graph, half)]++;
    }

    const struct hg_box box = hg_points_bounds(graph->points.items, graph->points.count);
    for (size_t v = 0; degrees && v < graph->points.count; v++) {
        const struct hg_vec2 p = graph->points.items[v];
        const double inset = fmin(fmin(p.x - box.low.x, box.high.x - p.x), fmin(p.y - box.low.y, box.high.y - p.y));
        added |= degrees[v] == 1 && inset <= frame_slack * hg_box_longest_side(box);
    }

    const uint32_t first = (uint32_t)graph->points.count;
    for (uint32_t k = 0; added && k < 4; k++) {
        HG_PUSH(graph->arena, &graph->points,
                (struct hg_vec2){k == 1 || k == 2 ? box.high.x : box.low.x, k < 2 ? box.low.y : box.high.y});
        HG_PUSH(graph->arena, &graph->lines,
                (struct hg_fold_line){{first + k, first + (k + 1) % 4}, .assignment = HG_BORDER});
    }
    return added && !graph->arena->failed;
}

static bool make_map(struct map *map, struct hg_arena *scratch, struct hg_error *error)
{
    const size_t half_count = 2 * map->graph->lines.count;
    struct hg_sweep sweep = {0};
    if (!hg_rings_build(map->graph, scratch, &map->rings, error) ||
        (map->rings.outer_count > 1 && !hg_sweep(&map->rings, scratch, &sweep, error)))
        return false;

    map->outside = (uint32_t)map->rings.count;
    map->regions = HG_NEW(scratch, uint32_t, half_count);
    map->depths = HG_NEW(scratch, uint32_t, map->rings.count + 1);
    map->queue = HG_NEW(scratch, uint32_t, map->rings.count + 1);
    map->halves = hg_buckets_start(map->rings.count + 1, scratch);
    while (hg_buckets_pass(&map->halves, scratch))
        for (uint32_t half = 0; half < half_count; half++) {
            const uint32_t ring = map->rings.ring[half];
            const uint32_t alone = map->rings.is_outer[ring] ? map->outside : ring;
            map->regions[half] = sweep.regions ? sweep.regions[ring] : alone;
            hg_buckets_add(&map->halves, map->regions[half], half);
        }
    return hg_arena_ok(scratch, error);
}

/* Queues a region's new neighbours: those across borders, or the others. A cut is a border only on the outline. */
static size_t spread(struct map *map, uint32_t region, bool across_borders, size_t count)
{
    const struct hg_bucket halves = hg_buckets_get(&map->halves, region);
    for (size_t i = 0; i < halves.count; i++) {
        const enum hg_assignment assignment = hg_half_assignment(map->graph, halves.items[i]);
        const bool is_border = assignment == HG_BORDER || (assignment == HG_CUT && map->depths[region] == 0);
        const uint32_t neighbour = map->regions[halves.items[i] ^ 1];
        if (is_border == across_borders && map->depths[neighbour] == HG_NONE) {
            map->depths[neighbour] = map->depths[region] + is_border;
            map->queue[count++] = neighbour;
        }
    }
    return count;
}

static struct counts sound_depths(struct map *map)
{
    for (size_t region = 0; region < map->outside; region++)
        map->depths[region] = HG_NONE;
    map->queue[0] = map->outside;
    for (size_t level = 0, count = 1; level < count;) {
        for (size_t i = level; i < count; i++)
            count = spread(map, map->queue[i], false, count);
        for (const size_t end = count; level < end; level++)
            count = spread(map, map->queue[level], true, count);
    }

    struct counts counts = {0};
    for (uint32_t half = 0; half < 2 * map->graph->lines.count; half++) {
        const uint32_t depth = map->depths[map->regions[half]];
        double *sum = depth % 2 ? &counts.odd : &counts.even;
        counts.has_paper |= depth > 0;
        if (!hg_is_rim(hg_half_assignment(map->graph, half)) && map->regions[half] != map->outside)
            *(depth ? sum : &counts.unenclosed) += hg_length2(hg_half_vector(map->graph, half));
    }
    return counts;
}

/* Where a border is missing, the outline runs along both sides of a border line, or dips in between two creases. */
static bool shows_gap(const struct map *map, uint32_t half)
{
    const struct hg_diagram *graph = map->graph;
    const uint32_t next = map->rings.next[half];
    if (hg_is_rim(hg_half_assignment(graph, half)))
        return map->regions[half ^ 1] == map->outside;
    return !hg_is_rim(hg_half_assignment(graph, next)) &&
           hg_cross2(hg_normalize2(hg_half_vector(graph, half)), hg_normalize2(hg_half_vector(graph, next))) >
               least_bend;
}

/* The ends of the border, on each part of the graph that has creases and shows a gap; or on any, with `anywhere`. */
static void find_gaps(const struct map *map, bool anywhere, struct hg_arena *scratch, struct hg_fault_list *faults)
{
    const struct hg_diagram *graph = map->graph;
    const struct hg_bucket outline = hg_buckets_get(&map->halves, map->outside);
    bool *is_end = HG_NEW(scratch, bool, graph->points.count);
    bool *has_gap = HG_NEW(scratch, bool, map->rings.count);
    bool *has_crease = HG_NEW(scratch, bool, map->rings.count);
    if (scratch->failed)
        return;

    for (uint32_t half = 0; half < 2 * graph->lines.count; half++)
        is_end[hg_half_start(graph, half)] ^= hg_half_assignment(graph, half) == HG_BORDER;
    for (size_t i = 0; i < outline.count; i++) {
        const uint32_t ring = map->rings.ring[outline.items[i]];
        has_gap[ring] |= shows_gap(map, outline.items[i]);
        has_crease[ring] |= !hg_is_rim(hg_half_assignment(graph, outline.items[i]));
    }
    for (size_t i = 0; i < outline.count; i++) {
        const uint32_t ring = map->rings.ring[outline.items[i]];
        const uint32_t vertex = hg_half_start(graph, outline.items[i]);
        if (is_end[vertex] && (anywhere || (has_gap[ring] && has_crease[ring]))) {
            HG_PUSH(graph->arena, faults, (struct hg_fault){HG_FAULT_DRAWING, vertex});
            is_end[vertex] = false;
        }
    }
}

static bool adopt_outline(struct map *map, struct hg_arena *scratch, struct hg_fault_list *faults,
                          struct hg_error *error)
{
    const bool encloses = map->rings.count > map->rings.outer_count;
    find_gaps(map, !encloses, scratch, faults);
    if (faults->count)
        return hg_fail(error, "the border has a gap; close it, or give a --vertex-tolerance that spans it");
    if (!encloses)
        return hg_fail(error, "its lines enclose no paper; draw the border, or give a smaller --vertex-tolerance");

    const struct hg_bucket outline = hg_buckets_get(&map->halves, map->outside);
    for (size_t i = 0; i < outline.count; i++)
        if (map->regions[outline.items[i] ^ 1] != map->outside)
            map->graph->lines.items[outline.items[i] / 2].assignment = HG_BORDER;
    return true;
}

bool *hg_outline_paper(struct hg_diagram *graph, struct hg_arena *scratch, struct hg_fault_list *faults,
                       struct hg_error *error)
{
    struct map map = {.graph = graph};
    bool *has_paper = HG_NEW(scratch, bool, 2 * graph->lines.count);
    if (!make_map(&map, scratch, error))
        return NULL;

    struct counts counts = sound_depths(&map);
    if (!counts.has_paper || counts.unenclosed > counts.odd + counts.even) {
        if (!adopt_outline(&map, scratch, faults, error))
            return NULL;
        counts = sound_depths(&map);
    }

    /* An outermost border with next to no creases of its own is a frame around the page. */
    const uint32_t parity = counts.even > page_ratio * counts.odd ? 0U : 1U;
    for (size_t half = 0; half < 2 * graph->lines.count; half++)
        has_paper[half] = map.depths[map.regions[half]] > 0 && map.depths[map.regions[half]] % 2 == parity;
    return has_paper;
}
