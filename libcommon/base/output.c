#include "base/output.h"

#include "base/words.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PIPE_SIZE = 1 << 20, NEW_FILE_MODE = 0666, MAX_NAME_TRIES = 100, MAX_LINKS = 40 };

bool hg_is_standard(const char *path)
{
    return !path || strcmp(path, "-") == 0;
}

void hg_enlarge_pipe(int descriptor)
{
    fcntl(descriptor, F_SETPIPE_SZ, PIPE_SIZE);
}

bool hg_is_pipe(int descriptor)
{
    struct stat file;
    return fstat(descriptor, &file) == 0 && (S_ISFIFO(file.st_mode) || S_ISSOCK(file.st_mode));
}

static bool fail_writing(const struct hg_output *output, struct hg_error *error)
{
    const int cause = errno;
    hg_error_set(error, HG_FAILED, "%s: cannot write: %s%s", output->name, strerror(cause),
                 cause == ENOSPC ? "; free some room and run again" : "");
    error->reported = cause == EPIPE; /* the reader that left has its own reason */
    return false;
}

static int folder_length(const struct hg_output *output)
{
    return (int)(hg_base_name(output->target) - output->target);
}

static void name_temporary(struct hg_output *output, pid_t writer, int try)
{
    snprintf(output->temporary, sizeof output->temporary, "%.*s.hanga-%ld-%d", folder_length(output), output->target,
             (long)writer, try);
}

/* Gives the unfinished file a free name beside its target: by linking the open one, or else by creating it. */
static bool claim_temporary(struct hg_output *output)
{
    char open_file[64];
    snprintf(open_file, sizeof open_file, "/proc/self/fd/%d", output->descriptor);
    for (int try = 0; try < MAX_NAME_TRIES; try++) {
        name_temporary(output, getpid(), try);
        if (output->descriptor >= 0) {
            if (linkat(AT_FDCWD, open_file, AT_FDCWD, output->temporary, AT_SYMLINK_FOLLOW) == 0)
                return true;
        } else {
            output->descriptor = open(output->temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, NEW_FILE_MODE);
            if (output->descriptor >= 0)
                return true;
        }
        if (errno != EEXIST)
            break;
    }
    output->temporary[0] = '\0';
    return false;
}

/* Follows symbolic links, even to a file that is not there yet, so that the file is replaced and never a link. */
static bool find_target(struct hg_output *output, const char *path)
{
    char link[PATH_MAX];
    for (int step = 0; step < MAX_LINKS; step++) {
        const size_t kept = path[0] == '/' ? 0 : (size_t)folder_length(output);
        if (kept + strlen(path) >= sizeof output->target) {
            errno = ENAMETOOLONG;
            return false;
        }
        memcpy(output->target + kept, path, strlen(path) + 1);

        const ssize_t length = readlink(output->target, link, sizeof link - 1);
        if (length < 0)
            return true;
        link[length] = '\0';
        path = link;
    }
    errno = ELOOP;
    return false;
}

static void open_file(struct hg_output *output, const char *path)
{
    /* A device cannot be replaced, and nor can a file that has lost its name, as /dev/stdout may lead to. */
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    if (exists && (!S_ISREG(old.st_mode) || old.st_nlink == 0)) {
        output->descriptor = open(path, O_WRONLY | O_TRUNC | O_CLOEXEC);
        return;
    }
    if (!find_target(output, path))
        return;

    /* A file with no name vanishes with its process, even one that is killed. Not every file system has them. */
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%.*s.", folder_length(output), output->target);
    if (access("/proc/self/fd", X_OK) == 0)
        output->descriptor = open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, NEW_FILE_MODE);
    if (output->descriptor < 0 && !claim_temporary(output))
        return;

    if (exists)
        fchmod(output->descriptor, old.st_mode & ACCESSPERMS);
}

bool hg_output_open(struct hg_output *output, const char *path, bool binary, struct hg_error *error)
{
    *output = (struct hg_output){.descriptor = -1};
    snprintf(output->name, sizeof output->name, "%s", hg_is_standard(path) ? "standard output" : path);
    if (hg_is_standard(path))
        output->descriptor = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, 0);
    else
        open_file(output, path);
    if (output->descriptor < 0)
        return fail_writing(output, error);

    output->is_open = true;
    if (binary && isatty(output->descriptor)) {
        hg_output_discard(output);
        return hg_fail_usage(error, "will not write binary data to a terminal; use -o FILE or a pipe");
    }
    hg_enlarge_pipe(output->descriptor);
    return true;
}

bool hg_output_write(struct hg_output *output, const void *data, size_t size, struct hg_error *error)
{
    for (size_t done = 0; done < size;) {
        const ssize_t written = write(output->descriptor, (const char *)data + done, size - done);
        if (written < 0 && errno != EINTR)
            return fail_writing(output, error);
        if (written > 0)
            done += (size_t)written;
    }
    return true;
}

bool hg_output_commit(struct hg_output *output, struct hg_error *error)
{
    const bool is_file = output->target[0] != '\0';
    if (is_file && !output->temporary[0] && !claim_temporary(output))
        return fail_writing(output, error);

    output->is_open = false;
    if (close(output->descriptor) != 0 || (is_file && rename(output->temporary, output->target) != 0))
        return fail_writing(output, error);
    output->temporary[0] = '\0';
    return true;
}

void hg_output_discard(struct hg_output *output)
{
    if (output->is_open)
        close(output->descriptor);
    if (output->temporary[0])
        unlink(output->temporary);
    output->is_open = false;
    output->temporary[0] = '\0';
}

bool hg_output_check(const char *path, struct hg_error *error)
{
    struct stat old;
    if (hg_is_standard(path) ||
        (stat(path, &old) == 0 && !S_ISDIR(old.st_mode) && (!S_ISREG(old.st_mode) || old.st_nlink == 0)))
        return true;

    struct hg_output output;
    const bool ok = hg_output_open(&output, path, false, error);
    hg_output_discard(&output);
    return ok;
}

void hg_output_clear_away(const char *path, pid_t writer)
{
    struct hg_output output = {0};
    if (hg_is_standard(path) || !find_target(&output, path))
        return;
    for (int try = 0; try < MAX_NAME_TRIES; try++) {
        name_temporary(&output, writer, try);
        unlink(output.temporary);
    }
}

bool hg_output_save(const char *path, const void *text, size_t size, struct hg_error *error)
{
    struct hg_output output = {0};
    const bool ok = hg_output_open(&output, path, false, error) && hg_output_write(&output, text, size, error) &&
                    hg_output_commit(&output, error);
    hg_output_discard(&output);
    return ok;
}
