/* Keeps a long search within its time limit, and tells the user how it goes. */
#ifndef HG_BASE_PROGRESS_H
#define HG_BASE_PROGRESS_H

#include "base/error.h"

#include <stddef.h>

struct hg_progress {
    struct hg_error *error;
    double start, limit, next_report; /* seconds */
    const char *task;                 /* such as "counting the states" */
    size_t done, total;               /* groups of layers, if the task goes by them */
    size_t ticks;                     /* a measure of the work done that is the same on every run */
    bool stopped;                     /* time is up, and the error says so */
};

/* A limit of 0 is none. */
struct hg_progress hg_progress_start(double limit, struct hg_error *error);

/* False once time is up. */
bool hg_progress_check(struct hg_progress *progress);

/* The same for inner loops: it looks at the clock only now and then. */
static inline bool hg_progress_tick(struct hg_progress *progress)
{
    return ++progress->ticks % 256 ? !progress->stopped : hg_progress_check(progress);
}

static inline void hg_progress_begin(struct hg_progress *progress, const char *task, size_t total)
{
    progress->task = task;
    progress->done = 0;
    progress->total = total;
}

#endif
