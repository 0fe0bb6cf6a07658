#include "raster/gl_outlines.h"

#include "base/buckets.h"
#include "gl/tiles.h"

enum { ROW_LENGTH = 16 * HG_SAMPLES };

_Static_assert(HG_SAMPLES == 16, "the shader is told so below");
static const struct hg_gl_program program = {.fragment = HG_GL_PIECES("outlines"),
                                             .definitions = "#define SAMPLES 16\n"};

bool hg_sample_batch_start(struct hg_sample_batch *batch, const struct hg_sampled_pixel *pixels, size_t count,
                           struct hg_arena *arena)
{
    struct hg_sampled_pixel *copy = count ? hg_arena_copy(arena, pixels, count * sizeof *pixels) : NULL;
    *batch = (struct hg_sample_batch){.pixels = copy, .pixel_count = copy ? count : 0};
    return copy != NULL;
}

void hg_sample_batch_add(struct hg_sample_batch *batch, const struct hg_scan_triangle *triangle, uint32_t pixel,
                         struct hg_arena *arena)
{
    const struct hg_pixel_place place = batch->pixels[pixel].place;
    float sides[3];
    for (int k = 0; k < 3; k++)
        sides[k] = (float)hg_scan_side_at(triangle, k, place.x, place.y);

    const float nearness = (float)hg_slope_at(triangle->slope, place.x + 0.5, place.y + 0.5);
    const struct hg_touch_record touch = {
        .at_centre = {sides[0], sides[1], sides[2], nearness},
        .per_x = {-(float)triangle->sides[0].dy, -(float)triangle->sides[1].dy, -(float)triangle->sides[2].dy,
                  (float)(triangle->slope.per_x / HG_SUBPIXELS)},
        .per_y = {(float)triangle->sides[0].dx, (float)triangle->sides[1].dx, (float)triangle->sides[2].dx,
                  (float)(triangle->slope.per_y / HG_SUBPIXELS)},
        .least = triangle->least,
        .most = triangle->most,
        .face = triangle->face,
        .pixel = pixel};
    HG_PUSH(arena, &batch->touches, touch);
}

/* Puts the batches on the device as one. Returns how many pixels that has, or 0 if there is nothing to draw. */
static size_t put_batches(struct hg_gl *gl, const struct hg_sample_batch *batches, size_t count,
                          struct hg_arena *scratch)
{
    size_t touch_count = 0;
    for (size_t b = 0; b < count; b++)
        touch_count += batches[b].touches.count;
    struct hg_touch_record *touches = HG_NEW_RAW(scratch, struct hg_touch_record, touch_count);
    if (!touches || !touch_count)
        return 0;

    size_t pixel_count = 0;
    for (size_t b = 0, at = 0; b < count; pixel_count += batches[b++].pixel_count)
        for (size_t i = 0; i < batches[b].touches.count; i++, at++) {
            touches[at] = batches[b].touches.items[i];
            touches[at].pixel += (uint32_t)pixel_count;
        }

    struct hg_buckets by_pixel = hg_buckets_start(pixel_count, scratch);
    while (hg_buckets_pass(&by_pixel, scratch))
        for (uint32_t i = 0; i < touch_count; i++)
            hg_buckets_add(&by_pixel, touches[i].pixel, i);
    uint32_t *starts = HG_NEW_RAW(scratch, uint32_t, pixel_count + 1);
    if (scratch->failed)
        return 0;

    for (size_t i = 0; i <= pixel_count; i++)
        starts[i] = (uint32_t)by_pixel.starts[i];
    hg_gl_put_array(gl, "touches", HG_GL_UVEC4, touches, touch_count * sizeof *touches / sizeof(hg_gl_row));
    hg_gl_put_array(gl, "touch_starts", HG_GL_UINT, starts, pixel_count + 1);
    hg_gl_put_array(gl, "touch_numbers", HG_GL_UINT, by_pixel.items, touch_count);
    return pixel_count;
}

static void set_uniforms(struct hg_gl *gl, size_t pixel_count)
{
    float offsets[HG_SAMPLES][2];
    for (int s = 0; s < HG_SAMPLES; s++) {
        offsets[s][0] = hg_sample_xs[s];
        offsets[s][1] = hg_sample_ys[s];
    }
    hg_gl_set_floats(gl, "offsets", (const float *)offsets, sizeof offsets / sizeof(float));
    HG_GL_SET_FLOATS(gl, "tie", HG_SCAN_TIE);
    HG_GL_SET_INTEGERS(gl, "row_length", ROW_LENGTH);
    HG_GL_SET_INTEGERS(gl, "pixel_count", (int32_t)pixel_count);
}

static void merge_batch(const struct hg_sample_batch *batch, const uint32_t *faces, const float *nearness)
{
    for (size_t i = 0; i < batch->pixel_count * HG_SAMPLES; i++) {
        struct hg_sampled_pixel *pixel = &batch->pixels[i / HG_SAMPLES];
        if (nearness[i] > pixel->nearness[i % HG_SAMPLES]) {
            pixel->faces[i % HG_SAMPLES] = faces[i];
            pixel->nearness[i % HG_SAMPLES] = nearness[i];
        }
    }
}

void hg_gl_outlines_draw(struct hg_gl *gl, const struct hg_sample_batch *batches, size_t count, struct hg_arena *arena)
{
    static const struct hg_gl_target targets[] = {{"sample_faces", HG_GL_RGBA}, {"sample_nearness", HG_GL_RGBA}};
    struct hg_arena scratch = {0};
    const size_t pixel_count = put_batches(gl, batches, count, &scratch);
    const size_t rows = (pixel_count * HG_SAMPLES + ROW_LENGTH - 1) / ROW_LENGTH;
    uint32_t *faces = HG_NEW(&scratch, uint32_t, rows * ROW_LENGTH);
    float *nearness = HG_NEW(&scratch, float, rows *ROW_LENGTH);

    if (pixel_count && !scratch.failed) {
        hg_gl_use(gl, &program);
        set_uniforms(gl, pixel_count);
        const struct hg_rectangle all = {0, 0, ROW_LENGTH, (int)rows};
        for (struct hg_gl_tiles tiles = hg_gl_tiles_start(gl, all); hg_gl_tiles_next(&tiles);) {
            const size_t first = (size_t)tiles.tile.top * ROW_LENGTH + (size_t)tiles.tile.left;
            hg_gl_start_tile(gl, tiles.tile, targets, HG_COUNT(targets));
            hg_gl_draw_tile(gl);
            hg_gl_read(gl, 0, faces + first, ROW_LENGTH);
            hg_gl_read(gl, 1, nearness + first, ROW_LENGTH);
        }
        for (size_t b = 0, first = 0; b < count; first += batches[b++].pixel_count * HG_SAMPLES)
            merge_batch(&batches[b], faces + first, nearness + first);
    }
    arena->failed |= scratch.failed;
    hg_arena_free(&scratch);
}
