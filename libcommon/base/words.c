#include "base/words.h"

#include "base/geometry.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_EXACT_DIGITS = 15, MAX_NUMBER_LENGTH = 400, MAX_SUGGESTED_LENGTH = 64 };

static bool is_digit(char letter)
{
    return letter >= '0' && letter <= '9';
}

static const char *scan_digits(const char *text, uint64_t *digits)
{
    for (; is_digit(*text); text++)
        *digits = *digits * 10 + (uint64_t)(*text - '0');
    return text;
}

static const char *skip_exponent(const char *text)
{
    if (*text != 'e' && *text != 'E')
        return text;
    const char *digits = text + 1 + (text[1] == '-' || text[1] == '+');
    uint64_t ignored = 0;
    return is_digit(*digits) ? scan_digits(digits, &ignored) : text;
}

static bool convert_slowly(const char *text, size_t length, double *number)
{
    char copy[MAX_NUMBER_LENGTH];
    if (length >= sizeof copy)
        return false;
    for (size_t i = 0; i < length; i++)
        copy[i] = (char)(text[i] == ',' ? '.' : text[i]);
    copy[length] = '\0';

    *number = strtod(copy, NULL);
    return isfinite(*number);
}

bool hg_scan_number(const char **cursor, bool decimal_comma, double *number)
{
    static const double powers[MAX_EXACT_DIGITS + 1] = {1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                        1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
    const char *start = *cursor;
    const char *whole = start + (*start == '-' || *start == '+');
    uint64_t digits = 0;
    const char *point = scan_digits(whole, &digits);
    const bool has_point = *point == '.' || (decimal_comma && *point == ',' && is_digit(point[1]));
    const char *end = has_point ? scan_digits(point + 1, &digits) : point;

    const ptrdiff_t decimals = end - point - has_point;
    const ptrdiff_t digit_count = point - whole + decimals;
    if (digit_count == 0)
        return false;

    *cursor = skip_exponent(end);
    if (*cursor != end || digit_count > MAX_EXACT_DIGITS)
        return convert_slowly(start, (size_t)(*cursor - start), number);

    /* Both operands are exact, so the one rounding of the division gives the nearest double. */
    const double magnitude = (double)digits / powers[decimals];
    *number = *start == '-' ? -magnitude : magnitude;
    return true;
}

static size_t edit_distance(const char *a, const char *b)
{
    const size_t length = strlen(b);
    size_t row[MAX_SUGGESTED_LENGTH + 1];
    if (length > MAX_SUGGESTED_LENGTH)
        return SIZE_MAX;
    for (size_t j = 0; j <= length; j++)
        row[j] = j;

    for (; *a; a++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            const size_t replaced = diagonal + (*a != b[j - 1]);
            const size_t inserted = HG_MIN(row[j], row[j - 1]) + 1;
            diagonal = row[j];
            row[j] = HG_MIN(replaced, inserted);
        }
    }
    return row[length];
}

void hg_suggestion_offer(struct hg_suggestion *suggestion, const char *name)
{
    const size_t distance = edit_distance(suggestion->typed, name);
    const bool near = distance <= 1 + strlen(suggestion->typed) / 4;
    if (near && (!suggestion->best || distance < suggestion->distance)) {
        suggestion->best = name;
        suggestion->distance = distance;
    }
}

bool hg_has_extension(const char *path, const char *extension)
{
    const size_t length = strlen(path);
    const size_t wanted = strlen(extension);
    return length >= wanted && strcasecmp(path + length - wanted, extension) == 0;
}

const char *hg_base_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

size_t hg_utf8_length(const char *text, size_t size)
{
    static const uint32_t least_code[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned first = (unsigned char)text[0];
    if (first < 0x80)
        return 1;

    const size_t length = 2 + (size_t)(first >= 0xe0) + (size_t)(first >= 0xf0);
    if (first < 0xc0 || first > 0xf4 || length > size)
        return 0;

    uint32_t code = first & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if (((unsigned char)text[i] & 0xc0) != 0x80)
            return 0;
        code = code << 6 | ((unsigned char)text[i] & 0x3fU);
    }
    const bool surrogate = code >= 0xd800 && code <= 0xdfff;
    return code >= least_code[length] && code <= 0x10ffff && !surrogate ? length : 0;
}

bool hg_is_utf8(const char *text, size_t size)
{
    unsigned char all_bits = 0;
    for (size_t i = 0; i < size; i++)
        all_bits |= (unsigned char)text[i];

    for (size_t at = 0; all_bits >= 0x80 && at < size;) {
        const size_t length = hg_utf8_length(text + at, size - at);
        if (!length)
            return false;
        at += length;
    }
    return true;
}

size_t hg_printable_length(const char *text, size_t size)
{
    const unsigned char *bytes = (const unsigned char *)text;
    const size_t length = hg_utf8_length(text, size);
    const bool is_control =
        (length == 1 && (bytes[0] < ' ' || bytes[0] == 0x7f)) || (length == 2 && bytes[0] == 0xc2 && bytes[1] < 0xa0);
    return is_control ? 0 : length;
}

void hg_make_printable(char *text, size_t size)
{
    for (size_t at = 0; at < size;) {
        const size_t length = hg_printable_length(text + at, size - at);
        if (!length)
            text[at] = '?';
        at += length ? length : 1;
    }
}
