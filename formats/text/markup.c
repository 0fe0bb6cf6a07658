#include "formats/text/markup.h"

#include "base/geometry.h"
#include "base/words.h"

#include <string.h>

enum { MAX_NUMBER_LENGTH = 24 };

/* printf would take most of the tool's time. */
void hg_markup_number(struct hg_arena *arena, struct hg_bytes *bytes, char before, double value, int decimals)
{
    static const double powers[] = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6};
    char text[MAX_NUMBER_LENGTH];
    char *const end = text + sizeof text;
    char *at = end;
    uint64_t digits = (uint64_t)(hg_clamp(fabs(value), 0, 1e9) * powers[decimals] + 0.5);
    const bool is_negative = value < 0 && digits;
    for (int i = 0; i < decimals; i++, digits /= 10)
        if (digits % 10 || at < end)
            *--at = (char)('0' + digits % 10);
    if (at < end)
        *--at = '.';

    do {
        *--at = (char)('0' + digits % 10);
        digits /= 10;
    } while (digits);
    if (is_negative)
        *--at = '-';
    *--at = before;
    hg_bytes_append(arena, bytes, at, (size_t)(end - at));
}

/* XML allows neither control characters nor broken UTF-8, even escaped. */
void hg_markup_text(struct hg_arena *arena, struct hg_bytes *bytes, const char *text)
{
    for (size_t left = strlen(text); left > 0;) {
        const size_t length = hg_printable_length(text, left);
        const bool is_noncharacter = length == 3 && memcmp(text, "\xef\xbf", 2) == 0 && (unsigned char)text[2] >= 0xbe;
        if (!length || is_noncharacter)
            hg_bytes_text(arena, bytes, "?");
        else if (strchr("<>&\"", *text))
            hg_bytes_format(arena, bytes, "&#%d;", *text);
        else
            hg_bytes_append(arena, bytes, text, length);
        text += HG_MAX(length, 1);
        left -= HG_MAX(length, 1);
    }
}
