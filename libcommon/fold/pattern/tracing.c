#include "fold/pattern/tracing.h"

#include "fold/pattern/outline.h"
#include "fold/pattern/sweep.h"

#include <string.h>

static const double order_grain = 1e-6; /* of the size, or of a radian: what the order of faces takes as equal */

struct face_tracer {
    struct hg_diagram *graph;
    struct hg_arena scratch;
    bool *has_paper; /* on the left of each half */
    struct hg_rings rings;
};

/* Each vertex keeps the XOR of its halves, which names the last one when the others have gone. */
static bool prune(struct face_tracer *tracer, struct hg_fault_list *faults, struct hg_error *error)
{
    const struct hg_diagram *graph = tracer->graph;
    bool *has_paper = tracer->has_paper;
    uint32_t *degrees = HG_NEW(&tracer->scratch, uint32_t, graph->points.count);
    uint32_t *halves = HG_NEW(&tracer->scratch, uint32_t, graph->points.count);
    if (!hg_arena_ok(&tracer->scratch, error))
        return false;
    for (uint32_t half = 0; half < 2 * graph->lines.count; half++)
        if (has_paper[half] || has_paper[half ^ 1]) {
            degrees[hg_half_start(graph, half)]++;
            halves[hg_half_start(graph, half)] ^= half;
        }

    for (uint32_t first = 0; first < graph->points.count; first++)
        for (uint32_t tip = first; degrees[tip] == 1;) {
            const uint32_t half = halves[tip];
            if (hg_is_rim(hg_half_assignment(graph, half)) || hg_is_fold(hg_half_assignment(graph, half)))
                break;
            has_paper[half] = has_paper[half ^ 1] = false;
            degrees[tip] = 0;
            tip = hg_half_start(graph, half ^ 1);
            degrees[tip]--;
            halves[tip] ^= half ^ 1;
        }

    for (uint32_t tip = 0; tip < graph->points.count && !graph->is_spatial; tip++)
        if (degrees[tip] == 1 && hg_is_fold(hg_half_assignment(graph, halves[tip])))
            HG_PUSH(graph->arena, faults, (struct hg_fault){HG_FAULT_DRAWING, tip});
    return faults->count == 0 || hg_fail(error, "a fold ends in the middle of the paper; draw it on to another line, "
                                                "or give a --vertex-tolerance that spans the gap");
}

static void warn_of_oddities(const struct face_tracer *tracer, const struct hg_error *error)
{
    size_t stray = 0;
    size_t inner = 0;
    for (size_t i = 0; i < tracer->graph->lines.count; i++) {
        const enum hg_assignment assignment = tracer->graph->lines.items[i].assignment;
        stray += hg_is_fold(assignment) && !tracer->has_paper[2 * i] && !tracer->has_paper[2 * i + 1];
        inner += assignment == HG_BORDER && tracer->has_paper[2 * i] && tracer->has_paper[2 * i + 1];
    }
    if (stray)
        hg_warn(error, "folds that lie off the paper are left out: %zu in all", stray);
    if (inner)
        hg_warn(error, "border lines with paper on both sides are taken as cuts: %zu in all", inner);
}

static void drop_bare_lines(struct face_tracer *tracer)
{
    struct hg_diagram *graph = tracer->graph;
    size_t kept = 0;
    for (size_t i = 0; i < graph->lines.count; i++)
        if (tracer->has_paper[2 * i] || tracer->has_paper[2 * i + 1]) {
            tracer->has_paper[2 * kept] = tracer->has_paper[2 * i];
            tracer->has_paper[2 * kept + 1] = tracer->has_paper[2 * i + 1];
            graph->lines.items[kept++] = graph->lines.items[i];
        }
    graph->lines.count = kept;
}

/* Lists the rings of paper that go round an island, or that come to a vertex twice. */
static bool *find_tangles(struct face_tracer *tracer, bool *any)
{
    const struct hg_rings *rings = &tracer->rings;
    bool *is_tangled = HG_NEW(&tracer->scratch, bool, rings->count + 1);
    uint32_t *last_vertex = HG_NEW(&tracer->scratch, uint32_t, rings->count); /* plus 1 */
    for (size_t i = 0; i < 2 * tracer->graph->lines.count && !tracer->scratch.failed; i++) {
        const uint32_t half = rings->fans.items[i];
        const uint32_t ring = rings->ring[half];
        const uint32_t vertex = hg_half_start(tracer->graph, half);
        if (tracer->has_paper[half] && (rings->is_outer[ring] || last_vertex[ring] == vertex + 1))
            *any = is_tangled[ring] = true;
        last_vertex[ring] = vertex + 1;
    }
    return is_tangled;
}

static bool add_joins(struct face_tracer *tracer, struct hg_error *error)
{
    struct hg_diagram *graph = tracer->graph;
    struct hg_sweep sweep;
    bool any = false;
    bool *is_tangled = find_tangles(tracer, &any);
    if (!any)
        return hg_arena_ok(&tracer->scratch, error);
    if (!hg_sweep(&tracer->rings, &tracer->scratch, &sweep, error))
        return false;

    const size_t old_count = graph->lines.count;
    for (size_t ring = 0; ring < tracer->rings.count; ring++)
        is_tangled[sweep.regions[ring]] |= is_tangled[ring];
    for (const struct hg_join *join = sweep.joins.items; join < sweep.joins.items + sweep.joins.count; join++)
        if (join->region < tracer->rings.count && is_tangled[join->region])
            HG_PUSH(graph->arena, &graph->lines,
                    (struct hg_fold_line){{join->ends[0], join->ends[1]}, .assignment = HG_JOIN});

    bool *has_paper = HG_NEW(&tracer->scratch, bool, 2 * graph->lines.count);
    for (size_t half = 0; has_paper && half < 2 * graph->lines.count; half++)
        has_paper[half] = half >= 2 * old_count || tracer->has_paper[half];
    tracer->has_paper = has_paper;
    return hg_rings_build(graph, &tracer->scratch, &tracer->rings, error);
}

/* Adds the face on the right of a half, from that half's start, unless it is there already. */
static void add_face(struct face_tracer *tracer, uint32_t half)
{
    struct hg_diagram *graph = tracer->graph;
    if (!tracer->has_paper[half ^ 1])
        return;
    for (uint32_t side = tracer->rings.next[half ^ 1]; tracer->has_paper[side]; side = tracer->rings.next[side]) {
        HG_PUSH(graph->arena, &graph->corners, hg_half_start(graph, side));
        tracer->has_paper[side] = false;
    }
    hg_diagram_close_face(graph);
}

/* Clockwise from the x axis. */
static void add_faces_around(struct face_tracer *tracer, uint32_t vertex, bool at_rims)
{
    const struct hg_bucket fan = hg_buckets_get(&tracer->rings.fans, vertex);
    size_t start = 0;
    for (; start < fan.count && hg_half_is_forward(tracer->graph, fan.items[start]); start++) {
        const struct hg_vec2 vector = hg_half_vector(tracer->graph, fan.items[start]);
        if (vector.y > order_grain * vector.x)
            break;
    }
    for (size_t i = 1; i <= fan.count; i++) {
        const uint32_t half = fan.items[(start + fan.count - i) % fan.count];
        if (hg_is_rim(hg_half_assignment(tracer->graph, half)) == at_rims)
            add_face(tracer, half);
    }
}

static bool list_faces(struct face_tracer *tracer, struct hg_error *error)
{
    struct hg_diagram *graph = tracer->graph;
    const struct hg_box box = hg_points_bounds(graph->points.items, graph->points.count);
    const double grain = order_grain * hg_box_longest_side(box);
    struct hg_ranked *order = HG_NEW_RAW(&tracer->scratch, struct hg_ranked, graph->points.count);
    if (!hg_arena_ok(&tracer->scratch, error))
        return false;
    for (uint32_t v = 0; v < graph->points.count; v++) {
        const struct hg_vec2 point = graph->points.items[v];
        order[v] = (struct hg_ranked){round((point.x - box.low.x) / grain), -point.y, v};
    }
    hg_ranked_sort(order, graph->points.count);

    for (int at_rims = 0; at_rims < 2; at_rims++)
        for (size_t i = 0; i < graph->points.count; i++)
            add_faces_around(tracer, order[i].number, at_rims);
    return hg_arena_ok(graph->arena, error) && (graph->face_count || hg_fail(error, "its lines enclose no paper"));
}

bool hg_trace_faces(struct hg_diagram *graph, struct hg_fault_list *faults, struct hg_error *error)
{
    struct face_tracer tracer = {.graph = graph};
    tracer.has_paper = hg_outline_paper(graph, &tracer.scratch, faults, error);
    bool ok = tracer.has_paper && prune(&tracer, faults, error);
    if (ok) {
        warn_of_oddities(&tracer, error);
        drop_bare_lines(&tracer);
        ok = hg_rings_build(graph, &tracer.scratch, &tracer.rings, error) && add_joins(&tracer, error) &&
             list_faces(&tracer, error);
    }
    hg_arena_free(&tracer.scratch);
    return ok;
}

static bool is_border(const struct hg_diagram *diagram, struct hg_side side)
{
    return side.line != HG_NONE && diagram->lines.items[side.line].assignment == HG_BORDER;
}

/* A line that repeats a side's line is not named by any side, so the folds are compared by their ends. */
static bool has_stray_fold(const struct hg_diagram *diagram, const struct hg_side *sides, struct hg_arena *scratch)
{
    bool *is_named = HG_NEW(scratch, bool, diagram->lines.count);
    struct hg_buckets leaving = hg_buckets_start(diagram->points.count, scratch);
    while (hg_buckets_pass(&leaving, scratch))
        for (uint32_t c = 0; c < diagram->corners.count; c++)
            hg_buckets_add(&leaving, diagram->corners.items[c], c);
    if (scratch->failed)
        return true;
    for (size_t c = 0; c < diagram->corners.count; c++)
        if (sides[c].line != HG_NONE)
            is_named[sides[c].line] = true;

    for (uint32_t i = 0; i < diagram->lines.count; i++) {
        const struct hg_fold_line line = diagram->lines.items[i];
        bool is_stray = hg_is_fold(line.assignment) && !is_named[i] && line.ends[0] != line.ends[1];
        for (int end = 0; is_stray && end < 2; end++) {
            const struct hg_bucket fan = hg_buckets_get(&leaving, line.ends[end]);
            for (size_t k = 0; k < fan.count; k++)
                is_stray &= diagram->corners.items[sides[fan.items[k]].next] != line.ends[1 - end];
        }
        if (is_stray)
            return true;
    }
    return false;
}

/* Each fold must lie between two faces, or on the outline of a pattern that has no borders. */
static bool folds_fit(const struct hg_diagram *diagram, const struct hg_side *sides, struct hg_arena *scratch)
{
    bool has_border = false;
    bool has_outer_fold = false;
    for (size_t c = 0; c < diagram->corners.count; c++) {
        const bool is_fold = sides[c].line != HG_NONE && hg_is_fold(diagram->lines.items[sides[c].line].assignment);
        if (sides[c].twin != HG_NONE && diagram->corners.items[c] == diagram->corners.items[sides[c].twin])
            return false;
        has_border |= is_border(diagram, sides[c]);
        has_outer_fold |= is_fold && sides[c].twin == HG_NONE;
    }
    return !(has_border && has_outer_fold) && !has_stray_fold(diagram, sides, scratch);
}

static void drop_holes(struct hg_diagram *diagram, const struct hg_side *sides)
{
    uint32_t *offsets = diagram->offsets.items;
    size_t kept = 0;
    for (uint32_t face = 0, first = 0; face < diagram->face_count; face++) {
        const uint32_t end = offsets[face + 1];
        bool is_hole = true;
        for (uint32_t c = first; c < end; c++)
            is_hole &= sides[c].twin != HG_NONE && is_border(diagram, sides[c]);
        if (!is_hole) {
            memmove(diagram->corners.items + offsets[kept], diagram->corners.items + first,
                    (end - first) * sizeof *diagram->corners.items);
            offsets[kept + 1] = offsets[kept] + end - first;
            kept++;
        }
        first = end;
    }
    diagram->face_count = kept;
    diagram->offsets.count = kept + 1;
    diagram->corners.count = offsets[kept];
}

bool hg_accept_faces(struct hg_diagram *diagram)
{
    struct hg_arena scratch = {0};
    struct hg_error ignored;
    hg_diagram_wind(diagram);
    const struct hg_side *sides = hg_diagram_sides(diagram, &scratch, &ignored);
    const bool ok = sides && folds_fit(diagram, sides, &scratch);
    if (ok)
        drop_holes(diagram, sides);
    hg_arena_free(&scratch);
    return ok && diagram->face_count > 0;
}
