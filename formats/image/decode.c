#include "formats/image/decode.h"

#include "formats/image/jpeg_read.h"
#include "formats/image/png_read.h"

#include <string.h>
#include <webp/decode.h>

enum { PNG_WIDTH_AT = 16, PNG_COLOUR_TYPE_AT = 25, PNG_ALPHA_BIT = 4 };

static bool starts_with(struct hg_file_bytes file, const char *mark)
{
    return file.size >= strlen(mark) && memcmp(file.data, mark, strlen(mark)) == 0;
}

static bool is_png(struct hg_file_bytes file)
{
    return starts_with(file, "\x89PNG") && file.size > PNG_COLOUR_TYPE_AT;
}

static bool is_jpeg(struct hg_file_bytes file)
{
    return starts_with(file, "\xff\xd8\xff");
}

static uint32_t big_endian(const uint8_t *bytes)
{
    return (uint32_t)bytes[0] << 24 | (uint32_t)bytes[1] << 16 | (uint32_t)bytes[2] << 8 | bytes[3];
}

static bool read_header(struct hg_file_bytes file, struct hg_image_facts *facts, struct hg_error *error)
{
    WebPBitstreamFeatures webp;
    *facts = (struct hg_image_facts){0};
    if (is_jpeg(file))
        return hg_jpeg_measure(file, &facts->width, &facts->height, error);

    if (is_png(file))
        *facts = (struct hg_image_facts){big_endian(file.data + PNG_WIDTH_AT), big_endian(file.data + PNG_WIDTH_AT + 4),
                                         file.data[PNG_COLOUR_TYPE_AT] & PNG_ALPHA_BIT ||
                                             memmem(file.data, file.size, "tRNS", strlen("tRNS"))};
    else if (starts_with(file, "RIFF") && WebPGetFeatures(file.data, file.size, &webp) == VP8_STATUS_OK)
        *facts = (struct hg_image_facts){(uint32_t)webp.width, (uint32_t)webp.height, webp.has_alpha};
    return (facts->width > 0 && facts->height > 0) || hg_fail(error, "is not PNG, JPEG or WebP");
}

bool hg_image_measure(struct hg_file_bytes file, struct hg_image_facts *facts, struct hg_error *error)
{
    return read_header(file, facts, error) && (HG_MAX(facts->width, facts->height) <= HG_MAX_TEXTURE_SIDE ||
                                               hg_fail(error, "is %ux%u pixels, and the limit is %d on a side",
                                                       facts->width, facts->height, HG_MAX_TEXTURE_SIDE));
}

bool hg_image_decode(struct hg_file_bytes file, struct hg_arena *arena, struct hg_image *image, struct hg_error *error)
{
    struct hg_image_facts facts;
    if (!hg_image_measure(file, &facts, error))
        return false;
    if (is_png(file))
        return hg_png_decode(file, arena, image, error);
    if (is_jpeg(file))
        return hg_jpeg_decode(file, arena, image, error);

    *image = (struct hg_image){facts.width, facts.height, 4, NULL};
    const size_t size = hg_image_row_size(image) * image->height;
    uint8_t *pixels = HG_NEW_RAW(arena, uint8_t, size);
    image->pixels = pixels;
    return hg_arena_ok(arena, error) &&
           (WebPDecodeRGBAInto(file.data, file.size, pixels, size, (int)hg_image_row_size(image)) ||
            hg_fail(error, "cannot be read as WebP (it is cut short, corrupt or animated)"));
}
