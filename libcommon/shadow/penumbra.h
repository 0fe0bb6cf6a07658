/*
 * Soft shadows. A light is a disc. The points of a lattice over the picture send one ray each, to 16 places on the disc
 * in turn, and are then averaged with those nearby on the same surface: Keller and Heidrich's interleaved sampling.
 */
#ifndef HG_SHADOW_PENUMBRA_H
#define HG_SHADOW_PENUMBRA_H

#include "shadow/buffer.h"

/* In place of hg_shadows_cast. `softness` is a light's width in degrees. If memory runs out, the arena has failed. */
void hg_shadows_cast_soft(struct hg_shadow_view *view, const struct hg_face_buffer *faces, double softness, int threads,
                          struct hg_arena *arena);

#endif
