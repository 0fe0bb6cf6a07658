#include "formats/svg/drawing.h"

#include "base/buckets.h"
#include "base/extent.h"
#include "formats/image/png_write.h"
#include "formats/svg/pieces.h"
#include "formats/text/base64.h"
#include "formats/text/markup.h"

enum { PNG_LEVEL = 4, DECIMALS = 2, MOST_IMAGE_BYTES = 6300000 };

/* From the bottom up. */
enum line_layer { HATCHING, HIDDEN_LINES, VISIBLE_LINES };

struct svg_writer {
    const struct hg_svg_drawing *drawing;
    struct hg_arena *arena;
    struct hg_bytes text;
    size_t paused_at;
    struct hg_loops outline; /* of the strip in hand */
};

static void put(struct svg_writer *writer, const char *text)
{
    hg_bytes_text(writer->arena, &writer->text, text);
}

/* To a hundredth of a pixel. */
static void put_number(struct svg_writer *writer, char before, double value)
{
    hg_markup_number(writer->arena, &writer->text, before, value, DECIMALS);
}

static void put_point(struct svg_writer *writer, char command, vec2s point)
{
    put_number(writer, command, point.x);
    put_number(writer, ' ', point.y);
}

static struct hg_vec2 point_of(struct hg_polyline line, size_t point)
{
    return (struct hg_vec2){line.points[point].x, line.points[point].y};
}

static bool is_inside(struct hg_extent picture, struct hg_vec2 point)
{
    return hg_same_point(point, hg_extent_nearest(picture, point));
}

/* A path for each part that is in the picture, going round from the point `first`. */
static void put_clipped_line(struct svg_writer *writer, struct hg_polyline line, size_t first, struct hg_extent picture)
{
    bool is_open = false;
    for (size_t i = 0; i < line.count - 1; i++) {
        const size_t from = (first + i) % (line.count - 1);
        struct hg_vec2 ends[2] = {point_of(line, from), point_of(line, from + 1)};
        const bool shows = hg_extent_clip(picture, ends) && !hg_same_point(ends[0], ends[1]);
        if (shows && !is_open)
            put(writer, "<path d=\"");
        for (int end = is_open; shows && end < 2; end++)
            put_point(writer, end ? 'L' : 'M', (vec2s){{(float)ends[end].x, (float)ends[end].y}});

        is_open |= shows;
        if (is_open && (i == line.count - 2 || !is_inside(picture, point_of(line, from + 1)))) {
            put(writer, "\"/>\n");
            is_open = false;
        }
    }
}

/* Strokes run on past the picture's rim, where a plotter or a cutter would follow them. */
static void put_centre_line(struct svg_writer *writer, struct hg_polyline line)
{
    const struct hg_camera *camera = writer->drawing->camera;
    const struct hg_extent picture = {{0, 0}, {camera->width, camera->height}};
    const bool closed = hg_polyline_is_closed(line);
    for (size_t i = 0; i < line.count; i++) {
        if (!is_inside(picture, point_of(line, i))) {
            put_clipped_line(writer, line, closed ? i : 0, picture);
            return;
        }
    }

    put(writer, "<path d=\"");
    for (size_t i = 0; i < line.count - closed; i++)
        put_point(writer, i ? 'L' : 'M', (vec2s){{line.points[i].x, line.points[i].y}});
    put(writer, closed ? "Z\"/>\n" : "\"/>\n");
}

static void put_outline(struct svg_writer *writer, const struct hg_strip *strip)
{
    writer->outline.points.count = writer->outline.ends.count = 0;
    hg_strip_outline(writer->drawing->strips, strip, &writer->outline, writer->arena);
    hg_loops_close(&writer->outline, writer->arena);
    put(writer, "<path");
    hg_svg_put_loops(writer->arena, &writer->text, &writer->outline, DECIMALS, true);
}

static void put_object(struct svg_writer *writer, size_t object, enum line_layer layer, struct hg_bucket members)
{
    const struct hg_svg_drawing *drawing = writer->drawing;
    const struct hg_brush *brush = &drawing->brushes[object];
    const double unit = hg_camera_unit(drawing->camera);
    hg_bytes_format(writer->arena, &writer->text, "<g %s=\"#%02x%02x%02x\"", drawing->strips ? "fill" : "stroke",
                    hg_to_byte(brush->colour.x), hg_to_byte(brush->colour.y), hg_to_byte(brush->colour.z));
    if (!drawing->strips)
        hg_bytes_format(writer->arena, &writer->text, " stroke-width=\"%.4g\"",
                        layer == HATCHING ? hg_brush_hatch_width(brush, unit)
                                          : hg_brush_width(brush, layer == HIDDEN_LINES, unit));
    if (layer == HATCHING)
        put(writer, " class=\"hatching\"");
    if (layer == HIDDEN_LINES)
        hg_bytes_format(writer->arena, &writer->text, " class=\"hidden\" opacity=\"%.3g\"",
                        hg_brush_hidden_opacity(brush));
    put(writer, "><title>");
    hg_markup_text(writer->arena, &writer->text, drawing->scene->objects[object].name);
    put(writer, "</title>\n");

    for (size_t i = 0; i < members.count; i++) {
        const struct hg_strip *strip = drawing->strips ? &drawing->strips->strips.items[members.items[i]] : NULL;
        if (strip)
            put_outline(writer, strip);
        else
            put_centre_line(writer, hg_strokes_polyline(drawing->strokes, members.items[i]));
    }
    put(writer, "</g>\n");
}

static enum line_layer layer_of(bool is_hidden, bool is_hatching)
{
    return is_hatching ? HATCHING : is_hidden ? HIDDEN_LINES : VISIBLE_LINES;
}

static void put_lines(struct svg_writer *writer, enum line_layer layer)
{
    const struct hg_svg_drawing *drawing = writer->drawing;
    const struct hg_strokes *strokes = drawing->strokes;
    struct hg_buckets by_object = hg_buckets_start(drawing->scene->object_count, writer->arena);
    while (hg_buckets_pass(&by_object, writer->arena)) {
        for (uint32_t i = 0; drawing->strips && i < drawing->strips->strips.count; i++) {
            const struct hg_strip *strip = &drawing->strips->strips.items[i];
            if (layer_of(strip->is_hidden, strip->is_hatching) == layer)
                hg_buckets_add(&by_object, strip->object, i);
        }
        for (uint32_t i = 0; !drawing->strips && i < strokes->count; i++) {
            const struct hg_polyline line = hg_strokes_polyline(strokes, i);
            if (layer_of(line.is_hidden, line.is_hatching) == layer &&
                hg_stroke_is_drawn(line, &drawing->brushes[strokes->objects[i]], drawing->camera))
                hg_buckets_add(&by_object, strokes->objects[i], i);
        }
    }

    for (size_t object = 0; object < by_object.count && !writer->arena->failed; object++)
        if (hg_buckets_get(&by_object, object).count)
            put_object(writer, object, layer, hg_buckets_get(&by_object, object));
}

/* XML readers refuse an attribute of over ten million bytes, so a large picture goes in bands. */
static void put_picture(struct svg_writer *writer, const struct hg_image *image)
{
    const size_t row_size = hg_image_row_size(image);
    const uint32_t rows = (uint32_t)HG_MAX(MOST_IMAGE_BYTES / row_size, 1);
    for (uint32_t top = 0; top < image->height; top += rows) {
        /* A row more closes the seam, where that can be done without showing. */
        const struct hg_image band = {image->width, HG_MIN(rows + (image->channels == 3), image->height - top),
                                      image->channels, image->pixels + top * row_size};
        struct hg_arena scratch = {0};
        const struct hg_bytes png = hg_png_encode(&band, PNG_LEVEL, 1, &scratch);
        put(writer, "<image");
        if (top > 0)
            hg_bytes_format(writer->arena, &writer->text, " y=\"%u\"", top);
        hg_bytes_format(writer->arena, &writer->text,
                        " width=\"%u\" height=\"%u\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" "
                        "xlink:href=\"data:image/png;base64,",
                        band.width, band.height);
        hg_base64_encode(writer->arena, &writer->text, png.items, png.count);
        put(writer, "\"/>\n");
        hg_svg_put_pause(writer->arena, &writer->text, &writer->paused_at);
        writer->arena->failed |= scratch.failed;
        hg_arena_free(&scratch);
    }
}

static void put_colours(struct svg_writer *writer, const struct hg_colour_image *colour)
{
    put_picture(writer, &colour->image);
    hg_svg_put_window(writer->arena, &writer->text, hg_colour_window(colour));
}

static void put_lettering(struct svg_writer *writer, const struct hg_lettering *lettering)
{
    for (size_t i = 0; i < lettering->count; i++) {
        put(writer, "<path class=\"lettering\"");
        hg_svg_put_colour(writer->arena, &writer->text, "fill", lettering->items[i].colour);
        hg_svg_put_loops(writer->arena, &writer->text, &lettering->items[i].loops, DECIMALS, true);
    }
}

/* A darker hairline closes the seam between two fills, and shows a crease that is not folded. */
static void put_region(struct svg_writer *writer, const struct hg_regions *regions, size_t region)
{
    const uint8_t *colour = regions->colours + 3 * region;
    hg_bytes_format(writer->arena, &writer->text, "<path fill=\"#%02x%02x%02x\"", colour[0], colour[1], colour[2]);
    if (regions->polygons[region] == HG_NONE)
        put(writer, " id=\"background\"");
    else
        hg_bytes_format(writer->arena, &writer->text, " stroke=\"#%02x%02x%02x\" id=\"face%u\"", colour[0] * 3 / 4,
                        colour[1] * 3 / 4, colour[2] * 3 / 4, regions->polygons[region]);

    put(writer, " d=\"");
    for (size_t loop = regions->region_offsets[region]; loop < regions->region_offsets[region + 1]; loop++) {
        for (size_t i = regions->loop_offsets[loop]; i < regions->loop_offsets[loop + 1]; i++) {
            put_number(writer, i == regions->loop_offsets[loop] ? 'M' : 'L', regions->points[i].x);
            put_number(writer, ' ', regions->points[i].y);
        }
        put(writer, "Z");
    }
    put(writer, "\"/>\n");
}

static void put_regions(struct svg_writer *writer, const struct hg_regions *regions)
{
    hg_bytes_format(
        writer->arena, &writer->text, "<g id=\"regions\" stroke-width=\"%.4g\" stroke-linejoin=\"round\"%s>\n",
        hg_camera_unit(writer->drawing->camera), writer->drawing->colour ? " clip-path=\"url(#window)\"" : "");
    for (size_t i = 0; i < regions->count; i++)
        put_region(writer, regions, i);
    put(writer, "</g>\n");
}

struct hg_bytes hg_svg_encode(const struct hg_svg_drawing *drawing, struct hg_arena *arena)
{
    struct svg_writer writer = {.drawing = drawing, .arena = arena};
    const uint32_t width = drawing->camera->width;
    const uint32_t height = drawing->camera->height;
    put(&writer, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    hg_bytes_format(arena, &writer.text,
                    "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%u\" height=\"%u\" viewBox=\"0 0 %u %u\">\n",
                    width, height, width, height);
    if (drawing->colour)
        put_colours(&writer, drawing->colour);
    if (drawing->regions)
        put_regions(&writer, drawing->regions);

    put(&writer, drawing->colour ? "<g clip-path=\"url(#window)\"" : "<g");
    put(&writer, drawing->strips ? ">\n" : " fill=\"none\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n");
    for (enum line_layer layer = HATCHING; layer <= VISIBLE_LINES; layer++)
        put_lines(&writer, layer);
    put(&writer, "</g>\n");
    put_lettering(&writer, drawing->lettering);
    put(&writer, "</svg>\n");
    return writer.text;
}
