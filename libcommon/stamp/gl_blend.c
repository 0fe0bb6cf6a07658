#include "stamp/gl_blend.h"

#include "gl/shapes.h"
#include "stamp/layer.h"

#include <string.h>

enum { BAND_ROWS = 16, VEIL_TARGET = 2 };

#define LAYER_PIECES HG_GL_PIECES("shapes", "quads"), HG_GL_PIECES("levels", "quads")
#define PRINT_PIECES NULL, HG_GL_PIECES("hash", "noise", "blending", "paint")
#define HIDDEN_BY_MESHES "#define HIDDEN_BY_MESHES\n"

/* Each without meshes, and with. */
static const struct hg_gl_program layer_programs[2] = {{LAYER_PIECES, NULL, HG_GL_OVER},
                                                       {LAYER_PIECES, HIDDEN_BY_MESHES, HG_GL_OVER}};
static const struct hg_gl_program print_programs[2] = {{PRINT_PIECES, NULL, HG_GL_REPLACE},
                                                       {PRINT_PIECES, HIDDEN_BY_MESHES, HG_GL_REPLACE}};
static const struct hg_gl_target targets[] = {
    {"front", HG_GL_PAINT}, {"all_paint", HG_GL_PAINT}, [VEIL_TARGET] = {"veil", HG_GL_PAINT}};

/* Some whole rows of the picture, and at each of their pixels what hides the quads and what they hide. */
struct gl_blend_work {
    const struct hg_blending *blending;
    struct hg_meshes_seen meshes;
    struct hg_rectangle slab;
    struct hg_mesh_depths depths;
    struct hg_stroke_bands strokes;
    float *stroke_levels, *veil;
    float *tile_veil; /* RGBA */
};

bool hg_gl_stamps_load(struct hg_gl *gl, struct hg_stamp *stamps, size_t count, struct hg_error *error)
{
    struct hg_gl_levels levels = {0};
    for (struct hg_stamp *stamp = stamps; stamp < stamps + count; stamp++) {
        stamp->first_on_device = (uint32_t)levels.shapes.count;
        for (const struct hg_stamp_level *level = stamp->levels; level < stamp->levels + stamp->level_count; level++)
            hg_gl_levels_add(&levels, &(struct hg_image){(uint32_t)level->width + 2, (uint32_t)level->height + 2, 4,
                                                         (const uint8_t *)level->texels});
    }
    return hg_gl_levels_put(gl, &levels, error);
}

static hg_gl_row row_of(struct hg_projected point)
{
    return (hg_gl_row){point.x, point.y, point.nearness, point.w};
}

static struct hg_quad_record record_of(const struct hg_quad *quad, const struct hg_stamp *stamp)
{
    const struct hg_level_mix mix = hg_quad_levels(stamp, quad);
    const struct hg_stamp_level *coarsest = &stamp->levels[mix.finer + (mix.coarser_share > 0)];
    return (struct hg_quad_record){.origin = row_of(quad->origin),
                                   .across = row_of(quad->across),
                                   .down = row_of(quad->down),
                                   .tint = {quad->tint[0], quad->tint[1], quad->tint[2], quad->tint[3]},
                                   .low = {{coarsest->low[0], coarsest->low[1]}},
                                   .high = {{coarsest->high[0], coarsest->high[1]}},
                                   .level = (float)stamp->first_on_device + (float)mix.finer,
                                   .coarser_share = mix.coarser_share,
                                   .half_texel = {{0.5F / (float)coarsest->width, 0.5F / (float)coarsest->height}}};
}

static struct hg_gl_shapes list_quads(const struct hg_blending *blending, struct hg_rectangle inside,
                                      struct hg_arena *scratch)
{
    const struct hg_quads *quads = blending->quads;
    const uint32_t *order = hg_quads_sort(quads, scratch);
    struct hg_quad_record *records = HG_NEW_RAW(scratch, struct hg_quad_record, quads->count);
    struct hg_rectangle *boxes = HG_NEW_RAW(scratch, struct hg_rectangle, quads->count);
    for (size_t i = 0; i < quads->count && !scratch->failed; i++) {
        const struct hg_quad *quad = &quads->items[order[i]];
        records[i] = record_of(quad, &blending->stamps[quad->stamp]);
        boxes[i] = hg_quad_box(quad, inside);
    }

    const bool has_meshes = blending->faces != NULL;
    return (struct hg_gl_shapes){.count = quads->count,
                                 .records = records,
                                 .record_size = sizeof *records,
                                 .boxes = boxes,
                                 .layer = &layer_programs[has_meshes],
                                 .targets = targets,
                                 .target_count = has_meshes ? 2 + (blending->inked.strokes != NULL) : 1,
                                 .print = &print_programs[has_meshes]};
}

static void make_room(struct gl_blend_work *work, size_t rows, struct hg_arena *scratch)
{
    const struct hg_blending *blending = work->blending;
    const size_t count = rows * blending->camera->width;
    if (blending->faces)
        work->depths = (struct hg_mesh_depths){HG_NEW_RAW(scratch, float, count), HG_NEW_RAW(scratch, float, count),
                                               HG_NEW_RAW(scratch, float, count)};
    if (!blending->inked.strokes)
        return;

    const size_t side = (size_t)hg_gl_facts(blending->gl).tile_side;
    work->strokes = hg_stroke_bands_make(blending->inked, blending->camera, BAND_ROWS, scratch);
    work->stroke_levels = HG_NEW_RAW(scratch, float, count);
    work->veil = HG_NEW_RAW(scratch, float, count);
    work->tile_veil = HG_NEW_RAW(scratch, float, 4 * HG_MIN(count, side * side));
}

static void prepare_band(void *shared, size_t band, int thread)
{
    struct gl_blend_work *work = shared;
    (void)thread;
    const int width = work->slab.right;
    const int top = work->slab.top + (int)band * BAND_ROWS;
    const size_t first = band * BAND_ROWS * (size_t)width;
    const struct hg_mesh_depths *all = &work->depths;
    const struct hg_rectangle area = {0, top, width, HG_MIN(top + BAND_ROWS, work->slab.bottom)};
    hg_mesh_depths_find(&work->meshes, area,
                        (struct hg_mesh_depths){all->near + first, all->far + first, all->far_share + first});
    if (!work->veil)
        return;
    hg_stroke_levels(&work->strokes, area, work->stroke_levels + first, work->veil + first);
    memset(work->veil + first, 0, BAND_ROWS * (size_t)width * sizeof *work->veil);
}

static size_t index_in_slab(const struct gl_blend_work *work, int x, int y)
{
    return (size_t)(y - work->slab.top) * (size_t)work->slab.right + (size_t)x;
}

static void put_levels(const struct gl_blend_work *work, const char *name, const float *values,
                       struct hg_rectangle tile)
{
    if (values)
        hg_gl_put_picture(work->blending->gl, name,
                          (struct hg_gl_picture){HG_GL_FLOAT, tile.right - tile.left, tile.bottom - tile.top,
                                                 (size_t)work->slab.right,
                                                 values + index_in_slab(work, tile.left, tile.top)});
}

static void read_veil(const struct gl_blend_work *work, struct hg_rectangle tile)
{
    const float *read = work->tile_veil;
    hg_gl_read(work->blending->gl, VEIL_TARGET, work->tile_veil, (size_t)(tile.right - tile.left));
    for (int y = tile.top; y < tile.bottom; y++)
        for (int x = tile.left; x < tile.right; x++, read += 4)
            work->veil[index_in_slab(work, x, y)] = *read;
}

static void blend_slab(struct gl_blend_work *work, const struct hg_gl_shapes *shapes, const struct hg_image *image,
                       uint8_t *pixels, struct hg_arena *scratch)
{
    const struct hg_blending *blending = work->blending;
    if (blending->faces)
        hg_parallel(prepare_band, work, (size_t)(work->slab.bottom - work->slab.top + BAND_ROWS - 1) / BAND_ROWS,
                    blending->threads);

    for (struct hg_gl_tiles tiles = hg_gl_tiles_start(blending->gl, work->slab); hg_gl_tiles_next(&tiles);) {
        struct hg_rectangle tile = tiles.tile;
        const size_t count = hg_gl_shapes_choose(blending->gl, shapes, &tile);
        if (!count)
            continue;

        put_levels(work, "near_levels", work->depths.near, tile);
        put_levels(work, "far_levels", work->depths.far, tile);
        put_levels(work, "far_shares", work->depths.far_share, tile);
        put_levels(work, "stroke_levels", work->stroke_levels, tile);
        hg_gl_shapes_draw(blending->gl, shapes, count, tile);
        if (work->veil)
            read_veil(work, tile);
        hg_gl_shapes_print(blending->gl, shapes, image, pixels, tile, scratch);
    }
}

struct hg_runs hg_gl_quads_blend(const struct hg_blending *blending, const struct hg_colour_image *colour,
                                 uint8_t *pixels, struct hg_arena *arena)
{
    const struct hg_image *image = &colour->image;
    const size_t wanted_rows = HG_MIN(hg_gl_slab_rows(blending->gl, image->width), image->height);
    const int rows = (int)(wanted_rows / BAND_ROWS + 1) * BAND_ROWS;
    struct hg_arena scratch = {0};
    struct gl_blend_work work = {blending, .meshes = hg_blending_meshes(blending, &scratch)};
    struct hg_gl_shapes shapes = list_quads(blending, hg_colour_inside(colour), &scratch);
    make_room(&work, (size_t)rows, &scratch);
    hg_gl_shapes_put(blending->gl, &shapes, &scratch);

    struct hg_run_list veil = {0};
    for (int top = 0; top < (int)image->height && !scratch.failed; top += rows) {
        work.slab = (struct hg_rectangle){0, top, (int)image->width, HG_MIN(top + rows, (int)image->height)};
        blend_slab(&work, &shapes, image, pixels, &scratch);
        if (work.veil)
            hg_veil_encode(work.veil, work.slab, image->width, &veil, arena);
    }

    arena->failed |= scratch.failed;
    hg_arena_free(&scratch);
    return hg_run_list_finish(&veil, image->width, arena);
}
