#include "fold/pattern/curves.h"

#include "fold/pattern/rings.h"

/* A drawing gets chords of this share of its size, or longer ones if there would be too many. */
static const double finest_chord = 1.0 / 48;
static const double most_chords = 1600;

/* A tight curve gets a chord for each such turn, and a sharper vertex is a corner. */
static const double chord_turn = 20 * HG_DEGREE;
static const double corner_turn = 25 * HG_DEGREE;

struct resampling {
    const struct hg_diagram *graph;
    struct hg_rings rings;
    double spacing;
    bool *is_done;          /* of each line */
    HG_LIST(uint32_t) path; /* the halves of the chain at hand */
    struct hg_diagram result;
};

/* Positive to the left. */
static double turn_between(const struct hg_diagram *graph, uint32_t entering, uint32_t leaving)
{
    const struct hg_vec2 in = hg_half_vector(graph, entering);
    const struct hg_vec2 out = hg_half_vector(graph, leaving);
    return atan2(hg_cross2(in, out), hg_dot2(in, out));
}

/* The half by which a crease runs on smoothly from the end of this one; HG_NONE if it does not. */
static uint32_t successor(const struct resampling *work, uint32_t half)
{
    const struct hg_bucket fan = hg_buckets_get(&work->rings.fans, hg_half_start(work->graph, half ^ 1));
    if (fan.count != 2)
        return HG_NONE;
    const uint32_t next = fan.items[fan.items[0] == (half ^ 1)];
    const struct hg_fold_line *own = &work->graph->lines.items[half / 2];
    const struct hg_fold_line *other = &work->graph->lines.items[next / 2];
    const double turn = fabs(turn_between(work->graph, half, next));
    const bool is_smooth = turn < (own->is_curved && other->is_curved ? corner_turn : HG_DEGREE);
    return is_smooth && own->assignment == other->assignment && own->opening == other->opening ? next : HG_NONE;
}

static void redraw_chain(struct resampling *work, uint32_t first, struct hg_arena *scratch)
{
    const struct hg_diagram *graph = work->graph;
    double length = 0;
    double turn = 0;
    work->path.count = 0;
    for (uint32_t half = first, last = first; half != HG_NONE && !work->is_done[half / 2];
         last = half, half = successor(work, half)) {
        work->is_done[half / 2] = true;
        length += hg_length2(hg_half_vector(graph, half));
        turn += fabs(turn_between(graph, last, half));
        HG_PUSH(scratch, &work->path, half);
    }
    if (scratch->failed)
        return;

    const double chords = length / work->spacing;
    const int count = (int)fmax(1, round(fmax(chords, fmin(turn / chord_turn, 3 * chords + 2))));
    struct hg_fold_line line = graph->lines.items[first / 2];
    const uint32_t *half = work->path.items;
    double passed = 0;
    line.ends[1] = hg_half_start(graph, first);
    for (int i = 1; i < count; i++) {
        while (half + 1 < work->path.items + work->path.count &&
               passed + hg_length2(hg_half_vector(graph, *half)) < length * i / count)
            passed += hg_length2(hg_half_vector(graph, *half++));
        const struct hg_vec2 along =
            hg_scale2(hg_normalize2(hg_half_vector(graph, *half)), length * i / count - passed);
        line.ends[0] = line.ends[1];
        line.ends[1] = (uint32_t)work->result.points.count;
        HG_PUSH(graph->arena, &work->result.points, hg_add2(graph->points.items[hg_half_start(graph, *half)], along));
        HG_PUSH(graph->arena, &work->result.lines, line);
    }
    line.ends[0] = line.ends[1];
    line.ends[1] = hg_half_start(graph, work->path.items[work->path.count - 1] ^ 1);
    HG_PUSH(graph->arena, &work->result.lines, line);
}

bool hg_curves_resample(struct hg_diagram *graph, struct hg_error *error)
{
    struct hg_arena scratch = {0};
    struct resampling work = {graph, .is_done = HG_NEW(&scratch, bool, graph->lines.count),
                              .result = {graph->arena, .is_spatial = true}};
    bool ok = hg_rings_build(graph, &scratch, &work.rings, error);
    for (uint32_t i = 0; i < graph->lines.count; i++)
        work.spacing += hg_length2(hg_half_vector(graph, 2 * i)) / most_chords;
    work.spacing = fmax(work.spacing,
                        finest_chord * hg_box_longest_side(hg_points_bounds(graph->points.items, graph->points.count)));
    for (size_t i = 0; i < graph->points.count; i++)
        HG_PUSH(graph->arena, &work.result.points, graph->points.items[i]);

    /* A chain is walked from its end. What is then left goes all the way round. */
    for (int closed = 0; ok && closed < 2; closed++)
        for (uint32_t half = 0; half < 2 * graph->lines.count; half++)
            if (!work.is_done[half / 2] && (closed || successor(&work, half ^ 1) == HG_NONE))
                redraw_chain(&work, half, &scratch);

    ok = ok && hg_arena_ok(&scratch, error) && hg_arena_ok(graph->arena, error);
    hg_arena_free(&scratch);
    *graph = work.result;
    return ok;
}
