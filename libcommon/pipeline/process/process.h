/* Runs hanga's own tools as child processes, with no shell. */
#ifndef HG_PIPELINE_PROCESS_PROCESS_H
#define HG_PIPELINE_PROCESS_PROCESS_H

#include "base/arena.h"

#include <sys/types.h>

struct hg_process {
    HG_LIST(const char *) words; /* the tool's name, then its arguments */
    int log;                     /* a descriptor for its messages; 0 for this process's standard error */
    pid_t id;
    int status; /* as waitpid gives it */
};

struct hg_pipe {
    struct hg_process *items;
    size_t count;
    size_t capacity;
};

/* The tool beside the running program, so that a build or an installation is never mixed with another; else its name.
 */
const char *hg_tool_path(const char *name, struct hg_arena *arena);

/* A path as an argument that cannot be taken for an option. */
const char *hg_path_argument(const char *path, struct hg_arena *arena);

/*
 * Starts a process. It reads `input`, or this process's standard input if that is -1; `input` is closed here. With
 * `output`, it writes to a new pipe whose reading end is put there. It dies if this process does.
 */
bool hg_process_start(struct hg_process *process, int input, int *output, struct hg_arena *arena,
                      struct hg_error *error);

/* The child's side of that. It does nothing in a tool that was started in any other way. */
void hg_die_with_parent(void);

/* Waits for processes that were started. A stage that exits with a failure has said why; one that is killed has not. */
bool hg_processes_wait(struct hg_process *processes, size_t count, struct hg_error *error);

/* Runs processes as one pipe, from standard input to standard output. */
bool hg_pipe_run(struct hg_process *processes, size_t count, struct hg_arena *arena, struct hg_error *error);

#endif
