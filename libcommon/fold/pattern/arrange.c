/* A split bends its line a little, which can make a new crossing. So the steps repeat until nothing changes. */
#include "fold/pattern/arrange.h"

#include "fold/pattern/segment_index.h"

enum { MOST_ROUNDS = 16, MOST_SPLITS = 1 << 22 };

struct line_piece {
    struct hg_fold_line line;
    uint32_t source; /* the drawing's line */
};

struct split {
    uint32_t piece, vertex;
    double along;
};

struct arrangement_work {
    struct hg_arrangement *result;
    double tolerance;
    HG_LIST(struct line_piece) pieces;

    struct hg_arena round; /* holds the rest */
    HG_LIST(struct split) splits;
    uint32_t *last_tried; /* for each vertex, the last piece that it was measured against, plus 1 */
};

/* Each point in turn takes in the later ones near it. With `to_mean` it then moves to the middle of them all. */
static void merge_points(struct arrangement_work *work, bool to_mean)
{
    struct hg_diagram *graph = &work->result->graph;
    const size_t count = graph->points.count;
    struct hg_stretch *old = HG_NEW_RAW(&work->round, struct hg_stretch, count);
    uint32_t *numbers = HG_NEW_RAW(&work->round, uint32_t, count);
    if (work->round.failed)
        return;
    for (size_t i = 0; i < count; i++) {
        old[i] = (struct hg_stretch){graph->points.items[i], graph->points.items[i]};
        numbers[i] = HG_NONE;
    }

    struct hg_nearby nearby = hg_nearby_build(old, count, &work->round);
    graph->points.count = 0;
    for (size_t i = 0; i < count; i++) {
        if (numbers[i] != HG_NONE)
            continue;
        struct hg_vec2 drift = {0, 0};
        double members = 1;
        numbers[i] = (uint32_t)graph->points.count;
        hg_nearby_find(&nearby, old[i], work->tolerance);
        for (size_t k = 0; k < nearby.found.count; k++) {
            const uint32_t other = nearby.found.items[k];
            if (numbers[other] == HG_NONE && hg_distance2(old[i].from, old[other].from) <= work->tolerance) {
                numbers[other] = numbers[i];
                drift = hg_add2(drift, hg_sub2(old[other].from, old[i].from));
                members++;
            }
        }
        graph->points.items[graph->points.count++] = hg_add2(old[i].from, hg_scale2(drift, to_mean ? 1 / members : 0));
    }

    for (size_t i = 0; i < work->pieces.count; i++) {
        uint32_t *ends = work->pieces.items[i].line.ends;
        const uint32_t from = numbers[ends[0]];
        const uint32_t to = numbers[ends[1]];
        ends[0] = HG_MIN(from, to);
        ends[1] = HG_MAX(from, to);
    }
}

/* The one that counts comes first. */
static int compare_pieces(const void *left, const void *right)
{
    const struct line_piece *a = left;
    const struct line_piece *b = right;
    const int by_ends = hg_compare_ends(a->line.ends, b->line.ends);
    if (by_ends)
        return by_ends;
    const int by_rank = hg_assignment_rank(b->line.assignment) - hg_assignment_rank(a->line.assignment);
    return by_rank ? by_rank : HG_COMPARE(b->source, a->source);
}

static void drop_repeats(struct arrangement_work *work)
{
    struct line_piece *pieces = work->pieces.items;
    size_t kept = 0;
    hg_sort(pieces, work->pieces.count, sizeof *pieces, compare_pieces);
    for (size_t i = 0; i < work->pieces.count; i++) {
        const struct hg_fold_line line = pieces[i].line;
        if (kept && hg_compare_ends(pieces[kept - 1].line.ends, line.ends) == 0)
            work->result->clashes += hg_is_fold(line.assignment) && hg_is_fold(pieces[kept - 1].line.assignment) &&
                                     line.assignment != pieces[kept - 1].line.assignment;
        else if (line.ends[0] != line.ends[1])
            pieces[kept++] = pieces[i];
    }
    work->pieces.count = kept;
}

static double distance_to(struct hg_vec2 point, struct hg_stretch stretch)
{
    return hg_distance_to_segment(point, stretch.from, stretch.to);
}

static void try_vertex(struct arrangement_work *work, uint32_t piece, struct hg_stretch stretch, uint32_t vertex)
{
    if (work->last_tried[vertex] == piece + 1)
        return;
    work->last_tried[vertex] = piece + 1;

    const struct hg_vec2 point = work->result->graph.points.items[vertex];
    const double along = hg_nearest_on_segment(point, stretch.from, stretch.to);
    const double distance = hg_distance2(point, hg_lerp2(stretch.from, stretch.to, along));
    if (distance <= work->tolerance && along > 0 && along < 1)
        HG_PUSH(&work->round, &work->splits, (struct split){piece, vertex, along});
    else
        work->result->clearance = HG_MIN(work->result->clearance, distance);
}

/* Where the line through `across` cuts a stretch, as a fraction of it; not between 0 and 1 if it misses. */
static double cut_at(struct hg_stretch stretch, struct hg_stretch across)
{
    const struct hg_vec2 direction = hg_sub2(across.to, across.from);
    const double from = hg_cross2(direction, hg_sub2(stretch.from, across.from));
    const double to = hg_cross2(direction, hg_sub2(stretch.to, across.from));
    return (from < 0) != (to < 0) ? from / (from - to) : -1;
}

/* Two that meet near an end have been split there already. */
static void try_crossing(struct arrangement_work *work, const struct hg_stretch *stretches, uint32_t first,
                         uint32_t second)
{
    const struct hg_stretch a = stretches[first];
    const struct hg_stretch b = stretches[second];
    const double along_a = cut_at(a, b);
    const double along_b = cut_at(b, a);
    if (along_a <= 0 || along_a >= 1 || along_b <= 0 || along_b >= 1 ||
        fmin(fmin(distance_to(a.from, b), distance_to(a.to, b)), fmin(distance_to(b.from, a), distance_to(b.to, a))) <=
            work->tolerance)
        return;

    struct hg_diagram *graph = &work->result->graph;
    HG_PUSH(&work->round, &work->splits, (struct split){first, (uint32_t)graph->points.count, along_a});
    HG_PUSH(&work->round, &work->splits, (struct split){second, (uint32_t)graph->points.count, along_b});
    HG_PUSH(graph->arena, &graph->points, hg_lerp2(a.from, a.to, along_a));
}

static void find_splits(struct arrangement_work *work)
{
    const struct hg_diagram *graph = &work->result->graph;
    const struct line_piece *pieces = work->pieces.items;
    struct hg_stretch *stretches = HG_NEW_RAW(&work->round, struct hg_stretch, work->pieces.count);
    work->last_tried = HG_NEW(&work->round, uint32_t, graph->points.count);
    if (work->round.failed)
        return;
    for (size_t i = 0; i < work->pieces.count; i++) {
        const uint32_t *ends = pieces[i].line.ends;
        stretches[i] = (struct hg_stretch){graph->points.items[ends[0]], graph->points.items[ends[1]]};
        work->result->clearance = fmin(work->result->clearance, hg_distance2(stretches[i].from, stretches[i].to));
    }

    struct hg_nearby nearby = hg_nearby_build(stretches, work->pieces.count, &work->round);
    for (uint32_t i = 0; i < work->pieces.count && work->splits.count <= MOST_SPLITS; i++) {
        work->last_tried[pieces[i].line.ends[0]] = work->last_tried[pieces[i].line.ends[1]] = i + 1;
        hg_nearby_find(&nearby, stretches[i], fmax(work->tolerance, work->result->clearance));
        for (size_t k = 0; k < nearby.found.count; k++) {
            const uint32_t other = nearby.found.items[k];
            try_vertex(work, i, stretches[i], pieces[other].line.ends[0]);
            try_vertex(work, i, stretches[i], pieces[other].line.ends[1]);
            if (other > i)
                try_crossing(work, stretches, i, other);
        }
    }
}

static int compare_splits(const void *left, const void *right)
{
    const struct split *a = left;
    const struct split *b = right;
    if (a->piece != b->piece)
        return HG_COMPARE(a->piece, b->piece);
    return a->along != b->along ? HG_COMPARE(a->along, b->along) : HG_COMPARE(a->vertex, b->vertex);
}

/* Each split takes a new piece off the start of what is left. */
static void make_splits(struct arrangement_work *work)
{
    hg_sort(work->splits.items, work->splits.count, sizeof *work->splits.items, compare_splits);
    for (size_t i = 0; i < work->splits.count; i++) {
        const struct split split = work->splits.items[i];
        struct line_piece start = work->pieces.items[split.piece];
        start.line.ends[1] = work->pieces.items[split.piece].line.ends[0] = split.vertex;
        HG_PUSH(work->result->graph.arena, &work->pieces, start);
    }
}

static bool run_round(struct arrangement_work *work, bool is_first, struct hg_error *error)
{
    work->splits.items = NULL;
    work->splits.count = work->splits.capacity = 0;
    merge_points(work, is_first);
    if (!hg_arena_ok(&work->round, error))
        return false;

    drop_repeats(work);
    find_splits(work);
    if (work->splits.count > MOST_SPLITS)
        return hg_fail(error, "its lines meet in millions of places; a crease pattern has far fewer");
    make_splits(work);
    work->result->is_planar = work->splits.count == 0;
    return hg_arena_ok(&work->round, error) && hg_arena_ok(work->result->graph.arena, error);
}

bool hg_arrange(const struct hg_diagram *drawing, double tolerance, double horizon, struct hg_arena *arena,
                struct hg_arrangement *arrangement, struct hg_error *error)
{
    struct arrangement_work work = {.result = arrangement, .tolerance = tolerance};
    *arrangement = (struct hg_arrangement){.graph = {arena, .is_spatial = drawing->is_spatial}};
    for (size_t i = 0; i < drawing->points.count; i++)
        HG_PUSH(arena, &arrangement->graph.points, drawing->points.items[i]);
    for (uint32_t i = 0; i < drawing->lines.count; i++)
        HG_PUSH(arena, &work.pieces, (struct line_piece){drawing->lines.items[i], i});

    bool ok = hg_arena_ok(arena, error);
    for (int round = 0; ok && round < MOST_ROUNDS && !arrangement->is_planar; round++) {
        arrangement->clearance = horizon;
        ok = run_round(&work, round == 0, error);
        hg_arena_free(&work.round);
    }
    for (size_t i = 0; ok && i < work.pieces.count; i++)
        HG_PUSH(arena, &arrangement->graph.lines, work.pieces.items[i].line);
    return ok && hg_arena_ok(arena, error);
}
