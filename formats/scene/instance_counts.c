#include "formats/scene/instance_counts.h"

#include "formats/scene/scene.h"
#include "formats/scene/shipped.h"
#include "pipeline/input/sniff.h"

#include <string.h>
#include <sys/stat.h>

/* A scene that places itself under many spellings of its name would have no end of them. */
enum { MOST_PATHS = 10000 };

static void add_copies(struct hg_instance_counts *counts, const char *path, double copies, struct hg_arena *arena)
{
    const uint32_t number = hg_names_add(&counts->paths, path, arena);
    if (number == counts->copies.count)
        HG_PUSH(arena, &counts->copies, 0);
    if (!arena->failed)
        counts->copies.items[number] += copies;
}

/* NULL if it names no file, or says how to read it or what to take of it. */
static const char *plain_file_of(const struct hg_ini *ini, const struct hg_ini_section *section,
                                 const struct hg_option *const *source_tables, struct hg_arena *arena)
{
    const char *file = NULL;
    for (size_t i = 0; i < section->entries.count; i++) {
        const struct hg_ini_entry *entry = &section->entries.items[i];
        if (hg_tables_find(source_tables, entry->key) || strcmp(entry->key, "only") == 0)
            return NULL;
        const char *path = hg_model_path(ini, entry->key, entry->value, arena);
        file = path ? path : file;
    }
    return file;
}

static void count_files(const struct hg_ini *ini, const struct hg_option *const *source_tables, double copies,
                        struct hg_instance_counts *files, struct hg_arena *arena)
{
    for (size_t i = 0; i < ini->sections.count && files->copies.count < MOST_PATHS; i++) {
        const char *file = plain_file_of(ini, &ini->sections.items[i], source_tables, arena);
        if (file)
            add_copies(files, file, copies, arena);
    }
}

/* Adds the models among `files` to the counts, and returns the files that the scenes among them place. */
static struct hg_instance_counts go_deeper(struct hg_instance_counts files,
                                           const struct hg_option *const *source_tables,
                                           struct hg_instance_counts *models, struct hg_arena *arena)
{
    struct hg_instance_counts deeper = {0};
    for (size_t i = 0; i < files.copies.count && deeper.copies.count < MOST_PATHS; i++) {
        const char *path = files.paths.list.items[i];
        struct stat status;
        struct hg_ini ini;
        struct hg_error left_for_the_reader = {0};
        if (stat(path, &status) != 0 || !S_ISREG(status.st_mode)) /* a pipe can be read only once */
            continue;
        if (hg_kind_of(path) != HG_KIND_SCENE)
            add_copies(models, path, files.copies.items[i], arena);
        else if (hg_ini_read(path, arena, &ini, &left_for_the_reader))
            count_files(&ini, source_tables, files.copies.items[i], &deeper, arena);
    }
    return deeper;
}

struct hg_instance_counts hg_count_instances(const struct hg_ini *ini, const struct hg_option *const *source_tables,
                                             struct hg_arena *arena)
{
    struct hg_instance_counts models = {0};
    struct hg_instance_counts files = {0};
    count_files(ini, source_tables, 1, &files, arena);
    for (int depth = 0; depth < HG_MAX_SCENE_NESTING && !arena->failed; depth++)
        files = go_deeper(files, source_tables, &models, arena);
    return files.copies.count || arena->failed ? (struct hg_instance_counts){0} : models;
}
