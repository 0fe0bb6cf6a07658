/* Asks a tool a question without waiting, and keeps what it prints. */
#ifndef HG_LIVE_QUERY_H
#define HG_LIVE_QUERY_H

#include "viewer/live/children.h"

#include <glib.h>

/* It starts zeroed, but for `on_end` and `data`, and must stay where it is in memory. */
struct hg_query {
    void (*on_end)(gpointer data); /* called from the main loop */
    gpointer data;
    enum { HG_QUERY_IDLE, HG_QUERY_RUNNING, HG_QUERY_ANSWERED, HG_QUERY_FAILED } stage;
    GString *answer;

    char *question;
    struct hg_children children;
    int output;
    guint watch;
};

/* Drops the last question, unless this is the same and so is its `version`: text that stands for the tool's input. */
void hg_query_ask(struct hg_query *query, const struct hg_process *process, const char *version);

/* Kills the tool if it still runs, and leaves the query idle. */
void hg_query_drop(struct hg_query *query);

#endif
