#include "paint/press.h"

#include "base/parallel.h"
#include "paint/drift.h"
#include "paint/gl_backdrop.h"
#include "paint/gl_press.h"

#include <string.h>

enum { BAND_ROWS = 16 };

struct press_work {
    const struct hg_press *press;
    const struct hg_laid_block *laid; /* of each object */
    const vec2s *drifts;              /* of each vertex, if any object bends */
    struct hg_toned_face *remembered; /* HG_REMEMBERED_FACES for each thread */
    struct hg_lens lens;
    struct hg_face_walk walk;
};

void hg_press_free(struct hg_press *press)
{
    hg_arena_free(&press->backdrop_memory);
    hg_arena_free(&press->workshop_memory);
    *press = (struct hg_press){.backdrop.workshop = &press->workshop};
}

static const char *list_whole_settings(const struct hg_scene *scene, struct hg_arena *arena)
{
    return hg_settings_summary(scene,
                               HG_TABLES(hg_palette_options, hg_object_options, hg_background_options,
                                         hg_transparency_options, hg_backdrop_options),
                               arena);
}

static bool set_up_workshop(const struct hg_context *context, struct hg_press *press, struct hg_error *error)
{
    struct hg_context lasting = *context;
    lasting.memory = &press->workshop_memory;
    hg_press_free(press);

    struct hg_object_settings whole = {0};
    const struct hg_palette *palette = hg_palette_choose(&lasting, error);
    if (!palette || !hg_settings_for_scene(context, hg_object_options, &whole, error) ||
        !hg_background_choose(context, &press->backdrop.settings.background, error) ||
        !hg_settings_for_scene(context, hg_backdrop_options, &press->backdrop.settings, error))
        return false;

    press->workshop = (struct hg_workshop){palette,
                                           hg_mottle_tile(lasting.memory),
                                           hg_wood_tile(lasting.memory),
                                           (uint32_t)whole.seed,
                                           context->threads,
                                           context->gl};
    press->whole_settings = list_whole_settings(context->scene, lasting.memory);
    if (context->gl && !lasting.memory->failed)
        hg_gl_put_workshop(&press->workshop);
    return hg_arena_ok(lasting.memory, error);
}

/* The mean over its surface. */
static vec3s subject_colour(const struct hg_press *press)
{
    const struct hg_scene rest = hg_scene_at_rest(press->scene);
    vec3s mean = press->workshop.palette->substrate;
    double total = 0;
    for (uint32_t t = 0; t < rest.mesh.triangle_count; t++) {
        const double area = hg_length(hg_mesh_plane(&rest.mesh, t).normal);
        total += area;
        if (area > 0)
            mean = glms_vec3_lerp(mean, press->blocks.sides[rest.mesh.parts[t]].ramps[0].middle, (float)(area / total));
    }
    return mean;
}

/* The backdrop outlasts a change to the mesh or to an ink, as the window makes them. */
bool hg_press_prepare(const struct hg_context *context, struct hg_press *press, struct hg_error *error)
{
    const bool is_set_up = press->whole_settings &&
                           strcmp(press->whole_settings, list_whole_settings(context->scene, context->memory)) == 0;
    if (!is_set_up && !set_up_workshop(context, press, error))
        return false;
    press->scene = context->scene;
    if (!hg_blocks_prepare(context, press->workshop.palette, &press->blocks, error))
        return false;

    const struct hg_backdrop_settings *settings = &press->backdrop.settings;
    press->scenery = hg_scenery_choose(context, settings,
                                       settings->scenery == HG_SCENERY_AUTO ? subject_colour(press) : GLMS_VEC3_ONE);
    return hg_arena_ok(context->memory, error) && (!context->gl || hg_gl_press_prepare(press, context->memory, error));
}

static void grade(const struct hg_gradation *gradation, const struct hg_mesh *mesh, const struct hg_batch *batch,
                  struct hg_span *span)
{
    const bool is_one_piece = !hg_gradation_needs_faces(gradation);
    for (int i = 0; i < (is_one_piece ? 1 : batch->count); i++) {
        const struct hg_face_stretch stretch = batch->stretches[i];
        const int first = stretch.x - span->x;
        hg_gradation_shade(gradation, mesh, stretch.face, first, is_one_piece ? span->count : first + stretch.count,
                           span);
    }
}

static void print_span(void *shared, const struct hg_batch *batch, int thread)
{
    const struct press_work *work = shared;
    const struct hg_press *press = work->press;
    const struct hg_laid_block *laid = &work->laid[press->scene->parts[batch->part].object];
    struct hg_span span;
    span.x = batch->stretches->x;
    span.y = batch->y;
    span.count = batch->pixel_count;

    float drift[2][HG_SPAN_LENGTH];
    span.drift = laid->block->anchor->bends ? (const float(*)[HG_SPAN_LENGTH])drift : NULL;
    if (span.drift)
        hg_drifts_blend(&press->scene->mesh, &work->lens, work->drifts, batch, drift);

    const struct hg_toned_mesh toned = {&press->scene->mesh, press->blocks.normals, &work->lens,
                                        work->remembered + (size_t)thread * HG_REMEMBERED_FACES};
    if (hg_block_has_tones(laid->block))
        hg_tones_shade(&laid->toning, &toned, batch, &span);
    else
        grade(&laid->gradation, &press->scene->mesh, batch, &span);
    hg_block_ink(laid, &press->workshop, &press->blocks.sides[batch->part], batch->is_back, &span);

    const struct hg_substrate_row substrate = hg_backdrop_substrate(&press->backdrop, span.x, span.y, laid->noise);
    hg_span_print(&span, &substrate, batch->targets->pixels, batch->targets->channels);
}

static void print_band(void *shared, size_t band, int thread)
{
    const struct hg_face_walk *walk = &((const struct press_work *)shared)->walk;
    const size_t row_size = hg_image_row_size(walk->image);
    const int top = (int)band * BAND_ROWS;
    const int bottom = HG_MIN(top + BAND_ROWS, (int)walk->image->height);
    memcpy(hg_face_walk_pixel(walk, 0, top), walk->image->pixels + (size_t)top * row_size,
           (size_t)(bottom - top) * row_size);

    for (int y = HG_MAX(top, walk->inside.top); y < HG_MIN(bottom, walk->inside.bottom); y++)
        hg_face_walk_mix(walk, hg_face_walk_shade(walk, y, thread));
}

static bool print_on_cpu(const struct hg_press *press, const struct hg_laid_block *laid,
                         const struct hg_face_buffer *faces, struct hg_frame *frame, uint8_t *pixels,
                         struct hg_error *error)
{
    const struct hg_scene *scene = press->scene;
    const int *inside = press->backdrop.inside;
    struct hg_batching *batching = HG_NEW(&frame->memory, struct hg_batching, scene->part_count);
    for (size_t i = 0; batching && i < scene->part_count; i++) {
        const struct hg_laid_block *own = &laid[scene->parts[i].object];
        batching[i] =
            (struct hg_batching){.by_side = press->blocks.sides[i].differ,
                                 .ignores_faces = !hg_gradation_needs_faces(&own->gradation) &&
                                                  !hg_block_has_tones(own->block) && !own->block->anchor->bends};
    }

    struct press_work work = {
        press, laid, hg_drifts_find(scene, press->blocks.anchors, &frame->camera, &frame->memory),
        HG_NEW(&frame->memory, struct hg_toned_face, (size_t)press->workshop.threads * HG_REMEMBERED_FACES),
        .lens = hg_lens_of(&frame->camera)};
    work.walk = (struct hg_face_walk){
        .mesh = &scene->mesh,
        .camera = &frame->camera,
        .faces = faces,
        .batching = batching,
        .part_count = scene->part_count,
        .in_spans = true,
        .shade = print_span,
        .shared = &work,
        .image = &press->backdrop.colour.image,
        .inside = {inside[0], inside[1], inside[2], inside[3]},
        .fragment_colours = HG_NEW_RAW(&frame->memory, uint8_t, 4 * faces->fragment_count),
    };
    work.walk.pixels = pixels;
    if (!hg_arena_ok(&frame->memory, error))
        return false;

    hg_parallel(print_band, &work, (frame->camera.height + BAND_ROWS - 1) / BAND_ROWS, press->workshop.threads);
    return true;
}

bool hg_press_make_backdrop(struct hg_press *press, const struct hg_camera *camera, bool is_clean,
                            struct hg_error *error)
{
    struct hg_backdrop *backdrop = &press->backdrop;
    const struct hg_scenery scenery = hg_scenery_place(press->scenery, press->scene, camera);
    const bool fits = backdrop->colour.image.width == camera->width &&
                      backdrop->colour.image.height == camera->height && backdrop->is_clean == is_clean;
    if (fits && memcmp(&scenery, &backdrop->scenery, sizeof scenery) == 0)
        return true;

    backdrop->scenery = scenery;
    backdrop->is_clean = is_clean;
    if (!fits) {
        hg_arena_free(&press->backdrop_memory);
        hg_backdrop_lay_out(backdrop, camera->width, camera->height, &press->backdrop_memory);
    }
    return hg_arena_ok(&press->backdrop_memory, error) && hg_backdrop_paint(backdrop, error);
}

struct hg_laid_block *hg_press_lay(const struct hg_press *press, struct hg_frame *frame)
{
    const struct hg_camera *camera = &frame->camera;
    struct hg_laid_block *laid = HG_NEW(&frame->memory, struct hg_laid_block, press->scene->object_count);
    for (size_t i = 0; i < press->scene->object_count && !frame->memory.failed; i++)
        laid[i] =
            hg_block_lay(&press->blocks.blocks[i], press->scene, camera, press->backdrop.is_clean, &frame->memory);
    return laid;
}

bool hg_press_print(struct hg_press *press, const struct hg_laid_block *laid, const struct hg_face_buffer *faces,
                    struct hg_frame *frame, struct hg_error *error)
{
    uint8_t *pixels = hg_colour_add(frame, press->backdrop.colour, error);
    return pixels && (press->workshop.gl ? hg_gl_press_print : print_on_cpu)(press, laid, faces, frame, pixels, error);
}
