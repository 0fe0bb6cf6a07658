#include "areas/clusters.h"

enum { ROUNDS = 3 };

static const float fine_radius = 0.06F;

/* Colours that are closer than this are one ink. */
static const float least_difference = 0.075F;

/* Light and shade make most of the differences in lightness, so those count less. */
static const float lightness_weight = 0.7F;

/* Each cluster goes to the mean of its samples, and those with none go away. */
static void recentre(struct hg_clusters *clusters, const struct hg_weighted_colour *samples, size_t count)
{
    struct hg_clusters sums = {0};
    for (size_t i = 0; i < count; i++) {
        const uint8_t label = hg_nearest_label(hg_cluster_table(clusters), samples[i].colour);
        sums.colours[label] = glms_vec3_muladds(samples[i].colour, samples[i].weight, sums.colours[label]);
        sums.weights[label] += samples[i].weight;
    }

    const size_t before = clusters->count;
    clusters->count = 0;
    for (size_t i = 0; i < before; i++)
        if (sums.weights[i] > 0 || (i + 1 == before && clusters->count == 0)) {
            clusters->colours[clusters->count] =
                sums.weights[i] > 0 ? glms_vec3_divs(sums.colours[i], sums.weights[i]) : clusters->colours[i];
            clusters->weights[clusters->count++] = sums.weights[i];
        }
}

/* A sample that is far from all so far starts a cluster. False if that would make too many. */
static bool find_leaders(struct hg_clusters *clusters, const struct hg_weighted_colour *samples, size_t count,
                         float radius)
{
    clusters->count = 0;
    for (size_t i = 0; i < count; i++) {
        const vec3s nearest = clusters->colours[hg_nearest_label(hg_cluster_table(clusters), samples[i].colour)];
        if (clusters->count && glms_vec3_distance(nearest, samples[i].colour) <= radius)
            continue;
        if (clusters->count == HG_MAX_CLUSTERS)
            return false;
        clusters->colours[clusters->count++] = samples[i].colour;
    }
    return true;
}

struct hg_clusters hg_fine_clusters(const struct hg_weighted_colour *samples, size_t count)
{
    struct hg_clusters clusters = {0};
    float radius = fine_radius;
    while (!find_leaders(&clusters, samples, count, radius))
        radius *= 1.2F;
    for (int round = 0; round < ROUNDS; round++)
        recentre(&clusters, samples, count);
    return clusters;
}

static float difference(const struct hg_clusters *clusters, size_t a, size_t b)
{
    const vec3s gap = glms_vec3_sub(clusters->colours[a], clusters->colours[b]);

    /* A dark colour has little chroma, but is still not black. */
    const float hue_weight = fmaxf(1.4F, 0.75F / fmaxf(fmaxf(clusters->colours[a].x, clusters->colours[b].x), 0.3F));
    return glms_vec3_norm((vec3s){{lightness_weight * gap.x, hue_weight * gap.y, hue_weight * gap.z}});
}

static void swap(struct hg_clusters *clusters, size_t a, size_t b, uint8_t merged[HG_MAX_CLUSTERS])
{
    const struct hg_weighted_colour first = {clusters->colours[a], clusters->weights[a]};
    clusters->colours[a] = clusters->colours[b];
    clusters->weights[a] = clusters->weights[b];
    clusters->colours[b] = first.colour;
    clusters->weights[b] = first.weight;
    for (size_t i = 0; i < HG_MAX_CLUSTERS; i++)
        if (merged[i] == a || merged[i] == b)
            merged[i] = (uint8_t)(a + b - merged[i]);
}

/* Its weight tells only a little in what a merger costs: an eye is small, and must not go. */
static bool merge_cheapest(struct hg_clusters *clusters, bool is_needed, uint8_t merged[HG_MAX_CLUSTERS])
{
    size_t pair[2] = {0, 0};
    float least = INFINITY;
    for (size_t b = 1; b < clusters->count; b++)
        for (size_t a = 0; a < b; a++) {
            const float gap = difference(clusters, a, b);
            const float cost = gap * powf(fminf(clusters->weights[a], clusters->weights[b]), 0.12F);
            if (cost < least && (is_needed || gap < least_difference)) {
                least = cost;
                pair[0] = a;
                pair[1] = b;
            }
        }
    if (pair[1] == 0)
        return false;

    const size_t last = --clusters->count;
    swap(clusters, pair[1], last, merged);
    clusters->weights[pair[0]] += clusters->weights[last];
    clusters->colours[pair[0]] = glms_vec3_lerp(clusters->colours[pair[0]], clusters->colours[last],
                                                clusters->weights[last] / fmaxf(clusters->weights[pair[0]], 1e-30F));
    for (size_t i = 0; i < HG_MAX_CLUSTERS; i++)
        merged[i] = merged[i] == last ? (uint8_t)pair[0] : merged[i];
    return true;
}

void hg_merge_clusters(struct hg_clusters *clusters, size_t most, uint8_t merged[HG_MAX_CLUSTERS])
{
    for (size_t i = 0; i < HG_MAX_CLUSTERS; i++)
        merged[i] = (uint8_t)i;
    while (merge_cheapest(clusters, false, merged) ||
           (clusters->count > most && merge_cheapest(clusters, true, merged)))
        continue;

    for (size_t a = 0; a < clusters->count; a++)
        for (size_t b = a + 1; b < clusters->count; b++)
            if (clusters->weights[b] > clusters->weights[a])
                swap(clusters, a, b, merged);
}
