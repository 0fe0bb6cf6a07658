#include "paint/gl_press.h"

#include "paint/gl_backdrop.h"
#include "paint/gl_samples.h"

#include <string.h>

static const struct hg_gl_program block_program = {
    .fragment = HG_GL_PIECES("bokashi", "meshshade", "samples", "levels", "atlas", "press", "block")};

struct sides_record {
    struct hg_gl_row part, ramps[2][3];
};

struct block_record {
    struct hg_gl_row gradation, origins, centre, tilings[4], gains, noise, pattern, pattern_axis, pattern_ink;
};

struct beam_record {
    struct hg_gl_row round, linear;
};

bool hg_gl_press_prepare(struct hg_press *press, struct hg_arena *arena, struct hg_error *error)
{
    const struct hg_scene *scene = press->scene;
    struct sides_record *records = HG_NEW(arena, struct sides_record, scene->part_count);
    for (size_t i = 0; records && i < scene->part_count; i++) {
        const struct hg_sides *sides = &press->blocks.sides[i];
        records[i].part = (struct hg_gl_row){.x = (float)scene->parts[i].object, .y = sides->differ};
        for (int side = 0; side < 2; side++) {
            records[i].ramps[side][0] = hg_gl_row_of(sides->ramps[side].lit, 0);
            records[i].ramps[side][1] = hg_gl_row_of(sides->ramps[side].middle, 0);
            records[i].ramps[side][2] = hg_gl_row_of(sides->ramps[side].shaded, 0);
        }
    }
    HG_GL_PUT_RECORDS(press->workshop.gl, "sides", records, scene->part_count);

    press->atlas = (struct hg_gl_atlas){0};
    for (size_t i = 0; i < scene->object_count; i++) {
        hg_gl_atlas_add(&press->atlas, press->blocks.blocks[i].pattern, arena);
        hg_gl_atlas_add(&press->atlas, press->blocks.blocks[i].noise, arena);
    }
    return hg_arena_ok(arena, error) && hg_gl_atlas_put(&press->atlas, press->workshop.gl, error);
}

static struct hg_gl_row row_of_vector(struct hg_vec3 vector, double last)
{
    return (struct hg_gl_row){(float)vector.x, (float)vector.y, (float)vector.z, (float)last};
}

static struct hg_gl_row describe_texture(const struct hg_press *press, const struct hg_laid_block *laid,
                                         const struct hg_texture *texture, double radii)
{
    if (!texture)
        return (struct hg_gl_row){1, 1, -1, 0};
    const vec2s size = hg_block_texture_size(laid, texture, radii);
    return (struct hg_gl_row){size.x, size.y, (float)hg_gl_atlas_find(&press->atlas, texture),
                              hg_texture_mean_darkness(texture)};
}

static struct block_record describe_block(const struct hg_press *press, const struct hg_laid_block *laid,
                                          size_t first_beam)
{
    const struct hg_colour_block *block = laid->block;
    const struct hg_gradation *gradation = &laid->gradation;
    const vec2s centre = gradation->placement.centre;
    struct block_record record = {
        .gradation = {(float)gradation->settings->shading, hg_gradation_rate(gradation), (float)first_beam,
                      (float)(first_beam + gradation->beam_count)},
        .origins = {gradation->origin.x, gradation->origin.y, centre.x, centre.y},
        .centre = row_of_vector(hg_facing_place(gradation->camera, block->anchor->centre), block->settings->noise),
        .gains = {laid->mottle[0].gain, laid->mottle[1].gain, laid->wood[0].gain, laid->wood[1].gain},
        .noise = describe_texture(press, laid, block->noise, block->settings->noise_size),
        .pattern = describe_texture(press, laid, block->pattern, block->settings->pattern_size),
        .pattern_axis = {.x = laid->pattern_axis.x, .y = laid->pattern_axis.y},
        .pattern_ink = hg_gl_row_of(block->pattern_ink, block->pattern_keeps_colours)};
    for (int i = 0; i < 4; i++) {
        const struct hg_tiling *tiling = i < 2 ? &laid->mottle[i] : &laid->wood[i - 2];
        record.tilings[i] = (struct hg_gl_row){tiling->origin.x, tiling->origin.y, tiling->size.x, tiling->size.y};
    }
    return record;
}

static void put_blocks(const struct hg_press *press, const struct hg_laid_block *laid, struct hg_frame *frame)
{
    const size_t count = press->scene->object_count;
    struct block_record *blocks = HG_NEW_RAW(&frame->memory, struct block_record, count);
    HG_LIST(struct beam_record) beams = {0};
    for (size_t i = 0; blocks && i < count; i++) {
        blocks[i] = describe_block(press, &laid[i], beams.count);
        for (size_t k = 0; k < laid[i].gradation.beam_count; k++) {
            const struct hg_beam *beam = &laid[i].gradation.beams[k];
            HG_PUSH(
                &frame->memory, &beams,
                (struct beam_record){row_of_vector(hg_facing_direction(&frame->camera, beam->toward), beam->intensity),
                                     {beam->gradient.x, beam->gradient.y, beam->boundary, 0}});
        }
    }
    HG_GL_PUT_RECORDS(press->workshop.gl, "blocks", blocks, count);
    HG_GL_PUT_RECORDS(press->workshop.gl, "beams", beams.items, beams.count);
}

static void print_tile(const struct hg_press *press, const struct hg_lens *lens, struct hg_gl_samples *samples,
                       uint8_t *pixels)
{
    struct hg_facing *facings = HG_NEW_RAW(&samples->memory, struct hg_facing, samples->faces.count);
    for (size_t i = 0; facings && i < samples->faces.count; i++)
        hg_facing_find(samples->mesh, lens, samples->faces.items[i], &facings[i]);
    hg_gl_samples_put_facings(samples, facings);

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
    const struct hg_lens lens = hg_lens_of(&frame->camera);
    struct hg_gl_samples samples = {press->workshop.gl, mesh, faces,
                                    .places = HG_NEW(&frame->memory, uint32_t, mesh->triangle_count)};
    memcpy(pixels, colour->pixels, hg_image_row_size(colour) * colour->height);
    put_blocks(press, laid, frame);

    bool ok = hg_arena_ok(&frame->memory, error);
    struct hg_gl_tiles tiles = hg_gl_tiles_start(samples.gl, hg_colour_inside(&press->backdrop.colour));
    while (ok && hg_gl_tiles_next(&tiles)) {
        if (hg_gl_samples_gather(&samples, tiles.tile, (struct hg_gl_cells){0}))
            print_tile(press, &lens, &samples, pixels);
        ok = hg_gl_samples_finish(&samples, error);
    }
    return ok;
}
