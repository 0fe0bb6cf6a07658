#include "formats/model/companion.h"

#include "base/words.h"
#include "formats/model/archive.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

/* Of a foreign path, no more than this many folders are tried beside the model. */
enum { MOST_FOLDERS = 4 };

/* One that is not there is noted too, as its coming would change the model. */
static void note_for_watcher(const char *path)
{
    const char *list = getenv(HG_FILE_LIST_VARIABLE);
    FILE *file = list ? fopen(list, "ae") : NULL;
    if (!file)
        return;
    fprintf(file, "%s\n", path);
    (void)fclose(file);
}

static const char *find_exactly(const struct hg_file *model, const char *path, struct hg_arena *arena)
{
    if (model->archive)
        return hg_archive_find(model->archive, hg_archive_path(model->path, path, arena));
    struct stat facts;
    const char *found = hg_file_relative(model, path, arena);
    note_for_watcher(found);
    return stat(found, &facts) == 0 && S_ISREG(facts.st_mode) ? found : NULL;
}

/* The end of a path, with this many of its folders. */
static const char *tail_of(const char *path, int folders)
{
    const char *tail = path + strlen(path);
    for (; tail > path; tail--)
        if ((tail[-1] == '/' || tail[-1] == '\\') && folders-- == 0)
            break;
    return tail;
}

const char *hg_file_companion(const struct hg_file *model, const char *path, struct hg_arena *arena)
{
    static const char *const usual_folders[] = {"textures", "../textures", "texture", "tex", "maps", "images"};
    const char *name = tail_of(path, 0);
    const char *found = find_exactly(model, path, arena);
    for (int folders = MOST_FOLDERS; folders >= 0 && !found; folders--)
        found = tail_of(path, folders) > path ? find_exactly(model, tail_of(path, folders), arena) : NULL;
    for (size_t i = 0; i < HG_COUNT(usual_folders) && !found; i++)
        found = find_exactly(model, hg_arena_format(arena, "%s/%s", usual_folders[i], name), arena);

    for (size_t i = 0; model->archive && i < model->archive->paths.count && !found && *name; i++)
        if (strcasecmp(hg_base_name(model->archive->paths.items[i]), name) == 0)
            found = model->archive->paths.items[i];
    return found;
}

const char *hg_texture_companion(const struct hg_file *model, const char *path, struct hg_arena *arena)
{
    static const char *const extensions[] = {".png", ".jpg", ".jpeg", ".webp"};
    const char *dot = strrchr(tail_of(path, 0), '.');
    const int stem_length = (int)(dot ? (size_t)(dot - path) : strlen(path));
    bool is_readable = false;
    for (size_t i = 0; i < HG_COUNT(extensions); i++)
        is_readable |= hg_has_extension(path, extensions[i]);

    const char *own = hg_file_companion(model, path, arena);
    const char *found = is_readable ? own : NULL;
    for (size_t i = 0; i < HG_COUNT(extensions) && !found; i++)
        found = hg_file_companion(model, hg_arena_format(arena, "%.*s%s", stem_length, path, extensions[i]), arena);
    return found ? found : own;
}

bool hg_companion_read(const struct hg_file *model, const char *found, struct hg_arena *arena, struct hg_file *file,
                       struct hg_error *error)
{
    return model->archive ? hg_archive_read(model->archive, found, arena, file, error)
                          : hg_file_read(found, arena, file, error);
}

const char *hg_uri_decode(const char *uri, struct hg_arena *arena)
{
    struct hg_bytes plain = {0};
    for (const char *at = uri; *at; at++) {
        const bool is_code = at[0] == '%' && isxdigit((unsigned char)at[1]) && isxdigit((unsigned char)at[2]);
        HG_PUSH(arena, &plain, (uint8_t)(is_code ? strtol((const char[]){at[1], at[2], '\0'}, NULL, 16) : *at));
        at += is_code ? 2 : 0;
    }
    return hg_bytes_string(arena, &plain);
}
