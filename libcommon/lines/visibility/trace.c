#include "lines/visibility/trace.h"

#include "lines/visibility/bresenham.h"
#include "lines/visibility/broad_phase.h"
#include "lines/visibility/coincident.h"
#include "raster/projection.h"

/* Edges of paper that stay within this many pixels of each other are one line. */
static const double same_line = 0.4;

/* Other lines are one if only rounding parts them, or no more than this. */
static const double exactly_same_line = 0.02;
enum { MANY_COINCIDENT = 16 };

/* In thousandths of the picture. A hidden line that is this close to another would be lost in its ink. */
static const double under_ink = 1.2;

#define HG_SETTINGS struct hg_trace_settings
const struct hg_option hg_trace_options[] = {
    {HG_OPTION("search-width", integer, search_width, "2"), .most = 16, .per_object = true,
     .help = "pixels to search on each side of an edge"},
    {HG_OPTION("max-misses", integer, max_misses, "2"), .most = 1000, .per_object = true,
     .help = "pixels in a row that may miss before a segment ends"},
    {HG_OPTION("exact", flag, exact, "yes"), .per_object = true,
     .help = "settle by geometry what the reference image leaves in doubt"},
    {0},
};
#undef HG_SETTINGS

#define HG_RECORD struct hg_segments
const struct hg_layout hg_segment_layout =
    HG_LAYOUT("SEGM", "visible segments", "edgetrace", HG_ARRAY("ends", HG_F64, 6, segments, count),
              HG_ARRAY("edge", HG_U32, 1, edges, count), HG_ARRAY("touches", HG_U8, 1, touches, count));
#undef HG_RECORD

struct traced_edge {
    uint32_t number;
    struct hg_screen_point ends[2];
    bool whole[2]; /* not cut by the near plane or the margin */
};

struct traced_stretch {
    struct traced_edge edge;
    struct hg_interval interval;
};

struct edge_tracer {
    const struct hg_trace_inputs *inputs;
    struct hg_arena *arena;
    struct hg_progress progress;
    struct hg_stretch_list found;        /* along the edge in hand */
    HG_LIST(struct traced_stretch) seen; /* in the image */
    HG_LIST(struct traced_edge) doubtful;
    HG_LIST(struct hg_screen_line) doubtful_lines;

    HG_LIST(struct hg_segment) segments;
    HG_LIST(uint32_t) edges;
    struct hg_bytes touches;
};

static void add_segment(struct edge_tracer *tracer, const struct traced_edge *edge, struct hg_interval interval)
{
    const struct hg_segment segment = {{hg_screen_lerp(edge->ends[0], edge->ends[1], interval.from),
                                        hg_screen_lerp(edge->ends[1], edge->ends[0], 1 - interval.to)}};
    const unsigned touches = (interval.from == 0 && edge->whole[0] ? HG_TOUCHES_START : 0U) |
                             (interval.to == 1 && edge->whole[1] ? HG_TOUCHES_END : 0U);
    HG_PUSH(tracer->arena, &tracer->segments, segment);
    HG_PUSH(tracer->arena, &tracer->edges, edge->number);
    HG_PUSH(tracer->arena, &tracer->touches, (uint8_t)touches);
}

/* Looks across the dominant axis, from the line outward. */
static bool shows_edge(const struct hg_runs *runs, const struct hg_walk *walk, int step, int search_width,
                       uint32_t edge)
{
    const struct hg_walk_pixel pixel = hg_walk_step(walk, step);
    for (int i = 0; i <= 2 * search_width; i++) {
        const int aside = i % 2 ? (i + 1) / 2 : -i / 2;
        if (hg_runs_at(runs, pixel.x + (walk->steep ? aside : 0), pixel.y + (walk->steep ? 0 : aside)) == edge)
            return true;
    }
    return false;
}

/* Records the hits from step `first` to `last`. Within the allowed misses of an end, they reach it. */
static void close_stretch(struct edge_tracer *tracer, const struct hg_walk *walk, int first, int last, int max_misses)
{
    const struct hg_interval interval = {first <= max_misses ? 0 : hg_walk_step(walk, first).t,
                                         walk->count - 1 - last <= max_misses ? 1 : hg_walk_step(walk, last).t};
    if (first < last || (interval.from == 0 && interval.to == 1))
        HG_PUSH(tracer->arena, &tracer->found, (struct hg_visible_stretch){.interval = interval});
}

static void trace_in_image(struct edge_tracer *tracer, const struct traced_edge *edge,
                           const struct hg_trace_settings *settings)
{
    const struct hg_runs *runs = &tracer->inputs->reference->runs;
    const struct hg_camera *camera = tracer->inputs->camera;
    const struct hg_walk walk =
        hg_walk_line(edge->ends, (double)runs->width / camera->width, (double)runs->height / camera->height);
    int first = -1;
    int last = -1;

    for (int step = 0; step < walk.count; step++) {
        if (!shows_edge(runs, &walk, step, settings->search_width, edge->number))
            continue;
        if (first >= 0 && step - last - 1 > settings->max_misses) {
            close_stretch(tracer, &walk, first, last, settings->max_misses);
            first = -1;
        }
        first = first < 0 ? step : first;
        last = step;
    }
    if (first >= 0)
        close_stretch(tracer, &walk, first, last, settings->max_misses);
}

static void trace_edge(struct edge_tracer *tracer, uint32_t number)
{
    const struct hg_trace_inputs *inputs = tracer->inputs;
    const struct hg_line_origin *origin = &inputs->edges->origins[number];
    const struct hg_trace_settings *settings = &inputs->settings[origin->object];
    const unsigned verdict = inputs->reference ? inputs->reference->verdicts[number] : HG_DOUBTFUL;
    const bool is_exact = settings->exact || !inputs->reference;
    struct traced_edge edge = {.number = number};
    if (verdict == HG_BURIED || !hg_project_line(inputs->camera, inputs->edges->lines[number].ends,
                                                 hg_line_margin(inputs->camera), edge.ends, edge.whole))
        return;

    tracer->found.count = 0;
    if (!is_exact || verdict == HG_CLEAR)
        trace_in_image(tracer, &edge, settings);

    const struct hg_visible_stretch *found = tracer->found.items;
    const bool is_whole = tracer->found.count == 1 && found->interval.from == 0 && found->interval.to == 1;
    if (is_exact && !is_whole) {
        HG_PUSH(tracer->arena, &tracer->doubtful, edge);
        HG_PUSH(tracer->arena, &tracer->doubtful_lines,
                (struct hg_screen_line){{edge.ends[0], edge.ends[1]}, {origin->faces[0], origin->faces[1]}});
        return;
    }
    for (size_t i = 0; i < tracer->found.count; i++)
        HG_PUSH(tracer->arena, &tracer->seen, (struct traced_stretch){edge, found[i].interval});
}

/* Segments come in the order of their edges, so that the picture does not depend on which way each was found. */
static void settle_doubts(struct edge_tracer *tracer)
{
    /* Layers of paper lie on each other, and still hide each other. */
    const struct hg_trace_inputs *inputs = tracer->inputs;
    const struct hg_occluders occluders = {inputs->mesh,      inputs->meshlets,
                                           &inputs->stacking, inputs->stacking.scene ? 0 : inputs->precision,
                                           inputs->threads,   &tracer->progress};
    const struct hg_stretch_list settled = hg_find_visible(&occluders, inputs->camera, tracer->doubtful_lines.items,
                                                           tracer->doubtful_lines.count, tracer->arena);
    const struct traced_stretch *seen = tracer->seen.items;
    size_t next = 0;
    for (size_t i = 0; i < settled.count; i++) {
        const struct traced_edge *edge = &tracer->doubtful.items[settled.items[i].line];
        for (; next < tracer->seen.count && seen[next].edge.number < edge->number; next++)
            add_segment(tracer, &seen[next].edge, seen[next].interval);
        add_segment(tracer, edge, settled.items[i].interval);
    }
    for (; next < tracer->seen.count; next++)
        add_segment(tracer, &seen[next].edge, seen[next].interval);
}

static struct traced_edge piece_of(const struct edge_tracer *tracer, size_t segment)
{
    const struct hg_screen_point *ends = tracer->segments.items[segment].ends;
    const unsigned touches = tracer->touches.items[segment];
    return (struct traced_edge){
        tracer->edges.items[segment], {ends[0], ends[1]}, {touches & HG_TOUCHES_START, touches & HG_TOUCHES_END}};
}

/* Leaves no stretch twice among the chosen segments, or with NULL, all. What is left of them moves to the end. */
static void drop_coincident(struct edge_tracer *tracer, const bool *is_chosen, double reach)
{
    HG_LIST(struct traced_edge) pieces = {0};
    HG_LIST(struct hg_screen_line) lines = {0};
    size_t others = 0;
    for (size_t i = 0; !tracer->arena->failed && i < tracer->segments.count; i++) {
        if (!is_chosen || is_chosen[i]) {
            const struct traced_edge piece = piece_of(tracer, i);
            HG_PUSH(tracer->arena, &pieces, piece);
            HG_PUSH(tracer->arena, &lines, (struct hg_screen_line){.ends = {piece.ends[0], piece.ends[1]}});
        } else {
            tracer->segments.items[others] = tracer->segments.items[i];
            tracer->edges.items[others] = tracer->edges.items[i];
            tracer->touches.items[others++] = tracer->touches.items[i];
        }
    }
    if (!pieces.items || tracer->arena->failed)
        return;

    tracer->segments.count = tracer->edges.count = tracer->touches.count = others;
    const struct hg_stretch_list kept = hg_drop_coincident(lines.items, lines.count, reach, tracer->arena);
    for (size_t i = 0; i < kept.count; i++)
        add_segment(tracer, &pieces.items[kept.items[i].line], kept.items[i].interval);
}

/* Layers of paper end along the same line, or as nearly as their pattern was drawn. It is to be inked once. */
static void drop_coincident_paper(struct edge_tracer *tracer)
{
    const struct hg_trace_inputs *inputs = tracer->inputs;
    bool *is_paper = HG_NEW(tracer->arena, bool, tracer->segments.count);
    for (size_t i = 0; is_paper && i < tracer->segments.count; i++)
        is_paper[i] = hg_stacking_is_paper(&inputs->stacking, inputs->edges->origins[tracer->edges.items[i]].faces[0]);
    drop_coincident(tracer, is_paper, same_line);
}

/* So do parts that are flush, and all the edges of a wall that is seen edge on. */
static void drop_exactly_coincident(struct edge_tracer *tracer)
{
    const double reach =
        hg_clamp(2 * tracer->inputs->precision * tracer->inputs->camera->scale, exactly_same_line, 2 * same_line);
    const size_t count = tracer->segments.count;
    drop_coincident(tracer, hg_broad_phase(tracer->segments.items, count, reach, tracer->arena), reach);

    /* So many coincident lines show a view along the walls. The facets of a curved one stray a little further from its
     * line. */
    if (tracer->segments.count + MANY_COINCIDENT + count / 8 < count && reach < same_line)
        drop_coincident(tracer, NULL, same_line);
}

/* A line that only lies on a surface, such as one between materials, says nothing of a shape that is out of sight. */
static bool is_drawn_hidden(const struct hg_trace_inputs *inputs, const struct hg_line_origin *origin)
{
    return inputs->hidden[origin->object].style != HG_HIDDEN_NONE &&
           origin->kinds & (HG_SILHOUETTE | HG_CREASE | HG_BOUNDARY | HG_INTERSECTION);
}

/* What is hidden is what is left of the whole edges, once the visible segments have taken all that runs along them. */
static void add_hidden(struct edge_tracer *tracer)
{
    const struct hg_trace_inputs *inputs = tracer->inputs;
    const size_t visible_count = tracer->segments.count;
    HG_LIST(struct traced_edge) edges = {0};
    for (uint32_t i = 0; i < inputs->edges->count; i++) {
        struct traced_edge edge = {.number = i};
        if (is_drawn_hidden(inputs, &inputs->edges->origins[i]) &&
            hg_project_line(inputs->camera, inputs->edges->lines[i].ends, hg_line_margin(inputs->camera), edge.ends,
                            edge.whole))
            HG_PUSH(tracer->arena, &edges, edge);
    }
    if (!edges.items)
        return;

    struct hg_screen_line *lines = HG_NEW(tracer->arena, struct hg_screen_line, visible_count + edges.count);
    for (size_t i = 0; lines && i < visible_count + edges.count; i++) {
        const struct hg_screen_point *ends =
            i < visible_count ? tracer->segments.items[i].ends : edges.items[i - visible_count].ends;
        lines[i] = (struct hg_screen_line){.ends = {ends[0], ends[1]}};
    }
    if (!lines)
        return;

    const double reach = fmax(under_ink * hg_camera_unit(inputs->camera), same_line);
    const struct hg_stretch_list left =
        hg_drop_coincident_after(lines, visible_count, visible_count + edges.count, reach, tracer->arena);
    for (size_t i = 0; i < left.count; i++)
        add_segment(tracer, &edges.items[left.items[i].line - visible_count], left.items[i].interval);
    for (size_t i = visible_count; i < tracer->touches.count; i++)
        tracer->touches.items[i] |= HG_HIDDEN;
}

bool hg_trace_edges(const struct hg_trace_inputs *inputs, struct hg_arena *arena, struct hg_segments *segments,
                    struct hg_error *error)
{
    struct edge_tracer tracer = {.inputs = inputs, .arena = arena, .progress = hg_progress_start(0, error)};
    hg_progress_begin(&tracer.progress, "finding which lines are hidden", 0);
    if (inputs->reference &&
        !hg_layout_check(&hg_reference_layout, inputs->reference->edge_count == inputs->edges->count,
                         "it was drawn from other edges", error))
        return false;

    for (uint32_t i = 0; i < inputs->edges->count; i++)
        trace_edge(&tracer, i);
    if (!arena->failed)
        settle_doubts(&tracer);
    if (inputs->stacking.scene && !arena->failed)
        drop_coincident_paper(&tracer);
    if (!arena->failed)
        drop_exactly_coincident(&tracer);
    if (inputs->hidden && !arena->failed)
        add_hidden(&tracer);

    *segments =
        (struct hg_segments){tracer.segments.count, tracer.segments.items, tracer.edges.items, tracer.touches.items};
    return hg_arena_ok(arena, error);
}

bool hg_segments_get(const struct hg_frame *frame, const struct hg_scene *scene, struct hg_important_edges *edges,
                     struct hg_segments *segments, struct hg_error *error)
{
    if (!hg_frame_get(frame, &hg_segment_layout, segments, error) || !hg_edges_get(frame, scene, edges, error))
        return false;

    bool finite = segments->count < HG_NONE / 2;
    for (size_t i = 0; i < segments->count; i++)
        finite &= hg_screen_point_is_valid(segments->segments[i].ends[0]) &&
                  hg_screen_point_is_valid(segments->segments[i].ends[1]);
    return hg_layout_check(&hg_segment_layout, finite, "an end is not finite, or is far outside the picture", error) &&
           hg_layout_check(&hg_segment_layout, hg_all_below(segments->edges, segments->count, edges->count),
                           "an edge is not in LINE", error);
}
