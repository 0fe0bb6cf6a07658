#include "lines/inking/gl_keyblock.h"

#include "gl/shapes.h"
#include "paint/gl_atlas.h"

#include <string.h>

/* The plate has three bytes for an object's number. */
enum { MOST_OBJECTS = 1 << 24 };

static const struct hg_gl_program cut_program = {HG_GL_PIECES("shapes", "strips"),
                                                 HG_GL_PIECES("hash", "noise", "blending", "levels", "atlas", "strips"),
                                                 .blend = HG_GL_HIGHEST};
static const struct hg_gl_program print_program = {.fragment = HG_GL_PIECES("hash", "noise", "blending", "keyblock")};
static const struct hg_gl_target plate = {"plate", HG_GL_RGBA};

const uint32_t *hg_gl_brushes_load(struct hg_gl *gl, const struct hg_brush *brushes, size_t count,
                                   struct hg_arena *arena, struct hg_error *error)
{
    uint32_t *first_levels = HG_NEW(arena, uint32_t, count);
    struct hg_ink_record *inks = HG_NEW(arena, struct hg_ink_record, count);
    if (!hg_arena_ok(arena, error) ||
        (count > MOST_OBJECTS && !hg_fail(error, "gl inks at most %d objects; use --backend cpu", MOST_OBJECTS)))
        return NULL;

    struct hg_gl_atlas atlas = {0};
    for (size_t i = 0; i < count; i++) {
        inks[i] = (struct hg_ink_record){brushes[i].colour, (float)brushes[i].settings.grain};
        hg_gl_atlas_add(&atlas, brushes[i].texture, arena);
        first_levels[i] = brushes[i].texture ? (uint32_t)hg_gl_atlas_find(&atlas, brushes[i].texture) : 0;
    }
    HG_GL_PUT_RECORDS(gl, "inks", inks, count);
    return hg_arena_ok(arena, error) && hg_gl_atlas_put(&atlas, gl, error) ? first_levels : NULL;
}

static struct hg_piece_record record_of(const struct hg_piece *piece, struct hg_rectangle box, uint32_t first_level)
{
    const struct hg_rib *ribs = piece->ribs;
    return (struct hg_piece_record){.box = {(float)box.left, (float)box.top, (float)box.right, (float)box.bottom},
                                    .centres = {ribs[0].centre.x, ribs[0].centre.y, ribs[1].centre.x, ribs[1].centre.y},
                                    .ribs = {ribs[0].across.x, ribs[0].across.y, ribs[1].across.x, ribs[1].across.y},
                                    .half_widths = {{piece->half_widths[0], piece->half_widths[1]}},
                                    .along = {{ribs[0].along, ribs[1].along}},
                                    .is_round = {{piece->round[0], piece->round[1]}},
                                    .opacity = piece->opacity,
                                    .object = (float)piece->strip->object,
                                    .first_level = (float)first_level,
                                    .level_count = piece->texture ? (float)piece->texture->level_count : 0,
                                    .stroke_length = piece->strip->stroke_length};
}

static struct hg_gl_shapes list_pieces(const struct hg_keyblock *block, const uint32_t *first_levels,
                                       struct hg_rectangle picture, struct hg_arena *scratch)
{
    const struct hg_strips *strips = block->strips;
    struct hg_piece_record *records = HG_NEW_RAW(scratch, struct hg_piece_record, strips->ribs.count);
    struct hg_rectangle *boxes = HG_NEW_RAW(scratch, struct hg_rectangle, strips->ribs.count);
    size_t count = 0;
    for (size_t s = 0; s < strips->strips.count && !scratch->failed; s++) {
        const struct hg_strip *strip = &strips->strips.items[s];
        for (uint32_t rib = strip->first; rib + 1 < strip->first + strip->count; rib++, count++) {
            const struct hg_piece piece = hg_piece_at(block, strip, rib);
            boxes[count] = hg_piece_reach(piece.ribs, picture);
            records[count] = record_of(&piece, boxes[count], first_levels[strip->object]);
        }
    }
    return (struct hg_gl_shapes){count, records, sizeof *records, boxes, &cut_program, &plate, 1, &print_program, NULL};
}

/* As a picture of how much ink shows. `openings` has room for a tile. */
static void put_veil(struct hg_gl *gl, const struct hg_runs *runs, struct hg_rectangle tile, uint8_t *openings)
{
    const int width = tile.right - tile.left;
    for (int y = tile.top; y < tile.bottom; y++) {
        uint8_t *row = openings + (size_t)(y - tile.top) * (size_t)width;
        size_t run = hg_runs_find(runs, tile.left, y);
        for (int x = tile.left; x < tile.right; run++) {
            const int end = HG_MIN((int)hg_runs_end(runs, (uint32_t)y, run), tile.right);
            const uint32_t hidden = runs->values[run] == HG_NONE ? 0 : runs->values[run];
            memset(row + (x - tile.left), (int)(UINT8_MAX - hidden), (size_t)(end - x));
            x = end;
        }
    }
    hg_gl_put_picture(gl, "veil",
                      (struct hg_gl_picture){HG_GL_BYTE, width, tile.bottom - tile.top, (size_t)width, openings});
}

bool hg_gl_keyblock_print(struct hg_gl *gl, const struct hg_keyblock *block, const uint32_t *first_levels,
                          const struct hg_colour_image *colour, uint8_t *pixels, struct hg_error *error)
{
    struct hg_arena scratch = {0};
    const struct hg_rectangle picture = {0, 0, (int)colour->image.width, (int)colour->image.height};
    struct hg_gl_tiles tiles = hg_gl_tiles_start(gl, picture);
    const bool has_veil = block->veil.runs.width > 0;
    uint8_t *openings = HG_NEW_RAW(&scratch, uint8_t, has_veil ? (size_t)tiles.side * (size_t)tiles.side : 0);
    struct hg_gl_shapes shapes = list_pieces(block, first_levels, picture, &scratch);
    hg_gl_shapes_put(gl, &shapes, &scratch);

    hg_gl_use(gl, &print_program);
    hg_gl_set_floats(gl, "window", colour->window, HG_COUNT(colour->window));
    HG_GL_SET_FLOATS(gl, "cells", (float)hg_keyblock_cells(block));
    HG_GL_SET_INTEGERS(gl, "has_veil", has_veil);

    while (!scratch.failed && hg_gl_tiles_next(&tiles)) {
        struct hg_rectangle tile = tiles.tile;
        const size_t count = hg_gl_shapes_choose(gl, &shapes, &tile);
        if (!count)
            continue;
        if (has_veil)
            put_veil(gl, &block->veil.runs, tile, openings);
        hg_gl_shapes_draw(gl, &shapes, count, tile);
        hg_gl_shapes_print(gl, &shapes, &colour->image, pixels, tile, &scratch);
    }

    const bool ok = hg_arena_ok(&scratch, error) && hg_gl_ok(gl, error);
    hg_arena_free(&scratch);
    return ok;
}
