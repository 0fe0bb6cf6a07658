/*
 * Separates a design into the density of each ink at each point.
 *
 * A zone takes the same few blocks all over, so that a gradation is one wipe on each. A pixel on an edge is a share of
 * the zones beside it, so that no third ink outlines them. A small dark mark is printed over its neighbour.
 */
#ifndef HG_BLOCKS_SEPARATION_H
#define HG_BLOCKS_SEPARATION_H

#include "blocks/overprint.h"
#include "blocks/zones.h"

struct hg_separation {
    struct hg_ink_set set;
    struct hg_zoning zoning;
    struct hg_mix *mixes; /* of each run */
    uint32_t *owners;     /* of each run: a run of the zone that most of it shows; HG_NONE on a thin mark */
};

struct hg_separator {
    const struct hg_scene *scene;
    const struct hg_image *image;
    const struct hg_design *design;
    const struct hg_ink_request *request;
    const struct hg_palette *palette;
    const vec3s *line_colours; /* the key's, and then those of other lines, which the inks must reach too */
    size_t line_colour_count;
    bool is_solid;
    bool is_animated; /* the inks then go by the design's dyes, which every frame has alike */
    int threads;
};

/* If memory runs out, the arena has failed. */
struct hg_separation hg_separate(const struct hg_separator *separator, struct hg_arena *arena);

/* The densities for one flat colour. */
struct hg_mix hg_mix_for_colour(const struct hg_ink_set *set, vec3s colour);

#endif
