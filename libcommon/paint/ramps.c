#include "paint/ramps.h"

#include "paint/area_inks.h"

/* With only one ink named, a gradation runs between these strengths of it. */
static const float lit_strength = 0.36F;
static const float shaded_strength = 1.08F;
static const float lit_area_strength = 0.8F;
static const float yellow_underprint = 0.28F;

/* The strengths of flat tones: of a highlight, of one on a model's own markings, and of the dark accent. */
static const float highlight_strength = 0.66F, marked_highlight_strength = 0.88F, accent_strength = 1.75F;

static struct hg_ramp mix_ramp(const struct hg_colour_block *block, struct hg_ink wanted, vec3s material,
                               bool is_coloured, const struct hg_palette *palette)
{
    const vec3s ink = hg_ink_colour(wanted, material, palette->substrate);
    const bool is_bare = wanted.kind == HG_INK_NONE || wanted.kind == HG_INK_SUBSTRATE;
    if (block->gradation->shading == HG_SHADING_FLAT || (is_bare && block->settings->shade_ink.kind == HG_INK_AUTO))
        return (struct hg_ramp){ink, ink, ink};
    if (block->settings->shade_ink.kind != HG_INK_AUTO)
        return hg_ramp_between(ink, hg_ink_colour(block->settings->shade_ink, ink, palette->substrate));

    /* A model with no colour is mostly white, like porcelain, with the ink gathering on its far side. */
    if (!is_coloured && wanted.kind == HG_INK_AUTO) {
        const vec3s white = hg_colour_from_hex(HG_SHELL);
        return (struct hg_ramp){white, hg_dilute(ink, white, 0.26F), hg_dilute(ink, white, 0.88F)};
    }

    /* White has no thinner and fuller form. A model's own white must not look pink. */
    const bool is_white = glms_vec3_min(glms_vec3_sub(ink, palette->substrate)) > -0.04F;
    const vec3s pale_grey = hg_dilute(hg_colour_from_hex(HG_GREY), palette->substrate, 0.45F);
    if (is_white)
        return hg_ramp_between(
            ink, hg_ink_colour(block->settings->shade_ink,
                               wanted.kind == HG_INK_AUTO && !block->is_among_paper ? pale_grey : palette->blush,
                               palette->substrate));
    /* Green was mixed from blue and yellow, and it is the yellow that lasts into the thin end. */
    vec3s lit = hg_dilute(ink, palette->substrate, lit_strength);
    if (ink.y > ink.x && ink.y > ink.z)
        lit = glms_vec3_lerp(lit, hg_colour_from_hex(HG_GAMBOGE), yellow_underprint);
    return hg_ramp_between(lit,
                           hg_dilute(ink, palette->substrate, shaded_strength * block->settings->shade_ink.strength));
}

/* What a side is printed in, unless the user has set an ink. */
struct dye {
    vec3s ink;
    bool is_coloured, is_area;
};

/* A model with no colour is bare paper where it is lit, as is a white one, and they are shaded with tints. */
static struct hg_ramp mix_tones(const struct hg_colour_block *block, struct hg_ink wanted, struct dye dye,
                                const struct hg_palette *palette)
{
    const vec3s paper = palette->substrate;
    const vec3s ink = hg_ink_colour(wanted, dye.ink, paper);
    const struct hg_ink shade = block->settings->shade_ink;
    if (shade.kind != HG_INK_AUTO)
        return (struct hg_ramp){ink, ink, hg_ink_colour(shade, ink, paper)};
    if (wanted.kind == HG_INK_NONE || wanted.kind == HG_INK_SUBSTRATE)
        return (struct hg_ramp){ink, ink, ink};
    if (!dye.is_coloured && wanted.kind == HG_INK_AUTO)
        return (struct hg_ramp){paper, hg_dilute(ink, paper, 0.19F), ink};
    if (glms_vec3_min(glms_vec3_sub(ink, paper)) > -0.04F && glms_vec3_min(ink) > HG_LIGHT_PAPER)
        return (struct hg_ramp){ink, ink,
                                glms_vec3_lerp(paper, hg_palette_match(palette, hg_colour_from_hex(HG_GREY)), 0.6F)};
    return (struct hg_ramp){glms_vec3_lerp(paper, ink, dye.is_area ? marked_highlight_strength : highlight_strength),
                            ink, hg_deepen(ink, paper, accent_strength * shade.strength)};
}

/* A model's own markings are flat. Its light only thins them a little, or they would be lost on the lit side. */
static struct hg_ramp mix_side(const struct hg_colour_block *block, struct hg_ink wanted, struct dye dye,
                               const struct hg_palette *palette)
{
    if (hg_block_has_tones(block))
        return mix_tones(block, wanted, dye, palette);
    if (!dye.is_area || block->has_own_shading || block->settings->shade_ink.kind != HG_INK_AUTO)
        return mix_ramp(block, wanted, dye.ink, dye.is_coloured, palette);
    const vec3s ink = hg_ink_colour(wanted, dye.ink, palette->substrate);
    return hg_ramp_between(hg_dilute(ink, palette->substrate, lit_area_strength),
                           hg_dilute(ink, palette->substrate, shaded_strength));
}

/* What is known of a scene's colours. */
struct dyeing {
    const struct hg_scene *scene;
    const struct hg_palette *palette;
    const vec3s *material_inks, *area_inks;
    bool is_coloured;
};

static struct dye dye_of(const struct dyeing *dyeing, const struct hg_side_base *side, size_t area)
{
    if (area != HG_NONE && dyeing->scene->parts[area].is_area && side->varies)
        return (struct dye){dyeing->area_inks[area], true, true};
    if (!side->heeds_material)
        return (struct dye){dyeing->palette->inks[0], false, false};
    return (struct dye){dyeing->material_inks[side->material], dyeing->is_coloured, false};
}

/* Paper is dyed on its front, and white on its back. */
static struct hg_sides mix_sides(const struct dyeing *dyeing, const struct hg_colour_block *block,
                                 const struct hg_part_base *base, size_t part, bool is_paper)
{
    const struct hg_palette *palette = dyeing->palette;
    struct dye front = dye_of(dyeing, &base->sides[0], part);
    if (is_paper && !front.is_coloured)
        front = (struct dye){hg_palette_match(palette, hg_colour_from_hex(HG_VERMILION)), true, false};

    const struct dye back = base->back_is_own ? dye_of(dyeing, &base->sides[1], HG_NONE)
                                              : (struct dye){hg_colour_from_hex(HG_SHELL), true, false};
    struct hg_sides sides = {.differ = is_paper || base->back_is_own || base->sides[1].ink.kind != HG_INK_AUTO};
    sides.ramps[0] = sides.ramps[1] = mix_side(block, base->sides[0].ink, front, palette);
    if (sides.differ)
        sides.ramps[1] = mix_side(block, base->sides[1].ink, back, palette);
    return sides;
}

const struct hg_sides *hg_ramps_mix(const struct hg_scene *scene, const struct hg_palette *palette,
                                    const struct hg_colour_block *blocks, const struct hg_part_base *bases,
                                    struct hg_arena *arena)
{
    const vec3s *area_inks = hg_area_inks(palette, scene, arena);
    struct hg_sides *sides = HG_NEW(arena, struct hg_sides, scene->part_count);
    bool *is_paper = HG_NEW(arena, bool, scene->part_count);
    vec3s *inks = HG_NEW(arena, vec3s, scene->material_count);
    if (arena->failed)
        return NULL;

    const struct dyeing dyeing = {scene, palette, inks, area_inks, hg_palette_assign(palette, scene, inks)};
    for (size_t t = 0; t < scene->mesh.triangle_count && scene->paper.corner_count; t++)
        is_paper[scene->mesh.parts[t]] |= hg_is_paper(&scene->paper, scene->mesh.polygons[t]);
    for (size_t i = 0; i < scene->part_count; i++)
        sides[i] = mix_sides(&dyeing, &blocks[scene->parts[i].object], &bases[i], i, is_paper[i]);
    return sides;
}
