/* Loads the scene of a stored stream, or of any file through the tool that reads it. */
#ifndef HG_PIPELINE_SOURCE_SOURCE_H
#define HG_PIPELINE_SOURCE_SOURCE_H

#include "pipeline/stage/stage.h"

/*
 * The scene is as it stands at the first frame. Chunks that are no part of one, such as the history and a user's
 * own, are added to `others`. The options go to `source`, which is NULL for a stream. Everything lives in the arena.
 */
bool hg_source_load(const struct hg_stage *source, const char *path, const struct hg_setting_list *options,
                    struct hg_arena *arena, struct hg_scene *scene, struct hg_chunk_list *others,
                    struct hg_error *error);

/* The same for a stream by any name. NULL or "-" is standard input. */
bool hg_source_load_stream(const char *path, struct hg_arena *arena, struct hg_scene *scene,
                           struct hg_chunk_list *others, struct hg_error *error);

/* The same from the pipe of a child, whose death the caller reports. The descriptor stays open. */
bool hg_source_receive(int descriptor, const char *name, struct hg_arena *arena, struct hg_scene *scene,
                       struct hg_chunk_list *others, struct hg_error *error);

#endif
