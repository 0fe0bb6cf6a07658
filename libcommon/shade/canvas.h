/* Colours a frame from its face buffer, with the shader that each object asks for. */
#ifndef HG_SHADE_CANVAS_H
#define HG_SHADE_CANVAS_H

#include "paint/background.h"
#include "raster/faces.h"
#include "shade/gl_folded.h"
#include "shade/hull.h"
#include "shade/solid.h"

struct hg_canvas_settings {
    bool regions;
};

extern const struct hg_option hg_canvas_options[];

/* What holds for every view of a scene. */
struct hg_canvas {
    const struct hg_scene *scene;
    struct hg_canvas_settings settings;
    struct hg_background background;
    const enum hg_shader *shaders; /* of each object */
    struct hg_folded_shader folded;
    struct hg_solid_shader solid;
    struct hg_hull hull;
    int threads;
    struct hg_gl *gl; /* NULL for the CPU */
    struct hg_gl_folded gl_folded;
};

/* It then needs hg_solid_pose and hg_folded_pose. */
bool hg_canvas_prepare(const struct hg_context *context, struct hg_canvas *canvas, struct hg_error *error);

/* Paints over the frame's colour image, or if it has none, over the plain ground. Adds the regions, if asked. */
bool hg_canvas_paint(const struct hg_canvas *canvas, struct hg_frame *frame, struct hg_error *error);

#endif
