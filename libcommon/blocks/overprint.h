/*
 * Inks over one another. A block at density d lets 1 - d (1 - ink) of each sRGB channel through, as a halftone of that
 * coverage does, and the blocks multiply. Colours here are *filters*: what is let through, with the paper left out.
 */
#ifndef HG_BLOCKS_OVERPRINT_H
#define HG_BLOCKS_OVERPRINT_H

#include "paint/design.h"

/* The blocks of a print, in the order of printing. The key block comes after the last colour. */
struct hg_ink_set {
    size_t count; /* of the colour blocks */
    struct hg_named_ink inks[HG_MOST_INKS + 1];
    vec3s paper;
    bool is_solid; /* a block prints fully or not at all */
};

/* What is printed at a point. */
struct hg_mix {
    uint8_t densities[HG_MOST_INKS + 1];
    uint8_t cover;       /* of the paper, in a picture that is partly clear */
    uint8_t noise, wood; /* how much grain it takes, where HG_USUAL_GRAIN is 1 */
};

enum { HG_USUAL_GRAIN = 25 };

/* A bit for each block that prints there. */
static inline unsigned hg_mix_blocks(const struct hg_mix *mix)
{
    unsigned blocks = 0;
    for (size_t i = 0; i < HG_COUNT(mix->densities); i++)
        blocks |= (unsigned)(mix->densities[i] > 0) << i;
    return blocks;
}

/* No ink is lighter than its paper, so a channel that is counts as bare. */
static inline vec3s hg_filter_of(vec3s colour, vec3s paper)
{
    return glms_vec3_clamp(glms_vec3_div(glms_vec3_adds(colour, 1e-6F), glms_vec3_adds(paper, 1e-6F)), 0, 1);
}

/* Some blocks, a bit for each, and how far they are from a colour. Each block past the first counts a little too. */
struct hg_overprint {
    unsigned blocks;
    float error;
};

/* The densities at which those blocks come nearest to a filter, for each block of the set. */
struct hg_overprint hg_overprint_fit(const struct hg_ink_set *set, unsigned blocks, vec3s filter,
                                     float densities[HG_MOST_INKS + 1]);

/* The few blocks that serve best for several filters. The key block is used only alone, and solid. */
struct hg_overprint hg_overprint_choose(const struct hg_ink_set *set, const vec3s *filters, size_t count);

/* The same for a mark that only adds ink to what is under it, which may be that of the key block. */
struct hg_overprint hg_overprint_darken(const struct hg_ink_set *set, const struct hg_mix *under, vec3s filter);

struct hg_recipe {
    unsigned blocks;
    const struct hg_mix *under; /* no density is less than this one's; or NULL */
};

/* Its densities are set, and the rest is 0. */
struct hg_mix hg_mix_of(const struct hg_ink_set *set, struct hg_recipe recipe, vec3s filter);

struct hg_mix hg_mix_between(struct hg_mix from, struct hg_mix to, float share);

#endif
