#include "stream/pack.h"

#include "base/geometry.h"

#include <string.h>
#include <zlib.h>

enum { INFLATE_STEP = 1 << 20 };

bool hg_chunk_pack(const struct hg_chunk *chunk, struct hg_arena *arena, struct hg_chunk *packed,
                   struct hg_error *error)
{
    struct hg_packed_header header = {.size = chunk->size};
    memcpy(header.tag, chunk->tag, HG_TAG_LENGTH);

    uLongf size = compressBound(chunk->size);
    uint8_t *payload = HG_NEW_RAW(arena, uint8_t, sizeof header + size);
    if (!hg_arena_ok(arena, error))
        return false;
    memcpy(payload, &header, sizeof header);
    if (compress(payload + sizeof header, &size, chunk->data, chunk->size) != Z_OK)
        return hg_fail(error, "out of memory while packing chunk %s", chunk->tag);

    const size_t used = sizeof header + size;
    const size_t padded = HG_MAX(used, (chunk->size + HG_MOST_PACKING - 1) / HG_MOST_PACKING);
    memset(payload + used, 0, padded - used);
    *packed = hg_chunk_make(HG_TAG_PACKED, payload, padded);
    return true;
}

/* Stops as soon as more than `limit` bytes have come out. */
static bool inflate_all(const uint8_t *data, size_t size, uint64_t limit, struct hg_arena *arena,
                        struct hg_bytes *bytes)
{
    z_stream stream = {.next_in = data};
    int status = inflateInit(&stream);
    while (status == Z_OK && bytes->count <= limit) {
        const size_t step = (size_t)HG_MIN(limit + 1 - bytes->count, INFLATE_STEP);
        const size_t unread = size - (size_t)(stream.next_in - data);
        if (!HG_RESERVE(arena, bytes, step))
            break;
        stream.avail_in = (uInt)HG_MIN(unread, INFLATE_STEP);
        stream.next_out = bytes->items + bytes->count;
        stream.avail_out = (uInt)step;
        status = inflate(&stream, Z_NO_FLUSH);
        bytes->count += step - stream.avail_out;
    }
    inflateEnd(&stream);
    return status == Z_STREAM_END;
}

bool hg_chunk_unpack(const struct hg_chunk *packed, uint64_t *excess, struct hg_arena *arena, struct hg_chunk *chunk,
                     struct hg_error *error)
{
    struct hg_packed_header header;
    if (packed->size < sizeof header)
        return hg_fail(error, "a packed chunk is too short; make the stream again");
    memcpy(&header, packed->data, sizeof header);
    if (!hg_tag_is_valid(header.tag) || memcmp(header.tag, HG_TAG_PACKED, HG_TAG_LENGTH) == 0 ||
        header.size > HG_MAX_CHUNK_SIZE)
        return hg_fail(error, "a packed chunk has a wrong tag or size; make the stream again");

    *excess += header.size - HG_MIN(header.size, (uint64_t)HG_MOST_PACKING * packed->size);
    if (*excess > HG_MOST_EXCESS)
        return hg_fail(error,
                       "packed chunk %.4s is beyond the limit of %d MiB for data that is packed over %d to 1; "
                       "store it unpacked",
                       header.tag, HG_MOST_EXCESS >> 20, HG_MOST_PACKING);

    struct hg_bytes bytes = {0};
    const bool whole =
        inflate_all(packed->data + sizeof header, packed->size - sizeof header, header.size, arena, &bytes);
    if (!hg_arena_ok(arena, error))
        return false;
    if (!whole || bytes.count != header.size)
        return hg_fail(error, "packed chunk %.4s does not unpack to its stated size; make the stream again",
                       header.tag);

    *chunk = hg_chunk_make(header.tag, bytes.items, bytes.count);
    return true;
}
