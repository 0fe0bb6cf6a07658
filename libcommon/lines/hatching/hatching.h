/* Hatching: tone in strokes that are fixed to the surface. */
#ifndef HG_LINES_HATCHING_HATCHING_H
#define HG_LINES_HATCHING_HATCHING_H

#include "lines/hatching/streamlines.h"
#include "lines/hatching/tone.h"

extern const struct hg_option hg_hatch_options[];

/* It starts zeroed, and must not move. */
struct hg_hatching {
    const struct hg_hatch_settings *settings; /* of each object */
    int family_count;                         /* the most that any object needs; 0 if none is hatched */
    const float *albedos;
    const bool *is_lined; /* of each part: it is a cap that gets ruled lines. NULL if none is */
    struct hg_reading reading;
    const struct hg_corner_normals *normals; /* of each face, as it is posed */

    /* These last as long as the mesh at rest and the spacing. */
    struct hg_hatch_field field;
    struct hg_streamlines families[HG_FAMILIES];
    struct hg_arena memory;
};

bool hg_hatching_prepare(const struct hg_context *context, struct hg_reading reading, struct hg_hatching *hatching,
                         struct hg_error *error);
bool hg_hatching_pose(const struct hg_context *context, struct hg_hatching *hatching, struct hg_error *error);

/* In thousandths of the picture. */
struct hg_hatch_spacings {
    double of_tone, of_caps;
};

/* Adds the strokes to the frame's marks. */
bool hg_hatching_draw(const struct hg_context *context, struct hg_hatching *hatching, struct hg_hatch_spacings spacings,
                      struct hg_frame *frame, struct hg_error *error);

void hg_hatching_free(struct hg_hatching *hatching);

#endif
