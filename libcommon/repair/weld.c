#include "repair/weld.h"

#include "base/buckets.h"
#include "mesh/flats.h"
#include "mesh/graph.h"
#include "mesh/normals.h"
#include "mesh/precision.h"
#include "repair/sew.h"
#include "repair/two_sided.h"

/* Sewing moves edges, and may leave a sliver of a hole. So it is done again, with more slack. */
enum { MOST_SEWINGS = 4 };

struct placed_vertex {
    struct hg_vec3 position;
    uint32_t number;
    uint32_t motion; /* those that only touch at rest stay apart */
};

static int compare_positions(const void *left, const void *right)
{
    const struct placed_vertex *a = left;
    const struct placed_vertex *b = right;
    const int by_position = hg_compare_points(a->position, b->position);
    return by_position ? by_position : HG_COMPARE(a->motion, b->motion);
}

static bool spans_area(const struct hg_vec3 *positions, struct hg_triangle triangle)
{
    const struct hg_vec3 a = positions[triangle.corners[0]];
    const struct hg_vec3 b = positions[triangle.corners[1]];
    const struct hg_vec3 c = positions[triangle.corners[2]];

    /* Corners that a file puts in a line are off it by their rounding to binary, which grows with their size. */
    const double span = hg_distance(a, b) + hg_distance(a, c);
    return hg_length(hg_triangle_normal(a, b, c)) > span * (1e-9 * span + 1e-15 * hg_length(a));
}

/* A part that is scaled to nothing at rest may grow in an animation. */
static bool has_area(const struct hg_builder *builder, struct hg_triangle triangle)
{
    const struct hg_rig *rig = &builder->rig;
    const uint32_t *c = triangle.corners;
    return spans_area(builder->positions.items, triangle) ||
           (hg_rig_moves(rig, c[0]) && hg_rig_moves(rig, c[1]) && hg_rig_moves(rig, c[2]) &&
            spans_area(rig->bind_positions.items, triangle));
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
        sorted[i] = (struct placed_vertex){positions[slices.items[i]], slices.items[i],
                                           hg_rig_motion_of(&builder->rig, slices.items[i])};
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
    HG_LIST(uint32_t) sources = {0};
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
        if (kept && builder->rig.bind_positions.count)
            HG_PUSH(scratch, &sources, sorted[first].number);
    }
    builder->rig = hg_rig_renumber(&builder->rig, sources.items, sources.count, builder->arena);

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
static void mark_repeats(const struct hg_builder *builder, const bool *solid, bool *repeated, struct hg_twins *twins,
                         struct hg_arena *scratch)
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
                if (repeated[faces.items[i]])
                    HG_PUSH(scratch, twins, (struct hg_twin){faces.items[j], faces.items[i]});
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
static void drop_faces(struct hg_builder *builder, const bool *solid, const bool *repeated, struct hg_twins twins,
                       struct hg_stitches *stitches, struct hg_arena *scratch)
{
    struct hg_two_sided_faces two_sided = hg_builder_pair_sides(builder, twins, scratch);
    const struct hg_builder all = *builder;
    size_t next = 0;
    hg_builder_clear_faces(builder);
    for (uint32_t t = 0; t < all.triangles.count && !builder->arena->failed; t++) {
        const bool has_two_sides = next < two_sided.count && two_sided.items[next].number == t;
        const struct hg_face face = has_two_sides ? two_sided.items[next++].face : hg_builder_face(&all, t);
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
    struct hg_twins twins = {0};
    builder->edges.count = builder->edge_flags.count = 0;
    mark_repeats(builder, solid, repeated, &twins, scratch);
    drop_faces(builder, solid, repeated, twins, &stitches, scratch);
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

/* The file's normals overrule its smoothing groups. Only those groups ask for a coarse mesh to be rounded. */
static void mark_smooth_edges(struct hg_builder *builder)
{
    const struct hg_mesh mesh = {.triangle_count = builder->triangles.count, .triangles = builder->triangles.items};
    for (size_t i = 0; i < builder->edges.count && builder->corners.normals.count; i++) {
        uint8_t *flags = &builder->edge_flags.items[i];
        const enum hg_smoothness said = hg_edge_smoothness(&mesh, &builder->corners, &builder->edges.items[i]);
        if (said == HG_SAID_HARD)
            *flags &= (uint8_t)~HG_EDGE_SMOOTH;
        else if (said == HG_SAID_SMOOTH && !(*flags & (HG_EDGE_SMOOTH | HG_EDGE_NON_MANIFOLD)))
            *flags |= HG_EDGE_SMOOTH | HG_EDGE_BY_NORMALS;
    }
}

/* Faces that bend cannot be sewn, nor be taken for one plane. One that follows two bones does. */
static bool may_bend(const struct hg_builder *builder)
{
    const struct hg_rig *rig = &builder->rig;
    bool bends = false;
    for (size_t t = 0; t < builder->triangles.count && rig->bind_positions.count; t++) {
        const uint32_t *c = builder->triangles.items[t].corners;
        for (int k = 0; k < 3; k++)
            bends |= hg_rig_first_bone(rig, c[k]) != hg_rig_first_bone(rig, c[0]) || hg_rig_deforms(rig, c[k]);
    }
    return bends;
}

bool hg_builder_weld(struct hg_builder *builder, struct hg_error *error)
{
    if (!weld_once(builder, error))
        return false;

    if (builder->patches.parameters.count) /* they have no cracks, and their own normals */
        return true;
    if (may_bend(builder)) {
        mark_smooth_edges(builder);
        return true;
    }

    const double precision = hg_mesh_precision(
        &(struct hg_mesh){.vertex_count = builder->positions.count, .positions = builder->positions.items});
    for (int i = 0; i < MOST_SEWINGS && hg_builder_sew(builder, (i ? 2.5 : 1) * precision); i++)
        if (!weld_once(builder, error))
            return false;
    hg_builder_mark_flats(builder, precision);
    mark_smooth_edges(builder);
    return hg_arena_ok(builder->arena, error);
}
