/* Wraps a chunk in a PACK chunk, and back. */
#ifndef HG_STREAM_PACK_H
#define HG_STREAM_PACK_H

#include "stream/chunk.h"

/*
 * So that a small file cannot fill the memory, a chunk may unpack to HG_MOST_PACKING times its stored size. What goes
 * beyond that is its excess, and the chunks that a stage holds at once may have HG_MOST_EXCESS bytes of it together.
 */
enum { HG_MOST_PACKING = 100, HG_MOST_EXCESS = 1 << 28 };

/* The result has no excess: zeros after its zlib stream see to that. */
bool hg_chunk_pack(const struct hg_chunk *chunk, struct hg_arena *arena, struct hg_chunk *packed,
                   struct hg_error *error);

/* Adds the chunk's excess to `*excess`. It takes memory only as the data really expands. */
bool hg_chunk_unpack(const struct hg_chunk *packed, uint64_t *excess, struct hg_arena *arena, struct hg_chunk *chunk,
                     struct hg_error *error);

#endif
