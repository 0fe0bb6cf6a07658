/* An XML document as a tree. The names of elements lose their namespace prefixes. */
#ifndef HG_FORMATS_TEXT_XML_H
#define HG_FORMATS_TEXT_XML_H

#include "formats/text/text.h"

enum { HG_XML_DEEPEST = 500 };

struct hg_xml_element {
    const char *name;
    const char *const *attributes; /* a name, its value, and so on to NULL */
    const char *text;              /* of an element without children; otherwise empty */
    size_t line;
    struct hg_xml_element *parent, *child, *next;
};

/* The elements in the order that they start in. The first is the root. */
struct hg_xml {
    struct hg_xml_element **items;
    size_t count;
    size_t capacity;
};

/* The entities and defaults that the document declares are expanded, within limits. Nothing outside it is read. */
bool hg_xml_read(const struct hg_text *text, struct hg_arena *arena, struct hg_xml *xml, struct hg_error *error);

bool hg_xml_is(const struct hg_xml_element *element, const char *name);

/* NULL if the element has none by that name. */
const char *hg_xml_attribute(const struct hg_xml_element *element, const char *name);

#endif
