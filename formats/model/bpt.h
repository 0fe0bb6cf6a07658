/* Reads Bezier patches: .bpt, or the format of Newell's teapot, whose patches index a list of points. */
#ifndef HG_FORMATS_MODEL_BPT_H
#define HG_FORMATS_MODEL_BPT_H

#include "scene/scene.h"

/* NULL or "-" is standard input. The tolerance is hg_tessellate's. The scene lives in the arena. */
bool hg_bpt_read(const char *path, double tolerance, struct hg_arena *arena, struct hg_scene *scene,
                 struct hg_error *error);

#endif
