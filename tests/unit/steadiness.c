/* Strokes from one frame of a turntable to the next, half a degree on. */
#include "support.h"

#include "lines/inking/strips.h"

enum { SIDE = 400, FRAMES = 180, RIB_STEP = 5 };

/* No point of the models moves more than 1.3 pixels a frame, and ribs are about as far apart. */
static const double match_pixels = 2;

/* The two sides of a fold are next to each other on the screen, but not in space. */
static const double match_units = 0.15;

static const double long_stroke_pixels = 30;

struct tally {
    size_t strokes, swapped;
    size_t points, jumped; /* by over a fifth of the nominal width */
    double worst_jump;
};

struct frame {
    struct hg_camera camera;
    struct hg_strips strips;
};

static struct hg_vec3 place_in_space(const struct frame *frame, const struct hg_rib *rib)
{
    return hg_camera_unproject(&frame->camera, (struct hg_screen_point){rib->centre.x, rib->centre.y, rib->nearness});
}

/* The nearest rib of the other frame; NULL if the line is not there. */
static const struct hg_rib *match(const struct frame *frame, const struct hg_rib *rib, const struct frame *other)
{
    const struct hg_rib *best = NULL;
    double least = match_pixels * match_pixels;
    for (size_t i = 0; i < other->strips.ribs.count; i++) {
        const struct hg_rib *candidate = &other->strips.ribs.items[i];
        const double dx = candidate->centre.x - rib->centre.x;
        const double dy = candidate->centre.y - rib->centre.y;
        if (dx * dx + dy * dy < least &&
            hg_distance(place_in_space(frame, rib), place_in_space(other, candidate)) < match_units) {
            least = dx * dx + dy * dy;
            best = candidate;
        }
    }
    return best;
}

static void compare_strip(const struct frame *frame, struct hg_strip strip, const struct frame *before,
                          double half_width, struct tally *tally)
{
    /* A rib points to the right of the stroke's way, so it turns over when the stroke does. */
    int agreement = 0;
    for (uint32_t i = 0; i < strip.count; i += RIB_STEP) {
        const struct hg_rib *rib = &frame->strips.ribs.items[strip.first + i];
        const struct hg_rib *earlier = match(frame, rib, before);
        if (!earlier)
            continue;
        const double jump = fabsf(rib->half_width - earlier->half_width) / half_width;
        agreement += glms_vec2_dot(rib->across, earlier->across) > 0 ? 1 : -1;
        tally->points++;
        tally->jumped += jump > 0.2;
        tally->worst_jump = fmax(tally->worst_jump, jump);
    }

    if (strip.stroke_length > long_stroke_pixels && strip.count > 4 * RIB_STEP) {
        tally->strokes++;
        tally->swapped += agreement < 0;
    }
}

static struct tally turn(struct model *model, const char *taper)
{
    model_set(model, "stroke-width", "5");
    model_set(model, "stroke-ink", "black");
    model_set(model, "stroke-texture", "solid");
    model_set(model, "stroke-taper", taper);
    model_set(model, "stroke-swell", "0.45");
    model_set(model, "stroke-smoothing", "4");
    model_set(model, "mitre-limit", "1.5");
    model_set(model, "min-length", "1");
    model_set(model, "seed", "0");
    model_finish(model);
    struct hg_brush *brushes = hg_brushes_prepare(&model->context, &test_error);
    ASSERT_OK(brushes && hg_brushes_pose(&model->context, brushes, &test_error));
    ASSERT_OK(brushes != NULL);

    struct tally tally = {0};
    struct frame before = {0};
    for (int number = 0; number < FRAMES; number++) {
        const struct hg_vec3 eye = hg_rotate(VEC(0, 1.5, 6), VEC(0, 1, 0), (20 + 0.5 * number) * HG_DEGREE);
        struct frame frame = {.camera = camera_of((struct hg_view){.eye = eye, .fov = 35}, SIDE, SIDE)};
        const struct hg_strokes strokes = draw_lines(model, &frame.camera).strokes;
        ASSERT_OK(hg_strips_build(&strokes, brushes, &frame.camera, &test_arena, &frame.strips, &test_error));

        for (size_t i = 0; i < frame.strips.strips.count; i++)
            compare_strip(&frame, frame.strips.strips.items[i], &before, 2.5 * SIDE / 1000, &tally);
        before = frame;
    }
    return tally;
}

static void assert_steady(struct tally tally, double allowed_share)
{
    ck_assert_uint_ge(tally.strokes, FRAMES);
    ck_assert_uint_gt(tally.points, (size_t)50 * FRAMES);
    ck_assert_uint_eq(tally.swapped, 0);
    ck_assert_msg((double)tally.jumped <= allowed_share * (double)tally.points,
                  "%zu of %zu points jump in width, the worst by %g of it", tally.jumped, tally.points,
                  tally.worst_jump);
}

/* Where a line comes into view, the tapered end beside it rightly fills out. With no taper, nothing may jump. */
static const double share_near_new_lines = 0.01;

static struct model *torus(void)
{
    struct model *model = model_for_lines();
    model->flips = 0x9e3779b1;
    model_torus(model, 24);
    return model;
}

static struct model *boxes(void)
{
    struct model *model = model_for_lines();
    model_box(model, VEC(-1, -0.8, -0.6), VEC(1, 0.1, 0.6));
    model_box(model, VEC(-0.7, 0.2, -0.3), VEC(0.2, 1, 0.4));
    return model;
}

START_TEST(tapered_silhouettes_keep_their_way_and_width)
{
    assert_steady(turn(torus(), "30"), share_near_new_lines);
}

START_TEST(tapered_creases_keep_their_way_and_width)
{
    assert_steady(turn(boxes(), "30"), share_near_new_lines);
}

START_TEST(the_swell_of_a_silhouette_never_jumps)
{
    assert_steady(turn(torus(), "0"), 0);
}

START_TEST(the_swell_of_a_crease_never_jumps)
{
    assert_steady(turn(boxes(), "0"), 0);
}

Suite *steadiness_suite(void)
{
    return SUITE("steadiness", tapered_silhouettes_keep_their_way_and_width, tapered_creases_keep_their_way_and_width,
                 the_swell_of_a_silhouette_never_jumps, the_swell_of_a_crease_never_jumps);
}
