/* Boxes on the screen and in nearness, in floats. Rounding keeps the order of numbers, so boxes that touch still do. */
#ifndef HG_LINES_VISIBILITY_BOXES_H
#define HG_LINES_VISIBILITY_BOXES_H

#include "mesh/meshlets.h"

/* A point's x, y and nearness. */
typedef float hg_place __attribute__((vector_size(16)));

HG_INLINE hg_place hg_place_of(struct hg_screen_point point)
{
    return (hg_place){(float)point.x, (float)point.y, (float)point.nearness, 0};
}

struct hg_screen_box {
    hg_place low, high;
};

HG_INLINE struct hg_screen_box hg_box_of_places(hg_place a, hg_place b)
{
    typedef int32_t four_masks __attribute__((vector_size(sizeof(hg_place))));
    const four_masks swapped = ((four_masks)a ^ (four_masks)b) & (a > b);
    return (struct hg_screen_box){(hg_place)((four_masks)a ^ swapped), (hg_place)((four_masks)b ^ swapped)};
}

HG_INLINE struct hg_screen_box hg_box_of_boxes(struct hg_screen_box a, struct hg_screen_box b)
{
    return (struct hg_screen_box){hg_box_of_places(a.low, b.low).low, hg_box_of_places(a.high, b.high).high};
}

/* In pairs, so that few steps wait for each other. */
HG_INLINE struct hg_screen_box hg_meshlet_box(const struct hg_meshlet *meshlet, const hg_place *places)
{
    struct hg_screen_box boxes[3];
    for (int k = 0; k < 3; k++) {
        const uint32_t *c = meshlet->corners[k];
        struct hg_screen_box pairs[HG_LANES / 2];
        for (size_t i = 0; i < HG_LANES / 2; i++)
            pairs[i] = hg_box_of_places(places[c[2 * i]], places[c[2 * i + 1]]);
        boxes[k] = hg_box_of_boxes(hg_box_of_boxes(pairs[0], pairs[1]), hg_box_of_boxes(pairs[2], pairs[3]));
    }
    return hg_box_of_boxes(boxes[0], hg_box_of_boxes(boxes[1], boxes[2]));
}

#endif
