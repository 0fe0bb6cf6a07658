/* The sections of a scene file that bring models: [model], [input], and the keys of their places. */
#ifndef HG_FORMATS_SCENE_MODELS_H
#define HG_FORMATS_SCENE_MODELS_H

#include "formats/scene/sections.h"

enum { HG_MAX_SCATTERED = 10000 };

/* Of either kind. It takes in the [key] sections of its name. */
bool hg_read_model_section(const struct hg_section_reading *reading, struct hg_error *error);

/* Once every model is in the builder: only checks that one has taken it. */
bool hg_read_key_section(const struct hg_section_reading *reading, struct hg_error *error);

/* What a [model] with no name of its own is called. */
const char *hg_model_name(const char *file, struct hg_arena *arena);

#endif
