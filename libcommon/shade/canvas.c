#include "shade/canvas.h"

#include "base/parallel.h"
#include "shade/gl_hull.h"
#include "shade/gl_solid.h"
#include "shade/regions.h"

#include <string.h>

enum { BAND_ROWS = 32 };

#define HG_SETTINGS struct hg_canvas_settings
const struct hg_option hg_canvas_options[] = {
    {HG_OPTION("regions", flag, regions, NULL), .help = "give the visible regions of paper as filled shapes, for SVG"},
    {0},
};
#undef HG_SETTINGS

struct canvas_work {
    const struct hg_canvas *canvas;
    struct hg_face_buffer faces;
    struct hg_stacking stacking;
    struct hg_lighting lighting;
    struct hg_solid_view solids;
    struct hg_face_memory *memories; /* one for each thread */
    uint8_t *fragment_colours;       /* RGBA */
    struct hg_hull_view hull;
    struct hg_hull_row *hull_rows; /* one for each thread, if there is a hull */
    struct hg_colour_image colour;
    uint8_t *pixels;
    struct hg_rectangle inside; /* the pixels whose centres are in the picture's window */
};

static bool prepare_device(const struct hg_context *context, struct hg_canvas *canvas, struct hg_error *error)
{
    canvas->gl = context->gl;
    canvas->gl_folded = (struct hg_gl_folded){.shader = &canvas->folded, .shaders = canvas->shaders};
    hg_gl_solid_prepare(canvas->gl, &canvas->solid, context->memory);
    return hg_gl_folded_prepare(&canvas->gl_folded, context, error);
}

bool hg_canvas_prepare(const struct hg_context *context, struct hg_canvas *canvas, struct hg_error *error)
{
    *canvas = (struct hg_canvas){
        .scene = context->scene, .shaders = hg_shaders_choose(context, error), .threads = context->threads};
    return canvas->shaders && hg_settings_for_scene(context, hg_canvas_options, &canvas->settings, error) &&
           hg_background_choose(context, &canvas->background, error) &&
           hg_folded_prepare(context, &canvas->folded, error) &&
           hg_solid_prepare(context, canvas->shaders, &canvas->solid, error) &&
           hg_hull_prepare(context, canvas->shaders, &canvas->hull, error) &&
           (!context->gl || prepare_device(context, canvas, error));
}

static uint8_t *pixel_at(const struct canvas_work *work, int x, int y)
{
    const struct hg_image *image = &work->colour.image;
    return work->pixels + (size_t)y * hg_image_row_size(image) + (size_t)x * image->channels;
}

/* Where a batch's pixels go, from the one numbered `first` up to the first of the next target. */
struct batch_target {
    uint8_t *pixels;
    uint32_t channels;
    int first;
};

/* One thread's row. */
struct canvas_row {
    const struct canvas_work *work;
    struct hg_face_memory *memory;
    uint32_t part; /* of the batch */
    struct hg_batch batch;
    int target_count;
    struct batch_target targets[HG_SPAN_LENGTH + 1];
};

HG_VECTORISED static void pack_span(const struct hg_span *restrict span, uint8_t *restrict pixels)
{
    const int count = span->count;
    for (int i = 0; i < count; i++) {
        uint32_t packed = (uint32_t)UINT8_MAX << 24; /* hanga runs only where the low byte comes first */
        for (int c = 0; c < 3; c++)
            packed |= (uint32_t)hg_to_byte(span->colour[c][i]) << 8 * c;
        memcpy(pixels + 4 * (size_t)i, &packed, 4);
    }
}

/* With three channels, each pixel's fourth byte falls on the next pixel, which is written after it. */
static void write_target(const struct batch_target *target, const uint8_t *rgba)
{
    const size_t last = (size_t)(target[1].first - target->first - 1);
    const size_t channels = target->channels;
    uint8_t *pixels = target->pixels;
    rgba += (size_t)4 * (size_t)target->first;
    for (size_t i = 0; i < last; i++)
        memcpy(pixels + i * channels, rgba + 4 * i, 4);
    memcpy(pixels + last * channels, rgba + 4 * last, 3);
    if (channels == 4)
        pixels[4 * last + 3] = UINT8_MAX;
}

static void paint_batch(struct canvas_row *row)
{
    const struct canvas_work *work = row->work;
    struct hg_batch *batch = &row->batch;
    struct hg_span span;
    if (batch->count == 0)
        return;
    if (batch->material->shader == HG_SHADER_PAPER) {
        span.x = batch->stretches->x;
        span.y = batch->y;
        span.count = batch->pixel_count;
        hg_folded_shade(&work->canvas->folded, &work->stacking, &work->lighting, batch->stretches->face, &span);
    } else {
        hg_solid_shade(&work->solids, batch, row->memory, &span);
    }

    uint8_t rgba[4 * HG_SPAN_LENGTH];
    pack_span(&span, rgba);
    row->targets[row->target_count].first = batch->pixel_count;
    for (int i = 0; i < row->target_count; i++)
        write_target(&row->targets[i], rgba);
    batch->count = batch->pixel_count = row->target_count = 0;
}

/* Makes room in the batch for a face's pixels. False if they are to stay as they are. Paper goes face by face. */
static bool admit(struct canvas_row *row, uint32_t face)
{
    if (face == HG_NONE)
        return false;

    const struct hg_canvas *canvas = row->work->canvas;
    const uint32_t part = canvas->scene->mesh.parts[face];
    if (part != row->part || row->batch.pixel_count == HG_SPAN_LENGTH || row->batch.material->shader == HG_SHADER_PAPER)
        paint_batch(row);
    row->part = part;
    row->batch.material = &canvas->solid.materials[part];
    return row->batch.material->shader != HG_SHADER_NONE;
}

/* Adds pixels from x on, before `end`, for as long as the batch can take them. Moves `run` and returns the next x. */
static int add_runs(struct canvas_row *row, size_t *run, int x, int end)
{
    const struct canvas_work *work = row->work;
    const struct hg_runs runs = work->faces.runs;
    const uint32_t *parts = work->canvas->scene->part_count > 1 ? work->canvas->scene->mesh.parts : NULL;
    struct hg_batch *batch = &row->batch;
    const uint32_t y = (uint32_t)batch->y;
    const int start = x;
    end = HG_MIN(end, x + HG_SPAN_LENGTH - batch->pixel_count);
    if (batch->material->shader == HG_SHADER_PAPER)
        end = HG_MIN(end, (int)hg_runs_end(&runs, y, *run));
    row->targets[row->target_count++] =
        (struct batch_target){pixel_at(work, x, batch->y), work->colour.image.channels, batch->pixel_count};

    int count = batch->count;
    size_t at = *run;
    for (;; at++) {
        const int stop = HG_MIN((int)hg_runs_end(&runs, y, at), end);
        batch->stretches[count++] = (struct hg_face_stretch){runs.values[at], (uint16_t)x, (uint16_t)(stop - x)};
        x = stop;
        if (x == end || runs.values[at + 1] == HG_NONE || (parts && parts[runs.values[at + 1]] != row->part))
            break;
    }
    *run = at;
    batch->count = count;
    batch->pixel_count += x - start;
    return x;
}

/* Each of a pixel's fragments starts with the colour that is there. Returns the one after them. */
static size_t add_fragments(struct canvas_row *row, size_t fragment)
{
    const struct canvas_work *work = row->work;
    const struct hg_face_buffer *faces = &work->faces;
    const struct hg_pixel_place place = faces->places[fragment];
    const uint8_t *pixel = pixel_at(work, place.x, place.y);
    const uint8_t under[4] = {pixel[0], pixel[1], pixel[2], work->colour.image.channels == 4 ? pixel[3] : UINT8_MAX};
    for (unsigned shares = 0; shares < HG_SAMPLES; shares += faces->shares[fragment++]) {
        uint8_t *rgba = memcpy(work->fragment_colours + 4 * fragment, under, 4);
        if (!admit(row, faces->fragment_faces[fragment]))
            continue;
        row->targets[row->target_count++] = (struct batch_target){rgba, 4, row->batch.pixel_count++};
        row->batch.stretches[row->batch.count++] =
            (struct hg_face_stretch){faces->fragment_faces[fragment], place.x, 1};
    }
    return fragment;
}

/* Paints the pixels that have no fragments, and the colours of the fragments from `fragment` up to `end`. */
static void paint_row(struct canvas_row *row, int y, size_t fragment, size_t end)
{
    const struct canvas_work *work = row->work;
    const struct hg_runs *runs = &work->faces.runs;
    size_t run = runs->rows[y];
    row->batch.y = y;
    for (int x = work->inside.left; x < work->inside.right;) {
        const int shared = fragment < end ? work->faces.places[fragment].x : work->inside.right;
        if (x == shared) {
            fragment = add_fragments(row, fragment);
            x++;
            continue;
        }

        while ((int)hg_runs_end(runs, (uint32_t)y, run) <= x)
            run++;
        if (admit(row, runs->values[run]))
            x = add_runs(row, &run, x, shared);
        else
            x = HG_MIN((int)hg_runs_end(runs, (uint32_t)y, run), shared);
    }
    paint_batch(row);
}

/* `blots` has what the hull lays on each of the fragments, or is NULL. */
static void mix_fragments(const struct canvas_work *work, size_t first, size_t end, const struct hg_blot *blots)
{
    const struct hg_face_buffer *faces = &work->faces;
    for (size_t i = first; i < end;) {
        const struct hg_pixel_place place = faces->places[i];
        struct hg_pixel_mix mix = {{0}};
        for (unsigned shares = 0; shares < HG_SAMPLES; shares += faces->shares[i++]) {
            uint8_t *rgba = work->fragment_colours + 4 * i;
            if (blots && blots[i - first].cover)
                hg_blot_ink(blots[i - first], rgba, 4);
            hg_pixel_mix_add(&mix, rgba, faces->shares[i]);
        }
        hg_pixel_mix_store(&mix, pixel_at(work, place.x, place.y), work->colour.image.channels);
    }
}

static void paint_band(void *shared, size_t band, int thread)
{
    struct canvas_work *work = shared;
    struct hg_hull_row *hull = work->hull_rows ? &work->hull_rows[thread] : NULL;
    const int top = work->inside.top + (int)band * BAND_ROWS;
    struct canvas_row row = {work, &work->memories[thread], .batch.material = work->canvas->solid.materials};
    for (int y = top; y < HG_MIN(top + BAND_ROWS, work->inside.bottom); y++) {
        const size_t first = hg_faces_first_fragment(&work->faces, work->inside.left, y);
        const size_t end = hg_faces_first_fragment(&work->faces, work->inside.right, y);
        paint_row(&row, y, first, end);
        if (hull)
            hg_hull_ink_row(&work->hull, &work->faces, y, hull);
        mix_fragments(work, first, end,
                      hull ? hull->fragments + (first - hg_faces_first_fragment(&work->faces, 0, y)) : NULL);
        for (size_t i = 0; hull && i < hull->inked_count; i++) {
            const int x = hull->inked[i];
            if (x >= work->inside.left && x < work->inside.right)
                hg_blot_ink(hull->pixels[x], pixel_at(work, x, y), work->colour.image.channels);
        }
    }
}

static bool paint_on_cpu(struct canvas_work *work, struct hg_frame *frame, struct hg_error *error)
{
    const struct hg_canvas *canvas = work->canvas;
    const size_t threads = (size_t)canvas->threads;
    work->memories = HG_NEW(&frame->memory, struct hg_face_memory, threads);
    work->fragment_colours = HG_NEW_RAW(&frame->memory, uint8_t, 4 * work->faces.fragment_count);
    work->hull_rows = canvas->hull.is_drawn ? HG_NEW(&frame->memory, struct hg_hull_row, threads) : NULL;
    for (size_t i = 0; work->hull_rows && i < threads; i++)
        work->hull_rows[i] = hg_hull_row_make(&frame->camera, &frame->memory);
    if (!hg_arena_ok(&frame->memory, error))
        return false;

    hg_parallel(paint_band, work, (size_t)(work->inside.bottom - work->inside.top + BAND_ROWS - 1) / BAND_ROWS,
                canvas->threads);
    return true;
}

static bool paint_on_device(const struct canvas_work *work, struct hg_frame *frame, struct hg_error *error)
{
    const struct hg_canvas *canvas = work->canvas;
    const struct hg_mesh *mesh = &canvas->scene->mesh;
    struct hg_gl_samples samples = {canvas->gl, mesh, &work->faces,
                                    .places = HG_NEW(&frame->memory, uint32_t, mesh->triangle_count)};
    bool ok = hg_arena_ok(&frame->memory, error);
    for (struct hg_gl_tiles tiles = hg_gl_tiles_start(canvas->gl, work->inside); ok && hg_gl_tiles_next(&tiles);) {
        const struct hg_gl_cells cells = hg_gl_hull_sort(&work->hull, tiles.tile, &samples);
        if (hg_gl_samples_gather(&samples, tiles.tile, cells)) {
            hg_gl_samples_start(&samples, HG_GL_COLOURS);
            hg_gl_solid_shade(&work->solids, &samples);
            hg_gl_folded_shade(&canvas->gl_folded, &work->stacking, &work->lighting, &samples);
            if (cells.starts)
                hg_gl_hull_ink(&work->hull, cells, &samples);
            hg_gl_samples_resolve(&samples, cells.starts != NULL, &work->colour.image, work->pixels);
        }
        ok = hg_gl_samples_finish(&samples, error);
    }
    return ok;
}

/* Shapes stand in for the image where they say all that it does: where there is only paper, on a plain ground. */
static bool add_regions(const struct canvas_work *work, bool had_colour, struct hg_frame *frame, struct hg_error *error)
{
    const struct hg_mesh *mesh = &work->canvas->scene->mesh;
    bool is_all = !had_colour;
    for (uint32_t t = 0; t < mesh->triangle_count; t++)
        is_all &= hg_stacking_is_paper(&work->stacking, t);

    uint8_t background[4];
    hg_background_colour(&work->canvas->background, background);
    const struct hg_region_inputs inputs = {&work->stacking, &work->faces, &work->colour.image,
                                            is_all && background[3] ? background : NULL};
    const struct hg_regions regions = hg_regions_find(&inputs, &frame->memory);
    if (is_all)
        hg_chunks_remove(&frame->chunks, hg_colour_layout.tag);
    return hg_frame_put(frame, &hg_region_layout, &regions, error);
}

bool hg_canvas_paint(const struct hg_canvas *canvas, struct hg_frame *frame, struct hg_error *error)
{
    struct canvas_work work = {.canvas = canvas, .lighting = {canvas->scene, &frame->camera, HG_KEY_AND_FILL}};
    const bool had_colour = hg_frame_has(frame, &hg_colour_layout);
    if (!hg_faces_get(frame, canvas->scene, &work.faces, error) ||
        !hg_stacking_get(frame, canvas->scene, &work.stacking, error))
        return false;
    work.pixels = hg_background_lay(&canvas->background, frame, &work.colour, error);
    work.solids = hg_solid_look(&canvas->solid, &frame->camera, &frame->memory);
    if (canvas->hull.is_drawn)
        work.hull = hg_hull_look(&canvas->hull, &frame->camera, &frame->memory);
    if (!work.pixels || !hg_arena_ok(&frame->memory, error))
        return false;

    work.inside = hg_colour_inside(&work.colour);
    if (!(canvas->gl ? paint_on_device(&work, frame, error) : paint_on_cpu(&work, frame, error)))
        return false;
    hg_chunks_remove(&frame->chunks, hg_region_layout.tag);
    return !canvas->settings.regions || !work.stacking.scene || add_regions(&work, had_colour, frame, error);
}
