/* Makes a scene in a process of its own, so that a library that crashes on a bad file does not take the tool with it.
 */
#ifndef HG_PIPELINE_SOURCE_ISOLATE_H
#define HG_PIPELINE_SOURCE_ISOLATE_H

#include "scene/scene.h"

/* What the maker needs to know. Its caller defines it. */
struct hg_read_request;

typedef bool hg_scene_reader(struct hg_read_request *request, struct hg_arena *arena, struct hg_scene *scene,
                             struct hg_error *error);

/*
 * Has the same result as calling `make`, but that a crash is an error about the file `name`, and that nothing which
 * `make` changes is kept but the scene. It forks, so no other thread may be at work.
 */
bool hg_read_isolated(hg_scene_reader *make, struct hg_read_request *request, const char *name, struct hg_arena *arena,
                      struct hg_scene *scene, struct hg_error *error);

#endif
