#include "shade/tones.h"

#include "base/words.h"

#include <string.h>

static const double brightest_level = 10;

/* Reads one tone and the comma after it, if there is more. */
static bool scan_tone(const char **cursor, double *width, double *level)
{
    *cursor += strspn(*cursor, " \t");
    if (!hg_scan_number(cursor, false, width) || **cursor != ':')
        return false;
    ++*cursor;
    if (!hg_scan_number(cursor, false, level))
        return false;
    *cursor += strspn(*cursor, " \t");
    *cursor += **cursor == ',' && (*cursor)[1];
    return *width > 0 && *width <= 1e9 && *level >= 0 && *level <= brightest_level;
}

static bool parse_tones(const struct hg_option *option, const char *text, void *member, struct hg_error *error)
{
    (void)option;
    *(const char **)member = text;
    double width = 0;
    double level = 0;
    for (const char *cursor = text; scan_tone(&cursor, &width, &level);)
        if (!*cursor)
            return true;
    return hg_fail(error,
                   "'%s' is not a table of tones; give widths above 0 and levels from 0 to %g, dark ones first, as in "
                   "3:0.5,5:1",
                   text, brightest_level);
}

const struct hg_option_type hg_option_tones = {"WIDTH:LEVEL,...", 0, parse_tones};

/* The ends are sums of widths on any scale, until this. */
static void finish(struct hg_tones *tones)
{
    const float total = tones->count ? tones->items[tones->count - 1].end : 1;
    vec3s sum = glms_vec3_zero();
    float start = 0;
    for (struct hg_tone *tone = tones->items; tone && tone < tones->items + tones->count; tone++) {
        tone->end /= total;
        tone->sum_before = sum;
        sum = glms_vec3_muladds(tone->level, tone->end - start, sum);
        start = tone->end;
    }
}

struct hg_tones hg_tones_from_text(const char *text, struct hg_arena *arena)
{
    struct hg_tones tones = {0};
    double width = 0;
    double level = 0;
    double end = 0;
    while (scan_tone(&text, &width, &level)) {
        end += width;
        HG_PUSH(arena, &tones,
                (struct hg_tone){.end = (float)fmax(end, 1e-30), .level = glms_vec3_broadcast((float)level)});
    }
    finish(&tones);
    return tones;
}

struct hg_tones hg_tones_from_ramp(const struct hg_image *ramp, struct hg_arena *arena)
{
    struct hg_tones tones = {0};
    const bool is_upright = ramp->height > ramp->width;
    for (size_t i = 0; i < HG_MAX(ramp->width, ramp->height); i++) {
        const size_t x = is_upright ? ramp->width / 2 : i;
        const size_t y = is_upright ? ramp->height - 1 - i : ramp->height / 2;
        const uint8_t *pixel = ramp->pixels + y * hg_image_row_size(ramp) + x * ramp->channels;
        const vec3s colour = glms_vec3_divs((vec3s){{pixel[0], pixel[1], pixel[2]}}, UINT8_MAX);
        const vec3s level = glms_vec3_lerp(glms_vec3_one(), colour, (float)pixel[3] / UINT8_MAX);
        HG_PUSH(arena, &tones, (struct hg_tone){.end = (float)i + 1, .level = level});
    }
    finish(&tones);
    return tones;
}

/* The first and the last tone go on for ever. */
static const struct hg_tone *tone_at(const struct hg_tones *tones, float light)
{
    size_t at = 0;
    for (size_t left = tones->count; left > 1; left -= left / 2)
        at += tones->items[at + left / 2 - 1].end <= light ? left / 2 : 0;
    return &tones->items[at];
}

bool hg_tones_are_even(const struct hg_tones *tones, float light, float reach)
{
    return tone_at(tones, light - reach) == tone_at(tones, light + reach);
}

static vec3s sum_up_to(const struct hg_tones *tones, const struct hg_tone *tone, float light)
{
    return glms_vec3_muladds(tone->level, light - (tone > tones->items ? tone[-1].end : 0), tone->sum_before);
}

vec3s hg_tones_level(const struct hg_tones *tones, float light, float spread)
{
    const float ends[2] = {light - spread / 2, light + spread / 2};
    const struct hg_tone *first = tone_at(tones, ends[0]);
    const struct hg_tone *last = tone_at(tones, ends[1]);
    if (first == last || spread < 1e-4F) /* a smaller one would magnify the sums' rounding */
        return tone_at(tones, light)->level;
    return glms_vec3_divs(glms_vec3_sub(sum_up_to(tones, last, ends[1]), sum_up_to(tones, first, ends[0])),
                          ends[1] - ends[0]);
}
