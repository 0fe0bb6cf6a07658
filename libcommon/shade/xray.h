/* Translucent layers: every face, hidden or not, lays the same thin wash, so a place is as dark as its layers are many.
 */
#ifndef HG_SHADE_XRAY_H
#define HG_SHADE_XRAY_H

#include "paint/background.h"
#include "shade/canvas.h"

struct hg_xray_settings {
    double opacity;
};

extern const struct hg_option hg_xray_options[];

/* What holds for every view of a scene. */
struct hg_xray {
    const struct hg_scene *scene;
    struct hg_xray_settings settings;
    struct hg_canvas_settings canvas;
    struct hg_background background;
    const vec3s *inks; /* of each part */
    bool is_one_ink;
    int threads;
};

bool hg_xray_prepare(const struct hg_context *context, struct hg_xray *xray, struct hg_error *error);

/*
 * Paints over the frame's colour image, or over the plain ground. If regions are asked for, and there is no image yet,
 * it adds those in its place, unless they would be too many.
 */
bool hg_xray_paint(const struct hg_xray *xray, struct hg_frame *frame, struct hg_error *error);

#endif
