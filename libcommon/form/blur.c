#include "form/blur.h"

#include "base/union_find.h"
#include "scene/scene.h"

enum { MOST_NEIGHBOURS = 160, CLUSTERS_A_TASK = 512 };

/* As shares of the radius: the side of a cell, and how far apart the centres of two neighbours may be. */
static const double cell_size = 0.5, furthest_neighbour = 1.25;

static bool share_a_cell(struct hg_vec3 a, struct hg_vec3 b, double scale)
{
    return floor(a.x * scale) == floor(b.x * scale) && floor(a.y * scale) == floor(b.y * scale) &&
           floor(a.z * scale) == floor(b.z * scale);
}

/* Numbers the clusters, and returns that of each node. */
static const uint32_t *gather(struct hg_blur *blur, struct hg_arena *arena, struct hg_arena *scratch)
{
    const struct hg_blur_graph *graph = &blur->graph;
    uint32_t *clusters = hg_union_find_new(graph->node_count, scratch);
    for (size_t i = 0; clusters && i < graph->link_count; i++) {
        const uint32_t *link = graph->links[i];
        if (link[0] != HG_NONE &&
            share_a_cell(graph->points[link[0]], graph->points[link[1]], 1 / (cell_size * blur->radius)))
            hg_union_find_join(clusters, link[0], link[1]);
    }

    /* A node's link leads to an earlier one, which has its number by then. */
    uint32_t count = 0;
    for (uint32_t i = 0; clusters && i < graph->node_count; i++)
        clusters[i] = clusters[i] == i ? count++ : clusters[clusters[i]];

    blur->members = hg_buckets_start(count, arena);
    blur->centres = HG_NEW(arena, struct hg_vec3, count);
    blur->areas = HG_NEW(arena, double, count);
    while (clusters && hg_buckets_pass(&blur->members, arena))
        for (uint32_t i = 0; i < graph->node_count; i++)
            hg_buckets_add(&blur->members, clusters[i], i);
    for (uint32_t i = 0; clusters && !arena->failed && i < graph->node_count; i++) {
        const uint32_t own = clusters[i];
        blur->areas[own] += graph->areas[i];
        blur->centres[own] = hg_lerp(blur->centres[own], graph->points[i], graph->areas[i] / blur->areas[own]);
    }
    return arena->failed ? NULL : clusters;
}

static struct hg_buckets link_clusters(const struct hg_blur *blur, const uint32_t *clusters, struct hg_arena *scratch)
{
    struct hg_buckets linked = hg_buckets_start(blur->members.count, scratch);
    while (hg_buckets_pass(&linked, scratch))
        for (size_t i = 0; i < blur->graph.link_count; i++) {
            const uint32_t *link = blur->graph.links[i];
            for (int k = 0; k < 2 && link[0] != HG_NONE && clusters[link[0]] != clusters[link[1]]; k++)
                hg_buckets_add(&linked, clusters[link[k]], clusters[link[1 - k]]);
        }
    return linked;
}

/* A breadth-first search from each cluster. */
static void find_neighbours(struct hg_blur *blur, const struct hg_buckets *linked, uint32_t *visits,
                            struct hg_arena *arena)
{
    for (uint32_t own = 0; own < blur->members.count && HG_RESERVE(arena, &blur->neighbours, MOST_NEIGHBOURS); own++) {
        const double reach = blur->radius * (hg_buckets_get(&blur->members, own).count > 1 ? furthest_neighbour : 1);
        uint32_t *found = blur->neighbours.items + blur->neighbours.count;
        size_t count = 0;
        found[count++] = own;
        visits[own] = own + 1;
        for (size_t at = 0; at < count; at++) {
            const struct hg_bucket next = hg_buckets_get(linked, found[at]);
            for (size_t i = 0; i < next.count && count < MOST_NEIGHBOURS; i++) {
                if (visits[next.items[i]] == own + 1)
                    continue;
                const struct hg_vec3 offset = hg_sub(blur->centres[next.items[i]], blur->centres[own]);
                visits[next.items[i]] = own + 1;
                found[count] = next.items[i];
                count += hg_dot(offset, offset) < reach * reach;
            }
        }
        blur->first_neighbours[own + 1] = blur->neighbours.count += count;
    }
}

struct hg_blur hg_blur_make(struct hg_blur_graph graph, double radius, int threads, struct hg_arena *arena)
{
    struct hg_arena scratch = {0};
    struct hg_blur blur = {graph, radius, threads, .centres = NULL};
    const uint32_t *clusters = gather(&blur, arena, &scratch);
    if (clusters) {
        const struct hg_buckets linked = link_clusters(&blur, clusters, &scratch);
        uint32_t *visits = HG_NEW(&scratch, uint32_t, blur.members.count);
        blur.first_neighbours = HG_NEW(arena, size_t, blur.members.count + 1);
        if (!scratch.failed && !arena->failed)
            find_neighbours(&blur, &linked, visits, arena);
    }
    arena->failed |= scratch.failed;
    hg_arena_free(&scratch);
    return blur;
}

struct blur_work {
    const struct hg_blur *blur;
    const struct hg_blurred *means; /* of each cluster */
    struct hg_blurred *values;
};

/* The clusters around one, in radii from it. Those with no area fill up the last group of HG_LANES. */
struct neighbourhood {
    size_t count;
    float places[3][MOST_NEIGHBOURS], areas[MOST_NEIGHBOURS];
    const struct hg_blurred *means[MOST_NEIGHBOURS];
};

HG_INLINE void blur_at(const struct neighbourhood *around, struct hg_vec3 place, struct hg_blurred *value)
{
    hg_floats sums[2] = {{0}, {0}};
    hg_floats totals = {0};
    for (size_t i = 0; i < around->count; i += HG_LANES) {
        float weights[HG_LANES];
        for (size_t k = 0; k < HG_LANES; k++) {
            /* NOLINTNEXTLINE(clang-analyzer-core.UndefinedBinaryOperatorResult): the count is of whole groups. */
            const float offset[3] = {around->places[0][i + k] - (float)place.x,
                                     around->places[1][i + k] - (float)place.y,
                                     around->places[2][i + k] - (float)place.z};
            const float nearness =
                HG_MAX(1 - offset[0] * offset[0] - offset[1] * offset[1] - offset[2] * offset[2], 1e-6F);
            weights[k] = nearness * nearness * around->areas[i + k];
        }
        totals += HG_LANES_AT(weights);
        for (size_t k = 0; k < HG_LANES; k += 2) {
            sums[0] += weights[k] * HG_LANES_AT(around->means[i + k]->values);
            sums[1] += weights[k + 1] * HG_LANES_AT(around->means[i + k + 1]->values);
        }
    }

    float total = 0;
    for (int k = 0; k < HG_LANES; k++)
        total += totals[k];
    HG_LANES_OF(value->values) = (sums[0] + sums[1]) / total;
}

HG_VECTORISED static void blur_cluster(const struct blur_work *work, size_t own)
{
    const struct hg_blur *blur = work->blur;
    const uint32_t *neighbours = blur->neighbours.items + blur->first_neighbours[own];
    const size_t count = blur->first_neighbours[own + 1] - blur->first_neighbours[own];
    const double per_radius = 1 / blur->radius;
    const double per_area = 1 / blur->areas[own];
    struct neighbourhood around;
    around.count = (count + HG_LANES - 1) / HG_LANES * HG_LANES;
    for (size_t i = 0; i < around.count; i++) {
        const size_t other = i < count ? neighbours[i] : own;
        const struct hg_vec3 offset = hg_scale(hg_sub(blur->centres[other], blur->centres[own]), per_radius);
        around.places[0][i] = (float)offset.x;
        around.places[1][i] = (float)offset.y;
        around.places[2][i] = (float)offset.z;
        around.areas[i] = i < count ? (float)hg_clamp(blur->areas[other] * per_area, 1e-12, 1e12) : 0;
        around.means[i] = &work->means[other];
    }

    const struct hg_bucket members = hg_buckets_get(&blur->members, own);
    for (size_t m = 0; m < members.count; m++)
        blur_at(&around, hg_scale(hg_sub(blur->graph.points[members.items[m]], blur->centres[own]), per_radius),
                &work->values[members.items[m]]);
}

static void blur_some(void *shared, size_t task, int thread)
{
    (void)thread;
    const struct blur_work *work = shared;
    for (size_t own = task * CLUSTERS_A_TASK; own < HG_MIN((task + 1) * CLUSTERS_A_TASK, work->blur->members.count);
         own++)
        blur_cluster(work, own);
}

void hg_blur_apply(const struct hg_blur *blur, struct hg_blurred *values, struct hg_arena *scratch)
{
    struct hg_blurred *means = HG_NEW(scratch, struct hg_blurred, blur->members.count);
    if (scratch->failed)
        return;
    for (size_t own = 0; own < blur->members.count; own++) {
        const struct hg_bucket members = hg_buckets_get(&blur->members, own);
        for (size_t m = 0; m < members.count; m++)
            HG_LANES_OF(means[own].values) += (float)(blur->graph.areas[members.items[m]] / blur->areas[own]) *
                                              HG_LANES_AT(values[members.items[m]].values);
    }
    hg_parallel(blur_some, &(struct blur_work){blur, means, values},
                (blur->members.count + CLUSTERS_A_TASK - 1) / CLUSTERS_A_TASK, blur->threads);
}

void hg_blur_by_links(const struct hg_blur_graph *graph, struct hg_blurred *values, struct hg_arena *scratch)
{
    struct hg_arena own = {0};
    struct hg_blurred *sums = HG_NEW(&own, struct hg_blurred, graph->node_count);
    float *counts = HG_NEW(&own, float, graph->node_count);
    for (size_t i = 0; i < graph->link_count && !own.failed; i++)
        for (int k = 0; k < 2 && graph->links[i][0] != HG_NONE; k++) {
            HG_LANES_OF(sums[graph->links[i][k]].values) += HG_LANES_AT(values[graph->links[i][1 - k]].values);
            counts[graph->links[i][k]]++;
        }
    for (size_t i = 0; i < graph->node_count && !own.failed; i++)
        if (counts[i] > 0)
            HG_LANES_OF(values[i].values) =
                (HG_LANES_AT(values[i].values) + HG_LANES_AT(sums[i].values) / counts[i]) / 2;
    scratch->failed |= own.failed;
    hg_arena_free(&own);
}
