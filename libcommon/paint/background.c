#include "paint/background.h"

#include <string.h>

#define HG_SETTINGS struct hg_background
const struct hg_option hg_background_options[] = {
    {HG_OPTION("background", ink, ink, "auto"),
     .help = "the flat colour behind everything; auto is a thin wash in a print, and else white"},
    {0},
};

const struct hg_option hg_transparency_options[] = {
    {HG_OPTION("transparent", flag, transparent, NULL),
     .help = "leave out the background, and a print's sky and margin"},
    {0},
};
#undef HG_SETTINGS

bool hg_background_choose(const struct hg_context *context, struct hg_background *background, struct hg_error *error)
{
    return hg_settings_for_scene(context, hg_background_options, background, error) &&
           hg_settings_for_scene(context, hg_transparency_options, background, error);
}

void hg_background_colour(const struct hg_background *background, uint8_t rgba[4])
{
    const vec3s colour = hg_ink_colour(background->ink, glms_vec3_one(), glms_vec3_one());
    for (int c = 0; c < 3; c++)
        rgba[c] = background->transparent ? 0 : hg_to_byte(colour.raw[c]);
    rgba[3] = background->transparent ? 0 : UINT8_MAX;
}

uint8_t *hg_background_lay(const struct hg_background *background, struct hg_frame *frame,
                           struct hg_colour_image *colour, struct hg_error *error)
{
    if (hg_frame_has(frame, &hg_colour_layout))
        return hg_colour_edit(frame, colour, error);

    const struct hg_image blank = {frame->camera.width, frame->camera.height, background->transparent ? 4 : 3, NULL};
    *colour = (struct hg_colour_image){.image = blank, .window = {0, 0, (float)blank.width, (float)blank.height}};
    uint8_t *pixels = hg_colour_add(frame, *colour, error);
    if (!pixels)
        return NULL;

    uint8_t rgba[4];
    const size_t row_size = hg_image_row_size(&blank);
    hg_background_colour(background, rgba);
    for (size_t x = 0; x < blank.width; x++)
        memcpy(pixels + x * blank.channels, rgba, blank.channels);
    for (size_t y = 1; y < blank.height; y++)
        memcpy(pixels + y * row_size, pixels, row_size);
    colour->image.pixels = pixels;
    return pixels;
}
