#include "stamp/brushes.h"

#include "base/noise.h"
#include "paint/ink.h"

#include <strings.h>

enum { MARK_WIDTH = 48 };

/* How much paint there is at a point, and how much lighter than the rest it is. */
struct daub {
    float cover, relief;
};

/* x runs along the mark and y across it, both from -1 to 1. */
struct brush_place {
    float x, y;
    uint32_t seed;
};

static float noise(struct brush_place at, uint32_t which, float along, float across)
{
    return hg_noise_2d(hg_hash(at.seed, which), at.x * along, at.y * across);
}

/* A hog's-hair filbert: loaded at the start, and dragged until its bristles run dry one by one. */
static struct daub bristle(struct brush_place at)
{
    at.y += 0.22F * hg_random_signed(at.seed, 9) * (at.x * at.x - 0.4F);
    const float hairs = 0.6F * noise(at, 1, 0.5F, 5.5F) + 0.4F * noise(at, 2, 1, 13);
    const float nose = hg_saturate((-0.55F - at.x) / 0.4F);
    const float girth = (0.74F - 0.12F * at.x + 0.08F * noise(at, 3, 2, 1)) * sqrtf(1 - nose * nose);
    const float end = 0.7F + 0.3F * hairs - 0.5F * at.y * at.y;
    const float dryness =
        hg_saturate(at.x * 0.8F + 0.2F) * hg_saturate(0.4F - 1.5F * hairs + 0.5F * noise(at, 4, 14, 9));
    return (struct daub){hg_ease((girth - fabsf(at.y)) * 9) * hg_ease((end - at.x) * 7) * (1 - 0.8F * dryness),
                         0.11F * hairs};
}

/* A square-ended brush, laid flat: a block of colour with faint streaks. */
static struct daub flat(struct brush_place at)
{
    at.x += 0.12F * hg_random_signed(at.seed, 9) * at.y;
    const float hairs = 0.6F * noise(at, 1, 0.3F, 6) + 0.4F * noise(at, 2, 0.6F, 15);
    const float sides = hg_ease((0.86F + 0.05F * noise(at, 3, 2, 1) - fabsf(at.y)) * 14);
    const float ends = hg_ease((at.x + 0.84F + 0.03F * hairs) * 22) * hg_ease((0.78F + 0.12F * hairs - at.x) * 12);
    return (struct daub){sides * ends, 0.06F * hairs - 0.035F * at.x};
}

/* The tip of a round brush, set down once. */
static struct daub dot(struct brush_place at)
{
    const float radius = hypotf(at.x, at.y) / (0.82F + 0.14F * noise(at, 1, 1.4F, 1.4F));
    const float ridge = hg_ease(3 * radius - 1.8F) * (at.y - at.x) / 2;
    return (struct daub){hg_ease((1 - radius) * 9), 0.035F * noise(at, 2, 1.5F, 6) - 0.07F * ridge};
}

/* Thin colour that has dried on paper, and gathered at its edge. */
static struct daub wash(struct brush_place at)
{
    const float radius = hypotf(at.x, at.y) / (0.74F + 0.2F * noise(at, 1, 1.5F, 1.2F) + 0.05F * noise(at, 2, 7, 5));
    const float rim = hg_ease(5 * radius - 3.8F);
    return (struct daub){hg_ease((1 - radius) * 16) * (0.5F + 0.15F * noise(at, 3, 2, 2) + 0.25F * rim),
                         0.03F - 0.11F * rim + 0.03F * noise(at, 4, 16, 11)};
}

/* Pastel, which the tooth of the paper catches. */
static struct daub chalk(struct brush_place at)
{
    at.y += 0.2F * hg_random_signed(at.seed, 9) * (at.x * at.x - 0.4F);
    const float pressure = hg_ease((0.85F - fabsf(at.y)) * 2.2F) * hg_ease((0.97F - fabsf(at.x)) * 3);
    const float tooth = 0.6F * noise(at, 1, 17, 5) + 0.4F * noise(at, 2, 37, 9);
    return (struct daub){hg_ease(3.2F * pressure * (0.62F + tooth) - 0.9F), 0.05F * tooth};
}

const char *const hg_dab_brush_names[] = {"bristle", "flat", "dot", "wash", "chalk", NULL};

/* In the order of the names. */
static const struct brush {
    struct daub (*daub)(struct brush_place at);
    uint32_t length; /* in texels */
} brushes[] = {{bristle, 160}, {flat, 96}, {dot, 56}, {wash, 72}, {chalk, 224}};

static const struct brush *find_brush(const char *name)
{
    for (size_t i = 0; i < HG_COUNT(brushes); i++)
        if (strcasecmp(name, hg_dab_brush_names[i]) == 0)
            return &brushes[i];
    return NULL;
}

bool hg_dab_brush_is_built_in(const char *name)
{
    return find_brush(name) != NULL;
}

static void put_daub(struct daub daub, uint8_t *pixel)
{
    pixel[0] = pixel[1] = pixel[2] = hg_to_byte(HG_NEUTRAL_GREY * (1 + daub.relief));
    pixel[3] = hg_to_byte(daub.cover);
}

static float lightness(const uint8_t *pixel)
{
    return (float)(pixel[0] + pixel[1] + pixel[2]) / (3 * UINT8_MAX);
}

/* False if the image would paint nothing. One that is a plain colour is a plain rectangle. */
static bool take_image(const struct hg_image *image, uint8_t *pixels)
{
    const size_t count = (size_t)image->width * image->height;
    double opacity = 0;
    double mean = 0;
    double rim = 0;
    for (size_t i = 0; i < count; i++) {
        opacity += image->pixels[4 * i + 3];
        mean += (double)image->pixels[4 * i + 3] * lightness(image->pixels + 4 * i);
    }
    for (size_t x = 0; x < image->width; x++)
        rim +=
            (lightness(image->pixels + 4 * x) + lightness(image->pixels + 4 * (count - 1 - x))) / (2.0 * image->width);

    const float ground = rim < 0.5 ? 0.0F : 1.0F;
    float most = 0;
    for (size_t i = 0; i < count; i++)
        most = fmaxf(most, fabsf(lightness(image->pixels + 4 * i) - ground));
    const bool is_opaque = opacity == (double)count * UINT8_MAX;
    const bool is_plain = fabs(most - fabs(mean / opacity - ground)) < 1e-3;
    for (size_t i = 0; i < count; i++) {
        const uint8_t *pixel = image->pixels + 4 * i;
        put_daub(is_opaque && !is_plain
                     ? (struct daub){fabsf(lightness(pixel) - ground) / most, 0}
                     : (struct daub){(float)pixel[3] / UINT8_MAX, (lightness(pixel) - (float)(mean / opacity)) / 2},
                 pixels + 4 * i);
    }
    return opacity > 0;
}

bool hg_dab_brush_image(const struct hg_context *context, const char *name, struct hg_image *image,
                        struct hg_error *error)
{
    const struct brush *brush = find_brush(name + 1);
    struct hg_image source = {brush ? brush->length : 0, MARK_WIDTH, 4, NULL};
    if (!brush && !hg_settings_image(context, name + 1, &source, error))
        return false;
    uint8_t *pixels = HG_NEW_RAW(context->memory, uint8_t, hg_image_row_size(&source) * source.height);
    if (!hg_arena_ok(context->memory, error))
        return false;

    *image = (struct hg_image){source.width, source.height, 4, pixels};
    if (!brush)
        return take_image(&source, pixels) ||
               hg_fail(error, "%s: is clear all over; a brush paints where it is opaque", name + 1);
    for (uint32_t y = 0; y < source.height; y++)
        for (uint32_t x = 0; x < source.width; x++, pixels += 4)
            put_daub(
                brush->daub((struct brush_place){(float)(2 * x + 1) / (float)source.width - 1,
                                                 (float)(2 * y + 1) / (float)source.height - 1, (uint32_t)name[0]}),
                pixels);
    return true;
}
