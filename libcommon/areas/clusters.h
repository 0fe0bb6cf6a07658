/* Groups colours, in Oklab. */
#ifndef HG_AREAS_CLUSTERS_H
#define HG_AREAS_CLUSTERS_H

#include "areas/dissection.h"

enum { HG_MAX_CLUSTERS = 48 };

struct hg_weighted_colour {
    vec3s colour;
    float weight;
};

/* The heaviest comes first. */
struct hg_clusters {
    vec3s colours[HG_MAX_CLUSTERS];
    float weights[HG_MAX_CLUSTERS];
    size_t count;
};

static inline struct hg_colour_table hg_cluster_table(const struct hg_clusters *clusters)
{
    return (struct hg_colour_table){clusters->colours, clusters->count};
}

/* Many clusters, each of colours that can hardly be told apart. A rare colour gets its own, if it is far from the rest.
 */
struct hg_clusters hg_fine_clusters(const struct hg_weighted_colour *samples, size_t count);

/* Merges clusters until at most `most` are left, and all are plainly different. `merged` gets each one's new number. */
void hg_merge_clusters(struct hg_clusters *clusters, size_t most, uint8_t merged[HG_MAX_CLUSTERS]);

#endif
