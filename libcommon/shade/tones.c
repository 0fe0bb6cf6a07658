#include "shade/tones.h"

#include "base/words.h"
#include "paint/formulas.h"

#include <string.h>

static const double brightest_level = 10;

/* Light that is this close to the edge of a band is near it, however slowly it changes along the row. */
static const float least_reach = 0.04F;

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
static void normalise(struct hg_tones *tones, struct hg_arena *arena)
{
    const float total = tones->count ? tones->items[tones->count - 1].end : 1;
    vec3s sum = glms_vec3_zero();
    float start = 0;
    for (struct hg_tone *tone = tones->items; tone && tone < tones->items + tones->count; tone++) {
        tone->end /= total;
        tone->sum_before = sum;
        sum = glms_vec3_muladds(tone->level, tone->end - start, sum);
        if (tone == tones->items || tone == tones->items + tones->count - 1 || tone->end - start > 2 * least_reach)
            HG_PUSH(arena, &tones->broad, (uint32_t)(tone - tones->items));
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
    normalise(&tones, arena);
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
    normalise(&tones, arena);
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

HG_VECTORISED static void apply_even(const struct hg_tones *tones, struct hg_span *restrict span,
                                     bool *restrict is_near_edge)
{
    const int count = span->count;
    float reaches[HG_SPAN_LENGTH];
    float done[HG_SPAN_LENGTH] = {0};
    for (int i = 1; i < count - 1; i++)
        reaches[i] = least_reach + fabsf(span->shade[i + 1] - span->shade[i - 1]);
    reaches[0] = least_reach + fabsf(span->shade[count > 1] - span->shade[0]);
    reaches[count - 1] = least_reach + fabsf(span->shade[count - 1] - span->shade[HG_MAX(count - 2, 0)]);

    for (size_t k = 0; k < tones->broad.count; k++) {
        const uint32_t at = tones->broad.items[k];
        const float start = at ? tones->items[at - 1].end : -INFINITY;
        const float end = at + 1 < tones->count ? tones->items[at].end : INFINITY;
        const vec3s level = tones->items[at].level;
        for (int i = 0; i < count; i++) {
            const float room = HG_MIN(span->shade[i] - start, end - span->shade[i]);
            const float is_within = room > reaches[i] ? 1 : 0;
            for (int c = 0; c < 3; c++)
                span->colour[c][i] *= 1 + is_within * (level.raw[c] - 1);
            done[i] += is_within;
        }
    }
    for (int i = 0; i < count; i++)
        is_near_edge[i] = done[i] == 0;
}

void hg_tones_apply_even(const struct hg_tones *tones, struct hg_span *span, bool *is_near_edge)
{
    apply_even(tones, span, is_near_edge);
}

static float sum_up_to(const struct hg_tones *tones, const struct hg_tone *tone, float light, int channel)
{
    return tone_sum(tone->sum_before.raw[channel], tone->level.raw[channel], tone > tones->items ? tone[-1].end : 0,
                    light);
}

vec3s hg_tones_level(const struct hg_tones *tones, float light, float spread)
{
    const float ends[2] = {light - spread / 2, light + spread / 2};
    const struct hg_tone *first = tone_at(tones, ends[0]);
    const struct hg_tone *last = tone_at(tones, ends[1]);
    if (first == last)
        return first->level;
    if (spread_is_slight(spread))
        return tone_at(tones, light)->level;

    vec3s level;
    for (int c = 0; c < 3; c++)
        level.raw[c] = (sum_up_to(tones, last, ends[1], c) - sum_up_to(tones, first, ends[0], c)) / (ends[1] - ends[0]);
    return level;
}
