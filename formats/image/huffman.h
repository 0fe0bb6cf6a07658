/*
 * Deflate blocks (RFC 1951) that hold only literals. Paper grain has no repeats worth searching for, so these are about
 * as small as a full compressor's and several times sooner done; and pieces that are made apart can be joined.
 */
#ifndef HG_FORMATS_IMAGE_HUFFMAN_H
#define HG_FORMATS_IMAGE_HUFFMAN_H

#include "base/arena.h"

/* Appends blocks that end on a whole byte and are not the last. `size` is 1 to 2^31. If memory runs out, the arena has
 * failed. */
void hg_huffman_append(struct hg_arena *arena, struct hg_bytes *blocks, const uint8_t *data, size_t size);

/* The empty block that ends a series of those. */
#define HG_HUFFMAN_END ((const uint8_t[]){0x03, 0x00})

#endif
