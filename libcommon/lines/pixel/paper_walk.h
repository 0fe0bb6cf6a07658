/* Follows a sheet of paper along a straight way in the picture, from triangle to triangle, to see where it ends. */
#ifndef HG_LINES_PIXEL_PAPER_WALK_H
#define HG_LINES_PIXEL_PAPER_WALK_H

#include "mesh/paper_sides.h"
#include "raster/runs.h"
#include "raster/stacking.h"
#include "raster/weights.h"

/* A pixel's centre, and the face that is seen there. */
struct hg_face_sample {
    struct hg_vec2 place;
    uint32_t face;
};

/* Corners count clockwise from the top left. */
static inline struct hg_face_sample hg_cell_sample(const struct hg_cells *cells, int corner)
{
    return (struct hg_face_sample){{cells->x + (corner == 1 || corner == 2) + 0.5, cells->y + (corner > 1) + 0.5},
                                   cells->values[corner]};
}

/* One frame. */
struct hg_paper_walker {
    const struct hg_stacking *stacking;
    const struct hg_paper_sides *sides;
    const struct hg_weights *weights; /* of each triangle of paper */
    const bool *shows_back;           /* the same */
};

/* The scene has paper. If memory runs out, the arena has failed. */
struct hg_paper_walker hg_paper_walker_make(const struct hg_stacking *stacking, const struct hg_paper_sides *sides,
                                            struct hg_arena *arena);

/* Whether the paper ends at a side, or turns out of sight there. */
static inline bool hg_paper_turns_away(const struct hg_paper_walker *walker, uint32_t side)
{
    const uint32_t across = walker->sides->across[side];
    return across == HG_NONE || walker->shows_back[side / 3] != walker->shows_back[across / 3];
}

/* Lengths are shares of the way. */
struct hg_paper_walk {
    bool arrives;      /* at the other sample's face, across nothing but joins, and flat creases that bend little */
    double flat_reach; /* to the first flat crease; infinite if there is none */
    double reach;      /* to the fold, border or silhouette that has stopped it; else 1 */
    uint32_t side;     /* which that is; or HG_NONE */
};

/* The first sample sees paper. The second may see anything. */
struct hg_paper_walk hg_paper_walk(const struct hg_paper_walker *walker, struct hg_face_sample from,
                                   struct hg_face_sample to);

#endif
