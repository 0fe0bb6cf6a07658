#include "viewer/window/marks.h"

#include <string.h>

enum { RAYS = 8 };

/* In pixels of the screen. */
static const double disc_radius = 7, ray_start = 10, ray_end = 14;

/* Sets a byte for each pixel of the row that shows the object. */
static void find_in_row(const struct hg_picture *picture, uint32_t object, uint32_t y, uint8_t *row)
{
    const struct hg_runs *runs = &picture->faces.runs;
    memset(row, 0, runs->width);
    for (size_t run = runs->rows[y]; run < runs->rows[y + 1]; run++)
        if (runs->values[run] != HG_NONE && hg_scene_object_of(&picture->loaded->scene, runs->values[run]) == object)
            memset(row + runs->starts[run], 1, hg_runs_end(runs, y, run) - runs->starts[run]);
}

/* Adds a square for each corner between pixels that the outline passes. */
static void trace(cairo_t *cairo, const struct hg_picture *picture, uint32_t object, double side)
{
    const struct hg_runs *runs = &picture->faces.runs;
    const size_t stride = (size_t)runs->width + 2;
    uint8_t *rows = g_new0(uint8_t, 2 * stride);
    for (uint32_t y = 0; y <= runs->height; y++) {
        uint8_t *below = rows + y % 2 * stride;
        const uint8_t *above = rows + (y + 1) % 2 * stride;
        if (y < runs->height)
            find_in_row(picture, object, y, below + 1);
        else
            memset(below, 0, stride);
        for (uint32_t x = 0; x <= runs->width; x++)
            if ((above[x] + above[x + 1] + below[x] + below[x + 1]) % 4 != 0)
                cairo_rectangle(cairo, x - side / 2, y - side / 2, side, side);
    }
    g_free(rows);
}

void hg_mark_object(cairo_t *cairo, const struct hg_picture *picture, uint32_t object, double pixel)
{
    trace(cairo, picture, object, fmax(4 * pixel, 1));
    cairo_set_source_rgb(cairo, 1, 1, 1);
    cairo_fill(cairo);
    trace(cairo, picture, object, fmax(2 * pixel, 1));
    cairo_set_source_rgb(cairo, 0.21, 0.52, 0.89);
    cairo_fill(cairo);
}

/* Light on dark, so that it shows on any picture. */
static void stroke_twice(cairo_t *cairo, double width, double pixel, double opacity)
{
    cairo_set_line_cap(cairo, CAIRO_LINE_CAP_ROUND);
    cairo_set_line_width(cairo, (width + 2) * pixel);
    cairo_set_source_rgba(cairo, 0.14, 0.12, 0.12, opacity * opacity);
    cairo_stroke_preserve(cairo);
    cairo_set_line_width(cairo, width * pixel);
    cairo_set_source_rgba(cairo, 1, 0.85, 0.3, opacity);
    cairo_stroke(cairo);
}

static void add_circle(cairo_t *cairo, struct hg_vec2 middle, double radius)
{
    cairo_new_sub_path(cairo);
    cairo_arc(cairo, middle.x, middle.y, radius, 0, 2 * G_PI);
}

void hg_mark_dial(cairo_t *cairo, struct hg_dial dial, double pixel)
{
    add_circle(cairo, dial.middle, dial.radius);
    add_circle(cairo, dial.middle, dial.side_radius);
    stroke_twice(cairo, 1, pixel, 0.5);
}

/* A distant light is a sun, and a lamp is a plain disc. One that is behind the model is hollow. */
void hg_mark_handle(cairo_t *cairo, const struct hg_handle *handle, struct hg_dial dial, double pixel)
{
    const struct hg_vec2 at = handle->place;
    if (handle->is_on_dial) {
        cairo_move_to(cairo, dial.middle.x, dial.middle.y);
        cairo_line_to(cairo, at.x, at.y);
        stroke_twice(cairo, 1, pixel, 0.6);
    }
    for (int ray = 0; handle->light.is_distant && ray < RAYS; ray++) {
        const struct hg_vec2 way = {cos(2 * G_PI * ray / RAYS) * pixel, sin(2 * G_PI * ray / RAYS) * pixel};
        cairo_move_to(cairo, at.x + way.x * ray_start, at.y + way.y * ray_start);
        cairo_line_to(cairo, at.x + way.x * ray_end, at.y + way.y * ray_end);
    }
    add_circle(cairo, at, disc_radius * pixel);
    stroke_twice(cairo, 2, pixel, 1);
    if (!handle->is_on_dial || hg_distance2(at, dial.middle) <= dial.side_radius) {
        add_circle(cairo, at, disc_radius * pixel);
        cairo_fill(cairo);
    }
}
