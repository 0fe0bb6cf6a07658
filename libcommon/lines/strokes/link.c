#include "lines/strokes/link.h"

#include "lines/finding/nodes.h"

enum { MAX_SEARCHED_NODES = 64, MAX_HEADING_SEGMENTS = 16, MAX_NEAR_ENDS = 256 };

/* A chain's direction is taken over this length, in thousandths of the picture: a fine mesh's outline zigzags. */
static const double heading_length = 5;

/* Ends that are further apart in depth than this share of the picture's height only seem to meet. */
static const double deepest_gap = 0.1;
static const double same_place = 0.05; /* pixels */

/* Only nearness speaks for a link between cut ends, so it must be short beside what it joins. */
static const double cut_gap_share = 0.4;

#define HG_SETTINGS struct hg_link_settings
const struct hg_option hg_link_options[] = {
    {HG_OPTION("link-angle", number, angle, "60"), .most = 180, .per_object = true,
     .help = "the sharpest turn within a stroke, in degrees"},
    {HG_OPTION("link-depth", integer, depth, "3"), .most = 16, .per_object = true,
     .help = "how many edges away to look for the next segment; 0 links nothing"},
    {HG_OPTION("link-gap", number, gap, "2"), .most = 100, .per_object = true,
     .help = "the widest gap that a link may cross, in pixels"},
    {HG_OPTION("link-reversed", flag, reversed, NULL), .per_object = true,
     .help = "also link segments that run against each other: fewer strokes, but their pieces may turn between frames"},
    {0},
};
#undef HG_SETTINGS

struct candidate {
    double cost;
    uint32_t ends[2];
};

/* Where a chain is going as it reaches an end. */
struct heading {
    double x, y;
    double length; /* that it was taken over */
};

struct free_end {
    double x;
    uint32_t end;
};

/* Ends of segments, and of edges, are numbered 2 * index + 0 or 1. */
struct linker {
    struct hg_link_inputs inputs;
    uint32_t end_count;
    bool is_hidden; /* the segments in hand. Visible and hidden ones are linked apart, and do not see each other */
    uint32_t *partners;
    struct hg_node_index ends;   /* the segments' ends at each node */
    struct hg_node_index unseen; /* the ends of the edges that have no segment */
    HG_LIST(struct candidate) candidates;
    struct hg_arena memory;
};

static struct hg_screen_point place_of(const struct linker *linker, uint32_t end)
{
    return linker->inputs.segments->segments[end / 2].ends[end % 2];
}

static uint32_t object_of(const struct linker *linker, uint32_t end)
{
    return linker->inputs.edges->origins[linker->inputs.segments->edges[end / 2]].object;
}

static const struct hg_link_settings *settings_of(const struct linker *linker, uint32_t end)
{
    return &linker->inputs.settings[object_of(linker, end)];
}

static bool is_in_hand(const struct linker *linker, uint32_t end)
{
    return ((linker->inputs.segments->touches[end / 2] & HG_HIDDEN) != 0) == linker->is_hidden;
}

static bool is_free(const struct linker *linker, uint32_t end)
{
    return linker->partners[end] == HG_NONE;
}

static unsigned mark_kind_of(const struct linker *linker, uint32_t end)
{
    return hg_mark_of(linker->inputs.edges, linker->inputs.segments->edges[end / 2]).kind;
}

/* Hatching is laid in strokes already. They only run on where a face ends. */
static double gap_of(const struct linker *linker, uint32_t end)
{
    return mark_kind_of(linker, end) == HG_HATCH ? same_place / 10 : settings_of(linker, end)->gap;
}

static bool may_link(const struct linker *linker, uint32_t a, uint32_t b)
{
    const struct hg_link_settings *settings = settings_of(linker, a);
    return a / 2 != b / 2 && is_free(linker, a) && is_free(linker, b) && object_of(linker, a) == object_of(linker, b) &&
           settings->depth > 0 && (mark_kind_of(linker, a) == HG_HATCH) == (mark_kind_of(linker, b) == HG_HATCH) &&
           (a % 2 != b % 2 || settings->reversed || linker->is_hidden || mark_kind_of(linker, a) == HG_HATCH);
}

/* Looks back along at most `most` segments. */
static struct heading heading_at(const struct linker *linker, uint32_t end, int most)
{
    const double wanted = heading_length * hg_camera_unit(linker->inputs.camera);
    const struct hg_screen_point tip = place_of(linker, end);
    uint32_t back = end ^ 1;
    for (int i = 1; i < most && !is_free(linker, back) && hg_screen_distance(tip, place_of(linker, back)) < wanted; i++)
        back = linker->partners[back] ^ 1;

    const struct hg_screen_point tail = place_of(linker, back);
    const double length = hg_screen_distance(tip, tail);
    if (length == 0)
        return (struct heading){0};
    return (struct heading){(tip.x - tail.x) / length, (tip.y - tail.y) / length, length};
}

/* The cosine of the turn from one chain into the other. */
static double straightness(struct heading a, struct heading b)
{
    return -(a.x * b.x + a.y * b.y);
}

/* Dashes have no direction to keep, and run on round any corner. */
static bool within_angle(const struct linker *linker, uint32_t end, double cosine)
{
    const double angle = settings_of(linker, end)->angle;
    return linker->is_hidden || angle >= 180 || cosine >= cos(angle * HG_DEGREE) - 1e-9;
}

static void join(struct linker *linker, uint32_t a, uint32_t b)
{
    linker->partners[a] = b;
    linker->partners[b] = a;
}

/* A link may add `gap_share` times the length of the shorter chain, as far as that was looked along. */
static void propose(struct linker *linker, uint32_t a, uint32_t b, double gap_share)
{
    if (!may_link(linker, a, b))
        return;

    const struct heading first = heading_at(linker, a, MAX_HEADING_SEGMENTS);
    const struct heading second = heading_at(linker, b, MAX_HEADING_SEGMENTS);
    const double shorter = fmin(first.length, second.length);
    const bool sure = shorter >= heading_length * hg_camera_unit(linker->inputs.camera) / 2;
    const double cosine = straightness(first, second);
    if ((sure && !within_angle(linker, a, cosine)) ||
        hg_screen_distance(place_of(linker, a), place_of(linker, b)) / gap_share > shorter)
        return;

    /* A speck goes after any fair continuation, so that it does not cut a long line in two. */
    const double cost = (sure ? -cosine : 0.5 - 0.25 * cosine) + (a % 2 == b % 2 ? 0.25 : 0);
    HG_PUSH(&linker->memory, &linker->candidates, (struct candidate){cost, {HG_MIN(a, b), HG_MAX(a, b)}});
}

static int compare_candidates(const void *left, const void *right)
{
    const struct candidate *a = left;
    const struct candidate *b = right;
    if (a->cost != b->cost)
        return HG_COMPARE(a->cost, b->cost);
    return a->ends[0] != b->ends[0] ? HG_COMPARE(a->ends[0], b->ends[0]) : HG_COMPARE(a->ends[1], b->ends[1]);
}

static void join_best(struct linker *linker)
{
    hg_sort(linker->candidates.items, linker->candidates.count, sizeof *linker->candidates.items, compare_candidates);
    for (size_t i = 0; i < linker->candidates.count; i++) {
        const uint32_t *ends = linker->candidates.items[i].ends;
        if (is_free(linker, ends[0]) && is_free(linker, ends[1]))
            join(linker, ends[0], ends[1]);
    }
    linker->candidates.count = 0;
}

static void link_lone_pairs(struct linker *linker)
{
    for (uint32_t end = 0; end < linker->end_count; end++) {
        if (!is_free(linker, end) || linker->ends.nodes[end] == HG_NONE)
            continue;
        struct hg_node_ends found;
        hg_node_index_find(&linker->ends, linker->ends.nodes[end], &found);
        if (found.count == 2 && may_link(linker, found.ends[0], found.ends[1]) &&
            within_angle(linker, end,
                         straightness(heading_at(linker, found.ends[0], 1), heading_at(linker, found.ends[1], 1))))
            join(linker, found.ends[0], found.ends[1]);
    }
}

/* Proposes the later ends at a node that are near enough to this one. */
static void propose_at_node(struct linker *linker, uint32_t end, uint32_t node, double gap)
{
    struct hg_node_ends found;
    hg_node_index_find(&linker->ends, node, &found);
    for (size_t i = 0; i < found.count; i++)
        if (found.ends[i] > end && hg_screen_distance(place_of(linker, end), place_of(linker, found.ends[i])) <= gap)
            propose(linker, end, found.ends[i], INFINITY);
}

static void link_junctions(struct linker *linker)
{
    for (uint32_t end = 0; end < linker->end_count; end++)
        if (is_free(linker, end) && is_in_hand(linker, end))
            propose_at_node(linker, end, linker->ends.nodes[end], INFINITY);
    join_best(linker);
}

struct reached {
    uint32_t nodes[MAX_SEARCHED_NODES];
    size_t count;
};

/* Adds the nodes that one unseen edge leads to from `node`. */
static void reach_from(const struct linker *linker, uint32_t node, struct reached *reached)
{
    struct hg_node_ends found;
    hg_node_index_find(&linker->unseen, node, &found);
    for (size_t i = 0; i < found.count && reached->count < MAX_SEARCHED_NODES; i++) {
        const uint32_t next = linker->unseen.nodes[found.ends[i] ^ 1];
        size_t known = 0;
        while (known < reached->count && reached->nodes[known] != next)
            known++;
        if (known == reached->count)
            reached->nodes[reached->count++] = next;
    }
}

/* A breadth-first search, which stops at the first depth that has a link to offer. */
static void search_from(struct linker *linker, uint32_t end)
{
    const struct hg_link_settings *settings = settings_of(linker, end);
    const size_t proposed = linker->candidates.count;
    struct reached reached = {{linker->ends.nodes[end]}, 1};
    size_t next = 0;
    for (int depth = 2; depth <= settings->depth && linker->candidates.count == proposed; depth++) {
        for (const size_t level_end = reached.count; next < level_end; next++)
            reach_from(linker, reached.nodes[next], &reached);
        for (size_t i = next; i < reached.count; i++)
            propose_at_node(linker, end, reached.nodes[i], gap_of(linker, end));
    }
}

static void link_across_unseen(struct linker *linker)
{
    for (uint32_t end = 0; end < linker->end_count; end++)
        if (is_free(linker, end) && linker->ends.nodes[end] != HG_NONE)
            search_from(linker, end);
    join_best(linker);
}

static int compare_free_ends(const void *left, const void *right)
{
    const struct free_end *a = left;
    const struct free_end *b = right;
    return a->x != b->x ? HG_COMPARE(a->x, b->x) : HG_COMPARE(a->end, b->end);
}

/* Ends in the very same place are where a line was cut short for another that coincides with it, at any depth. */
static bool are_close(const struct linker *linker, uint32_t a, uint32_t b)
{
    const struct hg_camera *camera = linker->inputs.camera;
    const struct hg_screen_point first = place_of(linker, a);
    const struct hg_screen_point second = place_of(linker, b);
    const double gap = hg_screen_distance(first, second);
    return gap <= gap_of(linker, a) &&
           (gap <= same_place || fabs(first.nearness - second.nearness) <=
                                     deepest_gap * camera->height * hg_camera_depth_step(camera, first.nearness));
}

/* A faceted outline often dips behind itself and comes out in the same place, on an edge that is no neighbour. */
static void link_cut_ends(struct linker *linker)
{
    HG_LIST(struct free_end) ends = {0};
    for (uint32_t end = 0; end < linker->end_count; end++)
        if (is_free(linker, end) && is_in_hand(linker, end) && settings_of(linker, end)->depth > 1)
            HG_PUSH(&linker->memory, &ends, (struct free_end){place_of(linker, end).x, end});
    hg_sort(ends.items, ends.count, sizeof *ends.items, compare_free_ends);

    for (size_t i = 0; i < ends.count; i++) {
        const double limit = ends.items[i].x + gap_of(linker, ends.items[i].end);
        for (size_t j = i + 1; j < ends.count && j <= i + MAX_NEAR_ENDS && ends.items[j].x <= limit; j++)
            if (are_close(linker, ends.items[i].end, ends.items[j].end))
                propose(linker, ends.items[i].end, ends.items[j].end, cut_gap_share);
    }
    join_best(linker);
}

static void index_nodes(struct linker *linker)
{
    const struct hg_important_edges *edges = linker->inputs.edges;
    const struct hg_segments *segments = linker->inputs.segments;
    uint32_t *end_nodes = HG_NEW_RAW(&linker->memory, uint32_t, linker->end_count);
    uint32_t *unseen_nodes = HG_NEW_RAW(&linker->memory, uint32_t, 2 * edges->count);
    if (linker->memory.failed)
        return;

    for (size_t end = 0; end < 2 * edges->count; end++)
        unseen_nodes[end] = edges->origins[end / 2].nodes[end % 2];
    for (uint32_t end = 0; end < linker->end_count; end++) {
        const uint32_t edge = segments->edges[end / 2];
        const bool touches = segments->touches[end / 2] & (end % 2 ? HG_TOUCHES_END : HG_TOUCHES_START);
        end_nodes[end] = touches && is_in_hand(linker, end) ? edges->origins[edge].nodes[end % 2] : HG_NONE;
        if (is_in_hand(linker, end))
            unseen_nodes[2 * edge + end % 2] = HG_NONE;
    }
    linker->ends = hg_node_index_make(end_nodes, linker->end_count, &linker->memory);
    linker->unseen = hg_node_index_make(unseen_nodes, 2 * edges->count, &linker->memory);
}

static void link_in_hand(struct linker *linker)
{
    index_nodes(linker);
    if (linker->memory.failed)
        return;
    link_lone_pairs(linker);
    link_junctions(linker);
    link_across_unseen(linker);
    link_cut_ends(linker);
}

bool hg_link_segments(const struct hg_link_inputs *inputs, struct hg_arena *arena, struct hg_strokes *strokes,
                      struct hg_error *error)
{
    struct linker linker = {.inputs = *inputs, .end_count = (uint32_t)(2 * inputs->segments->count)};
    unsigned touches = 0;
    linker.partners = HG_NEW_RAW(&linker.memory, uint32_t, linker.end_count);
    for (uint32_t end = 0; linker.partners && end < linker.end_count; end++) {
        linker.partners[end] = HG_NONE;
        touches |= inputs->segments->touches[end / 2];
    }

    link_in_hand(&linker);
    linker.is_hidden = touches & HG_HIDDEN;
    if (linker.is_hidden)
        link_in_hand(&linker);
    if (!linker.memory.failed)
        *strokes = hg_strokes_follow(inputs->segments, inputs->edges, linker.partners, arena);

    const bool ok = hg_arena_ok(&linker.memory, error) && hg_arena_ok(arena, error);
    hg_arena_free(&linker.memory);
    return ok;
}
