/* The last step of a dissection: cuts its leaves along smooth curves, and joins again what has one label. */
#ifndef HG_AREAS_CUT_H
#define HG_AREAS_CUT_H

#include "areas/dissection.h"
#include "scene/face.h"

struct hg_cut_mesh {
    HG_LIST(struct hg_shard) pieces; /* in the order of their faces. Each has its first label all over */
    HG_LIST(struct hg_blend) blends; /* of the vertices past the mesh's own */
};

/*
 * The leaves have their labels, and the table has the colour of each. The result lives in the dissection's arena, which
 * has failed if memory runs out.
 */
struct hg_cut_mesh hg_dissection_cut(struct hg_dissection *dissection, struct hg_colour_table table);

/* The face that a piece of `whole` is. */
struct hg_face hg_piece_face(const struct hg_shard *piece, const struct hg_face *whole);

/* Works out the positions of the new vertices, which follow the first `count`. */
void hg_blend_positions(const struct hg_blend *blends, size_t blend_count, struct hg_vec3 *positions, size_t count);

#endif
