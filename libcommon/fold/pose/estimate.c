#include "fold/pose/estimate.h"

#include "fold/pose/cholesky.h"
#include "fold/pose/rotation.h"

enum { AVERAGING_ROUNDS = 40 };

/* Keeps both systems from being singular. */
static const double slight_hold = 1e-6;

/* Of a bend's weight, for one that turns freely. */
static const double free_share = 1e-3;

static const struct hg_vec3 axes[3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};

/*
 * Across a bend, the left facet's rotation should be the right one's after a turn about their side. That is linear in
 * each row of the two matrices, so a row is an unknown point.
 */
static bool factor_rotations(const struct hg_springs *springs, const struct hg_aim *aims, struct hg_sparse *matrix,
                             struct hg_arena *arena)
{
    struct hg_coupling *couplings = HG_NEW_RAW(arena, struct hg_coupling, springs->bends.count);
    for (size_t i = 0; i < springs->bends.count && couplings; i++)
        couplings[i] = (struct hg_coupling){{springs->bends.items[i].facets[0], springs->bends.items[i].facets[1]}};
    if (!arena->failed)
        *matrix = hg_sparse_make(springs->facets.count, couplings, springs->bends.count, arena);
    if (arena->failed || !hg_sparse_reset(matrix, slight_hold, arena))
        return false;

    for (size_t i = 0; i < springs->bends.count; i++) {
        const struct hg_bend *bend = &springs->bends.items[i];
        const struct hg_vec3 side = hg_sub(springs->rest[bend->vertices[1]], springs->rest[bend->vertices[0]]);
        const double weight = sqrt(hg_length(side) * (aims[i].drive < 0 ? free_share : 1));
        for (int k = 0; k < 3; k++) {
            const struct hg_vec3 turned = hg_rotate(axes[k], hg_normalize(side), aims[i].angle - bend->angle);
            hg_sparse_add_square(matrix, bend->facets,
                                 (const struct hg_vec3[]){hg_scale(axes[k], weight), hg_scale(turned, -weight)}, 2);
        }
    }
    return hg_sparse_factor(matrix);
}

/* Inverse iteration, with each matrix made a rotation again after each step. */
static void average_rotations(const struct hg_sparse *matrix, struct hg_pose *poses, struct hg_arena *arena)
{
    const size_t count = matrix->size;
    struct hg_vec3 *rows = HG_NEW_RAW(arena, struct hg_vec3, 3 * count);
    for (int round = 0; round < AVERAGING_ROUNDS && rows; round++) {
        for (int k = 0; k < 3; k++) {
            struct hg_vec3 *row = rows + (size_t)k * count;
            for (size_t i = 0; i < count; i++)
                row[i] = (struct hg_vec3){hg_coordinate(poses[i].x, k), hg_coordinate(poses[i].y, k),
                                          hg_coordinate(poses[i].z, k)};
            hg_sparse_solve(matrix, row);
        }
        for (size_t i = 0; i < count; i++) {
            const struct hg_vec3 own[3] = {rows[i], rows[count + i], rows[2 * count + i]};
            const struct hg_pose moments = {
                {own[0].x, own[1].x, own[2].x}, {own[0].y, own[1].y, own[2].y}, .z = {own[0].z, own[1].z, own[2].z}};
            poses[i] = hg_turn_toward(hg_turn_toward(poses[i], &moments), &moments);
        }
    }
}

/* Short sides count for more, so that a small facet keeps its shape. Loose pieces stay near where they are. */
static void place_vertices(const struct hg_springs *springs, const struct hg_pose *poses, struct hg_vec3 *shape,
                           struct hg_arena *arena)
{
    const size_t count = 3 * springs->facets.count;
    struct hg_coupling *sides = HG_NEW_RAW(arena, struct hg_coupling, count);
    for (size_t i = 0; i < count && sides; i++) {
        const uint32_t *corners = springs->facets.items[i / 3].corners;
        sides[i] = (struct hg_coupling){{corners[i % 3], corners[(i + 1) % 3]}};
    }
    if (!sides)
        return;
    struct hg_sparse matrix = hg_sparse_make(springs->vertex_count, sides, count, arena);
    if (!hg_sparse_reset(&matrix, slight_hold, arena))
        return;

    for (size_t i = 0; i < springs->vertex_count; i++)
        shape[i] = hg_scale(shape[i], slight_hold);
    for (size_t i = 0; i < count; i++) {
        const uint32_t *ends = sides[i].points;
        const struct hg_vec3 side =
            hg_pose_direction(&poses[i / 3], hg_sub(springs->rest[ends[1]], springs->rest[ends[0]]));
        const double weight = 1 / (hg_length(side) + HG_SLIVER);
        for (int k = 0; k < 3; k++)
            hg_sparse_add_square(&matrix, ends,
                                 (const struct hg_vec3[]){hg_scale(axes[k], -weight), hg_scale(axes[k], weight)}, 2);
        shape[ends[0]] = hg_add_scaled(shape[ends[0]], side, -weight * weight);
        shape[ends[1]] = hg_add_scaled(shape[ends[1]], side, weight * weight);
    }
    if (hg_sparse_factor(&matrix))
        hg_sparse_solve(&matrix, shape);
}

void hg_estimate_shape(const struct hg_linkage *linkage, const struct hg_aim *aims, struct hg_vec3 *shape,
                       struct hg_arena *arena)
{
    struct hg_arena scratch = {0};
    struct hg_sparse matrix = {0};
    hg_linkage_place_exactly(linkage, aims, shape);
    if (factor_rotations(linkage->springs, aims, &matrix, &scratch)) {
        average_rotations(&matrix, linkage->poses, &scratch);
        place_vertices(linkage->springs, linkage->poses, shape, &scratch);
    }
    arena->failed |= scratch.failed;
    hg_arena_free(&scratch);
}
