/*
 * Shadows, for any shader on either back end. The picture is painted again for each set of lights that is blocked
 * somewhere, and each pixel takes from those passes by its samples.
 */
#ifndef HG_SHADE_PASSES_H
#define HG_SHADE_PASSES_H

#include "raster/image.h"
#include "raster/shadows.h"

enum { HG_SHADOW_PASSES = 1 << HG_MOST_SHADOW_LIGHTS };

/* For each set of lights, the pixels within `inside` that need its pass. Those of the empty set are left empty. */
void hg_passes_find(const struct hg_shadows *shadows, struct hg_rectangle inside,
                    struct hg_rectangle areas[HG_SHADOW_PASSES]);

struct hg_pass {
    const struct hg_shadows *shadows;
    struct hg_run_index index; /* of their runs */
    unsigned blocked;
    struct hg_rectangle area;
    const struct hg_image *lit; /* the picture with no shadow */
    uint8_t *pixels;            /* of the same shape */
};

/* Lays what is behind the faces. `is_ground` says that it is of one colour and takes shadows, and so is darkened. */
void hg_pass_start(const struct hg_pass *pass, const uint8_t *behind, bool is_ground);

/* Once it is painted, adds the change that it makes to a picture. */
void hg_pass_blend(const struct hg_pass *pass, uint8_t *picture);

#endif
