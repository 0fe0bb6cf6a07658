#include "blocks/overprint.h"

#include <string.h>

enum { MOST_OVERPRINTED = 4, QUICK_SWEEPS = 4, FINAL_SWEEPS = 16 };

/* A further block must take this much off the error. So a plate holds no faint ghost of what another can print alone.
 */
static const float block_cost = 0.011F;

/* A density this near to 0 or 1 is stretched to it. */
static const float snap = 0.015F;

/* Lightness, and two axes of hue, in which distances are roughly as they look. */
static inline vec3s as_seen(vec3s colour)
{
    return (vec3s){{0.3F * colour.x + 0.59F * colour.y + 0.11F * colour.z, 0.62F * (colour.x - colour.y),
                    0.26F * (colour.x + colour.y - 2 * colour.z)}};
}

/* The blocks that take part in one fit. */
struct fitting {
    size_t count;
    size_t numbers[HG_MOST_INKS + 1];
    float least[HG_MOST_INKS + 1];
    vec3s taken[HG_MOST_INKS + 1], passed[HG_MOST_INKS + 1]; /* at full density, and at that so far */
};

static vec3s passed_by_all_but(const struct fitting *fitting, size_t left_out)
{
    vec3s passed = glms_vec3_one();
    for (size_t i = 0; i < fitting->count; i++)
        passed = i == left_out ? passed : glms_vec3_mul(passed, fitting->passed[i]);
    return passed;
}

/* What is printed is linear in each density by itself, so each in turn is given its best value. */
static float fit(const struct hg_ink_set *set, struct hg_recipe recipe, vec3s filter, int sweeps,
                 float densities[HG_MOST_INKS + 1])
{
    struct fitting own;
    const bool is_solid = set->is_solid || (recipe.blocks >> set->count && !recipe.under);
    memset(densities, 0, (HG_MOST_INKS + 1) * sizeof *densities);
    own.count = 0;
    for (unsigned left = recipe.blocks; left; left &= left - 1, own.count++) {
        const size_t number = own.numbers[own.count] = (size_t)__builtin_ctz(left);
        densities[number] = own.least[own.count] = is_solid       ? 1
                                                   : recipe.under ? (float)recipe.under->densities[number] / UINT8_MAX
                                                                  : 0;
        own.taken[own.count] = glms_vec3_sub(glms_vec3_one(), set->inks[number].colour);
        own.passed[own.count] =
            glms_vec3_sub(glms_vec3_one(), glms_vec3_scale(own.taken[own.count], densities[number]));
    }

    for (int sweep = 0; sweep < (is_solid ? 0 : own.count < 2 ? 1 : sweeps); sweep++)
        for (size_t k = own.count; k-- > 0;) {
            const vec3s others = passed_by_all_but(&own, k);
            const vec3s step = as_seen(glms_vec3_mul(others, own.taken[k]));
            const float best =
                glms_vec3_dot(as_seen(glms_vec3_sub(others, filter)), step) / (glms_vec3_norm2(step) + 1e-9F);
            densities[own.numbers[k]] = hg_clamp_float(best, own.least[k], 1);
            own.passed[k] = glms_vec3_sub(glms_vec3_one(), glms_vec3_scale(own.taken[k], densities[own.numbers[k]]));
        }
    return glms_vec3_norm(as_seen(glms_vec3_sub(passed_by_all_but(&own, own.count), filter)));
}

static float cost_of(unsigned blocks)
{
    return block_cost * (float)(__builtin_popcount(blocks) - (blocks > 0));
}

struct hg_overprint hg_overprint_fit(const struct hg_ink_set *set, unsigned blocks, vec3s filter,
                                     float densities[HG_MOST_INKS + 1])
{
    return (struct hg_overprint){blocks, fit(set, (struct hg_recipe){blocks, NULL}, filter, QUICK_SWEEPS, densities) +
                                             cost_of(blocks)};
}

struct overprint_search {
    const struct hg_ink_set *set;
    const vec3s *filters;
    size_t count;
    const struct hg_mix *under;
    struct hg_overprint best;
};

/* Of several filters, the one that is served worst counts the most. */
static void try_blocks(struct overprint_search *search, unsigned blocks, float cost)
{
    float densities[HG_MOST_INKS + 1];
    float error = 0;
    for (size_t i = 0; i < search->count && error + cost < search->best.error; i++)
        error = fmaxf(error, fit(search->set, (struct hg_recipe){blocks, search->under}, search->filters[i],
                                 QUICK_SWEEPS, densities));
    if (error + cost < search->best.error)
        search->best = (struct hg_overprint){blocks, error + cost};
}

struct hg_overprint hg_overprint_choose(const struct hg_ink_set *set, const vec3s *filters, size_t count)
{
    struct overprint_search search = {set, filters, count, .best = {0, INFINITY}};
    try_blocks(&search, 0, -block_cost / 2);
    for (size_t i = 0; i < set->count; i++)
        try_blocks(&search, 1U << i, 0);
    for (size_t i = 0; i < set->count && search.best.error > block_cost; i++)
        for (size_t k = 0; k < i; k++)
            try_blocks(&search, 1U << i | 1U << k, block_cost);

    for (int used = 2; used < MOST_OVERPRINTED && search.best.error > (float)used * block_cost; used++) {
        const unsigned blocks = search.best.blocks;
        for (size_t i = 0; i < set->count && __builtin_popcount(blocks) == used; i++)
            try_blocks(&search, blocks | 1U << i, (float)used * block_cost);
    }
    try_blocks(&search, 1U << set->count, -2 * block_cost);
    search.best.error = fmaxf(search.best.error, 0);
    return search.best;
}

struct hg_overprint hg_overprint_darken(const struct hg_ink_set *set, const struct hg_mix *under, vec3s filter)
{
    struct overprint_search search = {set, &filter, 1, under, {hg_mix_blocks(under), INFINITY}};
    try_blocks(&search, search.best.blocks, 0);
    for (int added = 1; added <= 2 && search.best.error > 2 * (float)added * block_cost; added++) {
        const unsigned blocks = search.best.blocks;
        for (size_t i = 0; i <= set->count; i++)
            if (!(blocks >> i & 1))
                try_blocks(&search, blocks | 1U << i,
                           (float)added * block_cost + (i == set->count ? -block_cost / 2 : 0));
    }
    return search.best;
}

struct hg_mix hg_mix_of(const struct hg_ink_set *set, struct hg_recipe recipe, vec3s filter)
{
    float densities[HG_MOST_INKS + 1];
    struct hg_mix mix = {.cover = 0};
    fit(set, recipe, filter, FINAL_SWEEPS, densities);
    for (size_t i = 0; i <= set->count; i++)
        mix.densities[i] = hg_to_byte(recipe.under ? densities[i] : (densities[i] - snap) / (1 - 2 * snap));
    return mix;
}

struct hg_mix hg_mix_between(struct hg_mix from, struct hg_mix to, float share)
{
    uint8_t bytes[2][sizeof from];
    memcpy(bytes[0], &from, sizeof from);
    memcpy(bytes[1], &to, sizeof to);
    for (size_t i = 0; i < sizeof from; i++)
        bytes[0][i] = (uint8_t)((float)bytes[0][i] + share * (float)(bytes[1][i] - bytes[0][i]) + 0.5F);
    memcpy(&from, bytes[0], sizeof from);
    return from;
}
