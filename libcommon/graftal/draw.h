/* Draws a scene's graftals over the colour image. */
#ifndef HG_GRAFTAL_DRAW_H
#define HG_GRAFTAL_DRAW_H

#include "graftal/sprouts.h"
#include "raster/faces.h"
#include "stamp/blend.h"
#include "stamp/detail.h"

/* What holds for every view of a scene. */
struct hg_foliage {
    const struct hg_scene *scene;
    struct hg_clumps clumps; /* these follow the pose */
    const struct hg_stamp *stamps;
    const struct hg_foliage_look {
        uint32_t stamp;
        double aspect;
    } * looks; /* of each planting */

    /* Of each object. */
    const struct hg_detail_settings *details;
    const bool *lends_colour;
    const double *stroke_reaches; /* in thousandths of the picture */

    const vec3s *unseen_colours; /* of each part */
    int threads;
    struct hg_gl *gl;
};

/* A scene without graftals costs nothing, here and in each frame. */
bool hg_foliage_prepare(const struct hg_context *context, struct hg_foliage *foliage, struct hg_error *error);
bool hg_foliage_pose(const struct hg_context *context, struct hg_foliage *foliage, struct hg_error *error);

struct hg_tints;

/* The quads of one view. Without `tints`, surfaces have their materials' colours. If memory runs out, the arena has
 * failed. */
struct hg_quads hg_foliage_quads(const struct hg_foliage *foliage, const struct hg_camera *camera,
                                 const struct hg_tints *tints, struct hg_arena *arena);

/* Paints the frame's colour image. If the frame has strokes, it adds the veil over them. */
bool hg_foliage_draw(const struct hg_foliage *foliage, struct hg_frame *frame, struct hg_error *error);

#endif
