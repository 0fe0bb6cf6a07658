#include "base/encoding.h"

#include "base/geometry.h"
#include "base/words.h"

#include <iconv.h>
#include <string.h>
#include <strings.h>

/* The most bytes of UTF-8 that one byte of another encoding stands for. */
enum { MOST_GROWTH = 3 };

enum { MAX_DECLARATION = 200 };

/* First bytes in Shift-JIS. A narrow kana has no second. */
enum { HIRAGANA = 0x82, KATAKANA = 0x83, FIRST_NARROW_KANA = 0xa1, FIRST_RARE_KANJI = 0xe0 };

/* Windows' Shift-JIS. Unlike iconv's SHIFT_JIS, it keeps the backslash, which paths and continued lines need. */
static const char shift_jis[] = "CP932";

/* NULL for an encoding whose unit is a byte. Without a mark, the zeros in the first two letters tell. */
static const char *find_wide_encoding(struct hg_bytes bytes)
{
    const uint8_t *b = bytes.items;
    if (hg_bytes_start_with(bytes, "\xff\xfe\0\0", 4))
        return "UTF-32LE";
    if (hg_bytes_start_with(bytes, "\0\0\xfe\xff", 4))
        return "UTF-32BE";
    if (hg_bytes_start_with(bytes, "\xff\xfe", 2) || (bytes.count >= 4 && b[0] && !b[1] && (b[2] || b[3])))
        return "UTF-16LE";
    if (hg_bytes_start_with(bytes, "\xfe\xff", 2) || (bytes.count >= 4 && !b[0] && b[1] && (b[2] || b[3])))
        return "UTF-16BE";
    return NULL;
}

/* Appends as much as can be converted, and is true if that is all. */
static bool append_converted(iconv_t converter, struct hg_bytes from, struct hg_arena *arena, struct hg_bytes *to)
{
    if (!HG_RESERVE(arena, to, MOST_GROWTH * from.count + 1))
        return false;

    char *unread = (char *)from.items;
    char *end = (char *)to->items + to->count;
    size_t room = to->capacity - to->count;
    iconv(converter, &unread, &from.count, &end, &room);
    to->count = to->capacity - room;
    return from.count == 0;
}

/* Replaces what `to` holds with as much as can be converted, and is true if that is all. */
static bool convert(struct hg_bytes from, const char *encoding, struct hg_arena *arena, struct hg_bytes *to)
{
    to->count = 0;
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return false;

    const bool is_whole = append_converted(converter, from, arena, to);
    iconv_close(converter);
    return is_whole;
}

/* The encoding in <?xml version="1.0" encoding="..."?>, or NULL. */
static const char *find_declared_encoding(struct hg_bytes bytes, struct hg_arena *arena)
{
    static const char name_letters[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789._-";
    const char *start = hg_arena_text(arena, (const char *)bytes.items, HG_MIN(bytes.count, MAX_DECLARATION));
    start += strspn(start, " \t\r\n");
    const char *name = strncmp(start, "<?xml", strlen("<?xml")) == 0 ? strstr(start, "encoding") : NULL;
    if (!name || name > strchrnul(start, '>'))
        return NULL;

    name += strlen("encoding");
    name += strspn(name, " \t\r\n=\"'");
    name = hg_arena_text(arena, name, strspn(name, name_letters));

    /* The bytes have shown that they are no kind of Unicode. */
    if (!*name || strncasecmp(name, "UTF", 3) == 0 || strncasecmp(name, "UCS", 3) == 0)
        return NULL;
    return strcasestr(name, "shift") || strcasestr(name, "sjis") ? shift_jis : name;
}

static bool is_letter(uint8_t byte)
{
    return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z';
}

/*
 * Much Western text is valid Shift-JIS too, so each character votes. An accented letter reads as a rare kanji or as a
 * narrow kana, and a curly apostrophe as a common kanji; but they stand alone among ASCII letters, as Japanese does
 * not.
 */
static bool reads_as_japanese(struct hg_bytes bytes)
{
    ptrdiff_t votes = 0;
    uint8_t before = 0; /* the first byte of the last character */
    for (size_t i = 0; i < bytes.count; i++) {
        const uint8_t first = bytes.items[i];
        if (first >= FIRST_NARROW_KANA && first < FIRST_RARE_KANJI) {
            votes += before >= 0x80 ? 1 : -1;
        } else if (first >= 0x80 && ++i < bytes.count) {
            const int letters_beside = is_letter(before) + is_letter(bytes.items[i]);
            const bool is_among_letters = letters_beside >= (first >= FIRST_RARE_KANJI ? 1 : 2) && before < 0x80;
            votes += is_among_letters && first != HIRAGANA && first != KATAKANA ? -1 : 1;
        }
        before = first;
    }
    return votes > 0;
}

/* Returns the first code page that fits all of the bytes, or NULL if the system has none. */
static const char *convert_code_page(struct hg_bytes from, const char *likely, struct hg_arena *arena,
                                     struct hg_bytes *to)
{
    /*
     * Windows' Latin-1 has quotes and dashes in place of control codes, but leaves five bytes undefined. Those are
     * common in Shift-JIS, so they outweigh the vote.
     */
    const char *const candidates[] = {likely, reads_as_japanese(from) ? shift_jis : NULL, "CP1252", shift_jis,
                                      "ISO-8859-1"};
    for (size_t i = 0; i < HG_COUNT(candidates); i++)
        if (candidates[i] && convert(from, candidates[i], arena, to))
            return candidates[i];
    return NULL;
}

/* The line that starts at an offset, with its end. */
static struct hg_bytes line_at(struct hg_bytes bytes, size_t start)
{
    size_t end = start;
    while (end + 1 < bytes.count && bytes.items[end] != '\n' && bytes.items[end] != '\r')
        end++;
    return (struct hg_bytes){bytes.items + start, end + 1 - start, 0};
}

/* A pair of narrow kana may pass for a letter of UTF-8. */
static bool is_foreign(struct hg_bytes line, const char *code_page)
{
    bool may_be_kana = code_page == shift_jis;
    for (size_t i = 0; i < line.count && may_be_kana; i++)
        may_be_kana = line.items[i] < 0x80 || (line.items[i] >= FIRST_NARROW_KANA && line.items[i] < FIRST_RARE_KANJI);
    return may_be_kana || !hg_is_utf8((const char *)line.items, line.count);
}

/* Lines in UTF-8 have no say, since an editor may have added a comment in another encoding. */
static const char *guess_code_page(struct hg_bytes bytes, struct hg_arena *arena)
{
    struct hg_arena scratch = {0};
    struct hg_bytes foreign = {0};
    for (size_t at = 0; at < bytes.count;) {
        const struct hg_bytes line = line_at(bytes, at);
        if (is_foreign(line, NULL))
            hg_bytes_append(&scratch, &foreign, line.items, line.count);
        at += line.count;
    }
    const char *code_page = convert_code_page(foreign, NULL, &scratch, &(struct hg_bytes){0});
    arena->failed |= scratch.failed;
    hg_arena_free(&scratch);
    return code_page;
}

/* Lines in UTF-8 are kept. One that does not fit the code page ends in a question mark where it stops fitting. */
static bool convert_lines(struct hg_bytes from, const char *code_page, struct hg_arena *arena, struct hg_bytes *to)
{
    iconv_t converter = iconv_open("UTF-8", code_page);
    if ((intptr_t)converter == -1)
        return false;

    to->count = 0;
    (void)HG_RESERVE(arena, to, MOST_GROWTH * from.count + 1);
    for (size_t at = 0; at < from.count && !arena->failed;) {
        const struct hg_bytes line = line_at(from, at);
        if (!is_foreign(line, code_page))
            hg_bytes_append(arena, to, line.items, line.count);
        else if (!append_converted(converter, line, arena, to))
            hg_bytes_text(arena, to, line.items[line.count - 1] == '\r' ? "?\r" : "?\n");
        at += line.count;
    }
    iconv_close(converter);
    return true;
}

/* Returns the code page, or NULL if the system has none that fits. */
static const char *convert_text(struct hg_bytes from, const char *given, struct hg_arena *arena, struct hg_bytes *to)
{
    const char *declared = find_declared_encoding(from, arena);
    if (declared && convert(from, declared, arena, to))
        return declared;

    const char *code_page = given ? given : guess_code_page(from, arena);
    return code_page && convert_lines(from, code_page, arena, to) ? code_page : NULL;
}

static void drop_mark(struct hg_bytes *bytes)
{
    const size_t size = strlen(HG_BYTE_ORDER_MARK);
    if (hg_bytes_start_with(*bytes, HG_BYTE_ORDER_MARK, size)) {
        bytes->count -= size;
        memmove(bytes->items, bytes->items + size, bytes->count);
    }
}

bool hg_decode(struct hg_bytes *bytes, const char **code_page, struct hg_arena *arena, struct hg_error *error)
{
    const char *wide = find_wide_encoding(*bytes);
    const char *given = *code_page;
    *code_page = NULL;
    drop_mark(bytes);
    if (!wide && hg_is_utf8((const char *)bytes->items, bytes->count))
        return true;

    const struct hg_bytes original = *bytes;
    *bytes = (struct hg_bytes){0};
    if (wide) {
        const bool is_whole = convert(original, wide, arena, bytes);
        drop_mark(bytes);
        return hg_arena_ok(arena, error) &&
               (is_whole || hg_fail(error, "starts as %s text but does not go on so; save it as UTF-8", wide));
    }
    *code_page = convert_text(original, given, arena, bytes);
    return hg_arena_ok(arena, error) &&
           (*code_page || hg_fail(error, "this system cannot read its encoding; save it as UTF-8"));
}

const char *hg_decode_name(const char *name, size_t length, const char *code_page, struct hg_arena *arena)
{
    if (hg_is_utf8(name, length))
        return hg_arena_text(arena, name, length);

    struct hg_bytes original = {0};
    struct hg_bytes decoded = {0};
    hg_bytes_append(arena, &original, name, length);
    convert_code_page(original, code_page, arena, &decoded);
    return hg_bytes_string(arena, &decoded);
}

void hg_trim_padding(struct hg_bytes *bytes)
{
    while (bytes->count && (bytes->items[bytes->count - 1] == '\x1a' || bytes->items[bytes->count - 1] == 0))
        bytes->count--;
}

char *hg_unify_line_ends(char *text)
{
    char *to = strchr(text, '\r');
    for (const char *from = to; from && *from; from++)
        if (*from != '\r' || from[1] != '\n')
            *to++ = (char)(*from == '\r' ? '\n' : *from);
    if (to)
        *to = '\0';
    return text;
}

char *hg_unify_spaces(char *text)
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
    return text;
}
