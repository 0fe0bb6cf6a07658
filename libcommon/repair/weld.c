#include "repair/weld.h"

#include "base/buckets.h"
#include "mesh/flats.h"
#include "mesh/graph.h"
#include "mesh/precision.h"
#include "repair/sew.h"

/* Sewing moves edges, and may leave a sliver of a hole. So it is done again, with more slack. */
enum { MOST_SEWINGS = 4 };

struct placed_vertex {
    struct hg_vec3 position;
    uint32_t number;
};

static int compare_positions(const void *left, const void *right)
{
    return hg_compare_points(((const struct placed_vertex *)left)->position,
                             ((const struct placed_vertex *)right)->position);
}

static bool has_area(const struct hg_builder *builder, struct hg_triangle triangle)
{
    const struct hg_vec3 a = builder->positions.items[triangle.corners[0]];
    const struct hg_vec3 b = builder->positions.items[triangle.corners[1]];
    const struct hg_vec3 c = builder->positions.items[triangle.corners[2]];

    /* Corners that a file puts in a line are off it by their rounding to binary, which grows with their size. */
    const double span = hg_distance(a, b) + hg_distance(a, c);
    return hg_length(hg_triangle_normal(a, b, c)) > span * (1e-9 * span + 1e-15 * hg_length(a));
}

/* Slicing by x first leaves qsort only a few vertices at a time. */
static void sort_vertices(const struct hg_builder *builder, struct placed_vertex *sorted, struct hg_arena *scratch)
{
    const struct hg_vec3 *positions = builder->positions.items;
    const size_t count = builder->positions.count;
    const struct hg_box bounds = hg_mesh_bounds(&(struct hg_mesh){.vertex_count = count, .positions = positions});
    const int slice_count = 1 + (int)(count / 2);
    const double scale = slice_count / fmax(bounds.high.x - bounds.low.x, 1 / HG_MAX_COORDINATE);

    struct hg_buckets slices = hg_buckets_start((size_t)slice_count, scratch);
    while (hg_buckets_pass(&slices, scratch))
        for (uint32_t i = 0; i < count; i++)
            hg_buckets_add(&slices, (size_t)hg_cell((positions[i].x - bounds.low.x) * scale, slice_count), i);
    if (scratch->failed)
        return;

    for (size_t i = 0; i < count; i++)
        sorted[i] = (struct placed_vertex){positions[slices.items[i]], slices.items[i]};
    for (size_t s = 0; s < slices.count; s++)
        hg_sort(sorted + slices.starts[s], hg_buckets_get(&slices, s).count, sizeof *sorted, compare_positions);
}

/* Renumbers the vertices. A corner that only faces without area use becomes HG_NONE. */
static void join_vertices(struct hg_builder *builder, const bool *solid, struct hg_arena *scratch)
{
    const size_t count = builder->positions.count;
    struct placed_vertex *sorted = HG_NEW_RAW(scratch, struct placed_vertex, count);
    uint32_t *numbers = HG_NEW_RAW(scratch, uint32_t, count);
    bool *used = HG_NEW(scratch, bool, count);
    if (scratch->failed)
        return;

    for (size_t t = 0; t < builder->triangles.count; t++)
        for (int k = 0; k < 3; k++)
            used[builder->triangles.items[t].corners[k]] |= solid[t];
    sort_vertices(builder, sorted, scratch);
    if (scratch->failed)
        return;

    builder->positions.count = 0;
    for (size_t first = 0, end = 0; first < count; first = end) {
        bool kept = false;
        for (; end < count && compare_positions(&sorted[first], &sorted[end]) == 0; end++)
            kept |= used[sorted[end].number];
        for (size_t i = first; i < end; i++)
            numbers[sorted[i].number] = kept ? (uint32_t)builder->positions.count : HG_NONE;
        if (kept) /* adding zero turns -0 into 0 */
            builder->positions.items[builder->positions.count++] =
                hg_add(sorted[first].position, (struct hg_vec3){0, 0, 0});
    }

    for (size_t t = 0; t < builder->triangles.count; t++)
        for (int k = 0; k < 3; k++)
            builder->triangles.items[t].corners[k] = numbers[builder->triangles.items[t].corners[k]];
}

static struct hg_triangle sorted_corners(struct hg_triangle triangle)
{
    const uint32_t *c = triangle.corners;
    const uint32_t low = HG_MIN(c[0], HG_MIN(c[1], c[2]));
    const uint32_t high = HG_MAX(c[0], HG_MAX(c[1], c[2]));
    return (struct hg_triangle){{low, c[0] ^ c[1] ^ c[2] ^ low ^ high, high}};
}

/* Models made two-sided by repeating each face would otherwise have nothing but non-manifold edges. */
static void mark_repeats(const struct hg_builder *builder, const bool *solid, bool *repeated, struct hg_arena *scratch)
{
    /* Few faces share their middle vertex, even where thousands meet at a pole. */
    const struct hg_triangle *triangles = builder->triangles.items;
    struct hg_buckets by_middle = hg_buckets_start(builder->positions.count, scratch);
    while (hg_buckets_pass(&by_middle, scratch))
        for (uint32_t t = 0; t < builder->triangles.count; t++)
            if (solid[t])
                hg_buckets_add(&by_middle, sorted_corners(triangles[t]).corners[1], t);

    for (size_t vertex = 0; vertex < by_middle.count && !scratch->failed; vertex++) {
        const struct hg_bucket faces = hg_buckets_get(&by_middle, vertex);
        for (size_t i = 1; i < faces.count; i++) {
            const struct hg_triangle mine = sorted_corners(triangles[faces.items[i]]);
            for (size_t j = 0; j < i && !repeated[faces.items[i]]; j++) {
                const struct hg_triangle other = sorted_corners(triangles[faces.items[j]]);
                repeated[faces.items[i]] = mine.corners[0] == other.corners[0] && mine.corners[2] == other.corners[2];
            }
        }
    }
}

/* A face with no area is a stitch if one of its corners lies between the other two. */
static void add_stitch(const struct hg_builder *builder, struct hg_triangle sorted, struct hg_stitches *stitches,
                       struct hg_arena *scratch)
{
    const struct hg_vec3 *positions = builder->positions.items;
    for (int k = 0; k < 3 && sorted.corners[2] != HG_NONE; k++) {
        const struct hg_stitch stitch = {sorted.corners[k == 0 ? 1 : 0], sorted.corners[k],
                                         sorted.corners[k == 2 ? 1 : 2]};
        const struct hg_vec3 middle = positions[stitch.middle];
        if (hg_dot(hg_sub(positions[stitch.low], middle), hg_sub(positions[stitch.high], middle)) < 0)
            HG_PUSH(scratch, stitches, stitch);
    }
}

/* Drops the marked faces, and lists those without area that close a seam. */
static void drop_faces(struct hg_builder *builder, const bool *solid, const bool *repeated,
                       struct hg_stitches *stitches, struct hg_arena *scratch)
{
    const struct hg_builder all = *builder;
    hg_builder_clear_faces(builder);
    for (uint32_t t = 0; t < all.triangles.count; t++) {
        const struct hg_face face = hg_builder_face(&all, t);
        if (solid[t] && !repeated[t])
            hg_builder_add_face(builder, &face);
        else if (!solid[t])
            add_stitch(builder, sorted_corners(face.triangle), stitches, scratch);
    }
}

static bool weld(struct hg_builder *builder, struct hg_arena *scratch, struct hg_error *error)
{
    bool *solid = HG_NEW(scratch, bool, builder->triangles.count);
    bool *repeated = HG_NEW(scratch, bool, builder->triangles.count);
    if (!hg_arena_ok(scratch, error))
        return false;
    for (size_t t = 0; t < builder->triangles.count; t++)
        solid[t] = has_area(builder, builder->triangles.items[t]);

    join_vertices(builder, solid, scratch);
    if (!hg_arena_ok(scratch, error))
        return false;

    struct hg_stitches stitches = {0};
    builder->edges.count = builder->edge_flags.count = 0;
    mark_repeats(builder, solid, repeated, scratch);
    drop_faces(builder, solid, repeated, &stitches, scratch);
    return hg_arena_ok(scratch, error) && hg_builder_connect(builder, &stitches, error);
}

static bool weld_once(struct hg_builder *builder, struct hg_error *error)
{
    struct hg_scene within_limits;
    struct hg_arena scratch = {0};
    const bool ok = hg_builder_finish(builder, &within_limits, error) && weld(builder, &scratch, error);
    hg_arena_free(&scratch);
    return ok;
}

bool hg_builder_weld(struct hg_builder *builder, struct hg_error *error)
{
    if (!weld_once(builder, error))
        return false;

    if (builder->patches.parameters.count) /* they have no cracks, and their own normals */
        return true;

    const double precision = hg_mesh_precision(
        &(struct hg_mesh){.vertex_count = builder->positions.count, .positions = builder->positions.items});
    for (int i = 0; i < MOST_SEWINGS && hg_builder_sew(builder, (i ? 2.5 : 1) * precision); i++)
        if (!weld_once(builder, error))
            return false;
    hg_builder_mark_flats(builder, precision);
    return hg_arena_ok(builder->arena, error);
}
