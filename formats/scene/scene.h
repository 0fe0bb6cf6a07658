/* .scene files, which place models and lights and set the stages' options. docs/scenes.md describes them. */
#ifndef HG_FORMATS_SCENE_SCENE_H
#define HG_FORMATS_SCENE_SCENE_H

#include "formats/scene/choices.h"

enum { HG_MAX_SCENE_NESTING = 16 };

struct hg_composition {
    struct hg_scene scene;
    struct hg_chunk_list others; /* the histories and unknown chunks of the streams that went into it */
};

/*
 * Puts inputs together in order: .scene files ("-" is one on standard input), models and stored streams. A scene's
 * [object] sections reach the objects of every input. `options` are for every tool that reads a file and
 * takes them, and overrule a model's own keys. Everything lives in the arena.
 */
bool hg_compose(const char *const *paths, size_t count, struct hg_setting_list options,
                const struct hg_scene_rules *rules, struct hg_arena *arena, struct hg_composition *composition,
                struct hg_error *error);

#endif
