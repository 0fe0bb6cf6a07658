/* Looks at the start of an input, and leaves it for the tool that will read it. */
#ifndef HG_PIPELINE_INPUT_PEEK_H
#define HG_PIPELINE_INPUT_PEEK_H

#include "base/arena.h"

enum { HG_PEEK_SIZE = 1 << 16 };

/*
 * The first bytes of a file, unpacked: HG_PEEK_SIZE of them, or from a pipe a quarter of that. For "-" and /dev/fd/N it
 * waits for them, and leaves them unread. There are none for a named pipe, a terminal, or a file that cannot be read.
 */
struct hg_bytes hg_peek(const char *path, struct hg_arena *arena);

/*
 * Opens a stream for a look at all that comes before its first frame; the caller closes the descriptor. From a pipe,
 * that much is read into memory, and a child process takes the pipe's place and gives it all again. -1 where hg_peek
 * has nothing.
 */
int hg_peek_scene(const char *path);

#endif
