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
    struct hg_solid_view solids;
    struct hg_face_memory *memories; /* one for each thread */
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

/* One thread's row. */
struct row {
    const struct hg_work *work;
    struct hg_face_memory *memory;
    const struct hg_blot *blots; /* what the hull lays on each of the row's fragments, or NULL */
    struct hg_span span;
    uint32_t faces[HG_SPAN_LENGTH]; /* that the span's pixels see: one face of paper, or faces of one solid part */
};

HG_VECTORISED static void write_span(const struct hg_span *restrict span, uint8_t *restrict pixels, uint32_t channels)
{
    const int count = span->count;
    for (int i = 0; i < count && channels == 3; i++)
        for (int c = 0; c < 3; c++)
            pixels[3 * i + c] = hg_to_byte(span->colour[c][i]);
    for (int i = 0; i < count && channels == 4; i++)
        for (int c = 0; c < 4; c++)
            pixels[4 * i + c] = c < 3 ? hg_to_byte(span->colour[c][i]) : UINT8_MAX;
}

static void paint_span(struct row *row, uint8_t *pixels, uint32_t channels)
{
    const struct hg_work *work = row->work;
    if (shader_of(work, row->faces[0]) == HG_SHADER_PAPER)
        hg_folded_shade(&work->canvas->folded, &work->stacking, &work->lighting, row->faces[0], &row->span);
    else
        hg_solid_shade(&work->solids, row->faces, row->memory, &row->span);
    write_span(&row->span, pixels, channels);
}

/* Mixes the fragments from `first` on that share a pixel, over what is there. Returns the one after them. */
static size_t paint_fragments(struct row *row, size_t first)
{
    const struct hg_work *work = row->work;
    const struct hg_face_buffer *faces = &work->faces;
    const uint32_t channels = work->colour.image.channels;
    uint8_t *pixel = pixel_at(work, row->span.x, row->span.y);
    struct hg_pixel_mix mix = {{0}};
    size_t next = first;
    row->span.count = 1;
    for (unsigned shares = 0; shares < HG_SAMPLES; shares += faces->shares[next++]) {
        uint8_t rgba[4] = {0, 0, 0, UINT8_MAX};
        row->faces[0] = faces->fragment_faces[next];
        if (shader_of(work, row->faces[0]) == HG_SHADER_NONE)
            memcpy(rgba, pixel, channels);
        else
            paint_span(row, rgba, 4);
        if (row->blots && row->blots[next - first].cover)
            hg_blot_ink(row->blots[next - first], rgba, 4);
        hg_pixel_mix_add(&mix, rgba, faces->shares[next]);
    }

    if (row->span.x >= work->inside.left)
        hg_pixel_mix_store(&mix, pixel, channels);
    row->blots += row->blots ? next - first : 0;
    return next;
}

/* Grows the span from `run`, up to `most` pixels, through the runs that one call of their shader can take. */
static void grow_span(struct row *row, size_t run, int most)
{
    const struct hg_runs *runs = &row->work->faces.runs;
    const uint32_t *parts = row->work->canvas->scene->mesh.parts;
    const uint32_t first = runs->values[run];
    const bool is_paper = shader_of(row->work, first) == HG_SHADER_PAPER;
    int count = 0;
    do {
        const int end = (int)hg_runs_end(runs, (uint32_t)row->span.y, run) - row->span.x;
        for (; count < HG_MIN(end, most); count++)
            row->faces[count] = runs->values[run];
        run++;
    } while (count < most && !is_paper && runs->values[run] != HG_NONE && parts[runs->values[run]] == parts[first]);
    row->span.count = count;
}

/* Spans stop short of each pixel that has fragments, since those may need the colour that is under it. */
static void paint_row(struct row *row, int y)
{
    const struct hg_work *work = row->work;
    const struct hg_face_buffer *faces = &work->faces;
    const size_t last_fragment = hg_faces_first_fragment(faces, 0, y + 1);
    struct hg_span *span = &row->span;
    size_t fragment = hg_faces_first_fragment(faces, 0, y);
    size_t run = faces->runs.rows[y];
    span->y = y;
    for (span->x = 0; span->x < work->inside.right; span->x += span->count) {
        const int shared = fragment < last_fragment ? faces->places[fragment].x : work->inside.right;
        if (span->x == shared) {
            fragment = paint_fragments(row, fragment);
            continue;
        }

        while ((int)hg_runs_end(&faces->runs, (uint32_t)y, run) <= span->x)
            run++;
        const int limit = span->x < work->inside.left ? work->inside.left : work->inside.right;
        const int most = HG_MIN(limit, shared) - span->x;
        const int left_in_run = (int)hg_runs_end(&faces->runs, (uint32_t)y, run) - span->x;
        if (span->x < work->inside.left || shader_of(work, faces->runs.values[run]) == HG_SHADER_NONE) {
            span->count = HG_MIN(most, left_in_run);
            continue;
        }
        grow_span(row, run, HG_MIN(most, HG_SPAN_LENGTH));
        paint_span(row, pixel_at(work, span->x, y), work->colour.image.channels);
    }
}

static void paint_band(struct hg_work *work, size_t band, int thread)
{
    const struct hg_hull_row *hull = work->hull_rows ? &work->hull_rows[thread] : NULL;
    const int top = work->inside.top + (int)band * BAND_ROWS;
    struct row row = {work, .memory = &work->memories[thread]};
    for (int y = top; y < HG_MIN(top + BAND_ROWS, work->inside.bottom); y++) {
        if (hull) {
            hg_hull_ink_row(&work->hull, &work->faces, y, hull);
            row.blots = hull->fragments;
        }
        paint_row(&row, y);
        for (int x = work->inside.left; hull && x < work->inside.right; x++)
            if (hull->pixels[x].cover)
                hg_blot_ink(hull->pixels[x], pixel_at(work, x, y), work->colour.image.channels);
    }
}

static void prepare_hull(struct hg_work *work, struct hg_frame *frame)
{
    const size_t threads = (size_t)work->canvas->threads;
    work->hull = hg_hull_look(&work->canvas->hull, &frame->camera, &frame->memory);
    work->hull_rows = HG_NEW(&frame->memory, struct hg_hull_row, threads);
    for (size_t i = 0; work->hull_rows && i < threads; i++)
        work->hull_rows[i] = hg_hull_row_make(&frame->camera, &frame->memory);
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
    work.solids = hg_solid_look(&canvas->solid, &frame->camera, &frame->memory);
    work.memories = HG_NEW(&frame->memory, struct hg_face_memory, (size_t)canvas->threads);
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
