/*
 * The two dialects differ in how the list of lines is set, so the lines are taken wherever they stand. Each sets a
 * field as a property, or by getField and set. A field that is zero is left out.
 */
#include "formats/origami/opx.h"

#include "base/words.h"
#include "formats/origami/cp.h"

#include <string.h>

enum field { TYPE, X0, Y0, X1, Y1, FIELD_COUNT };
enum { UNASSIGNED_TYPE = 4, NO_CREASE_TYPE = 9 };

static const char *const field_names[FIELD_COUNT] = {"type", "x0", "y0", "x1", "y1"};

static bool has_class(const struct hg_xml_element *element, const char *ending)
{
    const char *class = hg_xml_attribute(element, "class");
    return hg_xml_is(element, "object") && class && hg_has_extension(class, ending);
}

static const struct hg_xml_element *last_child(const struct hg_xml_element *element)
{
    const struct hg_xml_element *child = element->child;
    while (child && child->next)
        child = child->next;
    return child;
}

static bool read_number(const char *name, const char *text, double *number, struct hg_error *error)
{
    const char *start = hg_skip_space(text);
    if (hg_scan_coordinate(&text, number) && !*hg_skip_space(text))
        return true;
    return hg_fail(error, "%s must be a number %s, but is '%.*s'", name,
                   strchr(start, ',') ? "with a decimal point and no comma" : "within 1e30", hg_quoted_length(start),
                   start);
}

static bool read_field(const struct hg_xml_element *setter, double *fields, struct hg_error *error)
{
    const char *name = hg_xml_attribute(setter, "property");
    const struct hg_xml_element *value = last_child(setter);
    if (!name && value) {
        name = setter->child->text;
        value = last_child(value);
    }

    for (int field = 0; name && field < FIELD_COUNT; field++)
        if (strcmp(name, field_names[field]) == 0)
            return read_number(name, value ? value->text : "", &fields[field], error);
    return true;
}

bool hg_opx_read(const struct hg_xml *xml, struct hg_pattern_import *import, struct hg_error *error)
{
    for (size_t i = 0; i < xml->count; i++) {
        if (!has_class(xml->items[i], ".OriLineProxy"))
            continue;
        double fields[FIELD_COUNT] = {0};
        for (const struct hg_xml_element *setter = xml->items[i]->child; setter; setter = setter->next)
            if (!read_field(setter, fields, error))
                return hg_fail_at(error, "%s:%zu", import->text.name, setter->line);

        if (fields[TYPE] != NO_CREASE_TYPE)
            hg_import_add_line(import, (struct hg_vec2){fields[X0], fields[Y0]},
                               (struct hg_vec2){fields[X1], fields[Y1]},
                               fields[TYPE] == UNASSIGNED_TYPE ? HG_UNASSIGNED : hg_cp_assignment(fields[TYPE]));
    }
    return true;
}
