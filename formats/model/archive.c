#include "formats/model/archive.h"

#include "base/encoding.h"
#include "base/geometry.h"
#include "base/plugin.h"
#include "base/words.h"

#include <string.h>
#include <strings.h>
#include <zip.h>

/* clang-format off */
#define ZIP_FUNCTIONS(X) \
    X(zip_discard) X(zip_error_fini) X(zip_error_init) X(zip_error_strerror) X(zip_fclose) \
    X(zip_fopen_index) X(zip_fread) X(zip_get_name) X(zip_get_num_entries) X(zip_open_from_source) \
    X(zip_source_buffer_create) X(zip_source_free) X(zip_stat_index) X(zip_strerror)
/* clang-format on */

struct hg_libzip {
    ZIP_FUNCTIONS(HG_PLUGIN_MEMBER)
};

enum { MOST_LISTED = 5 };

/* Those that hold the most come first. A download may wrap its model in a second ZIP. */
static const char *const model_extensions[] = {".glb", ".gltf", ".fbx", ".dae", ".obj", ".3mf", ".3ds", ".ply",
                                               ".stl", ".x3d",  ".lwo", ".off", ".x",   ".ifc", ".zip"};

bool hg_is_zip(struct hg_bytes bytes)
{
    return hg_bytes_start_with(bytes, "PK\3\4", 4) || hg_bytes_start_with(bytes, "PK\5\6", 4);
}

const char *hg_archive_path(const char *beside, const char *path, struct hg_arena *arena)
{
    struct hg_bytes clean = {0};
    if (*path != '/')
        hg_bytes_append(arena, &clean, beside, (size_t)(hg_base_name(beside) - beside));
    for (const char *rest = path; *rest && !arena->failed;) {
        const size_t length = strcspn(rest, "/\\");
        const bool is_dots = length <= 2 && strspn(rest, ".") >= length;
        if (is_dots && length == 2) {
            clean.count -= clean.count > 0;
            while (clean.count > 0 && clean.items[clean.count - 1] != '/')
                clean.count--;
        } else if (!is_dots) {
            hg_bytes_format(arena, &clean, "%.*s%s", (int)length, rest, rest[length] ? "/" : "");
        }
        rest += length + (rest[length] != '\0');
    }
    return hg_bytes_string(arena, &clean);
}

bool hg_archive_open(const struct hg_file *file, struct hg_arena *arena, struct hg_archive *archive,
                     struct hg_error *error)
{
    static const char *const names[] = {ZIP_FUNCTIONS(HG_PLUGIN_NAME) NULL};
    struct hg_libzip *libzip = HG_NEW(arena, struct hg_libzip, 1);
    if (!hg_arena_ok(arena, error) ||
        !hg_plugin_load((struct hg_plugin){HG_ZIP_FOLDER, HG_ZIP_LIBRARY, names}, libzip, error))
        return hg_fail_at(error, "%s", file->name);

    zip_error_t fault;
    libzip->zip_error_init(&fault);
    zip_source_t *source = libzip->zip_source_buffer_create(file->bytes.items, file->bytes.count, 0, &fault);
    *archive = (struct hg_archive){libzip, libzip->zip_discard,
                                   .zip = source ? libzip->zip_open_from_source(source, ZIP_RDONLY, &fault) : NULL,
                                   .name = file->name, .allowance = hg_unpacked_limit(file->bytes.count)};
    if (!archive->zip) {
        hg_error_set(error, HG_FAILED, "%s: cannot be read as ZIP (%s); get the file again", file->name,
                     libzip->zip_error_strerror(&fault));
        libzip->zip_source_free(source);
    }
    libzip->zip_error_fini(&fault);

    for (zip_int64_t i = 0; archive->zip && i < libzip->zip_get_num_entries(archive->zip, 0); i++) {
        const char *raw = libzip->zip_get_name(archive->zip, (zip_uint64_t)i, ZIP_FL_ENC_RAW);
        const char *path = hg_archive_path("", raw ? hg_decode_name(raw, strlen(raw), NULL, arena) : "", arena);
        HG_PUSH(arena, &archive->paths, *hg_base_name(path) ? path : "");
    }
    return archive->zip && hg_arena_ok(arena, error);
}

void hg_archive_close(struct hg_archive *archive)
{
    if (archive->zip)
        archive->discard(archive->zip);
    archive->zip = NULL;
}

/* The count of entries if there is none. */
static size_t index_of(const struct hg_archive *archive, const char *path)
{
    size_t found = archive->paths.count;
    for (size_t i = 0; i < archive->paths.count && *path; i++) {
        if (strcmp(archive->paths.items[i], path) == 0)
            return i;
        found = strcasecmp(archive->paths.items[i], path) == 0 ? HG_MIN(found, i) : found;
    }
    return found;
}

const char *hg_archive_find(const struct hg_archive *archive, const char *path)
{
    const size_t index = index_of(archive, path);
    return index < archive->paths.count ? archive->paths.items[index] : NULL;
}

/* One byte more is asked for than it declares: reaching the end is what tests the checksum. */
static bool unpack(struct hg_archive *archive, size_t index, struct hg_arena *arena, struct hg_bytes *bytes,
                   struct hg_error *error)
{
    zip_stat_t facts;
    if (archive->libzip->zip_stat_index(archive->zip, index, 0, &facts) != 0)
        return hg_fail(error, "cannot be unpacked (%s); get the file again",
                       archive->libzip->zip_strerror(archive->zip));
    if (facts.size > archive->allowance)
        return hg_fail(error,
                       "unpacks to %.0f MiB, past the limit for a ZIP file of this size; if it is sound, unzip it",
                       ceil((double)facts.size / (1 << 20)));
    archive->allowance -= facts.size;
    if (!HG_RESERVE(arena, bytes, facts.size + 1))
        return hg_arena_ok(arena, error);

    zip_file_t *entry = archive->libzip->zip_fopen_index(archive->zip, index, 0);
    if (!entry)
        return hg_fail(error, "cannot be unpacked (%s); unzip it with another program",
                       archive->libzip->zip_strerror(archive->zip));
    zip_int64_t got = 0;
    while (bytes->count <= facts.size &&
           (got = archive->libzip->zip_fread(entry, bytes->items + bytes->count, facts.size + 1 - bytes->count)) > 0)
        bytes->count += (size_t)got;
    archive->libzip->zip_fclose(entry);
    return (got == 0 && bytes->count == facts.size) || hg_fail(error, "is cut short or corrupt; get the file again");
}

bool hg_archive_read(struct hg_archive *archive, const char *path, struct hg_arena *arena, struct hg_file *file,
                     struct hg_error *error)
{
    *file = (struct hg_file){
        .name = hg_arena_format(arena, "%s/%s", archive->name, path), .path = path, .archive = archive};
    return unpack(archive, index_of(archive, path), arena, &file->bytes, error) || hg_fail_at(error, "%s", file->name);
}

/* Its place among the extensions; their count if it is no model, or only a copy of a Mac's notes about one. */
static size_t rank_of(const char *path)
{
    size_t rank = *hg_base_name(path) == '.' || strstr(path, "__MACOSX/") ? HG_COUNT(model_extensions) : 0;
    while (rank < HG_COUNT(model_extensions) && !hg_has_extension(path, model_extensions[rank]))
        rank++;
    return rank;
}

const char *hg_archive_model(const struct hg_archive *archive, struct hg_arena *arena, struct hg_error *error)
{
    size_t best = HG_COUNT(model_extensions);
    for (size_t i = 0; i < archive->paths.count; i++)
        best = HG_MIN(best, rank_of(archive->paths.items[i]));

    /* One model often comes in several formats, so only those of the best are rivals. */
    const char *found = NULL;
    struct hg_bytes names = {0};
    size_t count = 0;
    for (size_t i = 0; i < archive->paths.count && best < HG_COUNT(model_extensions); i++) {
        if (rank_of(archive->paths.items[i]) != best)
            continue;
        found = archive->paths.items[i];
        if (count++ < MOST_LISTED)
            hg_bytes_format(arena, &names, "%s%s", count > 1 ? ", " : "", found);
    }
    if (count == 0)
        hg_error_set(error, HG_FAILED, "%s: holds no model in a format that is read, such as glTF, FBX, OBJ or STL",
                     archive->name);
    else if (count > 1)
        hg_error_set(error, HG_FAILED, "%s: holds %zu models (%s%s); unzip it, and name one", archive->name, count,
                     hg_bytes_string(arena, &names), count > MOST_LISTED ? ", ..." : "");
    return count == 1 ? found : NULL;
}
