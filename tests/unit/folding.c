/* Folding flat: published counts, a brute-force oracle, faults, and shapes that come folded. */
#include "support.h"

#include "fold/order/layering.h"
#include "fold/order/reflect.h"
#include "fold/order/sat.h"
#include "fold/pattern/assemble.h"

#include <stdlib.h>

static const struct hg_fold_request first_state = {.tolerance = NAN};

static struct hg_diagram *sheet_new(void)
{
    struct hg_diagram *sheet = HG_NEW(&test_arena, struct hg_diagram, 1);
    sheet->arena = &test_arena;
    return sheet;
}

static uint32_t vertex_at(struct hg_diagram *sheet, struct hg_vec2 point)
{
    for (uint32_t v = 0; v < sheet->points.count; v++)
        if (hg_distance2(sheet->points.items[v], point) < 1e-9)
            return v;
    HG_PUSH(&test_arena, &sheet->points, point);
    return (uint32_t)sheet->points.count - 1;
}

/* Counter-clockwise, with a letter for each side; '.' leaves it to the neighbour. */
static void add_face(struct hg_diagram *sheet, const char *letters, const struct hg_vec2 *corners)
{
    const size_t count = strlen(letters);
    for (size_t i = 0; i < count; i++) {
        const uint32_t from = vertex_at(sheet, corners[i]);
        const uint32_t to = vertex_at(sheet, corners[(i + 1) % count]);
        HG_PUSH(&test_arena, &sheet->corners, from);
        if (letters[i] != '.')
            HG_PUSH(&test_arena, &sheet->lines,
                    (struct hg_fold_line){{from, to}, .assignment = (enum hg_assignment)letters[i]});
    }
    ck_assert(hg_diagram_close_face(sheet));
}
#define FACE(sheet, letters, ...) add_face(sheet, letters, (const struct hg_vec2[]){__VA_ARGS__})

/* The letters are for the bottom, the right, the top and the left. */
static void add_cell(struct hg_diagram *sheet, const char *letters, double x, double y, double width)
{
    FACE(sheet, letters, {x, y}, {x + width, y}, {x + width, y + 1}, {x, y + 1});
}

/* A row of cells with these digits as widths, and these creases between them. */
static struct hg_diagram *strip_of(const char *widths, const char *creases)
{
    struct hg_diagram *sheet = sheet_new();
    for (int i = 0, x = 0; widths[i]; x += widths[i++] - '0')
        add_cell(sheet, (const char[]){'B', (char)(creases[i] ? creases[i] : 'B'), 'B', i ? '.' : 'B', 0}, x, 0,
                 widths[i] - '0');
    return sheet;
}

static struct hg_diagram *map_of(int columns, int rows)
{
    struct hg_diagram *sheet = sheet_new();
    for (int y = 0; y < rows; y++)
        for (int x = 0; x < columns; x++)
            add_cell(
                sheet,
                (const char[]){y ? '.' : 'B', x + 1 < columns ? 'U' : 'B', y + 1 < rows ? 'U' : 'B', x ? '.' : 'B', 0},
                x, y, 1);
    return sheet;
}

/* Turns the sheet, and rounds its points to a multiple of `grain` unless that is 0. */
static struct hg_diagram *turned(struct hg_diagram *sheet, double radians, double grain)
{
    for (size_t v = 0; v < sheet->points.count; v++) {
        struct hg_vec2 *point = &sheet->points.items[v];
        const struct hg_vec3 p = hg_rotate(VEC(point->x, point->y, 0), VEC(0, 0, 1), radians);
        *point = grain > 0 ? (struct hg_vec2){round(p.x / grain) * grain, round(p.y / grain) * grain}
                           : (struct hg_vec2){p.x, p.y};
    }
    return sheet;
}

static struct hg_origami assembled(const struct hg_diagram *sheet)
{
    struct hg_origami origami;
    ASSERT_OK(hg_assemble(sheet, &origami, &test_error));
    return origami;
}

static bool fold(const struct hg_diagram *sheet, const char *state, bool count, struct hg_fold_result *result)
{
    const struct hg_origami flat = assembled(sheet);
    const struct hg_fold_request request = {.state = state, .count = count, .tolerance = NAN};
    return hg_fold_flat(&flat.pattern, &request, &test_arena, result, &test_error);
}

static struct hg_fold_result counted(const struct hg_diagram *sheet)
{
    struct hg_fold_result result;
    ASSERT_OK(fold(sheet, NULL, true, &result));
    return result;
}

/* A digit for each pair. */
static const char *state_text(const struct hg_layers *layers)
{
    char *text = HG_NEW(&test_arena, char, layers->pair_count + 1);
    for (size_t i = 0; i < layers->pair_count; i++)
        text[i] = (char)('0' + layers->sides[i]);
    return text;
}

START_TEST(a_valley_brings_the_fronts_together)
{
    const struct hg_origami valley = counted(strip_of("21", "V")).origami;
    ck_assert_int_eq(hg_layer_side(&valley.layers, 0, 1), 1);
    ck_assert_int_eq(hg_layer_side(&valley.layers, 1, 0), 1);
    for (size_t v = 0; v < valley.pattern.vertex_count; v++)
        ASSERT_AT(valley.positions[v], 2 - fabs(valley.pattern.points[v].x - 2), valley.pattern.points[v].y);

    const struct hg_origami mountain = counted(strip_of("21", "M")).origami;
    ck_assert_int_eq(hg_layer_side(&mountain.layers, 0, 1), -1);
    ck_assert_int_eq(hg_layer_side(&mountain.layers, 1, 0), -1);
}

/* Sequences A000136, A001415 and A001418 of the OEIS. */
START_TEST(stamps_and_maps_have_their_known_counts)
{
    const char *stamps[] = {"1", "2", "6", "16", "50", "144", "462", "1392", "4536"};
    for (int n = 1; n <= (int)HG_COUNT(stamps); n++)
        ck_assert_str_eq(counted(map_of(n, 1)).states, stamps[n - 1]);

    const char *two_rows[] = {"2", "8", "60", "320", "1980"};
    for (int n = 1; n <= (int)HG_COUNT(two_rows); n++)
        ck_assert_str_eq(counted(map_of(n, 2)).states, two_rows[n - 1]);
    ck_assert_str_eq(counted(map_of(3, 3)).states, "1368");
}

START_TEST(a_rounded_drawing_folds_as_the_exact_one)
{
    for (int digits = 3; digits <= 12; digits++) {
        const struct hg_fold_result result = counted(turned(map_of(4, 2), random_between(0, 7), pow(10, -digits)));
        ck_assert_uint_eq(result.origami.layers.pair_count, 8 * 7 / 2);
        ck_assert_str_eq(result.states, "320");

        /* Faces that only touch do not come to overlap, although a strip has no vertex that shows its error. */
        const struct hg_diagram *steps = turned(strip_of("11111", "FVFF"), random_between(0, 7), pow(10, -digits - 3));
        ck_assert_uint_eq(counted(steps).origami.layers.pair_count, 2);
    }
}

START_TEST(the_assignments_of_a_map_share_its_states_out)
{
    struct hg_origami map = assembled(map_of(5, 2));
    struct hg_crease *creases =
        hg_arena_copy(&test_arena, map.pattern.creases, map.pattern.crease_count * sizeof *creases);
    map.pattern.creases = creases;

    long total = 0;
    int conflicts = 0;
    for (unsigned choice = 0; choice < 1U << 13; choice++) {
        for (unsigned c = 0, bits = choice; c < map.pattern.crease_count; c++)
            if (hg_crease_attaches(&creases[c])) {
                creases[c].assignment = bits & 1 ? HG_MOUNTAIN : HG_VALLEY;
                bits >>= 1;
            }
        struct hg_fold_result result;
        if (hg_fold_flat(&map.pattern, &(struct hg_fold_request){.count = true, .tolerance = NAN}, &test_arena, &result,
                         &test_error))
            total += strtol(result.states, NULL, 10);
        else
            conflicts += result.faults.items[0].kind == HG_FAULT_CONFLICT;
    }
    ck_assert_int_eq(total, 1980);
    ck_assert_int_gt(conflicts, 0); /* the smallest maps that keep Maekawa's rule and still do not fold */
}

enum { MOST_CELLS = 6 };

/* A folded strip, seen edge on. Cell i runs from ends[i] to ends[i + 1]. */
struct profile {
    int count;
    char widths[MOST_CELLS + 1], creases[MOST_CELLS];
    int ends[MOST_CELLS + 1];
};

static struct profile random_profile(void)
{
    struct profile profile = {.count = (int)random_between(3, MOST_CELLS + 1)};
    for (int i = 0, way = 1; i < profile.count; i++) {
        profile.widths[i] = (char)random_between('1', '4');
        profile.ends[i + 1] = profile.ends[i] + way * (profile.widths[i] - '0');
        if (i + 1 < profile.count)
            profile.creases[i] = "MVUUUF"[(int)random_between(0, 6)];
        way = profile.creases[i] == 'F' ? way : -way;
    }
    return profile;
}

static bool runs_right(const struct profile *profile, int cell)
{
    return profile->ends[cell + 1] > profile->ends[cell];
}

static bool covers(const struct profile *profile, int cell, double x)
{
    return (profile->ends[cell] < x) != (profile->ends[cell + 1] < x);
}

/* Around a point, the paper's ways in and out lie on a circle: up the left side and down the right. */
static int place_on_circle(const int *heights, int cell, bool right)
{
    return right ? 2 * MOST_CELLS - heights[cell] : heights[cell];
}

static bool passes_through_itself(const struct profile *profile, const int *heights, int x)
{
    int chords[MOST_CELLS][2] = {0};
    int count = 0;
    for (int i = 0; i < profile->count; i++) {
        const bool crosses = covers(profile, i, x - 0.5) && covers(profile, i, x + 0.5);
        if (crosses || (i + 1 < profile->count && profile->ends[i + 1] == x)) {
            chords[count][0] = place_on_circle(heights, i, !runs_right(profile, i));
            chords[count++][1] = place_on_circle(heights, i + !crosses, runs_right(profile, i + !crosses));
        }
    }

    bool crossed = false;
    for (int a = 0; a < count; a++)
        for (int b = 0; b < a; b++)
            crossed |= ((chords[b][0] < chords[a][0]) + (chords[b][0] < chords[a][1]) + (chords[b][1] < chords[a][0]) +
                        (chords[b][1] < chords[a][1])) %
                       2;
    return crossed;
}

static bool in_front(const struct profile *profile, const int *heights, int cell, int of)
{
    return (heights[cell] > heights[of]) == runs_right(profile, of);
}

/* As state_text would give it, or NULL if paper cannot be stacked so. */
static const char *stacked_text(const struct profile *profile, const int *heights)
{
    for (int i = 0; i + 1 < profile->count; i++)
        if (profile->creases[i] == (in_front(profile, heights, i + 1, i) ? 'M' : 'V') ||
            passes_through_itself(profile, heights, profile->ends[i + 1]))
            return NULL;

    struct hg_bytes text = {0};
    for (int a = 0; a < profile->count; a++)
        for (int b = a + 1; b < profile->count; b++) {
            const double x = 0.5 + HG_MAX(HG_MIN(profile->ends[a], profile->ends[a + 1]),
                                          HG_MIN(profile->ends[b], profile->ends[b + 1]));
            if (covers(profile, a, x) && covers(profile, b, x))
                hg_bytes_format(&test_arena, &text, "%d",
                                in_front(profile, heights, b, a) * HG_SECOND_IN_FRONT +
                                    in_front(profile, heights, a, b) * HG_FIRST_IN_FRONT);
        }
    return hg_bytes_string(&test_arena, &text);
}

static size_t find_text(const char *const *texts, size_t count, const char *text)
{
    size_t at = 0;
    while (at < count && strcmp(texts[at], text) != 0)
        at++;
    return at;
}

/* Tries every order of the cells. `states` has room for them all. */
static size_t list_states(const struct profile *profile, const char **states)
{
    size_t count = 0;
    for (int code = 0, rest = 0; !rest; code++) {
        int heights[MOST_CELLS] = {0};
        rest = code;
        for (int i = 0; i < profile->count; rest /= ++i) {
            heights[i] = heights[rest % (i + 1)];
            heights[rest % (i + 1)] = i;
        }
        const char *text = stacked_text(profile, heights);
        if (text && find_text(states, count, text) == count)
            states[count++] = text;
    }
    return count;
}

START_TEST(every_state_of_a_strip_has_one_number)
{
    for (int trial = 0; trial < 150; trial++) {
        const struct profile profile = random_profile();
        const char *states[720];
        const size_t count = list_states(&profile, states);
        const struct hg_diagram *sheet = turned(strip_of(profile.widths, profile.creases), random_between(0, 7), 0);

        struct hg_fold_result result;
        for (size_t n = 0; n < count; n++) {
            ASSERT_OK(fold(sheet, hg_arena_format(&test_arena, "%zu", n), false, &result));
            const size_t at = find_text(states, count, state_text(&result.origami.layers));
            ck_assert_msg(at < count, "state %zu of %s %s is wrong or came before", n, profile.widths, profile.creases);
            states[at] = "taken";
        }
        ASSERT_REFUSED(fold(sheet, hg_arena_format(&test_arena, "%zu", count), false, &result),
                       count ? hg_arena_format(&test_arena, "number %zu ", count) : "pass through itself");
    }
}

START_TEST(counts_and_states_go_beyond_64_bits)
{
    struct hg_diagram *sheet = sheet_new();
    for (int piece = 0; piece < 70; piece++) {
        add_cell(sheet, "BUBB", 3 * piece, 0, 1);
        add_cell(sheet, "BBB.", 3 * piece + 1, 0, 1);
    }
    const struct hg_fold_result first = counted(sheet);
    ck_assert_str_eq(first.states, "1180591620717411303424");

    struct hg_fold_result last;
    ASSERT_OK(fold(sheet, "1180591620717411303423", false, &last));
    for (uint32_t piece = 0; piece < 70; piece++)
        ck_assert_int_ne(hg_layer_side(&first.origami.layers, 2 * piece, 2 * piece + 1),
                         hg_layer_side(&last.origami.layers, 2 * piece, 2 * piece + 1));
    ASSERT_REFUSED(fold(sheet, "1180591620717411303424", false, &last), "number 1180591620717411303424");
    ASSERT_REFUSED(fold(sheet, "last", false, &last), "whole number");
}

START_TEST(a_state_is_found_among_too_many_to_count)
{
    struct hg_fold_result first;
    struct hg_fold_result other;
    ASSERT_OK(fold(map_of(5, 5), NULL, false, &first));
    ASSERT_OK(fold(map_of(5, 5), "7", false, &other));
    ck_assert_str_ne(state_text(&first.origami.layers), state_text(&other.origami.layers));

    const struct hg_origami map = assembled(map_of(8, 8));
    struct hg_progress progress = hg_progress_start(0.01, &test_error);
    const struct hg_fold_request hasty = {.count = true, .progress = &progress, .tolerance = NAN};
    ASSERT_REFUSED(hg_fold_flat(&map.pattern, &hasty, &test_arena, &first, &test_error), "time limit");
}

/* A square with a pleat going out from each side. */
static struct hg_diagram *square_twist(void)
{
    struct hg_diagram *sheet = sheet_new();
    FACE(sheet, "MMMM", {0, -1}, {1, 0}, {0, 1}, {-1, 0});
    for (int quarter = 0; quarter < 4; quarter++) {
        FACE(sheet, "VBM.", {0, -1}, {3, -1}, {3, 0}, {1, 0});
        FACE(sheet, "BB..", {0, -3}, {3, -3}, {3, -1}, {0, -1});
        turned(sheet, HG_PI / 2, 1);
    }
    return sheet;
}

START_TEST(a_twist_lies_in_a_cycle)
{
    const struct hg_fold_result twist = counted(square_twist());
    ck_assert_str_eq(twist.states, "1");

    /* The pleats are faces 1, 3, 5 and 7. Each lies on the same side of the next, all the way round. */
    const int side = hg_layer_side(&twist.origami.layers, 7, 1);
    ck_assert_int_ne(side, 0);
    for (uint32_t pleat = 1; pleat < 7; pleat += 2)
        ck_assert_int_eq(hg_layer_side(&twist.origami.layers, pleat, pleat + 2), side);
}

START_TEST(a_flap_in_a_notch_overlaps_nothing_there)
{
    for (int reach = 2; reach <= 4; reach++) {
        /* A face like a C, with a flap on its upper arm that folds down across the notch, 2 high, to its lower arm. */
        struct hg_diagram *sheet = sheet_new();
        FACE(sheet, "BBBBBBVBB", {0, 0}, {3, 0}, {3, 1}, {1, 1}, {1, 3}, {3, 3}, {3, 4}, {2, 4}, {0, 4});
        FACE(sheet, ".BBB", {2, 4}, {3, 4}, {3, 4 + reach}, {2, 4 + reach});
        FACE(sheet, "BBBB", {1, 1}, {3, 1}, {3, 1.5}, {1, 1.5}); /* a loose piece in the notch */
        const struct hg_fold_result result = counted(turned(sheet, reach, 0));
        ck_assert_int_eq(hg_layer_side(&result.origami.layers, 0, 2), 0);
        ck_assert_int_eq(hg_layer_side(&result.origami.layers, 1, 2) != 0, reach > 2);
        ck_assert_str_eq(result.states, reach > 2 ? "2" : "1");
    }
}

/* A frame of two faces like a C, which meet at x = 2 below the hole, and at x = `top` above it. */
static struct hg_diagram *frame_of(const char *letters, double top)
{
    struct hg_diagram *sheet = sheet_new();
    FACE(sheet, letters, {0, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 2}, {top, 2}, {top, 3}, {0, 3});
    FACE(sheet, "BBB.BBB.", {2, 0}, {4, 0}, {4, 3}, {top, 3}, {top, 2}, {3, 2}, {3, 1}, {2, 1});
    return sheet;
}

static void assert_fault(const struct hg_diagram *sheet, const char *words, enum hg_fault_kind kind, struct hg_vec2 at)
{
    struct hg_fold_result result;
    ASSERT_REFUSED(fold(sheet, NULL, false, &result), words);
    ck_assert_uint_ge(result.faults.count, 1);
    for (size_t i = 0; i < result.faults.count; i++) {
        ck_assert_int_eq(result.faults.items[i].kind, kind);
        ck_assert_double_lt(hg_distance2(assembled(sheet).pattern.points[result.faults.items[i].index], at), 0.6);
    }
}

START_TEST(paper_must_close_around_a_hole)
{
    ck_assert_uint_eq(counted(frame_of("BVBBBVBB", 2)).origami.layers.pair_count, 1);
    ck_assert_uint_eq(counted(frame_of("BVBBBCBB", 2.5)).origami.layers.pair_count, 1);
    ck_assert_uint_eq(counted(frame_of("BJBBBFBB", 2.5)).origami.layers.pair_count, 0);
    assert_fault(frame_of("BVBBBVBB", 2.1), "tear", HG_FAULT_TEAR, (struct hg_vec2){2.1, 2.5});
    assert_fault(frame_of("BVBBBFBB", 2), "tear", HG_FAULT_TEAR, (struct hg_vec2){2, 2.5});

    struct hg_fold_result result;
    ASSERT_REFUSED(fold(frame_of("BVBBBMBB", 2), NULL, false, &result), "pass through itself");
}

/* Four creases at the origin, the first of which ends at (1, lean). */
static struct hg_diagram *vertex_of(const char *creases, double lean)
{
    const struct hg_vec2 ends[] = {{1, lean}, {0, 1}, {-1, 0}, {0, -1}};
    struct hg_diagram *sheet = sheet_new();
    for (int i = 0; i < 4; i++)
        FACE(sheet, ((const char[]){creases[i], 'B', '.', 0}), {0, 0}, ends[i], ends[(i + 1) % 4]);
    return sheet;
}

START_TEST(a_vertex_keeps_the_rules_of_kawasaki_and_maekawa)
{
    const struct hg_vec2 centre = {0, 0};
    assert_fault(vertex_of("MMMV", 0.02), "Kawasaki", HG_FAULT_KAWASAKI, centre);
    assert_fault(vertex_of("MMVV", 0), "Maekawa", HG_FAULT_MAEKAWA, centre);
    assert_fault(vertex_of("MFVF", 0), "Maekawa", HG_FAULT_MAEKAWA, centre);
    assert_fault(vertex_of("MUMF", 0), "mark as flat", HG_FAULT_MAEKAWA, centre);
    ck_assert_str_eq(counted(vertex_of("MMMV", 1e-4)).states, "1");
    ck_assert_str_eq(counted(vertex_of("MFMF", 0)).states, "1");

    const struct hg_pattern solved = counted(vertex_of("MMMU", 0)).origami.pattern;
    ck_assert_int_eq(solved.creases[solved.sides[solved.offsets[3]]].assignment, HG_VALLEY);
}

START_TEST(a_conflict_is_narrowed_to_its_faces)
{
    /* Two long flaps cannot both fold over the short cell between them. */
    struct hg_fold_result result;
    ASSERT_REFUSED(fold(strip_of("333313333", "MVMVVMVM"), NULL, false, &result), "pass through itself");
    ck_assert_uint_eq(result.faults.count, 3);
    for (uint32_t i = 0; i < 3; i++) {
        ck_assert_int_eq(result.faults.items[i].kind, HG_FAULT_CONFLICT);
        ck_assert_uint_eq(result.faults.items[i].index, 3 + i);
    }
}

/* Gives all pairs to the SAT solver at once, with no propagation, which then has to accept the answer. */
static enum hg_outcome solve_by_sat(const struct hg_diagram *sheet)
{
    const struct hg_pattern pattern = assembled(sheet).pattern;
    const struct hg_reflection reflection = hg_reflect(&pattern, &test_arena);
    HG_LIST(struct hg_vec2) corners = {0};
    for (size_t i = 0; i < pattern.offsets[pattern.face_count]; i++)
        HG_PUSH(&test_arena, &corners, reflection.positions[pattern.corners[i]]);

    struct hg_progress progress = hg_progress_start(0, &test_error);
    const struct hg_flat_sheet flat = {&pattern, corners.items, reflection.flipped, NULL};
    struct hg_layering layering = {.sheet = &flat, .progress = &progress, .size = 1, .doubt = NAN};
    hg_layering_solve(&layering);
    hg_arena_adopt(&test_arena, &layering.memory);

    struct hg_order *order = &layering.order;
    struct hg_pair_list open = {0};
    hg_order_undo(order, 0);
    for (size_t i = 0; i < layering.given.count; i++)
        hg_order_assume(order, layering.given.items[i]);
    for (uint32_t a = 0; a < pattern.face_count; a++)
        for (uint32_t b = a + 1; b < pattern.face_count; b++)
            if (hg_order_is_open(order, (struct hg_pair){a, b}))
                HG_PUSH(&test_arena, &open, (struct hg_pair){a, b});

    const enum hg_outcome outcome = hg_sat_order(order, (struct hg_group){open.items, open.count});
    order->followed = 0;
    ck_assert(outcome != HG_ORDERED ||
              (2 * order->known == hg_bits_total(&order->related) && hg_order_follow(order) == HG_ORDERED));
    return outcome;
}

START_TEST(the_sat_solver_agrees)
{
    ck_assert_int_eq(solve_by_sat(map_of(5, 4)), HG_ORDERED);
    ck_assert_int_eq(solve_by_sat(square_twist()), HG_ORDERED);
    ck_assert_int_eq(solve_by_sat(strip_of("313", "VV")), HG_CONFLICT);
}

/* Gives the warnings. */
static const char *complete(struct hg_origami *origami, const struct hg_face_order *orders, size_t count)
{
    char *log = HG_NEW(&test_arena, char, HG_MESSAGE_SIZE);
    test_error.log = fmemopen(log, HG_MESSAGE_SIZE, "w");
    test_error.program = "test";
    origami->layers = (struct hg_layers){0};
    ASSERT_OK(hg_fold_complete(origami, orders, count, &first_state, &test_arena, &test_error));
    ck_assert_int_eq(fclose(test_error.log), 0);
    test_error.log = NULL;
    return log;
}
#define COMPLETE(origami, ...)                                     \
    complete(origami, (const struct hg_face_order[]){__VA_ARGS__}, \
             HG_COUNT(((const struct hg_face_order[]){__VA_ARGS__})))

START_TEST(a_folded_shape_gets_the_orders_that_its_file_leaves_out)
{
    struct hg_origami pleat = counted(strip_of("111", "VM")).origami;
    const char *whole = state_text(&pleat.layers);
    ck_assert_str_eq(complete(&pleat, NULL, 0), "");
    ck_assert_str_eq(state_text(&pleat.layers), whole);

    struct hg_origami apart = counted(strip_of("111", "FV")).origami;
    ck_assert_str_eq(COMPLETE(&apart, {2, 0, -1}, {0, 2, 1}), "");
    ck_assert_uint_eq(apart.layers.pair_count, 2);
    ck_assert_int_eq(hg_layer_side(&apart.layers, 0, 2), -1);
    ck_assert_int_eq(hg_layer_side(&apart.layers, 2, 0), -1);
    ck_assert_int_eq(hg_layer_side(&apart.layers, 1, 2), 1);
}

START_TEST(impossible_orders_are_kept_with_a_warning)
{
    struct hg_origami fold = counted(strip_of("11", "V")).origami;
    ck_assert_ptr_nonnull(strstr(COMPLETE(&fold, {1, 0, -1}), "mountains and valleys"));
    ck_assert_int_eq(fold.pattern.creases[fold.pattern.sides[1]].assignment, HG_MOUNTAIN);

    /* A file that has all of its creases the other way round is read so. */
    for (int i = 0; i < 2; i++) {
        struct hg_origami flaps = counted(strip_of("131", i ? "VM" : "VV")).origami;
        COMPLETE(&flaps, {0, 1, -1});
        ck_assert_int_eq(hg_layer_side(&flaps.layers, 1, 2), i ? 1 : -1);
    }

    /* Face 2 lies inside the fold between faces 0 and 1, and goes on through it. */
    struct hg_origami pierced = counted(strip_of("213", "VM")).origami;
    ck_assert_ptr_nonnull(strstr(COMPLETE(&pierced, {2, 0, 1}, {1, 2, 1}), "through itself"));
    ck_assert_int_eq(hg_layer_side(&pierced.layers, 0, 2), 1);
    ck_assert_int_eq(hg_layer_side(&pierced.layers, 2, 1), 1);
    ck_assert_int_eq(hg_layer_side(&pierced.layers, 0, 1), 1);
}

START_TEST(layers_keep_their_order_around_a_bend)
{
    for (int trial = 0; trial < 20; trial++) {
        /* Four cells are folded double, and then bent where two creases lie on each other. */
        struct hg_origami bent = counted(strip_of("1111", "FUF")).origami;
        struct hg_vec3 *positions = HG_NEW(&test_arena, struct hg_vec3, bent.pattern.vertex_count);
        const struct hg_vec3 axis = hg_normalize(VEC(random_between(-1, 1), random_between(-1, 1), 0.3));
        for (size_t v = 0; v < bent.pattern.vertex_count; v++) {
            const struct hg_vec3 p = bent.positions[v];
            positions[v] = hg_rotate(p.x < 0.5 ? VEC(1, p.y, 1) : p, axis, trial);
        }
        bent.positions = positions;

        const int side = hg_layer_side(&bent.layers, 1, 2);
        ck_assert_str_eq(complete(&bent, NULL, 0), "");
        ck_assert_uint_eq(bent.layers.pair_count, 2);
        ck_assert_int_eq(hg_layer_side(&bent.layers, 0, 3), side);
        ck_assert_int_eq(hg_layer_side(&bent.layers, 3, 0), side);
    }
}

Suite *folding_suite(void)
{
    return SUITE("folding", a_valley_brings_the_fronts_together, stamps_and_maps_have_their_known_counts,
                 a_rounded_drawing_folds_as_the_exact_one, the_assignments_of_a_map_share_its_states_out,
                 every_state_of_a_strip_has_one_number, counts_and_states_go_beyond_64_bits,
                 a_state_is_found_among_too_many_to_count, a_twist_lies_in_a_cycle,
                 a_flap_in_a_notch_overlaps_nothing_there, paper_must_close_around_a_hole,
                 a_vertex_keeps_the_rules_of_kawasaki_and_maekawa, a_conflict_is_narrowed_to_its_faces,
                 the_sat_solver_agrees, a_folded_shape_gets_the_orders_that_its_file_leaves_out,
                 impossible_orders_are_kept_with_a_warning, layers_keep_their_order_around_a_bend);
}
