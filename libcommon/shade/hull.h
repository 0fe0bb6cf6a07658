/*
 * The enlarged hull, as an outline. Pushing each vertex along its normal tears the hull at hard edges, and leaves its
 * width uneven. Here the mesh is grown by a ball that has one size on the screen, and what shows of the far side of
 * that is drawn directly: a round-ended strip behind each edge of the silhouette.
 */
#ifndef HG_SHADE_HULL_H
#define HG_SHADE_HULL_H

#include "base/buckets.h"
#include "raster/faces.h"
#include "raster/pen.h"
#include "shade/shaders.h"

extern const struct hg_option hg_hull_options[];

/* What holds for every view of a scene. */
struct hg_hull {
    const struct hg_scene *scene;
    const struct hg_hull_settings *settings; /* of each object */
    bool is_drawn;
};

bool hg_hull_prepare(const struct hg_context *context, const enum hg_shader *shaders, struct hg_hull *hull,
                     struct hg_error *error);

struct hg_hull_strip {
    struct hg_screen_point ends[2];
    double radius; /* in pixels */
    uint32_t object;
    uint8_t colour[3];
};

/* The change of nearness over a pixel's width in depth, at a strip. */
static inline double hg_hull_nearness_step(const struct hg_camera *camera, const struct hg_hull_strip *strip)
{
    return hg_camera_depth_step(camera, (strip->ends[0].nearness + strip->ends[1].nearness) / 2);
}

/* The hull in one frame. */
struct hg_hull_view {
    const struct hg_scene *scene;
    const struct hg_camera *camera;
    const struct hg_hull_strip *strips;
    size_t strip_count;
    struct hg_buckets rows; /* the strips that reach each row of pixels */
};

/* If memory runs out, the arena has failed. */
struct hg_hull_view hg_hull_look(const struct hg_hull *hull, const struct hg_camera *camera, struct hg_arena *arena);

/* What the hull lays over a row: a blot for the face at each pixel's centre, and one for each fragment. */
struct hg_hull_row {
    struct hg_blot *pixels, *fragments;
    uint16_t *inked; /* the x of each pixel that has a blot, in any order */
    size_t inked_count;
    struct hg_hull_sight *sights; /* working memory */
};

/* If memory runs out, the arena has failed. */
struct hg_hull_row hg_hull_row_make(const struct hg_camera *camera, struct hg_arena *arena);

/* A row serves one frame. */
void hg_hull_ink_row(const struct hg_hull_view *view, const struct hg_face_buffer *faces, int y,
                     struct hg_hull_row *row);

#endif
