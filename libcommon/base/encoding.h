/* Turns text in any usual encoding into UTF-8. */
#ifndef HG_BASE_ENCODING_H
#define HG_BASE_ENCODING_H

#include "base/arena.h"

#include <string.h>

#define HG_BYTE_ORDER_MARK "\xef\xbb\xbf"

/* For the marks that tell encodings and formats. */
static inline bool hg_bytes_start_with(struct hg_bytes bytes, const char *mark, size_t size)
{
    return bytes.count >= size && memcmp(bytes.items, mark, size) == 0;
}

/*
 * Makes the bytes, which are a list in the arena, UTF-8 with no byte-order mark. UTF-16 and UTF-32 are known by their
 * mark or their look. Other text that is not UTF-8 is in the encoding that its XML declaration names. Without one,
 * its lines that are not UTF-8 are in `*code_page`, or if that is NULL, in Shift-JIS if they read as Japanese, or else
 * in Latin-1. Then `*code_page` is set to iconv's name for the encoding, or to NULL for Unicode.
 * On failure, the bytes are the part that could be read.
 */
bool hg_decode(struct hg_bytes *bytes, const char **code_page, struct hg_arena *arena, struct hg_error *error);

/* A copy of a name in UTF-8. One that is not UTF-8 yet is read in `code_page`, or if that is NULL, by the same guess.
 */
const char *hg_decode_name(const char *name, size_t length, const char *code_page, struct hg_arena *arena);

/* Old programs end a file with Ctrl-Z, or pad it with zeros. */
void hg_trim_padding(struct hg_bytes *bytes);

/* Turns each CRLF and CR of a string into LF, and returns it. */
char *hg_unify_line_ends(char *text);

/* Turns each no-break space of a UTF-8 string into a plain one, and returns it. */
char *hg_unify_spaces(char *text);

#endif
