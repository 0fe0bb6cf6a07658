#include "pipeline/process.h"

#include "base/output.h"
#include "base/words.h"
#include "stream/reader.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

/* As a shell has it. */
enum { CANNOT_RUN = 127 };

const char *hg_tool_path(const char *name, struct hg_arena *arena)
{
    char self[PATH_MAX];
    if (!realpath("/proc/self/exe", self))
        return name;
    const char *path = hg_arena_format(arena, "%.*s%s", (int)(hg_base_name(self) - self), self, name);
    return access(path, X_OK) == 0 ? path : name;
}

const char *hg_path_argument(const char *path, struct hg_arena *arena)
{
    return path[0] == '-' && path[1] ? hg_arena_format(arena, "./%s", path) : path;
}

_Noreturn static void become(const char *path, char *const *words, int input, int output, pid_t parent)
{
    if (prctl(PR_SET_PDEATHSIG, SIGTERM) != 0 || getppid() != parent)
        _exit(CANNOT_RUN);

    const bool reads = input < 0 || (dup2(input, STDIN_FILENO) >= 0 && setenv(HG_WATCHED_VARIABLE, "1", 1) == 0);
    if (reads && (output < 0 || dup2(output, STDOUT_FILENO) >= 0))
        execvp(path, words);
    _exit(CANNOT_RUN);
}

static bool fork_process(struct hg_process *process, int input, int output, struct hg_arena *arena,
                         struct hg_error *error)
{
    const char *path = hg_tool_path(process->words.items[0], arena);
    char **words = HG_NEW(arena, char *, process->words.count + 1);
    if (!hg_arena_ok(arena, error))
        return false;
    memcpy(words, process->words.items, process->words.count * sizeof *words);

    const pid_t parent = getpid();
    process->id = fork();
    if (process->id == 0)
        become(path, words, input, output, parent);
    return process->id > 0 || hg_fail(error, "cannot start %s: %s", words[0], strerror(errno));
}

bool hg_process_start(struct hg_process *process, int input, int *output, struct hg_arena *arena,
                      struct hg_error *error)
{
    int ends[2] = {-1, -1};
    signal(SIGCHLD, SIG_DFL); /* if it came ignored, waitpid could not tell how a child ended */
    const bool ok =
        (!output || pipe2(ends, O_CLOEXEC) == 0 || hg_fail(error, "cannot make a pipe: %s", strerror(errno))) &&
        fork_process(process, input, ends[1], arena, error);

    const int finished[] = {input, ends[1], ok ? -1 : ends[0]};
    for (size_t i = 0; i < HG_COUNT(finished); i++)
        if (finished[i] >= 0)
            close(finished[i]);
    if (output)
        *output = ends[0];
    return ok;
}

static bool ended_silently(const struct hg_process *process, struct hg_error *error)
{
    const char *name = process->words.items[0];
    if (WIFSIGNALED(process->status))
        return !hg_fail(error, "%s was killed by signal %d (%s)%s", name, WTERMSIG(process->status),
                        strsignal(WTERMSIG(process->status)),
                        WTERMSIG(process->status) == SIGKILL ? "; if nobody stopped it, memory may have run out" : "");
    return WEXITSTATUS(process->status) == CANNOT_RUN &&
           !hg_fail(error, "cannot run %s; install it beside %s", name, error->program);
}

bool hg_processes_wait(struct hg_process *processes, size_t count, struct hg_error *error)
{
    for (size_t i = 0; i < count; i++)
        while (waitpid(processes[i].id, &processes[i].status, 0) < 0 && errno == EINTR)
            continue;

    bool ok = true;
    bool bad_usage = false;
    for (size_t i = 0; i < count; i++) {
        if (ended_silently(&processes[i], error))
            return false;
        ok &= WEXITSTATUS(processes[i].status) == HG_DONE;
        bad_usage |= WEXITSTATUS(processes[i].status) == HG_BAD_USAGE;
    }
    if (!ok) {
        hg_error_set(error, bad_usage ? HG_BAD_USAGE : HG_FAILED, "one of its stages failed");
        error->reported = true;
    }
    return ok;
}

bool hg_pipe_run(struct hg_process *processes, size_t count, struct hg_arena *arena, struct hg_error *error)
{
    int link = -1;
    size_t started = 0;
    while (started < count &&
           hg_process_start(&processes[started], link, started + 1 < count ? &link : NULL, arena, error))
        started++;

    struct hg_error aftermath = *error;
    return hg_processes_wait(processes, started, started == count ? error : &aftermath) && started == count;
}

static void append_quoted(struct hg_bytes *line, const char *word, struct hg_arena *arena)
{
    static const char plain[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,:/%@";
    const bool needs_quotes = !*word || word[strspn(word, plain)];
    hg_bytes_text(arena, line, needs_quotes ? "'" : "");
    for (; *word; word++) {
        if (*word == '\'')
            hg_bytes_text(arena, line, "'\\''");
        else
            hg_bytes_append(arena, line, word, 1);
    }
    hg_bytes_text(arena, line, needs_quotes ? "'" : "");
}

/* Whether a shell, given the tool's bare name, would run the file at `path`. */
static bool is_on_path(const char *name, const char *path, struct hg_arena *arena)
{
    for (const char *folders = getenv("PATH"); folders && *folders;) {
        const size_t length = strcspn(folders, ":");
        char found[PATH_MAX];
        if (length && realpath(hg_arena_format(arena, "%.*s/%s", (int)length, folders, name), found) &&
            access(found, X_OK) == 0)
            return strcmp(found, path) == 0;
        folders += length + (folders[length] != '\0');
    }
    return false;
}

const char *hg_pipe_explain(const struct hg_process *processes, size_t count, struct hg_arena *arena)
{
    struct hg_bytes line = {0};
    for (const struct hg_process *process = processes; process < processes + count; process++) {
        const char *name = process->words.items[0];
        const char *path = hg_tool_path(name, arena);
        hg_bytes_text(arena, &line, process > processes ? " | " : "");
        append_quoted(&line, is_on_path(name, path, arena) ? name : path, arena);
        for (size_t i = 1; i < process->words.count; i++) {
            hg_bytes_text(arena, &line, " ");
            append_quoted(&line, process->words.items[i], arena);
        }
    }
    return hg_bytes_string(arena, &line);
}
