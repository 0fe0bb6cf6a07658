/* A stream as JSON Lines: a line for its header, then one for each chunk. docs/stream.md has the form. */
#ifndef HG_FORMATS_TEXT_JSON_H
#define HG_FORMATS_TEXT_JSON_H

#include "stream/chunk.h"

/* The first line, with its line feed. */
#define HG_JSON_HEADER "{\"hanga_stream\":1}\n"

/*
 * The line for a chunk, with its line feed. `stored` is the chunk as the stream has it, and `chunk` is the same
 * unpacked. Whatever would not come back as the very same bytes is written as base64.
 */
bool hg_json_from_chunk(const struct hg_chunk *stored, const struct hg_chunk *chunk, struct hg_arena *arena,
                        struct hg_bytes *line, struct hg_error *error);

bool hg_json_check_header(const char *line, struct hg_error *error);

/* The reverse of hg_json_from_chunk. */
bool hg_json_to_chunk(const char *line, struct hg_arena *arena, struct hg_chunk *stored, struct hg_chunk *chunk,
                      struct hg_error *error);

#endif
