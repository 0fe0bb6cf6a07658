#include "formats/diagram/svg.h"

#include "base/buckets.h"
#include "formats/svg/pieces.h"
#include "formats/text/markup.h"
#include "lines/inking/notation.h"

/* Of a pixel. A crease gets all that its points have: with less, the angles of small faces would not fold flat. */
enum { DECIMALS = 2, CREASE_DECIMALS = 4 };

struct diagram_writer {
    const struct hg_svg_drawing *drawing;
    struct hg_arena *arena;
    struct hg_bytes text;
    size_t paused_at;
    struct hg_loops path; /* in hand */
};

static void put(struct diagram_writer *writer, const char *text)
{
    hg_bytes_text(writer->arena, &writer->text, text);
}

/* The element is left open, for more attributes. */
static void start_layer(struct diagram_writer *writer, const char *name, const char *suffix)
{
    put(writer, "<g inkscape:groupmode=\"layer\" inkscape:label=\"");
    hg_markup_text(writer->arena, &writer->text, name);
    hg_bytes_format(writer->arena, &writer->text, "%s\"", suffix);
}

static void end_path(struct diagram_writer *writer, bool is_closed)
{
    hg_svg_put_loops(writer->arena, &writer->text, &writer->path, DECIMALS, is_closed);
    hg_svg_put_pause(writer->arena, &writer->text, &writer->paused_at);
    writer->path.points.count = writer->path.ends.count = 0;
}

static void put_regions(struct diagram_writer *writer, const struct hg_regions *regions)
{
    start_layer(writer, "faces", "");
    put(writer, ">\n");
    for (size_t i = 0; i < regions->count; i++) {
        for (size_t loop = regions->region_offsets[i]; loop < regions->region_offsets[i + 1]; loop++) {
            for (size_t k = regions->loop_offsets[loop]; k < regions->loop_offsets[loop + 1]; k++)
                HG_PUSH(writer->arena, &writer->path.points, regions->points[k]);
            hg_loops_close(&writer->path, writer->arena);
        }
        const uint8_t *colour = regions->colours + 3 * i;
        hg_bytes_format(writer->arena, &writer->text, "<path fill=\"#%02x%02x%02x\" fill-opacity=\"%.4f\"", colour[0],
                        colour[1], colour[2], regions->opacities[i]);
        end_path(writer, true);
    }
    put(writer, "</g>\n");
}

/* Programs that read patterns do not all follow inherited styles, nor read paths. */
static void put_crease(struct diagram_writer *writer, struct hg_polyline line, const struct hg_brush *brush)
{
    static const char *const names[] = {" x1=", " y1=", " x2=", " y2="};
    for (const struct hg_stroke_point *from = line.points; from + 1 < line.points + line.count; from++) {
        const double values[] = {from[0].x, from[0].y, from[1].x, from[1].y};
        put(writer, "<line");
        for (size_t k = 0; k < HG_COUNT(names); k++) {
            put(writer, names[k]);
            hg_markup_number(writer->arena, &writer->text, '"', values[k], CREASE_DECIMALS);
            put(writer, "\"");
        }
        hg_svg_put_colour(writer->arena, &writer->text, "stroke", brush->colour);
        if (line.opacity < 1)
            hg_bytes_format(writer->arena, &writer->text, " opacity=\"%.6f\"", line.opacity);
        put(writer, "/>\n");
        hg_svg_put_pause(writer->arena, &writer->text, &writer->paused_at);
    }
}

static void put_polyline(struct diagram_writer *writer, struct hg_polyline line)
{
    for (size_t i = 0; i < line.count; i++)
        HG_PUSH(writer->arena, &writer->path.points, (struct hg_vec2){line.points[i].x, line.points[i].y});
    hg_loops_close(&writer->path, writer->arena);
    put(writer, "<path");
    end_path(writer, false);
}

static void put_lines(struct diagram_writer *writer, size_t number, bool are_hidden, struct hg_bucket strokes)
{
    const struct hg_svg_drawing *drawing = writer->drawing;
    const struct hg_brush *brush = &drawing->brushes[number];
    const size_t objects = drawing->scene->object_count;
    start_layer(writer,
                number < objects ? drawing->scene->objects[number].name
                                 : hg_crease_name((enum hg_mark_kind)(HG_BORDER_MARK + number - objects)),
                are_hidden ? " hidden" : "");
    hg_svg_put_colour(writer->arena, &writer->text, "stroke", brush->colour);
    if (are_hidden)
        hg_bytes_format(writer->arena, &writer->text, " class=\"hidden\" opacity=\"%.3g\"",
                        hg_brush_hidden_opacity(brush));
    hg_bytes_format(writer->arena, &writer->text,
                    " fill=\"none\" stroke-width=\"%.4g\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n",
                    hg_brush_width(brush, are_hidden, hg_camera_unit(drawing->camera)));

    for (size_t i = 0; i < strokes.count; i++) {
        const struct hg_polyline line = hg_strokes_polyline(drawing->strokes, strokes.items[i]);
        if (number < objects)
            put_polyline(writer, line);
        else
            put_crease(writer, line, brush);
    }
    put(writer, "</g>\n");
}

/* Hidden lines and flat creases lie at the bottom, and a border on top. */
static void put_strokes(struct diagram_writer *writer)
{
    const struct hg_svg_drawing *drawing = writer->drawing;
    const size_t brush_count = drawing->scene->object_count + HG_CREASE_KINDS;
    struct hg_buckets layers = hg_buckets_start(2 * brush_count, writer->arena);
    while (hg_buckets_pass(&layers, writer->arena))
        for (uint32_t i = 0; i < drawing->strokes->count; i++) {
            const struct hg_polyline line = hg_strokes_polyline(drawing->strokes, i);
            const uint32_t brush = hg_stroke_brush(drawing->strokes, i, drawing->brushes);
            if (hg_stroke_is_drawn(line, &drawing->brushes[brush], drawing->camera))
                hg_buckets_add(&layers, line.is_hidden ? brush_count + brush : brush, i);
        }

    for (size_t layer = layers.count; layer-- > 0 && !writer->arena->failed;)
        if (hg_buckets_get(&layers, layer).count)
            put_lines(writer, layer % brush_count, layer >= brush_count, hg_buckets_get(&layers, layer));
}

bool hg_drawing_is_diagram(const struct hg_svg_drawing *drawing)
{
    return !drawing->colour &&
           (drawing->regions ? drawing->regions->opacities != NULL : hg_strokes_have_creases(drawing->strokes));
}

struct hg_bytes hg_svg_encode_diagram(const struct hg_svg_drawing *drawing, struct hg_arena *arena)
{
    struct diagram_writer writer = {drawing, .arena = arena};
    const struct hg_camera *camera = drawing->camera;
    hg_bytes_format(arena, &writer.text,
                    "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                    "<svg xmlns=\"http://www.w3.org/2000/svg\" "
                    "xmlns:inkscape=\"http://www.inkscape.org/namespaces/inkscape\" "
                    "width=\"%u\" height=\"%u\" viewBox=\"0 0 %u %u\">\n",
                    camera->width, camera->height, camera->width, camera->height);
    if (drawing->regions)
        put_regions(&writer, drawing->regions);
    put_strokes(&writer);

    for (const struct hg_filled_loops *shape = drawing->lettering->items;
         shape && shape < drawing->lettering->items + drawing->lettering->count; shape++) {
        put(&writer, "<path class=\"lettering\"");
        hg_svg_put_colour(arena, &writer.text, "fill", shape->colour);
        hg_svg_put_loops(arena, &writer.text, &shape->loops, DECIMALS, true);
    }
    put(&writer, "</svg>\n");
    return writer.text;
}
