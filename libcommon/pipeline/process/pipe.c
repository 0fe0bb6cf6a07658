#include "pipeline/process/pipe.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

enum { MOST_GENERATIONS = 16, CHILDREN_TEXT_SIZE = 4096 };

static bool fail_killed(const struct hg_process *process, struct hg_error *error)
{
    const int number = WTERMSIG(process->status);
    return hg_fail(error, "%s was killed by signal %d (%s)%s",
                   process->user_label ? process->user_label : process->words.items[0], number, strsignal(number),
                   number == SIGKILL ? "; if nobody stopped it, memory may have run out" : "");
}

bool hg_processes_judge(const struct hg_process *processes, size_t count, struct hg_error *error)
{
    const struct hg_process *users = NULL;
    bool ok = true;
    bool bad_usage = false;
    for (const struct hg_process *process = processes; process < processes + count; process++) {
        if (WIFSIGNALED(process->status))
            return fail_killed(process, error);
        if (!users && process->user_label && process->status != 0)
            users = process;
        ok &= WEXITSTATUS(process->status) == HG_DONE;
        bad_usage |= WEXITSTATUS(process->status) == HG_BAD_USAGE && !process->user_label;
    }

    if (users && !bad_usage)
        return hg_fail(error, "%s ended with status %d", users->user_label, WEXITSTATUS(users->status));
    if (!ok) {
        hg_error_set(error, bad_usage ? HG_BAD_USAGE : HG_FAILED, "one of its stages failed");
        error->reported = true;
    }
    return ok;
}

/* A shell's children would live on without it, and keep the terminal or the caller's pipes. */
/* NOLINTNEXTLINE(misc-no-recursion): no deeper than `generations` */
static void end_family(pid_t id, int generations)
{
    char text[CHILDREN_TEXT_SIZE];
    snprintf(text, sizeof text, "/proc/%ld/task/%ld/children", (long)id, (long)id);
    FILE *list = generations > 0 ? fopen(text, "re") : NULL;
    if (!list || !fgets(text, sizeof text, list))
        text[0] = '\0';
    if (list)
        (void)fclose(list);

    kill(id, SIGTERM);
    char *rest = text;
    for (long child = 0; (child = strtol(rest, &rest, 10)) > 0;)
        end_family((pid_t)child, generations - 1);
}

/*
 * A stage whose reader has gone fails without a word. If that reader was a command of the user's, which may not have
 * failed, only the stage after it can tell that the stream was cut. So that one is left to end by itself.
 */
static void hear_out_followers(struct hg_process *processes, size_t count, bool *is_running)
{
    for (size_t i = 2; i < count; i++) {
        const bool is_unexplained = !is_running[i - 2] && processes[i - 2].status != 0 && processes[i - 1].user_label &&
                                    !is_running[i - 1] && processes[i - 1].status == 0;
        if (!is_unexplained || !is_running[i] || processes[i].user_label)
            continue;

        for (size_t later = i + 1; later < count; later++)
            if (is_running[later])
                kill(processes[later].id, SIGCONT);
        kill(processes[i].id, SIGCONT);
        hg_process_wait(&processes[i]);
        for (size_t later = count; later-- > i;)
            is_running[later] = later > i && is_running[later] && hg_process_freeze(&processes[later]);
    }
}

/* All are stopped before any is ended, since one that lost its neighbour would complain. Our own kill is no failure. */
static void end_running(struct hg_process *processes, size_t count, bool *is_running)
{
    for (size_t i = count; i-- > 0;)
        is_running[i] = is_running[i] && hg_process_freeze(&processes[i]);
    hear_out_followers(processes, count, is_running);
    for (size_t i = 0; i < count; i++)
        if (is_running[i])
            end_family(processes[i].id, processes[i].user_label ? MOST_GENERATIONS : 0);

    for (size_t i = count; i-- > 0;) {
        struct hg_process *process = &processes[i];
        if (!is_running[i])
            continue;
        kill(process->id, SIGCONT);
        if (!process->user_label) /* which may take its time */
            hg_process_wait(process);
        if (process->user_label || (WIFSIGNALED(process->status) && WTERMSIG(process->status) == SIGTERM))
            process->status = 0;
    }
}

/* Until all have ended, or one has failed. */
static void wait_while_sound(struct hg_process *processes, size_t count, bool *is_running)
{
    for (size_t left = count; left > 0;) {
        int status = 0;
        const pid_t id = waitpid(-1, &status, 0);
        if (id < 0 && errno != EINTR)
            return;

        size_t i = 0;
        while (i < count && processes[i].id != id)
            i++;
        if (i == count)
            continue;
        processes[i].status = status;
        is_running[i] = false;
        left = status == 0 ? left - 1 : 0;
    }
}

bool hg_pipe_run(struct hg_process *processes, size_t count, struct hg_arena *arena, struct hg_error *error)
{
    bool *is_running = HG_NEW(arena, bool, count);
    if (!hg_arena_ok(arena, error))
        return false;

    /* The stages inherit both, and must be able to take the signal that ends them. */
    sigset_t ending;
    sigemptyset(&ending);
    sigaddset(&ending, SIGTERM);
    sigprocmask(SIG_UNBLOCK, &ending, NULL);
    signal(SIGTERM, SIG_DFL);

    int link = -1;
    size_t started = 0;
    while (started < count &&
           hg_process_start(&processes[started], link, started + 1 < count ? &link : NULL, arena, error))
        is_running[started++] = true;

    if (started == count)
        wait_while_sound(processes, count, is_running);
    end_running(processes, started, is_running);
    return started == count && hg_processes_judge(processes, count, error);
}
