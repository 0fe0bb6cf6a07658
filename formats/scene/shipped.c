#include "formats/scene/shipped.h"

#include "base/words.h"

#include <dirent.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* The build leaves a link beside the programs. An installation may have been moved as a whole. */
const char *hg_shipped_folder(const char *name, struct hg_arena *arena)
{
    const char *const places[] = {"standard-", hg_arena_format(arena, "%s/", hg_data_from_programs)};
    char self[PATH_MAX];
    for (size_t i = 0; i < HG_COUNT(places) && realpath("/proc/self/exe", self); i++) {
        const char *folder =
            hg_arena_format(arena, "%.*s%s%s", (int)(hg_base_name(self) - self), self, places[i], name);
        if (access(folder, R_OK) == 0)
            return folder;
    }
    return hg_arena_format(arena, "%s/%s", HG_DATA_FOLDER, name);
}

struct hg_names hg_list_props(struct hg_arena *arena)
{
    struct hg_names names = {0};
    struct dirent **entries = NULL;
    const int count = scandir(hg_shipped_folder("props", arena), &entries, NULL, alphasort);
    for (int i = 0; i < count; i++) {
        if (hg_has_extension(entries[i]->d_name, ".scene"))
            hg_names_add(&names, hg_object_name(entries[i]->d_name, "", arena), arena);
        free(entries[i]);
    }
    free(entries);
    return names;
}

const char *hg_model_path(const struct hg_ini *ini, const char *key, const char *value, struct hg_arena *arena)
{
    if (strcmp(key, "prop") == 0)
        return hg_arena_format(arena, "%s/%s.scene", hg_shipped_folder("props", arena), hg_base_name(value));
    return strcmp(key, "file") == 0 ? hg_file_relative(&ini->file, value, arena) : NULL;
}
