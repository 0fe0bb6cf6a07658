#include "shade/canvas.h"

#include "base/parallel.h"
#include "shade/regions.h"

#include <string.h>

enum { BAND_ROWS = 16 };

#define HG_SETTINGS struct hg_canvas_settings
const struct hg_option hg_canvas_options[] = {
    {HG_OPTION("regions", flag, regions, NULL), .help = "give the visible regions of paper as filled shapes, for SVG"},
    {0},
};
#undef HG_SETTINGS

struct hg_work {
    const struct hg_canvas *canvas;
    struct hg_face_buffer faces;
    struct hg_stacking stacking;
    struct hg_lighting lighting;
    struct hg_hull_view hull;
    struct hg_hull_row *hull_rows; /* one for each thread, if there is a hull */
    struct hg_colour_image colour;
    uint8_t *pixels;
    struct hg_rectangle inside; /* the pixels whose centres are in the picture's window */
};

bool hg_canvas_prepare(const struct hg_context *context, struct hg_canvas *canvas, struct hg_error *error)
{
    *canvas = (struct hg_canvas){
        .scene = context->scene, .shaders = hg_shaders_choose(context, error), .threads = context->threads};
    return canvas->shaders && hg_settings_for_scene(context, hg_canvas_options, &canvas->settings, error) &&
           hg_ground_choose(context, &canvas->ground, error) && hg_folded_prepare(context, &canvas->folded, error) &&
           hg_solid_prepare(context, canvas->shaders, &canvas->solid, error) &&
           hg_hull_prepare(context, canvas->shaders, &canvas->hull, error);
}

static uint8_t *pixel_at(const struct hg_work *work, int x, int y)
{
    const struct hg_image *image = &work->colour.image;
    return work->pixels + (size_t)y * hg_image_row_size(image) + (size_t)x * image->channels;
}

static enum hg_shader shader_of(const struct hg_work *work, uint32_t face)
{
    return face == HG_NONE ? HG_SHADER_NONE : work->canvas->shaders[hg_scene_object_of(work->canvas->scene, face)];
}

/* Shades `count` pixels that see one face, from `place` on, and writes them out with this many channels. */
static void paint_span(const struct hg_work *work, uint32_t face, struct hg_pixel_place place, int count,
                       uint8_t *pixels, uint32_t channels)
{
    struct hg_span span;
    span.x = place.x;
    span.y = place.y;
    span.count = count;
    if (shader_of(work, face) == HG_SHADER_PAPER)
        hg_folded_shade(&work->canvas->folded, &work->stacking, &work->lighting, face, &span);
    else
        hg_solid_shade(&work->canvas->solid, &work->lighting, face, &span);

    for (int i = 0; i < count; i++, pixels += channels) {
        for (int c = 0; c < 3; c++)
            pixels[c] = hg_to_byte(span.colour[c][i]);
        if (channels == 4)
            pixels[3] = UINT8_MAX;
    }
}

/*
 * Mixes the fragments from `first` on that share a pixel, over what is there. Returns the one after them. `blots` has
 * what the hull lays on each, or is NULL.
 */
static size_t paint_fragments(const struct hg_work *work, size_t first, const struct hg_blot *blots)
{
    const struct hg_face_buffer *faces = &work->faces;
    const struct hg_pixel_place place = faces->places[first];
    const uint32_t channels = work->colour.image.channels;
    uint8_t *pixel = pixel_at(work, place.x, place.y);
    struct hg_pixel_mix mix = {{0}};
    size_t next = first;
    for (unsigned shares = 0; shares < HG_SAMPLES; shares += faces->shares[next++]) {
        uint8_t rgba[4] = {0, 0, 0, UINT8_MAX};
        if (shader_of(work, faces->fragment_faces[next]) == HG_SHADER_NONE)
            memcpy(rgba, pixel, channels);
        else
            paint_span(work, faces->fragment_faces[next], place, 1, rgba, 4);
        if (blots && blots[next - first].cover)
            hg_blot_ink(blots[next - first], rgba, 4);
        hg_pixel_mix_add(&mix, rgba, faces->shares[next]);
    }

    if (place.x >= work->inside.left && place.x < work->inside.right)
        hg_pixel_mix_store(&mix, pixel, channels);
    return next;
}

/* Spans stop short of each pixel that has fragments, since those may need the colour that is under it. */
static void paint_row(const struct hg_work *work, int y, const struct hg_blot *blots)
{
    const struct hg_face_buffer *faces = &work->faces;
    const size_t last_fragment = hg_faces_first_fragment(faces, 0, y + 1);
    const size_t first_fragment = hg_faces_first_fragment(faces, 0, y);
    size_t fragment = first_fragment;
    size_t run = faces->runs.rows[y];
    for (int x = 0; x < work->inside.right;) {
        const int shared = fragment < last_fragment ? faces->places[fragment].x : work->inside.right;
        if (x == shared) {
            fragment = paint_fragments(work, fragment, blots ? blots + (fragment - first_fragment) : NULL);
            x++;
            continue;
        }

        while ((int)hg_runs_end(&faces->runs, (uint32_t)y, run) <= x)
            run++;
        const int limit = x < work->inside.left ? work->inside.left : HG_MIN(x + HG_SPAN_LENGTH, work->inside.right);
        const int run_end = (int)hg_runs_end(&faces->runs, (uint32_t)y, run);
        const int end = HG_MIN(HG_MIN(limit, shared), run_end);
        if (shader_of(work, faces->runs.values[run]) != HG_SHADER_NONE && x >= work->inside.left)
            paint_span(work, faces->runs.values[run], (struct hg_pixel_place){(uint16_t)x, (uint16_t)y}, end - x,
                       pixel_at(work, x, y), work->colour.image.channels);
        x = end;
    }
}

static void paint_band(struct hg_work *work, size_t band, int thread)
{
    const struct hg_hull_row *row = work->hull_rows ? &work->hull_rows[thread] : NULL;
    const int top = work->inside.top + (int)band * BAND_ROWS;
    for (int y = top; y < HG_MIN(top + BAND_ROWS, work->inside.bottom); y++) {
        if (row)
            hg_hull_ink_row(&work->hull, &work->faces, y, row);
        paint_row(work, y, row ? row->fragments : NULL);
        for (int x = work->inside.left; row && x < work->inside.right; x++)
            if (row->pixels[x].cover)
                hg_blot_ink(row->pixels[x], pixel_at(work, x, y), work->colour.image.channels);
    }
}

static void prepare_hull(struct hg_work *work, struct hg_frame *frame)
{
    const size_t threads = (size_t)work->canvas->threads;
    work->hull = hg_hull_look(&work->canvas->hull, &frame->camera, &frame->memory);
    work->hull_rows = HG_NEW(&frame->memory, struct hg_hull_row, threads);
    for (size_t i = 0; work->hull_rows && i < threads; i++)
        work->hull_rows[i] =
            (struct hg_hull_row){HG_NEW_RAW(&frame->memory, struct hg_blot, frame->camera.width),
                                 HG_NEW_RAW(&frame->memory, struct hg_blot, (size_t)HG_SAMPLES * frame->camera.width)};
}

/* Shapes stand in for the image where they say all that it does: where there is only paper, on a plain ground. */
static bool add_regions(const struct hg_work *work, bool had_colour, struct hg_frame *frame, struct hg_error *error)
{
    const struct hg_mesh *mesh = &work->canvas->scene->mesh;
    bool is_all = !had_colour;
    for (uint32_t t = 0; t < mesh->triangle_count; t++)
        is_all &= hg_stacking_is_paper(&work->stacking, t);

    uint8_t ground[4];
    hg_ground_colour(&work->canvas->ground, ground);
    const struct hg_region_inputs inputs = {&work->stacking, &work->faces, &work->colour.image,
                                            is_all && ground[3] ? ground : NULL};
    const struct hg_regions regions = hg_regions_find(&inputs, &frame->memory);
    if (is_all)
        hg_chunks_remove(&frame->chunks, hg_colour_layout.tag);
    return hg_frame_put(frame, &hg_region_layout, &regions, error);
}

bool hg_canvas_paint(const struct hg_canvas *canvas, struct hg_frame *frame, struct hg_error *error)
{
    struct hg_work work = {.canvas = canvas, .lighting = {canvas->scene, &frame->camera, HG_KEY_AND_FILL}};
    const bool had_colour = hg_frame_has(frame, &hg_colour_layout);
    if (!hg_faces_get(frame, canvas->scene, &work.faces, error) ||
        !hg_stacking_get(frame, canvas->scene, &work.stacking, error))
        return false;
    work.pixels = hg_ground_lay(&canvas->ground, frame, &work.colour, error);
    if (canvas->hull.is_drawn)
        prepare_hull(&work, frame);
    if (!work.pixels || !hg_arena_ok(&frame->memory, error))
        return false;

    work.inside = hg_colour_inside(&work.colour);
    hg_parallel(paint_band, &work, (size_t)(work.inside.bottom - work.inside.top + BAND_ROWS - 1) / BAND_ROWS,
                canvas->threads);
    hg_chunks_remove(&frame->chunks, hg_region_layout.tag);
    return !canvas->settings.regions || !work.stacking.scene || add_regions(&work, had_colour, frame, error);
}
