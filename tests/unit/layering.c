/* The face buffer of folded paper: hand-worked stacks, and random ones against the rule as one ray sees it. */
#include "leaves.h"

enum { WIDTH = 72, HEIGHT = 70, HEAP = 9, UNSURE = MOST_LEAVES };

static struct hg_camera looking_from(struct hg_vec3 eye, bool is_parallel)
{
    return camera_of((struct hg_view){.eye = eye, .fov = 30, .ortho = is_parallel ? 3 : 0}, WIDTH, HEIGHT);
}

static uint32_t polygon_of(const struct leaves *leaves, uint32_t face)
{
    return face == HG_NONE ? HG_NONE : leaves->model->scene.mesh.polygons[face];
}

static uint32_t seen_at(const struct leaves *leaves, const struct hg_camera *camera, struct hg_vec3 point)
{
    const struct hg_face_buffer faces = draw_faces(leaves->model, camera, false);
    const struct hg_screen_point place = hg_camera_project(camera, point);
    return polygon_of(leaves, hg_runs_at(&faces.runs, (int)place.x, (int)place.y));
}

static void add_level(struct leaves *leaves, struct hg_vec3 low, double width, double height)
{
    LEAF(leaves, "BBBB", low, {low.x + width, low.y, low.z}, {low.x + width, low.y + height, low.z},
         {low.x, low.y + height, low.z});
}

/* The sheet's area is 4, so its side is 2, and 3% of that is 0.06. Leaf 1 lies on leaf 0, but has sunk through it. */
static uint32_t seen_when_sunk(double depth, const char *name, const char *value, const struct hg_camera *camera)
{
    struct leaves *leaves = leaves_new();
    add_level(leaves, VEC(-1, -0.5, 0), 2, 1);
    add_level(leaves, VEC(-1, -0.5, -depth), 2, 1);
    leaves_lay(leaves, 1, 0);
    leaves_finish(leaves);
    if (name)
        model_set(leaves->model, name, value);
    return seen_at(leaves, camera, VEC(0, 0, 0));
}

START_TEST(the_band_is_three_per_cent_of_the_sheet_unless_it_is_set)
{
    for (int view = 0; view < 8; view++) {
        const struct hg_camera camera = looking_from(VEC(0, 0, (view & 1 ? -1 : 1) * (view & 2 ? 40 : 4)), view & 4);
        const uint32_t by_relation = view & 1 ? 0 : 1;
        ck_assert_uint_eq(seen_when_sunk(0.059, NULL, NULL, &camera), by_relation);
        ck_assert_uint_eq(seen_when_sunk(0.061, NULL, NULL, &camera), !by_relation);
        ck_assert_uint_eq(seen_when_sunk(0.199, "depth-band", "10", &camera), by_relation);
        ck_assert_uint_eq(seen_when_sunk(0.201, "depth-band", "10", &camera), !by_relation);
        ck_assert_uint_eq(seen_when_sunk(0.001, "method", "z", &camera), !by_relation);
        ck_assert_uint_eq(seen_when_sunk(2, "method", "or", &camera), by_relation);
    }
}
END_TEST

START_TEST(four_strips_may_each_lie_on_the_next)
{
    struct leaves *leaves = leaves_new();
    add_level(leaves, VEC(-1, -1, 0), 2, 0.5);
    add_level(leaves, VEC(0.5, -1, 0), 0.5, 2);
    add_level(leaves, VEC(-1, 0.5, 0), 2, 0.5);
    add_level(leaves, VEC(-1, -1, 0), 0.5, 2);
    for (uint32_t i = 0; i < 4; i++)
        leaves_lay(leaves, i, (i + 1) % 4);
    leaves_finish(leaves);

    const struct hg_vec3 crossings[4] = {{0.75, -0.75, 0}, {0.75, 0.75, 0}, {-0.75, 0.75, 0}, {-0.75, -0.75, 0}};
    for (int view = 0; view < 4; view++) {
        const struct hg_camera camera = looking_from(VEC(2, 1, view & 1 ? -6 : 6), view & 2);
        for (uint32_t i = 0; i < 4; i++)
            ck_assert_uint_eq(seen_at(leaves, &camera, crossings[i]), (i + (view & 1)) % 4);
    }
}
END_TEST

/* The flap was folded onto the base, and has been opened by 135 degrees. From under it, it hides nothing. */
START_TEST(a_flap_that_is_turned_past_the_eye_is_judged_by_its_normal)
{
    struct leaves *leaves = leaves_new();
    add_level(leaves, VEC(0, -1, 0), 1, 2);
    LEAF(leaves, "BBBV", {0, 1, 0}, {-0.7, 1, 0.7}, {-0.7, -1, 0.7}, {0, -1, 0});
    leaves->sides[0][1] = leaves->sides[1][0] = 1;
    leaves_finish(leaves);
    model_set(leaves->model, "method", "or");

    const struct hg_camera past_flap = looking_from(VEC(-6, 0, 2), true);
    const struct hg_camera past_base = looking_from(VEC(6, 0, -2), true);
    ck_assert_uint_eq(seen_at(leaves, &past_flap, VEC(0.5, 0, 0)), 1);
    ck_assert_uint_eq(seen_at(leaves, &past_base, VEC(0.5, 0, 0)), 0);
}
END_TEST

START_TEST(paper_stays_on_a_table_and_behind_a_box)
{
    struct leaves *leaves = leaves_new();
    add_level(leaves, VEC(-1, -1, 0), 2, 2);
    add_level(leaves, VEC(-1, -1, 0), 2, 2);
    leaves_lay(leaves, 1, 0);
    model_rectangle(leaves->model, VEC(-3, -3, 0), 6, 6);
    model_box(leaves->model, VEC(0.3, 0.3, -1), VEC(0.9, 0.9, 0.01)); /* its top is well within the band */
    leaves_finish(leaves);

    for (int view = 0; view < 2; view++) {
        const struct hg_camera camera = looking_from(VEC(1, -3, 5), view);
        for (int i = -4; i <= 4; i++)
            ck_assert_uint_eq(seen_at(leaves, &camera, VEC(0.2 * i, -0.05 * i * i, 0)), 1);
        ck_assert_uint_eq(seen_at(leaves, &camera, VEC(1.2, 0, 0)), 2);
        ck_assert_uint_eq(seen_at(leaves, &camera, VEC(0.6, 0.6, 0.01)), 8);
    }
}
END_TEST

/* Leaves that pass through each other, face either way, and have any relation at all, circles at one point included. */
static struct leaves *random_heap(double tilt, struct hg_vec3 centres[HEAP])
{
    struct leaves *leaves = leaves_new();
    for (uint32_t i = 0; i < HEAP; i++) {
        const struct hg_vec3 centre = {random_between(-0.5, 0.5), random_between(-0.5, 0.5), random_between(-0.1, 0.1)};
        const struct hg_vec2 slope = {random_between(-tilt, tilt), random_between(-tilt, tilt)};
        const double start = random_between(0, 7);
        const double step = (random_between(0, 1) < 0.5 ? 2 : -2) * HG_PI / (3 + i % 3);
        struct hg_vec3 corners[5];
        centres[i] = centre;
        for (int k = 0; k < 5; k++) {
            const struct hg_vec2 arm = {0.8 * cos(start + k * step), 0.8 * sin(start + k * step)};
            corners[k] = hg_add(centre, VEC(arm.x, arm.y, hg_dot2(arm, slope)));
        }
        leaves_add(leaves, &"BBBBB"[2 - i % 3], corners);

        for (uint32_t other = 0; other < i; other++) {
            const double lot = random_between(0, 1);
            if (lot < 0.8)
                leaves_lay(leaves, lot < 0.4 ? i : other, lot < 0.4 ? other : i);
        }
    }
    leaves_finish(leaves);
    return leaves;
}

struct sight {
    const struct leaves *leaves;
    const struct hg_camera *camera;
    double band; /* in the model's units */
    bool is_or;
    const struct hg_vec3 *centres;
};

/* Above 0 if `other` lies on the side of a leaf that the eye is on, and the more so the more squarely it is seen. */
static double side_toward(const struct sight *sight, uint32_t leaf, uint32_t other)
{
    const struct hg_vec3 ray = hg_normalize(hg_camera_ray(sight->camera, sight->centres[leaf]));
    return -sight->leaves->sides[leaf][other] * hg_dot(hg_normalize(sight->leaves->normals[leaf]), ray);
}

static bool lies_over(const struct sight *sight, uint32_t upper, uint32_t lower)
{
    const double votes[2] = {side_toward(sight, lower, upper), -side_toward(sight, upper, lower)};
    return sight->is_or ? votes[0] + votes[1] > 0 : votes[0] > 0 && votes[1] > 0;
}

static uint32_t seen_by_ray(const struct sight *sight, double x, double y)
{
    const struct leaves *leaves = sight->leaves;
    const struct hg_camera *camera = sight->camera;
    const struct hg_vec3 across = hg_add_scaled(hg_scale(camera->right, (x - WIDTH / 2.0) / camera->scale), camera->up,
                                                (HEIGHT / 2.0 - y) / camera->scale);
    const struct hg_vec3 start = camera->parallel ? hg_add(camera->view.eye, across) : camera->view.eye;
    const struct hg_vec3 ray = hg_add_scaled(camera->forward, across, camera->parallel ? 0 : 1 / camera->focus);

    double depths[HEAP];
    uint32_t nearest = 0;
    for (uint32_t i = 0; i < HEAP; i++)
        depths[i] = INFINITY;
    for (size_t t = 0; t < leaves->model->scene.mesh.triangle_count; t++) {
        struct hg_mesh one = leaves->model->scene.mesh;
        const uint32_t i = one.polygons[t];
        one.triangles += t;
        one.triangle_count = 1;
        if (cast_ray(&one, start, ray, 0) != HG_NONE)
            depths[i] = hg_dot(leaves->normals[i], hg_sub(leaves->corners[i], start)) / hg_dot(leaves->normals[i], ray);
        nearest = depths[i] < depths[nearest] ? i : nearest;
    }

    const double limit = depths[nearest] + sight->band;
    uint32_t best = HG_NONE;
    for (uint32_t i = 0; i < HEAP && isfinite(limit); i++) {
        bool is_out = depths[i] > limit;
        for (uint32_t k = 0; k < HEAP; k++)
            is_out |= depths[k] <= limit && lies_over(sight, k, i);
        if (!is_out && (best == HG_NONE || depths[i] < depths[best]))
            best = i;
    }
    return best == HG_NONE && isfinite(limit) ? nearest : best;
}

/* Rounding may decide a point that is very near the rim of a region. */
static uint32_t surely_seen(const struct sight *sight, double x, double y)
{
    const uint32_t seen = seen_by_ray(sight, x - 0.02, y - 0.02);
    for (int k = 1; k < 4; k++)
        if (seen_by_ray(sight, x + (k & 1 ? 0.02 : -0.02), y + (k & 2 ? 0.02 : -0.02)) != seen)
            return UNSURE;
    return seen;
}

static void check_centres(const struct sight *sight, const struct hg_face_buffer *faces)
{
    int on_paper = 0;
    int wrong = 0;
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++) {
            const uint32_t expected = surely_seen(sight, x + 0.5, y + 0.5);
            on_paper += expected < HEAP;
            wrong += expected != UNSURE && expected != polygon_of(sight->leaves, hg_runs_at(&faces->runs, x, y));
        }
    ck_assert_int_gt(on_paper, 500);
    ck_assert_int_eq(wrong, 0);
}

/* Each polygon has at least the samples that are surely its own. */
static void check_samples(const struct sight *sight, const struct hg_face_buffer *faces)
{
    static const int rows[HG_SAMPLES] = {3, 11, 7, 15, 1, 9, 5, 13, 2, 10, 6, 14, 0, 8, 4, 12};
    int wrong = 0;
    ck_assert_uint_gt(faces->fragment_count, 200);
    for (size_t i = 0; i < faces->fragment_count;) {
        const struct hg_pixel_place place = faces->places[i];
        int shares[HEAP + 1] = {0};
        for (int total = 0; total < HG_SAMPLES; total += faces->shares[i++])
            shares[HG_MIN(polygon_of(sight->leaves, faces->fragment_faces[i]), HEAP)] += faces->shares[i];
        for (int s = 0; s < HG_SAMPLES; s++) {
            const uint32_t expected = surely_seen(sight, place.x + (s + 0.5) / 16, place.y + (rows[s] + 0.5) / 16);
            wrong += expected != UNSURE && --shares[HG_MIN(expected, HEAP)] < 0;
        }
    }
    ck_assert_int_eq(wrong, 0);
}

START_TEST(each_pixel_and_sample_follows_the_rule)
{
    static const struct {
        const char *name, *value;
        double share;
    } rules[] = {{"method", "orz", 0.03}, {"depth-band", "8", 0.08}, {"method", "or", 1000}, {"method", "z", 0}};
    for (int round = 0; round < 16; round++) {
        struct hg_vec3 centres[HEAP];
        const struct leaves *leaves = random_heap(round % 3 == 2 ? 2 : 0.15, centres);
        const struct hg_camera camera =
            looking_from(VEC(random_between(-4, 4), random_between(-2, 2), round & 4 ? -4 : 4), round & 8);
        model_set(leaves->model, rules[round % 4].name, rules[round % 4].value);

        const struct sight sight = {leaves, &camera, rules[round % 4].share * sqrt(leaves->area), round % 4 == 2,
                                    centres};
        const struct hg_face_buffer faces = draw_faces(leaves->model, &camera, true);
        check_centres(&sight, &faces);
        check_samples(&sight, &faces);
    }
}
END_TEST

START_TEST(neither_the_order_of_faces_nor_the_threads_matter)
{
    const struct leaves *leaves = random_heap(0.3, (struct hg_vec3[HEAP]){{0, 0, 0}});
    const struct hg_camera camera = looking_from(VEC(1, 2, 5), false);
    const struct hg_face_buffer first = draw_faces(leaves->model, &camera, true);

    leaves->model->context.threads = 3;
    const struct hg_face_buffer threaded = draw_faces(leaves->model, &camera, true);
    ck_assert_uint_eq(threaded.fragment_count, first.fragment_count);
    ck_assert_mem_eq(threaded.shares, first.shares, first.fragment_count);
    ck_assert_mem_eq(threaded.fragment_faces, first.fragment_faces, first.fragment_count * sizeof(uint32_t));

    struct hg_mesh *mesh = &leaves->model->scene.mesh;
    const size_t count = mesh->triangle_count;
    struct hg_triangle *triangles = HG_NEW(&test_arena, struct hg_triangle, count);
    uint32_t *polygons = HG_NEW(&test_arena, uint32_t, count);
    for (size_t t = 0; t < count; t++) {
        triangles[t] = mesh->triangles[count - 1 - t];
        polygons[t] = mesh->polygons[count - 1 - t];
    }
    mesh->triangles = triangles;
    mesh->polygons = polygons;

    const struct hg_face_buffer reversed = draw_faces(leaves->model, &camera, true);
    int differences = 0;
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++) {
            const uint32_t face = hg_runs_at(&first.runs, x, y);
            differences += hg_runs_at(&threaded.runs, x, y) != face;
            differences += hg_runs_at(&reversed.runs, x, y) != (face == HG_NONE ? face : count - 1 - face);
        }
    ck_assert_int_eq(differences, 0);
}
END_TEST

Suite *layering_suite(void)
{
    return SUITE("layering", the_band_is_three_per_cent_of_the_sheet_unless_it_is_set,
                 four_strips_may_each_lie_on_the_next, a_flap_that_is_turned_past_the_eye_is_judged_by_its_normal,
                 paper_stays_on_a_table_and_behind_a_box, each_pixel_and_sample_follows_the_rule,
                 neither_the_order_of_faces_nor_the_threads_matter);
}
