/* The press on a device: shaders/block.glsl prints the colour blocks. */
#ifndef HG_PAINT_GL_PRESS_H
#define HG_PAINT_GL_PRESS_H

#include "paint/press.h"

/* Gives the workshop's device the inks and textures of a press that has its blocks. */
bool hg_gl_press_prepare(struct hg_press *press, struct hg_arena *arena, struct hg_error *error);

/* Fills `pixels` with the print. `laid` has each object's block. */
bool hg_gl_press_print(const struct hg_press *press, const struct hg_laid_block *laid,
                       const struct hg_face_buffer *faces, struct hg_frame *frame, uint8_t *pixels,
                       struct hg_error *error);

#endif
