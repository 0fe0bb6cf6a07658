/* Colours a frame from its face buffer, with the shader that each object asks for. */
#ifndef HG_SHADE_CANVAS_H
#define HG_SHADE_CANVAS_H

#include "paint/ground.h"
#include "raster/faces.h"
#include "shade/folded.h"

struct hg_canvas_settings {
    bool regions, paper;
};

extern const struct hg_option hg_canvas_options[];

/* Shorthands of meshshade's own command line, where --paper is not the colour of a print's sheet. */
extern const struct hg_option hg_shader_flags[];

/* What holds for every view of a scene. */
struct hg_canvas {
    const struct hg_scene *scene;
    struct hg_canvas_settings settings;
    struct hg_ground ground;
    struct hg_folded_shader folded;
    int threads;
};

bool hg_canvas_prepare(const struct hg_context *context, struct hg_canvas *canvas, struct hg_error *error);

/* Paints over the frame's colour image, or if it has none, over the plain ground. Adds the regions, if asked. */
bool hg_canvas_paint(const struct hg_canvas *canvas, struct hg_frame *frame, struct hg_error *error);

#endif
