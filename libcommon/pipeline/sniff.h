/* Knows a file by how it starts, where its name tells nothing. */
#ifndef HG_PIPELINE_SNIFF_H
#define HG_PIPELINE_SNIFF_H

#include <stdbool.h>

/* Whether it starts with a count alone on a line, and then a number. False for a pipe, which can be read only once. */
bool hg_looks_like_patches(const char *path);

/*
 * Whether it starts as a crease pattern or a folded shape does. For "-" it waits for the start of standard input, and
 * leaves that unread. False for any other pipe.
 */
bool hg_looks_like_paper(const char *path);

#endif
