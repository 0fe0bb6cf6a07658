#include "paint/patterns.h"

#include "base/noise.h"
#include "base/plane.h"
#include "paint/ink.h"

#include <strings.h>

enum { TILE_WIDTH = 256 };

#define ROOT_3 1.7320508075688772

/* Each motif gives the distance from a point to its ink, negative inside. A tile is 1 wide, and y runs down. */

static double from_multiple(double value, double step)
{
    return fabs(value - step * round(value / step));
}

/* The offset from the nearest point of a triangular lattice with sides of 1. */
static struct hg_vec3 from_lattice(double x, double y)
{
    const struct hg_vec3 even = {from_multiple(x, 1), from_multiple(y, ROOT_3), 0};
    const struct hg_vec3 odd = {from_multiple(x - 0.5, 1), from_multiple(y - ROOT_3 / 2, ROOT_3), 0};
    return hg_length(even) < hg_length(odd) ? even : odd;
}

/* Seigaiha: rows of ringed discs, each row lying over the one above. */
static double waves(double x, double y)
{
    double rim = INFINITY; /* of the discs that lie over the point's own */
    for (int row = (int)floor(y * 4) + 2;; row--) {
        const double radius = hypot(from_multiple(x - 0.5 * row, 1), y - 0.25 * row);
        if (radius <= 0.5)
            return fmin(rim, from_multiple(fmax(radius, 0.0625), 0.125)) - 0.017;
        rim = fmin(rim, radius - 0.5);
    }
}

/* Asanoha: twelve lines leave each point of the lattice. */
static double hemp(double x, double y)
{
    const struct hg_vec3 offset = from_lattice(x, y);
    return hg_length(offset) * sin(from_multiple(atan2(offset.y, offset.x), HG_PI / 6)) - 0.015;
}

/* Kikko: a hexagon within a hexagon. */
static double tortoise(double x, double y)
{
    const struct hg_vec3 offset = from_lattice(x, y);
    const double reach = fmax(offset.x, 0.5 * offset.x + ROOT_3 / 2 * offset.y);
    return fmin(0.5 - reach - 0.035, fabs(reach - 0.36) - 0.014);
}

/* Shippo: circles that overlap by quarters. */
static double rings(double x, double y)
{
    const double first = hypot(from_multiple(x, 1), from_multiple(y, 1));
    const double second = hypot(from_multiple(x - 0.5, 1), from_multiple(y - 0.5, 1));
    return fmin(fmax(first, second) - 0.5, fmin(first, second) - 0.05);
}

/* Ichimatsu. */
static double check(double x, double y)
{
    const double distance = fmin(from_multiple(x, 0.5), from_multiple(y, 0.5));
    return (x < 0.5) == (y < 0.5) ? -distance : distance;
}

/* Komochi-jima: a broad stripe with a thin one beside it. */
static double stripes(double x, double y)
{
    (void)y;
    return fmin(fabs(x - 0.3) - 0.16, fabs(x - 0.62) - 0.04);
}

/* Kanoko: the small rings that tie-dyeing leaves. */
static double dots(double x, double y)
{
    return fabs(hg_length(from_lattice(x, y)) - 0.21) - 0.1;
}

/* Of dabs that are strewn over a tile, each with its thick end to the left. `slant` is the rise over the run. */
static double from_dabs(double x, double y, uint32_t count, struct hg_vec2 size, double slant)
{
    double nearest = INFINITY;
    for (uint32_t i = 0; i < count; i++) {
        const double scale = 0.55 + 0.6 * hg_random(i, 2);
        const double across = remainder(x - i * 0.618034 - 0.1 * hg_random(i, 0), 1);
        const double down = remainder(y - ((double)i + hg_random(i, 1)) / count, 1) + slant * across;
        const double along = hg_clamp(across / (scale * size.x), -1, 1);
        const double radius = scale * size.y * (1 - 0.35 * along) * (1 - 0.7 * along * along);
        nearest = fmin(nearest, hypot(across - along * scale * size.x, down) - radius);
    }
    return nearest;
}

/* Tentai: the dots that stand for moss on rock. */
static double moss(double x, double y)
{
    return from_dabs(x, y, 17, (struct hg_vec2){0.022, 0.02}, 0.35);
}

static double ripples(double x, double y)
{
    return from_dabs(x, y + 0.012 * sin(6 * HG_PI * x), 7, (struct hg_vec2){0.24, 0.007}, 0);
}

/* Kasuri: the short, blurred strokes of cloth that is woven from dyed thread. */
static double weave(double x, double y)
{
    return from_dabs(y, x, 21, (struct hg_vec2){0.11, 0.011}, 0);
}

const char *const hg_pattern_names[] = {"none",    "waves", "hemp", "tortoise", "rings", "check",
                                        "stripes", "dots",  "moss", "ripples",  "weave", NULL};

/* In the order of the names, after "none". */
static const struct motif {
    double (*distance)(double x, double y);
    double height;
} motifs[] = {{waves, 0.5}, {hemp, ROOT_3}, {tortoise, ROOT_3}, {rings, 1},   {check, 1},
              {stripes, 1}, {dots, ROOT_3}, {moss, 1},          {ripples, 1}, {weave, 1}};

static const struct motif *find_motif(const char *name)
{
    for (size_t i = 0; i < HG_COUNT(motifs); i++)
        if (strcasecmp(name, hg_pattern_names[i + 1]) == 0)
            return &motifs[i];
    return NULL;
}

_Static_assert(HG_COUNT(motifs) == HG_PATTERN_COUNT, "one for each name");

size_t hg_pattern_number(const char *name)
{
    return find_motif(name) ? (size_t)(find_motif(name) - motifs) + 1 : 0;
}

bool hg_pattern_is_built_in(const char *name)
{
    return find_motif(name) != NULL;
}

bool hg_pattern_image(const struct hg_context *context, const char *name, struct hg_image *image,
                      struct hg_error *error)
{
    const struct motif *motif = find_motif(name);
    if (!motif)
        return hg_settings_image(context, name, image, error);

    const uint32_t height = (uint32_t)lround(TILE_WIDTH * motif->height);
    uint8_t *pixels = HG_NEW(context->memory, uint8_t, (size_t)4 * TILE_WIDTH * height);
    if (!hg_arena_ok(context->memory, error))
        return false;

    for (size_t y = 0; y < height; y++) {
        for (size_t x = 0; x < TILE_WIDTH; x++) {
            const double distance =
                motif->distance(((double)x + 0.5) / TILE_WIDTH, ((double)y + 0.5) / height * motif->height);
            pixels[4 * (y * TILE_WIDTH + x) + 3] = hg_to_byte((float)(0.5 - distance * TILE_WIDTH));
        }
    }
    *image = (struct hg_image){TILE_WIDTH, height, 4, pixels};
    return true;
}
