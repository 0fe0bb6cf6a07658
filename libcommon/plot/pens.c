#include "plot/pens.h"

#include "lines/inking/notation.h"

#include <string.h>

/* A line of several kinds counts as the first of them, unless it is hidden. The last row takes all that is left. */
static const struct {
    unsigned bit;
    const char *name;
} line_kinds[] = {
    {HG_SILHOUETTE, "silhouette"},     {HG_CREASE, "crease"},   {HG_BOUNDARY, "boundary"}, {HG_MATERIAL, "material"},
    {HG_INTERSECTION, "intersection"}, {HG_ISOLINE, "isoline"}, {HG_HIDDEN, "hidden"},     {0, "other"},
};

/* Their layers follow, in the order of enum hg_mark_kind, and then those of creases. */
static const char *const mark_names[] = {"suggestive", "ridge", "valley", "apparent", "tangent", "shadow", "hatching"};

static const char *mark_name(enum hg_mark_kind kind)
{
    return hg_marks_crease(kind) ? hg_crease_name(kind) : mark_names[kind - 1];
}

static uint32_t kind_layer(struct hg_point_look look)
{
    if (look.kinds == HG_MARKED && look.mark.kind != HG_UNMARKED &&
        look.mark.kind <= HG_COUNT(mark_names) + HG_CREASE_KINDS)
        return (uint32_t)HG_COUNT(line_kinds) + look.mark.kind - 1;

    const unsigned counted = look.kinds & HG_HIDDEN ? HG_HIDDEN : look.kinds;
    uint32_t layer = 0;
    while (line_kinds[layer].bit && !(line_kinds[layer].bit & counted))
        layer++;
    return layer;
}

static uint32_t find_pen(struct hg_pen_rack *rack, struct hg_pen pen, struct hg_arena *arena)
{
    for (uint32_t i = 0; i < rack->pens.count; i++) {
        const struct hg_pen *known = &rack->pens.items[i];
        if (known->width == pen.width && known->mark == pen.mark &&
            memcmp(known->colour, pen.colour, sizeof pen.colour) == 0)
            return i;
    }
    HG_PUSH(arena, &rack->pens, pen);
    return (uint32_t)rack->pens.count - 1;
}

/* The pen whose mark on white paper is the brush's at this opacity. */
static struct hg_pen pen_like(const struct hg_brush *brush, double opacity, double width)
{
    const vec3s ink = glms_vec3_adds(glms_vec3_scale(brush->colour, (float)opacity), (float)(1 - opacity));
    return (struct hg_pen){{hg_to_byte(ink.x), hg_to_byte(ink.y), hg_to_byte(ink.z)}, .width = width};
}

/* Each kind has its own, even if they are of one ink, as a machine may score, perforate and cut. */
static void add_crease_pens(struct hg_pen_rack *rack, struct hg_brush *brushes, double width, struct hg_arena *arena)
{
    for (int kind = 0; kind < HG_CREASE_KINDS; kind++) {
        struct hg_pen pen = pen_like(&brushes[kind], 1, width);
        pen.mark = (enum hg_mark_kind)(HG_BORDER_MARK + kind);
        brushes[kind].pen_width = width;
        rack->crease_pens[kind] = find_pen(rack, pen, arena);
    }
}

bool hg_pen_rack_prepare(const struct hg_context *context, struct hg_brush *brushes, struct hg_pen_rack *rack,
                         struct hg_error *error)
{
    const size_t count = context->scene->object_count;
    const struct hg_plot_settings *settings =
        hg_settings_for_objects(context, hg_plot_options, sizeof *settings, error);
    uint32_t *pen_of = HG_NEW(context->memory, uint32_t, 3 * count);
    if (!settings || !hg_arena_ok(context->memory, error))
        return false;

    /* The pens of visible lines come first, so that hidden lines and hatching do not change their numbers. */
    *rack = (struct hg_pen_rack){
        .scene = context->scene, .pen_of = pen_of, .hidden_pen_of = pen_of + count, .hatch_pen_of = pen_of + 2 * count};
    for (size_t i = 0; i < 3 * count; i++) {
        const size_t object = i % count;
        struct hg_brush *brush = &brushes[object];
        brush->pen_width = hg_pen_width(&settings[object]);
        struct hg_pen pen = pen_like(brush, i / count == 1 ? hg_brush_hidden_opacity(brush) : 1, brush->pen_width);
        pen.mark = i >= 2 * count ? HG_HATCH : HG_UNMARKED;
        pen.width = pen.mark == HG_HATCH ? hg_hatch_pen_width(&settings[object]) : pen.width;
        if (brush->settings.width > 0)
            pen_of[i] = find_pen(rack, pen, context->memory);
    }
    add_crease_pens(rack, brushes + count, hg_pen_width(settings), context->memory);

    rack->rule = settings->layers == HG_LAYERS_AUTO ? HG_LAYERS_BY_PEN : (enum hg_layer_rule)settings->layers;
    rack->layer_count = rack->rule == HG_LAYERS_BY_OBJECT ? 2 * count : rack->pens.count;
    if (rack->rule == HG_LAYERS_BY_KIND)
        rack->layer_count = HG_COUNT(line_kinds) + HG_COUNT(mark_names) + HG_CREASE_KINDS;
    return hg_arena_ok(context->memory, error);
}

uint32_t hg_pen_rack_pen(const struct hg_pen_rack *rack, uint32_t object, struct hg_point_look look)
{
    if (hg_marks_crease(look.mark.kind))
        return rack->crease_pens[look.mark.kind - HG_BORDER_MARK];
    if (look.mark.kind == HG_HATCH)
        return rack->hatch_pen_of[object];
    return look.kinds & HG_HIDDEN && rack->rule != HG_LAYERS_BY_OBJECT ? rack->hidden_pen_of[object]
                                                                       : rack->pen_of[object];
}

uint32_t hg_pen_rack_layer(const struct hg_pen_rack *rack, uint32_t object, struct hg_point_look look)
{
    if (rack->rule == HG_LAYERS_BY_KIND)
        return kind_layer(look);
    if (rack->rule == HG_LAYERS_BY_OBJECT)
        return look.mark.kind == HG_HATCH ? (uint32_t)rack->scene->object_count + object : object;
    return hg_pen_rack_pen(rack, object, look);
}

const char *hg_pen_rack_layer_name(const struct hg_pen_rack *rack, uint32_t layer, struct hg_arena *arena)
{
    const size_t objects = rack->scene->object_count;
    if (rack->rule == HG_LAYERS_BY_KIND)
        return layer < HG_COUNT(line_kinds) ? line_kinds[layer].name
                                            : mark_name((enum hg_mark_kind)(layer - HG_COUNT(line_kinds) + 1));
    if (rack->rule == HG_LAYERS_BY_OBJECT)
        return hg_arena_format(arena, "%s%s", rack->scene->objects[layer % objects].name,
                               layer < objects ? "" : " hatching");
    const struct hg_pen *pen = &rack->pens.items[layer];
    return hg_arena_format(arena, "%s #%02x%02x%02x %gmm", pen->mark == HG_UNMARKED ? "pen" : mark_name(pen->mark),
                           pen->colour[0], pen->colour[1], pen->colour[2], pen->width);
}
