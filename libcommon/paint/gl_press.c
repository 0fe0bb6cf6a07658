#include "paint/gl_press.h"

#include "paint/drift.h"
#include "paint/gl_backdrop.h"
#include "paint/gl_samples.h"

#include <string.h>

static const struct hg_gl_program block_program = {
    .fragment = HG_GL_PIECES("hash", "tones", "bokashi", "meshshade", "samples", "levels", "atlas", "press", "block")};

bool hg_gl_press_prepare(struct hg_press *press, struct hg_arena *arena, struct hg_error *error)
{
    const struct hg_scene *scene = press->scene;
    struct hg_side_record *records = HG_NEW(arena, struct hg_side_record, 2 * scene->part_count);
    for (size_t i = 0; records && i < 2 * scene->part_count; i++) {
        const struct hg_sides *sides = &press->blocks.sides[i / 2];
        const struct hg_ramp *ramp = &sides->ramps[i % 2];
        const uint32_t object = scene->parts[i / 2].object;
        records[i] = (struct hg_side_record){.lit = ramp->lit,
                                             .middle = ramp->middle,
                                             .shaded = ramp->shaded,
                                             .object = (float)object,
                                             .sides_differ = sides->differ};
    }
    HG_GL_PUT_RECORDS(press->workshop.gl, "sides", records, 2 * scene->part_count);

    press->atlas = (struct hg_gl_atlas){0};
    for (size_t i = 0; i < scene->object_count; i++) {
        hg_gl_atlas_add(&press->atlas, press->blocks.blocks[i].pattern, arena);
        hg_gl_atlas_add(&press->atlas, press->blocks.blocks[i].noise, arena);
    }
    return hg_arena_ok(arena, error) && hg_gl_atlas_put(&press->atlas, press->workshop.gl, error);
}

static vec3s narrow(struct hg_vec3 vector)
{
    return (vec3s){{(float)vector.x, (float)vector.y, (float)vector.z}};
}

static void describe_textures(const struct hg_press *press, const struct hg_laid_block *laid,
                              struct hg_block_record *record)
{
    const struct hg_colour_block *block = laid->block;
    record->noise_texture = block->noise ? (float)hg_gl_atlas_find(&press->atlas, block->noise) : -1;
    record->pattern_texture = laid->pattern ? (float)hg_gl_atlas_find(&press->atlas, block->pattern) : -1;
    if (block->noise) {
        record->noise_size = hg_block_texture_size(laid, block->noise, block->settings->noise_size);
        record->noise_darkness = hg_texture_mean_darkness(block->noise);
    }
    if (block->pattern)
        record->pattern_size = hg_block_texture_size(laid, block->pattern, block->settings->pattern_size);
}

static struct hg_block_record describe_block(const struct hg_press *press, const struct hg_laid_block *laid,
                                             size_t first_beam)
{
    const struct hg_colour_block *block = laid->block;
    const struct hg_gradation *gradation = &laid->gradation;
    struct hg_block_record record = {
        .is_flat = (float)(gradation->settings->shading == HG_SHADING_FLAT),
        .is_round = hg_gradation_needs_faces(gradation),
        .is_by_vertex = (float)(gradation->settings->shading == HG_SHADING_SPHERE_VERTEX),
        .has_tones = hg_block_has_tones(block),
        .dab_cell = laid->toning.cell,
        .dab_seed = (float)laid->toning.seed,
        .rate = hg_gradation_rate(gradation),
        .first_beam = (float)first_beam,
        .end_beam = (float)(first_beam + gradation->beam_count),
        .gradation_origin = gradation->origin,
        .texture_origin = gradation->placement.centre,
        .centre = narrow(hg_facing_place(gradation->camera, block->anchor->centre)),
        .noise = laid->noise,
        .gains = {laid->mottle[0].gain, laid->mottle[1].gain, laid->wood[0].gain, laid->wood[1].gain},
        .pattern_axis = laid->pattern_axis,
        .pattern_ink = block->pattern_ink,
        .keeps_colours = block->pattern_keeps_colours};
    describe_textures(press, laid, &record);
    for (int i = 0; i < 4; i++) {
        const struct hg_tiling *tiling = i < 2 ? &laid->mottle[i] : &laid->wood[i - 2];
        record.tilings[i] = (struct hg_gl_row){tiling->origin.x, tiling->origin.y, tiling->size.x, tiling->size.y};
    }
    return record;
}

static void put_blocks(const struct hg_press *press, const struct hg_laid_block *laid, struct hg_frame *frame)
{
    const size_t count = press->scene->object_count;
    struct hg_block_record *blocks = HG_NEW_RAW(&frame->memory, struct hg_block_record, count);
    HG_LIST(struct hg_beam_record) beams = {0};
    for (size_t i = 0; blocks && i < count; i++) {
        blocks[i] = describe_block(press, &laid[i], beams.count);
        for (size_t k = 0; k < laid[i].gradation.beam_count; k++) {
            const struct hg_beam *beam = &laid[i].gradation.beams[k];
            HG_PUSH(&frame->memory, &beams,
                    (struct hg_beam_record){.toward = narrow(hg_facing_direction(&frame->camera, beam->toward)),
                                            .intensity = beam->intensity,
                                            .gradient = beam->gradient,
                                            .boundary = beam->boundary});
        }
    }
    HG_GL_PUT_RECORDS(press->workshop.gl, "blocks", blocks, count);
    HG_GL_PUT_RECORDS(press->workshop.gl, "beams", beams.items, beams.count);
}

/* One frame. */
struct gl_press_work {
    const struct hg_press *press;
    const struct hg_laid_block *laid;
    const vec2s *drifts;
    struct hg_lens lens;
};

static void put_corners(const struct gl_press_work *work, const struct hg_facing *facings,
                        struct hg_gl_samples *samples)
{
    const struct hg_press *press = work->press;
    struct hg_drift_record *records = HG_NEW(&samples->memory, struct hg_drift_record, samples->faces.count);
    for (size_t i = 0; records && facings && i < samples->faces.count; i++) {
        const uint32_t face = samples->faces.items[i];
        const struct hg_laid_block *laid = &work->laid[hg_scene_object_of(press->scene, face)];
        for (int k = 0; k < 3 && work->drifts && laid->block->anchor->bends; k++) {
            records[i].xs.raw[k] = work->drifts[samples->mesh->triangles[face].corners[k]].x;
            records[i].ys.raw[k] = work->drifts[samples->mesh->triangles[face].corners[k]].y;
        }
        if (hg_block_has_tones(laid->block)) {
            const struct hg_face_light light =
                hg_face_light_of(&laid->toning, &press->blocks.normals[face], facings[i].is_back);
            records[i].cosines = light.cosines;
            records[i].dab_reach = light.reach;
        }
    }
    HG_GL_PUT_RECORDS(samples->gl, "drifts", records, samples->faces.count);
}

static void print_tile(const struct gl_press_work *work, struct hg_gl_samples *samples, uint8_t *pixels)
{
    const struct hg_press *press = work->press;
    struct hg_facing *facings = HG_NEW_RAW(&samples->memory, struct hg_facing, samples->faces.count);
    for (size_t i = 0; facings && i < samples->faces.count; i++)
        hg_facing_find(samples->mesh, &work->lens, samples->faces.items[i], &facings[i]);
    hg_gl_samples_put_facings(samples, facings);
    put_corners(work, facings, samples);

    hg_gl_samples_start(samples, HG_GL_COLOURS);
    hg_gl_use(samples->gl, &block_program);
    hg_gl_put_substrate(&press->backdrop, samples->tile);
    hg_gl_samples_draw(samples);
    hg_gl_samples_resolve(samples, false, &press->backdrop.colour.image, pixels);
}

bool hg_gl_press_print(const struct hg_press *press, const struct hg_laid_block *laid,
                       const struct hg_face_buffer *faces, struct hg_frame *frame, uint8_t *pixels,
                       struct hg_error *error)
{
    const struct hg_image *colour = &press->backdrop.colour.image;
    const struct hg_mesh *mesh = &press->scene->mesh;
    struct hg_gl_samples samples = {press->workshop.gl, mesh, faces,
                                    .places = HG_NEW(&frame->memory, uint32_t, mesh->triangle_count)};
    memcpy(pixels, colour->pixels, hg_image_row_size(colour) * colour->height);
    put_blocks(press, laid, frame);
    const struct gl_press_work work = {
        press, laid, hg_drifts_find(press->scene, press->blocks.anchors, &frame->camera, &frame->memory),
        hg_lens_of(&frame->camera)};

    bool ok = hg_arena_ok(&frame->memory, error);
    struct hg_gl_tiles tiles = hg_gl_tiles_start(samples.gl, hg_colour_inside(&press->backdrop.colour));
    while (ok && hg_gl_tiles_next(&tiles)) {
        if (hg_gl_samples_gather(&samples, tiles.tile, (struct hg_gl_cells){0}))
            print_tile(&work, &samples, pixels);
        ok = hg_gl_samples_finish(&samples, error);
    }
    return ok;
}
