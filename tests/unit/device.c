/* The device of --backend gl. What it draws is tested in tests/pipe/test_backends.py. */
#include "support.h"

#include "gl/tiles.h"

static const struct hg_gl_target target = {"picture", HG_GL_RGBA};
static const struct hg_rectangle small = {0, 0, 8, 8};

/* NULL in a build without EGL. */
static struct hg_gl *open_device(int tile_side)
{
    struct hg_gl *gl = hg_gl_open((struct hg_gl_request){.tile_side = tile_side}, &test_error);
    ck_assert_msg(gl || strstr(test_error.message, "built without EGL"), "%s", test_error.message);
    return gl;
}

START_TEST(tiles_cover_an_area_once)
{
    enum { SIDE = 16, WIDTH = 53, HEIGHT = 37 };
    const struct hg_rectangle area = {5, 4, WIDTH, HEIGHT};
    struct hg_gl *gl = open_device(SIDE);
    if (!gl)
        return;

    int visits[HEIGHT][WIDTH] = {0};
    for (struct hg_gl_tiles tiles = hg_gl_tiles_start(gl, area); hg_gl_tiles_next(&tiles);) {
        ck_assert(tiles.tile.right - tiles.tile.left <= SIDE && tiles.tile.bottom - tiles.tile.top <= SIDE);
        for (int y = tiles.tile.top; y < tiles.tile.bottom; y++)
            for (int x = tiles.tile.left; x < tiles.tile.right; x++)
                visits[y][x]++;
    }
    for (int i = 0; i < WIDTH * HEIGHT; i++)
        ck_assert_int_eq(visits[i / WIDTH][i % WIDTH], i % WIDTH >= area.left && i / WIDTH >= area.top);
    hg_gl_close(gl);
}

START_TEST(the_first_failure_is_kept_and_nothing_is_read_after_it)
{
    const struct hg_gl_program broken = {.fragment = HG_GL_PIECES("levels"), .definitions = "#error on purpose\n"};
    struct hg_gl *gl = open_device(0);
    if (!gl)
        return;

    uint32_t pixels[8 * 8] = {7};
    hg_gl_start_tile(gl, small, &target, 1);
    ASSERT_OK(hg_gl_ok(gl, &test_error));
    hg_gl_use(gl, &broken);
    hg_gl_put_array(gl, "endless", HG_GL_BYTE, pixels, SIZE_MAX);
    hg_gl_draw_tile(gl);
    hg_gl_read(gl, 0, pixels, 8);
    ASSERT_REFUSED(hg_gl_ok(gl, &test_error), "on purpose");
    ck_assert_uint_eq(pixels[0], 7);
    hg_gl_close(gl);
}

START_TEST(an_array_that_no_texture_can_hold_is_refused)
{
    struct hg_gl *gl = open_device(0);
    if (!gl)
        return;
    hg_gl_put_array(gl, "endless", HG_GL_BYTE, "", SIZE_MAX);
    ASSERT_REFUSED(hg_gl_ok(gl, &test_error), "'endless' does not fit in a texture");
    hg_gl_close(gl);
}

Suite *device_suite(void)
{
    return SUITE("device", tiles_cover_an_area_once, the_first_failure_is_kept_and_nothing_is_read_after_it,
                 an_array_that_no_texture_can_hold_is_refused);
}
