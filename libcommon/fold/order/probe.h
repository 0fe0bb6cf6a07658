/*
 * Looks along one side of one folded face, and sees the other sides that lie on it, the faces that cross it, and the
 * stacks of faces just beside it. Every overlap has a side for its lower border, so the probes see them all.
 */
#ifndef HG_FOLD_ORDER_PROBE_H
#define HG_FOLD_ORDER_PROBE_H

#include "base/extent.h"
#include "fold/order/regions.h"
#include "fold/order/transect.h"

/* A stretch of a probe, and the face or side that has it. */
struct hg_probe_stretch {
    struct hg_interval extent;
    uint32_t owner;
};

/* Sides have the number of the corner at which they start. */
struct hg_prober {
    const struct hg_flat_sheet *sheet;
    struct hg_pile *pile;
    const struct hg_extent *bounds; /* of the pile's faces */
    double tolerance;
    struct hg_arena *scratch;

    /* What the probes have found. They also fill the pile's crossers and near misses. */
    bool *seen;      /* for each side: it lies wholly on a probe, and needs none of its own */
    uint32_t *lines; /* sets of the sides that lie along each other */
    struct hg_region_list regions;

    /* The probe at hand. */
    struct hg_vec2 origin, along;
    double length;
    bool borders; /* it is the lower border of some face */
    HG_LIST(struct hg_probe_stretch) creases, crossers, covers;
    HG_LIST(uint64_t) events;
    uint64_t *stack;
    struct hg_vec2 *corners;
    struct hg_obstacle *obstacles;
    struct hg_interval *inside;
};

/* Allocates the rest, once the first five members are set. */
void hg_prober_start(struct hg_prober *prober);

/* `face` is the pile's number of the side's face. */
void hg_probe(struct hg_prober *prober, uint32_t face, uint32_t side);

#endif
