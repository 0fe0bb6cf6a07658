#include "viewer/live/children.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

static bool open_log(struct hg_children *children)
{
    if (children->log <= 0)
        children->log = memfd_create("messages", MFD_CLOEXEC);
    return children->log > 0 && fcntl(children->log, F_SETFL, O_APPEND) == 0;
}

bool hg_children_start(struct hg_children *children, const struct hg_process *stages, size_t count, int *input,
                       int *output, struct hg_error *error)
{
    int ends[2];
    if (!HG_RESERVE(&children->memory, &children->running, count) || !open_log(children) || pipe2(ends, O_CLOEXEC) != 0)
        return hg_fail(error, "cannot start %s: %s", stages->words.items[0], strerror(errno));

    int link = ends[0];
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        struct hg_process *process = &children->running.items[children->running.count];
        *process = stages[i];
        process->log = children->log;
        ok = hg_process_start(process, link, &link, &children->memory, error);
        children->running.count += ok;
    }

    if (ok && input)
        *input = ends[1];
    else
        close(ends[1]);
    *output = ok ? link : -1;
    return ok;
}

struct hg_writer hg_writer_to_child(int input)
{
    hg_enlarge_pipe(input);
    return (struct hg_writer){.output = {.descriptor = input, .is_open = true}};
}

const char *hg_children_news(struct hg_children *children)
{
    char text[HG_MESSAGE_SIZE];
    ssize_t length = children->log > 0 ? pread(children->log, text, sizeof text, children->logged) : 0;
    if (length <= 0)
        return "";
    children->logged += length;
    length -= text[length - 1] == '\n';
    return hg_arena_text(&children->memory, text, (size_t)length);
}

/* False if it has ended by itself. */
static bool kill_if_alive(struct hg_process *process)
{
    if (!hg_process_freeze(process))
        return false;
    kill(process->id, SIGKILL);
    hg_process_wait(process);
    return true;
}

bool hg_children_end(struct hg_children *children, bool at_once, struct hg_error *error)
{
    const struct hg_process *killed = NULL;
    bool ok = true;
    for (size_t i = children->running.count; i-- > 0;) { /* from the end: a stage that loses its input would complain */
        struct hg_process *process = &children->running.items[i];
        const bool is_ours = at_once && kill_if_alive(process);
        if (!at_once)
            hg_process_wait(process);
        ok &= is_ours || process->status == 0;
        killed = !is_ours && WIFSIGNALED(process->status) ? process : killed;
    }
    children->running.count = 0;

    if (killed)
        return hg_fail(error, "%s was killed by signal %d (%s)", killed->words.items[0], WTERMSIG(killed->status),
                       strsignal(WTERMSIG(killed->status)));
    return ok || hg_fail(error, "%s", hg_children_news(children));
}

void hg_children_explain(struct hg_children *children, struct hg_error *error)
{
    if (hg_children_end(children, true, error))
        hg_error_set(error, HG_FAILED, "%s", hg_children_news(children));
}

void hg_children_free(struct hg_children *children)
{
    struct hg_error ignored = {0};
    (void)hg_children_end(children, true, &ignored);
    if (children->log > 0)
        close(children->log);
    hg_arena_free(&children->memory);
    *children = (struct hg_children){0};
}
