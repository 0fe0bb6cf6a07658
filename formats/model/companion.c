#include "formats/model/companion.h"

#include "base/words.h"

#include <string.h>
#include <sys/stat.h>

const char *hg_file_companion(const struct hg_file *file, const char *path, struct hg_arena *arena)
{
    const char *last_backslash = strrchr(path, '\\');
    const char *const names[] = {path, hg_base_name(last_backslash ? last_backslash + 1 : path)};
    for (size_t i = 0; i < HG_COUNT(names); i++) {
        struct stat facts;
        const char *found = hg_file_relative(file, names[i], arena);
        if (stat(found, &facts) == 0 && S_ISREG(facts.st_mode))
            return found;
    }
    return NULL;
}
