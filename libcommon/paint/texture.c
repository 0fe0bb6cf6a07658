#include "paint/texture.h"

#include "paint/lookup.h"

#include <string.h>

static struct hg_image multiply_alpha(const struct hg_image *image, struct hg_arena *arena)
{
    const size_t size = hg_image_row_size(image) * image->height;
    uint8_t *pixels = hg_arena_copy(arena, image->pixels, size);
    for (size_t i = 0; pixels && i < size; i++)
        if (i % 4 < 3)
            pixels[i] = (uint8_t)((pixels[i] * pixels[i | 3] + UINT8_MAX / 2) / UINT8_MAX);
    return (struct hg_image){image->width, image->height, 4, pixels};
}

static const uint8_t *pixel_at(const struct hg_image *image, size_t x, size_t y)
{
    return image->pixels + 4 * (y * image->width + x);
}

struct hg_image hg_image_halve(const struct hg_image *image, struct hg_arena *arena)
{
    struct hg_image half = {(image->width + 1) / 2, (image->height + 1) / 2, 4, NULL};
    uint8_t *pixel = HG_NEW_RAW(arena, uint8_t, hg_image_row_size(&half) * half.height);
    half.pixels = pixel;

    for (size_t y = 0; pixel && y < image->height; y += 2) {
        const size_t below = HG_MIN(y + 1, image->height - 1);
        for (size_t x = 0; x < image->width; x += 2) {
            const size_t beside = HG_MIN(x + 1, image->width - 1);
            for (int c = 0; c < 4; c++)
                *pixel++ = (uint8_t)((pixel_at(image, x, y)[c] + pixel_at(image, beside, y)[c] +
                                      pixel_at(image, x, below)[c] + pixel_at(image, beside, below)[c] + 2) /
                                     4);
        }
    }
    return half;
}

struct hg_texture hg_texture_make(const char *name, struct hg_image image, struct hg_arena *arena)
{
    struct hg_texture made = {name, 1, {image}};
    for (const struct hg_image *level = made.levels;
         level->width * level->height > 1 && made.level_count < HG_MAX_TEXTURE_LEVELS && !arena->failed; level++)
        made.levels[made.level_count++] = hg_image_halve(level, arena);
    return made;
}

bool hg_texture_find(struct hg_texture_cache *cache, const char *name, const struct hg_texture **texture,
                     struct hg_error *error)
{
    for (size_t i = 0; i < cache->made.count; i++) {
        *texture = cache->made.items[i];
        if (strcmp((*texture)->name, name) == 0)
            return true;
    }

    struct hg_arena *arena = cache->context->memory;
    struct hg_texture *made = HG_NEW(arena, struct hg_texture, 1);
    struct hg_image image;
    if (!hg_arena_ok(arena, error) || !cache->make_image(cache->context, name, &image, error))
        return false;

    *made = hg_texture_make(name, multiply_alpha(&image, arena), arena);
    HG_PUSH(arena, &cache->made, made);
    *texture = made;
    return hg_arena_ok(arena, error);
}

float hg_texture_level(const struct hg_texture *texture, float footprint)
{
    return (float)hg_clamp(log2f(footprint * (float)texture->levels[0].width), 0, texture->level_count - 1);
}

static struct hg_texel sample(const struct hg_texture *texture, vec2s place, float level, bool repeats)
{
    return hg_texture_look_up(texture, &(struct hg_lookup){place, level, {repeats, repeats}, {{1, 1}}});
}

struct hg_texel hg_texture_tile(const struct hg_texture *texture, vec2s place, float level)
{
    return sample(texture, place, level, true);
}

float hg_texture_ink(const struct hg_texture *texture, vec2s place, vec2s footprint)
{
    /* A stroke stretches its texture unevenly. The mean of the two footprints blurs a little and shimmers little. */
    const float aspect = (float)texture->levels[0].height / (float)texture->levels[0].width;
    return hg_texel_darkness(
        sample(texture, place, hg_texture_level(texture, sqrtf(footprint.x * footprint.y * aspect)), false));
}

float hg_texture_mean_darkness(const struct hg_texture *texture)
{
    return hg_texel_darkness(hg_texture_tile(texture, glms_vec2_zero(), (float)(texture->level_count - 1)));
}

struct hg_image hg_image_bleed(const struct hg_image *image, struct hg_arena *arena)
{
    enum { LEAST_SEEN_ALPHA = 16 };
    const ptrdiff_t count = (ptrdiff_t)image->width * image->height;
    uint8_t *pixels = hg_arena_copy(arena, image->pixels, 4 * (size_t)count);
    struct hg_arena scratch = {0};
    uint8_t *steps = HG_NEW_RAW(&scratch, uint8_t, (size_t)count); /* to the pixel that each has its colour from */
    arena->failed |= scratch.failed;
    for (ptrdiff_t i = 0; i < count && !arena->failed; i++)
        steps[i] = pixels[4 * i + 3] >= LEAST_SEEN_ALPHA ? 0 : UINT8_MAX;

    /* A sweep down the picture, and one back up. A row's end lies beside the next one's start, which does no harm. */
    for (ptrdiff_t way = 1; way >= -1 && !arena->failed; way -= 2)
        for (ptrdiff_t i = way > 0 ? 0 : count - 1; i >= 0 && i < count; i += way)
            for (int k = 0; k < 2 && steps[i]; k++) {
                const ptrdiff_t from = i - way * (k ? image->width : 1);
                if (from >= 0 && from < count && steps[from] + 1 < steps[i]) {
                    steps[i] = (uint8_t)(steps[from] + 1);
                    memcpy(pixels + 4 * i, pixels + 4 * from, 3);
                }
            }
    hg_arena_free(&scratch);
    return (struct hg_image){image->width, image->height, image->channels, pixels};
}
