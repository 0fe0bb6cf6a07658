/* Unpacks gzip data, no further than it is asked to. */
#ifndef HG_BASE_GZIP_H
#define HG_BASE_GZIP_H

#include "base/arena.h"

bool hg_is_gzip(struct hg_bytes bytes);

/* Makes a new list of as much as can be unpacked, up to `most` bytes. True if that is all of it, and it is sound. */
bool hg_gunzip(struct hg_bytes packed, size_t most, struct hg_arena *arena, struct hg_bytes *unpacked);

#endif
