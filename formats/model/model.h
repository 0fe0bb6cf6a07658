/* Reads a model file of any format into a scene with a welded mesh. */
#ifndef HG_FORMATS_MODEL_MODEL_H
#define HG_FORMATS_MODEL_MODEL_H

#include "scene/scene.h"

/* NULL or "-" is standard input. A file with nothing to draw is an error. The scene lives in the arena. */
bool hg_model_read(const char *path, struct hg_arena *arena, struct hg_scene *scene, struct hg_error *error);

#endif
