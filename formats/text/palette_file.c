#include "formats/text/palette_file.h"

#include "formats/text/text.h"
#include "paint/ink.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { HEX_DIGITS = 6 };

/* "rrggbb" or "#rrggbb", as a word by itself. */
static bool scan_hex(const char **cursor, uint32_t *colour)
{
    const char *digits = *cursor + (**cursor == '#');
    if (strspn(digits, "0123456789abcdefABCDEF") != HEX_DIGITS || hg_skip_word(digits) != digits + HEX_DIGITS)
        return false;
    *colour = (uint32_t)strtoul(digits, NULL, 16);
    *cursor = digits + HEX_DIGITS;
    return true;
}

static bool scan_levels(const char **cursor, uint32_t *colour, struct hg_error *error)
{
    const char *line = *cursor;
    double levels[3];
    bool ok = hg_text_numbers(cursor, levels, 3, error);
    for (int c = 0; ok && c < 3; c++) {
        ok = levels[c] >= 0 && levels[c] <= UINT8_MAX && levels[c] == floor(levels[c]);
        *colour = *colour << 8 | (ok ? (uint32_t)levels[c] : 0);
    }
    return ok ||
           hg_fail(error,
                   "'%.*s' starts no colour; write #rrggbb, or red, green and blue from 0 to 255, and then a name",
                   hg_quoted_length(line), line);
}

static bool is_heading(const char *line)
{
    return strncasecmp(line, "GIMP", strlen("GIMP")) == 0 || strncasecmp(line, "Name:", strlen("Name:")) == 0 ||
           strncasecmp(line, "Columns:", strlen("Columns:")) == 0;
}

/* Commas, equals signs and slashes have a meaning in the list, so a name loses them. */
static void add_entry(const char *name, uint32_t colour, struct hg_arena *arena, struct hg_bytes *list)
{
    hg_bytes_text(arena, list, list->count ? "," : "");
    if (!*name || *name == ';' || strcasecmp(name, "Untitled") == 0)
        hg_bytes_format(arena, list, "#%06x", colour);
    else
        for (const char *letter = name; *letter; letter++)
            hg_bytes_append(arena, list, strchr(",=/\t", *letter) ? " " : letter, 1);
    hg_bytes_format(arena, list, "=#%06x", colour);
}

bool hg_palette_file_read(const char *path, struct hg_arena *arena, const char **list, struct hg_error *error)
{
    struct hg_file file;
    struct hg_text text;
    struct hg_bytes entries = {0};
    bool is_gimps = false;
    if (!hg_file_read(path, arena, &file, error) || !hg_text_open(&file, arena, &text, error))
        return false;

    for (const char *line = hg_text_line(&text, false); line; line = hg_text_line(&text, false)) {
        uint32_t colour = 0;
        is_gimps |= is_heading(line);
        if (is_gimps || !scan_hex(&line, &colour)) {
            if (!*line || *line == '#' || *line == ';' || is_heading(line))
                continue;
            if (!scan_levels(&line, &colour, error))
                return hg_fail_in(&text, error);
        }
        add_entry(hg_skip_blanks(line), colour, arena, &entries);
    }
    *list = hg_bytes_string(arena, &entries);
    return hg_arena_ok(arena, error) &&
           (entries.count || hg_fail(error, "%s: holds no colour; write one on each line, like #173f6b", path));
}
