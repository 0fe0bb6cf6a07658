/*
 * Grain and patterns lie flat on the sheet, and follow an object's centre. On a body that bends they must follow each
 * limb too. So a point takes them from where it would be seen if the body had moved without bending.
 */
#ifndef HG_PAINT_DRIFT_H
#define HG_PAINT_DRIFT_H

#include "paint/facing.h"
#include "paint/span.h"
#include "scene/anchor.h"

/* For each vertex, the pixels from where it is seen to that place. NULL if no object bends, or memory runs out. */
const vec2s *hg_drifts_find(const struct hg_scene *scene, const struct hg_anchor *anchors,
                            const struct hg_camera *camera, struct hg_arena *arena);

/* Those of a batch's pixels, in x and in y. */
void hg_drifts_blend(const struct hg_mesh *mesh, const struct hg_lens *lens, const vec2s *drifts,
                     const struct hg_batch *batch, float blended[2][HG_SPAN_LENGTH]);

#endif
