#include "paint/palette.h"

#include "paint/base_colour.h"
#include "paint/oklab.h"

#include <string.h>
#include <strings.h>

enum { MOST_BUILT_IN_INKS = 16, MOST_PAIRED_INKS = 6 };

struct palette_settings {
    const char *palette;
    struct hg_ink substrate;
};

static bool is_list(const char *value)
{
    return strchr(value, '#') && strpbrk(value, ",=") && !strchr(value, '/');
}

bool hg_palette_is_file(const char *value)
{
    return strpbrk(value, "./") && !is_list(value);
}

static bool parse_palette(const struct hg_option *option, const char *text, void *member, struct hg_error *error)
{
    int index = 0;
    struct hg_named_ink ink;
    *(const char **)member = text;
    for (const char *cursor = is_list(text) ? text : NULL; cursor;)
        if (!hg_named_ink_next(&cursor, &ink, error))
            return false;
    return is_list(text) || hg_palette_is_file(text) || hg_option_choice.parse(option, text, &index, error);
}

const struct hg_option_type hg_option_palette = {"NAME|FILE", 0, parse_palette};

#define HG_SETTINGS struct palette_settings
const struct hg_option hg_palette_options[] = {
    {HG_OPTION("palette", palette, palette, "hiroshige"),
     .choices = HG_CHOICES("hiroshige", "hokusai", "harunobu", "aizuri", "sumi"),
     .help = "the paper, and the inks that auto stands for; a .gpl or .hex file, or one of"},
    {HG_OPTION("paper", ink, substrate, "auto"), .help = "the colour of the sheet"},
    {0},
};
#undef HG_SETTINGS

/* In the order of the option's choices. */
static const struct recipe {
    uint32_t substrate, key, wash, sky, horizon, blush;
    uint32_t inks[MOST_BUILT_IN_INKS + 1];
} recipes[] = {
    {0xf2e7cf,
     HG_SOOT,
     0xdcdcc4,
     0x1d3c60,
     0xe9c79a,
     0xdf8f93,
     {HG_INDIGO, HG_VERMILION, HG_OCHRE, HG_PINE, HG_SAFFLOWER, HG_GRASS, HG_PRUSSIAN, HG_BARK, HG_GAMBOGE, HG_PURPLE,
      HG_RUST, HG_CELADON, HG_GREY, HG_SOOT, HG_SHELL}},
    {0xf0e4c6,
     0x152c4d,
     0xd9dcc9,
     0x1f4a78,
     0xdfc48e,
     0x8fb0c4,
     {HG_RUST, HG_PRUSSIAN, HG_OCHRE, HG_PINE, HG_CELADON, HG_GRASS, HG_BARK, HG_GREY, HG_SOOT, HG_SHELL}},
    {0xf1e2c4,
     0x332a26,
     0xe6d6b0,
     0xc4706f,
     0xd9c98c,
     0xe6a79c,
     {HG_SAFFLOWER, HG_GRASS, HG_OCHRE, HG_PURPLE, HG_DAYFLOWER, HG_GAMBOGE, HG_BARK, HG_GREY, HG_SOOT, HG_SHELL}},
    {0xf3eddc, 0x12284a, 0xdfe3db, HG_PRUSSIAN, 0xb4cbd3, 0x9dbbd2, {HG_PRUSSIAN, HG_DAYFLOWER, HG_INDIGO, HG_SHELL}},
    {0xefe8d8, 0x1c1a19, 0xdfd9cb, 0x45464a, 0xcfc9bc, 0xb5b2ac, {HG_GREY, HG_SOOT, HG_SHELL}},
};

static void follow(const struct recipe *recipe, struct hg_palette *palette)
{
    palette->substrate = hg_colour_from_hex(recipe->substrate);
    palette->key = hg_colour_from_hex(recipe->key);
    palette->wash = hg_colour_from_hex(recipe->wash);
    palette->sky = hg_colour_from_hex(recipe->sky);
    palette->horizon = hg_colour_from_hex(recipe->horizon);
    palette->blush = hg_colour_from_hex(recipe->blush);
    for (; recipe->inks[palette->ink_count]; palette->ink_count++)
        palette->inks[palette->ink_count] = hg_colour_from_hex(recipe->inks[palette->ink_count]);
}

static vec3s nearest_ink(const struct hg_palette *palette, vec3s colour)
{
    const vec3s wanted = hg_oklab_from_srgb(colour);
    vec3s best = palette->inks[0];
    for (size_t i = 1; i < palette->ink_count; i++)
        if (glms_vec3_distance(wanted, hg_oklab_from_srgb(palette->inks[i])) <
            glms_vec3_distance(wanted, hg_oklab_from_srgb(best)))
            best = palette->inks[i];
    return best;
}

/* A model with no colour is shaded with the first, so that is the darkest. A few inks go further in pairs. */
static void add_overprints(struct hg_palette *palette)
{
    const size_t count = palette->own_count = palette->ink_count;
    vec3s *inks = palette->inks;
    for (size_t i = 1; i < count; i++)
        if (hg_oklab_from_srgb(inks[i]).x < hg_oklab_from_srgb(inks[0]).x) {
            inks[i] = inks[0];
            inks[0] = palette->own_inks[i].colour;
        }

    for (size_t i = 0; i < count * count && count <= MOST_PAIRED_INKS; i++) {
        if (i / count < i % count)
            inks[palette->ink_count++] = glms_vec3_mul(inks[i / count], inks[i % count]);
        if (i / count != i % count)
            inks[palette->ink_count++] =
                glms_vec3_mul(inks[i / count], glms_vec3_lerp(glms_vec3_one(), inks[i % count], 0.45F));
    }
    if (palette->ink_count + 2 <= HG_MOST_NAMED_INKS) {
        inks[palette->ink_count++] = palette->key;
        inks[palette->ink_count++] = hg_colour_from_hex(HG_SHELL);
    }
}

/* An entry that is named for a role takes it. The roles that are left go to the nearest inks, or their tints. */
static bool read_own(const char *list, struct hg_palette *palette, struct hg_arena *arena, struct hg_error *error)
{
    static const char *const names[] = {"paper", "key", "sky", "horizon", "wash", "blush"};
    vec3s *const roles[] = {&palette->substrate, &palette->key,  &palette->sky,
                            &palette->horizon,   &palette->wash, &palette->blush};
    bool is_set[HG_COUNT(names)] = {true, true};
    struct hg_named_ink *inks = HG_NEW(arena, struct hg_named_ink, HG_MOST_NAMED_INKS + 1);
    palette->own_inks = inks;
    palette->ink_count = 0;
    while (list && hg_arena_ok(arena, error)) {
        struct hg_named_ink *ink = &inks[palette->ink_count];
        if (!hg_named_ink_next(&list, ink, error))
            return false;
        size_t role = 0;
        while (role < HG_COUNT(names) && strcasecmp(ink->name, names[role]) != 0)
            role++;
        if (role < HG_COUNT(names)) {
            *roles[role] = ink->colour;
            is_set[role] = true;
        }
        if (role > 1 && palette->ink_count == HG_MOST_NAMED_INKS)
            return hg_fail(error, "the palette has over %d inks; take some out", HG_MOST_NAMED_INKS);
        if (role > 1)
            palette->inks[palette->ink_count++] = ink->colour;
    }
    if (!palette->ink_count)
        return !arena->failed && hg_fail(error, "the palette has only paper and a key; add an ink");

    add_overprints(palette);
    static const float shares[] = {[2] = 1, [3] = 0.55F, [4] = 0.14F, [5] = 0.5F};
    static const uint32_t likes[] = {[2] = HG_PRUSSIAN, [3] = HG_OCHRE, [4] = HG_DAYFLOWER, [5] = HG_SAFFLOWER};
    for (size_t role = 0; role < HG_COUNT(names); role++)
        if (!is_set[role])
            *roles[role] =
                glms_vec3_lerp(palette->substrate, nearest_ink(palette, hg_colour_from_hex(likes[role])), shares[role]);
    return true;
}

/* A stream never makes a stage open a file: only the command line does. */
static bool find_list(const struct hg_context *context, const char **value, struct hg_error *error)
{
    const char *given = hg_settings_value(context->command_line, hg_palette_options->name);
    if (!hg_palette_is_file(*value))
        return true;
    if (!context->load_palette || !given || strcmp(given, *value) != 0)
        return hg_fail(error, "the stream does not carry the palette '%s'; make it again with meshscene", *value);
    return context->load_palette(given, context->memory, value, error);
}

const struct hg_palette *hg_palette_choose(const struct hg_context *context, struct hg_error *error)
{
    struct palette_settings settings = {0};
    struct hg_palette *palette = HG_NEW(context->memory, struct hg_palette, 1);
    if (!hg_arena_ok(context->memory, error) || !hg_settings_for_scene(context, hg_palette_options, &settings, error))
        return NULL;

    const int index = hg_option_choice_index(hg_palette_options, settings.palette);
    follow(&recipes[HG_MAX(index, 0)], palette);
    if (index < 0 &&
        !(find_list(context, &settings.palette, error) && read_own(settings.palette, palette, context->memory, error)))
        return NULL;
    palette->substrate = hg_ink_colour(settings.substrate, palette->substrate, palette->substrate);
    return palette;
}

/* Lightness, and two axes of hue. A screen's colours are far stronger than any pigment, so strength counts little. */
static vec3s appearance(vec3s colour)
{
    const float red_green = colour.x - colour.y;
    const float yellow_blue = 0.6F * (colour.x + colour.y - 2 * colour.z);
    const float squeeze = 0.7F / (0.2F + hypotf(red_green, yellow_blue));
    return (vec3s){{0.3F * colour.x + 0.59F * colour.y + 0.11F * colour.z, red_green * squeeze, yellow_blue * squeeze}};
}

vec3s hg_palette_match(const struct hg_palette *palette, vec3s colour)
{
    static const float strengths[] = {1, 0.7F, 0.45F};
    const vec3s wanted = appearance(colour);
    vec3s best = palette->inks[0];
    float least = INFINITY;

    /* Judged on white, since the eye discounts the tint of the substrate. */
    for (size_t i = 0; i < palette->ink_count; i++) {
        for (size_t s = 0; s < HG_COUNT(strengths); s++) {
            const float distance =
                glms_vec3_distance(wanted, appearance(hg_dilute(palette->inks[i], glms_vec3_one(), strengths[s]))) +
                0.02F * (float)s;
            if (distance < least) {
                least = distance;
                best = hg_dilute(palette->inks[i], palette->substrate, strengths[s]);
            }
        }
    }
    return best;
}

bool hg_palette_assign(const struct hg_palette *palette, const struct hg_scene *scene, vec3s *inks)
{
    size_t turn = 0;
    for (size_t i = 0; i < scene->material_count; i++) {
        vec3s colour;
        if (hg_material_colour(scene, i, &colour))
            inks[i] = hg_palette_match(palette, colour);
        else
            inks[i] = palette->inks[turn++ % palette->ink_count];
    }
    return turn == 0 || scene->material_count > 1;
}
