#include "stages/planner/registry.h"

#include <string.h>

#define ADDRESS(name) &hg_##name,
const struct hg_stage *const hg_stages[HG_STAGE_COUNT + 1] = {HG_EACH_STAGE(ADDRESS) NULL};

const struct hg_stage *hg_stage_named(const char *name)
{
    const struct hg_stage *const *stage = hg_stages;
    while (*stage && strcmp((*stage)->name, name) != 0)
        stage++;
    return *stage;
}

void hg_list_stage_programs(struct hg_program programs[HG_STAGE_COUNT + 1])
{
    for (const struct hg_stage *const *stage = hg_stages; *stage; stage++)
        if ((*stage)->role != HG_EXPORTER && (*stage)->role != HG_IMPORTER)
            *programs++ = hg_stage_program(*stage);
    *programs = (struct hg_program){0};
}

static const struct hg_stage *reader_of(enum hg_file_kind kind)
{
    const struct hg_stage *const *stage = hg_stages;
    while (*stage && ((*stage)->role != HG_SOURCE || (*stage)->input != kind))
        stage++;
    return *stage;
}

const struct hg_stage *hg_source_of(const char *path)
{
    const enum hg_file_kind kind = hg_kind_of(path);
    if (kind == HG_KIND_STREAM)
        return NULL;
    return reader_of(kind) ? reader_of(kind) : reader_of(HG_KIND_UNKNOWN);
}

static const struct hg_option *const *key_tables_of(const struct hg_stage *stage, bool of_sources)
{
    static const struct hg_option *const none[] = {NULL};
    return stage->options && (stage->role == HG_SOURCE) == of_sources ? stage->options : none;
}

static const struct hg_option *find_key(const char *name, bool of_sources)
{
    const struct hg_option *option = NULL;
    for (const struct hg_stage *const *stage = hg_stages; *stage && !option; stage++)
        option = hg_tables_find(key_tables_of(*stage, of_sources), name);
    return option;
}

const struct hg_option *hg_scene_option(const char *name)
{
    return find_key(name, false);
}

const struct hg_option *hg_source_option(const char *name)
{
    return find_key(name, true);
}

const struct hg_option *const *hg_key_tables(bool of_sources, struct hg_arena *arena)
{
    static const struct hg_option *const none[] = {NULL};
    HG_LIST(const struct hg_option *) tables = {0};
    for (const struct hg_stage *const *stage = hg_stages; *stage; stage++)
        for (const struct hg_option *const *table = key_tables_of(*stage, of_sources); *table; table++)
            HG_PUSH(arena, &tables, *table);
    HG_PUSH(arena, &tables, NULL);
    return arena->failed ? none : tables.items;
}
