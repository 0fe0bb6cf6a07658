#include "base/progress.h"

#include <time.h>

enum { FIRST_REPORT_SECONDS = 2, REPORT_SECONDS = 5 };

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

struct hg_pace hg_pace_start(double limit, struct hg_error *error)
{
    return (struct hg_pace){
        .error = error, .start = seconds_now(), .limit = limit, .next_report = FIRST_REPORT_SECONDS, .task = "folding"};
}

bool hg_pace_check(struct hg_pace *pace)
{
    if (pace->stopped)
        return false;

    const double elapsed = seconds_now() - pace->start;
    if (pace->limit > 0 && elapsed > pace->limit) {
        pace->stopped = true;
        return hg_fail(pace->error, "the time limit of %g s ran out while %s; allow more time", pace->limit,
                       pace->task);
    }

    if (elapsed > pace->next_report) {
        pace->next_report = elapsed + REPORT_SECONDS;
        if (pace->total)
            hg_warn(pace->error, "still %s after %.0f s, at group %zu of %zu", pace->task, elapsed, pace->done + 1,
                    pace->total);
        else
            hg_warn(pace->error, "still %s after %.0f s", pace->task, elapsed);
    }
    return true;
}
