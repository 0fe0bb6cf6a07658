/* Folded paper on a device: shaders/folded.glsl. */
#ifndef HG_SHADE_GL_FOLDED_H
#define HG_SHADE_GL_FOLDED_H

#include "paint/gl_atlas.h"
#include "paint/gl_samples.h"
#include "shade/folded.h"
#include "shade/shaders.h"

/* What holds for every view of a scene. */
struct hg_gl_folded {
    const struct hg_folded_shader *shader;
    const enum hg_shader *shaders; /* of each object */
    struct hg_gl_atlas atlas;
};

/* Gives the device the polygons and the patterns. The caller has set the first two members, and zeroed the last. */
bool hg_gl_folded_prepare(struct hg_gl_folded *folded, const struct hg_context *context, struct hg_error *error);

/* Colours the samples whose shader is paper. The device has the tile's facings. */
void hg_gl_folded_shade(const struct hg_gl_folded *folded, const struct hg_stacking *stacking,
                        const struct hg_lighting *lighting, struct hg_gl_samples *samples);

#endif
