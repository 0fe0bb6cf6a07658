#include "blocks/overprint.h"

#include <string.h>

enum { MOST_OVERPRINTED = 4, QUICK_SWEEPS = 4, FINAL_SWEEPS = 16 };

/* A further block must take this much off the error. So a plate holds no faint ghost of what another can print alone. */
static const float block_cost = 0.014F;

/* A density this near to 0 or 1 is stretched to it. */
static const float snap = 0.015F;

/* Lightness, and two axes of hue, in which distances are roughly as they look. */
static inline vec3s as_seen(vec3s colour)
{
    return (vec3s){{0.3F * colour.x + 0.59F * colour.y + 0.11F * colour.z, 0.62F * (colour.x - colour.y),
                    0.2F * (colour.x + colour.y - 2 * colour.z)}};
}

/* What is printed is linear in each density by itself, so each in turn is given its best value. */
struct hg_overprint hg_overprint_fit(const struct hg_ink_set *set, unsigned blocks, vec3s filter, bool is_final,
                                     float densities[HG_MOST_INKS + 1])
{
    vec3s taken[HG_MOST_INKS + 1];
    vec3s passed[HG_MOST_INKS + 1];
    size_t numbers[HG_MOST_INKS + 1];
    size_t count = 0;
    const bool is_solid = set->is_solid || blocks >> set->count;
    memset(densities, 0, (HG_MOST_INKS + 1) * sizeof *densities);
    for (unsigned left = blocks; left; left &= left - 1, count++) {
        numbers[count] = (size_t)__builtin_ctz(left);
        taken[count] = glms_vec3_sub(glms_vec3_one(), set->inks[numbers[count]].colour);
        passed[count] = is_solid ? set->inks[numbers[count]].colour : glms_vec3_one();
        densities[numbers[count]] = is_solid;
    }

    const int sweeps = is_solid ? 0 : count < 2 ? 1 : is_final ? FINAL_SWEEPS : QUICK_SWEEPS;
    for (int sweep = 0; sweep < sweeps; sweep++)
        for (size_t k = count; k-- > 0;) {
            vec3s others = glms_vec3_one();
            for (size_t i = 0; i < count; i++)
                others = i == k ? others : glms_vec3_mul(others, passed[i]);
            const vec3s step = as_seen(glms_vec3_mul(others, taken[k]));
            const float density = hg_saturate(glms_vec3_dot(as_seen(glms_vec3_sub(others, filter)), step) / (glms_vec3_norm2(step) + 1e-9F));
            densities[numbers[k]] = density;
            passed[k] = glms_vec3_sub(glms_vec3_one(), glms_vec3_scale(taken[k], density));
        }

    vec3s printed = glms_vec3_one();
    for (size_t i = 0; i < count; i++)
        printed = glms_vec3_mul(printed, passed[i]);
    return (struct hg_overprint){blocks, glms_vec3_norm(as_seen(glms_vec3_sub(printed, filter))) + block_cost * (float)(count - (count > 0))};
}

struct search {
    const struct hg_ink_set *set;
    const vec3s *filters;
    size_t count;
    struct hg_overprint best;
};

static void try_blocks(struct search *search, unsigned blocks, float handicap)
{
    float densities[HG_MOST_INKS + 1];
    float error = handicap;
    for (size_t i = 0; i < search->count && error < search->best.error; i++)
        error += hg_overprint_fit(search->set, blocks, search->filters[i], false, densities).error / (float)search->count;
    if (error < search->best.error)
        search->best = (struct hg_overprint){blocks, error};
}

struct hg_overprint hg_overprint_choose(const struct hg_ink_set *set, const vec3s *filters, size_t count)
{
    struct search search = {set, filters, count, {0, INFINITY}};
    try_blocks(&search, 0, -block_cost / 2);
    for (size_t i = 0; i < set->count; i++)
        try_blocks(&search, 1U << i, 0);
    for (size_t i = 0; i < set->count && search.best.error > block_cost; i++)
        for (size_t k = 0; k < i; k++)
            try_blocks(&search, 1U << i | 1U << k, 0);

    for (int used = 2; used < MOST_OVERPRINTED && search.best.error > (float)used * block_cost; used++) {
        const unsigned blocks = search.best.blocks;
        for (size_t i = 0; i < set->count && __builtin_popcount(blocks) == used; i++)
            try_blocks(&search, blocks | 1U << i, 0);
    }
    try_blocks(&search, 1U << set->count, -2 * block_cost);
    search.best.error = fmaxf(search.best.error, 0);
    return search.best;
}

struct hg_mix hg_mix_of(const struct hg_ink_set *set, unsigned blocks, vec3s filter)
{
    float densities[HG_MOST_INKS + 1];
    struct hg_mix mix = {.cover = 0};
    hg_overprint_fit(set, blocks, filter, true, densities);
    for (size_t i = 0; i <= set->count; i++)
        mix.densities[i] = hg_to_byte((densities[i] - snap) / (1 - 2 * snap));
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
