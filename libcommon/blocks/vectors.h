/* Makes shapes of a print's blocks. */
#ifndef HG_BLOCKS_VECTORS_H
#define HG_BLOCKS_VECTORS_H

#include "blocks/artwork.h"
#include "blocks/printer.h"

/* Gives an artwork that has no layers its paper, and one for each block. `context` has the frame's memory. */
bool hg_artwork_add_blocks(const struct hg_context *context, const struct hg_block_print *print,
                           struct hg_artwork *artwork, struct hg_error *error);

#endif
