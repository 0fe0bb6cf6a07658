#include "mutation.h"

#include "base/geometry.h"
#include "scene/camera.h"
#include "stream/chunk.h"

#include <libdeflate.h>
#include <stdlib.h>
#include <string.h>

enum { SMALL_SIDE = 64, TEXT_ROOM = 32, PNG_SIGNATURE_SIZE = 8, PNG_WORD = 4 };

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t room);

static const double awkward[] = {0,      1,      -1,   2,      3,          0.5,        255,      256,   32768,
                                 65535,  131072, 1e7,  0x1p31, 0xfffffffe, 0xffffffff, 1e-9,     1e-30, 1e-300,
                                 5e-324, 1e15,   1e30, -1e30,  1e38,       1e308,      INFINITY, NAN};

static size_t below(size_t count, unsigned *seed)
{
    return count ? (size_t)rand_r(seed) % count : 0;
}

static void mutate_bytes(struct hg_bytes *bytes)
{
    bytes->count = LLVMFuzzerMutate(bytes->items, bytes->count, bytes->capacity);
}

/* Does nothing if the result would not fit. */
static void splice(struct hg_bytes *bytes, size_t start, size_t end, const void *data, size_t size)
{
    if (bytes->count - (end - start) + size > bytes->capacity)
        return;
    memmove(bytes->items + start + size, bytes->items + end, bytes->count - end);
    if (size)
        memcpy(bytes->items + start, data, size);
    bytes->count += size - (end - start);
}

static bool is_in_number(const struct hg_bytes *text, size_t at)
{
    return at < text->count && text->items[at] && strchr("0123456789.-", text->items[at]);
}

void mutate_text(struct hg_bytes *input, unsigned seed)
{
    size_t start = below(input->count, &seed);
    while (start < input->count && !is_in_number(input, start))
        start++;
    if (start == input->count || below(4, &seed)) {
        mutate_bytes(input);
        return;
    }

    size_t end = start;
    while (is_in_number(input, start - 1))
        start--;
    while (is_in_number(input, end))
        end++;
    char number[TEXT_ROOM];
    snprintf(number, sizeof number, "%.10g", awkward[below(HG_COUNT(awkward), &seed)]);
    splice(input, start, end, number, strlen(number));
}

void mutate_png(struct hg_bytes *input)
{
    mutate_bytes(input);
    for (size_t at = PNG_SIGNATURE_SIZE; at + (size_t)3 * PNG_WORD <= input->count;) {
        uint32_t word = 0;
        memcpy(&word, input->items + at, PNG_WORD);
        const size_t summed = PNG_WORD + (size_t)__builtin_bswap32(word);
        const size_t end = at + PNG_WORD + summed;
        if (end + PNG_WORD > input->count)
            return;
        word = __builtin_bswap32(libdeflate_crc32(0, input->items + at + PNG_WORD, summed));
        memcpy(input->items + end, &word, PNG_WORD);
        at = end + PNG_WORD;
    }
}

/* Integers wrap round. */
static void store(enum hg_type type, uint8_t *values, size_t index, double value)
{
    const float single = fabs(value) < 0x1p127 ? (float)value : (float)(value * INFINITY);
    const int64_t whole = fabs(value) < 0x1p62 ? (int64_t)value : -1;
    const void *source = type == HG_F64 ? (const void *)&value : type == HG_F32 ? (const void *)&single : &whole;
    memcpy(values + index * hg_type_size(type), source, hg_type_size(type));
}

static void change_values(struct hg_field *field, unsigned *seed, struct hg_arena *arena)
{
    const size_t count = field->rows * field->columns;
    const size_t size = count * hg_type_size(field->type);
    struct hg_bytes copy = {HG_NEW(arena, uint8_t, size + TEXT_ROOM + 1), size, size + TEXT_ROOM};
    field->data = memcpy(copy.items, field->data, size);
    if (field->type == HG_TEXT) {
        copy.count -= size > 0;
        mutate_text(&copy, *seed);
        copy.items[copy.count] = '\0';
        field->rows = copy.count + 1;
        return;
    }
    if (count == 0)
        return;

    const size_t first = below(count, seed);
    const double odd = awkward[below(HG_COUNT(awkward), seed)];
    const double other = hg_field_number(field, below(count, seed));
    const size_t way = below(6, seed);
    const bool to_all = below(8, seed) == 0;
    for (size_t i = to_all ? 0 : first; i < (to_all ? count : first + 1); i++) {
        const double old = hg_field_number(field, i);
        store(field->type, copy.items, i, (double[]){odd, other, old + 1, old - 1, old + odd, old * odd}[way]);
    }
}

/* Changes one field's values, or cuts short every field that has as many rows as that one. */
static struct hg_chunk change_fields(struct hg_chunk chunk, unsigned *seed, struct hg_arena *arena)
{
    HG_LIST(struct hg_field) fields = {0};
    struct hg_field field;
    for (size_t offset = 0; hg_field_next(&chunk, &offset, &field);)
        HG_PUSH(arena, &fields, field);
    if (fields.count == 0)
        return chunk;

    struct hg_field *chosen = &fields.items[below(fields.count, seed)];
    const size_t rows = chosen->rows;
    const size_t kept = below(10, seed) ? rows : below(rows, seed);
    if (kept == rows)
        change_values(chosen, seed, arena);

    struct hg_bytes payload = {0};
    for (size_t i = 0; i < fields.count; i++) {
        fields.items[i].rows = fields.items[i].rows == rows ? kept : fields.items[i].rows;
        hg_field_append(arena, &payload, &fields.items[i]);
    }
    return hg_chunk_make(chunk.tag, payload.items, payload.count);
}

/* Those that are all there, whatever their checksums. */
static struct hg_chunk_list list_chunks(const struct hg_bytes *stream, struct hg_arena *arena)
{
    struct hg_chunk_list chunks = {0};
    for (size_t at = sizeof(struct hg_stream_header); at + sizeof(struct hg_chunk_header) <= stream->count;) {
        const struct hg_chunk_header *header = (const void *)(stream->items + at);
        at += sizeof *header;
        if (header->size > (stream->count - at) / HG_ALIGNMENT * HG_ALIGNMENT)
            break;
        HG_PUSH(arena, &chunks, hg_chunk_make(header->tag, header + 1, header->size));
        at += header->size + hg_padding(header->size);
    }
    return chunks;
}

static void append_chunk(struct hg_arena *arena, struct hg_bytes *bytes, struct hg_chunk chunk)
{
    struct hg_chunk_header header = {.size = chunk.size};
    memcpy(header.tag, chunk.tag, HG_TAG_LENGTH);
    hg_bytes_append(arena, bytes, &header, sizeof header);
    hg_bytes_append(arena, bytes, chunk.data, chunk.size);
    hg_bytes_append(arena, bytes, (uint8_t[HG_ALIGNMENT]){0}, hg_padding(chunk.size));
}

/* Changes a chunk, drops it, or follows it with a copy of another. */
static void change_chunk(struct hg_bytes *stream, const struct hg_chunk_list *chunks, unsigned *seed,
                         struct hg_arena *arena)
{
    const struct hg_chunk chunk = chunks->items[below(chunks->count, seed)];
    const size_t way = below(16, seed);
    struct hg_bytes bytes = {0};
    if (way > 0)
        append_chunk(arena, &bytes, way == 1 ? chunk : change_fields(chunk, seed, arena));
    if (way == 1)
        append_chunk(arena, &bytes, change_fields(chunks->items[below(chunks->count, seed)], seed, arena));

    const size_t payload = (size_t)(chunk.data - stream->items);
    splice(stream, payload - sizeof(struct hg_chunk_header), payload + chunk.size + hg_padding(chunk.size), bytes.items,
           bytes.count);
}

/* A large picture is allowed, and only slow. */
static void shrink_side(struct hg_bytes *stream, const struct hg_chunk *view, const char *name)
{
    struct hg_field field;
    if (hg_field_find(view, name, &field) && field.rows && hg_field_number(&field, 0) > SMALL_SIDE &&
        hg_field_number(&field, 0) <= HG_MAX_PICTURE_SIDE)
        store(field.type, stream->items + ((const uint8_t *)field.data - stream->items), 0, SMALL_SIDE);
}

void mutate_stream(struct hg_bytes *input, unsigned seed)
{
    struct hg_arena arena = {0};
    struct hg_chunk_list chunks = list_chunks(input, &arena);
    if (chunks.count && below(8, &seed))
        change_chunk(input, &chunks, &seed, &arena);
    else
        mutate_bytes(input);

    chunks = list_chunks(input, &arena);
    for (const struct hg_chunk *chunk = chunks.items; chunks.count && chunk < chunks.items + chunks.count; chunk++) {
        if (hg_chunk_is(chunk, "VIEW")) {
            shrink_side(input, chunk, "width");
            shrink_side(input, chunk, "height");
        }
        struct hg_chunk_header *header = (void *)(input->items + (chunk->data - input->items));
        header[-1].crc = hg_chunk_crc(chunk);
    }
    hg_arena_free(&arena);
}
