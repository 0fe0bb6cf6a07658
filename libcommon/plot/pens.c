#include "plot/pens.h"

#include "lines/edges.h"

#include <string.h>

static const double usual_width = 0.3;

/* A line of several kinds counts as the first of them, unless it is hidden. The last row takes all that is left. */
static const struct {
    unsigned bit;
    const char *name;
} line_kinds[] = {
    {HG_SILHOUETTE, "silhouette"},     {HG_CREASE, "crease"},   {HG_BOUNDARY, "boundary"}, {HG_MATERIAL, "material"},
    {HG_INTERSECTION, "intersection"}, {HG_ISOLINE, "isoline"}, {HG_HIDDEN, "hidden"},     {0, "other"},
};

static uint32_t kind_layer(unsigned kinds)
{
    const unsigned counted = kinds & HG_HIDDEN ? HG_HIDDEN : kinds;
    uint32_t layer = 0;
    while (line_kinds[layer].bit && !(line_kinds[layer].bit & counted))
        layer++;
    return layer;
}

static uint32_t find_pen(struct hg_pen_rack *rack, struct hg_pen pen, struct hg_arena *arena)
{
    for (uint32_t i = 0; i < rack->pens.count; i++) {
        const struct hg_pen *known = &rack->pens.items[i];
        if (known->width == pen.width && memcmp(known->colour, pen.colour, sizeof pen.colour) == 0)
            return i;
    }
    HG_PUSH(arena, &rack->pens, pen);
    return (uint32_t)rack->pens.count - 1;
}

bool hg_pen_rack_prepare(const struct hg_context *context, const struct hg_brush *brushes, struct hg_pen_rack *rack,
                         struct hg_error *error)
{
    const size_t count = context->scene->object_count;
    const struct hg_plot_settings *settings =
        hg_settings_for_objects(context, hg_plot_options, sizeof *settings, error);
    *rack = (struct hg_pen_rack){.scene = context->scene, .pen_of = HG_NEW(context->memory, uint32_t, count)};
    if (!settings || !hg_arena_ok(context->memory, error))
        return false;

    for (size_t i = 0; i < count; i++) {
        const vec3s ink = brushes[i].colour;
        const struct hg_pen pen = {{hg_to_byte(ink.x), hg_to_byte(ink.y), hg_to_byte(ink.z)},
                                   hg_given(settings[i].pen_width) ? settings[i].pen_width : usual_width};
        if (brushes[i].settings.width > 0)
            rack->pen_of[i] = find_pen(rack, pen, context->memory);
    }

    rack->rule = settings->layers == HG_LAYERS_AUTO ? HG_LAYERS_BY_PEN : (enum hg_layer_rule)settings->layers;
    rack->layer_count = rack->rule == HG_LAYERS_BY_OBJECT ? count : rack->pens.count;
    if (rack->rule == HG_LAYERS_BY_KIND)
        rack->layer_count = HG_COUNT(line_kinds);
    return hg_arena_ok(context->memory, error);
}

uint32_t hg_pen_rack_layer(const struct hg_pen_rack *rack, uint32_t object, unsigned kinds)
{
    if (rack->rule == HG_LAYERS_BY_KIND)
        return kind_layer(kinds);
    return rack->rule == HG_LAYERS_BY_OBJECT ? object : rack->pen_of[object];
}

const char *hg_pen_rack_layer_name(const struct hg_pen_rack *rack, uint32_t layer, struct hg_arena *arena)
{
    if (rack->rule == HG_LAYERS_BY_KIND)
        return line_kinds[layer].name;
    if (rack->rule == HG_LAYERS_BY_OBJECT)
        return rack->scene->objects[layer].name;
    const struct hg_pen *pen = &rack->pens.items[layer];
    return hg_arena_format(arena, "pen #%02x%02x%02x %gmm", pen->colour[0], pen->colour[1], pen->colour[2], pen->width);
}
