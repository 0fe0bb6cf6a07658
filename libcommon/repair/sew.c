#include "repair/sew.h"

#include "base/buckets.h"
#include "base/point_index.h"
#include "base/union_find.h"

#include <stdlib.h>

/* A vertex that lies on the side of a face. */
struct junction {
    uint32_t side; /* 3 * face + the corner that it starts from */
    uint32_t vertex;
    double along; /* from 0 to 1 */
};

struct open_side {
    uint32_t ends[2];
    uint32_t side; /* as a junction's */
};

struct sewer {
    struct hg_builder *builder;
    double precision;
    HG_LIST(struct open_side) open;
    uint32_t *twins; /* sets of vertices that are one point */
    bool has_changed;
    HG_LIST(struct junction) junctions;
    HG_LIST(uint32_t) ring; /* around the face in hand */
    struct hg_arena scratch;
};

/* A sliver whose neighbours have been sewn to each other is left over, and hangs from their seam. */
static bool is_left_over(const struct sewer *sewer, uint32_t face)
{
    const struct hg_builder *builder = sewer->builder;
    const uint32_t *corners = builder->triangles.items[face].corners;
    const struct hg_vec3 *positions = builder->positions.items;
    bool hangs = false;
    double longest = 0;
    for (int k = 0; k < 3; k++) {
        const uint32_t next = corners[(k + 1) % 3];
        const struct hg_edge *edge = hg_edge_between(builder->edges.items, builder->edges.count, corners[k], next);
        hangs |= edge && builder->edge_flags.items[edge - builder->edges.items] & HG_EDGE_NON_MANIFOLD;
        longest = fmax(longest, hg_distance(positions[corners[k]], positions[next]));
    }
    return hangs && hg_length(hg_triangle_normal(positions[corners[0]], positions[corners[1]], positions[corners[2]])) <
                        sewer->precision * longest;
}

static void list_open_sides(struct sewer *sewer)
{
    const struct hg_builder *builder = sewer->builder;
    for (size_t i = 0; i < builder->edges.count; i++) {
        const struct hg_edge *edge = &builder->edges.items[i];
        if (edge->faces[1] != HG_NONE)
            continue;
        uint32_t *corners = builder->triangles.items[edge->faces[0]].corners;
        if (is_left_over(sewer, edge->faces[0])) {
            corners[1] = corners[2] = corners[0]; /* welding drops it */
            sewer->has_changed = true;
        }
        for (uint32_t k = 0; k < 3; k++) {
            const uint32_t from = corners[k];
            const uint32_t to = corners[(k + 1) % 3];
            if (HG_MIN(from, to) != edge->ends[0] || HG_MAX(from, to) != edge->ends[1])
                continue;
            HG_PUSH(&sewer->scratch, &sewer->open, (struct open_side){{from, to}, 3 * edge->faces[0] + k});
        }
    }
}

static struct hg_vec3 end_of(const struct sewer *sewer, uint32_t open, int end)
{
    return sewer->builder->positions.items[sewer->open.items[open].ends[end]];
}

static void clip_to_reach(struct hg_interval *interval, double at_0, double at_1, double reach)
{
    hg_interval_clip(interval, reach - at_0, reach - at_1);
    hg_interval_clip(interval, reach + at_0, reach + at_1);
}

/* Rounding moves a point within a cube, so this asks whether the side passes through the cube around it. */
static bool lies_on(const struct sewer *sewer, struct hg_vec3 point, uint32_t open)
{
    const struct hg_vec3 from = hg_sub(end_of(sewer, open, 0), point);
    const struct hg_vec3 to = hg_sub(end_of(sewer, open, 1), point);
    struct hg_interval within = {0, 1};
    clip_to_reach(&within, from.x, to.x, sewer->precision);
    clip_to_reach(&within, from.y, to.y, sewer->precision);
    clip_to_reach(&within, from.z, to.z, sewer->precision);
    return within.from <= within.to;
}

static bool are_twins(const struct sewer *sewer, struct hg_vec3 a, struct hg_vec3 b)
{
    return fmax(fabs(a.x - b.x), fmax(fabs(a.y - b.y), fabs(a.z - b.z))) <= sewer->precision;
}

static void attach(struct sewer *sewer, uint32_t vertex, uint32_t open)
{
    const struct hg_vec3 point = sewer->builder->positions.items[vertex];
    for (int end = 0; end < 2; end++) {
        if (are_twins(sewer, point, end_of(sewer, open, end))) {
            sewer->has_changed |= vertex != sewer->open.items[open].ends[end];
            hg_union_find_join(sewer->twins, vertex, sewer->open.items[open].ends[end]);
            return;
        }
    }
    const struct hg_vec3 span = hg_sub(end_of(sewer, open, 1), end_of(sewer, open, 0));
    const double along = hg_dot(hg_sub(point, end_of(sewer, open, 0)), span) / hg_dot(span, span);
    HG_PUSH(&sewer->scratch, &sewer->junctions, (struct junction){sewer->open.items[open].side, vertex, along});
}

static uint32_t object_of(const struct sewer *sewer, uint32_t open)
{
    const struct hg_builder *builder = sewer->builder;
    return builder->parts.items[builder->triangle_parts.items[sewer->open.items[open].side / 3]].object;
}

/* Two sides run along each other if they have two distinct points in common. */
static void match_sides(struct sewer *sewer, uint32_t first, uint32_t second)
{
    const uint32_t pair[2] = {first, second};
    if (object_of(sewer, first) != object_of(sewer, second) ||
        sewer->open.items[first].side / 3 == sewer->open.items[second].side / 3)
        return;

    bool is_common[4];
    struct hg_box common = HG_EMPTY_BOX;
    for (int i = 0; i < 4; i++) {
        is_common[i] = lies_on(sewer, end_of(sewer, pair[i / 2], i % 2), pair[1 - i / 2]);
        if (is_common[i])
            hg_box_include(&common, end_of(sewer, pair[i / 2], i % 2));
    }
    if (common.low.x > common.high.x || are_twins(sewer, common.low, common.high))
        return;
    for (int i = 0; i < 4; i++)
        if (is_common[i])
            attach(sewer, sewer->open.items[pair[i / 2]].ends[i % 2], pair[1 - i / 2]);
}

/* Along a direction in which no model has its rows. */
static struct hg_vec2 seen_aslant(struct hg_vec3 point)
{
    return (struct hg_vec2){point.x + 0.5837 * point.z, point.y + 0.3719 * point.z};
}

/* Of two such sides, one has an end on the other. Looking for ends is far less work than pairing long sides. */
static void match_all_sides(struct sewer *sewer)
{
    const struct hg_vec3 *positions = sewer->builder->positions.items;
    struct hg_buckets at_vertex = hg_buckets_start(sewer->builder->positions.count, &sewer->scratch);
    while (hg_buckets_pass(&at_vertex, &sewer->scratch))
        for (uint32_t i = 0; i < 2 * sewer->open.count; i++)
            hg_buckets_add(&at_vertex, sewer->open.items[i / 2].ends[i % 2], i / 2);

    HG_LIST(uint32_t) vertices = {0};
    HG_LIST(struct hg_vec2) places = {0};
    for (uint32_t vertex = 0; vertex < at_vertex.count && !sewer->scratch.failed; vertex++)
        if (hg_buckets_get(&at_vertex, vertex).count) {
            HG_PUSH(&sewer->scratch, &vertices, vertex);
            HG_PUSH(&sewer->scratch, &places, seen_aslant(positions[vertex]));
        }

    if (!vertices.items)
        return;

    const struct hg_point_index index = hg_point_index_build(places.items, places.count, &sewer->scratch);
    for (uint32_t open = 0; open < sewer->open.count && !sewer->scratch.failed; open++) {
        const uint32_t *ends = sewer->open.items[open].ends;
        const struct hg_vec2 from = seen_aslant(positions[ends[0]]);
        const struct hg_vec2 to = seen_aslant(positions[ends[1]]);
        const double reach = 3 * sewer->precision + 1e-14 * (hg_length2(from) + hg_length2(to));
        const struct hg_vec2 corners[3] = {from, to, to};
        struct hg_point_search search = hg_point_search_start(&index, corners, reach);
        for (uint32_t found = 0; hg_point_search_next(&search, &found);) {
            const uint32_t vertex = vertices.items[found];
            const struct hg_bucket others = hg_buckets_get(&at_vertex, vertex);
            if (vertex != ends[0] && vertex != ends[1] && lies_on(sewer, positions[vertex], open))
                for (size_t i = 0; i < others.count; i++)
                    match_sides(sewer, open, others.items[i]);
        }
    }
}

static int compare_junctions(const void *left, const void *right)
{
    const struct junction *a = left;
    const struct junction *b = right;
    if (a->side != b->side)
        return HG_COMPARE(a->side, b->side);
    return a->along != b->along ? HG_COMPARE(a->along, b->along) : HG_COMPARE(a->vertex, b->vertex);
}

/* Where a face is thinner than the rounding, its outline goes out and comes back the same way. That part is lost. */
static void extend_ring(struct sewer *sewer, uint32_t vertex)
{
    const uint32_t twin = hg_union_find_root(sewer->twins, vertex);
    const size_t count = sewer->ring.count;
    if (count >= 2 && sewer->ring.items[count - 2] == twin)
        sewer->ring.count--;
    else if (count == 0 || sewer->ring.items[count - 1] != twin)
        HG_PUSH(&sewer->scratch, &sewer->ring, twin);
}

static void add_piece(struct hg_builder *builder, const struct hg_face *face, struct hg_triangle piece)
{
    const struct hg_vec3 *positions = builder->positions.items;
    const uint32_t *corners = face->triangle.corners;
    const struct hg_vec3 whole[3] = {positions[corners[0]], positions[corners[1]], positions[corners[2]]};
    struct hg_vec3 weights[3];
    for (int k = 0; k < 3; k++)
        weights[k] = hg_barycentric(whole, positions[piece.corners[k]]);

    const struct hg_face derived = hg_face_derive(face, piece, weights);
    hg_builder_add_face(builder, &derived);
}

/* What is still to be filled of a convex outline, which has many corners in a line. */
struct outline {
    const struct hg_vec3 *positions;
    const uint32_t *vertices;
    size_t count;
    double area; /* twice that */
};

static struct hg_triangle ear_of(const struct outline *outline, size_t before, size_t tip, size_t after)
{
    const uint32_t *vertices = outline->vertices;
    const size_t count = outline->count;
    return (struct hg_triangle){{vertices[before % count], vertices[tip % count], vertices[after % count]}};
}

static double area_of(const struct outline *outline, struct hg_triangle ear)
{
    const struct hg_vec3 *positions = outline->positions;
    return hg_length(
        hg_triangle_normal(positions[ear.corners[0]], positions[ear.corners[1]], positions[ear.corners[2]]));
}

/* A good cut is short, and leaves some area on both of its sides. */
static double merit_of(const struct outline *outline, struct hg_triangle ear)
{
    const double area = area_of(outline, ear);
    return fmin(area, outline->area - area) /
           hg_distance(outline->positions[ear.corners[0]], outline->positions[ear.corners[2]]);
}

/* Cuts off the best ear, and goes on from that cut in a strip. */
static void fill_outline(struct hg_builder *builder, const struct hg_face *face, struct outline outline)
{
    for (size_t i = 2; i < outline.count; i++)
        outline.area += area_of(&outline, ear_of(&outline, 0, i - 1, i));
    size_t best = 0;
    for (size_t i = 1; i < outline.count; i++)
        if (merit_of(&outline, ear_of(&outline, i, i + 1, i + 2)) >
            merit_of(&outline, ear_of(&outline, best, best + 1, best + 2)))
            best = i;

    for (size_t low = best + 1, high = best + outline.count; high - low >= 2;) {
        const struct hg_triangle at_low = ear_of(&outline, high, low, low + 1);
        const struct hg_triangle at_high = ear_of(&outline, high - 1, high, low);
        const bool takes_low = merit_of(&outline, at_low) >= merit_of(&outline, at_high);
        add_piece(builder, face, takes_low ? at_low : at_high);
        outline.area -= area_of(&outline, takes_low ? at_low : at_high);
        low += takes_low;
        high -= !takes_low;
    }
}

static void fill_ring(struct sewer *sewer, const struct hg_face *face)
{
    const uint32_t *ring = sewer->ring.items;
    size_t first = 0;
    size_t last = sewer->ring.count - 1; /* the same vertex again */
    for (; last >= first + 3 && ring[first + 1] == ring[last - 1]; last--)
        first++;
    if (last >= first + 3)
        fill_outline(sewer->builder, face,
                     (struct outline){sewer->builder->positions.items, ring + first, last - first, 0});
}

static void cut_faces(struct sewer *sewer)
{
    struct hg_builder *builder = sewer->builder;
    const struct junction *junctions = sewer->junctions.items;
    const size_t face_count = builder->triangles.count;
    size_t next = 0;
    for (uint32_t face = 0; face < face_count && !sewer->scratch.failed && !builder->arena->failed; face++) {
        uint32_t *corners = builder->triangles.items[face].corners;
        for (int k = 0; k < 3; k++)
            corners[k] = hg_union_find_root(sewer->twins, corners[k]);
        if (next == sewer->junctions.count || junctions[next].side / 3 != face)
            continue;

        sewer->ring.count = 0;
        for (uint32_t k = 0; k < 3; k++) {
            extend_ring(sewer, corners[k]);
            for (; next < sewer->junctions.count && junctions[next].side == 3 * face + k; next++)
                extend_ring(sewer, junctions[next].vertex);
        }
        extend_ring(sewer, corners[0]);
        const struct hg_face whole = hg_builder_face(builder, face);
        corners[1] = corners[2] = corners[0]; /* welding drops it */
        if (!sewer->scratch.failed)
            fill_ring(sewer, &whole);
    }
}

static bool sew(struct sewer *sewer)
{
    list_open_sides(sewer);
    if (sewer->open.count == 0)
        return sewer->has_changed;

    sewer->twins = hg_union_find_new(sewer->builder->positions.count, &sewer->scratch);
    match_all_sides(sewer);
    if (sewer->scratch.failed || (!sewer->has_changed && sewer->junctions.count == 0))
        return false;

    hg_sort(sewer->junctions.items, sewer->junctions.count, sizeof *sewer->junctions.items, compare_junctions);
    cut_faces(sewer);
    return true;
}

bool hg_builder_sew(struct hg_builder *builder, double precision)
{
    struct sewer sewer = {.builder = builder, .precision = precision};
    const bool has_changed = sew(&sewer);
    builder->arena->failed |= sewer.scratch.failed;
    hg_arena_free(&sewer.scratch);
    return has_changed && !builder->arena->failed;
}
