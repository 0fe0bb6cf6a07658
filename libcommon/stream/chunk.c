#include "stream/chunk.h"

#include "base/geometry.h"

#include <ctype.h>
#include <libdeflate.h>
#include <string.h>

_Static_assert(sizeof(struct hg_stream_header) == 16 && sizeof(struct hg_chunk_header) == 16 &&
                   sizeof(struct hg_packed_header) == 16 && sizeof(struct hg_field_header) == 32,
               "these structs are the bytes of the format");

static const struct type_facts {
    enum hg_type type;
    size_t size;
    const char *name;
} types[] = {
    {HG_U8, 1, "u8"},   {HG_U16, 2, "u16"}, {HG_U32, 4, "u32"},
    {HG_F32, 4, "f32"}, {HG_F64, 8, "f64"}, {HG_TEXT, 1, "text"},
};

static struct type_facts facts_of(enum hg_type type)
{
    for (size_t i = 0; i < HG_COUNT(types); i++)
        if (types[i].type == type)
            return types[i];
    return (struct type_facts){type, 0, "unknown"};
}

size_t hg_type_size(enum hg_type type)
{
    return facts_of(type).size;
}

const char *hg_type_name(enum hg_type type)
{
    return facts_of(type).name;
}

bool hg_tag_is_valid(const char *tag)
{
    for (int i = 0; i < HG_TAG_LENGTH; i++)
        if (!isalnum((unsigned char)tag[i]))
            return false;
    return true;
}

struct hg_chunk hg_chunk_make(const char *tag, const void *data, size_t size)
{
    struct hg_chunk chunk = {.data = data, .size = size};
    memcpy(chunk.tag, tag, HG_TAG_LENGTH);
    return chunk;
}

bool hg_chunk_is(const struct hg_chunk *chunk, const char *tag)
{
    return strcmp(chunk->tag, tag) == 0;
}

bool hg_chunks_equal(const struct hg_chunk *a, const struct hg_chunk *b)
{
    return hg_chunk_is(a, b->tag) && a->size == b->size &&
           (a->size == 0 || a->data == b->data || memcmp(a->data, b->data, a->size) == 0);
}

uint32_t hg_chunk_crc(const struct hg_chunk *chunk)
{
    /* The same sum as zlib's crc32, several times sooner. */
    const uint64_t size = chunk->size;
    const uint32_t crc = libdeflate_crc32(libdeflate_crc32(0, chunk->tag, HG_TAG_LENGTH), &size, sizeof size);
    return size ? libdeflate_crc32(crc, chunk->data, chunk->size) : crc;
}

const struct hg_chunk *hg_chunks_find(const struct hg_chunk_list *list, const char *tag)
{
    for (size_t i = list->count; i-- > 0;)
        if (hg_chunk_is(&list->items[i], tag))
            return &list->items[i];
    return NULL;
}

void hg_chunks_remove(struct hg_chunk_list *list, const char *tag)
{
    size_t kept = 0;
    for (size_t i = 0; i < list->count; i++)
        if (!hg_chunk_is(&list->items[i], tag))
            list->items[kept++] = list->items[i];
    list->count = kept;
}

void hg_chunks_put(struct hg_arena *arena, struct hg_chunk_list *list, struct hg_chunk chunk)
{
    hg_chunks_remove(list, chunk.tag);
    HG_PUSH(arena, list, chunk);
}

void hg_field_append(struct hg_arena *arena, struct hg_bytes *payload, const struct hg_field *field)
{
    static const uint8_t zeros[HG_ALIGNMENT];
    struct hg_field_header header = {
        .type = (char)field->type, .columns = (uint16_t)field->columns, .rows = field->rows};
    memcpy(header.name, field->name, strnlen(field->name, sizeof header.name - 1));

    const size_t size = field->rows * field->columns * hg_type_size(field->type);
    if (!HG_RESERVE(arena, payload, sizeof header + size + HG_ALIGNMENT))
        return;
    hg_bytes_append(arena, payload, &header, sizeof header);
    if (field->data)
        hg_bytes_append(arena, payload, field->data, size);
    else
        payload->count += size;
    hg_bytes_append(arena, payload, zeros, hg_padding(size));
}

bool hg_field_next(const struct hg_chunk *chunk, size_t *offset, struct hg_field *field)
{
    if (chunk->size - *offset < sizeof(struct hg_field_header))
        return false;
    const struct hg_field_header *header = (const void *)(chunk->data + *offset);
    const size_t room = chunk->size - *offset - sizeof *header;
    const size_t row_size = header->columns * hg_type_size((enum hg_type)header->type);
    if (!row_size || header->rows > room / row_size || !header->name[0] || header->name[HG_FIELD_NAME_SIZE - 1])
        return false;

    const size_t size = (size_t)header->rows * row_size;
    const char *data = (const char *)(header + 1);
    const bool open_text = header->type == HG_TEXT && (header->columns != 1 || (size && data[size - 1]));
    if (size + hg_padding(size) > room || open_text)
        return false;

    *field = (struct hg_field){header->name, (enum hg_type)header->type, header->columns, (size_t)header->rows, data};
    *offset += sizeof *header + size + hg_padding(size);
    return true;
}

bool hg_field_find(const struct hg_chunk *chunk, const char *name, struct hg_field *field)
{
    for (size_t offset = 0; hg_field_next(chunk, &offset, field);)
        if (strcmp(field->name, name) == 0)
            return true;
    return false;
}

double hg_field_number(const struct hg_field *field, size_t index)
{
    switch (field->type) {
    case HG_U16:
        return ((const uint16_t *)field->data)[index];
    case HG_U32:
        return ((const uint32_t *)field->data)[index];
    case HG_F32:
        return ((const float *)field->data)[index];
    case HG_F64:
        return ((const double *)field->data)[index];
    default:
        return ((const uint8_t *)field->data)[index];
    }
}

bool hg_chunk_has_fields(const struct hg_chunk *chunk)
{
    size_t offset = 0;
    struct hg_field field;
    while (hg_field_next(chunk, &offset, &field))
        continue;
    return offset == chunk->size;
}
