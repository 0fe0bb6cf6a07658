#include "formats/ply.h"

#include "base/geometry.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

enum { WORD_SIZE = 32 };

struct word {
    char text[WORD_SIZE]; /* cut to fit; empty at the end of the file */
    size_t length;        /* in the file */
};

struct cursor {
    const uint8_t *at, *end;
};

/* Sizes are in bytes. */
struct property {
    size_t count_size; /* 0 unless it is a list */
    size_t value_size;
};

struct body {
    struct cursor cursor;
    bool is_text, is_big_endian;
    struct hg_arena *arena;
    struct hg_bytes *copy;

    /* The element whose properties the header is listing. */
    uint64_t row_count;
    HG_LIST(struct property) properties;
};

static struct word next_word(struct cursor *cursor)
{
    struct word word = {0};
    while (cursor->at < cursor->end && isspace(*cursor->at))
        cursor->at++;
    for (; cursor->at < cursor->end && !isspace(*cursor->at); cursor->at++, word.length++)
        if (word.length + 1 < sizeof word.text)
            word.text[word.length] = (char)*cursor->at;
    return word;
}

static struct cursor next_line(struct cursor *cursor)
{
    struct cursor line = {cursor->at, cursor->at};
    while (line.end < cursor->end && *line.end != '\n' && *line.end != '\r')
        line.end++;
    const bool is_crlf = cursor->end - line.end >= 2 && memcmp(line.end, "\r\n", 2) == 0;
    cursor->at = line.end + (line.end < cursor->end) + is_crlf;
    return line;
}

static bool is(struct word word, const char *text)
{
    return strcmp(word.text, text) == 0;
}

static size_t type_size(struct word type)
{
    if (strstr(type.text, "char") || strstr(type.text, "8"))
        return 1;
    if (strstr(type.text, "short") || strstr(type.text, "16"))
        return 2;
    return strstr(type.text, "double") || strstr(type.text, "64") ? 8 : 4;
}

/* Copies a value, and reads it as if it were a list's count. */
static bool copy_value(struct body *body, size_t size, uint64_t *count)
{
    if (body->is_text) {
        const struct word word = next_word(&body->cursor);
        hg_bytes_append(body->arena, body->copy, body->cursor.at - word.length, word.length);
        hg_bytes_text(body->arena, body->copy, " ");
        *count = strtoull(word.text, NULL, 10);
        return word.length > 0;
    }
    if ((size_t)(body->cursor.end - body->cursor.at) < size)
        return false;

    *count = 0;
    for (size_t i = 0; i < size; i++)
        *count = *count << 8 | body->cursor.at[body->is_big_endian ? i : size - 1 - i];
    hg_bytes_append(body->arena, body->copy, body->cursor.at, size);
    body->cursor.at += size;
    return true;
}

static bool copy_element(struct body *body)
{
    for (uint64_t row = 0; row < body->row_count && body->properties.count; row++) {
        for (size_t i = 0; i < body->properties.count; i++) {
            const struct property property = body->properties.items[i];
            uint64_t count = 1;
            if (property.count_size && !copy_value(body, property.count_size, &count))
                return false;
            for (uint64_t ignored = 0; count > 0; count--)
                if (!copy_value(body, property.value_size, &ignored))
                    return false;
        }
        if (body->is_text)
            hg_bytes_text(body->arena, body->copy, "\n");
    }
    body->properties.count = 0;
    return true;
}

/* Goes through the header and the body side by side. */
static bool copy_body(struct cursor header, struct body *body, struct hg_error *error)
{
    while (header.at < header.end) {
        struct cursor line = next_line(&header);
        const struct word keyword = next_word(&line);
        const struct word first = next_word(&line);
        const struct word second = next_word(&line);
        if ((is(keyword, "element") || is(keyword, "end_header")) && !copy_element(body))
            return hg_fail(error, "holds less than its header promises; get the whole file");
        if (is(keyword, "element") && is(first, "tristrips"))
            return hg_fail(error, "Assimp misreads PLY triangle strips; save the model with faces");

        if (is(keyword, "format")) {
            body->is_text = is(first, "ascii");
            body->is_big_endian = is(first, "binary_big_endian");
        } else if (is(keyword, "element")) {
            body->row_count = strtoull(second.text, NULL, 10);
        } else if (is(keyword, "property") && is(first, "list")) {
            HG_PUSH(body->arena, &body->properties, (struct property){type_size(second), type_size(next_word(&line))});
        } else if (is(keyword, "property")) {
            HG_PUSH(body->arena, &body->properties, (struct property){0, type_size(first)});
        }
    }
    return hg_arena_ok(body->arena, error);
}

bool hg_ply_tidy(struct hg_bytes file, struct hg_arena *arena, struct hg_bytes *tidy, struct hg_error *error)
{
    struct body body = {.cursor = {file.items, file.items + file.count}, .arena = arena, .copy = tidy};
    for (;;) {
        if (body.cursor.at == body.cursor.end)
            return hg_fail(error, "its header has no end_header line; get the whole file");
        const struct cursor line = next_line(&body.cursor);
        struct cursor words = line;
        const struct word keyword = next_word(&words);
        if (is(keyword, "end_header"))
            break;
        if (keyword.length) {
            hg_bytes_append(arena, tidy, line.at, (size_t)(line.end - line.at));
            hg_bytes_text(arena, tidy, "\n");
        }
    }

    /* This is the line feed that Assimp skips. */
    hg_bytes_text(arena, tidy, "end_header\r\n");
    return copy_body((struct cursor){file.items, body.cursor.at}, &body, error);
}
