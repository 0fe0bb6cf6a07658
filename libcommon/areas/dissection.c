#include "areas/dissection.h"

#include "base/noise.h"

/* A piece that would take more samples than this is halved without a look. */
enum { MOST_SAMPLES = 600, DEEPEST = 48, FIRST_SLOTS = 1 << 10 };

/* A colour that strays less than this from the blend of the corners' needs no finer piece to find its border. */
static const float least_surprise = 0.03F;

uint8_t hg_nearest_label(struct hg_colour_table table, vec3s colour)
{
    size_t best = 0;
    float least = INFINITY;
    for (size_t i = 0; i < table.count; i++) {
        const float distance = glms_vec3_distance2(table.colours[i], colour);
        best = distance < least ? i : best;
        least = HG_MIN(distance, least);
    }
    return (uint8_t)best;
}

static struct hg_side_slot *slot_of(const struct hg_dissection *dissection, uint32_t a, uint32_t b)
{
    const uint32_t low = HG_MIN(a, b);
    const uint32_t high = HG_MAX(a, b);
    for (size_t at = hg_hash(low, high);; at++) {
        struct hg_side_slot *slot = &dissection->slots[at & (dissection->slot_count - 1)];
        if (!slot->vertex || (slot->low == low && slot->high == high))
            return slot;
    }
}

uint32_t hg_vertex_between(const struct hg_dissection *dissection, uint32_t a, uint32_t b)
{
    const uint32_t vertex = dissection->slot_count ? slot_of(dissection, a, b)->vertex : 0;
    return vertex ? vertex : HG_NONE;
}

static void file_blend(const struct hg_dissection *dissection, size_t number)
{
    const uint32_t *ends = dissection->blends.items[number].ends;
    *slot_of(dissection, ends[0], ends[1]) = (struct hg_side_slot){HG_MIN(ends[0], ends[1]), HG_MAX(ends[0], ends[1]),
                                                                   (uint32_t)(dissection->mesh->vertex_count + number)};
}

uint32_t hg_part_side(struct hg_dissection *dissection, struct hg_blend blend)
{
    struct hg_arena *arena = dissection->arena;
    if (2 * dissection->blends.count >= dissection->slot_count) {
        const size_t count = HG_MAX(4 * dissection->slot_count, FIRST_SLOTS);
        struct hg_side_slot *slots = HG_NEW(arena, struct hg_side_slot, count);
        if (!slots)
            return blend.ends[0];
        dissection->slots = slots;
        dissection->slot_count = count;
        for (size_t i = 0; i < dissection->blends.count; i++)
            file_blend(dissection, i);
    }

    const struct hg_vec3 *positions = dissection->positions.items;
    const struct hg_vec3 position = hg_lerp(positions[blend.ends[0]], positions[blend.ends[1]], blend.share);
    if (!HG_RESERVE(arena, &dissection->positions, 1) || !HG_RESERVE(arena, &dissection->blends, 1))
        return blend.ends[0];
    dissection->positions.items[dissection->positions.count++] = position;
    dissection->blends.items[dissection->blends.count++] = blend;
    file_blend(dissection, dissection->blends.count - 1);
    return (uint32_t)dissection->positions.count - 1;
}

vec2s hg_weights_on_side(const struct hg_dissection *dissection, const struct hg_shard *piece, int side,
                         uint32_t vertex)
{
    const struct hg_blend *blend = &dissection->blends.items[vertex - dissection->mesh->vertex_count];
    const double share = blend->ends[0] == piece->vertices[side] ? blend->share : 1 - blend->share;
    return glms_vec2_lerp(piece->weights[side], piece->weights[(side + 1) % 3], (float)share);
}

void hg_piece_halves(const struct hg_dissection *dissection, const struct hg_shard *piece, int side, uint32_t vertex,
                     struct hg_shard halves[2])
{
    const vec2s weights = hg_weights_on_side(dissection, piece, side, vertex);
    for (int half = 0; half < 2; half++) {
        const int moved = (side + 1 - half) % 3;
        halves[half] = *piece;
        halves[half].vertices[moved] = vertex;
        halves[half].weights[moved] = weights;
    }
}

struct halving {
    struct hg_dissection *dissection;
    struct hg_colour_table table;
    size_t most_pieces;
};

/* What the samples of a piece have shown so far. */
struct survey {
    vec3s corners[3];
    vec3s last;
    uint8_t label;
    bool has_border, has_surprise;
};

static void take_sample(const struct halving *halving, struct survey *survey, vec3s colour, vec3s expected)
{
    survey->has_surprise |= glms_vec3_distance2(colour, expected) > least_surprise * least_surprise;
    if (!survey->has_border && !glms_vec3_eqv(colour, survey->last))
        survey->has_border = hg_nearest_label(halving->table, colour) != survey->label;
    survey->last = colour;
}

/* It is sampled in rows, from its longest side to the corner across from that. */
static bool needs_halving(const struct halving *halving, const struct hg_shard *piece, int side, double length)
{
    const struct hg_dissection *dissection = halving->dissection;
    const struct hg_vec3 *positions = dissection->positions.items;
    const uint32_t *v = piece->vertices;
    const double step = fmax(hg_spacing_on(dissection, piece->face), dissection->scales[piece->face].texel);
    const double height = hg_length(hg_triangle_normal(positions[v[0]], positions[v[1]], positions[v[2]])) / length;
    if ((length / step + 2) * (height / step + 2) > 2 * MOST_SAMPLES)
        return true;

    const vec2s from = piece->weights[side];
    const vec2s to = piece->weights[(side + 1) % 3];
    const vec2s apex = piece->weights[(side + 2) % 3];
    struct survey survey = {.corners = {dissection->colour_at(dissection->shared, piece->face, from),
                                        dissection->colour_at(dissection->shared, piece->face, to),
                                        dissection->colour_at(dissection->shared, piece->face, apex)}};
    survey.last = survey.corners[0];
    survey.label = hg_nearest_label(halving->table, survey.last);
    take_sample(halving, &survey, survey.corners[2], survey.corners[2]);

    const int rows = 2 + (int)(height / step);
    for (int row = 0; row < rows; row++) {
        const float up = (float)row / (float)rows;
        const int columns = 2 + (int)((1 - up) * length / step);
        for (int column = 0; column <= columns; column++) {
            const float along = (float)column / (float)columns;
            const vec2s weights = glms_vec2_lerp(glms_vec2_lerp(from, to, along), apex, up);
            take_sample(
                halving, &survey, dissection->colour_at(dissection->shared, piece->face, weights),
                glms_vec3_lerp(glms_vec3_lerp(survey.corners[0], survey.corners[1], along), survey.corners[2], up));
            if (survey.has_border && survey.has_surprise)
                return true;
        }
    }
    return false;
}

/* Returns the first child, or 0 if memory has run out. */
static uint32_t add_children(struct hg_dissection *dissection, uint32_t number, int side, uint32_t vertex)
{
    if (dissection->arena->failed || !HG_RESERVE(dissection->arena, &dissection->pieces, 2))
        return 0;
    struct hg_shard *piece = &dissection->pieces.items[number];
    hg_piece_halves(dissection, piece, side, vertex, dissection->pieces.items + dissection->pieces.count);
    piece->children = (uint32_t)dissection->pieces.count;
    dissection->pieces.count += 2;
    return piece->children;
}

/* NOLINTNEXTLINE(misc-no-recursion): the depth is limited. */
static void halve(const struct halving *halving, uint32_t number, int depth)
{
    struct hg_dissection *dissection = halving->dissection;
    const struct hg_shard *piece = &dissection->pieces.items[number];
    int side = 0;
    for (int k = 1; k < 3; k++)
        side = hg_side_length(dissection, piece, k) > hg_side_length(dissection, piece, side) ? k : side;
    const double length = hg_side_length(dissection, piece, side);
    if (length <= hg_spacing_on(dissection, piece->face) || depth == DEEPEST ||
        dissection->pieces.count > halving->most_pieces || !needs_halving(halving, piece, side, length))
        return;

    const struct hg_blend middle = {{piece->vertices[side], piece->vertices[(side + 1) % 3]}, 0.5};
    const uint32_t known = hg_vertex_between(dissection, middle.ends[0], middle.ends[1]);
    const uint32_t first =
        add_children(dissection, number, side, known != HG_NONE ? known : hg_part_side(dissection, middle));
    for (uint32_t half = 0; half < 2 && first; half++)
        halve(halving, first + half, depth + 1);
}

/* Halves each leaf at the vertices that its neighbours have put on its sides. The new leaves come up in their turn. */
static void conform(struct hg_dissection *dissection)
{
    for (uint32_t number = 0;
         number < dissection->pieces.count && dissection->blends.count && !dissection->arena->failed; number++) {
        const struct hg_shard *piece = &dissection->pieces.items[number];
        uint32_t vertex = HG_NONE;
        int side = 0;
        for (int k = 0; k < 3 && !piece->children; k++) {
            const uint32_t found = hg_vertex_between(dissection, piece->vertices[k], piece->vertices[(k + 1) % 3]);
            if (found != HG_NONE &&
                (vertex == HG_NONE || hg_side_length(dissection, piece, k) > hg_side_length(dissection, piece, side))) {
                vertex = found;
                side = k;
            }
        }
        if (vertex != HG_NONE)
            add_children(dissection, number, side, vertex);
    }
}

static void start(struct hg_dissection *dissection)
{
    const struct hg_mesh *mesh = dissection->mesh;
    dissection->pieces.count = dissection->positions.count = dissection->blends.count = dissection->slot_count = 0;
    for (size_t i = 0; i < mesh->vertex_count; i++)
        HG_PUSH(dissection->arena, &dissection->positions, mesh->positions[i]);
    for (uint32_t t = 0; t < mesh->triangle_count; t++) {
        const uint32_t *c = mesh->triangles[t].corners;
        HG_PUSH(dissection->arena, &dissection->pieces,
                (struct hg_shard){t, {c[0], c[1], c[2]}, .weights = {{{0, 0}}, {{1, 0}}, {{0, 1}}}});
    }
}

/* Faces are taken in a scattered order, so that the share of them that a budget has paid for tells the whole cost. */
static double halve_all(const struct halving *halving)
{
    static const uint64_t prime = 2654435761;
    const struct hg_dissection *dissection = halving->dissection;
    const size_t count = dissection->mesh->triangle_count;
    for (size_t done = 0; done < count && !dissection->arena->failed; done++) {
        const uint32_t face = (uint32_t)(done * prime % count);
        if (dissection->scales[face].spacing > 0)
            halve(halving, face, 0);
        if (dissection->pieces.count > halving->most_pieces)
            return ((double)done + 0.5) / (double)count;
    }
    return 1;
}

void hg_dissect(struct hg_dissection *dissection, struct hg_colour_table table, size_t budget)
{
    const struct halving halving = {dissection, table, dissection->mesh->triangle_count + budget};
    dissection->coarseness = 1;
    for (;;) {
        start(dissection);
        const double done = halve_all(&halving);
        if (done == 1)
            break;
        dissection->coarseness *= 1.25 * pow(done, -0.6);
    }
    conform(dissection);
}
