#include "formats/image/jpeg_read.h"

#include <jerror.h>
#include <jpeglib.h>
#include <setjmp.h>

/* Each scan of a progressive file goes over the whole picture. Encoders write about ten. */
enum { MOST_SCANS = 100, MOST_SHRINKING = 4, CHANNELS = 4 };

struct decoder {
    struct jpeg_decompress_struct jpeg; /* first, so that libjpeg's pointer to it is one to the decoder */
    struct jpeg_error_mgr errors;
    struct jpeg_progress_mgr progress;
    jmp_buf way_out;
    struct hg_error *error;
};

static _Noreturn void leave(j_common_ptr jpeg, const char *cause)
{
    struct decoder *decoder = (struct decoder *)jpeg;
    hg_error_set(decoder->error, HG_FAILED, "cannot be read as JPEG (%s)", cause);
    longjmp(decoder->way_out, 1);
}

static void give_up(j_common_ptr jpeg)
{
    char cause[JMSG_LENGTH_MAX];
    jpeg->err->format_message(jpeg, cause);
    leave(jpeg, cause);
}

/* libjpeg would fill in the rest with grey. Other flaws are common, and seldom show. */
static void heed_warning(j_common_ptr jpeg, int level)
{
    if (level < 0 && (jpeg->err->msg_code == JWRN_JPEG_EOF || jpeg->err->msg_code == JWRN_HIT_MARKER))
        leave(jpeg, "it is cut short");
}

static void count_scans(j_common_ptr jpeg)
{
    if (((const struct decoder *)jpeg)->jpeg.input_scan_number > MOST_SCANS)
        leave(jpeg, "it has over 100 scans");
}

static void read_header(struct decoder *decoder, struct hg_file_bytes file)
{
    struct jpeg_decompress_struct *jpeg = &decoder->jpeg;
    jpeg_create_decompress(jpeg);
    decoder->progress.progress_monitor = count_scans;
    jpeg->progress = &decoder->progress;
    jpeg_mem_src(jpeg, file.data, file.size);
    jpeg_read_header(jpeg, TRUE);

    /* A file of several scans is held whole, at its full size. */
    const JDIMENSION side = HG_MAX(jpeg->image_width, jpeg->image_height);
    while (side > HG_MAX_TEXTURE_SIDE * jpeg->scale_denom && jpeg->scale_denom < MOST_SHRINKING &&
           !jpeg_has_multiple_scans(jpeg))
        jpeg->scale_denom *= 2;
    if (jpeg->out_color_space != JCS_CMYK)
        jpeg->out_color_space = JCS_EXT_RGBA;
    jpeg_calc_output_dimensions(jpeg);
}

/* Such files hold the light that each ink lets through. */
static void from_cmyk(uint8_t *pixels, size_t count)
{
    for (uint8_t *pixel = pixels; pixel < pixels + CHANNELS * count; pixel += CHANNELS) {
        for (int c = 0; c < 3; c++)
            pixel[c] = (uint8_t)(pixel[c] * pixel[3] / UINT8_MAX);
        pixel[3] = UINT8_MAX;
    }
}

static bool read_pixels(struct decoder *decoder, struct hg_arena *arena, struct hg_image *image)
{
    struct jpeg_decompress_struct *jpeg = &decoder->jpeg;
    uint8_t *pixels = HG_NEW_RAW(arena, uint8_t, hg_image_row_size(image) * image->height);
    if (!hg_arena_ok(arena, decoder->error))
        return false;

    image->pixels = pixels;
    jpeg_start_decompress(jpeg);
    while (jpeg->output_scanline < image->height)
        jpeg_read_scanlines(jpeg, (JSAMPROW[]){pixels + jpeg->output_scanline * hg_image_row_size(image)}, 1);
    if (jpeg->out_color_space == JCS_CMYK)
        from_cmyk(pixels, (size_t)image->width * image->height);
    return true;
}

/* With no arena, it stops after the header. leave() comes back here. */
static bool attempt(struct decoder *decoder, struct hg_file_bytes file, struct hg_arena *arena, struct hg_image *image)
{
    if (setjmp(decoder->way_out))
        return false;
    read_header(decoder, file);
    *image = (struct hg_image){decoder->jpeg.output_width, decoder->jpeg.output_height, CHANNELS, NULL};
    return !arena || read_pixels(decoder, arena, image);
}

bool hg_jpeg_decode(struct hg_file_bytes file, struct hg_arena *arena, struct hg_image *image, struct hg_error *error)
{
    struct decoder decoder = {.error = error};
    decoder.jpeg.err = jpeg_std_error(&decoder.errors);
    decoder.errors.error_exit = give_up;
    decoder.errors.emit_message = heed_warning;
    const bool ok = attempt(&decoder, file, arena, image);
    jpeg_destroy_decompress(&decoder.jpeg);
    return ok;
}

bool hg_jpeg_measure(struct hg_file_bytes file, uint32_t *width, uint32_t *height, struct hg_error *error)
{
    struct hg_image shape = {0};
    const bool ok = hg_jpeg_decode(file, NULL, &shape, error);
    *width = shape.width;
    *height = shape.height;
    return ok;
}
