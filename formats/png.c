#include "formats/png.h"

#include "formats/text.h"

#include <libdeflate.h>
#include <png.h>
#include <string.h>

enum { FILTER_UP = 2, MAX_DATA_CHUNK = 1 << 23 };

static bool decode(struct hg_bytes bytes, png_image *png, struct hg_arena *arena, struct hg_image *image,
                   struct hg_error *error)
{
    if (!png_image_begin_read_from_memory(png, bytes.items, bytes.count))
        return hg_fail(error, "cannot be read as PNG (%s)", bytes.count ? png->message : "it is empty");
    if (HG_MAX(png->width, png->height) > HG_MAX_TEXTURE_SIDE)
        return hg_fail(error, "is over %d pixels on a side; scale it down", HG_MAX_TEXTURE_SIDE);

    png->format = PNG_FORMAT_RGBA;
    png->flags |= PNG_IMAGE_FLAG_16BIT_sRGB;
    uint8_t *pixels = HG_NEW_RAW(arena, uint8_t, (size_t)4 * png->width * png->height);
    *image = (struct hg_image){png->width, png->height, 4, pixels};
    return hg_arena_ok(arena, error) && (png_image_finish_read(png, NULL, pixels, 0, NULL) ||
                                         hg_fail(error, "cannot be read as PNG (%s)", png->message));
}

bool hg_png_read(const char *path, struct hg_arena *arena, struct hg_image *image, struct hg_error *error)
{
    struct hg_arena scratch = {0};
    struct hg_file file;
    png_image png = {.version = PNG_IMAGE_VERSION};
    const bool ok = hg_file_read(path, &scratch, &file, error) &&
                    (decode(file.bytes, &png, arena, image, error) || hg_fail_at(error, "%s", path));
    png_image_free(&png);
    hg_arena_free(&scratch);
    return ok;
}

/* libpng cannot take data that is already deflated, and its own deflating is many times slower. */
static void append_chunk(struct hg_arena *arena, struct hg_bytes *file, const char *type, const uint8_t *data,
                         size_t size)
{
    uint8_t length[4];
    uint8_t crc[4];
    png_save_uint_32(length, (png_uint_32)size);
    png_save_uint_32(crc, libdeflate_crc32(libdeflate_crc32(0, type, 4), data, size));
    hg_bytes_append(arena, file, length, sizeof length);
    hg_bytes_append(arena, file, type, 4);
    hg_bytes_append(arena, file, data, size);
    hg_bytes_append(arena, file, crc, sizeof crc);
}

static void filter_rows(const struct hg_image *image, uint8_t *restrict filtered)
{
    const size_t size = hg_image_row_size(image);
    *filtered++ = 0;
    memcpy(filtered, image->pixels, size);
    for (size_t y = 1; y < image->height; y++) {
        const uint8_t *row = image->pixels + y * size;
        const uint8_t *above = row - size;
        filtered += size;
        *filtered++ = FILTER_UP;
        for (size_t i = 0; i < size; i++)
            filtered[i] = (uint8_t)(row[i] - above[i]);
    }
}

static struct hg_bytes deflate_pixels(const struct hg_image *image, int level, struct hg_arena *scratch)
{
    struct libdeflate_compressor *compressor = libdeflate_alloc_compressor(level);
    const size_t size = (hg_image_row_size(image) + 1) * image->height;
    uint8_t *filtered = HG_NEW_RAW(scratch, uint8_t, size);
    struct hg_bytes data = {0};
    if (compressor && filtered && HG_RESERVE(scratch, &data, libdeflate_zlib_compress_bound(compressor, size))) {
        filter_rows(image, filtered);
        data.count = libdeflate_zlib_compress(compressor, filtered, size, data.items, data.capacity);
    }
    libdeflate_free_compressor(compressor);
    return data;
}

struct hg_bytes hg_png_encode(const struct hg_image *image, int level, struct hg_arena *arena)
{
    uint8_t header[13] = {[8] = 8, [9] = image->channels == 4 ? PNG_COLOR_TYPE_RGB_ALPHA : PNG_COLOR_TYPE_RGB};
    png_save_uint_32(header, image->width);
    png_save_uint_32(header + 4, image->height);

    struct hg_arena scratch = {0};
    const struct hg_bytes data = deflate_pixels(image, level, &scratch);
    arena->failed |= data.count == 0;

    struct hg_bytes file = {0};
    hg_bytes_text(arena, &file, "\x89PNG\r\n\x1a\n");
    append_chunk(arena, &file, "IHDR", header, sizeof header);
    for (size_t done = 0; done < data.count; done += MAX_DATA_CHUNK)
        append_chunk(arena, &file, "IDAT", data.items + done, HG_MIN(data.count - done, MAX_DATA_CHUNK));
    append_chunk(arena, &file, "IEND", header, 0);
    hg_arena_free(&scratch);
    return file;
}
