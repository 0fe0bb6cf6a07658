#include "viewer/edit/paths.h"

#include "base/words.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

const char *hg_folder_of(const char *path, struct hg_arena *arena)
{
    char found[PATH_MAX];
    const char *folder = hg_arena_text(arena, path, (size_t)(hg_base_name(path) - path));
    if (realpath(*folder ? folder : ".", found))
        return hg_arena_format(arena, "%s%s", found, found[1] ? "/" : "");
    return *folder != '/' && getcwd(found, sizeof found) ? hg_arena_format(arena, "%s/%s", found, folder) : folder;
}

const char *hg_absolute_path(const char *path, struct hg_arena *arena)
{
    return hg_arena_format(arena, "%s%s", hg_folder_of(path, arena), hg_base_name(path));
}

const char *hg_path_from(const char *folder, const char *path, struct hg_arena *arena)
{
    size_t shared = 0;
    for (size_t i = 0; folder[i] && folder[i] == path[i]; i++)
        shared = folder[i] == '/' ? i + 1 : shared;
    if (shared <= 1)
        return path;

    struct hg_bytes text = {0};
    for (const char *letter = folder + shared; *letter; letter++)
        hg_bytes_text(arena, &text, *letter == '/' ? "../" : "");
    hg_bytes_text(arena, &text, path[shared] ? path + shared : ".");
    return hg_bytes_string(arena, &text);
}
