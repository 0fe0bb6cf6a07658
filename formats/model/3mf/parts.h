/* A model part: one XML file of a 3MF package, with its resources. */
#ifndef HG_FORMATS_MODEL_3MF_PARTS_H
#define HG_FORMATS_MODEL_3MF_PARTS_H

#include "formats/model/import.h"
#include "formats/text/xml.h"

struct hg_3mf_resource {
    const struct hg_xml_element *element;
    HG_LIST(const struct hg_xml_element *) children; /* of a group of properties */
    double size;                                     /* of an object, in triangles: 0 until counted, and -1 meanwhile */
};

struct hg_3mf_part {
    struct hg_file file;
    const struct hg_xml_element *model;
    double millimetres; /* in its unit */
    struct hg_names ids;
    HG_LIST(struct hg_3mf_resource) resources; /* for each of those */
};

/* Reads an entry that is there. */
bool hg_3mf_part_read(struct hg_model_import *import, const char *path, struct hg_3mf_part *part,
                      struct hg_error *error);

/* NULL for an id that is NULL, or that names nothing. */
struct hg_3mf_resource *hg_3mf_resource(const struct hg_3mf_part *part, const char *id);

/* The first child by that name; NULL if there is none, or no parent. */
const struct hg_xml_element *hg_3mf_child(const struct hg_xml_element *parent, const char *name);

/* Reads the numbers that an attribute starts with, and returns how many there are, up to `most`. */
size_t hg_3mf_numbers(const struct hg_xml_element *element, const char *name, double *numbers, size_t most);

/* Puts the place of an element before the error, and is false. */
#define hg_3mf_fail_at(part, element, error) hg_fail_at(error, "%s:%zu", (part)->file.name, (element)->line)

#endif
