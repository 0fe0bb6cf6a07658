#include "base/gzip.h"

#include "base/encoding.h"
#include "base/geometry.h"

#include <zlib.h>

enum { GZIP_WINDOW = 16 + MAX_WBITS, STEP = 1 << 16 };

bool hg_is_gzip(struct hg_bytes bytes)
{
    return hg_bytes_start_with(bytes, "\x1f\x8b\x08", 3);
}

bool hg_gunzip(struct hg_bytes packed, size_t most, struct hg_arena *arena, struct hg_bytes *unpacked)
{
    z_stream stream = {0};
    int status = inflateInit2(&stream, GZIP_WINDOW);
    *unpacked = (struct hg_bytes){0};
    while (status == Z_OK && unpacked->count < most && HG_RESERVE(arena, unpacked, STEP)) {
        stream.next_in = packed.items;
        stream.avail_in = (uInt)HG_MIN(packed.count, STEP);
        stream.next_out = unpacked->items + unpacked->count;
        stream.avail_out = (uInt)HG_MIN(most - unpacked->count, STEP);
        status = inflate(&stream, Z_NO_FLUSH);

        unpacked->count = (size_t)(stream.next_out - unpacked->items);
        const size_t taken = (size_t)(stream.next_in - packed.items);
        packed = (struct hg_bytes){.items = packed.items + taken, .count = packed.count - taken};

        /* Packed files may be joined, as bgzip's blocks are. */
        if (status == Z_STREAM_END && hg_is_gzip(packed))
            status = inflateReset(&stream);
    }
    inflateEnd(&stream);
    arena->failed |= status == Z_MEM_ERROR;
    return status == Z_STREAM_END;
}
