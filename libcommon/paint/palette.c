#include "paint/palette.h"

#include "paint/base_colour.h"

struct palette_settings {
    int palette;
    struct hg_ink substrate;
};

#define HG_SETTINGS struct palette_settings
const struct hg_option hg_palette_options[] = {
    {HG_OPTION("palette", choice, palette, "hiroshige"),
     .choices = HG_CHOICES("hiroshige", "hokusai", "harunobu", "aizuri", "sumi"),
     .help = "the paper, and the inks that auto stands for"},
    {HG_OPTION("paper", ink, substrate, "auto"), .help = "the colour of the sheet"},
    {0},
};
#undef HG_SETTINGS

/* In the order of the option's choices. */
static const struct recipe {
    uint32_t substrate, key, wash, sky, horizon, blush;
    uint32_t inks[HG_MAX_PALETTE_INKS + 1];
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

const struct hg_palette *hg_palette_choose(const struct hg_context *context, struct hg_error *error)
{
    struct palette_settings settings = {0};
    struct hg_palette *palette = HG_NEW(context->memory, struct hg_palette, 1);
    if (!hg_arena_ok(context->memory, error) || !hg_settings_for_scene(context, hg_palette_options, &settings, error))
        return NULL;

    const struct recipe *recipe = &recipes[settings.palette];
    palette->substrate =
        hg_ink_colour(settings.substrate, hg_colour_from_hex(recipe->substrate), hg_colour_from_hex(recipe->substrate));
    palette->key = hg_colour_from_hex(recipe->key);
    palette->wash = hg_colour_from_hex(recipe->wash);

    palette->sky = hg_colour_from_hex(recipe->sky);
    palette->horizon = hg_colour_from_hex(recipe->horizon);
    palette->blush = hg_colour_from_hex(recipe->blush);
    for (; recipe->inks[palette->ink_count]; palette->ink_count++)
        palette->inks[palette->ink_count] = hg_colour_from_hex(recipe->inks[palette->ink_count]);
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
