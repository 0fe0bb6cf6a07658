#include "fold/pose/facet_pairs.h"

struct hg_placed_facet *hg_facets_place(const struct hg_springs *springs, const struct hg_vec3 *shape,
                                        struct hg_arena *arena)
{
    struct hg_placed_facet *placed = HG_NEW_RAW(arena, struct hg_placed_facet, springs->facets.count);
    for (size_t i = 0; i < springs->facets.count && placed; i++) {
        const uint32_t *at = springs->facets.items[i].corners;
        placed[i] = (struct hg_placed_facet){{shape[at[0]], shape[at[1]], shape[at[2]]},
                                             .normal = hg_normalize(hg_facet_normal(&springs->facets.items[i], shape))};
        for (int k = 0; k < 3; k++)
            placed[i].inwards[k] =
                hg_normalize(hg_cross(placed[i].normal, hg_sub(shape[at[(k + 1) % 3]], shape[at[k]])));
    }
    return placed;
}

void hg_facets_find_pairs(const struct hg_springs *springs, const struct hg_vec3 *shape, double reach,
                          hg_bvh_visitor *visit, void *context, struct hg_arena *arena)
{
    const size_t count = springs->facets.count;
    struct hg_triangle *triangles = HG_NEW_RAW(arena, struct hg_triangle, count);
    if (arena->failed)
        return;
    for (size_t i = 0; i < 3 * count; i++)
        triangles[i / 3].corners[i % 3] = springs->facets.items[i / 3].corners[i % 3];

    const struct hg_mesh mesh = {springs->vertex_count, shape, count, .triangles = triangles};
    arena->failed |= !hg_bvh_find_pairs(&(struct hg_bvh_query){&mesh, .count = count, .reach = reach}, visit, context);
}

/* Keeps the part where a linear function, given at the facet's corners, is above 0. */
static void clip(struct hg_overlap *part, struct hg_vec3 values)
{
    const struct hg_overlap whole = *part;
    const struct hg_vec3 *last = &whole.corners[whole.count - 1];
    double before = hg_dot(*last, values);
    part->count = 0;
    for (const struct hg_vec3 *corner = whole.corners; corner < whole.corners + whole.count; last = corner++) {
        const double here = hg_dot(*corner, values);
        if ((before > 0) != (here > 0) && part->count < (int)HG_COUNT(part->corners))
            part->corners[part->count++] = hg_lerp(*last, *corner, before / (before - here));
        if (here > 0 && part->count < (int)HG_COUNT(part->corners))
            part->corners[part->count++] = *corner;
        before = here;
    }
}

bool hg_facet_overlap(const struct hg_placed_facet *facet, const struct hg_placed_facet *layer, struct hg_overlap *part)
{
    struct hg_vec3 within[3];
    for (int k = 0; k < 3; k++) {
        const struct hg_vec3 inward = layer->inwards[k];
        const double rim = hg_dot(inward, layer->corners[k]) + HG_GRAZE / 2;
        within[k] = (struct hg_vec3){hg_dot(inward, facet->corners[0]) - rim, hg_dot(inward, facet->corners[1]) - rim,
                                     hg_dot(inward, facet->corners[2]) - rim};
        if (hg_height_range(within[k]).to <= 0)
            return false;
    }

    part->count = 3;
    for (int k = 0; k < 3; k++)
        part->corners[k] = (struct hg_vec3){k == 0, k == 1, k == 2};
    for (int k = 0; k < 3 && part->count; k++)
        if (hg_height_range(within[k]).from <= 0)
            clip(part, within[k]);
    return part->count > 0;
}

/* Narrows a crossing, which runs along `line`, to where one facet meets the plane that its heights are over. */
static void narrow(const struct hg_placed_facet *facet, struct hg_vec3 heights, struct hg_vec3 line, int owner,
                   struct hg_facet_crossing *crossing)
{
    struct hg_vec3 points[2] = {0};
    struct hg_vec3 sides[2] = {0};
    for (int k = 0, found = 0; k < 3 && found < 2; k++) {
        const double here = hg_coordinate(heights, k);
        const double there = hg_coordinate(heights, (k + 1) % 3);
        if ((here > 0) != (there > 0)) {
            sides[found] = hg_sub(facet->corners[(k + 1) % 3], facet->corners[k]);
            points[found] = hg_add_scaled(facet->corners[k], sides[found], here / (here - there));
            found++;
        }
    }

    const int is_reversed = hg_dot(line, hg_sub(points[1], points[0])) < 0;
    for (int end = 0; end < 2; end++) {
        const int k = end ^ is_reversed;
        if (owner == 0 || (hg_dot(line, hg_sub(points[k], crossing->ends[end])) > 0) != end) {
            crossing->ends[end] = points[k];
            crossing->sides[end] = sides[k];
            crossing->owners[end] = owner;
        }
    }
}

struct hg_facet_crossing hg_facets_cross(const struct hg_placed_facet *first, const struct hg_placed_facet *second)
{
    const struct hg_placed_facet *facets[2] = {first, second};
    struct hg_facet_crossing crossing = {.depth = INFINITY};
    struct hg_vec3 heights[2];
    for (int k = 0; k < 2; k++) {
        heights[k] = hg_facet_heights(facets[k], facets[1 - k]);
        const struct hg_interval range = hg_height_range(heights[k]);
        crossing.depth = HG_MIN(crossing.depth, HG_MIN(range.to, -range.from));
        if (crossing.depth <= 0)
            return (struct hg_facet_crossing){.depth = 0};
    }

    const struct hg_vec3 line = hg_normalize(hg_cross(first->normal, second->normal));
    for (int k = 0; k < 2; k++)
        narrow(facets[k], heights[k], line, k, &crossing);
    crossing.depth = hg_clamp(hg_dot(line, hg_sub(crossing.ends[1], crossing.ends[0])), 0, crossing.depth);
    return crossing;
}

struct crossing_search {
    const struct hg_placed_facet *facets;
    double deepest;
};

static void measure_pair(void *context, uint32_t first, uint32_t second)
{
    struct crossing_search *search = context;
    search->deepest = fmax(search->deepest, hg_facets_cross(&search->facets[first], &search->facets[second]).depth);
}

double hg_deepest_crossing(const struct hg_springs *springs, const struct hg_vec3 *shape, struct hg_arena *arena)
{
    struct hg_arena scratch = {0};
    struct crossing_search search = {hg_facets_place(springs, shape, &scratch), 0};
    hg_facets_find_pairs(springs, shape, 0, measure_pair, &search, &scratch);
    arena->failed |= scratch.failed;
    hg_arena_free(&scratch);
    return search.deepest;
}
