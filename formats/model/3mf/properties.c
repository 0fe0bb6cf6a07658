#include "formats/model/3mf/properties.h"

#include <stdlib.h>
#include <string.h>

/* A group of layers, or of mixtures, names no more groups than this. */
enum { MOST_LAYERS = 16 };

struct property {
    const struct hg_3mf_resource *group;
    const struct hg_xml_element *item; /* NULL for none */
};

static struct property property_in(const struct hg_3mf_resource *group, double index)
{
    const bool is_there = group && index >= 0 && index < (double)group->children.count;
    return (struct property){group, is_there ? group->children.items[(size_t)index] : NULL};
}

/* #RRGGBB or #RRGGBBAA. */
static bool read_colour(const char *text, float colour[4])
{
    const size_t digits = text && *text == '#' ? strspn(text + 1, "0123456789abcdefABCDEF") : 0;
    if (digits != 6 && digits != 8)
        return false;
    const unsigned long number = strtoul(text + 1, NULL, 16);
    const unsigned long rgba = digits == 6 ? number << 8 | UINT8_MAX : number;
    for (int c = 0; c < 4; c++)
        colour[c] = (float)(rgba >> (24 - 8 * c) & UINT8_MAX) / UINT8_MAX;
    return true;
}

/* Of layers, the top one stands for all. Of a mixture, the material that it has most of does. */
static struct property simplify(const struct hg_3mf_part *part, struct property property)
{
    double groups[MOST_LAYERS];
    double indices[MOST_LAYERS] = {0};
    if (property.item && hg_xml_is(property.item, "multi")) {
        const size_t count = hg_3mf_numbers(property.group->element, "pids", groups, MOST_LAYERS);
        char id[32];
        hg_3mf_numbers(property.item, "pindices", indices, MOST_LAYERS);
        snprintf(id, sizeof id, "%.0f", count ? groups[count - 1] : -1);
        property = property_in(hg_3mf_resource(part, id), indices[count ? count - 1 : 0]);
    }
    if (property.item && hg_xml_is(property.item, "composite")) {
        double shares[MOST_LAYERS];
        const size_t count = hg_3mf_numbers(property.item, "values", shares, MOST_LAYERS);
        size_t most = 0;
        for (size_t i = 1; i < count; i++)
            most = shares[i] > shares[most] ? i : most;
        hg_3mf_numbers(property.group->element, "matindices", indices, MOST_LAYERS);
        property =
            property_in(hg_3mf_resource(part, hg_xml_attribute(property.group->element, "matid")), indices[most]);
    }
    return property;
}

static uint8_t wrap_of(const struct hg_xml_element *texture, const char *attribute)
{
    const char *style = hg_xml_attribute(texture, attribute);
    if (!style || strcmp(style, "wrap") == 0)
        return HG_WRAP_REPEAT;
    return strcmp(style, "mirror") == 0 ? HG_WRAP_MIRROR : HG_WRAP_CLAMP;
}

static void read_texture(const struct hg_3mf_painter *painter, const struct hg_xml_element *texture, uint32_t material)
{
    const char *path = hg_xml_attribute(texture, "path");
    const char *filter = hg_xml_attribute(texture, "filter");
    const struct hg_mapping mapping = {hg_import_texture_file(painter->import, &painter->part->file, path),
                                       {wrap_of(texture, "tilestyleu"), wrap_of(texture, "tilestylev")},
                                       filter && strcmp(filter, "nearest") == 0,
                                       .tint = {1, 1, 1}};
    hg_import_mapping(painter->import, material, mapping);
}

/* Bases of one name and colour are one material. Another colour under that name gets the colour added to it. */
static const char *name_of_base(const struct hg_3mf_painter *painter, const struct hg_xml_element *base,
                                const float colour[4])
{
    const struct hg_builder *builder = painter->import->builder;
    const char *name = hg_xml_attribute(base, "name");
    const char *shown = hg_xml_attribute(base, "displaycolor");
    const uint32_t known = hg_names_find(&builder->material_names, name ? name : "");
    const float *own = known < builder->materials.count ? builder->materials.items[known].colour : colour;
    const bool is_free = name && *name && own[0] == colour[0] && own[1] == colour[1] && own[2] == colour[2];
    return is_free ? name : hg_arena_format(painter->import->scratch, "%s%s", name ? name : "", shown ? shown : "#");
}

/* `source` is a base, a texture or NULL. */
static void take_material(struct hg_3mf_painter *painter, const struct hg_xml_element *source)
{
    struct hg_builder *builder = painter->import->builder;
    const char *path = source ? hg_xml_attribute(source, "path") : NULL;
    float colour[4] = {0};
    const bool has_colour = source && read_colour(hg_xml_attribute(source, "displaycolor"), colour);
    const char *base_name = source && !path ? name_of_base(painter, source, colour) : "";
    painter->material = source;
    painter->builder_part = hg_builder_part(builder, painter->name, path ? path : base_name);
    painter->has_part = true;
    if (builder->arena->failed)
        return;

    const uint32_t number = builder->parts.items[painter->builder_part].material;
    builder->materials.items[number].has_colour = has_colour;
    memcpy(builder->materials.items[number].colour, colour, 3 * sizeof *colour);
    if (path)
        read_texture(painter, source, number);
}

/* A texture's v counts from its bottom. Alpha is for blending with the layer below, and makes no hole. */
static void dress(struct property property, struct hg_corner *corner)
{
    double uv[2] = {0, 0};
    float colour[4];
    if (hg_xml_is(property.item, "color") && read_colour(hg_xml_attribute(property.item, "color"), colour)) {
        colour[3] = 1;
        hg_corner_set_colour(corner, colour);
    } else if (hg_3mf_numbers(property.item, "u", &uv[0], 1) && hg_3mf_numbers(property.item, "v", &uv[1], 1)) {
        corner->uv[0] = (float)uv[0];
        corner->uv[1] = (float)(1 - uv[1]);
    }
}

uint32_t hg_3mf_paint(struct hg_3mf_painter *painter, const struct hg_xml_element *triangle,
                      struct hg_corner corners[3])
{
    static const char *const names[] = {"p1", "p2", "p3"};
    const char *id = hg_xml_attribute(triangle, "pid");
    const struct hg_3mf_resource *group =
        hg_3mf_resource(painter->part, id ? id : hg_xml_attribute(painter->object, "pid"));
    double first = 0;
    if (!hg_3mf_numbers(triangle, "p1", &first, 1))
        hg_3mf_numbers(painter->object, "pindex", &first, 1);

    const struct property main = simplify(painter->part, property_in(group, first));
    for (int k = 0; k < 3; k++) {
        double index = first;
        hg_3mf_numbers(triangle, names[k], &index, 1);
        const struct property own = simplify(painter->part, property_in(group, index));
        corners[k] = (struct hg_corner){0};
        if (main.item)
            dress(own.item ? own : main, &corners[k]);
    }

    const struct hg_xml_element *material = main.item && hg_xml_is(main.item, "base") ? main.item : NULL;
    const struct hg_3mf_resource *texture =
        main.item ? hg_3mf_resource(painter->part, hg_xml_attribute(main.group->element, "texid")) : NULL;
    material = texture ? texture->element : material;
    if (!painter->has_part || material != painter->material)
        take_material(painter, material);
    return painter->builder_part;
}
