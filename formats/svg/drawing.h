/* SVG output. Coordinates are pixels, in a viewBox of the picture's size, with no transforms. */
#ifndef HG_FORMATS_SVG_DRAWING_H
#define HG_FORMATS_SVG_DRAWING_H

#include "lines/inking/lettering.h"
#include "lines/inking/strips.h"
#include "shade/regions.h"

struct hg_svg_drawing {
    const struct hg_scene *scene;
    const struct hg_camera *camera;
    const struct hg_brush *brushes;       /* of each object */
    const struct hg_colour_image *colour; /* embedded under the lines, or NULL */
    const struct hg_regions *regions;     /* filled over that, or NULL */
    const struct hg_strokes *strokes;
    const struct hg_strips *strips; /* written as filled outlines; if NULL, the strokes are, as centre lines */
    const struct hg_lettering *lettering;
};

/* The bytes of a file, with a group for each object. If memory runs out, the arena has failed. */
struct hg_bytes hg_svg_encode(const struct hg_svg_drawing *drawing, struct hg_arena *arena);

#endif
