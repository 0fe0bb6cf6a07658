#include "pipeline/sniff.h"

#include <string.h>
#include <sys/stat.h>
#include <zlib.h>

enum { MAX_SNIFFED = 1 << 16 };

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
