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

HG_VECTORISED static void blur_cluster(const struct blur_work *work, size_t own)
{
    const struct hg_blur *blur = work->blur;
    const uint32_t *neighbours = blur->neighbours.items + blur->first_neighbours[own];
    const size_t count = blur->first_neighbours[own + 1] - blur->first_neighbours[own];
    float places[3][MOST_NEIGHBOURS];
    float areas[MOST_NEIGHBOURS];
    for (size_t i = 0; i < count; i++) {
        const struct hg_vec3 offset =
            hg_scale(hg_sub(blur->centres[neighbours[i]], blur->centres[own]), 1 / blur->radius);
        places[0][i] = (float)offset.x;
        places[1][i] = (float)offset.y;
        places[2][i] = (float)offset.z;
        areas[i] = (float)hg_clamp(blur->areas[neighbours[i]] / blur->areas[own], 1e-12, 1e12);
    }

    const struct hg_bucket members = hg_buckets_get(&blur->members, own);
    for (size_t m = 0; m < members.count; m++) {
        const struct hg_vec3 at =
            hg_scale(hg_sub(blur->graph.points[members.items[m]], blur->centres[own]), 1 / blur->radius);
        hg_floats sum = {0};
        float total = 0;
        for (size_t i = 0; i < count; i++) {
            const float offset[3] = {places[0][i] - (float)at.x, places[1][i] - (float)at.y,
                                     places[2][i] - (float)at.z};
            const float nearness =
                HG_MAX(1 - offset[0] * offset[0] - offset[1] * offset[1] - offset[2] * offset[2], 1e-6F);
            sum += nearness * nearness * areas[i] * HG_LANES_AT(work->means[neighbours[i]].values);
            total += nearness * nearness * areas[i];
        }
        HG_LANES_OF(work->values[members.items[m]].values) = sum / total;
    }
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
