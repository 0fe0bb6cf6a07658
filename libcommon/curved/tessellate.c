/*
 * Each patch gets an even grid, as fine in u and in v as its own bending needs. A shared border is cut as finely as
 * any patch along it needs, and a strip of triangles joins it to each grid.
 */
#include "curved/tessellate.h"

#include "curved/seams.h"
#include "repair/weld.h"

enum { MAX_PATCH_TRIANGLES = 20000000, SAMPLES_PER_DEGREE = 3 };

#define HG_SETTINGS struct hg_tessellation_settings
const struct hg_option hg_tessellation_options[] = {
    {HG_OPTION("patch-tolerance", number, tolerance, "0.0002"), .least = 1e-7, .most = 1,
     .help = "how far the triangles may stray from a patch, as a share of the model's size"},
    {0},
};
#undef HG_SETTINGS

struct tessellator {
    const struct hg_bezier_list *patches;
    const struct hg_seam *seams;
    int (*steps)[2]; /* of each patch's grid */
    int *side_steps; /* of each side that leads a seam */
    struct hg_builder *builder;
    uint32_t part;
};

struct patch_sample {
    uint32_t vertex;
    struct hg_vec2 at;
    struct hg_vec3 normal;
};

static double largest_derivative(const struct hg_bezier *patch, int by_u, int by_v)
{
    const int rows = SAMPLES_PER_DEGREE * patch->degrees[0];
    const int columns = SAMPLES_PER_DEGREE * patch->degrees[1];
    double largest = 0;
    for (int i = 0; i <= rows; i++)
        for (int j = 0; j <= columns; j++) {
            const struct hg_vec2 at = {(double)i / rows, (double)j / columns};
            largest = fmax(largest, hg_length(hg_bezier_derivative(patch, at, by_u, by_v)));
        }
    return largest;
}

/*
 * A triangle that spans du and dv strays by at most (Suu du^2 + 2 Suv du dv + Svv dv^2) / 8 (Filip, Magedson and
 * Markot, 1986). Each direction gets half of the tolerance, and a share of the twist that suits the cell's shape.
 */
static void choose_steps(const struct hg_bezier *patch, double tolerance, int steps[2])
{
    const double bend_u = largest_derivative(patch, 2, 0);
    const double bend_v = largest_derivative(patch, 0, 2);
    const double twist = largest_derivative(patch, 1, 1);
    const double shape = sqrt((bend_u + tolerance) / (bend_v + tolerance));
    steps[0] = (int)hg_clamp(ceil(sqrt((bend_u + twist * shape) / (4 * tolerance))), 2, MAX_PATCH_TRIANGLES);
    steps[1] = (int)hg_clamp(ceil(sqrt((bend_v + twist / shape) / (4 * tolerance))), 2, MAX_PATCH_TRIANGLES);
}

/* Returns about how many triangles that makes. */
static double plan_steps(const struct tessellator *work, double tolerance)
{
    double triangles = 0;
    for (uint32_t p = 0; p < work->patches->count; p++) {
        choose_steps(&work->patches->items[p], tolerance, work->steps[p]);
        triangles += 2.0 * work->steps[p][0] * work->steps[p][1];
        for (uint32_t s = 0; s < 4; s++) {
            int *steps = &work->side_steps[work->seams[4 * p + s].leader];
            *steps = HG_MAX(*steps, work->steps[p][s / 2]);
        }
    }
    for (size_t side = 0; side < 4 * work->patches->count; side++)
        triangles += work->side_steps[work->seams[side].leader];
    return triangles;
}

static struct patch_sample add_sample(const struct tessellator *work, uint32_t patch, struct hg_vec2 at,
                                      struct hg_vec3 point)
{
    const uint32_t vertex = (uint32_t)work->builder->positions.count;
    HG_PUSH(work->builder->arena, &work->builder->positions, point);
    return (struct patch_sample){vertex, at, hg_bezier_normal(&work->patches->items[patch], at)};
}

/* All the sides of a seam ask its leader for their points, which are then equal to the last bit, and weld. */
static struct patch_sample add_side_sample(const struct tessellator *work, uint32_t side, int index)
{
    const struct hg_seam seam = work->seams[side];
    const int steps = work->side_steps[seam.leader];
    const double t = (double)(seam.reversed ? steps - index : index) / steps;
    const struct hg_vec3 point =
        hg_bezier_point(&work->patches->items[seam.leader / 4], hg_side_parameters(seam.leader, t));
    return add_sample(work, side / 4, hg_side_parameters(side, (double)index / steps), point);
}

/* It is wound counter-clockwise in (u, v), whatever the order of the corners. */
static void add_triangle(const struct tessellator *work, uint32_t patch, struct patch_sample a, struct patch_sample b,
                         struct patch_sample c)
{
    const bool is_clockwise = (b.at.x - a.at.x) * (c.at.y - a.at.y) < (b.at.y - a.at.y) * (c.at.x - a.at.x);
    const struct patch_sample corners[3] = {a, is_clockwise ? c : b, is_clockwise ? b : c};
    struct hg_face face = {.polygon = patch, .part = work->part, .is_on_patch = true, .on_patch.patch = patch};
    for (int k = 0; k < 3; k++) {
        face.triangle.corners[k] = corners[k].vertex;
        face.on_patch.parameters.corners[k] = corners[k].at;
        hg_set_corner_normal(&face.on_patch.normals, k, corners[k].normal);
    }
    hg_builder_add_face(work->builder, &face);
}

/* The samples within a patch, in rows of equal u. */
struct grid {
    struct patch_sample *samples;
    int counts[2];
};

static struct patch_sample grid_sample(const struct grid *grid, int i, int j)
{
    return grid->samples[i * grid->counts[1] + j];
}

/* One of those next to a side. */
static struct patch_sample inner_sample(const struct grid *grid, uint32_t side, int index)
{
    const int across = side % 2 ? grid->counts[1 - side % 4 / 2] - 1 : 0;
    return side % 4 < 2 ? grid_sample(grid, index, across) : grid_sample(grid, across, index);
}

/* Walks along the side and the grid together. At a pole, the triangles on the side have no area, and are dropped. */
static void add_strip(const struct tessellator *work, const struct grid *grid, uint32_t side)
{
    const int64_t outer_steps = work->side_steps[work->seams[side].leader];
    const int inner_count = grid->counts[side % 4 / 2];
    struct patch_sample outer = add_side_sample(work, side, 0);
    for (int i = 0, k = 0; i < outer_steps || k + 1 < inner_count;) {
        const struct patch_sample inner = inner_sample(grid, side, k);
        if (k + 1 == inner_count || (int64_t)(i + 1) * (inner_count + 1) < (k + 2) * outer_steps) {
            const struct patch_sample next = add_side_sample(work, side, ++i);
            add_triangle(work, side / 4, outer, next, inner);
            outer = next;
        } else {
            add_triangle(work, side / 4, outer, inner_sample(grid, side, ++k), inner);
        }
    }
}

static void add_patch(const struct tessellator *work, uint32_t patch, struct hg_arena *scratch)
{
    const int *steps = work->steps[patch];
    const struct grid grid = {HG_NEW(scratch, struct patch_sample, (size_t)steps[0] * (size_t)steps[1]),
                              {steps[0] - 1, steps[1] - 1}};
    if (scratch->failed)
        return;

    for (int i = 0; i < grid.counts[0]; i++)
        for (int j = 0; j < grid.counts[1]; j++) {
            const struct hg_vec2 at = {(i + 1.0) / steps[0], (j + 1.0) / steps[1]};
            const struct patch_sample here =
                add_sample(work, patch, at, hg_bezier_point(&work->patches->items[patch], at));
            grid.samples[i * grid.counts[1] + j] = here;
            if (i > 0 && j > 0) {
                add_triangle(work, patch, grid_sample(&grid, i - 1, j - 1), grid_sample(&grid, i, j - 1), here);
                add_triangle(work, patch, grid_sample(&grid, i - 1, j - 1), grid_sample(&grid, i - 1, j), here);
            }
        }
    for (uint32_t side = 4 * patch; side < 4 * patch + 4; side++)
        add_strip(work, &grid, side);
}

static bool add_patches(struct tessellator *work, double tolerance, struct hg_arena *scratch, struct hg_error *error)
{
    const size_t count = work->patches->count;
    work->seams = hg_seams_find(work->patches, scratch);
    work->steps = hg_arena_allocate(scratch, count, sizeof *work->steps, true);
    work->side_steps = HG_NEW(scratch, int, 4 * count);
    if (!hg_arena_ok(scratch, error))
        return false;

    const double triangles = plan_steps(work, tolerance * hg_beziers_size(work->patches));
    if (triangles > MAX_PATCH_TRIANGLES)
        return hg_fail(error, "this tolerance takes %.0f million triangles, and the limit is %d; raise --%s",
                       ceil(triangles / 1e6), MAX_PATCH_TRIANGLES / 1000000, hg_tessellation_options->name);
    for (uint32_t patch = 0; patch < count; patch++)
        add_patch(work, patch, scratch);
    work->builder->polygon_count = (uint32_t)count;
    return hg_arena_ok(scratch, error);
}

/* Where a patch curls round to meet itself is a seam, which may be a crease, and no diagonal. */
static void mark_own_seams(struct hg_builder *builder)
{
    for (size_t i = 0; i < builder->edges.count; i++) {
        const struct hg_edge *edge = &builder->edges.items[i];
        if (hg_patch_side_of(&builder->patches.parameters.items[edge->faces[0]],
                             builder->triangles.items[edge->faces[0]].corners, edge->ends) >= 0)
            builder->edge_flags.items[i] &= (uint8_t)~HG_EDGE_DIAGONAL;
    }
}

bool hg_tessellate(const struct hg_bezier_list *patches, double tolerance, uint32_t part, struct hg_builder *builder,
                   struct hg_error *error)
{
    struct hg_arena scratch = {0};
    struct tessellator work = {.patches = patches, .builder = builder, .part = part};
    const bool ok = add_patches(&work, tolerance, &scratch, error);
    hg_arena_free(&scratch);
    if (!ok || !hg_builder_weld(builder, error))
        return false;
    mark_own_seams(builder);
    return true;
}
