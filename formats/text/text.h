/* Every text reader gets UTF-8 with plain line feeds from here, however the file was saved. */
#ifndef HG_FORMATS_TEXT_TEXT_H
#define HG_FORMATS_TEXT_TEXT_H

#include "formats/text/file.h"

struct hg_text {
    const char *name;
    char *next;  /* the unread lines; NULL after the last */
    size_t line; /* the number of the one last read */
};

/*
 * Takes over a file's bytes, in any encoding that hg_decode knows. Lines may end in LF, CRLF or CR. Binary data is
 * refused. No-break spaces, as in text that was copied from a page, become plain ones.
 */
bool hg_text_open(struct hg_file *file, struct hg_arena *arena, struct hg_text *text, struct hg_error *error);

/*
 * The next line without the blanks around it, or NULL. With `continued`, as in OBJ and MTL, a backslash at its end
 * joins the one after, unless it is the end of a name or the next line is a statement.
 */
char *hg_text_line(struct hg_text *text, bool continued);

/*
 * If a form feed, a vertical tab or an ideographic space touches a line's first word, all of them become blanks.
 * Other lines keep theirs, which may be part of a name. Returns the line without the blanks around it.
 */
char *hg_blank_odd_spaces(char *line);

/* Ends a line before a # that stands as a word by itself, and returns it. "#c04020" and "Material #2" stay whole. */
char *hg_cut_comment(char *line);

/* Lines as they come down a pipe, in UTF-8, with only one in memory. A named file is read whole. Spaces are kept. */
struct hg_line_reader {
    struct hg_text text;
    struct hg_arena memory;
    bool from_pipe;
    char *buffer;
    size_t buffer_size;
};

/* NULL or "-" is standard input. Close the reader even if this fails. */
bool hg_line_reader_open(struct hg_line_reader *reader, const char *path, struct hg_error *error);

/* At the end, the line is NULL. */
bool hg_line_reader_next(struct hg_line_reader *reader, const char **line, struct hg_error *error);
void hg_line_reader_close(struct hg_line_reader *reader);

/* Puts "file:line: " before the error, and is false. */
#define hg_fail_in(text, error) hg_fail_at(error, "%s:%zu", (text)->name, (text)->line)

static inline bool hg_is_blank(char letter)
{
    return letter == ' ' || letter == '\t';
}

static inline const char *hg_skip_blanks(const char *text)
{
    while (hg_is_blank(*text))
        text++;
    return text;
}

static inline const char *hg_skip_word(const char *text)
{
    while (*text && !hg_is_blank(*text))
        text++;
    return text;
}

/* Whether only blanks or a # comment are left. */
static inline bool hg_is_line_end(const char *text)
{
    return !*hg_skip_blanks(text) || *hg_skip_blanks(text) == '#';
}

/* For formats in which a line feed is just another space. */
static inline bool hg_is_space(char letter)
{
    return hg_is_blank(letter) || letter == '\n';
}

static inline const char *hg_skip_space(const char *text)
{
    while (hg_is_space(*text))
        text++;
    return text;
}

/* Reads a number after any space, as hg_scan_number does with a decimal point. False for one beyond 1e30 too. */
bool hg_scan_coordinate(const char **cursor, double *number);

/* What follows a line's first word, if that word is `keyword` in any case; otherwise NULL. */
const char *hg_after_keyword(const char *line, const char *keyword);

/* Reads `count` numbers that blanks part, with a decimal point or comma, and moves the cursor past them. */
bool hg_text_numbers(const char **cursor, double *numbers, int count, struct hg_error *error);

/* The length of the word at `text`, up to what a message can quote. */
int hg_quoted_length(const char *text);

#endif
