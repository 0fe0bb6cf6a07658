/* The outlines of SVG's shapes, as straight lines. */
#ifndef HG_FORMATS_SVG_SHAPES_H
#define HG_FORMATS_SVG_SHAPES_H

#include "formats/svg/coordinates.h"

/* It starts zeroed but for its arena, and may be used again. */
struct hg_svg_outline {
    struct hg_arena *arena;
    HG_LIST(struct hg_vec2) ends; /* two for each line, in the element's own units */
    bool is_curved;               /* some are the chords of a curve */
};

/* An element that is no shape has no lines. The rounding of a rectangle's corners is ignored. */
bool hg_svg_outline(const struct hg_xml_element *element, const struct hg_svg_space *space,
                    struct hg_svg_outline *outline, struct hg_error *error);

#endif
