#include "formats/svg/plot.h"

#include "formats/text/markup.h"

static void put_path(struct hg_pen_path path, struct hg_arena *arena, struct hg_bytes *text)
{
    const bool is_loop = hg_pen_path_is_loop(path);
    hg_bytes_text(arena, text, "<path d=\"");
    for (size_t i = 0; i < path.count - is_loop; i++) {
        hg_markup_number(arena, text, i ? 'L' : 'M', path.points[i].x / HG_STEPS_PER_UNIT, HG_STEP_DECIMALS);
        hg_markup_number(arena, text, ' ', path.points[i].y / HG_STEPS_PER_UNIT, HG_STEP_DECIMALS);
    }
    hg_bytes_text(arena, text, is_loop ? "Z\"/>\n" : "\"/>\n");
}

/* AxiDraw and vpype both choose a layer by the number that starts its label, and vpype wants it at the top level. */
static void put_layer(const struct hg_plot_layer *layer, double mm_per_unit, struct hg_arena *arena,
                      struct hg_bytes *text)
{
    const uint8_t *colour = layer->pen.colour;
    hg_bytes_format(arena, text, "<g id=\"layer%u\" inkscape:groupmode=\"layer\" inkscape:label=\"%u ", layer->number,
                    layer->number);
    hg_markup_text(arena, text, layer->name);
    hg_bytes_format(arena, text,
                    "\" fill=\"none\" stroke=\"#%02x%02x%02x\" stroke-width=\"%.4g\" stroke-linecap=\"round\" "
                    "stroke-linejoin=\"round\">\n",
                    colour[0], colour[1], colour[2], layer->pen.width / mm_per_unit);
    for (size_t i = 0; i < layer->paths.count; i++)
        put_path(layer->paths.items[i], arena, text);
    hg_bytes_text(arena, text, "</g>\n");
}

struct hg_bytes hg_svg_encode_plot(const struct hg_plot *plot, struct hg_arena *arena)
{
    struct hg_bytes text = {0};
    const char *unit = plot->has_page ? "mm" : "";
    hg_bytes_format(arena, &text,
                    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                    "<svg xmlns=\"http://www.w3.org/2000/svg\" "
                    "xmlns:inkscape=\"http://www.inkscape.org/namespaces/inkscape\" "
                    "width=\"%.8g%s\" height=\"%.8g%s\" viewBox=\"0 0 %.8g %.8g\">\n",
                    plot->size.x, unit, plot->size.y, unit, plot->size.x, plot->size.y);
    for (size_t i = 0; i < plot->layers.count; i++)
        put_layer(&plot->layers.items[i], plot->mm_per_unit, arena, &text);
    hg_bytes_text(arena, &text, "</svg>\n");
    return text;
}
