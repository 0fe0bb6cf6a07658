/* All the options that one program takes: its own, and for a front end, those of its stages. */
#ifndef HG_PIPELINE_COMMAND_CATALOGUE_H
#define HG_PIPELINE_COMMAND_CATALOGUE_H

#include "pipeline/command/command.h"

struct hg_catalogue_entry {
    const struct hg_option *option;
    const struct hg_program *owner; /* the program itself, or else the first stage that takes it */
};

/* Each option once, with those of one owner together. */
struct hg_catalogue {
    struct hg_catalogue_entry *items;
    size_t count;
    size_t capacity;
};

/* Whether a front end takes a stage's table for it. Its stages write to pipes, and their presets are the style's. */
bool hg_is_handed_on(const struct hg_option *table);

/* If memory runs out, the arena has failed. */
struct hg_catalogue hg_catalogue_make(const struct hg_program *program, struct hg_arena *arena);

/* Finds an option by its long name, or if that is NULL, by its letter. NULL if there is none. */
const struct hg_option *hg_catalogue_find(const struct hg_catalogue *catalogue, const char *name, char letter);

/* The long option that a mistyped one is nearest to, both without their dashes. NULL if none is near. */
const char *hg_catalogue_suggest(const struct hg_catalogue *catalogue, const char *typed, struct hg_arena *arena);

#endif
