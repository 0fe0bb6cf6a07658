/* The few properties of SVG elements that say whether a stroke shows, and in what colour. */
#ifndef HG_FORMATS_SVG_CSS_H
#define HG_FORMATS_SVG_CSS_H

#include "formats/text/xml.h"

enum hg_css_property {
    HG_CSS_STROKE,
    HG_CSS_COLOR,
    HG_CSS_STROKE_OPACITY,
    HG_CSS_STROKE_WIDTH,
    HG_CSS_VISIBILITY,
    HG_CSS_OPACITY, /* this one and the next are not inherited */
    HG_CSS_DISPLAY,
    HG_CSS_PROPERTY_COUNT,
};

/* NULL where nothing has set a value. */
struct hg_css_style {
    const char *values[HG_CSS_PROPERTY_COUNT];
};

struct hg_css {
    struct hg_arena *arena;
    HG_LIST(struct hg_css_rule) rules;
};

/* The rules of all <style> elements. Selectors may have types, classes, ids and ancestors; others match nothing. */
struct hg_css hg_css_read(const struct hg_xml *xml, struct hg_arena *arena);

/* From the parent's style, then the element's attributes, the rules, and its style attribute. */
struct hg_css_style hg_css_cascade(const struct hg_css *css, const struct hg_xml_element *element,
                                   const struct hg_css_style *parent);

#endif
