#include "formats/text/ini.h"

#include <ctype.h>
#include <ini.h>
#include <string.h>

/* inih has room for a line of 200 bytes, and from r59 on refuses one that fills it. So it is never given such a line.
 */
enum { LINE_SLACK = 2 };

/* A longer value is swapped for this, and back. */
static const char long_value[] = "(long)";

struct parse {
    struct hg_ini *ini;
    struct hg_text text;
    struct hg_arena *arena;
    const char *swapped; /* the real value of the line in hand, or NULL */
    bool has_stray_key;
};

static const char *normal_key(const char *text, size_t length, struct hg_arena *arena)
{
    char *key = HG_NEW(arena, char, length + 1);
    for (size_t i = 0; key && i < length; i++)
        key[i] = (char)(text[i] == '_' ? '-' : tolower((unsigned char)text[i]));
    return key ? key : "";
}

/* inih tells of a section only through its keys, and cuts its name short. */
static void note_section(struct parse *parse, const char *line)
{
    const char *kind = hg_skip_blanks(line + 1);
    const size_t kind_length = strcspn(kind, " \t]");
    const char *name = hg_skip_blanks(kind + kind_length);
    const char *end = name + strcspn(name, ";");
    while (end > name && *end != ']')
        end--;
    while (end > name && hg_is_blank(end[-1]))
        end--;

    const struct hg_ini_section section = {.kind = normal_key(kind, kind_length, parse->arena),
                                           .name = hg_arena_text(parse->arena, name, (size_t)(end - name)),
                                           .line = parse->text.line};
    HG_PUSH(parse->arena, &parse->ini->sections, section);
}

/* All that inih would pass over at the start of a line, so that it finds no section which we have missed. */
static char *skip_lead(char *line)
{
    static const char order_mark[] = "\xef\xbb\xbf";
    while (isspace((unsigned char)*line) || strncmp(line, order_mark, strlen(order_mark)) == 0)
        line += *line == *order_mark ? strlen(order_mark) : 1;
    return line;
}

static char *next_line(char *buffer, int size, void *stream)
{
    struct parse *parse = stream;
    char *line = parse->has_stray_key ? NULL : hg_text_line(&parse->text, false);
    if (!line)
        return NULL;

    line = skip_lead(line);
    const char *separator = strpbrk(hg_cut_comment(line), "=:");
    const size_t room = (size_t)size - LINE_SLACK;
    const size_t key_length = separator ? (size_t)(separator - line) : 0;
    parse->swapped = NULL;
    if (line[0] == '[' && strchr(line, ']')) {
        note_section(parse, line);
        snprintf(buffer, room, "[section]");
    } else if (line[0] == ';' || line[0] == '#') {
        buffer[0] = '\0';
    } else if (strlen(line) < room) {
        snprintf(buffer, room, "%s", line);
    } else if (separator && key_length + strlen("=") + strlen(long_value) < room) {
        parse->swapped = hg_skip_blanks(separator + 1);
        snprintf(buffer, room, "%.*s=%s", (int)key_length, line, long_value);
    } else {
        snprintf(buffer, room, "?"); /* which inih refuses, with this line's number */
    }
    return buffer;
}

/* As inih finds it in a value: a semicolon after a blank. */
static const char *find_comment(const char *value)
{
    const char *mark = strchr(value, ';');
    while (mark && !hg_is_blank(mark[-1]))
        mark = strchr(mark + 1, ';');
    return mark;
}

static int note_entry(void *user, const char *section, const char *key, const char *value)
{
    struct parse *parse = user;
    parse->has_stray_key = !*section;
    if (parse->has_stray_key || !value || parse->arena->failed)
        return 0;

    const char *comment = parse->swapped ? find_comment(parse->swapped) : NULL;
    value = parse->swapped ? parse->swapped : value;
    size_t length = comment ? (size_t)(comment - value) : strlen(value);
    while (length && hg_is_blank(value[length - 1]))
        length--;
    const size_t quoted = length >= 2 && value[0] == '"' && value[length - 1] == '"';

    const struct hg_ini_entry entry = {normal_key(key, strlen(key), parse->arena),
                                       hg_arena_text(parse->arena, value + quoted, length - 2 * quoted),
                                       parse->text.line};
    HG_PUSH(parse->arena, &parse->ini->sections.items[parse->ini->sections.count - 1].entries, entry);
    return 1;
}

bool hg_ini_parse(struct hg_file file, struct hg_arena *arena, struct hg_ini *ini, struct hg_error *error)
{
    struct parse parse = {.ini = ini, .arena = arena};
    *ini = (struct hg_ini){.file = file};
    if (!hg_text_open(&ini->file, arena, &parse.text, error))
        return false;

    const int faulty_line = ini_parse_stream(next_line, &parse, note_entry, &parse);
    if (!hg_arena_ok(arena, error))
        return false;
    if (parse.has_stray_key && (size_t)faulty_line == parse.text.line)
        return hg_fail(error, "%s:%d: this key is outside any section; put a line such as [scene] above it",
                       ini->file.name, faulty_line);
    return faulty_line == 0 ||
           hg_fail(error, "%s:%d: this is not a [section], a key = value, or a comment after ; or #", ini->file.name,
                   faulty_line);
}

bool hg_ini_read(const char *path, struct hg_arena *arena, struct hg_ini *ini, struct hg_error *error)
{
    *ini = (struct hg_ini){0};
    return hg_file_read(path, arena, &ini->file, error) && hg_ini_parse(ini->file, arena, ini, error);
}
