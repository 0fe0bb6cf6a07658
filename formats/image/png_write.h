/* Writes PNG. */
#ifndef HG_FORMATS_IMAGE_PNG_WRITE_H
#define HG_FORMATS_IMAGE_PNG_WRITE_H

#include "raster/image.h"

/* The bytes of a file. `level` is libdeflate's, 0 to 12, but at 1 a grainy picture gets Huffman codes alone. If memory
 * runs out, the arena has failed. */
struct hg_bytes hg_png_encode(const struct hg_image *image, int level, int threads, struct hg_arena *arena);

/* The same, and the file says how large a pixel is, unless `pixels_per_mm` is 0. The picture may also be grey. */
struct hg_bytes hg_png_encode_at(const struct hg_image *image, double pixels_per_mm, int level, int threads,
                                 struct hg_arena *arena);

#endif
