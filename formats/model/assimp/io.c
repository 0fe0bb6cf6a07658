#include "formats/model/assimp/io.h"

#include "base/geometry.h"
#include "formats/model/companion.h"

#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

/* Far more than a sound file takes, even one that is packed inside, as Draco and 3MF are. */
enum { LEAST_MEMORY = 1 << 29, MEMORY_PER_BYTE = 500, LEAST_SECONDS = 10, BYTES_PER_SECOND = 1 << 16 };

struct handle {
    struct aiFile file; /* first, so that Assimp's pointer to it is one to the handle */
    struct hg_bytes bytes;
    size_t place;
};

static size_t read_items(struct aiFile *file, char *items, size_t size, size_t count)
{
    struct handle *handle = (struct handle *)file;
    count = size ? HG_MIN(count, (handle->bytes.count - handle->place) / size) : 0;
    if (count)
        memcpy(items, handle->bytes.items + handle->place, count * size);
    handle->place += count * size;
    return count;
}

static size_t tell(struct aiFile *file)
{
    return ((const struct handle *)file)->place;
}

static size_t measure(struct aiFile *file)
{
    return ((const struct handle *)file)->bytes.count;
}

/* A step back comes as a number that wraps around. */
static enum aiReturn seek(struct aiFile *file, size_t offset, enum aiOrigin origin)
{
    const size_t start = origin == aiOrigin_END ? measure(file) : 0;
    const size_t place = (origin == aiOrigin_CUR ? tell(file) : start) + offset;
    if (place > measure(file))
        return aiReturn_FAILURE;
    ((struct handle *)file)->place = place;
    return aiReturn_SUCCESS;
}

/* In bytes; RLIM_INFINITY if the system does not tell. */
static rlim_t mapped_size(void)
{
    char pages[32];
    FILE *figures = fopen("/proc/self/statm", "re");
    const bool is_known = figures && fgets(pages, sizeof pages, figures);
    if (figures)
        (void)fclose(figures);
    return is_known ? (rlim_t)strtoull(pages, NULL, 10) * (rlim_t)getpagesize() : RLIM_INFINITY;
}

static void ration(const struct hg_assimp_files *files)
{
    rlim_t served = files->model->bytes.count;
    for (size_t i = 0; i < files->companions.count; i++)
        served += files->companions.items[i].bytes.count;

    const rlim_t mapped = mapped_size();
    const rlim_t memory = mapped == RLIM_INFINITY ? mapped : mapped + LEAST_MEMORY + MEMORY_PER_BYTE * served;
    const rlim_t seconds = (rlim_t)(clock() / CLOCKS_PER_SEC) + LEAST_SECONDS + served / BYTES_PER_SECOND;
    setrlimit(RLIMIT_AS, &(struct rlimit){HG_MIN(memory, files->usual_memory.rlim_cur), files->usual_memory.rlim_max});
    setrlimit(RLIMIT_CPU, &(struct rlimit){HG_MIN(seconds, files->usual_time.rlim_cur), files->usual_time.rlim_max});
}

/* Assimp opens a file several times, and each is read once. */
static const struct hg_file *find_companion(struct hg_assimp_files *files, const char *name)
{
    const char *path = hg_file_companion(files->model, name, &files->memory);
    path = path ? path : hg_file_companion(files->model, hg_uri_decode(name, &files->memory), &files->memory);
    for (size_t i = 0; path && i < files->companions.count; i++)
        if (strcmp(files->companions.items[i].path, path) == 0)
            return &files->companions.items[i];

    struct hg_file file;
    struct hg_error left_for_assimp;
    setrlimit(RLIMIT_AS, &files->usual_memory);
    const bool is_read = path && hg_companion_read(files->model, path, &files->memory, &file, &left_for_assimp);
    if (is_read)
        HG_PUSH(&files->memory, &files->companions, file);
    ration(files);
    return is_read && !files->memory.failed ? &files->companions.items[files->companions.count - 1] : NULL;
}

static struct aiFile *open_file(struct aiFileIO *io, const char *name, const char *mode)
{
    struct hg_assimp_files *files = (struct hg_assimp_files *)io;
    const struct hg_file *file = strcmp(name, files->alias) == 0 ? files->model : find_companion(files, name);
    struct handle *handle = file && *mode == 'r' ? HG_NEW(&files->memory, struct handle, 1) : NULL;
    if (!handle)
        return NULL;
    *handle = (struct handle){{.ReadProc = read_items, .TellProc = tell, .FileSizeProc = measure, .SeekProc = seek},
                              .bytes = file->bytes};
    return &handle->file;
}

/* The arena owns the handle. */
static void close_file(struct aiFileIO *io, struct aiFile *file)
{
    (void)io;
    (void)file;
}

void hg_assimp_files_open(struct hg_assimp_files *files, const struct hg_file *model, const char *alias)
{
    *files = (struct hg_assimp_files){{.OpenProc = open_file, .CloseProc = close_file}, model, .alias = alias};
    getrlimit(RLIMIT_AS, &files->usual_memory);
    getrlimit(RLIMIT_CPU, &files->usual_time);
    ration(files);
}

void hg_assimp_files_close(struct hg_assimp_files *files)
{
    setrlimit(RLIMIT_AS, &files->usual_memory);
    setrlimit(RLIMIT_CPU, &files->usual_time);
    hg_arena_free(&files->memory);
}
