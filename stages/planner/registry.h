/* Every stage, and what follows from them all: the keys of a scene, and which of them reads a file. */
#ifndef HG_STAGES_PLANNER_REGISTRY_H
#define HG_STAGES_PLANNER_REGISTRY_H

#include "pipeline/stage/stage.h"

#include "stage-list.h" /* made from the list in stages/local.am */

#define HG_DECLARE_STAGE(name) extern const struct hg_stage hg_##name;
#define HG_NUMBER_STAGE(name) HG_NUMBER_OF_##name,
HG_EACH_STAGE(HG_DECLARE_STAGE)
enum { HG_EACH_STAGE(HG_NUMBER_STAGE) HG_STAGE_COUNT };

/* In the order of that list, ending with NULL. */
extern const struct hg_stage *const hg_stages[HG_STAGE_COUNT + 1];

/* NULL if there is none by that name. */
const struct hg_stage *hg_stage_named(const char *name);

/* The programs of the stages that a style can run, ending with one that has no name. */
void hg_list_stage_programs(struct hg_program programs[HG_STAGE_COUNT + 1]);

/* The stage that turns a file into a stream, by the file's name or else its start; NULL if it is a stream. */
const struct hg_stage *hg_source_of(const char *path);

/* The option behind a key of a scene that goes into the stream, for the filters and the sinks; or NULL. */
const struct hg_option *hg_scene_option(const char *name);

/* The same for a key that says how a file is read. */
const struct hg_option *hg_source_option(const char *name);

/* The tables of the one or of the other, ending with NULL. If memory runs out, the arena has failed. */
const struct hg_option *const *hg_key_tables(bool of_sources, struct hg_arena *arena);

#endif
