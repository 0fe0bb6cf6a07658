/* What can hide a quad, and what a quad can hide, in some rows of the picture. */
#ifndef HG_STAMP_COVER_H
#define HG_STAMP_COVER_H

#include "base/buckets.h"
#include "lines/strokes/strokes.h"

/* The meshes at each pixel. On an outline there are two levels: `near` has some of the pixel, and `far` the rest. */
struct hg_mesh_depths {
    float *near, *far; /* nearness, or -infinity */
    float *far_share;
};

/* What those follow from. */
struct hg_meshes_seen {
    const struct hg_mesh *mesh;
    const struct hg_camera *camera;
    const struct hg_face_buffer *faces;
    const struct hg_slope *slopes; /* from hg_faces_slopes */
};

/* Fills the arrays for an area of the picture, row after row. */
void hg_mesh_depths_find(const struct hg_meshes_seen *seen, struct hg_rectangle area, struct hg_mesh_depths depths);

/* The strokes of a frame, and how far in pixels the ink of each object's may reach from them. */
struct hg_inked {
    const struct hg_strokes *strokes;
    const float *reaches;
};

/* The stretches of the strokes that come near each band of rows, by their second points. */
struct hg_stroke_bands {
    struct hg_inked inked;
    int rows; /* in a band */
    struct hg_buckets points;
    const float *reaches; /* at each point */
};

/* If memory runs out, the arena has failed. */
struct hg_stroke_bands hg_stroke_bands_make(struct hg_inked inked, const struct hg_camera *camera, int rows,
                                            struct hg_arena *arena);

/*
 * Gives each pixel of an area the nearness of the closest stroke that may ink it, or infinity. The area starts at the
 * top of a band, and is no higher. `gaps` is scratch.
 */
void hg_stroke_levels(const struct hg_stroke_bands *bands, struct hg_rectangle area, float *levels, float *gaps);

#endif
