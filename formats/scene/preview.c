#include "formats/scene/preview.h"

#include "base/output.h"
#include "formats/text/ini.h"
#include "pipeline/input/peek.h"
#include "pipeline/programs.h"
#include "pipeline/styles.h"

#include <string.h>
#include <sys/stat.h>

static void add_keys(const struct hg_ini *ini, const struct hg_ini_section *section, struct hg_setting_list *keys,
                     struct hg_arena *arena)
{
    struct hg_error left_for_meshscene = {0};
    for (size_t i = 0; i < section->entries.count; i++) {
        struct hg_setting key = {HG_NONE, section->entries.items[i].key, section->entries.items[i].value};
        const struct hg_option *option = hg_direction_option(key.name);
        if (strcmp(key.name, HG_LIBRARY_KEY) == 0)
            key.value = hg_file_relative(&ini->file, key.value, arena);
        if (!option || hg_option_check(option, key.value, &left_for_meshscene))
            HG_PUSH(arena, keys, key);
    }
}

/* A pipe must be left for meshscene, so only its start is seen. */
static struct hg_ini preview(const char *path, struct hg_arena *arena)
{
    struct hg_error left_for_meshscene = {0};
    struct hg_ini ini = {0};
    struct stat status;
    if (!hg_is_standard(path) && stat(path, &status) == 0 && S_ISREG(status.st_mode))
        hg_ini_read(path, arena, &ini, &left_for_meshscene);
    else
        hg_ini_parse((struct hg_file){.name = path, .bytes = hg_peek(path, arena)}, arena, &ini, &left_for_meshscene);
    return ini;
}

struct hg_setting_list hg_read_direction(struct hg_command *command)
{
    struct hg_setting_list keys = {0};
    for (size_t i = 0; i < command->operands.count; i++) {
        const char *path = command->operands.items[i];
        if (hg_source_of(path) != &hg_meshscene)
            continue;
        const struct hg_ini ini = preview(path, &command->memory);
        for (size_t s = 0; s < ini.sections.count; s++)
            if (strcmp(ini.sections.items[s].kind, "scene") == 0)
                add_keys(&ini, &ini.sections.items[s], &keys, &command->memory);
    }
    return keys;
}
