/* Section lining: straight, even lines across the cap of a cut, at another angle for each solid. */
#ifndef HG_LINES_HATCHING_CAPS_H
#define HG_LINES_HATCHING_CAPS_H

#include "lines/form/trail.h"

struct hg_cap_lining {
    const struct hg_scene *scene;
    const bool *is_lined; /* of each part */
    struct hg_vec3 up;    /* angles count from square to this */
    double spacing, lift; /* in the model's units */
};

/* If memory runs out, the trail's arena has failed. */
void hg_line_caps(const struct hg_cap_lining *lining, struct hg_trail *trail);

#endif
