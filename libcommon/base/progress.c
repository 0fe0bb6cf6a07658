#include "base/progress.h"

#include <time.h>

enum { FIRST_REPORT_SECONDS = 2, REPORT_SECONDS = 5 };

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

struct hg_progress hg_progress_start(double limit, struct hg_error *error)
{
    return (struct hg_progress){
        .error = error, .start = seconds_now(), .limit = limit, .next_report = FIRST_REPORT_SECONDS, .task = "folding"};
}

bool hg_progress_check(struct hg_progress *progress)
{
    if (progress->stopped)
        return false;

    const double elapsed = seconds_now() - progress->start;
    if (progress->limit > 0 && elapsed > progress->limit) {
        progress->stopped = true;
        return hg_fail(progress->error, "the time limit of %g s ran out while %s; allow more time", progress->limit,
                       progress->task);
    }

    if (elapsed > progress->next_report) {
        progress->next_report = elapsed + REPORT_SECONDS;
        if (progress->total)
            hg_warn(progress->error, "still %s after %.0f s, at group %zu of %zu", progress->task, elapsed,
                    progress->done + 1, progress->total);
        else
            hg_warn(progress->error, "still %s after %.0f s", progress->task, elapsed);
    }
    return true;
}
