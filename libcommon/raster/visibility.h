/* Draws the face buffer. Visibility is decided here, once. */
#ifndef HG_RASTER_VISIBILITY_H
#define HG_RASTER_VISIBILITY_H

#include "raster/faces.h"

struct hg_face_settings {
    bool antialias;
    double sharp_angle;           /* degrees; 0 for none */
    struct hg_stacking_rule rule; /* from hg_stacking_options */
};

extern const struct hg_option hg_face_options[];

/*
 * Draws the scene. The buffer lives in the arena, and is the same at any thread count. If the context has a device,
 * hg_gl_faces_load must have given it the scene.
 */
bool hg_faces_draw(const struct hg_context *context, const struct hg_face_settings *settings,
                   const struct hg_camera *camera, struct hg_arena *arena, struct hg_face_buffer *faces,
                   struct hg_error *error);

#endif
