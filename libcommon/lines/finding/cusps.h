/*
 * Tidies a smooth contour at its cusps. They come in pairs: the contour runs out, doubles back, and runs on across
 * itself, in the shape of a swallow's tail. Only the nearer wing shows. Where the tail is as thin as the mesh's error,
 * the facets cannot tell that, and would leave specks and gaps, so the shape of the curve decides.
 */
#ifndef HG_LINES_FINDING_CUSPS_H
#define HG_LINES_FINDING_CUSPS_H

#include "lines/finding/edges.h"

enum hg_piece_fate { HG_PIECE_PLAIN, HG_PIECE_SHOWN, HG_PIECE_COVERED, HG_PIECE_DROPPED };

/* A straight piece of a smooth contour. */
struct hg_contour_piece {
    struct hg_line line;
    uint32_t nodes[2];
    uint32_t face;
    uint32_t rival;         /* a face of the wing that it runs up to, or HG_NONE */
    struct hg_vec3 outward; /* the unit normal on the side where the line of sight passes */
    double sag;             /* of the mesh there */
    bool is_rough;          /* its normals are estimates, and so its cusps are too many and too loose to be paired */
    enum hg_piece_fate fate;
};

struct hg_contour_pieces {
    struct hg_contour_piece *items;
    size_t count;
    size_t capacity;
};

/* Sets the fate of the pieces in and near each tail, and cuts them where they cross. If memory runs out, the arena has
 * failed. */
void hg_tidy_cusps(const struct hg_contour_pieces *pieces, const struct hg_camera *camera, struct hg_arena *arena);

#endif
