#include "plot/pens.h"

#include "lines/finding/edges.h"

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

/* The pen whose mark on white paper is the brush's at this opacity. */
static struct hg_pen pen_like(const struct hg_brush *brush, double opacity, double width)
{
    const vec3s ink = glms_vec3_adds(glms_vec3_scale(brush->colour, (float)opacity), (float)(1 - opacity));
    return (struct hg_pen){{hg_to_byte(ink.x), hg_to_byte(ink.y), hg_to_byte(ink.z)},
                           hg_given(width) ? width : usual_width};
}

bool hg_pen_rack_prepare(const struct hg_context *context, const struct hg_brush *brushes, struct hg_pen_rack *rack,
                         struct hg_error *error)
{
    const size_t count = context->scene->object_count;
    const struct hg_plot_settings *settings =
        hg_settings_for_objects(context, hg_plot_options, sizeof *settings, error);
    uint32_t *pen_of = HG_NEW(context->memory, uint32_t, 2 * count);
    if (!settings || !hg_arena_ok(context->memory, error))
        return false;

    /* The pens of visible lines come first, so that hidden lines do not change their numbers. */
    *rack = (struct hg_pen_rack){.scene = context->scene, .pen_of = pen_of, .hidden_pen_of = pen_of + count};
    for (size_t i = 0; i < 2 * count; i++) {
        const size_t object = i < count ? i : i - count;
        const struct hg_brush *brush = &brushes[object];
        const double opacity = i < count ? 1 : hg_brush_hidden_opacity(brush);
        if (brush->settings.width > 0)
            pen_of[i] = find_pen(rack, pen_like(brush, opacity, settings[object].pen_width), context->memory);
    }

    rack->rule = settings->layers == HG_LAYERS_AUTO ? HG_LAYERS_BY_PEN : (enum hg_layer_rule)settings->layers;
    rack->layer_count = rack->rule == HG_LAYERS_BY_OBJECT ? count : rack->pens.count;
    if (rack->rule == HG_LAYERS_BY_KIND)
        rack->layer_count = HG_COUNT(line_kinds);
    return hg_arena_ok(context->memory, error);
}

uint32_t hg_pen_rack_pen(const struct hg_pen_rack *rack, uint32_t object, unsigned kinds)
{
    return kinds & HG_HIDDEN && rack->rule != HG_LAYERS_BY_OBJECT ? rack->hidden_pen_of[object] : rack->pen_of[object];
}

uint32_t hg_pen_rack_layer(const struct hg_pen_rack *rack, uint32_t object, unsigned kinds)
{
    if (rack->rule == HG_LAYERS_BY_KIND)
        return kind_layer(kinds);
    return rack->rule == HG_LAYERS_BY_OBJECT ? object : hg_pen_rack_pen(rack, object, kinds);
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
