/* The properties of a 3MF triangle: a base material, colours at its corners, or a texture. */
#ifndef HG_FORMATS_MODEL_3MF_PROPERTIES_H
#define HG_FORMATS_MODEL_3MF_PROPERTIES_H

#include "formats/model/3mf/parts.h"

/* What the triangles of one object have been given so far. It starts zeroed but for its first four members. */
struct hg_3mf_painter {
    struct hg_model_import *import;
    const struct hg_3mf_part *part;
    const struct hg_xml_element *object;
    const char *name;

    const struct hg_xml_element *material; /* of the last triangle; NULL for a plain one */
    uint32_t builder_part;
    bool has_part;
};

/* Returns a triangle's part in the builder, and fills in its corners. A property that is not there counts as none. */
uint32_t hg_3mf_paint(struct hg_3mf_painter *painter, const struct hg_xml_element *triangle,
                      struct hg_corner corners[3]);

#endif
