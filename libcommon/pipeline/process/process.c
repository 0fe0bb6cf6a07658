#include "pipeline/process/process.h"

#include "base/output.h"
#include "base/words.h"
#include "stream/reader.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

static const char parent_variable[] = "HANGA_PARENT";
static const char watched_output_variable[] = "HANGA_PARENT_PIPES";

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

/* This process's environment, with what a child is told in place of anything that this one was. */
static char **child_environment(bool is_watched, bool writes_to_stage, struct hg_arena *arena)
{
    size_t count = 0;
    while (environ[count])
        count++;
    const char **entries = HG_NEW(arena, const char *, count + 4);
    if (!entries)
        return NULL;

    size_t kept = 0;
    entries[kept++] = hg_arena_format(arena, "%s=%ld", parent_variable, (long)getpid());
    if (is_watched)
        entries[kept++] = HG_WATCHED_VARIABLE "=1";
    if (writes_to_stage)
        entries[kept++] = hg_arena_format(arena, "%s=1", watched_output_variable);
    for (size_t i = 0; i < count; i++)
        if (strncmp(environ[i], parent_variable, strlen(parent_variable)) != 0)
            entries[kept++] = environ[i];
    return hg_arena_copy(arena, entries, (kept + 1) * sizeof *entries);
}

void hg_die_with_parent(void)
{
    const char *parent = getenv(parent_variable);
    if (parent && prctl(PR_SET_PDEATHSIG, SIGTERM) == 0 && kill((pid_t)strtol(parent, NULL, 10), 0) != 0 &&
        errno == ESRCH)
        raise(SIGTERM);
}

void hg_fail_before_parent(void)
{
    if (!getenv(parent_variable))
        return;
    signal(SIGTERM, SIG_IGN);

    /* Only between two stages is the pipe ours alone. A full one does without word of the failure. */
    if (getenv(watched_output_variable))
        fcntl(STDOUT_FILENO, F_SETFL, O_NONBLOCK);
}

/* posix_spawn, since fork's copying of page tables delays a short run noticeably. */
static bool spawn(struct hg_process *process, int input, int output, struct hg_arena *arena, struct hg_error *error)
{
    const char *path = hg_tool_path(process->words.items[0], arena);
    char **environment =
        child_environment(input >= 0 && !process->follows_user, output >= 0 && !process->user_label, arena);
    char **words = HG_NEW(arena, char *, process->words.count + 1);
    if (!hg_arena_ok(arena, error))
        return false;
    memcpy(words, process->words.items, process->words.count * sizeof *words);

    posix_spawn_file_actions_t actions;
    int fault = posix_spawn_file_actions_init(&actions);
    if (!fault && input >= 0)
        fault = posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    if (!fault && output >= 0)
        fault = posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    if (!fault && process->log > 0)
        fault = posix_spawn_file_actions_adddup2(&actions, process->log, STDERR_FILENO);
    if (!fault)
        fault = posix_spawnp(&process->id, path, &actions, NULL, words, environment);
    posix_spawn_file_actions_destroy(&actions);

    if (fault == ENOENT)
        return hg_fail(error, "cannot run %s; install it beside %s", words[0], error->program);
    return !fault || hg_fail(error, "cannot start %s: %s", words[0], strerror(fault));
}

bool hg_process_start(struct hg_process *process, int input, int *output, struct hg_arena *arena,
                      struct hg_error *error)
{
    int ends[2] = {-1, -1};
    signal(SIGCHLD, SIG_DFL); /* if it came ignored, waitpid could not tell how a child ended */
    const bool ok =
        (!output || pipe2(ends, O_CLOEXEC) == 0 || hg_fail(error, "cannot make a pipe: %s", strerror(errno))) &&
        spawn(process, input, ends[1], arena, error);

    const int finished[] = {input, ends[1], ok ? -1 : ends[0]};
    for (size_t i = 0; i < HG_COUNT(finished); i++)
        if (finished[i] >= 0)
            close(finished[i]);
    if (output)
        *output = ends[0];
    return ok;
}

const struct hg_process *hg_pipe_find(const struct hg_pipe *pipe, const char *name)
{
    for (size_t i = 0; i < pipe->count; i++)
        if (strcmp(pipe->items[i].words.items[0], name) == 0)
            return &pipe->items[i];
    return NULL;
}

static void wait_for(struct hg_process *process, int options)
{
    while (waitpid(process->id, &process->status, options) < 0 && errno == EINTR)
        continue;
}

void hg_process_wait(struct hg_process *process)
{
    wait_for(process, 0);
}

bool hg_process_freeze(struct hg_process *process)
{
    kill(process->id, SIGSTOP);
    wait_for(process, WUNTRACED);
    return WIFSTOPPED(process->status);
}
