#include "formats/model/3mf/parts.h"

#include "formats/model/archive.h"

#include <string.h>

const struct hg_xml_element *hg_3mf_child(const struct hg_xml_element *parent, const char *name)
{
    const struct hg_xml_element *child = parent ? parent->child : NULL;
    while (child && !hg_xml_is(child, name))
        child = child->next;
    return child;
}

size_t hg_3mf_numbers(const struct hg_xml_element *element, const char *name, double *numbers, size_t most)
{
    const char *text = hg_xml_attribute(element, name);
    size_t count = 0;
    while (text && count < most && hg_scan_coordinate(&text, &numbers[count]))
        count++;
    return count;
}

struct hg_3mf_resource *hg_3mf_resource(const struct hg_3mf_part *part, const char *id)
{
    const uint32_t number = id ? hg_names_find(&part->ids, id) : HG_NONE;
    return number < part->resources.count ? &part->resources.items[number] : NULL;
}

static bool read_unit(struct hg_3mf_part *part, struct hg_error *error)
{
    static const struct {
        const char *name;
        double millimetres;
    } units[] = {{"millimeter", 1}, {"micron", 0.001}, {"centimeter", 10},
                 {"inch", 25.4},    {"foot", 304.8},   {"meter", 1000}};
    const char *unit = hg_xml_attribute(part->model, "unit");
    for (size_t i = 0; i < HG_COUNT(units); i++)
        if (!unit || strcmp(unit, units[i].name) == 0) {
            part->millimetres = units[i].millimetres;
            return true;
        }
    return hg_fail(error, "'%s' is not a unit of 3MF, such as millimeter or inch", unit);
}

/* Slices only repeat the mesh. */
static bool check_extensions(const struct hg_3mf_part *part, struct hg_arena *arena, struct hg_error *error)
{
    const char *rest = hg_xml_attribute(part->model, "requiredextensions");
    while (rest && *(rest = hg_skip_blanks(rest))) {
        const int length = (int)(hg_skip_word(rest) - rest);
        const char *name = hg_xml_attribute(part->model, hg_arena_format(arena, "xmlns:%.*s", length, rest));
        if (name && !strstr(name, "/production/") && !strstr(name, "/material/") && !strstr(name, "/slice/"))
            return hg_fail(error, "needs the extension %s, which hanga lacks; export it as plain meshes", name);
        rest += length;
    }
    return true;
}

static void list_resources(struct hg_3mf_part *part, struct hg_arena *arena)
{
    const struct hg_xml_element *all = hg_3mf_child(part->model, "resources");
    for (const struct hg_xml_element *element = all ? all->child : NULL; element; element = element->next) {
        const char *id = hg_xml_attribute(element, "id");
        struct hg_3mf_resource resource = {.element = element};
        for (const struct hg_xml_element *child = element->child; child; child = child->next)
            HG_PUSH(arena, &resource.children, child);
        if (id && hg_names_add(&part->ids, id, arena) == part->resources.count)
            HG_PUSH(arena, &part->resources, resource);
    }
}

bool hg_3mf_part_read(struct hg_model_import *import, const char *path, struct hg_3mf_part *part,
                      struct hg_error *error)
{
    struct hg_text text;
    struct hg_xml xml;
    *part = (struct hg_3mf_part){0};
    if (!hg_archive_read(import->file->archive, path, import->scratch, &part->file, error) ||
        !hg_text_open(&part->file, import->scratch, &text, error) || !hg_xml_read(&text, import->scratch, &xml, error))
        return false;

    part->model = xml.items[0];
    list_resources(part, import->scratch);
    return ((read_unit(part, error) && check_extensions(part, import->scratch, error)) ||
            hg_3mf_fail_at(part, part->model, error)) &&
           hg_arena_ok(import->scratch, error);
}
