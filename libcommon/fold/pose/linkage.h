/*
 * A sheet as stiff faces on hinges. Creases that meet in no inner vertex turn freely. At a vertex of four that can lie
 * flat, the tangents of the half angles keep fixed ratios, which tie the creases into groups with one freedom each.
 * See Evans, Lang, Magleby and Howell, "Rigidly Foldable Origami Gadgets and Tessellations".
 */
#ifndef HG_FOLD_POSE_LINKAGE_H
#define HG_FOLD_POSE_LINKAGE_H

#include "fold/pose/forces.h"

struct hg_linkage {
    const struct hg_springs *springs;
    struct hg_buckets groups;  /* of bends */
    double *ratios;            /* of each bend: the tangent of its half angle, over that of its group */
    uint32_t *order, *entries; /* of the facets, and the bend by which each is reached; HG_NONE for a piece's first */

    double *angles; /* scratch */
    struct hg_pose *poses;
    uint32_t *counts;
};

/* `aims` say which bends fold at all, and which way. If memory runs out, the arena has failed. */
struct hg_linkage hg_linkage_make(const struct hg_springs *springs, const struct hg_aim *aims, struct hg_arena *arena);

/*
 * The shape in which each group has turned from rest as far as its aims have, as a root mean square over its length.
 * Returns the widest gap between faces that should meet, in sheets: unless it is tiny, the sheet cannot move so.
 */
double hg_linkage_place(const struct hg_linkage *linkage, const struct hg_aim *aims, struct hg_vec3 *shape);

/* The same, with every bend at just its aim. */
double hg_linkage_place_exactly(const struct hg_linkage *linkage, const struct hg_aim *aims, struct hg_vec3 *shape);

#endif
