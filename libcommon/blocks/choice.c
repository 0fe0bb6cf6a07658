#include "blocks/choice.h"

#include "base/words.h"

#include <string.h>

enum { MOST_SAMPLES = 128, MOST_CANDIDATES = 14, REMIXINGS = 3 };

/* Below 1, so that a small accent is not lost beside a wide sky. */
static const double area_power = 0.38;

/* An error that nobody sees, and the least fall in the mean square error that is worth a block. */
static const float unseen_error = 0.02F, least_gain = 2e-5F;

struct colour_sample {
    vec3s filter;
    float weight;
    struct hg_overprint best; /* with the inks so far */
};

struct chooser {
    struct colour_sample samples[MOST_SAMPLES];
    size_t count;
    const struct hg_palette *palette;
    struct hg_ink_set *set;
};

void hg_colour_tally_add(struct hg_colour_tally *tally, vec3s filter, double area)
{
    size_t place = 0;
    for (int c = 0; c < 3; c++)
        place = place * HG_TALLY_LEVELS + (size_t)hg_cell(filter.raw[c] * HG_TALLY_LEVELS, HG_TALLY_LEVELS);
    for (int c = 0; c < 3; c++)
        tally->bins[place].sums[c] += area * filter.raw[c];
    tally->bins[place].area += area;
}

/* The heaviest bins, in order. */
static void take_samples(const struct hg_colour_tally *tally, struct chooser *chooser)
{
    for (const struct hg_colour_tally_bin *bin = tally->bins; bin < tally->bins + HG_COUNT(tally->bins); bin++) {
        const float weight = bin->area > 0 ? (float)pow(bin->area, area_power) : 0;
        size_t at = chooser->count;
        if (weight == 0 || (at == MOST_SAMPLES && weight <= chooser->samples[at - 1].weight))
            continue;
        chooser->count += at < MOST_SAMPLES;
        for (at = chooser->count - 1; at > 0 && chooser->samples[at - 1].weight < weight; at--)
            chooser->samples[at] = chooser->samples[at - 1];
        chooser->samples[at].weight = weight;
        for (int c = 0; c < 3; c++)
            chooser->samples[at].filter.raw[c] = (float)(bin->sums[c] / bin->area);
    }

    float total = 0;
    for (size_t i = 0; i < chooser->count; i++)
        total += chooser->samples[i].weight;
    for (size_t i = 0; i < chooser->count; i++)
        chooser->samples[i].weight /= total;
}

static float cost_of(const struct colour_sample *sample, float error)
{
    return sample->weight * fmaxf(error - unseen_error, 0) * error;
}

/* Fits each sample anew, and returns the cost of all. */
static float refit(struct chooser *chooser)
{
    float cost = 0;
    for (struct colour_sample *sample = chooser->samples; sample < chooser->samples + chooser->count; sample++) {
        sample->best = hg_overprint_choose(chooser->set, &sample->filter, 1);
        cost += cost_of(sample, sample->best.error);
    }
    return cost;
}

/* The key stays last. */
static void add_ink(struct hg_ink_set *set, struct hg_named_ink ink)
{
    set->inks[set->count + 1] = set->inks[set->count];
    set->inks[set->count++] = ink;
}

static void remove_ink(struct hg_ink_set *set, size_t number)
{
    memmove(set->inks + number, set->inks + number + 1, (set->count-- - number) * sizeof *set->inks);
}

/* What a further ink would save, by itself or over one other. */
static float gain_of(const struct chooser *chooser, struct hg_named_ink ink)
{
    struct hg_ink_set set = *chooser->set;
    if (set.count >= HG_MOST_INKS)
        return 0;

    const unsigned own = 1U << set.count;
    float densities[HG_MOST_INKS + 1];
    float gain = 0;
    add_ink(&set, ink);
    for (const struct colour_sample *sample = chooser->samples; sample < chooser->samples + chooser->count; sample++) {
        float error = sample->best.error;
        for (size_t k = set.count; k-- > 0 && error > unseen_error;)
            error = fminf(error, hg_overprint_fit(&set, own | 1U << k, sample->filter, densities).error);
        gain += cost_of(sample, sample->best.error) - cost_of(sample, error);
    }
    return gain;
}

static size_t list_candidates(const struct chooser *chooser, struct hg_named_ink candidates[HG_MOST_NAMED_INKS])
{
    if (chooser->palette->own_inks) {
        size_t count = 0;
        for (size_t i = 0; i < chooser->palette->own_count; i++) {
            bool is_used = false;
            candidates[count] = chooser->palette->own_inks[i];
            for (size_t k = 0; k < chooser->set->count; k++)
                is_used |= glms_vec3_eqv(chooser->set->inks[k].colour, candidates[count].colour);
            count += !is_used;
        }
        return count;
    }

    /* The colours that are served worst, each unlike those before it. */
    float costs[MOST_SAMPLES];
    for (size_t i = 0; i < chooser->count; i++)
        costs[i] = cost_of(&chooser->samples[i], chooser->samples[i].best.error);
    for (size_t count = 0;; count++) {
        size_t worst = 0;
        for (size_t i = 1; i < chooser->count; i++)
            worst = costs[i] > costs[worst] ? i : worst;
        if (count == MOST_CANDIDATES || !chooser->count || costs[worst] == 0)
            return count;
        candidates[count] = (struct hg_named_ink){.colour = chooser->samples[worst].filter};
        for (size_t i = 0; i < chooser->count; i++)
            costs[i] *= hg_saturate(5 * glms_vec3_distance(chooser->samples[i].filter, candidates[count].colour));
    }
}

/* False if none is worth a block. */
static bool add_best(struct chooser *chooser)
{
    struct hg_named_ink candidates[HG_MOST_NAMED_INKS];
    const struct hg_named_ink *best = NULL;
    float most = least_gain;
    refit(chooser);
    for (size_t i = 0, count = list_candidates(chooser, candidates); i < count; i++) {
        const float gain = gain_of(chooser, candidates[i]);
        best = gain > most ? &candidates[i] : best;
        most = fmaxf(most, gain);
    }
    if (best)
        add_ink(chooser->set, *best);
    return best != NULL;
}

/* An early choice had to serve many colours, and may have been made needless since. */
static void reconsider(struct chooser *chooser)
{
    float cost = refit(chooser);
    for (size_t i = 0, left = chooser->set->count; left > 0; left--) {
        const struct hg_ink_set before = *chooser->set;
        remove_ink(chooser->set, i);
        add_best(chooser);
        const float tried = refit(chooser);
        if (tried < cost + least_gain * (float)(before.count - chooser->set->count)) {
            cost = tried;
        } else {
            *chooser->set = before;
            i++;
        }
    }
}

/* With the densities held, each channel of an ink has one best value. */
static void remix(struct chooser *chooser, size_t number)
{
    struct hg_ink_set *set = chooser->set;
    vec3s wanted = glms_vec3_zero();
    vec3s weights = glms_vec3_fill(1e-9F);
    for (const struct colour_sample *sample = chooser->samples; sample < chooser->samples + chooser->count; sample++) {
        float densities[HG_MOST_INKS + 1];
        if (!(sample->best.blocks >> number & 1))
            continue;
        hg_overprint_fit(set, sample->best.blocks, sample->filter, densities);
        vec3s others = glms_vec3_one();
        for (size_t k = 0; k < set->count; k++)
            others = glms_vec3_mul(
                others, glms_vec3_lerp(glms_vec3_one(), set->inks[k].colour, k == number ? 0 : densities[k]));
        const vec3s effect = glms_vec3_scale(others, densities[number]);
        wanted =
            glms_vec3_muladds(glms_vec3_mul(effect, glms_vec3_sub(others, sample->filter)), sample->weight, wanted);
        weights = glms_vec3_muladds(glms_vec3_mul(effect, effect), sample->weight, weights);
    }
    set->inks[number].colour = glms_vec3_clamp(glms_vec3_sub(glms_vec3_one(), glms_vec3_div(wanted, weights)), 0, 1);
}

static int compare_lightness(const void *left, const void *right)
{
    const vec3s weights = {{0.3F, 0.59F, 0.11F}};
    return HG_COMPARE(glms_vec3_dot(((const struct hg_named_ink *)right)->colour, weights),
                      glms_vec3_dot(((const struct hg_named_ink *)left)->colour, weights));
}

static bool is_name_taken(const struct hg_ink_set *set, size_t number)
{
    for (size_t i = 0; i <= set->count; i++)
        if ((i < number || i == set->count) && i != number && strcmp(set->inks[i].name, set->inks[number].name) == 0)
            return true;
    return false;
}

/* No two have one name, and each colour is what a file can say. */
static void finish_inks(struct hg_ink_set *set)
{
    for (size_t i = 0; i <= set->count; i++) {
        struct hg_named_ink *ink = &set->inks[i];
        for (int c = 0; c < 3; c++)
            ink->colour.raw[c] = (float)hg_to_byte(ink->colour.raw[c]) / UINT8_MAX;

        bool is_pale = false;
        const char *stem = ink->name[0] ? ink->name : hg_pigment_like(ink->colour, &is_pale);
        char name[HG_INK_NAME_SIZE];
        snprintf(name, sizeof name, "%s%s", is_pale ? "pale " : "", stem);
        memcpy(ink->name, name, sizeof name);
        for (uint8_t copy = 2; is_name_taken(set, i); copy++)
            snprintf(ink->name, sizeof ink->name, "%.40s %d", name, copy);
        hg_make_printable(ink->name, strlen(ink->name));
    }
}

void hg_inks_choose(const struct hg_colour_tally *tally, const struct hg_ink_request *request,
                    const struct hg_palette *palette, struct hg_ink_set *set)
{
    struct chooser chooser = {.palette = palette, .set = set};
    struct hg_named_ink listed;
    struct hg_error none; /* the list has been checked */
    for (const char *cursor = request->kind == HG_LISTED_INKS ? request->text : NULL;
         cursor && hg_named_ink_next(&cursor, &listed, &none);)
        add_ink(set, listed);
    if (request->kind != HG_LISTED_INKS) {
        take_samples(tally, &chooser);
        for (bool goes_on = true; goes_on && set->count < request->count;)
            goes_on = add_best(&chooser);
        reconsider(&chooser);
        for (int round = 0; round < REMIXINGS && !palette->own_inks; round++) {
            refit(&chooser);
            for (size_t i = 0; i < set->count; i++)
                remix(&chooser, i);
        }
        hg_sort(set->inks, set->count, sizeof *set->inks, compare_lightness);
    }
    finish_inks(set);
}
