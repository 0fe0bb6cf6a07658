#include "paint/shadow_block.h"

#include "raster/shadows.h"

#define HG_SETTINGS struct hg_shadow_block
const struct hg_option hg_shadow_block_options[] = {
    {HG_OPTION("shadow-ink", ink, ink, "auto"),
     .help = "the tint that a print has over its shadows; auto is thin indigo"},
    {0},
};
#undef HG_SETTINGS

static const float usual_strength = 0.27F;

/* `passed` is the share of each channel that the ink lets through. Where the picture is clear, it shows by itself. */
static void tint(uint8_t *pixel, uint32_t channels, vec3s passed, float cover)
{
    const float alpha = channels == 4 ? (float)pixel[3] / UINT8_MAX : 1;
    const float least = glms_vec3_min(passed);
    const float added = (1 - alpha) * cover * (1 - least);
    for (int c = 0; c < 3 && alpha + added > 0; c++) {
        const float printed = alpha * (float)pixel[c] / UINT8_MAX * (1 - cover * (1 - passed.raw[c]));
        pixel[c] = hg_to_byte((printed + (1 - alpha) * cover * (passed.raw[c] - least)) / (alpha + added));
    }
    if (channels == 4)
        pixel[3] = hg_to_byte(alpha + added);
}

bool hg_shadow_block_print(const struct hg_shadow_block *block, const struct hg_palette *palette,
                           const struct hg_scene *scene, struct hg_frame *frame, struct hg_error *error)
{
    struct hg_shadows shadows;
    struct hg_colour_image colour;
    if (!hg_shadows_get(frame, scene, &shadows, error))
        return false;
    uint8_t *pixels = shadows.light_count ? hg_colour_edit(frame, &colour, error) : NULL;
    if (!pixels)
        return !shadows.light_count;

    const vec3s ink = hg_ink_colour(
        block->ink, hg_dilute(hg_colour_from_hex(HG_INDIGO), palette->substrate, usual_strength), palette->substrate);
    const vec3s passed = glms_vec3_clamp(glms_vec3_div(ink, glms_vec3_adds(palette->substrate, 1e-6F)), 0, 1);
    const struct hg_rectangle inside = hg_colour_inside(&colour);
    const struct hg_runs *runs = &shadows.runs;
    for (int y = inside.top; y < inside.bottom; y++) {
        uint8_t *row = pixels + (size_t)y * hg_image_row_size(&colour.image);
        for (size_t run = runs->rows[y]; run < runs->rows[y + 1]; run++) {
            const float cover = (float)hg_shadow_depth(runs->values[run], 0) / HG_SAMPLES;
            const int right = HG_MIN((int)hg_runs_end(runs, (uint32_t)y, run), inside.right);
            for (int x = HG_MAX(runs->starts[run], inside.left); x < right && cover > 0; x++)
                tint(row + (size_t)x * colour.image.channels, colour.image.channels, passed, cover);
        }
    }
    return true;
}
