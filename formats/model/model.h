/* Reads a model file of any format into a scene with a welded mesh. */
#ifndef HG_FORMATS_MODEL_MODEL_H
#define HG_FORMATS_MODEL_MODEL_H

#include "scene/settings.h"

/* In the order of the option's choices. */
enum hg_colour_space { HG_SPACE_BY_WRITER, HG_SPACE_LINEAR, HG_SPACE_SRGB };

struct hg_model_settings {
    int mtl_space;
    bool cutouts;
};

/* NULL or "-" is standard input. A file with nothing to draw is an error. The scene lives in the arena. */
bool hg_model_read(const char *path, const struct hg_model_settings *settings, struct hg_arena *arena,
                   struct hg_scene *scene, struct hg_error *error);

#endif
