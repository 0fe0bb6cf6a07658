#include "formats/text/file.h"

#include "base/encoding.h"
#include "base/geometry.h"
#include "base/gzip.h"
#include "base/output.h"
#include "base/words.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <locale.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>
#include <wchar.h>
#include <wctype.h>

enum { READ_STEP = 1 << 16 };

static bool read_all(int descriptor, struct hg_arena *arena, struct hg_bytes *bytes, struct hg_error *error)
{
    struct stat facts;
    const size_t size = fstat(descriptor, &facts) == 0 && S_ISREG(facts.st_mode) ? (size_t)facts.st_size : 0;

    /* A block that grows is moved, and loses its huge pages. */
    if (size <= HG_MAX_INPUT_SIZE)
        (void)HG_RESERVE(arena, bytes, size + READ_STEP);
    while (HG_MAX(size, bytes->count) <= HG_MAX_INPUT_SIZE) {
        if (!HG_RESERVE(arena, bytes, READ_STEP))
            return hg_arena_ok(arena, error);
        const ssize_t got = read(descriptor, bytes->items + bytes->count, bytes->capacity - bytes->count);
        if (got == 0)
            return true;
        if (got < 0 && errno != EINTR)
            return hg_fail(error, "cannot read: %s", strerror(errno));
        bytes->count += (size_t)HG_MAX(got, 0);
    }
    return hg_fail(error, "is larger than the limit of 16 GiB");
}

size_t hg_unpacked_limit(size_t packed_size)
{
    return HG_MIN(HG_MAX((size_t)HG_UNPACKED_ALLOWANCE, HG_MAX_PACKING * packed_size), HG_MAX_INPUT_SIZE);
}

static bool unpack(struct hg_bytes *bytes, struct hg_arena *arena, struct hg_error *error)
{
    const struct hg_bytes packed = *bytes;
    const size_t most = hg_unpacked_limit(packed.count);
    const bool is_whole = hg_gunzip(packed, most + 1, arena, bytes);
    if (bytes->count > most)
        return hg_fail(error, "unpacks to over %zu MiB, the limit for gzip data of its size; if it is sound, gunzip it",
                       most >> 20);
    return hg_arena_ok(arena, error) &&
           (is_whole || hg_fail(error, "its gzip data is cut short or corrupt; get the file again"));
}

bool hg_file_read(const char *path, struct hg_arena *arena, struct hg_file *file, struct hg_error *error)
{
    const bool is_standard = hg_is_standard(path);
    *file = (struct hg_file){.name = is_standard ? "standard input" : path, .path = is_standard ? NULL : path};
    if (is_standard && isatty(STDIN_FILENO))
        return hg_fail_usage(error, "no input; name a file, or see --help");

    const int descriptor = is_standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return hg_fail(error, "%s: cannot open: %s", file->name, strerror(errno));

    const bool ok = read_all(descriptor, arena, &file->bytes, error) &&
                    (!hg_is_gzip(file->bytes) || unpack(&file->bytes, arena, error));
    if (!is_standard)
        close(descriptor);
    return ok || hg_fail_at(error, "%s", file->name);
}

static bool exists(const char *path)
{
    return access(path, F_OK) == 0;
}

/* Both are UTF-8. The thread's locale tells which letters are the same but for case. */
static bool is_same_name(const char *found, const char *wanted)
{
    mbstate_t state = {0};
    while (*found && *wanted) {
        wchar_t letters[2];
        const size_t found_size = mbrtowc(&letters[0], found, strlen(found), &state);
        const size_t wanted_size = mbrtowc(&letters[1], wanted, strlen(wanted), &state);
        if (HG_MAX(found_size, wanted_size) > MB_LEN_MAX ||
            towupper((wint_t)letters[0]) != towupper((wint_t)letters[1]))
            break;
        found += found_size;
        wanted += wanted_size;
    }

    /* The rest matters if the system has no locale for UTF-8. */
    const size_t length = strlen(wanted);
    return strncasecmp(found, wanted, length) == 0 && (!found[length] || strcasecmp(found + length, ".gz") == 0);
}

/* The path of the entry of `folder` (empty, or ending in a slash) that goes by a name, or NULL. */
static const char *find_entry(const char *folder, const char *name, const char *code_page, struct hg_arena *arena)
{
    const char *exact = hg_arena_format(arena, "%s%s", folder, name);
    if (exists(exact))
        return exact;

    locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
    locale_t usual = uselocale(unicode);
    const char *found = NULL;
    DIR *listing = opendir(*folder ? folder : ".");
    for (const struct dirent *entry = NULL; listing && (entry = readdir(listing));) {
        struct hg_arena scratch = {0};
        const char *decoded = hg_decode_name(entry->d_name, strlen(entry->d_name), code_page, &scratch);

        /* Of several, the first in order, whatever order the disk keeps. */
        if (is_same_name(decoded, name) && (!found || strcmp(entry->d_name, hg_base_name(found)) < 0))
            found = hg_arena_format(arena, "%s%s", folder, entry->d_name);
        hg_arena_free(&scratch);
    }
    if (listing)
        closedir(listing);
    uselocale(usual);
    if (unicode)
        freelocale(unicode);
    return found;
}

const char *hg_file_relative(const struct hg_file *file, const char *path, struct hg_arena *arena)
{
    const int folder_length = file->path && path[0] != '/' ? (int)(hg_base_name(file->path) - file->path) : 0;
    const char *folder = hg_arena_format(arena, "%.*s", folder_length, file->name);
    const char *exact = hg_arena_format(arena, "%s%s", folder, path);
    if (exists(exact) || strlen(path) >= PATH_MAX)
        return exact;

    for (const char *rest = path;;) {
        const size_t length = strcspn(rest, "/\\");
        const char *found =
            length ? find_entry(folder, hg_arena_text(arena, rest, length), file->code_page, arena) : folder;
        if (!found || !rest[length])
            return found ? found : exact;
        folder = hg_arena_format(arena, "%s/", found);
        rest += length + 1;
    }
}

const char *hg_object_name(const char *path, const char *otherwise, struct hg_arena *arena)
{
    const char *base = hg_is_standard(path) ? "" : hg_base_name(path);
    const char *stem = hg_decode_name(base, strcspn(base, "."), NULL, arena);
    return *stem ? stem : otherwise;
}
