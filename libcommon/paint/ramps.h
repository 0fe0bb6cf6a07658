/* Chooses the inks that each side of each part is printed in, from its lightest to its darkest. */
#ifndef HG_PAINT_RAMPS_H
#define HG_PAINT_RAMPS_H

#include "paint/block.h"

/* One for each part, given a block for each object. If memory runs out, the arena has failed. */
const struct hg_sides *hg_ramps_mix(const struct hg_scene *scene, const struct hg_palette *palette,
                                    const struct hg_colour_block *blocks, const struct hg_part_base *bases,
                                    struct hg_arena *arena);

#endif
