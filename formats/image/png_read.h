/* Reads PNG. */
#ifndef HG_FORMATS_IMAGE_PNG_READ_H
#define HG_FORMATS_IMAGE_PNG_READ_H

#include "raster/image.h"
#include "scene/settings.h"

/* Any kind of PNG, as sRGB with alpha. It is an hg_image_loader. */
bool hg_png_read(const char *path, struct hg_arena *arena, struct hg_image *image, struct hg_error *error);

/* The same for a model's texture, whose values count as sRGB whatever gamma the file declares. */
bool hg_png_decode(struct hg_file_bytes file, struct hg_arena *arena, struct hg_image *image, struct hg_error *error);

#endif
