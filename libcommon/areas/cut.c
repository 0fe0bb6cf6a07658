#include "areas/cut.h"

enum { SEARCH_STEPS = 7, SMOOTHING_ROUNDS = 5, MIXED = 256 };

/* A cut stays this far from the ends of its side, so that no piece is without area. */
static const double least_share = 0.02;

/* Smoothing moves a cut by at most this many spacings. */
static const double longest_slide = 0.6;

/* A vertex where a border crosses a side. */
struct crossing {
    uint32_t neighbours[2]; /* along the border */
    uint32_t neighbour_count;
    double found, reach; /* its share before smoothing, and how far that may change */
};

struct cutter {
    struct hg_dissection *dissection;
    struct hg_colour_table table;
    uint32_t first_crossing;
    HG_LIST(struct crossing) crossings;
    uint16_t *sole_labels; /* of each piece, with all under it; or MIXED */
    bool *is_used;         /* of each vertex */
    HG_LIST(struct hg_shard) cut;
    struct hg_cut_mesh result;
};

/* Whether the colour at a share of a side is nearer to that of the label at its start. */
static bool is_on_first(const struct cutter *cutter, const struct hg_shard *piece, int side, double share)
{
    const struct hg_dissection *dissection = cutter->dissection;
    const int next = (side + 1) % 3;
    const vec3s colour = dissection->colour_at(
        dissection->shared, piece->face, glms_vec2_lerp(piece->weights[side], piece->weights[next], (float)share));
    return glms_vec3_distance2(colour, cutter->table.colours[piece->labels[side]]) <
           glms_vec3_distance2(colour, cutter->table.colours[piece->labels[next]]);
}

static double find_border(const struct cutter *cutter, const struct hg_shard *piece, int side)
{
    struct hg_interval between = {0, 1};
    for (int step = 0; step < SEARCH_STEPS; step++) {
        const double middle = (between.from + between.to) / 2;
        *(is_on_first(cutter, piece, side, middle) ? &between.from : &between.to) = middle;
    }
    return hg_clamp((between.from + between.to) / 2, least_share, 1 - least_share);
}

/* Gives a leaf's sides their crossings. Where it has just two, those are neighbours. */
static void cross_sides(struct cutter *cutter, const struct hg_shard *piece)
{
    struct hg_dissection *dissection = cutter->dissection;
    uint32_t found[3];
    int count = 0;
    for (int side = 0; side < 3 && !dissection->arena->failed; side++) {
        const uint32_t ends[2] = {piece->vertices[side], piece->vertices[(side + 1) % 3]};
        if (piece->labels[side] == piece->labels[(side + 1) % 3])
            continue;
        found[count] = hg_vertex_between(dissection, ends[0], ends[1]);
        if (found[count] == HG_NONE) {
            const double share = find_border(cutter, piece, side);
            const double reach =
                longest_slide * hg_spacing_on(dissection, piece->face) / hg_side_length(dissection, piece, side);
            found[count] = hg_part_side(dissection, (struct hg_blend){{ends[0], ends[1]}, share});
            HG_PUSH(dissection->arena, &cutter->crossings,
                    (struct crossing){.found = share, .reach = hg_clamp(reach, 0, 1)});
        }
        count++;
    }

    for (int k = 0; k < 2 && count == 2 && cutter->crossings.items && !dissection->arena->failed; k++) {
        struct crossing *crossing = &cutter->crossings.items[found[k] - cutter->first_crossing];
        crossing->neighbours[crossing->neighbour_count++ % 2] = found[1 - k];
    }
}

/* Slides a crossing along its side, half way to the straight line between its neighbours. */
static void slide(const struct cutter *cutter, size_t number)
{
    const struct hg_dissection *dissection = cutter->dissection;
    const struct crossing *crossing = &cutter->crossings.items[number];
    const size_t vertex = cutter->first_crossing + number;
    struct hg_blend *blend = &dissection->blends.items[vertex - dissection->mesh->vertex_count];
    struct hg_vec3 *positions = dissection->positions.items;
    if (crossing->neighbour_count != 2)
        return;

    const struct hg_vec3 start = positions[blend->ends[0]];
    const struct hg_vec3 side = hg_sub(positions[blend->ends[1]], start);
    const struct hg_vec3 chord =
        hg_normalize(hg_sub(positions[crossing->neighbours[1]], positions[crossing->neighbours[0]]));
    const struct hg_vec3 across = hg_add_scaled(side, chord, -hg_dot(side, chord));
    if (hg_dot(across, across) <= 1e-6 * hg_dot(side, side))
        return;

    const double on_chord = hg_dot(hg_sub(positions[crossing->neighbours[0]], start), across) / hg_dot(across, across);
    blend->share = hg_clamp((blend->share + on_chord) / 2, fmax(crossing->found - crossing->reach, least_share),
                            fmin(crossing->found + crossing->reach, 1 - least_share));
    positions[vertex] = hg_add_scaled(start, side, blend->share);
}

/* Children come after their parent. */
static void find_sole_labels(struct cutter *cutter)
{
    const struct hg_dissection *dissection = cutter->dissection;
    uint16_t *sole = cutter->sole_labels;
    for (size_t i = dissection->pieces.count; i-- > 0;) {
        const struct hg_shard *piece = &dissection->pieces.items[i];
        if (piece->children)
            sole[i] = sole[piece->children] == sole[piece->children + 1] ? sole[piece->children] : MIXED;
        else
            sole[i] =
                piece->labels[0] == piece->labels[1] && piece->labels[0] == piece->labels[2] ? piece->labels[0] : MIXED;
    }
}

struct point {
    uint32_t vertex;
    vec2s weights;
};

static void add_piece(struct cutter *cutter, uint32_t face, uint8_t label, struct point a, struct point b,
                      struct point c)
{
    HG_PUSH(cutter->dissection->arena, &cutter->cut,
            (struct hg_shard){face, {a.vertex, b.vertex, c.vertex}, {a.weights, b.weights, c.weights}, 0, {label}});
}

static struct point corner_of(const struct hg_shard *piece, int corner)
{
    return (struct point){piece->vertices[corner % 3], piece->weights[corner % 3]};
}

static struct point crossing_on(const struct cutter *cutter, const struct hg_shard *piece, int side)
{
    const uint32_t vertex =
        hg_vertex_between(cutter->dissection, piece->vertices[side % 3], piece->vertices[(side + 1) % 3]);
    return (struct point){vertex, hg_weights_on_side(cutter->dissection, piece, side % 3, vertex)};
}

/* The corner that is alone with its label is cut off. Where all three are, the middle goes to the first. */
static void cut_leaf(struct cutter *cutter, const struct hg_shard *piece)
{
    const uint8_t *labels = piece->labels;
    if (labels[0] != labels[1] && labels[1] != labels[2] && labels[2] != labels[0]) {
        const struct point on[3] = {crossing_on(cutter, piece, 0), crossing_on(cutter, piece, 1),
                                    crossing_on(cutter, piece, 2)};
        for (int k = 0; k < 3; k++)
            add_piece(cutter, piece->face, labels[k], corner_of(piece, k), on[k], on[(k + 2) % 3]);
        add_piece(cutter, piece->face, labels[0], on[0], on[1], on[2]);
        return;
    }

    const int alone = labels[1] == labels[2] ? 0 : 1 + (labels[0] == labels[1]);
    const struct point after = crossing_on(cutter, piece, alone);
    const struct point before = crossing_on(cutter, piece, alone + 2);
    const uint8_t other = labels[(alone + 1) % 3];
    add_piece(cutter, piece->face, labels[alone], corner_of(piece, alone), after, before);
    add_piece(cutter, piece->face, other, after, corner_of(piece, alone + 1), corner_of(piece, alone + 2));
    add_piece(cutter, piece->face, other, after, corner_of(piece, alone + 2), before);
}

/* NOLINTBEGIN(misc-no-recursion): no deeper than the tree of pieces, and than a side has been halved. */

static void collect(struct cutter *cutter, uint32_t number)
{
    const struct hg_shard *piece = &cutter->dissection->pieces.items[number];
    if (cutter->sole_labels[number] != MIXED)
        add_piece(cutter, piece->face, (uint8_t)cutter->sole_labels[number], corner_of(piece, 0), corner_of(piece, 1),
                  corner_of(piece, 2));
    else if (!piece->children)
        cut_leaf(cutter, piece);
    else
        for (uint32_t half = 0; half < 2; half++)
            collect(cutter, piece->children + half);
}

/* Halves a piece at each vertex on its sides that a neighbour uses. */
static void keep(struct cutter *cutter, const struct hg_shard *piece)
{
    struct hg_dissection *dissection = cutter->dissection;
    uint32_t vertex = HG_NONE;
    int side = 0;
    for (int k = 0; k < 3; k++) {
        const uint32_t found = hg_vertex_between(dissection, piece->vertices[k], piece->vertices[(k + 1) % 3]);
        if (found != HG_NONE && cutter->is_used[found] &&
            (vertex == HG_NONE || hg_side_length(dissection, piece, k) > hg_side_length(dissection, piece, side))) {
            vertex = found;
            side = k;
        }
    }
    if (vertex == HG_NONE) {
        HG_PUSH(dissection->arena, &cutter->result.pieces, *piece);
        return;
    }

    struct hg_shard halves[2];
    hg_piece_halves(dissection, piece, side, vertex, halves);
    keep(cutter, &halves[0]);
    keep(cutter, &halves[1]);
}

/* NOLINTEND(misc-no-recursion) */

/* A vertex that is used needs the two that it lies between. */
static void mark_used(const struct cutter *cutter)
{
    const struct hg_dissection *dissection = cutter->dissection;
    for (size_t i = 0; i < 3 * cutter->cut.count; i++)
        cutter->is_used[cutter->cut.items[i / 3].vertices[i % 3]] = true;
    for (size_t i = dissection->blends.count; i-- > 0;)
        for (int end = 0; end < 2 && cutter->is_used[dissection->mesh->vertex_count + i]; end++)
            cutter->is_used[dissection->blends.items[i].ends[end]] = true;
}

static void leave_out_unused(struct cutter *cutter)
{
    const struct hg_dissection *dissection = cutter->dissection;
    const size_t own = dissection->mesh->vertex_count;
    uint32_t *numbers = HG_NEW(dissection->arena, uint32_t, dissection->positions.count);
    for (size_t i = 0; i < dissection->positions.count && !dissection->arena->failed; i++) {
        numbers[i] = (uint32_t)(i < own ? i : own + cutter->result.blends.count);
        const struct hg_blend *blend = i >= own && cutter->is_used[i] ? &dissection->blends.items[i - own] : NULL;
        if (blend)
            HG_PUSH(dissection->arena, &cutter->result.blends,
                    (struct hg_blend){{numbers[blend->ends[0]], numbers[blend->ends[1]]}, blend->share});
    }
    for (size_t i = 0; i < 3 * cutter->result.pieces.count && !dissection->arena->failed; i++) {
        uint32_t *vertex = &cutter->result.pieces.items[i / 3].vertices[i % 3];
        *vertex = numbers[*vertex];
    }
}

struct hg_cut_mesh hg_dissection_cut(struct hg_dissection *dissection, struct hg_colour_table table)
{
    struct hg_arena *arena = dissection->arena;
    struct cutter cutter = {dissection, table, (uint32_t)dissection->positions.count,
                            .sole_labels = HG_NEW(arena, uint16_t, dissection->pieces.count)};
    for (size_t i = 0; i < dissection->pieces.count && !arena->failed; i++)
        if (!dissection->pieces.items[i].children)
            cross_sides(&cutter, &dissection->pieces.items[i]);
    cutter.is_used = HG_NEW(arena, bool, dissection->positions.count);
    if (arena->failed)
        return cutter.result;

    for (int round = 0; round < SMOOTHING_ROUNDS; round++)
        for (size_t i = 0; i < cutter.crossings.count; i++)
            slide(&cutter, i);
    find_sole_labels(&cutter);
    for (uint32_t face = 0; face < dissection->mesh->triangle_count; face++)
        collect(&cutter, face);
    mark_used(&cutter);
    for (size_t i = 0; i < cutter.cut.count; i++)
        keep(&cutter, &cutter.cut.items[i]);
    leave_out_unused(&cutter);
    return cutter.result;
}

struct hg_face hg_piece_face(const struct hg_shard *piece, const struct hg_face *whole)
{
    const uint32_t *v = piece->vertices;
    const uint32_t *c = whole->triangle.corners;
    struct hg_vec3 weights[3];
    for (int k = 0; k < 3; k++)
        weights[k] = (struct hg_vec3){1 - (double)piece->weights[k].x - piece->weights[k].y, piece->weights[k].x,
                                      piece->weights[k].y};
    const bool is_whole = v[0] == c[0] && v[1] == c[1] && v[2] == c[2];
    return hg_face_derive(whole, (struct hg_triangle){{v[0], v[1], v[2]}}, is_whole ? NULL : weights);
}

void hg_blend_positions(const struct hg_blend *blends, size_t blend_count, struct hg_vec3 *positions, size_t count)
{
    for (size_t i = 0; i < blend_count; i++)
        positions[count + i] = hg_lerp(positions[blends[i].ends[0]], positions[blends[i].ends[1]], blends[i].share);
}
