#include "formats/svg/layers.h"

#include "formats/svg/pieces.h"
#include "formats/text/markup.h"

/* A tile is drawn this large, since some programs cache it at its own size. */
enum { TILE_SIDE = 100 };

struct layer_writer {
    const struct hg_artwork *artwork;
    struct hg_arena *arena;
    struct hg_bytes text;
    size_t paint_count, paused_at;
};

static void put_tint(struct layer_writer *writer, const char *name, const struct hg_art_layer *layer, double density)
{
    hg_svg_put_colour(writer->arena, &writer->text, name,
                      glms_vec3_lerp(glms_vec3_one(), layer->colour, (float)density));
}

static void put_gradient(struct layer_writer *writer, const struct hg_art_layer *layer,
                         const struct hg_art_gradient *gradient)
{
    hg_bytes_format(writer->arena, &writer->text,
                    "<linearGradient id=\"paint%zu\" gradientUnits=\"userSpaceOnUse\" x1=\"%.2f\" y1=\"%.2f\" "
                    "x2=\"%.2f\" y2=\"%.2f\">",
                    writer->paint_count, gradient->from.x, gradient->from.y, gradient->to.x, gradient->to.y);
    for (size_t i = 0; i < gradient->stop_count; i++) {
        hg_bytes_format(writer->arena, &writer->text, "<stop offset=\"%.4f\"", gradient->stops[i].x);
        put_tint(writer, "stop-color", layer, gradient->stops[i].y);
        hg_bytes_text(writer->arena, &writer->text, "/>");
    }
    hg_bytes_text(writer->arena, &writer->text, "</linearGradient>\n");
}

static void put_tile(struct layer_writer *writer, const struct hg_art_layer *layer, const struct hg_art_shape *shape)
{
    const struct hg_art_tile *tile = shape->tile;
    const struct hg_vec2 axes[2] = {hg_scale2(tile->axes[0], 1.0 / TILE_SIDE),
                                    hg_scale2(tile->axes[1], 1.0 / TILE_SIDE)};
    hg_bytes_format(
        writer->arena, &writer->text,
        "<pattern id=\"paint%zu\" patternUnits=\"userSpaceOnUse\" width=\"%d\" height=\"%d\" viewBox=\"0 0 1 1\" "
        "patternTransform=\"matrix(%g %g %g %g %g %g)\"><path",
        writer->paint_count, TILE_SIDE, TILE_SIDE, axes[0].x, axes[0].y, axes[1].x, axes[1].y, tile->origin.x,
        tile->origin.y);
    put_tint(writer, "fill", layer, shape->density);
    hg_svg_put_loops(writer->arena, &writer->text, &tile->loops, 4, true);
    hg_bytes_text(writer->arena, &writer->text, "</pattern>\n");
}

static void put_paints(struct layer_writer *writer, const struct hg_art_layer *layer)
{
    for (size_t i = 0; i < layer->shapes.count; i++) {
        const struct hg_art_shape *shape = &layer->shapes.items[i];
        if (shape->gradient)
            put_gradient(writer, layer, shape->gradient);
        else if (shape->tile)
            put_tile(writer, layer, shape);
        writer->paint_count += shape->gradient || shape->tile;
    }
}

static void put_shape(struct layer_writer *writer, const struct hg_art_layer *layer, const struct hg_art_shape *shape)
{
    hg_bytes_text(writer->arena, &writer->text, "<path");
    if (shape->gradient || shape->tile) {
        hg_bytes_format(writer->arena, &writer->text, " fill=\"url(#paint%zu)\"", writer->paint_count++);
    } else if (shape->stroke_width > 0) {
        hg_bytes_format(writer->arena, &writer->text, " fill=\"none\" stroke-width=\"%.4g\"", shape->stroke_width);
        put_tint(writer, "stroke", layer, shape->density);
    } else if (shape->density < 1) {
        put_tint(writer, "fill", layer, shape->density);
    }
    hg_svg_put_loops(writer->arena, &writer->text, &shape->loops, writer->artwork->decimals, shape->stroke_width == 0);
    hg_svg_put_pause(writer->arena, &writer->text, &writer->paused_at);
}

static void put_layer(struct layer_writer *writer, const struct hg_art_layer *layer, size_t number)
{
    hg_bytes_format(writer->arena, &writer->text, "<g id=\"layer%zu\" inkscape:groupmode=\"layer\" inkscape:label=\"",
                    number);
    hg_markup_text(writer->arena, &writer->text, layer->name);
    hg_bytes_format(writer->arena, &writer->text, "\"%s stroke-linecap=\"round\" stroke-linejoin=\"round\"",
                    layer->is_ink ? " style=\"mix-blend-mode:multiply\"" : "");
    put_tint(writer, "fill", layer, 1);
    hg_bytes_text(writer->arena, &writer->text, ">\n");

    bool is_clipped = false;
    for (size_t i = 0; i < layer->shapes.count; i++) {
        if (layer->shapes.items[i].is_clipped != is_clipped)
            hg_bytes_text(writer->arena, &writer->text, is_clipped ? "</g>\n" : "<g clip-path=\"url(#window)\">\n");
        is_clipped = layer->shapes.items[i].is_clipped;
        put_shape(writer, layer, &layer->shapes.items[i]);
    }
    hg_bytes_text(writer->arena, &writer->text, is_clipped ? "</g>\n</g>\n" : "</g>\n");
}

struct hg_bytes hg_svg_encode_artwork(const struct hg_artwork *artwork, struct hg_arena *arena)
{
    struct layer_writer writer = {artwork, .arena = arena};
    const char *unit = artwork->sheet.x > 0 ? "mm" : "";
    const struct hg_vec2 size = artwork->sheet.x > 0 ? artwork->sheet : artwork->size;
    hg_bytes_format(
        arena, &writer.text,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
        "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:inkscape=\"http://www.inkscape.org/namespaces/inkscape\" "
        "width=\"%.6g%s\" height=\"%.6g%s\" viewBox=\"0 0 %g %g\">\n<defs>\n",
        size.x, unit, size.y, unit, artwork->size.x, artwork->size.y);
    hg_svg_put_window(arena, &writer.text, artwork->window);
    for (size_t i = 0; i < artwork->layers.count; i++)
        put_paints(&writer, &artwork->layers.items[i]);
    hg_bytes_text(arena, &writer.text, "</defs>\n");

    writer.paint_count = 0;
    if (artwork->paper.shapes.count)
        put_layer(&writer, &artwork->paper, 0);
    for (size_t i = 0; i < artwork->layers.count; i++)
        put_layer(&writer, &artwork->layers.items[i], i + 1);
    hg_bytes_text(arena, &writer.text, "</svg>\n");
    return writer.text;
}
