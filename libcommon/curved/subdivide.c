#include "curved/subdivide.h"

#include "mesh/graph.h"

#include <stdlib.h>

/* A crease that turns by more than 80 degrees has a corner there, such as the tip of a leaf. */
static const double corner_cosine = 0.17;

struct neighbourhood {
    struct hg_vec3 sum;
    uint32_t count;
    uint32_t along_creases[2]; /* the first two of crease_count neighbours */
    uint32_t crease_count;
};

static struct hg_vec3 moved_vertex(const struct hg_vec3 *positions, size_t vertex, const struct neighbourhood *around)
{
    const struct hg_vec3 own = positions[vertex];
    if (around->crease_count < 2 && around->count >= 3) {
        const double pull = around->count == 3 ? 9.0 / 16 : 3.0 / 8;
        return hg_lerp(own, hg_scale(around->sum, 1.0 / around->count), pull);
    }
    if (around->crease_count != 2)
        return own;

    const struct hg_vec3 before = positions[around->along_creases[0]];
    const struct hg_vec3 after = positions[around->along_creases[1]];
    const bool is_corner = hg_dot(hg_normalize(hg_sub(own, before)), hg_normalize(hg_sub(after, own))) < corner_cosine;
    return is_corner ? own : hg_lerp(own, hg_lerp(before, after, 0.5), 1.0 / 4);
}

static struct hg_vec3 edge_vertex(const struct hg_builder *builder, size_t index)
{
    const struct hg_vec3 *positions = builder->positions.items;
    const struct hg_edge *edge = &builder->edges.items[index];
    const struct hg_vec3 middle = hg_lerp(positions[edge->ends[0]], positions[edge->ends[1]], 0.5);
    if (!(builder->edge_flags.items[index] & HG_EDGE_SMOOTH))
        return middle;

    struct hg_vec3 wings[2];
    for (int side = 0; side < 2; side++) {
        const uint32_t *corners = builder->triangles.items[edge->faces[side]].corners;
        wings[side] = positions[corners[0] ^ corners[1] ^ corners[2] ^ edge->ends[0] ^ edge->ends[1]];
    }
    return hg_lerp(middle, hg_lerp(wings[0], wings[1], 0.5), 1.0 / 4);
}

/* The old vertices keep their numbers, and each edge's new one follows them. */
static void place_vertices(const struct hg_builder *coarse, struct neighbourhood *around, struct hg_builder *fine)
{
    for (size_t i = 0; i < 2 * coarse->edges.count; i++) {
        struct neighbourhood *end = &around[coarse->edges.items[i / 2].ends[i % 2]];
        const uint32_t other = coarse->edges.items[i / 2].ends[1 - i % 2];
        end->sum = hg_add(end->sum, coarse->positions.items[other]);
        end->count++;
        if (!(coarse->edge_flags.items[i / 2] & HG_EDGE_SMOOTH))
            end->along_creases[end->crease_count++ % 2] = other;
    }

    for (size_t i = 0; i < coarse->positions.count; i++)
        HG_PUSH(fine->arena, &fine->positions, moved_vertex(coarse->positions.items, i, &around[i]));
    for (size_t i = 0; i < coarse->edges.count; i++)
        HG_PUSH(fine->arena, &fine->positions, edge_vertex(coarse, i));
}

static uint32_t vertex_between(const struct hg_builder *coarse, uint32_t a, uint32_t b)
{
    const struct hg_edge *edge = hg_edge_between(coarse->edges.items, coarse->edges.count, a, b);
    return (uint32_t)(coarse->positions.count + (size_t)(edge - coarse->edges.items));
}

/* Where the corners of each quarter lie in the whole. */
static const struct hg_vec3 quarter_weights[4][3] = {{{1, 0, 0}, {0.5, 0.5, 0}, {0.5, 0, 0.5}},
                                                     {{0, 1, 0}, {0, 0.5, 0.5}, {0.5, 0.5, 0}},
                                                     {{0, 0, 1}, {0.5, 0, 0.5}, {0, 0.5, 0.5}},
                                                     {{0.5, 0.5, 0}, {0, 0.5, 0.5}, {0.5, 0, 0.5}}};

static void quarter_triangles(const struct hg_builder *coarse, struct hg_builder *fine)
{
    for (size_t t = 0; t < coarse->triangles.count; t++) {
        const uint32_t *c = coarse->triangles.items[t].corners;
        const uint32_t m[3] = {vertex_between(coarse, c[0], c[1]), vertex_between(coarse, c[1], c[2]),
                               vertex_between(coarse, c[2], c[0])};
        const struct hg_triangle quarters[4] = {
            {{c[0], m[0], m[2]}}, {{c[1], m[1], m[0]}}, {{c[2], m[2], m[1]}}, {{m[0], m[1], m[2]}}};
        const struct hg_face whole = hg_builder_face(coarse, t);
        for (int i = 0; i < 4; i++) {
            const struct hg_face quarter = hg_face_derive(&whole, quarters[i], quarter_weights[i]);
            hg_builder_add_face(fine, &quarter);
        }
    }
}

static void move_to_quarter(struct hg_graftal *graftal)
{
    const double w[3] = {fmax(1 - graftal->weights.x - graftal->weights.y, 0), graftal->weights.x, graftal->weights.y};
    uint32_t quarter = 0;
    while (quarter < 3 && w[quarter] < 0.5)
        quarter++;
    graftal->face = 4 * graftal->face + quarter;
    graftal->weights = quarter < 3
                           ? (struct hg_vec2){fmin(2 * w[(quarter + 1) % 3], 1), fmin(2 * w[(quarter + 2) % 3], 1)}
                           : (struct hg_vec2){1 - 2 * w[0], 1 - 2 * w[1]};
}

bool hg_builder_subdivide(struct hg_builder *builder, struct hg_error *error)
{
    const struct hg_builder coarse = *builder;
    struct neighbourhood *around = HG_NEW(coarse.arena, struct neighbourhood, coarse.positions.count);
    if (!hg_arena_ok(coarse.arena, error))
        return false;

    *builder =
        (struct hg_builder){.arena = coarse.arena, .polygon_count = coarse.polygon_count, .graftals = coarse.graftals};
    place_vertices(&coarse, around, builder);
    quarter_triangles(&coarse, builder);
    for (size_t i = 0; i < builder->graftals.count; i++)
        move_to_quarter(&builder->graftals.items[i]);
    return hg_arena_ok(builder->arena, error) && hg_builder_connect(builder, &(struct hg_stitches){0}, error);
}
