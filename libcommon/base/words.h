/* Numbers and names in text. */
#ifndef HG_BASE_WORDS_H
#define HG_BASE_WORDS_H

#include <stdbool.h>
#include <stddef.h>

/*
 * Reads a finite decimal number at *cursor, rounded as strtod would, and moves the cursor past it. Takes no leading
 * space, hexadecimal, "nan" or "inf". With `decimal_comma`, a comma may stand for the point.
 */
bool hg_scan_number(const char **cursor, bool decimal_comma, double *number);

/* The nearest of the names offered so far to a mistyped one. */
struct hg_suggestion {
    const char *typed;
    const char *best; /* NULL while none is near */
    size_t distance;
};

void hg_suggestion_offer(struct hg_suggestion *suggestion, const char *name);

/* Whether the path ends in `extension` (such as ".obj"), in any case. */
bool hg_has_extension(const char *path, const char *extension);

/* What follows the last slash. */
const char *hg_base_name(const char *path);

/* The length of the UTF-8 character at `text`, or 0 if the `size` bytes there do not start with one. */
size_t hg_utf8_length(const char *text, size_t size);
bool hg_is_utf8(const char *text, size_t size);

/* The same as hg_utf8_length, but 0 for a control character too. */
size_t hg_printable_length(const char *text, size_t size);

/* Puts ? for each byte of all that is not printable, so that a name from a file cannot steer the terminal. */
void hg_make_printable(char *text, size_t size);

#endif
