#include "pipeline/input/peek.h"

#include "base/geometry.h"
#include "base/gzip.h"
#include "base/output.h"
#include "stream/chunk.h"

#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PAUSE_MS = 5 };

/* tee() copies what is in a pipe and leaves it there. Nothing wakes us when more comes, so we look again. */
static ssize_t peek_pipe(int input, uint8_t *start)
{
    int copy[2];
    if (pipe2(copy, O_CLOEXEC) != 0)
        return 0;

    /* A pipe is full before its pages are. If we asked for more, its writer might wait for us while we wait for it. */
    const size_t wanted = (size_t)HG_MIN(fcntl(input, F_GETPIPE_SZ), HG_PEEK_SIZE) / 4;
    ssize_t size = 0;
    for (bool has_ended = false;;) {
        size = tee(input, copy[1], wanted, 0);
        size = size > 0 ? read(copy[0], start, HG_PEEK_SIZE) : 0;

        /* A stream's frames may be slow to come. */
        if (size <= 0 || (size_t)size == wanted || has_ended || start[0] == (uint8_t)HG_STREAM_MAGIC[0])
            break;
        has_ended = poll(&(struct pollfd){.fd = input}, 1, PAUSE_MS) != 0;
    }
    close(copy[0]);
    close(copy[1]);
    return size;
}

/* The descriptor that a path stands for, as a shell's <(...) does; or -1. */
static int descriptor_of(const char *path)
{
    static const char folder[] = "/dev/fd/";
    if (hg_is_standard(path) || strcmp(path, "/dev/stdin") == 0)
        return STDIN_FILENO;
    return strncmp(path, folder, strlen(folder)) == 0 ? (int)strtol(path + strlen(folder), NULL, 10) : -1;
}

static ssize_t peek_packed(const char *path, uint8_t *start)
{
    struct stat status;
    const int held = descriptor_of(path);
    if (held >= 0)
        return fstat(held, &status) == 0 && S_ISFIFO(status.st_mode)
                   ? peek_pipe(held, start)
                   : pread(held, start, HG_PEEK_SIZE, lseek(held, 0, SEEK_CUR));

    const int file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    if (file < 0)
        return 0;
    const ssize_t size = read(file, start, HG_PEEK_SIZE);
    close(file);
    return size;
}

struct hg_bytes hg_peek(const char *path, struct hg_arena *arena)
{
    struct hg_bytes start = {0};
    struct hg_bytes unpacked = {0};
    const ssize_t size = HG_RESERVE(arena, &start, HG_PEEK_SIZE) ? peek_packed(path, start.items) : 0;
    start.count = size > 0 ? (size_t)size : 0;
    if (!hg_is_gzip(start))
        return start;

    hg_gunzip(start, HG_PEEK_SIZE, arena, &unpacked);
    return unpacked;
}
