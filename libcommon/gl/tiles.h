/* Walks an area in tiles that a device can draw, so that no picture is too large for it. */
#ifndef HG_GL_TILES_H
#define HG_GL_TILES_H

#include "gl/device.h"

struct hg_gl_tiles {
    struct hg_rectangle area, tile;
    int side;
};

static inline struct hg_gl_tiles hg_gl_tiles_start(const struct hg_gl *gl, struct hg_rectangle area)
{
    return (struct hg_gl_tiles){area, {area.right, area.top, area.right, area.top}, hg_gl_facts(gl).tile_side};
}

/* Moves `tile` on, in reading order. False after the last. */
static inline bool hg_gl_tiles_next(struct hg_gl_tiles *tiles)
{
    const bool row_has_ended = tiles->tile.right == tiles->area.right;
    const int left = row_has_ended ? tiles->area.left : tiles->tile.right;
    const int top = row_has_ended ? tiles->tile.bottom : tiles->tile.top;
    tiles->tile =
        hg_rectangle_within((struct hg_rectangle){left, top, left + tiles->side, top + tiles->side}, tiles->area);
    return left < tiles->area.right && top < tiles->area.bottom;
}

/* How many whole rows of a picture to work on at once, where each pixel also needs memory here. */
static inline size_t hg_gl_slab_rows(const struct hg_gl *gl, size_t width)
{
    const size_t side = (size_t)hg_gl_facts(gl).tile_side;
    return HG_MAX(side * side / 2 / width, side / 4);
}

#endif
