#include "pipeline/sniff.h"

#include "base/output.h"

#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

enum { MAX_SNIFFED = 1 << 16 };

/* No more than the smallest pipe holds, or its writer would wait for us while we wait for it. */
enum { START_SIZE = 4096, PEEK_PAUSE_MS = 5 };

enum progress { AT_START, IN_COUNT, AFTER_COUNT, ON_NEXT_LINE, IS_PATCHES, IS_OTHER };

static enum progress step(enum progress progress, int letter)
{
    if (letter == '\n' || letter == '\r')
        return progress == AT_START ? AT_START : ON_NEXT_LINE;
    if (strchr(" \t,;\"", letter))
        return progress == IN_COUNT ? AFTER_COUNT : progress;
    const bool is_digit = letter >= '0' && letter <= '9';
    if (progress == ON_NEXT_LINE)
        return is_digit || letter == '-' ? IS_PATCHES : IS_OTHER;
    return is_digit && progress != AFTER_COUNT ? IN_COUNT : IS_OTHER;
}

bool hg_looks_like_patches(const char *path)
{
    struct stat status;
    gzFile file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? gzopen(path, "rbe") : NULL;
    if (!file)
        return false;

    /* Passing over all that is not ASCII takes care of byte-order marks and UTF-16. */
    enum progress progress = AT_START;
    bool in_comment = false;
    for (int i = 0, letter; i < MAX_SNIFFED && progress < IS_PATCHES && (letter = gzgetc(file)) >= 0; i++) {
        in_comment = letter == '#' || (in_comment && letter != '\n' && letter != '\r');
        if (!in_comment && letter > 0 && letter < 0x80)
            progress = step(progress, letter);
    }
    gzclose(file);
    return progress == IS_PATCHES;
}

/* tee() copies what is in a pipe and leaves it there. Nothing wakes us when more comes, so we look again. */
static ssize_t peek_pipe(int input, char *start)
{
    int copy[2];
    if (pipe2(copy, O_CLOEXEC) != 0)
        return 0;

    ssize_t size = 0;
    for (bool has_ended = false;;) {
        size = tee(input, copy[1], START_SIZE, 0);
        size = size > 0 ? read(copy[0], start, START_SIZE) : 0;
        if (size <= 0 || size == START_SIZE || has_ended)
            break;
        has_ended = poll(&(struct pollfd){.fd = input}, 1, PEEK_PAUSE_MS) != 0;
    }
    close(copy[0]);
    close(copy[1]);
    return size;
}

static ssize_t peek(const char *path, char *start)
{
    struct stat status;
    if (hg_is_standard(path))
        return fstat(STDIN_FILENO, &status) == 0 && S_ISFIFO(status.st_mode)
                   ? peek_pipe(STDIN_FILENO, start)
                   : pread(STDIN_FILENO, start, START_SIZE, lseek(STDIN_FILENO, 0, SEEK_CUR));

    const int file = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    if (file < 0)
        return 0;
    const ssize_t size = read(file, start, START_SIZE);
    close(file);
    return size;
}

/* The start of a file as a string: unpacked, and with only its ASCII, which takes care of UTF-16. */
static void read_start(const char *path, char text[START_SIZE + 1])
{
    char start[START_SIZE];
    const ssize_t peeked = peek(path, start);
    size_t size = peeked > 0 ? (size_t)peeked : 0;
    memcpy(text, start, size);

    enum { GZIP_WINDOW = 16 + MAX_WBITS };
    z_stream stream = {
        .next_in = (Bytef *)start, .avail_in = (uInt)size, .next_out = (Bytef *)text, .avail_out = START_SIZE};
    if (size >= 2 && memcmp(start, "\x1f\x8b", 2) == 0 && inflateInit2(&stream, GZIP_WINDOW) == Z_OK) {
        inflate(&stream, Z_SYNC_FLUSH);
        size = stream.total_out;
        inflateEnd(&stream);
    }

    char *end = text;
    for (size_t i = 0; i < size; i++)
        if (text[i] && (unsigned char)text[i] < 0x80)
            *end++ = (char)(text[i] == '\r' ? '\n' : text[i]);
    *end = '\0';
}

/* Whether the rest of the line is just so many numbers. */
static bool has_numbers(const char *line, int count)
{
    for (;; count--) {
        line += strspn(line, " \t");
        char *end = NULL;
        if (strchr("\n#", *line))
            return count == 0;
        (void)strtod(line, &end);
        if (end == line)
            return false;
        line = end;
    }
}

bool hg_looks_like_paper(const char *path)
{
    char text[START_SIZE + 1];
    read_start(path, text);
    const char *line = text + strspn(text, " \t\n");
    while (*line == '#') {
        line = strchrnul(line, '\n');
        line += strspn(line, " \t\n");
    }

    /* Models come as JSON and XML too, and only its header tells a .ormat file from OBJ with weights. */
    if (*line == '{')
        return strstr(line, "\"lineSegments\"") || strstr(line, "\"file_spec\"") ||
               strstr(line, "\"vertices_coords\"") || strstr(line, "_vertices\"");
    if (*line == '<')
        return strstr(line, "<svg") || strstr(line, "<java");
    if (*line == 'v')
        return strstr(text, "ORIPA") && has_numbers(line + 1, 4);
    return has_numbers(line, 5);
}
