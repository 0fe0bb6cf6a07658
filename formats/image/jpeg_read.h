/* Reads JPEG. */
#ifndef HG_FORMATS_IMAGE_JPEG_READ_H
#define HG_FORMATS_IMAGE_JPEG_READ_H

#include "scene/settings.h"

/* The size at which it is decoded. One of up to four times HG_MAX_TEXTURE_SIDE is scaled down to fit that. */
bool hg_jpeg_measure(struct hg_file_bytes file, uint32_t *width, uint32_t *height, struct hg_error *error);

/* As opaque RGBA. The caller has checked the size. */
bool hg_jpeg_decode(struct hg_file_bytes file, struct hg_arena *arena, struct hg_image *image, struct hg_error *error);

#endif
