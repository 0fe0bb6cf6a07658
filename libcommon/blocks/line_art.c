#include "blocks/line_art.h"

#include "blocks/contours.h"

/* In pixels. */
static const double tolerance = 0.04;

struct line_adder {
    const struct hg_line_art *art;
    struct hg_artwork *artwork;
    struct hg_mix mixes[HG_MOST_LINE_COLOURS];
    struct hg_arena *arena;
};

static void add_in_colour(const struct line_adder *adder, struct hg_art_shape shape, vec3s colour)
{
    struct hg_artwork *artwork = adder->artwork;
    if (!artwork->layers.count || !glms_vec3_eqv(artwork->layers.items[artwork->layers.count - 1].colour, colour))
        HG_PUSH(adder->arena, &artwork->layers, (struct hg_art_layer){"lines", colour, .is_ink = false});
    if (!adder->arena->failed)
        HG_PUSH(adder->arena, &artwork->layers.items[artwork->layers.count - 1].shapes, shape);
}

/* A line that is not of the key's colour takes its place in every block. */
static void add_shape(const struct line_adder *adder, struct hg_art_shape shape, vec3s colour)
{
    const struct hg_ink_set *set = adder->art->set;
    const size_t number = set ? hg_line_colour_number(adder->art->colours, colour) : 0;
    const float density = shape.density;
    if (!set)
        add_in_colour(adder, shape, colour);
    for (size_t block = set && number == 0 ? set->count : 0; set && block <= set->count; block++) {
        shape.density = number == 0 ? density : density * (float)adder->mixes[number].densities[block] / UINT8_MAX;
        HG_PUSH(adder->arena, &adder->artwork->layers.items[block].shapes, shape);
    }
}

static void add_line(const struct line_adder *adder, size_t number, bool wants_hidden)
{
    const struct hg_line_art *art = adder->art;
    const struct hg_strip *strip = art->strips ? &art->strips->strips.items[number] : NULL;
    const struct hg_polyline line =
        strip ? (struct hg_polyline){.is_hidden = strip->is_hidden} : hg_strokes_polyline(art->strokes, number);
    const struct hg_brush *brush =
        &art->brushes[strip ? strip->object : hg_stroke_brush(art->strokes, number, art->brushes)];
    const double unit = hg_camera_unit(art->camera);
    if (line.is_hidden != wants_hidden || (!strip && !hg_stroke_is_drawn(line, brush, art->camera)))
        return;

    struct hg_art_shape shape = {.density = strip ? strip->opacity : (float)hg_line_opacity(line, brush),
                                 .is_clipped = true};
    if (strip)
        hg_strip_outline(art->strips, strip, &shape.loops, adder->arena);
    else
        shape.stroke_width =
            line.is_hatching ? hg_brush_hatch_width(brush, unit) : hg_brush_width(brush, line.is_hidden, unit);
    for (size_t i = 0; i < line.count; i++)
        HG_PUSH(adder->arena, &shape.loops.points, (struct hg_vec2){line.points[i].x, line.points[i].y});
    hg_loops_close_simply(&shape.loops, tolerance, adder->arena);
    add_shape(adder, shape, brush->colour);
}

void hg_artwork_add_lines(const struct hg_line_art *art, struct hg_artwork *artwork, struct hg_arena *arena)
{
    struct line_adder adder = {art, artwork, .arena = arena};
    for (size_t i = 1; art->set && i < art->colours->count; i++)
        adder.mixes[i] = hg_mix_for_colour(art->set, art->colours->colours[i]);
    for (int pass = 0; pass < 2; pass++)
        for (size_t i = 0; i < (art->strips ? art->strips->strips.count : art->strokes->count); i++)
            add_line(&adder, i, pass == 0);
    for (size_t i = 0; i < art->lettering->count; i++)
        add_shape(&adder, (struct hg_art_shape){art->lettering->items[i].loops, .density = 1},
                  art->set ? art->colours->colours[0] : art->lettering->items[i].colour);
}

struct hg_artwork hg_artwork_of_plot(const struct hg_plot *plot, struct hg_arena *arena)
{
    struct hg_artwork artwork = {plot->size, hg_scale2(plot->size, plot->mm_per_unit), .decimals = HG_STEP_DECIMALS};
    for (size_t i = 0; i < plot->layers.count; i++) {
        const struct hg_plot_layer *own = &plot->layers.items[i];
        const uint8_t *colour = own->pen.colour;
        struct hg_art_layer layer = {own->name, glms_vec3_divs((vec3s){{colour[0], colour[1], colour[2]}}, UINT8_MAX),
                                     .is_ink = false};
        struct hg_art_shape shape = {.density = 1, .stroke_width = own->pen.width / plot->mm_per_unit};
        for (size_t p = 0; p < own->paths.count; p++) {
            for (size_t k = 0; k < own->paths.items[p].count; k++)
                HG_PUSH(arena, &shape.loops.points, hg_scale2(own->paths.items[p].points[k], 1.0 / HG_STEPS_PER_UNIT));
            hg_loops_close(&shape.loops, arena);
        }
        HG_PUSH(arena, &layer.shapes, shape);
        HG_PUSH(arena, &artwork.layers, layer);
    }
    return artwork;
}
