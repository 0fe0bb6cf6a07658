/* Chunks, the units of a stream, and the named arrays that hanga's own chunks hold. docs/stream.md has the bytes. */
#ifndef HG_STREAM_CHUNK_H
#define HG_STREAM_CHUNK_H

#include "base/arena.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "a stream's arrays are used in place");

#define HG_STREAM_MAGIC "\x89HGS\r\n\x1a\n"
#define HG_MAX_CHUNK_SIZE (UINT64_C(1) << 34)

enum { HG_STREAM_VERSION = 1, HG_TAG_LENGTH = 4, HG_ALIGNMENT = 8, HG_FIELD_NAME_SIZE = 20 };

/* The chunks that give a stream its structure. */
#define HG_TAG_FRAME "FRAM"
#define HG_TAG_FRAME_END "FEND"
#define HG_TAG_END "DONE"
#define HG_TAG_FAILURE "FAIL"
#define HG_TAG_PACKED "PACK"
#define HG_TAG_HISTORY "HIST"

struct hg_stream_header {
    char magic[8];
    uint32_t version;
    uint32_t reserved;
};

struct hg_chunk_header {
    uint32_t crc; /* of the rest of the header, and the payload */
    char tag[HG_TAG_LENGTH];
    uint64_t size; /* of the payload, without its padding */
};

/* Starts the payload of a PACK chunk. */
struct hg_packed_header {
    char tag[HG_TAG_LENGTH];
    uint32_t reserved;
    uint64_t size;
};

struct hg_field_header {
    char name[HG_FIELD_NAME_SIZE];
    char type;
    uint8_t reserved;
    uint16_t columns;
    uint64_t rows;
};

/* The payload belongs to the arena that it was read or built in. */
struct hg_chunk {
    char tag[HG_TAG_LENGTH + 1];
    const uint8_t *data;
    size_t size;
    uint32_t checked_crc; /* of one that was read, so that passing it on needs no second sum; otherwise 0 */
};

struct hg_chunk_list {
    struct hg_chunk *items;
    size_t count;
    size_t capacity;
};

/* The letters are those of Python's struct module. Text is UTF-8, each string ending in a zero byte. */
enum hg_type { HG_U8 = 'B', HG_U16 = 'H', HG_U32 = 'I', HG_F32 = 'f', HG_F64 = 'd', HG_TEXT = 's' };

/* A table of rows × columns values. For text, there is one column and the rows are bytes. */
struct hg_field {
    const char *name;
    enum hg_type type;
    size_t columns;
    size_t rows;
    const void *data;
};

/* Bytes in a value; 0 for an unknown type. */
size_t hg_type_size(enum hg_type type);
const char *hg_type_name(enum hg_type type);

static inline size_t hg_padding(size_t size)
{
    return (HG_ALIGNMENT - size % HG_ALIGNMENT) % HG_ALIGNMENT;
}

/* Four ASCII letters or digits. */
bool hg_tag_is_valid(const char *tag);
struct hg_chunk hg_chunk_make(const char *tag, const void *data, size_t size);
bool hg_chunk_is(const struct hg_chunk *chunk, const char *tag);
bool hg_chunks_equal(const struct hg_chunk *a, const struct hg_chunk *b);
uint32_t hg_chunk_crc(const struct hg_chunk *chunk);

/* NULL if the list has no such chunk. */
const struct hg_chunk *hg_chunks_find(const struct hg_chunk_list *list, const char *tag);
void hg_chunks_remove(struct hg_chunk_list *list, const char *tag);

/* Adds a chunk at the end, in place of any with its tag. */
void hg_chunks_put(struct hg_arena *arena, struct hg_chunk_list *list, struct hg_chunk chunk);

/* Appends a field to a payload. Its name is shorter than HG_FIELD_NAME_SIZE. With no data, its values are left unset.
 */
void hg_field_append(struct hg_arena *arena, struct hg_bytes *payload, const struct hg_field *field);

/* Reads the field at *offset and moves past it. False at the payload's end, and where no well-formed field starts. */
bool hg_field_next(const struct hg_chunk *chunk, size_t *offset, struct hg_field *field);

bool hg_field_find(const struct hg_chunk *chunk, const char *name, struct hg_field *field);

/* One of a field's values, counting along its rows. */
double hg_field_number(const struct hg_field *field, size_t index);

/* Whether the whole payload is well-formed fields. A user's chunk need not be. */
bool hg_chunk_has_fields(const struct hg_chunk *chunk);

#endif
