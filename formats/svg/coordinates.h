/* The coordinates of SVG: numbers, lengths, transforms and viewports. */
#ifndef HG_FORMATS_SVG_COORDINATES_H
#define HG_FORMATS_SVG_COORDINATES_H

#include "base/plane.h"
#include "formats/text/xml.h"

/* Where shapes are drawn: a map to the root's units, and the size of which a percentage is taken. */
struct hg_svg_space {
    struct hg_pose map;
    struct hg_vec2 viewport;
};

/*
 * Enters an element: its transform, the x and y of a <use>, and the viewport of an <svg> or a <symbol>.
 * `user` is the <use> that led straight to it, or NULL.
 */
bool hg_svg_enter(const struct hg_xml_element *element, const struct hg_xml_element *user, struct hg_svg_space *space,
                  struct hg_error *error);

/* A length in user units; 0 if the attribute is missing. */
bool hg_svg_length(const struct hg_xml_element *element, const char *name, const struct hg_svg_space *space,
                   double *length, struct hg_error *error);

/* Reads a number of a list, with the space and the comma before it. Leaves the cursor alone if there is none. */
bool hg_svg_number(const char **cursor, double *number);

#endif
