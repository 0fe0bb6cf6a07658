#include "formats/text/text.h"

#include "base/encoding.h"
#include "base/geometry.h"
#include "base/gzip.h"
#include "base/output.h"
#include "base/words.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MAX_QUOTED = 40 };

static bool decode(struct hg_file *file, struct hg_arena *arena, struct hg_text *text, struct hg_error *error)
{
    struct hg_bytes *bytes = &file->bytes;
    if (!hg_decode(bytes, &file->code_page, arena, error))
        return hg_fail_at(error, "%s", file->name);

    hg_trim_padding(bytes);
    const size_t length = strlen(hg_bytes_string(arena, bytes));
    if (!hg_arena_ok(arena, error))
        return false;
    if (length != bytes->count)
        return hg_fail(error, "%s: holds binary data at byte %zu, where text is expected", file->name, length);

    *text = (struct hg_text){file->name, hg_unify_line_ends((char *)bytes->items), 0};
    return true;
}

bool hg_text_open(struct hg_file *file, struct hg_arena *arena, struct hg_text *text, struct hg_error *error)
{
    if (!decode(file, arena, text, error))
        return false;
    hg_unify_spaces(text->next);
    return true;
}

static char *trimmed_end(const char *start, char *end)
{
    while (end > start && hg_is_blank(end[-1]))
        end--;
    return end;
}

/*
 * A path may end in a backslash too, and so may a name in an encoding that was not recognised. So one that ends a word
 * leads only to more numbers, and none leads to a statement.
 */
static bool leads_on(const char *line, const char *backslash, const char *next)
{
    static const char *const keywords[] = {"v", "vt", "vn",     "f",      "fo",     "g",
                                           "o", "s",  "usemtl", "mtllib", "newmtl", "kd"};
    next = hg_skip_blanks(next);
    if (*hg_skip_blanks(line) == '#')
        return false;
    if (backslash > line && !hg_is_blank(backslash[-1]))
        return *next && strchr("0123456789+-./", *next);

    for (size_t i = 0; i < HG_COUNT(keywords); i++)
        if (hg_after_keyword(next, keywords[i]))
            return false;
    return true;
}

char *hg_text_line(struct hg_text *text, bool continued)
{
    char *line = text->next;
    if (!line)
        return NULL;

    /* Files that were joined have a byte-order mark on any line. */
    if (line[0] == HG_BYTE_ORDER_MARK[0] && strncmp(line, HG_BYTE_ORDER_MARK, strlen(HG_BYTE_ORDER_MARK)) == 0)
        line += strlen(HG_BYTE_ORDER_MARK);

    for (char *start = line;;) {
        char *end = strchrnul(start, '\n');
        char *last = trimmed_end(start, end);
        text->next = *end ? end + 1 : NULL;
        text->line++;
        if (!continued || last == start || last[-1] != '\\' || !*end || !leads_on(line, last - 1, end + 1)) {
            *trimmed_end(line, last) = '\0';
            return line + (hg_skip_blanks(line) - line);
        }
        last[-1] = *end = ' ';
        start = end + 1;
    }
}

/* In bytes; 0 for any other character. */
static size_t measure_odd_space(const char *text)
{
    static const char *const spaces[] = {"\f", "\v", "\xe3\x80\x80"};
    for (size_t i = 0; i < HG_COUNT(spaces); i++)
        if (*text == *spaces[i] && strncmp(text, spaces[i], strlen(spaces[i])) == 0)
            return strlen(spaces[i]);
    return 0;
}

char *hg_blank_odd_spaces(char *line)
{
    char *at = line;
    while (*at && !hg_is_blank(*at) && !measure_odd_space(at))
        at++;
    if (!measure_odd_space(at))
        return line;

    for (; *at; at++)
        memset(at, ' ', measure_odd_space(at));
    *trimmed_end(line, at) = '\0';
    return line + (hg_skip_blanks(line) - line);
}

char *hg_cut_comment(char *line)
{
    char *mark = strchr(line, '#');
    while (mark && !(mark > line && hg_is_blank(mark[-1]) && (!mark[1] || hg_is_blank(mark[1]))))
        mark = strchr(mark + 1, '#');
    if (mark)
        *trimmed_end(line, mark) = '\0';
    return line;
}

bool hg_line_reader_open(struct hg_line_reader *reader, const char *path, struct hg_error *error)
{
    struct hg_file file;
    *reader = (struct hg_line_reader){.text.name = "standard input",
                                      .from_pipe = hg_is_standard(path) && !isatty(STDIN_FILENO)};
    return reader->from_pipe ||
           (hg_file_read(path, &reader->memory, &file, error) && decode(&file, &reader->memory, &reader->text, error));
}

/* A pipe's lines are neither unpacked nor decoded. */
static bool check_first_line(struct hg_bytes line, struct hg_error *error)
{
    if (hg_is_gzip(line))
        return hg_fail(error, "standard input: is packed with gzip; gunzip it first, or name the file");
    return !memchr(line.items, 0, line.count) ||
           hg_fail(error, "standard input: is binary, UTF-16 or UTF-32; pipe in UTF-8 text, or name the file");
}

bool hg_line_reader_next(struct hg_line_reader *reader, const char **line, struct hg_error *error)
{
    if (reader->from_pipe && !(reader->text.next && *reader->text.next)) {
        const ssize_t size = getline(&reader->buffer, &reader->buffer_size, stdin);
        const bool has_line = size > 0;
        if (!has_line && !feof(stdin))
            return hg_fail(error, "standard input: cannot read: %s", strerror(errno));
        if (has_line && reader->text.line == 0 &&
            !check_first_line((struct hg_bytes){(uint8_t *)reader->buffer, (size_t)size, 0}, error))
            return false;
        reader->text.next = has_line ? hg_unify_line_ends(reader->buffer) : NULL;
    }
    *line = hg_text_line(&reader->text, false);
    return true;
}

void hg_line_reader_close(struct hg_line_reader *reader)
{
    free(reader->buffer);
    hg_arena_free(&reader->memory);
}

const char *hg_after_keyword(const char *line, const char *keyword)
{
    for (; *keyword; keyword++, line++)
        if (*line != *keyword && (*line < 'A' || (*line | 0x20) != *keyword))
            return NULL;
    return !*line || hg_is_blank(*line) ? hg_skip_blanks(line) : NULL;
}

int hg_quoted_length(const char *text)
{
    int length = 0;
    while (length < MAX_QUOTED && text[length] && !hg_is_space(text[length]))
        length++;
    while (length > 0 && (text[length] & 0xc0) == 0x80) /* not in the middle of a character */
        length--;
    return length;
}

bool hg_scan_coordinate(const char **cursor, double *number)
{
    *cursor = hg_skip_space(*cursor);
    return hg_scan_number(cursor, false, number) && fabs(*number) <= HG_MAX_COORDINATE;
}

bool hg_text_numbers(const char **cursor, double *numbers, int count, struct hg_error *error)
{
    for (int i = 0; i < count; i++) {
        const char *start = hg_skip_blanks(*cursor);
        *cursor = start;
        if (!*start || *start == '#')
            return hg_fail(error, "%d numbers are needed, but the line ends after %d", count, i);
        if (!hg_scan_number(cursor, true, &numbers[i]) || (**cursor && **cursor != '#' && !hg_is_blank(**cursor)))
            return hg_fail(error, "'%.*s' is not a finite number", hg_quoted_length(start), start);
        if (fabs(numbers[i]) > HG_MAX_COORDINATE)
            return hg_fail(error, "%g is beyond the limit of 1e30; scale the model down", numbers[i]);
    }
    return true;
}
