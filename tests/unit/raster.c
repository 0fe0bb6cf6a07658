/* The rasteriser, from single triangles to the face buffer. */
#include "support.h"

#include "raster/scan.h"

enum { SIDE = 48, STRIDE = SIDE + HG_SCAN_LANES };

struct canvas {
    float nearness[SIDE * STRIDE];
    uint32_t faces[SIDE * STRIDE];
};

typedef void draw_function(const struct hg_band *band, const struct hg_scan_triangle *triangle);

/* Clears the canvas, and draws face 1. */
static void draw_alone(struct canvas *canvas, draw_function *draw, struct hg_screen_point a, struct hg_screen_point b,
                       struct hg_screen_point c)
{
    const struct hg_band band = {
        .area = {0, 0, SIDE, SIDE}, .stride = STRIDE, .nearness = canvas->nearness, .faces = canvas->faces};
    const struct hg_scan_vertex corners[3] = {hg_scan_vertex(a), hg_scan_vertex(b), hg_scan_vertex(c)};
    struct hg_scan_triangle triangle;
    memset(canvas, 0, sizeof *canvas);
    if (hg_scan_prepare(&corners[0], &corners[1], &corners[2], 1, &triangle))
        draw(&band, &triangle);
}

START_TEST(the_vector_way_draws_what_the_plain_way_does)
{
    static struct canvas plain;
    static struct canvas vector;
    size_t covered = 0;
    for (int trial = 0; trial < 600; trial++) {
        /* Every other triangle has its corners on half pixels, so that its sides run through centres. */
        const double grid = trial % 2 ? 2 : 4096;
        struct hg_screen_point corners[3];
        for (int k = 0; k < 3; k++) {
            corners[k].x = round(grid * random_between(-7, SIDE + 7)) / grid;
            corners[k].y = round(grid * random_between(-7, SIDE + 7)) / grid;
            corners[k].nearness = random_between(1, 2);
        }
        draw_alone(&plain, hg_scan_draw_spans, corners[0], corners[1], corners[2]);
        draw_alone(&vector, trial % 4 < 2 ? hg_scan_draw_blocks : hg_scan_draw_rows, corners[0], corners[1],
                   corners[2]);

        double worst = 0;
        for (size_t i = 0; i < HG_COUNT(plain.faces); i++) {
            worst = fmax(worst, fabsf(plain.nearness[i] - vector.nearness[i]));
            covered += plain.faces[i];
        }
        ck_assert(memcmp(plain.faces, vector.faces, sizeof plain.faces) == 0);
        ck_assert_double_lt(worst, 1e-4);
    }
    ck_assert_uint_gt(covered, 10000);
}

/* A grid larger than the canvas, with each corner moved by some half pixels. */
static void assert_watertight(draw_function *draw)
{
    enum { CELL = 8, CORNERS = SIDE / CELL + 3 };
    struct hg_screen_point grid[CORNERS][CORNERS];
    for (int y = 0; y < CORNERS; y++) {
        for (int x = 0; x < CORNERS; x++) {
            grid[y][x].x = CELL * (x - 1) + round(random_between(-3, 3)) / 2;
            grid[y][x].y = CELL * (y - 1) + round(random_between(-3, 3)) / 2;
            grid[y][x].nearness = 1;
        }
    }

    static struct canvas canvas;
    uint32_t layers[SIDE * STRIDE] = {0};
    for (int triangle = 0; triangle < 2 * (CORNERS - 1) * (CORNERS - 1); triangle++) {
        const int x = triangle / 2 % (CORNERS - 1);
        const int y = triangle / 2 / (CORNERS - 1);
        draw_alone(&canvas, draw, grid[y][x], grid[y + 1][x + 1], triangle % 2 ? grid[y][x + 1] : grid[y + 1][x]);
        for (size_t i = 0; i < HG_COUNT(layers); i++)
            layers[i] += canvas.faces[i];
    }

    size_t wrong = 0;
    for (size_t i = 0; i < HG_COUNT(layers); i++)
        wrong += layers[i] != (i % STRIDE < SIDE);
    ck_assert_uint_eq(wrong, 0);
}

START_TEST(neighbours_leave_no_gap_and_share_no_pixel)
{
    for (int trial = 0; trial < 4; trial++) {
        assert_watertight(hg_scan_draw_spans);
        assert_watertight(hg_scan_draw_blocks);
        assert_watertight(hg_scan_draw_rows);
    }
}

/* A torus with a bar through it, on a floor that runs on behind the eye. */
static struct model *still_life(void)
{
    struct model *model = model_new();
    model_torus(model, 6);
    model->object = "second";
    model_box(model, VEC(-1.7, -0.2, -0.1), VEC(1.7, 0.1, 0.3));
    POLYGON(model, {-30, -0.9, -3}, {30, -0.9, -3}, {30, -0.9, 40}, {-30, -0.9, 40});
    model_finish(model);
    return model;
}

/* The ray is made from the view's numbers alone, for a camera on the z axis, so that t is the depth. */
static uint32_t face_on_ray(const struct hg_mesh *mesh, const struct hg_camera *camera, double x, double y)
{
    const struct hg_view *view = &camera->view;
    const struct hg_vec3 aside = {(x - camera->width / 2.0) / camera->height, 0.5 - y / camera->height, 0};
    if (view->ortho == 0)
        return cast_ray(mesh, view->eye, hg_add_scaled(VEC(0, 0, -1), aside, 2 * tan(view->fov * HG_DEGREE / 2)),
                        view->near);

    const struct hg_vec3 direction = {-view->shear[0], -view->shear[1], -1};
    return cast_ray(mesh, hg_add_scaled(hg_scale(aside, view->ortho), direction, -view->eye.z), direction, view->near);
}

/* Corners are snapped to 1/256 of a pixel, so a ray that close to the centre will do. */
static bool ray_agrees(const struct hg_mesh *mesh, const struct hg_camera *camera, int x, int y, uint32_t face)
{
    static const double nudges[][2] = {{0, 0}, {1, 1}, {1, -1}, {-1, 1}, {-1, -1}};
    for (size_t i = 0; i < HG_COUNT(nudges); i++)
        if (face_on_ray(mesh, camera, x + 0.5 + nudges[i][0] / 256, y + 0.5 + nudges[i][1] / 256) == face)
            return true;
    return false;
}

START_TEST(the_face_buffer_shows_what_rays_hit)
{
    enum { WIDTH = 90, HEIGHT = 70 };
    static const struct hg_view views[] = {
        {.eye = {0, 0, 4}, .fov = 55},
        {.eye = {0, 0, 4}, .fov = 55, .near = 3.4}, /* cuts the torus open */
        {.eye = {0, 0, 4}, .ortho = 3.3},
        {.eye = {0, 0, 4}, .ortho = 3.3, .shear = {0.3, 0.45}, .near = 3.4},
    };
    const struct model *model = still_life();
    for (size_t v = 0; v < HG_COUNT(views); v++) {
        const struct hg_camera camera = camera_of(views[v], WIDTH, HEIGHT);
        const struct hg_face_buffer faces = draw_faces(model, &camera, v % 2);

        int wrong = 0;
        int covered = 0;
        for (int i = 0; i < WIDTH * HEIGHT; i++) {
            const uint32_t face = hg_runs_at(&faces.runs, i % WIDTH, i / WIDTH);
            wrong += !ray_agrees(&model->scene.mesh, &camera, i % WIDTH, i / WIDTH, face);
            covered += face != HG_NONE;
        }
        ck_assert_msg(wrong == 0, "view %zu has %d wrong pixels", v, wrong);
        ck_assert_int_gt(covered, WIDTH * HEIGHT / 10);
    }
}

START_TEST(of_two_faces_in_one_plane_the_first_stays)
{
    struct model *model = model_new();
    POLYGON(model, {2, 2, 2}, {40, 2, 40}, {2, 40, 2});
    POLYGON(model, {-90, -90, -90}, {300, -90, 300}, {-90, 300, -90});
    model_finish(model);
    const struct hg_camera camera = pixel_camera(SIDE, SIDE);
    const struct hg_face_buffer faces = draw_faces(model, &camera, false);

    for (int i = 2; i < 20; i++)
        ck_assert_uint_eq(hg_runs_at(&faces.runs, i, i), 0);
    ck_assert_uint_eq(hg_runs_at(&faces.runs, 30, 30), 1);
}

/* The samples of a pixel that are on any face; -1 if it has no fragments. */
static int share_at(const struct hg_face_buffer *faces, int x, int y)
{
    int total = 0;
    int covered = 0;
    for (size_t i = 0; i < faces->fragment_count; i++) {
        if (faces->places[i].x == x && faces->places[i].y == y) {
            total += faces->shares[i];
            covered += faces->fragment_faces[i] == HG_NONE ? 0 : faces->shares[i];
        }
    }
    ck_assert(total == 0 || total == HG_SAMPLES);
    return total ? covered : -1;
}

START_TEST(an_outline_pixel_is_shared_by_area)
{
    /* The rectangle reaches n sixteenths into column 20, and as far into row 32. */
    for (int n = 1; n < HG_SAMPLES; n++) {
        struct model *model = model_new();
        model_rectangle(model, VEC(4, 4, 0), 16 + n / 16.0, 28 + n / 16.0);
        model_finish(model);
        const struct hg_camera camera = pixel_camera(SIDE, SIDE);
        const struct hg_face_buffer faces = draw_faces(model, &camera, true);

        ck_assert_int_eq(share_at(&faces, 20, 10), n);
        ck_assert_int_eq(share_at(&faces, 10, 32), n);
        ck_assert_int_eq(share_at(&faces, 4, 10), -1);  /* this side is between two pixels */
        ck_assert_int_eq(share_at(&faces, 12, 18), -1); /* the diagonal is no outline */
        ck_assert_uint_eq(draw_faces(model, &camera, false).fragment_count, 0);
    }
}

START_TEST(the_thread_count_changes_no_byte)
{
    struct model *model = still_life();
    const struct hg_camera camera = camera_of((struct hg_view){.eye = {1, 1, 4}, .fov = 50}, 333, 301);
    const struct hg_face_buffer alone = draw_faces(model, &camera, true);
    const struct hg_chunk expected = hg_layout_write(&hg_face_layout, &alone, 1, &test_arena);
    ck_assert_uint_gt(alone.fragment_count, 0);

    for (model->context.threads = 2; model->context.threads <= 16; model->context.threads *= 2) {
        const struct hg_face_buffer shared = draw_faces(model, &camera, true);
        const struct hg_chunk found = hg_layout_write(&hg_face_layout, &shared, 1, &test_arena);
        ck_assert_uint_eq(found.size, expected.size);
        ck_assert(memcmp(found.data, expected.data, found.size) == 0);
    }
}

/* The strip lies between two rows of centres, and covers a quarter of each pixel from x = 2 to 11. */
START_TEST(a_strip_that_misses_every_centre_still_has_its_share)
{
    struct model *model = model_new();
    model_rectangle(model, VEC(2, 5, 1), 10, 0.25);
    model_finish(model);
    const struct hg_camera camera = pixel_camera(16, 16);
    const struct hg_face_buffer faces = draw_faces(model, &camera, true);

    unsigned pixels = 0;
    for (size_t i = 0; i < faces.fragment_count; i++) {
        if (faces.fragment_faces[i] != HG_NONE) {
            ck_assert_uint_eq(faces.places[i].y, 5);
            ck_assert_uint_eq(faces.shares[i], HG_SAMPLES / 4);
            pixels++;
        }
    }
    ck_assert_uint_eq(pixels, 10);
}

/* Long and thin, it may hit no centre for many pixels in a row. Samples measure one roughly, and many well. */
START_TEST(a_needle_has_its_area_in_any_direction)
{
    double found = 0;
    double expected = 0;
    for (int degrees = 1; degrees < 360; degrees += 7) {
        const struct hg_vec3 along = {cos(degrees * HG_DEGREE), sin(degrees * HG_DEGREE), 0.3};
        const struct hg_vec3 middle = {random_between(62, 66), random_between(62, 66), 30};
        const double width = random_between(0.3, 1);
        const struct hg_vec3 apex = hg_add_scaled(middle, along, random_between(-60, 60));
        struct model *model = model_new();
        POLYGON(model, hg_add_scaled(middle, along, -60), hg_add_scaled(middle, along, 60),
                hg_add_scaled(apex, VEC(-along.y, along.x, 0), width));
        model_finish(model);
        const struct hg_camera camera = pixel_camera(128, 128);
        const struct hg_face_buffer faces = draw_faces(model, &camera, true);

        double area = 0;
        for (size_t i = 0; i < faces.fragment_count; i++)
            area += faces.fragment_faces[i] == HG_NONE ? 0 : (double)faces.shares[i] / HG_SAMPLES;
        ASSERT_NEAR(area / (60 * width), 1, 0.15);
        found += area;
        expected += 60 * width;
    }
    ASSERT_NEAR(found / expected, 1, 0.01);
}

Suite *raster_suite(void)
{
    return SUITE("raster", a_strip_that_misses_every_centre_still_has_its_share, a_needle_has_its_area_in_any_direction,
                 the_vector_way_draws_what_the_plain_way_does, neighbours_leave_no_gap_and_share_no_pixel,
                 the_face_buffer_shows_what_rays_hit, of_two_faces_in_one_plane_the_first_stays,
                 an_outline_pixel_is_shared_by_area, the_thread_count_changes_no_byte);
}
