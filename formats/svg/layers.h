/* Writes an artwork as SVG, with an Inkscape layer for each of its own. */
#ifndef HG_FORMATS_SVG_LAYERS_H
#define HG_FORMATS_SVG_LAYERS_H

#include "blocks/artwork.h"

/* The bytes of a file. The artwork has no picture. If memory runs out, the arena has failed. */
struct hg_bytes hg_svg_encode_artwork(const struct hg_artwork *artwork, struct hg_arena *arena);

#endif
