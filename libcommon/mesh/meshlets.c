#include "mesh/meshlets.h"

#include "base/pixels.h"
#include "base/radix_sort.h"

enum { CELLS_EACH_WAY = 1024 };

/* The cells span so many standard deviations of the vertices, so that a huge ground does not put all else in one. */
static const double spanned_deviations = 6;

struct lattice {
    struct hg_vec3 middle;
    double cells_per_unit;
};

static struct lattice lay_lattice(const struct hg_mesh *mesh)
{
    const double share = 1 / (double)mesh->vertex_count;
    struct hg_vec3 middle = {0, 0, 0};
    for (size_t i = 0; i < mesh->vertex_count; i++)
        middle = hg_add_scaled(middle, mesh->positions[i], share);

    double variance = 0;
    for (size_t i = 0; i < mesh->vertex_count; i++)
        variance += share * hg_dot(hg_sub(mesh->positions[i], middle), hg_sub(mesh->positions[i], middle));
    return (struct lattice){middle, CELLS_EACH_WAY / fmax(spanned_deviations * sqrt(variance), 1 / HG_MAX_COORDINATE)};
}

/* The number of a cell along one axis, with two zeros before each of its ten bits. */
static uint32_t spread_cell(double from_middle)
{
    uint32_t bits = (uint32_t)hg_cell(from_middle + 0.5 * CELLS_EACH_WAY, CELLS_EACH_WAY);
    bits = (bits | bits << 16) & 0x030000ff;
    bits = (bits | bits << 8) & 0x0300f00f;
    bits = (bits | bits << 4) & 0x030c30c3;
    return (bits | bits << 2) & 0x09249249;
}

static uint32_t morton_code(const struct lattice *lattice, struct hg_vec3 point)
{
    const struct hg_vec3 cells = hg_scale(hg_sub(point, lattice->middle), lattice->cells_per_unit);
    return spread_cell(cells.x) | spread_cell(cells.y) << 1 | spread_cell(cells.z) << 2;
}

/* The Morton curve jumps where a high bit of the code changes. A meshlet ends early, rather than span a long jump. */
static uint32_t count_next(const uint64_t *order, size_t left)
{
    if (left <= HG_LANES)
        return (uint32_t)left;

    uint32_t best = 0;
    uint32_t best_score = 0;
    for (uint32_t count = 1; count <= HG_LANES; count++) {
        const uint32_t changed = (uint32_t)((order[count - 1] ^ order[count]) >> 32);
        const uint32_t score = (uint32_t)(32 - __builtin_clz(changed | 1)) + 2 * count;
        best = score >= best_score ? count : best;
        best_score = HG_MAX(score, best_score);
    }
    return best;
}

static struct hg_meshlet fill_meshlet(const struct hg_mesh *mesh, const uint64_t *order, uint32_t count)
{
    struct hg_meshlet meshlet = {.count = count};
    for (uint32_t lane = 0; lane < HG_LANES; lane++) {
        meshlet.faces[lane] = (uint32_t)order[HG_MIN(lane, count - 1)];
        for (int k = 0; k < 3; k++)
            meshlet.corners[k][lane] = mesh->triangles[meshlet.faces[lane]].corners[k];
    }
    return meshlet;
}

struct hg_meshlets hg_meshlets_make(const struct hg_mesh *mesh, struct hg_arena *arena)
{
    const size_t count = mesh->triangle_count;
    struct hg_meshlets meshlets = {0};
    struct hg_arena scratch = {0};
    uint64_t *order = HG_NEW_RAW(&scratch, uint64_t, 2 * count);
    if (order && count > 0 && HG_RESERVE(arena, &meshlets, count / (HG_LANES - 2))) {
        const struct lattice lattice = lay_lattice(mesh);
        for (uint32_t face = 0; face < count; face++)
            order[face] = hg_keyed(morton_code(&lattice, hg_mesh_centre(mesh, face)), face);
        hg_sort_keyed(order, order + count, count);

        for (size_t first = 0, taken = 0; first < count; first += taken) {
            taken = count_next(order + first, count - first);
            HG_PUSH(arena, &meshlets, fill_meshlet(mesh, order + first, (uint32_t)taken));
        }
    }
    arena->failed |= scratch.failed;
    hg_arena_free(&scratch);
    return meshlets;
}
