/* Regions: the visible part of each face of paper, as an exact outline with one colour. */
#ifndef HG_SHADE_REGIONS_H
#define HG_SHADE_REGIONS_H

#include "raster/faces.h"

struct hg_regions {
    size_t count;
    const uint32_t *polygons; /* HG_NONE for the background. A second side of one has the polygon count added */
    const uint8_t *colours;   /* RGB */
    size_t region_offset_count;
    const uint32_t *region_offsets; /* region i has the loops from region_offsets[i] up to region_offsets[i + 1] */
    size_t loop_offset_count;
    const uint32_t *loop_offsets; /* and a loop has its points likewise. That of a hole runs the other way */
    size_t point_count;
    const struct hg_vec2 *points;
};

extern const struct hg_layout hg_region_layout;

struct hg_region_inputs {
    const struct hg_stacking *stacking; /* of a scene that has paper */
    const struct hg_face_buffer *faces;
    const struct hg_image *image; /* each region takes its mean colour here */
    const uint8_t *background;    /* the colour of a first region that fills the picture, or NULL */
    bool parts_sides;             /* a bent face that shows both its sides gets a region for each */
};

/* If memory runs out, the arena has failed. */
struct hg_regions hg_regions_find(const struct hg_region_inputs *inputs, struct hg_arena *arena);

bool hg_regions_get(const struct hg_frame *frame, struct hg_regions *regions, struct hg_error *error);

#endif
