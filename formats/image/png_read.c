/* libpng's simplified calls would be shorter, but they scramble a picture that is both interlaced and of 16 bits. */
#include "formats/image/png_read.h"

#include "formats/text/file.h"

#include <png.h>
#include <string.h>

/* Deflate packs 1032 to 1 at best. */
enum { MOST_DEFLATION = 1032, CHANNELS = 4 };

struct decoder {
    png_structp png;
    png_infop info;
    struct hg_file_bytes file;
    size_t taken;
    bool heeds_gamma;
};

static void take_bytes(png_structp png, png_bytep data, size_t size)
{
    struct decoder *decoder = png_get_io_ptr(png);
    if (size > decoder->file.size - decoder->taken)
        png_error(png, decoder->file.size ? "it is cut short" : "it is empty");
    memcpy(data, decoder->file.data + decoder->taken, size);
    decoder->taken += size;
}

static void give_up(png_structp png, png_const_charp cause)
{
    hg_error_set(png_get_error_ptr(png), HG_FAILED, "cannot be read as PNG (%s)", cause);
    png_longjmp(png, 1);
}

static void ignore(png_structp png, png_const_charp warning)
{
    (void)png, (void)warning;
}

/* The row starts with a byte for each pixel. libpng would turn one that is past the palette black, with no word. */
static void look_up_colours(const struct decoder *decoder, uint8_t *row, size_t width)
{
    png_colorp colours = NULL;
    png_bytep alphas = NULL;
    int colour_count = 0;
    int alpha_count = 0;
    png_get_PLTE(decoder->png, decoder->info, &colours, &colour_count);
    png_get_tRNS(decoder->png, decoder->info, &alphas, &alpha_count, NULL);

    for (size_t x = width; x-- > 0;) {
        const uint8_t index = row[x];
        if (index >= colour_count)
            png_error(decoder->png, "a pixel's colour is past the end of its palette");
        const uint8_t alpha = index < alpha_count ? alphas[index] : UINT8_MAX;
        memcpy(row + CHANNELS * x, (uint8_t[]){colours[index].red, colours[index].green, colours[index].blue, alpha},
               CHANNELS);
    }
}

static bool read_pixels(struct decoder *decoder, struct hg_arena *arena, struct hg_image *image, struct hg_error *error)
{
    png_struct *png = decoder->png;
    png_set_read_fn(png, decoder, take_bytes);
    png_read_info(png, decoder->info);
    const uint32_t width = png_get_image_width(png, decoder->info);
    const uint32_t height = png_get_image_height(png, decoder->info);
    if (HG_MAX(width, height) > HG_MAX_TEXTURE_SIDE)
        return hg_fail(error, "is over %d pixels on a side; scale it down", HG_MAX_TEXTURE_SIDE);
    if (png_get_rowbytes(png, decoder->info) * height / MOST_DEFLATION > decoder->file.size - decoder->taken)
        return hg_fail(error, "holds less than its header promises; get the whole file");

    const bool has_palette = png_get_color_type(png, decoder->info) == PNG_COLOR_TYPE_PALETTE;
    if (has_palette) {
        png_set_packing(png);
    } else {
        png_set_expand(png);
        png_set_gray_to_rgb(png);
        png_set_add_alpha(png, UINT16_MAX, PNG_FILLER_AFTER);
    }
    png_set_scale_16(png); /* with no such step at all, some versions leave out a palette's gamma */
    if (decoder->heeds_gamma)
        png_set_alpha_mode(png, PNG_ALPHA_PNG, PNG_DEFAULT_sRGB);
    const int passes = png_set_interlace_handling(png);
    png_read_update_info(png, decoder->info);

    uint8_t *pixels = HG_NEW_RAW(arena, uint8_t, (size_t)CHANNELS * width * height);
    *image = (struct hg_image){width, height, CHANNELS, pixels};
    for (int pass = 0; pixels && pass < passes; pass++)
        for (size_t y = 0; y < height; y++)
            png_read_row(png, pixels + y * hg_image_row_size(image), NULL);
    for (size_t y = 0; pixels && has_palette && y < height; y++)
        look_up_colours(decoder, pixels + y * hg_image_row_size(image), width);
    return hg_arena_ok(arena, error);
}

/* give_up comes back here. */
static bool decode(struct decoder *decoder, struct hg_arena *arena, struct hg_image *image, struct hg_error *error)
{
    if (setjmp(png_jmpbuf(decoder->png)))
        return false;
    return read_pixels(decoder, arena, image, error);
}

static bool read_png(struct hg_file_bytes file, bool heeds_gamma, struct hg_arena *arena, struct hg_image *image,
                     struct hg_error *error)
{
    struct decoder decoder = {.png = png_create_read_struct(PNG_LIBPNG_VER_STRING, error, give_up, ignore),
                              .file = file,
                              .heeds_gamma = heeds_gamma};
    decoder.info = png_create_info_struct(decoder.png);
    arena->failed |= !decoder.info;
    const bool ok = hg_arena_ok(arena, error) && decode(&decoder, arena, image, error);
    png_destroy_read_struct(&decoder.png, &decoder.info, NULL);
    return ok;
}

bool hg_png_decode(struct hg_file_bytes file, struct hg_arena *arena, struct hg_image *image, struct hg_error *error)
{
    return read_png(file, false, arena, image, error);
}

bool hg_png_read(const char *path, struct hg_arena *arena, struct hg_image *image, struct hg_error *error)
{
    struct hg_arena scratch = {0};
    struct hg_file file;
    const bool ok = hg_file_read(path, &scratch, &file, error) &&
                    (read_png((struct hg_file_bytes){file.bytes.items, file.bytes.count}, true, arena, image, error) ||
                     hg_fail_at(error, "%s", path));
    hg_arena_free(&scratch);
    return ok;
}
