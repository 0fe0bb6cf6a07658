#include "sandbox.h"

#include "base/words.h"
#include "formats/text/text.h"
#include "pipeline/process/process.h"
#include "pipeline/source/isolate.h"
#include "pipeline/stage/filter.h"
#include "stages/planner/registry.h"

#include <dirent.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* local.am compiles tools/graftallib.c with its main renamed. Every other tool here is a stage. */
int graftallib_main(int argc, char **argv);

static char folder[PATH_MAX];

static void require(bool holds, const char *what)
{
    if (!holds) {
        fprintf(stderr, "sandbox: %s\n", what);
        abort();
    }
}

const char *sandbox_path(const char *name, struct hg_arena *arena)
{
    return hg_arena_format(arena, "%s/%s", folder, name);
}

/* The linker sends the calls of hg_file_relative, hg_process_start and hg_read_isolated here. */
const char *confine_path(const struct hg_file *file, const char *path,
                         struct hg_arena *arena) __asm__("__wrap_hg_file_relative");
bool refuse_process(struct hg_process *process, int input, const int *output, struct hg_arena *arena,
                    struct hg_error *error) __asm__("__wrap_hg_process_start");
bool refuse_assimp(hg_scene_reader *make, struct hg_read_request *request, const char *name, struct hg_arena *arena,
                   struct hg_scene *scene, struct hg_error *error) __asm__("__wrap_hg_read_isolated");

const char *confine_path(const struct hg_file *file, const char *path, struct hg_arena *arena)
{
    (void)file;
    return sandbox_path(strcmp(hg_base_name(path), "..") == 0 ? "." : hg_base_name(path), arena);
}

bool refuse_process(struct hg_process *process, int input, const int *output, struct hg_arena *arena,
                    struct hg_error *error)
{
    (void)input, (void)output, (void)arena;
    return hg_fail(error, "the sandbox does not start %s", process->words.items[0]);
}

bool refuse_assimp(hg_scene_reader *make, struct hg_read_request *request, const char *name, struct hg_arena *arena,
                   struct hg_scene *scene, struct hg_error *error)
{
    (void)make, (void)request, (void)arena, (void)scene;
    return hg_fail(error, "the sandbox does not give %s to Assimp", name);
}

void sandbox_write(const char *name, const void *data, size_t size)
{
    /* A file that is cut to nothing and written again would be sent to the disk each time. */
    struct hg_arena arena = {0};
    unlink(sandbox_path(name, &arena));
    FILE *file = fopen(sandbox_path(name, &arena), "wbe");
    require(file && (!size || fwrite(data, size, 1, file) == 1) && fclose(file) == 0, "cannot write a file");
    hg_arena_free(&arena);
}

static void for_each_file(const char *path, void (*visit)(const char *path))
{
    struct hg_arena arena = {0};
    DIR *files = opendir(path);
    require(files, "cannot list a folder");
    for (const struct dirent *entry; (entry = readdir(files));)
        if (entry->d_name[0] != '.')
            visit(hg_arena_format(&arena, "%s/%s", path, entry->d_name));
    closedir(files);
    hg_arena_free(&arena);
}

static void copy_in(const char *path)
{
    struct hg_arena arena = {0};
    struct hg_error error = {0};
    struct hg_file file;
    require(hg_file_read(path, &arena, &file, &error), error.message);
    sandbox_write(hg_base_name(path), file.bytes.items, file.bytes.count);
    hg_arena_free(&arena);
}

static void delete_file(const char *path)
{
    unlink(path);
}

static void close_sandbox(void)
{
    for_each_file(folder, delete_file);
    rmdir(folder);
}

void sandbox_open(const char *furniture)
{
    const char *parent = getenv("TMPDIR");
    snprintf(folder, sizeof folder, "%s/hanga-fuzz-XXXXXX", parent ? parent : P_tmpdir);
    require(mkdtemp(folder) && atexit(close_sandbox) == 0, "cannot make a temporary folder");
    for_each_file(furniture, copy_in);
}

bool sandbox_run(const char *command, FILE *log)
{
    struct hg_arena arena = {0};
    HG_LIST(char *) words = {0};
    char *rest = hg_arena_copy(&arena, command, strlen(command) + 1);
    for (const char *word; (word = strsep(&rest, " "));) {
        word = *word == '@' ? sandbox_path(word + 1, &arena) : word;
        HG_PUSH(&arena, &words, hg_arena_copy(&arena, word, strlen(word) + 1));
    }
    HG_PUSH(&arena, &words, NULL);
    require(!arena.failed, command);
    const struct hg_stage *stage = hg_stage_named(words.items[0]);
    require(stage || strcmp(words.items[0], "graftallib") == 0, command);

    const int count = (int)words.count - 1;
    FILE *terminal = stderr;
    const long log_start = ftell(log);
    stderr = log;
    const int status = stage ? hg_stage_main(count, words.items, stage) : graftallib_main(count, words.items);
    stderr = terminal;
    require(status == HG_DONE || ftell(log) > log_start, "a tool failed without a message");

    if (status == HG_DONE)
        fprintf(log, "%s: done\n", words.items[0]);
    hg_arena_free(&arena);
    return status == HG_DONE;
}
