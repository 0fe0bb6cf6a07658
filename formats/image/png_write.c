#include "formats/image/png_write.h"

#include "base/parallel.h"
#include "formats/image/huffman.h"

#include <libdeflate.h>
#include <png.h>
#include <string.h>
#include <zlib.h>

enum { FILTER_SUB = 1, GRAIN_STEP = 2, BAND_ROWS = 64, MAX_DATA_CHUNK = 1 << 23 };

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

/* Rows from `top` up to `bottom`, each byte less that of the pixel to its left. */
static void filter_rows(const struct hg_image *image, size_t top, size_t bottom, uint8_t *restrict filtered)
{
    const size_t size = hg_image_row_size(image);
    const size_t step = image->channels;
    for (size_t y = top; y < bottom; y++, filtered += size) {
        const uint8_t *row = image->pixels + y * size;
        *filtered++ = FILTER_SUB;
        memcpy(filtered, row, step);
        for (size_t i = step; i < size; i++)
            filtered[i] = (uint8_t)(row[i] - row[i - step]);
    }
}

static struct hg_bytes deflate_pixels(const struct hg_image *image, int level, struct hg_arena *scratch)
{
    struct libdeflate_compressor *compressor = libdeflate_alloc_compressor(level);
    const size_t size = (hg_image_row_size(image) + 1) * image->height;
    uint8_t *filtered = HG_NEW_RAW(scratch, uint8_t, size);
    struct hg_bytes data = {0};
    if (compressor && filtered && HG_RESERVE(scratch, &data, libdeflate_zlib_compress_bound(compressor, size))) {
        filter_rows(image, 0, image->height, filtered);
        data.count = libdeflate_zlib_compress(compressor, filtered, size, data.items, data.capacity);
    }
    libdeflate_free_compressor(compressor);
    return data;
}

/* Whether most pixels differ from the ones a little to their right, going by a diagonal. */
static bool is_grainy(const struct hg_image *image)
{
    size_t changes = 0;
    for (size_t y = 0; y < image->height && image->width > GRAIN_STEP; y++) {
        const uint8_t *pixel = image->pixels + y * hg_image_row_size(image) +
                               y * (image->width - GRAIN_STEP) / image->height * image->channels;
        changes += memcmp(pixel, pixel + (size_t)GRAIN_STEP * image->channels, image->channels) != 0;
    }
    return 3 * changes > 2 * (size_t)image->height;
}

struct band {
    struct hg_bytes blocks;
    uint32_t checksum;
    size_t size; /* before coding */
};

struct coder {
    struct hg_arena memory;
    struct hg_bytes filtered, blocks;
};

struct deflate_work {
    const struct hg_image *image;
    struct band *bands;
    struct coder coders[HG_MAX_THREADS];
};

static void code_band(void *shared, size_t index, int thread)
{
    struct deflate_work *work = shared;
    struct coder *coder = &work->coders[thread];
    const size_t top = index * BAND_ROWS;
    const size_t bottom = HG_MIN(top + BAND_ROWS, work->image->height);
    const size_t size = (hg_image_row_size(work->image) + 1) * (bottom - top);
    if (!HG_RESERVE(&coder->memory, &coder->filtered, size))
        return;

    filter_rows(work->image, top, bottom, coder->filtered.items);
    coder->blocks.count = 0;
    hg_huffman_append(&coder->memory, &coder->blocks, coder->filtered.items, size);
    struct band *band = &work->bands[index];
    *band = (struct band){.checksum = libdeflate_adler32(1, coder->filtered.items, size), .size = size};
    hg_bytes_append(&coder->memory, &band->blocks, coder->blocks.items, coder->blocks.count);
}

/* The zlib stream goes out in pieces, as one data chunk for each band. */
static void append_grain(const struct hg_image *image, int threads, struct hg_arena *arena, struct hg_bytes *file)
{
    const size_t band_count = (image->height + BAND_ROWS - 1) / BAND_ROWS;
    struct deflate_work work = {.image = image, .bands = HG_NEW(arena, struct band, band_count)};
    if (!work.bands)
        return;
    hg_parallel(code_band, &work, band_count, threads);

    uLong checksum = 1;
    append_chunk(arena, file, "IDAT", (const uint8_t[]){0x78, 0x01}, 2);
    for (const struct band *band = work.bands; band < work.bands + band_count && band->blocks.count; band++) {
        append_chunk(arena, file, "IDAT", band->blocks.items, band->blocks.count);
        checksum = adler32_combine(checksum, band->checksum, (z_off_t)band->size);
    }

    uint8_t end[sizeof HG_HUFFMAN_END + 4];
    memcpy(end, HG_HUFFMAN_END, sizeof HG_HUFFMAN_END);
    png_save_uint_32(end + sizeof HG_HUFFMAN_END, (png_uint_32)checksum);
    append_chunk(arena, file, "IDAT", end, sizeof end);
    for (int i = 0; i < threads; i++)
        hg_arena_adopt(arena, &work.coders[i].memory);
}

static void append_deflated(const struct hg_image *image, int level, struct hg_arena *arena, struct hg_bytes *file)
{
    struct hg_arena scratch = {0};
    const struct hg_bytes data = deflate_pixels(image, level, &scratch);
    arena->failed |= data.count == 0;
    for (size_t done = 0; done < data.count; done += MAX_DATA_CHUNK)
        append_chunk(arena, file, "IDAT", data.items + done, HG_MIN(data.count - done, MAX_DATA_CHUNK));
    hg_arena_free(&scratch);
}

struct hg_bytes hg_png_encode(const struct hg_image *image, int level, int threads, struct hg_arena *arena)
{
    return hg_png_encode_at(image, 0, level, threads, arena);
}

struct hg_bytes hg_png_encode_at(const struct hg_image *image, double pixels_per_mm, int level, int threads,
                                 struct hg_arena *arena)
{
    static const uint8_t types[] = {
        [1] = PNG_COLOR_TYPE_GRAY, [3] = PNG_COLOR_TYPE_RGB, [4] = PNG_COLOR_TYPE_RGB_ALPHA};
    uint8_t resolution[9] = {[8] = PNG_RESOLUTION_METER};
    png_save_uint_32(resolution, (png_uint_32)hg_clamp(round(1000 * pixels_per_mm), 1, PNG_UINT_31_MAX));
    memcpy(resolution + 4, resolution, 4);

    uint8_t header[13] = {[8] = 8, [9] = types[image->channels]};
    png_save_uint_32(header, image->width);
    png_save_uint_32(header + 4, image->height);

    struct hg_bytes file = {0};
    hg_bytes_text(arena, &file, "\x89PNG\r\n\x1a\n");
    append_chunk(arena, &file, "IHDR", header, sizeof header);
    if (pixels_per_mm > 0)
        append_chunk(arena, &file, "pHYs", resolution, sizeof resolution);
    if (level == 1 && is_grainy(image))
        append_grain(image, threads, arena, &file);
    else
        append_deflated(image, level, arena, &file);
    append_chunk(arena, &file, "IEND", header, 0);
    return file;
}
