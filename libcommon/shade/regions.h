/* Regions: the visible part of each face of paper, as an exact outline with one colour. */
#ifndef HG_SHADE_REGIONS_H
#define HG_SHADE_REGIONS_H

#include "base/shapes.h"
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
    const float *opacities; /* of each region, from 0 to 1; NULL if they hide what is under them */
};

extern const struct hg_layout hg_region_layout;

/* Regions while they are made. The loops' ends start with a 0, and so are their offsets. */
struct hg_region_builder {
    HG_LIST(uint32_t) polygons, offsets;
    struct hg_bytes colours;
    struct hg_loops loops;
};

/* `background` is the colour of a first region that fills the picture, or NULL. If memory runs out, the arena has
 * failed. */
struct hg_region_builder hg_region_builder_start(const struct hg_camera *camera, const uint8_t *background,
                                                 struct hg_arena *arena);

/* A shape with no outline is left out. */
void hg_region_builder_add(struct hg_region_builder *list, uint32_t polygon, const uint8_t colour[3],
                           const struct hg_shape *shape, struct hg_arena *arena);

struct hg_regions hg_region_builder_finish(const struct hg_region_builder *list);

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
