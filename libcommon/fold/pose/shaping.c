#include "fold/pose/shaping.h"

#include "fold/pattern/convert.h"
#include "fold/pose/closing.h"
#include "fold/pose/facet_pairs.h"

/* In sheets: how far a face may bend and stay one, and how near two faces are if they lie on each other. */
static const double slight_bend = 1e-3;
static const double layer_gap = 4e-3;

/* The same in a rough shape, over the root of its number of facets: about a third of a side. */
static const double rough_layer_gap = 0.7;

enum { LEVEL_TRIES = 200 };
static const double square_slack = 2 * HG_DEGREE, least_square = 0.95;

static const double least_parallel = 0.9; /* a cosine */

struct order_search {
    const struct hg_springs *springs;
    const struct hg_placed_facet *facets;
    struct hg_arena *arena;
    HG_LIST(struct hg_face_order) orders;
};

static void order_pair(void *context, uint32_t first, uint32_t second)
{
    struct order_search *search = context;
    const struct hg_placed_facet *facet = &search->facets[first];
    const struct hg_placed_facet *layer = &search->facets[second];
    if (fabs(hg_dot(facet->normal, layer->normal)) < least_parallel)
        return;

    struct hg_overlap overlap;
    if (!hg_facet_overlap(facet, layer, &overlap))
        return;
    const struct hg_interval range = hg_overlap_range(&overlap, hg_facet_heights(facet, layer), 1);
    if (range.from > layer_gap || range.to < -layer_gap)
        return;
    const struct hg_facet *facets = search->springs->facets.items;
    if (fabs(range.from + range.to) > 1e-6)
        HG_PUSH(
            search->arena, &search->orders,
            (struct hg_face_order){facets[first].polygon, facets[second].polygon, range.from + range.to > 0 ? 1 : -1});
}

static bool make_springs(const struct hg_origami *origami, struct hg_arena *arena, struct hg_scene *scene,
                         struct hg_springs *springs, struct hg_error *error)
{
    if (!hg_origami_to_scene(origami, "paper", arena, scene, error))
        return false;
    const struct hg_buckets paper = hg_paper_triangles(scene, arena);
    return hg_arena_ok(arena, error) && hg_springs_make(scene, hg_buckets_get(&paper, 0), arena, springs, error);
}

/* Faces that have come together on the way show their order by their shape. */
static bool add_seen_orders(struct hg_origami *origami, struct hg_arena *arena, struct hg_error *error)
{
    struct hg_scene scene;
    struct hg_springs springs;
    if (!make_springs(origami, arena, &scene, &springs, error))
        return false;

    struct order_search search = {&springs, hg_facets_place(&springs, springs.rest, arena), .arena = arena};
    hg_facets_find_pairs(&springs, springs.rest, layer_gap, order_pair, &search, arena);
    hg_origami_add_orders(origami, search.orders.items, search.orders.count, arena);
    return hg_arena_ok(arena, error);
}

static struct hg_damage damage_of(const struct hg_springs *springs, const struct hg_vec3 *shape, double share,
                                  struct hg_arena *arena)
{
    double reached = 0;
    double meant = 0;
    for (size_t i = 0; i < springs->bends.count; i++) {
        const struct hg_bend *bend = &springs->bends.items[i];
        if (fabs(bend->design) > 0) {
            reached += hg_bend_length(springs, bend) * fabs(hg_bend_angle(bend, shape, 0));
            meant += hg_bend_length(springs, bend) * share * fabs(bend->design);
        }
    }

    const uint32_t *ends = hg_springs_most_strained(springs, shape)->vertices;
    return (struct hg_damage){hg_springs_strain(springs, shape),
                              hg_lerp2(springs->points[ends[0]], springs->points[ends[1]], 0.5),
                              hg_deepest_crossing(springs, shape, arena), meant > 0 ? 1 - reached / meant : 0};
}

/* The share of the paper whose normal is along a direction, or across it. */
static double share_square_to(const struct hg_springs *springs, const struct hg_vec3 *shape, struct hg_vec3 direction,
                              double *along)
{
    double across = 0;
    *along = 0;
    for (size_t i = 0; i < springs->facets.count; i++) {
        const struct hg_vec3 normal = hg_facet_normal(&springs->facets.items[i], shape);
        const double cosine = fabs(hg_dot(hg_normalize(normal), direction));
        *along += cosine > cos(square_slack) ? hg_length(normal) / 2 : 0;
        across += cosine < sin(square_slack) ? hg_length(normal) / 2 : 0;
    }
    return *along + across;
}

/* Folding leaves a shape tilted. One that is flat, or made of boxes, is laid on the side that is nearest to level. */
static void level(const struct hg_springs *springs, struct hg_vec3 *shape)
{
    struct hg_vec3 best = {0, 0, 1};
    double most = 0;
    const size_t stride = springs->facets.count / LEVEL_TRIES + 1;
    for (size_t i = 0; i < springs->facets.count; i += stride) {
        const struct hg_vec3 normal = hg_normalize(hg_facet_normal(&springs->facets.items[i], shape));
        double along = 0;
        if (share_square_to(springs, shape, normal, &along) > least_square &&
            (along > least_square || (along > 0.3 && fabs(normal.z) > 0.55)) && along + fabs(normal.z) > most + 1e-6) {
            most = along + fabs(normal.z);
            best = hg_scale(normal, copysign(1, normal.z));
        }
    }

    const struct hg_vec3 axis = hg_cross(best, (struct hg_vec3){0, 0, 1});
    for (size_t i = 0; i < springs->vertex_count; i++)
        shape[i] = hg_rotate(shape[i], hg_normalize(axis), asin(fmin(hg_length(axis), 1)));
}

static void take_shape(const struct hg_springs *springs, const struct hg_vec3 *shape, struct hg_vec3 *positions)
{
    for (size_t i = 0; i < springs->vertex_count; i++)
        positions[springs->scene_vertices[i]] = hg_add_scaled(springs->centre, shape[i], springs->size);
}

/* Finds the design's shape and the order of its layers, which then guide the paper. */
static bool guess_design(struct hg_origami *origami, struct hg_vec3 *positions, struct hg_path *path,
                         struct hg_closing *closing, struct hg_arena *arena)
{
    const struct hg_springs *springs = path->springs;
    struct hg_progress *progress = path->relaxer->progress;
    struct hg_vec3 *shape = HG_NEW(arena, struct hg_vec3, springs->vertex_count);
    if (!hg_arena_ok(arena, progress->error))
        return false;

    closing->knowledge = hg_closing_guess(path, shape, arena);
    closing->known = shape;
    if (!hg_path_ok(path, arena, progress->error) || closing->knowledge < HG_ROUGH)
        return hg_path_ok(path, arena, progress->error);

    const bool is_settled = closing->knowledge == HG_SETTLED;
    const double tolerance = is_settled ? layer_gap : rough_layer_gap / sqrt((double)springs->facets.count);
    take_shape(springs, shape, positions);
    return hg_fold_order_roughly(origami, tolerance * springs->size, is_settled, progress, arena);
}

/* The finished state, in the units of the springs. */
static const struct hg_vec3 *shape_of(const struct hg_springs *springs, const struct hg_vec3 *positions,
                                      struct hg_arena *arena)
{
    struct hg_vec3 *shape = HG_NEW_RAW(arena, struct hg_vec3, springs->vertex_count);
    for (size_t i = 0; i < springs->vertex_count && shape; i++)
        shape[i] = hg_scale(positions[springs->scene_vertices[i]], 1 / springs->size);
    return shape;
}

bool hg_fold_in_space(struct hg_origami *origami, double share, struct hg_damage *damage, struct hg_progress *progress,
                      struct hg_arena *arena)
{
    struct hg_error *error = progress->error;
    const struct hg_pattern *pattern = &origami->pattern;
    const struct hg_vec3 *finished = origami->positions;
    struct hg_vec3 *positions = HG_NEW_RAW(arena, struct hg_vec3, pattern->vertex_count);
    if (!hg_arena_ok(arena, error))
        return false;
    for (size_t v = 0; v < pattern->vertex_count; v++)
        positions[v] = (struct hg_vec3){pattern->points[v].x, pattern->points[v].y, 0};
    origami->positions = positions;
    if (share == 0)
        return true;

    struct hg_scene scene;
    struct hg_springs springs;
    if (!make_springs(origami, arena, &scene, &springs, error))
        return false;
    if (springs.facets.count == 0)
        return hg_fail(error, "its faces have no area; check their corners");
    struct hg_relaxer relaxer = {&springs, &origami->layers, .progress = progress};
    struct hg_path path = hg_path_make(&relaxer, NULL, arena);
    struct hg_closing closing = {share, false, HG_SETTLED, finished ? shape_of(&springs, finished, arena) : NULL,
                                 origami->is_partial ? origami->share : 1};
    if ((!finished && !guess_design(origami, positions, &path, &closing, arena)) ||
        !hg_closing_plan(&path, &closing, arena, error))
        return false;

    *damage = damage_of(&springs, hg_path_end(&path)->shape, share, arena);
    level(&springs, hg_path_end(&path)->shape);
    take_shape(&springs, hg_path_end(&path)->shape, positions);
    scene.mesh.positions = positions;
    scene.layers = origami->layers;
    return hg_origami_from_scene(&scene, slight_bend, arena, origami, error) && add_seen_orders(origami, arena, error);
}
