#include "paint/ink.h"

#include "base/words.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_NAME = 64, MAX_PERCENT = 300 };

struct named_colour {
    const char *name;
    uint32_t hex;
};

static const char *const kinds[] = {[HG_INK_AUTO] = "auto", [HG_INK_NONE] = "none", [HG_INK_SUBSTRATE] = "paper"};

static const struct named_colour pigments[] = {
    {"soot", HG_SOOT},     {"grey", HG_GREY},           {"shell", HG_SHELL},         {"prussian", HG_PRUSSIAN},
    {"indigo", HG_INDIGO}, {"dayflower", HG_DAYFLOWER}, {"safflower", HG_SAFFLOWER}, {"vermilion", HG_VERMILION},
    {"rust", HG_RUST},     {"bark", HG_BARK},           {"ochre", HG_OCHRE},         {"gamboge", HG_GAMBOGE},
    {"grass", HG_GRASS},   {"pine", HG_PINE},           {"celadon", HG_CELADON},     {"purple", HG_PURPLE},
    {"black", 0x000000},   {"white", 0xffffff},
};

static const struct named_colour colour_words[] = {
    {"green", HG_PINE},    {"leaf", HG_PINE},      {"leaves", HG_PINE},      {"foliage", HG_PINE},
    {"blue", HG_PRUSSIAN}, {"water", HG_PRUSSIAN}, {"glass", HG_DAYFLOWER},  {"yellow", HG_GAMBOGE},
    {"gold", HG_GAMBOGE},  {"brass", HG_OCHRE},    {"orange", HG_VERMILION}, {"pink", 0xe6a5a0},
    {"red", HG_SAFFLOWER}, {"brick", HG_RUST},     {"brown", HG_BARK},       {"wood", HG_BARK},
    {"violet", HG_PURPLE}, {"gray", HG_GREY},      {"stone", HG_GREY},       {"steel", HG_GREY},
    {"ivory", HG_SHELL},   {"bone", HG_SHELL},     {"snow", HG_SHELL},
};

const char *hg_ink_name(size_t index)
{
    if (index < HG_COUNT(kinds))
        return kinds[index];
    return index - HG_COUNT(kinds) < HG_COUNT(pigments) ? pigments[index - HG_COUNT(kinds)].name : NULL;
}

vec3s hg_colour_from_hex(uint32_t hex)
{
    return glms_vec3_divs((vec3s){{(float)(hex >> 16 & 0xff), (float)(hex >> 8 & 0xff), (float)(hex & 0xff)}},
                          UINT8_MAX);
}

vec3s hg_dilute(vec3s ink, vec3s substrate, float strength)
{
    /* A channel at 0 would stay black at any strength. */
    const float darkest = 0.02F;
    for (int channel = 0; channel < 3 && strength != 1; channel++) {
        const float base = fmaxf(substrate.raw[channel], darkest);
        ink.raw[channel] = fminf(base * powf(fmaxf(ink.raw[channel], darkest) / base, strength), 1);
    }
    return ink;
}

vec3s hg_ink_colour(struct hg_ink ink, vec3s automatic, vec3s substrate)
{
    if (ink.kind == HG_INK_NONE || ink.kind == HG_INK_SUBSTRATE)
        return substrate;
    return hg_dilute(ink.kind == HG_INK_AUTO ? automatic : ink.colour, substrate, ink.strength);
}

static bool match_start(const char *word, const struct named_colour *table, size_t count, vec3s *colour)
{
    for (size_t i = 0; i < count; i++) {
        if (strncasecmp(word, table[i].name, strlen(table[i].name)) == 0) {
            *colour = hg_colour_from_hex(table[i].hex);
            return true;
        }
    }
    return false;
}

bool hg_colour_from_name(const char *name, vec3s *colour)
{
    for (const char *at = name; *at; at++) {
        const bool starts_word = at == name || !isalpha((unsigned char)at[-1]) ||
                                 (isupper((unsigned char)*at) && islower((unsigned char)at[-1]));
        if (starts_word && (match_start(at, colour_words, HG_COUNT(colour_words), colour) ||
                            match_start(at, pigments, HG_COUNT(pigments), colour)))
            return true;
    }
    return false;
}

static bool parse_hex(const char *word, vec3s *colour, struct hg_error *error)
{
    const size_t digits = strspn(word + 1, "0123456789abcdefABCDEF");
    if (word[1 + digits] || (digits != 3 && digits != 6))
        return hg_fail(error, "'%s' is not a colour; write it like #1b3f66", word);

    const uint32_t hex = (uint32_t)strtoul(word + 1, NULL, 16);
    *colour = hg_colour_from_hex(digits == 6 ? hex : 0x11 * ((hex & 0xf00) << 8 | (hex & 0xf0) << 4 | (hex & 0xf)));
    return true;
}

static bool parse_colour(const char *word, struct hg_ink *ink, struct hg_error *error)
{
    for (size_t i = 0; i < HG_COUNT(kinds); i++)
        if (strcasecmp(word, kinds[i]) == 0)
            ink->kind = (enum hg_ink_kind)i;
    if (ink->kind != HG_INK_COLOUR)
        return true;
    if (word[0] == '#')
        return parse_hex(word, &ink->colour, error);

    char names[HG_COUNT(pigments) * MAX_NAME] = "";
    struct hg_suggestion suggestion = {.typed = word};
    for (size_t i = 0; i < HG_COUNT(pigments); i++) {
        if (strcasecmp(word, pigments[i].name) == 0) {
            ink->colour = hg_colour_from_hex(pigments[i].hex);
            return true;
        }
        snprintf(names + strlen(names), MAX_NAME, "%s, ", pigments[i].name);
        hg_suggestion_offer(&suggestion, pigments[i].name);
    }
    if (suggestion.best)
        return hg_fail(error, "'%s' is not an ink; did you mean %s?", word, suggestion.best);
    return hg_fail(error, "'%s' is not an ink; use %spaper, auto, none or #rrggbb", word, names);
}

static bool parse_ink(const struct hg_option *option, const char *text, void *member, struct hg_error *error)
{
    (void)option;
    const size_t length = strcspn(text, " \t:");
    char word[MAX_NAME];
    snprintf(word, sizeof word, "%.*s", (int)HG_MIN(length, sizeof word - 1), text);
    struct hg_ink ink = {.kind = HG_INK_COLOUR, .strength = 1};
    if (!parse_colour(word, &ink, error))
        return false;

    const char *rest = text + length + strspn(text + length, " \t:");
    double percent = 100;
    if (*rest && (!hg_scan_number(&rest, true, &percent) || strcmp(rest + strspn(rest, " "), "%") != 0 || percent < 0 ||
                  percent > MAX_PERCENT))
        return hg_fail(error,
                       "in '%s', what follows the ink is not a strength from 0%% to %d%%; write it like indigo 40%%",
                       text, MAX_PERCENT);
    ink.strength = (float)(percent / 100);
    *(struct hg_ink *)member = ink;
    return true;
}

const struct hg_option_type hg_option_ink = {"INK", 0, parse_ink};

bool hg_named_ink_next(const char **cursor, struct hg_named_ink *ink, struct hg_error *error)
{
    const char *start = *cursor + strspn(*cursor, " ");
    size_t length = strcspn(start, ",");
    *cursor = start[length] ? start + length + 1 : NULL;
    while (length > 0 && start[length - 1] == ' ')
        length--;

    const char *equals = memchr(start, '=', length);
    const char *value = equals ? equals + 1 + strspn(equals + 1, " ") : start;
    char text[MAX_NAME];
    struct hg_ink parsed;
    snprintf(text, sizeof text, "%.*s", (int)HG_MAX(start + length - value, 0), value);
    if (!parse_ink(NULL, text, &parsed, error))
        return false;
    if (parsed.kind != HG_INK_COLOUR)
        return hg_fail(error, "'%s' has no colour; name a pigment, or write it like pink=#ff48b0", text);

    size_t name_length = equals && equals > start ? (size_t)(equals - start) : length;
    while (name_length > 1 && start[name_length - 1] == ' ')
        name_length--;
    snprintf(ink->name, sizeof ink->name, "%.*s", (int)HG_MIN(name_length, sizeof ink->name - 1), start);
    hg_make_printable(ink->name, strlen(ink->name));
    ink->colour = hg_dilute(parsed.colour, glms_vec3_one(), parsed.strength);
    return true;
}

const char *hg_pigment_like(vec3s colour, bool *is_pale)
{
    static const float strengths[] = {1, 1.3F, 0.75F, 0.55F, 0.4F, 0.28F, 0.18F, 0.1F};
    const char *name = NULL;
    float least = INFINITY;
    for (const struct named_colour *pigment = pigments; pigment->hex; pigment++)
        for (size_t s = 0; s < HG_COUNT(strengths) && pigment->hex != HG_SHELL; s++) {
            const vec3s thinned = hg_dilute(hg_colour_from_hex(pigment->hex), glms_vec3_one(), strengths[s]);
            const float distance = glms_vec3_distance(colour, thinned) + 0.005F * (float)s;
            if (distance < least) {
                least = distance;
                name = pigment->name;
                *is_pale = strengths[s] < 0.6F && colour.x + 2 * colour.y + colour.z > 2.3F;
            }
        }
    return name;
}
