/* The backdrop on a device: the grain and the substrate that shaders/press.glsl prints with, and shaders/backdrop.glsl.
 */
#ifndef HG_PAINT_GL_BACKDROP_H
#define HG_PAINT_GL_BACKDROP_H

#include "gl/device.h"
#include "paint/backdrop.h"

/* Gives the workshop's device its two tiles. */
void hg_gl_put_workshop(const struct hg_workshop *workshop);

/* Gives the program in use the substrate under a tile. */
void hg_gl_put_substrate(const struct hg_backdrop *backdrop, struct hg_rectangle tile);

/* Fills `pixels` with a backdrop whose substrate is made. */
bool hg_gl_paint_backdrop(const struct hg_backdrop *backdrop, uint8_t *pixels, struct hg_error *error);

#endif
