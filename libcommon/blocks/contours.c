#include "blocks/contours.h"

#include "plot/paths.h"

/* In pixels: how far an outline reaches past its edge, and how far it may stray with and without mixes to place it. */
static const double overlap = 0.2, fine_tolerance = 0.16, coarse_tolerance = 0.6;

/* A walk along the cracks between pixels, with the label on its right. */
struct crack {
    int x, y;   /* of the pixel inside */
    int way[2]; /* in which it runs */
};

void hg_loops_close_simply(struct hg_loops *loops, double tolerance, struct hg_arena *arena)
{
    const size_t first = hg_loops_first(loops, loops->ends.count);
    struct hg_arena scratch = {0};
    if (arena->failed || loops->points.count == first)
        return;
    struct hg_pen_path path = {loops->points.items + first, loops->points.count - first};
    if (path.count > 4)
        hg_pen_path_simplify(&path, tolerance, &scratch);
    loops->points.count = first + path.count;
    arena->failed |= scratch.failed;
    hg_arena_free(&scratch);
    hg_loops_close(loops, arena);
}

static uint32_t run_at(const struct hg_labelling *labelling, int x, int y)
{
    return (uint32_t)x < labelling->runs->width && (uint32_t)y < labelling->runs->height
               ? hg_run_index_at(labelling->index, (uint32_t)x, (uint32_t)y)
               : HG_NONE;
}

static uint32_t label_of(const struct hg_labelling *labelling, uint32_t run)
{
    return run == HG_NONE ? HG_NONE : labelling->labels[run];
}

/* The run that is so many steps to the left of the pixel inside, and so many ahead. */
static uint32_t run_beside(const struct hg_labelling *labelling, struct crack crack, int left, int ahead)
{
    return run_at(labelling, crack.x + left * crack.way[1] + ahead * crack.way[0],
                  crack.y - left * crack.way[0] + ahead * crack.way[1]);
}

/* From the centre of the pixel inside. The two on the crack are taken as blends of the next ones out. */
static double find_edge(const struct hg_labelling *labelling, struct crack crack)
{
    uint32_t runs[4];
    for (int i = 0; i < 4; i++)
        runs[i] = run_beside(labelling, crack, i - 1, 0);
    if (runs[2] == HG_NONE || !labelling->mixes)
        return 0.5;

    const struct hg_mix *inner =
        &labelling->mixes[runs[label_of(labelling, runs[0]) == labelling->labels[runs[1]] ? 0 : 1]];
    const struct hg_mix *outer =
        &labelling->mixes[runs[runs[3] != HG_NONE && labelling->labels[runs[3]] == labelling->labels[runs[2]] ? 3 : 2]];
    const int contrast = hg_mix_product(inner, inner, outer);
    double edge = -0.5;
    for (int i = 1; i < 3; i++)
        edge += contrast ? hg_clamp((double)hg_mix_product(&labelling->mixes[runs[i]], inner, outer) / contrast, 0, 1)
                         : 0.5;
    return hg_clamp(edge, 0, 1) + overlap;
}

static struct hg_vec2 point_beside(struct crack crack, double left, double ahead)
{
    return (struct hg_vec2){crack.x + 0.5 + left * crack.way[1] + ahead * crack.way[0],
                            crack.y + 0.5 - left * crack.way[0] + ahead * crack.way[1]};
}

static struct crack next_crack(const struct hg_labelling *labelling, struct crack crack, uint32_t label)
{
    const int *way = crack.way;
    if (label_of(labelling, run_beside(labelling, crack, 1, 1)) == label)
        return (struct crack){crack.x + way[0] + way[1], crack.y + way[1] - way[0], {way[1], -way[0]}};
    if (label_of(labelling, run_beside(labelling, crack, 0, 1)) == label)
        return (struct crack){crack.x + way[0], crack.y + way[1], {way[0], way[1]}};
    return (struct crack){crack.x, crack.y, {-way[1], way[0]}};
}

/* A corner is cut off, but for one where a third label meets it, or the picture ends: that would leave a pinhole. */
static void trace_loop(const struct hg_labelling *labelling, struct crack start, bool *is_passed,
                       struct hg_loops *loops, struct hg_arena *arena)
{
    const uint32_t label = labelling->labels[run_at(labelling, start.x, start.y)];
    struct crack crack = start;
    do {
        const struct crack next = next_crack(labelling, crack, label);
        const double edge = find_edge(labelling, crack);
        const uint32_t others[2] = {run_beside(labelling, crack, 1, 0), run_beside(labelling, next, 1, 0)};
        HG_PUSH(arena, &loops->points, point_beside(crack, edge, 0));
        if (next.x == crack.x && next.y == crack.y &&
            (others[0] == HG_NONE || others[1] == HG_NONE ||
             labelling->labels[others[0]] != labelling->labels[others[1]]))
            HG_PUSH(arena, &loops->points, point_beside(crack, edge, find_edge(labelling, next)));
        if (crack.way[1] < 0)
            is_passed[run_at(labelling, crack.x, crack.y)] = true;
        crack = next;
    } while (crack.x != start.x || crack.y != start.y || crack.way[1] >= 0);
    hg_loops_close_simply(loops, labelling->mixes ? fine_tolerance : coarse_tolerance, arena);
}

void hg_labels_trace(const struct hg_labelling *labelling, struct hg_loops *outlines, struct hg_arena *arena)
{
    const struct hg_runs *runs = labelling->runs;
    const uint32_t *labels = labelling->labels;
    struct hg_arena scratch = {0};
    bool *is_passed = HG_NEW(&scratch, bool, runs->count); /* the left side of each run */
    for (uint32_t y = 0; is_passed && y < runs->height; y++)
        for (size_t run = runs->rows[y]; run < runs->rows[y + 1]; run++)
            if (labels[run] != HG_NONE && !is_passed[run] && (run == runs->rows[y] || labels[run - 1] != labels[run]))
                trace_loop(labelling, (struct crack){runs->starts[run], (int)y, {0, -1}}, is_passed,
                           &outlines[labels[run]], arena);
    arena->failed |= scratch.failed;
    hg_arena_free(&scratch);
}
