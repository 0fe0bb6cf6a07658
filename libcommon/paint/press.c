#include "paint/press.h"

#include "base/parallel.h"
#include "paint/gl_backdrop.h"
#include "paint/gl_press.h"

#include <string.h>

enum { BAND_ROWS = 16 };

struct press_work {
    const struct hg_press *press;
    const struct hg_face_buffer *faces;
    const struct hg_laid_block *laid; /* of each object */
    uint8_t *pixels;
};

void hg_press_free(struct hg_press *press)
{
    hg_arena_free(&press->backdrop_memory);
    hg_arena_free(&press->workshop_memory);
    *press = (struct hg_press){.backdrop.workshop = &press->workshop};
}

static const char *list_whole_settings(const struct hg_scene *scene, struct hg_arena *arena)
{
    struct hg_bytes text = {0};
    for (const struct hg_setting *setting = scene->settings;
         setting && setting < scene->settings + scene->setting_count; setting++)
        if (setting->object == HG_NONE)
            hg_bytes_format(arena, &text, "%s %zu %s\n", setting->name, strlen(setting->value), setting->value);
    return hg_bytes_string(arena, &text);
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

/* A mesh that moves makes a new scene of each frame, but is printed on the same backdrop. */
bool hg_press_prepare(const struct hg_context *context, struct hg_press *press, struct hg_error *error)
{
    const bool is_set_up = press->whole_settings &&
                           strcmp(press->whole_settings, list_whole_settings(context->scene, context->memory)) == 0;
    if (!is_set_up && !set_up_workshop(context, press, error))
        return false;
    press->scene = context->scene;
    return hg_blocks_prepare(context, press->workshop.palette, &press->blocks, error) &&
           (!context->gl || hg_gl_press_prepare(press, context->memory, error));
}

static size_t offset_of(const struct press_work *work, int x, int y)
{
    const struct hg_image *image = &work->press->backdrop.colour.image;
    return (size_t)y * hg_image_row_size(image) + (size_t)x * image->channels;
}

static const struct hg_laid_block *block_of(const struct press_work *work, uint32_t face)
{
    return &work->laid[hg_scene_object_of(work->press->scene, face)];
}

/* Whether a face is seen from behind, and is printed differently there. */
static bool shows_back(const struct press_work *work, uint32_t face)
{
    const struct hg_mesh *mesh = &work->press->scene->mesh;
    if (!work->press->blocks.sides[mesh->parts[face]].differ)
        return false;
    const struct hg_plane plane = hg_mesh_plane(mesh, face);
    return hg_dot(plane.normal, hg_camera_ray(block_of(work, face)->gradation.camera, plane.point)) > 0;
}

/* The span has its shades, and lies on the same side of the same part as `face`. */
static void print_span(const struct press_work *work, uint32_t face, struct hg_span *span, uint8_t *pixels)
{
    const struct hg_press *press = work->press;
    const struct hg_laid_block *laid = block_of(work, face);
    hg_block_ink(laid, &press->workshop, &press->blocks.sides[press->scene->mesh.parts[face]], shows_back(work, face),
                 span);

    const struct hg_substrate_row substrate =
        hg_backdrop_substrate(&press->backdrop, span->x, span->y, (float)laid->block->settings->noise);
    hg_span_print(span, &substrate, pixels, press->backdrop.colour.image.channels);
}

/* Grows a span from `run` through the runs that are inked alike, and shades it. Returns the next pixel's run. */
static size_t shade_span(const struct press_work *work, size_t run, struct hg_span *span)
{
    const struct hg_runs *runs = &work->faces->runs;
    const struct hg_mesh *mesh = &work->press->scene->mesh;
    const uint32_t first_face = runs->values[run];
    const struct hg_gradation *gradation = &block_of(work, first_face)->gradation;
    const bool is_back = shows_back(work, first_face);
    const bool by_face = hg_gradation_needs_faces(gradation);
    const int most = HG_MIN(work->press->backdrop.inside[2] - span->x, HG_SPAN_LENGTH);
    const uint32_t part = mesh->parts[first_face];
    const bool has_one_part = work->press->scene->part_count == 1;
    const bool has_one_side = !work->press->blocks.sides[part].differ;

    span->count = 0;
    while (span->count < most && runs->values[run] != HG_NONE &&
           (has_one_part || mesh->parts[runs->values[run]] == part) &&
           (has_one_side || shows_back(work, runs->values[run]) == is_back)) {
        const int end = (int)hg_runs_end(runs, (uint32_t)span->y, run) - span->x;
        if (by_face)
            hg_gradation_shade(gradation, mesh, runs->values[run], span->count, HG_MIN(end, most), span);
        span->count = HG_MIN(end, most);
        run += end <= most;
    }
    if (!by_face)
        hg_gradation_shade(gradation, mesh, first_face, 0, span->count, span);
    return run;
}

static void print_row(const struct press_work *work, int y)
{
    const struct hg_runs *runs = &work->faces->runs;
    const int *inside = work->press->backdrop.inside;
    struct hg_span span;
    span.x = inside[0];
    span.y = y;

    for (size_t run = runs->rows[y]; span.x < inside[2];) {
        const uint32_t face = runs->values[run];
        const int end = (int)hg_runs_end(runs, (uint32_t)y, run);
        if (face == HG_NONE || end <= span.x) {
            span.x = HG_MAX(span.x, end);
            run++;
            continue;
        }
        run = shade_span(work, run, &span);
        print_span(work, face, &span, work->pixels + offset_of(work, span.x, y));
        span.x += span.count;
    }
}

/* Whether two faces would give a pixel the same colour. */
static bool are_inked_alike(const struct press_work *work, uint32_t face, uint32_t other)
{
    const uint32_t *parts = work->press->scene->mesh.parts;
    return face == other || (other != HG_NONE && parts[face] == parts[other] &&
                             !hg_gradation_needs_faces(&block_of(work, face)->gradation) &&
                             shows_back(work, face) == shows_back(work, other));
}

/* The colour that a face, or the backdrop, gives a pixel. That of `centre` has been printed there already. */
static void print_fragment(const struct press_work *work, struct hg_pixel_place place, uint32_t face, uint32_t centre,
                           uint8_t pixel[4])
{
    const struct hg_image *colour = &work->press->backdrop.colour.image;
    if (face == HG_NONE || are_inked_alike(work, face, centre)) {
        memcpy(pixel, (face == HG_NONE ? colour->pixels : work->pixels) + offset_of(work, place.x, place.y),
               colour->channels);
        return;
    }

    struct hg_span span;
    span.x = place.x;
    span.y = place.y;
    span.count = 1;
    hg_gradation_shade(&block_of(work, face)->gradation, &work->press->scene->mesh, face, 0, 1, &span);
    print_span(work, face, &span, pixel);
}

/* Mixes the fragments from `first` on that share a pixel. Returns the one after them. */
static size_t mix_fragments(const struct press_work *work, size_t first)
{
    const struct hg_face_buffer *faces = work->faces;
    const struct hg_pixel_place place = faces->places[first];
    const int *inside = work->press->backdrop.inside;
    const bool is_inside = place.x >= inside[0] && place.x < inside[2] && place.y >= inside[1] && place.y < inside[3];
    const uint32_t centre = hg_runs_at(&faces->runs, place.x, place.y);
    struct hg_pixel_mix mix = {{0}};
    size_t next = first;
    for (unsigned shares = 0; shares < HG_SAMPLES; shares += faces->shares[next++]) {
        uint8_t pixel[4] = {0, 0, 0, UINT8_MAX};
        print_fragment(work, place, faces->fragment_faces[next], centre, pixel);
        hg_pixel_mix_add(&mix, pixel, faces->shares[next]);
    }

    if (is_inside)
        hg_pixel_mix_store(&mix, work->pixels + offset_of(work, place.x, place.y),
                           work->press->backdrop.colour.image.channels);
    return next;
}

static void print_band(void *shared, size_t band, int thread)
{
    struct press_work *work = shared;
    (void)thread;
    const struct hg_backdrop *backdrop = &work->press->backdrop;
    const int top = (int)band * BAND_ROWS;
    const int bottom = HG_MIN(top + BAND_ROWS, (int)backdrop->colour.image.height);
    const size_t start = offset_of(work, 0, top);
    memcpy(work->pixels + start, backdrop->colour.image.pixels + start, offset_of(work, 0, bottom) - start);

    for (int y = HG_MAX(top, backdrop->inside[1]); y < HG_MIN(bottom, backdrop->inside[3]); y++)
        print_row(work, y);
    const size_t end = hg_faces_first_fragment(work->faces, 0, bottom);
    for (size_t fragment = hg_faces_first_fragment(work->faces, 0, top); fragment < end;)
        fragment = mix_fragments(work, fragment);
}

bool hg_press_make_backdrop(struct hg_press *press, const struct hg_camera *camera, struct hg_error *error)
{
    const struct hg_image *colour = &press->backdrop.colour.image;
    if (colour->width == camera->width && colour->height == camera->height)
        return true;
    hg_arena_free(&press->backdrop_memory);
    return hg_backdrop_make(&press->backdrop, camera->width, camera->height, &press->backdrop_memory, error);
}

bool hg_press_print(struct hg_press *press, const struct hg_face_buffer *faces, struct hg_frame *frame,
                    struct hg_error *error)
{
    const struct hg_camera *camera = &frame->camera;
    if (!hg_press_make_backdrop(press, camera, error))
        return false;

    struct hg_laid_block *laid = HG_NEW(&frame->memory, struct hg_laid_block, press->scene->object_count);
    for (size_t i = 0; i < press->scene->object_count && !frame->memory.failed; i++)
        laid[i] = hg_block_lay(&press->blocks.blocks[i], press->scene, camera, &frame->memory);
    struct press_work work = {press, faces, laid, hg_colour_add(frame, press->backdrop.colour, error)};
    if (!work.pixels)
        return false;
    if (press->workshop.gl)
        return hg_gl_press_print(press, laid, faces, frame, work.pixels, error);

    hg_parallel(print_band, &work, (camera->height + BAND_ROWS - 1) / BAND_ROWS, press->workshop.threads);
    return true;
}
