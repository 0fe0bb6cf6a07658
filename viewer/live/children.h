/* Child processes whose messages are kept for the window. Only the main thread may start them: they die with it. */
#ifndef HG_LIVE_CHILDREN_H
#define HG_LIVE_CHILDREN_H

#include "pipeline/process/process.h"
#include "stream/writer.h"

/* It starts zeroed. */
struct hg_children {
    HG_LIST(struct hg_process) running;
    int log;      /* a file in memory; 0 before the first start */
    off_t logged; /* so much of it has been told */
    struct hg_arena memory;
};

/*
 * Starts some stages as one pipe. The ends of it are the caller's to close. Without `input`, it reads nothing.
 * On failure, no end is open, but the children must still be ended.
 */
bool hg_children_start(struct hg_children *children, const struct hg_process *stages, size_t count, int *input,
                       int *output, struct hg_error *error);

/* For the `input` that they were started with. */
struct hg_writer hg_writer_to_child(int input);

/* What they have said since the last call, or "". It lasts until they are freed. */
const char *hg_children_news(struct hg_children *children);

/* Waits for them, after killing those that still run if `at_once`. False, with their words, if one failed by itself. */
bool hg_children_end(struct hg_children *children, bool at_once, struct hg_error *error);

/* Ends them at once, and leaves in the error's message why one had failed, or else all that they have left to say. */
void hg_children_explain(struct hg_children *children, struct hg_error *error);

/* Kills any that still run. */
void hg_children_free(struct hg_children *children);

#endif
