/*
 * A designer's diagram as SVG: a crease pattern, or lines over translucent faces. Each line has its own colour and
 * opacity and keeps its vertices, so that origami programs can read a pattern back.
 */
#ifndef HG_FORMATS_DIAGRAM_SVG_H
#define HG_FORMATS_DIAGRAM_SVG_H

#include "formats/svg/drawing.h"

/* Whether a drawing has creases or translucent regions, and nothing that only hg_svg_encode can write. */
bool hg_drawing_is_diagram(const struct hg_svg_drawing *drawing);

/* With an Inkscape layer for each kind of line. If memory runs out, the arena has failed. */
struct hg_bytes hg_svg_encode_diagram(const struct hg_svg_drawing *drawing, struct hg_arena *arena);

#endif
