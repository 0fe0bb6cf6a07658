/* Crease patterns that are drawn in SVG, where the colour of a stroke says what it is. */
#ifndef HG_FORMATS_ORIGAMI_SVG_PATTERN_H
#define HG_FORMATS_ORIGAMI_SVG_PATTERN_H

#include "formats/origami/import.h"
#include "formats/text/xml.h"

bool hg_svg_pattern_read(const struct hg_xml *xml, struct hg_pattern_import *import, struct hg_error *error);

#endif
