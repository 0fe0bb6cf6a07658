#include "pipeline/input/peek.h"

#include "base/geometry.h"
#include "base/gzip.h"
#include "base/output.h"
#include "stream/chunk.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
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

/* Copies up to `size` bytes, and is true if there were so many. `start`, unless it is NULL, gets them too. */
static bool copy_bytes(int from, int to, uint64_t size, uint8_t *start)
{
    uint8_t buffer[HG_PEEK_SIZE];
    for (uint64_t done = 0; done < size;) {
        const ssize_t got = read(from, buffer, (size_t)HG_MIN(size - done, sizeof buffer));
        if (got < 0 && errno == EINTR)
            continue;
        if (got <= 0 || write(to, buffer, (size_t)got) != got)
            return false;
        if (start)
            memcpy(start + done, buffer, (size_t)got);
        done += (uint64_t)got;
    }
    return true;
}

/* What is wrong with the stream is for its reader to say. The copy only stops there. */
static void copy_scene(int from, int to)
{
    struct hg_stream_header stream;
    struct hg_chunk_header chunk;
    if (!copy_bytes(from, to, sizeof stream, (uint8_t *)&stream) ||
        memcmp(stream.magic, HG_STREAM_MAGIC, sizeof stream.magic) != 0)
        return;
    while (copy_bytes(from, to, sizeof chunk, (uint8_t *)&chunk) && hg_tag_is_valid(chunk.tag) &&
           chunk.size <= HG_MAX_CHUNK_SIZE && memcmp(chunk.tag, HG_TAG_FRAME, HG_TAG_LENGTH) != 0 &&
           memcmp(chunk.tag, HG_TAG_END, HG_TAG_LENGTH) != 0 &&
           copy_bytes(from, to, chunk.size + hg_padding((size_t)chunk.size), NULL))
        continue;
}

/* A descriptor with a place of its own in the same file. */
static int reopen(int descriptor, off_t place)
{
    char path[64];
    snprintf(path, sizeof path, "/proc/self/fd/%d", descriptor);
    const int again = open(path, O_RDONLY | O_CLOEXEC);
    if (again >= 0)
        lseek(again, place, SEEK_SET);
    return again;
}

static _Noreturn void relay(int kept, int input, const int ends[2])
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    close(ends[0]);
    close(STDOUT_FILENO);
    if (lseek(kept, 0, SEEK_SET) == 0) {
        copy_bytes(kept, ends[1], UINT64_MAX, NULL);
        close(kept);
        copy_bytes(input, ends[1], UINT64_MAX, NULL);
    }
    _exit(0);
}

static int peek_piped_scene(int input)
{
    int ends[2];
    const int kept = memfd_create("scene", MFD_CLOEXEC);
    if (kept < 0)
        return -1;
    if (pipe2(ends, O_CLOEXEC) != 0) {
        close(kept);
        return -1;
    }

    copy_scene(input, kept);
    if (fork() == 0)
        relay(kept, input, ends);
    dup2(ends[0], input);
    close(ends[0]);
    close(ends[1]);

    const int again = reopen(kept, 0);
    close(kept);
    return again;
}

int hg_peek_scene(const char *path)
{
    struct stat status;
    const int held = descriptor_of(path);
    if ((held >= 0 ? fstat(held, &status) : stat(path, &status)) != 0)
        return -1;
    if (held >= 0 && S_ISFIFO(status.st_mode))
        return peek_piped_scene(held);
    if (!S_ISREG(status.st_mode))
        return -1;
    return held >= 0 ? reopen(held, lseek(held, 0, SEEK_CUR)) : open(path, O_RDONLY | O_CLOEXEC);
}
