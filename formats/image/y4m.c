#include "formats/image/y4m.h"

#include "base/parallel.h"

/* Two rows of the picture, as three planes each. An odd width repeats its last pixel. */
struct row_pair {
    uint8_t *planes[2][3];
};

HG_VECTORISED static void split_row(const uint8_t *pixels, size_t width, uint32_t channels, uint8_t *restrict red,
                                    uint8_t *restrict green, uint8_t *restrict blue)
{
    for (size_t x = 0; x < width && channels == 3; x++) {
        red[x] = pixels[3 * x];
        green[x] = pixels[3 * x + 1];
        blue[x] = pixels[3 * x + 2];
    }
    for (size_t x = 0; x < width && channels == 4; x++) {
        const unsigned alpha = pixels[4 * x + 3];
        red[x] = (uint8_t)(UINT8_MAX - (UINT8_MAX - pixels[4 * x]) * alpha / UINT8_MAX);
        green[x] = (uint8_t)(UINT8_MAX - (UINT8_MAX - pixels[4 * x + 1]) * alpha / UINT8_MAX);
        blue[x] = (uint8_t)(UINT8_MAX - (UINT8_MAX - pixels[4 * x + 2]) * alpha / UINT8_MAX);
    }
    red[width] = red[width - 1];
    green[width] = green[width - 1];
    blue[width] = blue[width - 1];
}

HG_VECTORISED static void write_luma(const uint8_t *red, const uint8_t *green, const uint8_t *blue, size_t width,
                                     uint8_t *restrict luma)
{
    for (size_t x = 0; x < width; x++)
        luma[x] = (uint8_t)(16 + ((66 * red[x] + 129 * green[x] + 25 * blue[x] + 128) >> 8));
}

HG_VECTORISED static void write_chroma(struct row_pair rows, size_t count, uint8_t *restrict blueness,
                                       uint8_t *restrict redness)
{
    for (size_t x = 0; x < count; x++) {
        int sums[3];
        for (int c = 0; c < 3; c++)
            sums[c] = rows.planes[0][c][2 * x] + rows.planes[0][c][2 * x + 1] + rows.planes[1][c][2 * x] +
                      rows.planes[1][c][2 * x + 1];
        blueness[x] = (uint8_t)(((128 << 10) + 512 - 38 * sums[0] - 74 * sums[1] + 112 * sums[2]) >> 10);
        redness[x] = (uint8_t)(((128 << 10) + 512 + 112 * sums[0] - 94 * sums[1] - 18 * sums[2]) >> 10);
    }
}

struct hg_bytes hg_y4m_encode(const struct hg_image *image, int fps, bool first, struct hg_arena *arena)
{
    const size_t width = image->width;
    const size_t half_width = (width + 1) / 2;
    const size_t luma_size = width * image->height;
    const size_t chroma_size = half_width * ((image->height + 1) / 2);

    struct hg_bytes bytes = {0};
    if (first)
        hg_bytes_format(arena, &bytes, "YUV4MPEG2 W%u H%u F%d:1 Ip A1:1 C420jpeg XCOLORRANGE=LIMITED\n", image->width,
                        image->height, fps);
    hg_bytes_text(arena, &bytes, "FRAME\n");
    struct row_pair rows;
    for (int i = 0; i < 6; i++)
        rows.planes[i / 3][i % 3] = HG_NEW_RAW(arena, uint8_t, width + 1);
    if (arena->failed || !HG_RESERVE(arena, &bytes, luma_size + 2 * chroma_size))
        return bytes;

    uint8_t *luma = bytes.items + bytes.count;
    for (size_t top = 0; top < image->height; top += 2) {
        for (size_t i = 0; i < 2; i++) {
            const size_t y = HG_MIN(top + i, image->height - 1);
            uint8_t *const *planes = rows.planes[i];
            split_row(image->pixels + y * hg_image_row_size(image), width, image->channels, planes[0], planes[1],
                      planes[2]);
            write_luma(planes[0], planes[1], planes[2], width, luma + y * width);
        }
        uint8_t *blueness = luma + luma_size + top / 2 * half_width;
        write_chroma(rows, half_width, blueness, blueness + chroma_size);
    }
    bytes.count += luma_size + 2 * chroma_size;
    return bytes;
}
