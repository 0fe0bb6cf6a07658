/* The sheet on a device: the grain and the paper that shaders/press.glsl prints with, and shaders/backdrop.glsl. */
#ifndef HG_PAINT_GL_BACKDROP_H
#define HG_PAINT_GL_BACKDROP_H

#include "gl/device.h"
#include "paint/backdrop.h"

/* Gives the workshop's device its two tiles. */
void hg_gl_put_workshop(const struct hg_workshop *workshop);

/* Gives the program in use the paper under a tile. */
void hg_gl_put_paper(const struct hg_sheet *sheet, struct hg_rectangle tile);

/* Fills `pixels` with the backdrop of a sheet that has its paper. */
bool hg_gl_paint_sheet(const struct hg_sheet *sheet, uint8_t *pixels, struct hg_error *error);

#endif
