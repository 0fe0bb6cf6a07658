/* Keeps a long solve within its time limit, and tells the user how it goes. */
#ifndef HG_BASE_PROGRESS_H
#define HG_BASE_PROGRESS_H

#include "base/error.h"

#include <stddef.h>

struct hg_pace {
    struct hg_error *error;
    double start, limit, next_report; /* seconds */
    const char *task;                 /* such as "counting the states" */
    size_t done, total;               /* groups of layers, if the task goes by them */
    size_t ticks;                     /* a measure of the work done that is the same on every run */
    bool stopped;                     /* time is up, and the error says so */
};

/* A limit of 0 is none. */
struct hg_pace hg_pace_start(double limit, struct hg_error *error);

/* False once time is up. */
bool hg_pace_check(struct hg_pace *pace);

/* The same for inner loops: it looks at the clock only now and then. */
static inline bool hg_pace_tick(struct hg_pace *pace)
{
    return ++pace->ticks % 256 ? !pace->stopped : hg_pace_check(pace);
}

static inline void hg_pace_begin(struct hg_pace *pace, const char *task, size_t total)
{
    pace->task = task;
    pace->done = 0;
    pace->total = total;
}

#endif
