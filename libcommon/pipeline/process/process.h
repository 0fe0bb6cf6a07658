/* Runs the stages of a pipe as child processes. */
#ifndef HG_PIPELINE_PROCESS_PROCESS_H
#define HG_PIPELINE_PROCESS_PROCESS_H

#include "base/arena.h"

#include <sys/types.h>

struct hg_process {
    HG_LIST(const char *) words; /* the tool's name, then its arguments */
    int log;                     /* a descriptor for its messages; 0 for this process's standard error */
    const char *user_label;      /* what to call it in a message, if it is a command of the user's; else NULL */
    bool follows_user;           /* it reads from one of those, and so has to say if its input is cut short */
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

/*
 * For a tool that is about to report a failure. Its parent ends the whole pipe when any stage exits, which must neither
 * cut this report short nor have to wait while it blocks on a full pipe.
 */
void hg_fail_before_parent(void);

/*
 * Stops a child, and is true. If it has ended by itself, this is false and gives its status. One that is dying closes
 * its pipes before it can be waited for, and would otherwise pass for the caller's own kill.
 */
bool hg_process_freeze(struct hg_process *process);

void hg_process_wait(struct hg_process *process);

/* The first process that runs the tool of this name; or NULL. */
const struct hg_process *hg_pipe_find(const struct hg_pipe *pipe, const char *name);

#endif
