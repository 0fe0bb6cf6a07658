#include "shade/canvas.h"

#include "base/parallel.h"
#include "paint/gl_albedo.h"
#include "shade/gl_hull.h"
#include "shade/gl_solid.h"
#include "shade/passes.h"
#include "shade/regions.h"

#include <string.h>

enum { BAND_ROWS = 32 };

#define HG_SETTINGS struct hg_canvas_settings
const struct hg_option hg_canvas_options[] = {
    {HG_OPTION("regions", flag, regions, NULL),
     .help = "give the visible regions of paper, or translucent faces, as filled shapes for SVG"},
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
    struct hg_face_walk walk;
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
    hg_gl_albedos_put(canvas->gl, &canvas->solid.albedos, &canvas->gl_folded.atlas, context->memory);
    return hg_gl_folded_prepare(&canvas->gl_folded, context, error);
}

bool hg_canvas_prepare(const struct hg_context *context, struct hg_canvas *canvas, struct hg_error *error)
{
    *canvas = (struct hg_canvas){
        .scene = context->scene, .shaders = hg_shaders_choose(context, error), .threads = context->threads};
    const struct hg_part_base *bases = canvas->shaders ? hg_part_bases(context, error) : NULL;
    return bases && hg_settings_for_scene(context, hg_canvas_options, &canvas->settings, error) &&
           hg_background_choose(context, &canvas->background, error) &&
           hg_folded_prepare(context, bases, &canvas->folded, error) &&
           hg_solid_prepare(context, canvas->shaders, bases, &canvas->solid, error) &&
           hg_hull_prepare(context, canvas->shaders, &canvas->hull, error) &&
           (!context->gl || prepare_device(context, canvas, error));
}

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

/* In a pass for shadows, the pixels that have none are not looked at. */
static bool is_needed(const struct hg_lighting *lighting, const struct hg_span *span)
{
    if (!lighting->blocked)
        return true;
    const struct hg_runs *runs = &lighting->shadows->runs;
    const size_t run = hg_runs_find(runs, span->x, span->y);
    return runs->values[run] != HG_NONE || (int)hg_runs_end(runs, (uint32_t)span->y, run) < span->x + span->count;
}

static void paint_batch(void *shared, const struct hg_batch *batch, int thread)
{
    const struct canvas_work *work = shared;
    struct hg_span span;
    if (work->canvas->solid.materials[batch->part].shader == HG_SHADER_PAPER) {
        span.x = batch->stretches->x;
        span.y = batch->y;
        span.count = batch->pixel_count;
        if (!is_needed(&work->lighting, &span)) {
            static const uint8_t clear[4 * HG_SPAN_LENGTH];
            hg_batch_store(batch, clear);
            return;
        }
        hg_folded_shade(&work->canvas->folded, &work->stacking, &work->lighting, batch->stretches->face, &span);
    } else {
        hg_solid_shade(&work->solids, batch, &work->memories[thread], &span);
    }

    uint8_t rgba[4 * HG_SPAN_LENGTH];
    pack_span(&span, rgba);
    hg_batch_store(batch, rgba);
}

/* The hull goes on each fragment before they are mixed, and on the other pixels afterwards. */
static void mix_under_hull(const struct canvas_work *work, int y, struct hg_fragment_range fragments,
                           struct hg_hull_row *hull)
{
    hg_hull_ink_row(&work->hull, &work->faces, y, hull);
    const size_t first_of_row = hg_faces_first_fragment(&work->faces, 0, y);
    for (size_t i = fragments.first; i < fragments.end; i++)
        if (hull->fragments[i - first_of_row].cover)
            hg_blot_ink(hull->fragments[i - first_of_row], work->walk.fragment_colours + 4 * i, 4);
    hg_face_walk_mix(&work->walk, fragments);

    for (size_t i = 0; i < hull->inked_count; i++) {
        const int x = hull->inked[i];
        if (x >= work->inside.left && x < work->inside.right)
            hg_blot_ink(hull->pixels[x], hg_face_walk_pixel(&work->walk, x, y), work->colour.image.channels);
    }
}

static void paint_band(void *shared, size_t band, int thread)
{
    const struct canvas_work *work = shared;
    const int top = work->inside.top + (int)band * BAND_ROWS;
    for (int y = top; y < HG_MIN(top + BAND_ROWS, work->inside.bottom); y++) {
        const struct hg_fragment_range fragments = hg_face_walk_shade(&work->walk, y, thread);
        if (work->hull_rows)
            mix_under_hull(work, y, fragments, &work->hull_rows[thread]);
        else
            hg_face_walk_mix(&work->walk, fragments);
    }
}

/* NULL if memory runs out. */
static const struct hg_batching *choose_batching(const struct hg_canvas *canvas, struct hg_arena *arena)
{
    struct hg_batching *batching = HG_NEW(arena, struct hg_batching, canvas->scene->part_count);
    for (size_t i = 0; batching && i < canvas->scene->part_count; i++) {
        const enum hg_shader shader = canvas->solid.materials[i].shader;
        batching[i] =
            (struct hg_batching){.is_skipped = shader == HG_SHADER_NONE, .by_face = shader == HG_SHADER_PAPER};
    }
    return batching;
}

static bool paint_on_cpu(struct canvas_work *work, struct hg_frame *frame, struct hg_error *error)
{
    const struct hg_canvas *canvas = work->canvas;
    const size_t threads = (size_t)canvas->threads;
    work->walk = (struct hg_face_walk){
        .mesh = &canvas->scene->mesh,
        .camera = &frame->camera,
        .faces = &work->faces,
        .batching = choose_batching(canvas, &frame->memory),
        .part_count = canvas->scene->part_count,
        .shade = paint_batch,
        .shared = work,
        .image = &work->colour.image,
        .pixels = work->pixels,
        .inside = work->inside,
        .fragment_colours = HG_NEW_RAW(&frame->memory, uint8_t, 4 * work->faces.fragment_count),
    };
    work->memories = HG_NEW(&frame->memory, struct hg_face_memory, threads);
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
                                            is_all && background[3] ? background : NULL,
                                            work->canvas->folded.has_relief};
    const struct hg_regions regions = hg_regions_find(&inputs, &frame->memory);
    if (is_all)
        hg_chunks_remove(&frame->chunks, hg_colour_layout.tag);
    return hg_frame_put(frame, &hg_region_layout, &regions, error);
}

static bool paint(struct canvas_work *work, struct hg_frame *frame, struct hg_error *error)
{
    work->solids = hg_solid_look(&work->canvas->solid, work->lighting, &frame->memory);
    return hg_arena_ok(&frame->memory, error) &&
           (work->canvas->gl ? paint_on_device(work, frame, error) : paint_on_cpu(work, frame, error));
}

static bool paint_with_shadows(struct canvas_work work, bool had_colour, struct hg_frame *frame, struct hg_error *error)
{
    const size_t size = hg_image_row_size(&work.colour.image) * work.colour.image.height;
    uint8_t *picture = work.pixels;
    const uint8_t *behind = hg_arena_copy(&frame->memory, picture, size);
    if (!paint(&work, frame, error))
        return false;

    struct hg_image lit = work.colour.image;
    lit.pixels = hg_arena_copy(&frame->memory, picture, size);
    struct hg_pass pass = {work.lighting.shadows, hg_run_index_make(&work.lighting.shadows->runs, &frame->memory),
                           .lit = &lit, .pixels = HG_NEW_RAW(&frame->memory, uint8_t, size)};
    if (!hg_arena_ok(&frame->memory, error))
        return false;

    struct hg_rectangle areas[HG_SHADOW_PASSES];
    hg_passes_find(pass.shadows, work.inside, areas);
    work.colour.image.pixels = work.pixels = pass.pixels;
    for (unsigned set = 1; set < HG_SHADOW_PASSES; set++) {
        if (areas[set].left >= areas[set].right)
            continue;
        work.lighting.blocked = pass.blocked = set;
        work.inside = pass.area = areas[set];
        hg_pass_start(&pass, behind, !had_colour && hg_shadows_have_ground(pass.shadows));
        if (!paint(&work, frame, error))
            return false;
        hg_pass_blend(&pass, picture);
    }
    return true;
}

bool hg_canvas_paint(const struct hg_canvas *canvas, struct hg_frame *frame, struct hg_error *error)
{
    struct canvas_work work = {.canvas = canvas,
                               .lighting = {canvas->scene, &frame->camera, .stand_in = HG_KEY_AND_FILL}};
    struct hg_shadows shadows;
    const bool had_colour = hg_frame_has(frame, &hg_colour_layout);
    if (!hg_faces_get(frame, canvas->scene, &work.faces, error) ||
        !hg_shadows_get(frame, canvas->scene, &shadows, error) ||
        !hg_stacking_get(frame, canvas->scene, &work.stacking, error))
        return false;
    work.pixels = hg_background_lay(&canvas->background, frame, &work.colour, error);
    if (canvas->hull.is_drawn)
        work.hull = hg_hull_look(&canvas->hull, &frame->camera, &frame->memory);
    if (!work.pixels || !hg_arena_ok(&frame->memory, error))
        return false;

    work.inside = hg_colour_inside(&work.colour);
    work.lighting.shadows = shadows.light_count ? &shadows : NULL;
    if (!(shadows.light_count ? paint_with_shadows(work, had_colour, frame, error) : paint(&work, frame, error)))
        return false;

    /* A region has one colour, and would cover its shadows. */
    hg_chunks_remove(&frame->chunks, hg_region_layout.tag);
    return !canvas->settings.regions || !work.stacking.scene || shadows.light_count ||
           add_regions(&work, had_colour, frame, error);
}
