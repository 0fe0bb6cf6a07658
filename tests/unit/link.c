/* Linking segments into strokes: section 2.1.5 of the paper. */
#include "support.h"

enum { MAX_EDGES = 8 };

struct test_edge {
    uint32_t from, to; /* nodes */
    uint32_t object;
    bool unseen; /* it has no segment; any other edge is seen whole */
};

struct sketch {
    struct hg_vec3 nodes[2 * MAX_EDGES]; /* in pixels */
    struct test_edge edges[MAX_EDGES];   /* up to the first that leads nowhere */
    struct hg_link_settings settings;
};

#define EDGE(first, ...)                   \
    {                                      \
        .from = (first), .to = __VA_ARGS__ \
    }

static struct hg_strokes link_sketch(const struct sketch *sketch)
{
    const struct hg_camera camera = pixel_camera(200, 200);
    struct hg_line lines[MAX_EDGES];
    struct hg_line_origin origins[MAX_EDGES];
    struct hg_segment pieces[MAX_EDGES];
    uint32_t numbers[MAX_EDGES];
    uint8_t touches[MAX_EDGES];
    struct hg_important_edges edges = {0, lines, origins, NULL};
    struct hg_segments segments = {0, pieces, numbers, touches};

    for (uint32_t i = 0; i < MAX_EDGES && sketch->edges[i].from != sketch->edges[i].to; i++) {
        const struct test_edge edge = sketch->edges[i];
        lines[i] = (struct hg_line){{sketch->nodes[edge.from], sketch->nodes[edge.to]}};
        origins[i] = (struct hg_line_origin){.nodes = {edge.from, edge.to}, .object = edge.object, .kinds = HG_CREASE};
        edges.count++;
        if (edge.unseen)
            continue;
        for (int k = 0; k < 2; k++)
            pieces[segments.count].ends[k] = hg_camera_project(&camera, lines[i].ends[k]);
        numbers[segments.count] = i;
        touches[segments.count++] = HG_TOUCHES_START | HG_TOUCHES_END;
    }

    const struct hg_link_settings settings[2] = {sketch->settings, sketch->settings};
    const struct hg_link_inputs inputs = {&camera, &edges, &segments, settings};
    struct hg_strokes strokes;
    ASSERT_OK(hg_link_segments(&inputs, &test_arena, &strokes, &test_error));
    return strokes;
}

START_TEST(a_chain_becomes_one_stroke_in_order)
{
    const struct sketch sketch = {{{10, 50, 0}, {40, 55, 0}, {70, 50, 0}, {100, 55, 0}},
                                  {EDGE(2, 3), EDGE(0, 1), EDGE(1, 2)},
                                  {.angle = 60, .depth = 1}};
    const struct hg_strokes strokes = link_sketch(&sketch);
    ck_assert_uint_eq(strokes.count, 1);
    ck_assert_uint_eq(strokes.point_count, 4);
    for (int i = 0; i < 4; i++)
        ASSERT_AT(strokes.points[i], sketch.nodes[i].x, sketch.nodes[i].y);
}

START_TEST(a_turn_past_the_link_angle_ends_the_stroke)
{
    /* The turn is atan (30 / 40) = 36.87 degrees. */
    struct sketch sketch = {
        {{10, 50, 0}, {50, 50, 0}, {90, 80, 0}}, {EDGE(0, 1), EDGE(1, 2)}, {.angle = 37, .depth = 3, .gap = 2}};
    ck_assert_uint_eq(link_sketch(&sketch).count, 1);
    sketch.settings.angle = 36.8;
    ck_assert_uint_eq(link_sketch(&sketch).count, 2);
}

START_TEST(the_straightest_way_wins_at_a_junction)
{
    /* Node 2 lies 37 degrees off the way from node 0, and node 3 only 7. */
    const struct sketch sketch = {{{10, 50, 0}, {50, 50, 0}, {90, 80, 0}, {90, 45, 0}},
                                  {EDGE(0, 1), EDGE(1, 2), EDGE(1, 3)},
                                  {.angle = 60, .depth = 1}};
    const struct hg_strokes strokes = link_sketch(&sketch);
    ck_assert_uint_eq(strokes.count, 2);

    const struct hg_polyline longer =
        hg_strokes_polyline(&strokes, hg_strokes_polyline(&strokes, 0).count == 3 ? 0 : 1);
    ck_assert_uint_eq(longer.count, 3);
    ASSERT_AT(longer.points[2], 90, 45);
}

START_TEST(the_link_depth_counts_edges_through_the_graph)
{
    /* The next segment is the third edge on. The two between run away from the eye, so only the graph joins the ends.
     */
    struct sketch sketch = {{{10, 50, 0}, {50, 50, 0}, {50.5, 50, 50}, {51, 50, 100}, {90, 50, 100}},
                            {EDGE(0, 1), EDGE(1, 2, .unseen = true), EDGE(2, 3, .unseen = true), EDGE(3, 4)},
                            {.angle = 60, .gap = 2}};
    for (int depth = 0; depth <= 4; depth++) {
        sketch.settings.depth = depth;
        ck_assert_uint_eq(link_sketch(&sketch).count, depth >= 3 ? 1 : 2);
    }

    /* No depth draws across more than the gap. */
    sketch.settings.gap = 0.9;
    ck_assert_uint_eq(link_sketch(&sketch).count, 2);
}

START_TEST(depth_0_links_nothing)
{
    const struct sketch sketch = {
        {{10, 50, 0}, {50, 50, 0}, {90, 50, 0}}, {EDGE(0, 1), EDGE(1, 2)}, {.angle = 60, .depth = 0, .gap = 2}};
    ck_assert_uint_eq(link_sketch(&sketch).count, 2);
}

START_TEST(ends_link_if_they_are_close_in_space_and_not_just_on_the_screen)
{
    struct sketch sketch = {{{10, 50, 0}, {50, 50, 0}, {51, 50, 0}, {90, 50, 0}},
                            {EDGE(0, 1), EDGE(2, 3)},
                            {.angle = 60, .depth = 3, .gap = 2}};
    ck_assert_uint_eq(link_sketch(&sketch).count, 1);
    sketch.nodes[2].z = 100;
    ck_assert_uint_eq(link_sketch(&sketch).count, 2);
}

START_TEST(objects_are_never_linked)
{
    /* Straight on through a shared node, across an unseen edge, and across a small gap. */
    const struct sketch sketch = {
        {{10, 50, 0}, {50, 50, 0}, {90, 50, 0}, {91, 50, 0}, {130, 50, 0}, {131, 50, 0}, {170, 50, 0}},
        {EDGE(0, 1), EDGE(1, 2, .object = 1), EDGE(2, 3, .unseen = true), EDGE(3, 4), EDGE(5, 6, .object = 1)},
        {.angle = 180, .depth = 8, .gap = 5, .reversed = true}};
    const struct hg_strokes strokes = link_sketch(&sketch);
    ck_assert_uint_eq(strokes.count, 4);
    ck_assert_uint_eq(strokes.objects[0] + strokes.objects[1] + strokes.objects[2] + strokes.objects[3], 2);
}

START_TEST(opposed_segments_link_on_request_and_the_longer_leads)
{
    struct sketch sketch = {
        {{10, 50, 0}, {30, 50, 0}, {90, 50, 0}}, {EDGE(0, 1), EDGE(2, 1)}, {.angle = 60, .depth = 1}};
    ck_assert_uint_eq(link_sketch(&sketch).count, 2);

    sketch.settings.reversed = true;
    const struct hg_strokes strokes = link_sketch(&sketch);
    ck_assert_uint_eq(strokes.count, 1);
    ASSERT_AT(strokes.points[0], 90, 50);
}

START_TEST(a_loop_closes_and_starts_at_its_top)
{
    const struct sketch sketch = {{{10, 50, 0}, {50, 10, 0}, {90, 50, 0}, {50, 90, 0}},
                                  {EDGE(2, 3), EDGE(3, 0), EDGE(0, 1), EDGE(1, 2)},
                                  {.angle = 91, .depth = 1}};
    const struct hg_strokes strokes = link_sketch(&sketch);
    ck_assert_uint_eq(strokes.count, 1);
    ck_assert_uint_eq(strokes.point_count, 5);
    ASSERT_AT(strokes.points[0], 50, 10);
    ASSERT_AT(strokes.points[1], 90, 50);
    ASSERT_AT(strokes.points[4], 50, 10);
}

Suite *link_suite(void)
{
    return SUITE("link", a_chain_becomes_one_stroke_in_order, a_turn_past_the_link_angle_ends_the_stroke,
                 the_straightest_way_wins_at_a_junction, the_link_depth_counts_edges_through_the_graph,
                 depth_0_links_nothing, ends_link_if_they_are_close_in_space_and_not_just_on_the_screen,
                 objects_are_never_linked, opposed_segments_link_on_request_and_the_longer_leads,
                 a_loop_closes_and_starts_at_its_top);
}
