#include "fold/order/reflect.h"

#include <string.h>

enum { RELAX_ROUNDS = 3, MOST_STEPS = 2000 };

/* A round of relaxing ends when the squared forces have fallen to this share. */
static const double settled = 1e-10;

static struct hg_vec2 turned(struct hg_vec2 point, struct hg_vec2 turn)
{
    return (struct hg_vec2){point.x * turn.x - point.y * turn.y, point.x * turn.y + point.y * turn.x};
}

static struct hg_vec2 mirrored(struct hg_vec2 point, bool flipped)
{
    return (struct hg_vec2){point.x, flipped ? -point.y : point.y};
}

static struct hg_vec2 moved(struct hg_vec2 point, struct hg_face_placement placement)
{
    return hg_add2(turned(point, placement.turn), placement.shift);
}

/* Where a face puts a vertex. */
static struct hg_vec2 placed(const struct hg_reflection *reflection, uint32_t face, uint32_t vertex)
{
    return moved(mirrored(reflection->pattern->points[vertex], reflection->flipped[face]),
                 reflection->placements[face]);
}

static void place_across(const struct hg_reflection *reflection, uint32_t from, const struct hg_crease *crease)
{
    const uint32_t face = hg_crease_across(crease, from);
    const struct hg_vec2 *points = reflection->pattern->points;
    const bool flipped = reflection->flipped[from] != hg_crease_folds(crease);
    struct hg_face_placement placement = reflection->placements[from];
    if (hg_crease_folds(crease)) {
        const struct hg_vec2 along = mirrored(hg_sub2(points[crease->ends[1]], points[crease->ends[0]]), !flipped);
        placement.turn = hg_normalize2(turned(placement.turn, turned(along, along)));
        placement.shift = hg_sub2(placed(reflection, from, crease->ends[0]),
                                  turned(mirrored(points[crease->ends[0]], flipped), placement.turn));
    }
    reflection->flipped[face] = flipped;
    reflection->placements[face] = placement;
    reflection->anchors[face] = reflection->anchors[from];
}

/* Breadth first, so that few reflections lead to each face. */
static void place_piece(const struct hg_reflection *reflection, uint32_t anchor, uint32_t *queue)
{
    const struct hg_pattern *pattern = reflection->pattern;
    reflection->anchors[anchor] = anchor;
    reflection->placements[anchor] = (struct hg_face_placement){.turn = {1, 0}};
    queue[0] = anchor;
    for (size_t at = 0, end = 1; at < end; at++)
        for (uint32_t i = pattern->offsets[queue[at]]; i < pattern->offsets[queue[at] + 1]; i++) {
            const struct hg_crease *crease = &pattern->creases[pattern->sides[i]];
            if (hg_crease_attaches(crease) && reflection->anchors[hg_crease_across(crease, queue[at])] == HG_NONE) {
                place_across(reflection, queue[at], crease);
                queue[end++] = hg_crease_across(crease, queue[at]);
            }
        }
}

static void measure_gaps(struct hg_reflection *reflection)
{
    const struct hg_pattern *pattern = reflection->pattern;
    memset(reflection->gaps, 0, pattern->vertex_count * sizeof *reflection->gaps);
    reflection->widest_gap = 0;
    for (uint32_t f = 0; f < pattern->face_count; f++)
        for (uint32_t i = pattern->offsets[f]; i < pattern->offsets[f + 1]; i++) {
            const uint32_t vertex = pattern->corners[i];
            const double gap = hg_distance2(placed(reflection, f, vertex), reflection->positions[vertex]);
            reflection->gaps[vertex] = HG_MAX(reflection->gaps[vertex], gap);
            reflection->widest_gap = HG_MAX(reflection->widest_gap, gap);
        }
}

struct hg_reflection hg_reflect(const struct hg_pattern *pattern, struct hg_arena *arena)
{
    struct hg_reflection reflection = {
        .pattern = pattern,
        .flipped = HG_NEW(arena, bool, pattern->face_count),
        .anchors = HG_NEW_RAW(arena, uint32_t, pattern->face_count),
        .placements = HG_NEW(arena, struct hg_face_placement, pattern->face_count),
        .positions = hg_arena_copy(arena, pattern->points, pattern->vertex_count * sizeof *pattern->points),
        .gaps = HG_NEW_RAW(arena, double, pattern->vertex_count),
    };
    uint32_t *queue = HG_NEW_RAW(arena, uint32_t, pattern->face_count);
    if (arena->failed)
        return reflection;

    for (size_t f = 0; f < pattern->face_count; f++)
        reflection.anchors[f] = HG_NONE;
    for (uint32_t f = 0; f < pattern->face_count; f++)
        if (reflection.anchors[f] == HG_NONE)
            place_piece(&reflection, f, queue);

    /* Backward, so that the first face at a vertex has the last word. */
    for (uint32_t f = (uint32_t)pattern->face_count; f--;)
        for (uint32_t i = pattern->offsets[f]; i < pattern->offsets[f + 1]; i++)
            reflection.positions[pattern->corners[i]] = placed(&reflection, f, pattern->corners[i]);
    measure_gaps(&reflection);
    return reflection;
}

/* Conjugate gradients on the vertices. Each face pulls its corners toward the rigid copy of it that fits them best. */
struct relaxation {
    struct hg_reflection *reflection;
    struct hg_vec2 *arms; /* for each corner: from its face's centre, as the face is placed */
    struct hg_vec2 *force, *direction, *response;
};

/* Places a face as near to its vertices as it can be, and adds its pull on them to the force. */
static void fit_face(const struct relaxation *relaxation, uint32_t face)
{
    const struct hg_reflection *reflection = relaxation->reflection;
    const struct hg_pattern *pattern = reflection->pattern;
    const uint32_t first = pattern->offsets[face];
    const uint32_t end = pattern->offsets[face + 1];
    struct hg_vec2 centre = {0, 0};
    struct hg_vec2 target = {0, 0};
    for (uint32_t i = first; i < end; i++) {
        relaxation->arms[i] = mirrored(pattern->points[pattern->corners[i]], reflection->flipped[face]);
        centre = hg_add2(centre, hg_scale2(relaxation->arms[i], 1.0 / (end - first)));
        target = hg_add2(target, hg_scale2(reflection->positions[pattern->corners[i]], 1.0 / (end - first)));
    }

    struct hg_vec2 turn = {0, 0};
    for (uint32_t i = first; i < end; i++)
        turn = hg_add2(turn, turned(hg_sub2(reflection->positions[pattern->corners[i]], target),
                                    mirrored(hg_sub2(relaxation->arms[i], centre), true)));
    turn = hg_length2(turn) > 0 ? hg_normalize2(turn) : reflection->placements[face].turn;
    reflection->placements[face] = (struct hg_face_placement){turn, hg_sub2(target, turned(centre, turn))};

    for (uint32_t i = first; i < end; i++) {
        const uint32_t vertex = pattern->corners[i];
        relaxation->arms[i] = turned(hg_sub2(relaxation->arms[i], centre), turn);
        const struct hg_vec2 pull = hg_sub2(hg_add2(target, relaxation->arms[i]), reflection->positions[vertex]);
        relaxation->force[vertex] = hg_add2(relaxation->force[vertex], pull);
    }
}

static void fit_faces(const struct relaxation *relaxation)
{
    const struct hg_pattern *pattern = relaxation->reflection->pattern;
    memset(relaxation->force, 0, pattern->vertex_count * sizeof *relaxation->force);
    for (uint32_t f = 0; f < pattern->face_count; f++)
        fit_face(relaxation, f);
}

/* How the faces resist a move along the direction: by the part of it that is no shift or turn of theirs. */
static void respond(const struct relaxation *relaxation)
{
    const struct hg_pattern *pattern = relaxation->reflection->pattern;
    memset(relaxation->response, 0, pattern->vertex_count * sizeof *relaxation->response);
    for (uint32_t f = 0; f < pattern->face_count; f++) {
        struct hg_vec2 shift = {0, 0};
        double torque = 0;
        double inertia = 0;
        for (uint32_t i = pattern->offsets[f]; i < pattern->offsets[f + 1]; i++) {
            shift = hg_add2(shift, relaxation->direction[pattern->corners[i]]);
            torque += hg_cross2(relaxation->arms[i], relaxation->direction[pattern->corners[i]]);
            inertia += hg_dot2(relaxation->arms[i], relaxation->arms[i]);
        }

        shift = hg_scale2(shift, 1.0 / (pattern->offsets[f + 1] - pattern->offsets[f]));
        const struct hg_vec2 spin = {0, inertia > 0 ? torque / inertia : 0};
        for (uint32_t i = pattern->offsets[f]; i < pattern->offsets[f + 1]; i++) {
            const uint32_t vertex = pattern->corners[i];
            const struct hg_vec2 rigid = hg_add2(shift, turned(relaxation->arms[i], spin));
            relaxation->response[vertex] =
                hg_add2(relaxation->response[vertex], hg_sub2(relaxation->direction[vertex], rigid));
        }
    }
}

static double inner_product(const struct hg_vec2 *a, const struct hg_vec2 *b, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += hg_dot2(a[i], b[i]);
    return sum;
}

/* Stops short of `floor`, below which the squared forces are only rounding. */
static void descend(const struct relaxation *relaxation, double floor, struct hg_progress *progress)
{
    const size_t count = relaxation->reflection->pattern->vertex_count;
    struct hg_vec2 *positions = relaxation->reflection->positions;
    memcpy(relaxation->direction, relaxation->force, count * sizeof *relaxation->force);
    double strength = inner_product(relaxation->force, relaxation->force, count);
    const double goal = fmax(settled * strength, floor);
    for (int step = 0; step < MOST_STEPS && strength > goal && hg_progress_check(progress); step++) {
        respond(relaxation);
        const double stiffness = inner_product(relaxation->direction, relaxation->response, count);
        if (!(stiffness > 0))
            return;
        for (size_t v = 0; v < count; v++) {
            positions[v] = hg_add2(positions[v], hg_scale2(relaxation->direction[v], strength / stiffness));
            relaxation->force[v] =
                hg_sub2(relaxation->force[v], hg_scale2(relaxation->response[v], strength / stiffness));
        }

        const double before = strength;
        strength = inner_product(relaxation->force, relaxation->force, count);
        for (size_t v = 0; v < count; v++)
            relaxation->direction[v] =
                hg_add2(relaxation->force[v], hg_scale2(relaxation->direction[v], strength / before));
    }
}

/* Moves each piece so that its anchor is back in its place. */
static void return_anchors(const struct relaxation *relaxation)
{
    const struct hg_reflection *reflection = relaxation->reflection;
    const struct hg_pattern *pattern = reflection->pattern;
    struct hg_vec2 *before =
        memcpy(relaxation->direction, reflection->positions, pattern->vertex_count * sizeof *before);
    for (uint32_t f = 0; f < pattern->face_count; f++) {
        const struct hg_face_placement drift = reflection->placements[reflection->anchors[f]];
        for (uint32_t i = pattern->offsets[f]; i < pattern->offsets[f + 1]; i++)
            reflection->positions[pattern->corners[i]] =
                turned(hg_sub2(before[pattern->corners[i]], drift.shift), mirrored(drift.turn, true));
    }
    fit_faces(relaxation);
}

bool hg_reflection_relax(struct hg_reflection *reflection, struct hg_progress *progress)
{
    const struct hg_pattern *pattern = reflection->pattern;
    struct hg_arena scratch = {0};
    const struct relaxation relaxation = {
        .reflection = reflection,
        .arms = HG_NEW(&scratch, struct hg_vec2, pattern->offsets[pattern->face_count]),
        .force = HG_NEW(&scratch, struct hg_vec2, pattern->vertex_count),
        .direction = HG_NEW(&scratch, struct hg_vec2, pattern->vertex_count),
        .response = HG_NEW(&scratch, struct hg_vec2, pattern->vertex_count),
    };
    const bool ready = hg_arena_ok(&scratch, progress->error);
    if (ready) {
        const double floor = 1e-26 * inner_product(pattern->points, pattern->points, pattern->vertex_count);
        fit_faces(&relaxation);
        for (int round = 0; round < RELAX_ROUNDS; round++) {
            descend(&relaxation, floor, progress);
            fit_faces(&relaxation);
        }
        return_anchors(&relaxation);
        measure_gaps(reflection);
    }
    hg_arena_free(&scratch);
    return ready && !progress->stopped;
}
