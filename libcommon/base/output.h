/* Output that appears whole or not at all: a file gets its name only when it is complete. */
#ifndef HG_BASE_OUTPUT_H
#define HG_BASE_OUTPUT_H

#include "base/error.h"

#include <limits.h>
#include <stddef.h>
#include <sys/types.h>

struct hg_output {
    bool is_open;
    int descriptor;
    char name[PATH_MAX];      /* for messages */
    char target[PATH_MAX];    /* what the finished file replaces; empty when writing to a pipe or a device */
    char temporary[PATH_MAX]; /* empty while the unfinished file has no name */
};

/* NULL and "-" mean standard output. Binary data is refused on a terminal. */
bool hg_output_open(struct hg_output *output, const char *path, bool binary, struct hg_error *error);

bool hg_output_write(struct hg_output *output, const void *data, size_t size, struct hg_error *error);

/* Closes the output and puts it in place. */
bool hg_output_commit(struct hg_output *output, struct hg_error *error);

/* Throws an unfinished file away. Does nothing to an output that is zeroed or committed. */
void hg_output_discard(struct hg_output *output);

/* Fails if such a file could not be made. Pipes and devices pass unopened. */
bool hg_output_check(const char *path, struct hg_error *error);

/* Removes the unfinished file that a process which was killed may have left beside `path`. */
void hg_output_clear_away(const char *path, pid_t writer);

/* Writes a whole text at once. */
bool hg_output_save(const char *path, const void *text, size_t size, struct hg_error *error);

/* Whether a path means standard input or output. */
bool hg_is_standard(const char *path);

/* Lets a pipe hold more than its usual 64 KB, so that stages wake less often. Harmless on any other file. */
void hg_enlarge_pipe(int descriptor);

/* Whether another process is at the far end, as it is of a pipe or a socket. */
bool hg_is_pipe(int descriptor);

#endif
