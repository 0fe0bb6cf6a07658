#include "formats/text.h"

#include "base/geometry.h"
#include "base/output.h"
#include "base/words.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

enum { READ_STEP = 1 << 20, MAX_QUOTED = 40 };

static bool read_all(gzFile input, struct hg_arena *arena, struct hg_file *file, struct hg_error *error)
{
    int got = 0;
    do {
        if (!HG_RESERVE(arena, &file->bytes, READ_STEP))
            return hg_arena_ok(arena, error);
        got = gzread(input, file->bytes.items + file->bytes.count, READ_STEP);
        file->bytes.count += (size_t)HG_MAX(got, 0);
        if (file->bytes.count > HG_MAX_INPUT_SIZE)
            return hg_fail(error, "is larger than the limit of 16 GiB");
    } while (got > 0);

    const int cause = errno;
    int status = Z_OK;
    gzerror(input, &status);
    if (status == Z_ERRNO)
        return hg_fail(error, "cannot read: %s", strerror(cause));
    file->was_packed = !gzdirect(input);
    return status == Z_OK || hg_fail(error, "its gzip data is cut short or corrupt; get the file again");
}

bool hg_file_read(const char *path, struct hg_arena *arena, struct hg_file *file, struct hg_error *error)
{
    const bool is_standard = hg_is_standard(path);
    *file = (struct hg_file){.name = is_standard ? "standard input" : path, .path = is_standard ? NULL : path};
    if (is_standard && isatty(STDIN_FILENO))
        return hg_fail_usage(error, "no input; name a file, or see --help");

    const int descriptor = is_standard ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open(path, O_RDONLY | O_CLOEXEC);
    gzFile input = descriptor < 0 ? NULL : gzdopen(descriptor, "rb");
    if (!input)
        return hg_fail(error, "%s: cannot open: %s", file->name, strerror(errno));

    struct stat facts;
    file->is_regular = !is_standard && fstat(descriptor, &facts) == 0 && S_ISREG(facts.st_mode);

    /* A block that grows is moved, and loses its huge pages. */
    const size_t size = file->is_regular ? (size_t)facts.st_size : 0;
    if (size <= HG_MAX_INPUT_SIZE)
        (void)HG_RESERVE(arena, &file->bytes, size + READ_STEP);
    const bool ok = read_all(input, arena, file, error);
    gzclose(input);
    return ok || hg_fail_at(error, "%s", file->name);
}

bool hg_file_has_extension(const struct hg_file *file, const char *extension)
{
    char packed[MAX_QUOTED];
    snprintf(packed, sizeof packed, "%s.gz", extension);
    return hg_has_extension(file->name, extension) || hg_has_extension(file->name, packed);
}

const char *hg_file_relative(const struct hg_file *file, const char *path, struct hg_arena *arena)
{
    const int folder_length = file->path && path[0] != '/' ? (int)(hg_base_name(file->path) - file->path) : 0;
    return hg_arena_format(arena, "%.*s%s", folder_length, file->name, path);
}

const char *hg_object_name(const char *path, const char *otherwise, struct hg_arena *arena)
{
    const char *base = hg_is_standard(path) ? "" : hg_base_name(path);
    const char *stem = hg_arena_text(arena, base, strcspn(base, "."));
    return *stem && hg_is_utf8(stem, strlen(stem)) ? stem : otherwise;
}

/* NULL for UTF-8. */
static const char *find_encoding(struct hg_bytes bytes)
{
    const uint8_t *b = bytes.items;
    if (bytes.count >= 2 && ((b[0] == 0xff && b[1] == 0xfe) || (bytes.count >= 4 && b[0] && !b[1] && b[2] && !b[3])))
        return "UTF-16LE";
    if (bytes.count >= 2 && ((b[0] == 0xfe && b[1] == 0xff) || (bytes.count >= 4 && !b[0] && b[1] && !b[2] && b[3])))
        return "UTF-16BE";
    return hg_is_utf8((const char *)b, bytes.count) ? NULL : "ISO-8859-1";
}

static bool convert(struct hg_bytes *bytes, const char *encoding, struct hg_arena *arena, struct hg_error *error)
{
    size_t unread = bytes->count;
    size_t room = 2 * unread + 1;
    char *from = (char *)bytes->items;
    char *converted = HG_NEW_RAW(arena, char, room);
    char *to = converted;
    if (!hg_arena_ok(arena, error))
        return false;

    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return hg_fail(error, "this system cannot read %s; save the file as UTF-8", encoding);
    iconv(converter, &from, &unread, &to, &room);
    iconv_close(converter);

    *bytes = (struct hg_bytes){(uint8_t *)converted, (size_t)(to - converted), 2 * bytes->count + 1};
    return unread == 0 || hg_fail(error, "starts as %s text but does not go on so; save it as UTF-8", encoding);
}

static char *unify_line_ends(char *text)
{
    char *to = strchr(text, '\r');
    for (const char *from = to; from && *from; from++)
        if (*from != '\r' || from[1] != '\n')
            *to++ = (char)(*from == '\r' ? '\n' : *from);
    if (to)
        *to = '\0';
    return text;
}

static void unify_spaces(char *text)
{
    static const char no_break[] = "\xc2\xa0";
    char *to = strstr(text, no_break);
    for (const char *from = to; from && *from; from++) {
        const bool is_space = strncmp(from, no_break, strlen(no_break)) == 0;
        from += is_space;
        *to++ = (char)(is_space ? ' ' : *from);
    }
    if (to)
        *to = '\0';
}

static bool decode(struct hg_file *file, struct hg_arena *arena, struct hg_text *text, struct hg_error *error)
{
    struct hg_bytes *bytes = &file->bytes;
    const char *encoding = find_encoding(*bytes);
    if (encoding && !convert(bytes, encoding, arena, error))
        return hg_fail_at(error, "%s", file->name);

    /* Old programs end a file with Ctrl-Z, or pad it with zeros. */
    while (bytes->count && (bytes->items[bytes->count - 1] == '\x1a' || bytes->items[bytes->count - 1] == 0))
        bytes->count--;
    const size_t length = strlen(hg_bytes_string(arena, bytes));
    if (!hg_arena_ok(arena, error))
        return false;
    if (length != bytes->count)
        return hg_fail(error, "%s: holds binary data at byte %zu, where text is expected", file->name, length);

    *text = (struct hg_text){file->name, unify_line_ends((char *)bytes->items), 0};
    return true;
}

bool hg_text_open(struct hg_file *file, struct hg_arena *arena, struct hg_text *text, struct hg_error *error)
{
    if (!decode(file, arena, text, error))
        return false;
    unify_spaces(text->next);
    return true;
}

static char *trimmed_end(const char *start, char *end)
{
    while (end > start && hg_is_blank(end[-1]))
        end--;
    return end;
}

char *hg_text_line(struct hg_text *text, bool continued)
{
    char *line = text->next;
    if (!line)
        return NULL;

    /* Files that were joined have a byte-order mark on any line. */
    if (line[0] == '\xef' && line[1] == '\xbb' && line[2] == '\xbf')
        line += 3;

    for (char *start = line;;) {
        char *end = strchrnul(start, '\n');
        char *last = trimmed_end(start, end);
        text->next = *end ? end + 1 : NULL;
        text->line++;
        if (!continued || last == start || last[-1] != '\\' || !*end || *hg_skip_blanks(line) == '#') {
            *trimmed_end(line, last) = '\0';
            return line + (hg_skip_blanks(line) - line);
        }
        last[-1] = *end = ' ';
        start = end + 1;
    }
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

bool hg_line_reader_next(struct hg_line_reader *reader, const char **line, struct hg_error *error)
{
    if (reader->from_pipe && !(reader->text.next && *reader->text.next)) {
        const bool has_line = getline(&reader->buffer, &reader->buffer_size, stdin) > 0;
        if (!has_line && !feof(stdin))
            return hg_fail(error, "standard input: cannot read: %s", strerror(errno));
        reader->text.next = has_line ? unify_line_ends(reader->buffer) : NULL;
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
        if ((*line | 0x20) != *keyword)
            return NULL;
    return !*line || hg_is_blank(*line) ? hg_skip_blanks(line) : NULL;
}

int hg_quoted_length(const char *text)
{
    const size_t length = strcspn(text, " \t");
    return (int)HG_MIN(length, MAX_QUOTED);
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
