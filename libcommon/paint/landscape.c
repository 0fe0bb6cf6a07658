#include "paint/landscape.h"

#include "base/noise.h"

#include <stdlib.h>

/* Lengths here are in thousandths of the picture's shorter side. */
static const double step = 2.5;

/* In thousandths of the height. A view from above that puts the horizon higher than this shows only the ground. */
enum { HIGHEST_HORIZON = 270 };

/* A picture may be a thin strip. Marks are strewn over no more of it than this. */
static const double longest_side = 20000;

struct carver {
    const struct hg_scenery *scenery;
    struct hg_vec2 size;
    double unit; /* in pixels */
    double horizon;
    vec3s paper, blue, warm, green, straw, red, key;
    uint32_t draws;
    struct hg_flat flat; /* in hand */
    struct hg_flats flats;
    struct hg_arena *arena;
};

static double chance(struct carver *carver, double least, double most)
{
    return least + (most - least) * hg_random(carver->scenery->seed, carver->draws++);
}

static vec3s tint(const struct carver *carver, vec3s ink, float share)
{
    return hg_dilute(ink, carver->paper, share * (0.6F + 0.4F * share));
}

static void add_point(struct carver *carver, double x, double y)
{
    HG_PUSH(carver->arena, &carver->flat.loops.points, (struct hg_vec2){x * carver->unit, y * carver->unit});
}

/* Ends the flat in hand. */
static void wipe(struct carver *carver, vec3s upper, vec3s lower, double top, double depth)
{
    HG_PUSH(carver->arena, &carver->flats,
            (struct hg_flat){carver->flat.loops, {upper, lower}, {top * carver->unit, (top + depth) * carver->unit}});
    carver->flat = (struct hg_flat){0};
}

static void ink(struct carver *carver, vec3s colour)
{
    wipe(carver, colour, colour, 0, 1);
}

/* An ellipse, whose rim strays by a share of its radius. */
static void add_blob(struct carver *carver, struct hg_vec2 centre, struct hg_vec2 radii, double roughness)
{
    const uint32_t seed = hg_hash(carver->scenery->seed, carver->draws++);
    const int count = (int)hg_clamp(4 * radii.x / step, 14, 400);
    for (int i = 0; i < count; i++) {
        const struct hg_vec2 way = {cos(2 * HG_PI * i / count), sin(2 * HG_PI * i / count)};
        const double reach = 1 + roughness * (hg_noise_2d(seed, 1.3 * way.x, 2.5 * way.y) +
                                              0.5 * hg_noise_2d(seed, 3 * way.x, 8 * way.y));
        add_point(carver, centre.x + reach * radii.x * way.x, centre.y + reach * radii.y * way.y);
    }
    hg_loops_close(&carver->flat.loops, carver->arena);
}

/* A stroke of the brush that is pointed at both ends. `bow` takes its middle to one side, and `wave` its quarters. */
struct brush_mark {
    struct hg_vec2 from, way;
    double width, bow, wave;
};

static void add_mark(struct carver *carver, struct brush_mark mark)
{
    const struct hg_vec2 aside = hg_normalize2((struct hg_vec2){-mark.way.y, mark.way.x});
    const int count = (int)hg_clamp(hg_length2(mark.way) / (2 * step), 6, 24);
    for (int i = 0; i < 2 * count; i++) {
        const double t = (double)(i < count ? i : 2 * count - i) / count;
        const double body = 4 * t * (1 - t);
        const double offset = mark.bow * body + mark.wave * sin(3 * HG_PI * t) +
                              (i < count ? -0.5 : 0.5) * mark.width * pow(body, 0.7) * (1.3 - 0.6 * t);
        add_point(carver, mark.from.x + t * mark.way.x + offset * aside.x,
                  mark.from.y + t * mark.way.y + offset * aside.y);
    }
    hg_loops_close(&carver->flat.loops, carver->arena);
}

/* A skyline, which fills all below it. It may have a peak, and scallops. */
struct skyline {
    double level, height, wavelength;
    double peak_x, peak_height, scallop;
};

static void add_land(struct carver *carver, struct skyline line)
{
    const uint32_t seed = hg_hash(carver->scenery->seed, carver->draws++);
    for (int i = 0; (i - 1) * step < carver->size.x; i++) {
        const double x = i * step;
        const double t = x / line.wavelength;
        const double roll = 0.62 * hg_noise_2d(seed, t, 0) + 0.28 * (1 - 2 * fabsf(hg_noise_2d(seed, 2.3 * t, 7))) +
                            0.07 * hg_noise_2d(seed, 9 * t, 3);
        const double flank = fmax(fabs(x - line.peak_x) / (line.peak_height + 1), 0.13);
        const double peak = line.peak_height * (exp(0.13 - flank) + (flank <= 0.13 ? 0.018 * sin(0.55 * x) : 0));
        const double scallop = line.scallop * fabs(sin(x / 22 + 2.5 * hg_noise_2d(seed, x / 70, 11)));
        add_point(carver, x, line.level - line.height * roll - peak + scallop);
    }
    add_point(carver, carver->size.x + step, carver->size.y);
    add_point(carver, 0, carver->size.y);
    hg_loops_close(&carver->flat.loops, carver->arena);
}

/* The x that is a share of the width in from one side, or from the other. */
static double to_side(const struct carver *carver, bool is_other, double share)
{
    return carver->size.x * ((carver->scenery->seed & 1) != is_other ? 1 - share : share);
}

/* Long banks, each a few tongues that lie on one another. */
static void cut_clouds(struct carver *carver, vec3s colour)
{
    for (int bank = 0; bank < 3; bank++) {
        const struct hg_vec2 middle = {to_side(carver, bank % 2, chance(carver, 0.04, 0.26)),
                                       carver->horizon * (0.27 + 0.17 * bank)};
        for (int i = 0; i < 4; i++) {
            const double length = chance(carver, 230, 520) * (i == 1 || i == 2 ? 1.2 : 0.7);
            const double x = middle.x + chance(carver, -110, 110) - length / 2;
            add_mark(carver, (struct brush_mark){{x, middle.y + 10 * i}, {length, 0}, chance(carver, 12, 19), -2, 1.5});
        }
    }
    ink(carver, colour);
}

static void cut_hills(struct carver *carver, vec3s far, vec3s near, vec3s foot)
{
    add_land(carver, (struct skyline){carver->horizon - 105, 75, 330, .peak_height = 0});
    wipe(carver, far, foot, carver->horizon - 150, 135);
    add_land(carver, (struct skyline){carver->horizon - 30, 52, 260, .peak_height = 0});
    wipe(carver, near, foot, carver->horizon - 65, 85);
}

static void cut_sea(struct carver *carver)
{
    const double depth = fmin(190, 0.3 * carver->horizon);
    const double level = carver->horizon - depth;
    add_land(carver, (struct skyline){level + 6, 15, 150, to_side(carver, true, 0.17), 0.72 * depth, 0});
    wipe(carver, tint(carver, carver->blue, 0.8F), tint(carver, carver->blue, 0.1F), level - 0.72 * depth, 0.8 * depth);
    add_land(carver, (struct skyline){level, .wavelength = 1});
    wipe(carver, tint(carver, carver->blue, 0.88F), tint(carver, carver->blue, 0.3F), level - 0.1 * depth,
         0.85 * depth);
    for (int i = 0; i < carver->size.x / 26; i++) {
        const double nearness = sqrt(chance(carver, 0.02, 1));
        const struct hg_vec2 from = {chance(carver, -100, carver->size.x), level + nearness * depth};
        add_mark(carver,
                 (struct brush_mark){
                     from, {nearness * chance(carver, 70, 190), 0}, 0.8 + 1.8 * nearness, -2 * nearness, 2 * nearness});
    }
    add_land(carver, (struct skyline){carver->horizon - 20, 20, 420, .scallop = 7});
    ink(carver, carver->paper);
}

/* `nearness` gets the size of a mark there, which is about 1 at the foot of the picture. */
static struct hg_vec2 place_on_ground(struct carver *carver, double *nearness)
{
    const double top = fmax(carver->horizon + 30, 0);
    *nearness = chance(carver, 0, 1);
    const struct hg_vec2 place = {chance(carver, 0, carver->size.x), top + *nearness * (carver->size.y - top)};
    *nearness = 0.5 + 0.6 * *nearness;
    return place;
}

/* Drifts of dots, as on sand or rock. */
static void add_dots(struct carver *carver, double share)
{
    for (int drift = 0; drift < share * carver->size.x / 55; drift++) {
        double scale = 0;
        const struct hg_vec2 middle = place_on_ground(carver, &scale);
        for (int i = 0; i < 9; i++) {
            const double radius = scale * chance(carver, 0.9, 2.5);
            const double x = middle.x + scale * chance(carver, -45, 45);
            add_blob(carver, (struct hg_vec2){x, middle.y + scale * chance(carver, -7, 7)},
                     (struct hg_vec2){1.6 * radius, radius}, 0.2);
        }
    }
}

static void add_tufts(struct carver *carver, double share)
{
    for (int tuft = 0; tuft < share * carver->size.x / 95; tuft++) {
        double scale = 0;
        const struct hg_vec2 root = place_on_ground(carver, &scale);
        for (int i = -3; i <= 3; i++) {
            const double height = scale * chance(carver, 22, 46) * (1 - 0.12 * abs(i));
            const double lean = scale * (5 * i + chance(carver, 0, 8));
            add_mark(carver, (struct brush_mark){
                                 {root.x + 3 * scale * i, root.y}, {lean, -height}, 2.3 * scale, -0.14 * lean, 0});
        }
    }
}

/* With a darker patch under the subject. */
static void cut_ground(struct carver *carver, vec3s far, vec3s near, vec3s patch)
{
    const struct hg_scenery *scenery = carver->scenery;
    add_land(carver, (struct skyline){carver->horizon, 18, 420, .peak_height = 0});
    wipe(carver, far, near, carver->horizon, 0.8 * (carver->size.y - carver->horizon));
    if (!scenery->is_grounded)
        return;

    const struct hg_vec2 per = hg_scale2(carver->size, 1e-3);
    const struct hg_vec2 radii = {
        1.2 * scenery->spread[0] * per.x + 60,
        fmin(0.72 * scenery->spread[1] * per.y + 12, scenery->feet[1] * per.y - carver->horizon)};
    add_blob(carver, (struct hg_vec2){scenery->feet[0] * per.x, scenery->feet[1] * per.y + 0.15 * radii.y}, radii,
             0.16);
    ink(carver, patch);
}

static void add_specks(struct carver *carver, double count, double depth, double radius)
{
    for (int i = 0; i < count * carver->size.x / 1000; i++) {
        const double own = radius * chance(carver, 0.4, 1);
        const double x = chance(carver, 0, carver->size.x);
        add_blob(carver, (struct hg_vec2){x, chance(carver, 0, depth)}, (struct hg_vec2){own, own}, 0.15);
    }
}

/* It has the sun or a far peak, over a green field or a dry one. */
static void cut_open_sky(struct carver *carver, bool has_sky)
{
    const bool has_sun = chance(carver, 0, 1) < 0.55;
    const vec3s field = chance(carver, 0, 1) < 0.5 ? carver->green : glms_vec3_lerp(carver->straw, carver->warm, 0.4F);
    if (has_sky && has_sun) {
        add_blob(carver, (struct hg_vec2){to_side(carver, true, chance(carver, 0.1, 0.2)), 0.4 * carver->horizon},
                 (struct hg_vec2){62, 62}, 0);
        ink(carver, tint(carver, carver->red, 0.92F));
    } else if (has_sky) {
        const double height = fmin(300, 0.5 * carver->horizon);
        add_land(carver, (struct skyline){carver->horizon - 40, 8, 150, to_side(carver, true, 0.15), height, 0});
        wipe(carver, tint(carver, carver->red, 0.9F), tint(carver, carver->warm, 0.8F), carver->horizon - 40 - height,
             1.1 * height);
    }
    if (has_sky) {
        cut_clouds(carver, carver->paper);
        cut_hills(carver, tint(carver, carver->blue, 0.42F), tint(carver, carver->blue, 0.8F),
                  tint(carver, carver->blue, 0.04F));
    }
    cut_ground(carver, tint(carver, field, 0.8F), tint(carver, field, 0.25F), tint(carver, field, 0.97F));
    add_tufts(carver, 1);
    add_dots(carver, 0.5);
    ink(carver, carver->key);
}

static void cut_shore(struct carver *carver, bool has_sky)
{
    if (has_sky) {
        cut_clouds(carver, tint(carver, carver->blue, 0.34F));
        cut_sea(carver);
    }
    cut_ground(carver, tint(carver, carver->warm, 0.9F), tint(carver, carver->warm, 0.4F),
               glms_vec3_lerp(carver->warm, carver->blue, 0.16F));
    add_dots(carver, 1);
    add_tufts(carver, 0.3);
    ink(carver, carver->key);
}

static void cut_night(struct carver *carver, bool has_sky)
{
    if (has_sky) {
        add_blob(carver, (struct hg_vec2){to_side(carver, true, 0.17), 0.33 * carver->horizon},
                 (struct hg_vec2){84, 84}, 0);
        add_specks(carver, 45, 0.6 * carver->horizon, 2.3);
        ink(carver, carver->paper);
        cut_clouds(carver, tint(carver, carver->blue, 0.6F));
        cut_hills(carver, carver->blue, hg_deepen(carver->blue, carver->paper, 1.3F),
                  tint(carver, carver->blue, 0.55F));
    }
    cut_ground(carver, tint(carver, carver->blue, 0.3F), tint(carver, carver->blue, 0.7F),
               tint(carver, carver->blue, 0.8F));
    add_tufts(carver, 1.6);
    ink(carver, carver->key);
}

static void cut_rain(struct carver *carver, bool has_sky)
{
    if (has_sky)
        cut_hills(carver, tint(carver, carver->key, 0.36F), tint(carver, carver->key, 0.62F),
                  tint(carver, carver->key, 0.12F));
    cut_ground(carver, tint(carver, carver->green, 0.9F), tint(carver, carver->green, 0.45F),
               tint(carver, carver->blue, 0.45F));
    add_tufts(carver, 0.6);
    for (int i = 0; i < carver->size.x / 7; i++) {
        const double length = chance(carver, 260, 620);
        const double x = chance(carver, 0, carver->size.x + 150);
        add_mark(carver, (struct brush_mark){{x, chance(carver, -300, carver->size.y - 200)},
                                             {(i % 3 ? -0.24 : -0.17) * length, length},
                                             .width = 1.05});
    }
    ink(carver, carver->key);
}

static void cut_snow(struct carver *carver, bool has_sky)
{
    if (has_sky)
        cut_hills(carver, carver->paper, carver->paper, tint(carver, carver->blue, 0.34F));
    cut_ground(carver, carver->paper, carver->paper, tint(carver, carver->blue, 0.17F));
    add_tufts(carver, 0.3);
    add_dots(carver, 0.25);
    ink(carver, tint(carver, carver->blue, 0.75F));
    add_specks(carver, 330, carver->size.y, 4.6);
    ink(carver, carver->paper);
}

static void cut_plain(struct carver *carver, bool has_sky)
{
    (void)has_sky;
    cut_ground(carver, hg_deepen(carver->warm, carver->paper, 1.25F), tint(carver, carver->warm, 0.5F),
               hg_deepen(carver->warm, carver->paper, 1.6F));
}

struct hg_flats hg_landscape_cut(const struct hg_scenery *scenery, const struct hg_palette *palette,
                                 struct hg_vec2 size, struct hg_arena *arena)
{
    static void (*const cutters[])(struct carver * carver, bool has_sky) = {
        [HG_PLAIN] = cut_plain, [HG_OPEN_SKY] = cut_open_sky, [HG_SHORE] = cut_shore,
        [HG_NIGHT] = cut_night, [HG_RAIN] = cut_rain,         [HG_SNOW] = cut_snow};
    const double unit = fmax(fmin(size.x, size.y) / 1000, fmax(size.x, size.y) / longest_side);
    const bool has_sky = scenery->horizon >= HIGHEST_HORIZON;
    struct carver carver = {
        .scenery = scenery,
        .size = hg_scale2(size, 1 / unit),
        .unit = unit,
        .horizon = has_sky ? scenery->horizon * size.y / unit / 1000 : -50,
        .paper = palette->substrate,
        .blue = palette->sky,
        .warm = palette->horizon,
        .green = glms_vec3_lerp(hg_palette_match(palette, hg_colour_from_hex(HG_CELADON)),
                                hg_palette_match(palette, hg_colour_from_hex(HG_GRASS)), 0.75F),
        .straw = glms_vec3_lerp(hg_palette_match(palette, hg_colour_from_hex(HG_OCHRE)),
                                hg_palette_match(palette, hg_colour_from_hex(HG_GRASS)), 0.45F),
        .red = hg_palette_match(palette, hg_colour_from_hex(HG_VERMILION)),
        .key = palette->key,
        .arena = arena,
    };
    if (cutters[scenery->kind])
        cutters[scenery->kind](&carver, has_sky);
    return carver.flats;
}
