#include "blocks/proofs.h"

#include <string.h>

/* In pixels of the sheet. Two pairs stand side by side. */
enum { LONGEST_SIDE = 640, GAP = 36, PAIRS = 2, TABLE_GREY = 0xf4 };

struct hg_proofs hg_proofs_start(const struct hg_ink_set *set, uint32_t width, uint32_t height, struct hg_arena *arena)
{
    struct hg_proofs proofs = {set, .step = (HG_MAX(width, height) + LONGEST_SIDE - 1) / LONGEST_SIDE};
    proofs.width = (width + proofs.step - 1) / proofs.step;
    proofs.height = (height + proofs.step - 1) / proofs.step;
    proofs.sheet = (struct hg_image){GAP + PAIRS * (2 * proofs.width + GAP + GAP / 4),
                                     GAP + (uint32_t)(set->count / PAIRS + 1) * (proofs.height + GAP), 3, NULL};
    proofs.sheet.pixels = proofs.pixels =
        HG_NEW_RAW(arena, uint8_t, hg_image_row_size(&proofs.sheet) * proofs.sheet.height);
    proofs.printed = HG_NEW_RAW(arena, vec3s, (size_t)proofs.width * proofs.height);
    if (arena->failed)
        return proofs;

    memset(proofs.pixels, TABLE_GREY, hg_image_row_size(&proofs.sheet) * proofs.sheet.height);
    for (size_t i = 0; i < (size_t)proofs.width * proofs.height; i++)
        proofs.printed[i] = set->paper;
    return proofs;
}

static float mean_density(const struct hg_image *plate, uint32_t left, uint32_t top, uint32_t step)
{
    const uint32_t right = HG_MIN(left + step, plate->width);
    const uint32_t bottom = HG_MIN(top + step, plate->height);
    uint32_t sum = 0;
    for (size_t y = top; y < bottom; y++)
        for (size_t x = left; x < right; x++)
            sum += plate->pixels[y * plate->width + x];
    return (float)sum / (float)(UINT8_MAX * (right - left) * (bottom - top));
}

struct hg_extent hg_proofs_add(struct hg_proofs *proofs, size_t block, const struct hg_image *plate)
{
    const size_t beside = proofs->width + GAP / 4;
    const size_t left = GAP + block % PAIRS * (beside + proofs->width + GAP);
    const size_t top = GAP + block / PAIRS * (proofs->height + GAP);
    for (uint32_t y = 0; y < proofs->height; y++)
        for (uint32_t x = 0; x < proofs->width; x++) {
            const float density = mean_density(plate, x * proofs->step, y * proofs->step, proofs->step);
            const vec3s passed = glms_vec3_lerp(glms_vec3_one(), proofs->set->inks[block].colour, density);
            vec3s *printed = &proofs->printed[(size_t)y * proofs->width + x];
            uint8_t *pixel = proofs->pixels + 3 * ((top + y) * proofs->sheet.width + left + x);
            *printed = glms_vec3_mul(*printed, passed);
            for (size_t c = 0; c < 3; c++) {
                pixel[c] = hg_to_byte(proofs->set->paper.raw[c] * passed.raw[c]);
                pixel[3 * beside + c] = hg_to_byte(printed->raw[c]);
            }
        }
    return (struct hg_extent){{(double)left, (double)top - 0.62 * GAP},
                              {(double)(left + 2 * beside), (double)top - 0.14 * GAP}};
}
