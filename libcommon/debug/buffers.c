#include "debug/buffers.h"

#include "base/noise.h"
#include "lines/strokes/strokes.h"
#include "lines/visibility/bresenham.h"
#include "mesh/normals.h"
#include "paint/ink.h"
#include "raster/weights.h"

#include <string.h>

enum { MAX_POLYGON_NUMBER = 0xffffff };

#define HG_SETTINGS struct hg_buffer_settings
const struct hg_option hg_buffer_options[] = {
    {HG_OPTION("buffer", choice, buffer, "auto"),
     .choices = HG_CHOICES("auto", "ids", "depth", "normal", "faces", "reference", "segments", "strokes", "colour"),
     .help =
         "what to picture; auto is the last that was added, and ids is each polygon's number + 1 as a 24-bit colour"},
    {0},
};
#undef HG_SETTINGS

struct buffer_picture {
    struct hg_frame *frame;
    const struct hg_scene *scene;
    struct hg_image image;
    uint8_t *pixels;
};

/* Makes the canvas black. */
static bool start_canvas(struct buffer_picture *canvas, uint32_t width, uint32_t height, struct hg_error *error)
{
    canvas->pixels = HG_NEW(&canvas->frame->memory, uint8_t, (size_t)3 * width * height);
    canvas->image = (struct hg_image){width, height, 3, canvas->pixels};
    return hg_arena_ok(&canvas->frame->memory, error);
}

static void set_pixel(const struct buffer_picture *canvas, uint32_t x, uint32_t y, uint32_t colour)
{
    if (x >= canvas->image.width || y >= canvas->image.height)
        return;
    uint8_t *pixel = canvas->pixels + 3 * ((size_t)y * canvas->image.width + x);
    for (int c = 0; c < 3; c++)
        pixel[c] = (uint8_t)(colour >> (16 - 8 * c));
}

/* Bright, and far from that of the next number. */
static uint32_t telling_colour(uint32_t number)
{
    return (hg_hash(0, number) & 0xffffff) | 0x404040;
}

/* A patch has true normals. Any other face has its own. */
static uint32_t normal_colour(const struct buffer_picture *canvas, uint32_t face, uint32_t x, uint32_t y)
{
    const struct hg_scene *scene = canvas->scene;
    const struct hg_camera *camera = &canvas->frame->camera;
    const struct hg_plane plane = hg_mesh_plane(&scene->mesh, face);
    struct hg_vec3 normal = plane.normal;
    if (hg_is_on_patch(&scene->patches, face)) {
        const struct hg_weights weights = hg_weights_of(&scene->mesh, camera, face);
        normal = hg_normal_between(&scene->patches.normals[face], hg_weights_at(&weights, x + 0.5, y + 0.5));
    }
    normal = hg_scale(hg_normalize(normal), hg_dot(plane.normal, hg_camera_ray(camera, plane.point)) > 0 ? -0.5 : 0.5);
    return (uint32_t)hg_to_byte((float)(0.5 + hg_dot(normal, camera->right))) << 16 |
           (uint32_t)hg_to_byte((float)(0.5 + hg_dot(normal, camera->up))) << 8 |
           hg_to_byte((float)(0.5 - hg_dot(normal, camera->forward)));
}

static uint32_t run_colour(const struct buffer_picture *canvas, enum hg_buffer buffer, uint32_t value)
{
    if (buffer == HG_BUFFER_REFERENCE)
        return telling_colour(value);
    const uint32_t polygon = canvas->scene->mesh.polygons[value];
    return buffer == HG_BUFFER_IDS ? polygon + 1 : telling_colour(polygon);
}

static bool draw_runs(struct buffer_picture *canvas, const struct hg_runs *runs, enum hg_buffer buffer,
                      struct hg_error *error)
{
    if (!start_canvas(canvas, runs->width, runs->height, error))
        return false;
    for (uint32_t y = 0; y < runs->height; y++) {
        for (size_t run = runs->rows[y]; run < runs->rows[y + 1]; run++) {
            const uint32_t colour = runs->values[run] == HG_NONE ? 0 : run_colour(canvas, buffer, runs->values[run]);
            for (uint32_t x = runs->starts[run]; colour && x < hg_runs_end(runs, y, run); x++)
                set_pixel(canvas, x, y,
                          buffer == HG_BUFFER_NORMAL ? normal_colour(canvas, runs->values[run], x, y) : colour);
        }
    }
    return true;
}

/* With no pixels on the canvas yet, this only widens `range` to hold every nearness. */
static void visit_depths(const struct buffer_picture *canvas, const struct hg_runs *runs, struct hg_interval *range)
{
    for (uint32_t y = 0; y < runs->height; y++) {
        for (size_t run = runs->rows[y]; run < runs->rows[y + 1]; run++) {
            if (runs->values[run] == HG_NONE)
                continue;
            const struct hg_slope slope =
                hg_camera_slope(&canvas->frame->camera, hg_mesh_plane(&canvas->scene->mesh, runs->values[run]));
            for (uint32_t x = runs->starts[run]; x < hg_runs_end(runs, y, run); x++) {
                const double nearness = hg_slope_at(slope, x + 0.5, y + 0.5);
                const double share = 1 - hg_clamp((range->to - nearness) / (range->to - range->from), 0, 1);
                if (canvas->pixels)
                    set_pixel(canvas, x, y, 0x010101U * hg_to_byte((float)(0.2 + 0.8 * share)));
                else
                    *range = (struct hg_interval){fmin(range->from, nearness), fmax(range->to, nearness)};
            }
        }
    }
}

static bool draw_faces(struct buffer_picture *canvas, enum hg_buffer buffer, struct hg_error *error)
{
    struct hg_face_buffer faces;
    if (!hg_faces_get(canvas->frame, canvas->scene, &faces, error))
        return false;
    if (buffer == HG_BUFFER_IDS && canvas->scene->mesh.polygon_count > MAX_POLYGON_NUMBER)
        return hg_fail(error, "24-bit colours cannot number more than %d polygons; simplify the model",
                       MAX_POLYGON_NUMBER);
    if (buffer != HG_BUFFER_DEPTH)
        return draw_runs(canvas, &faces.runs, buffer, error);

    struct hg_interval range = {INFINITY, -INFINITY};
    visit_depths(canvas, &faces.runs, &range);
    if (!start_canvas(canvas, faces.runs.width, faces.runs.height, error))
        return false;
    visit_depths(canvas, &faces.runs, &range);
    return true;
}

static void draw_line(const struct buffer_picture *canvas, const struct hg_screen_point ends[2], uint32_t colour)
{
    const struct hg_walk walk = hg_walk_line(ends, 1, 1);
    for (int i = 0; i < walk.count; i++) {
        const struct hg_walk_pixel step = hg_walk_step(&walk, i);
        set_pixel(canvas, (uint32_t)step.x, (uint32_t)step.y, colour);
    }
}

static bool draw_segments(struct buffer_picture *canvas, struct hg_error *error)
{
    const struct hg_frame *frame = canvas->frame;
    struct hg_important_edges edges;
    struct hg_segments segments;
    if (!hg_segments_get(frame, canvas->scene, &edges, &segments, error) ||
        !start_canvas(canvas, frame->camera.width, frame->camera.height, error))
        return false;
    for (uint32_t i = 0; i < segments.count; i++)
        draw_line(canvas, segments.segments[i].ends, telling_colour(i));
    return true;
}

static bool draw_strokes(struct buffer_picture *canvas, struct hg_error *error)
{
    const struct hg_frame *frame = canvas->frame;
    struct hg_strokes strokes;
    if (!hg_strokes_get(frame, canvas->scene, &strokes, error) ||
        !start_canvas(canvas, frame->camera.width, frame->camera.height, error))
        return false;
    for (uint32_t s = 0; s < strokes.count; s++) {
        const struct hg_polyline line = hg_strokes_polyline(&strokes, s);
        for (size_t i = 1; i < line.count; i++)
            draw_line(canvas,
                      (struct hg_screen_point[]){hg_stroke_point_widen(line.points[i - 1]),
                                                 hg_stroke_point_widen(line.points[i])},
                      telling_colour(s));
    }
    return true;
}

const struct hg_layout *hg_buffer_layout(enum hg_buffer buffer)
{
    static const struct hg_layout *const layouts[] = {[HG_BUFFER_REFERENCE] = &hg_reference_layout,
                                                      [HG_BUFFER_SEGMENTS] = &hg_segment_layout,
                                                      [HG_BUFFER_STROKES] = &hg_stroke_layout,
                                                      [HG_BUFFER_COLOUR] = &hg_colour_layout};
    return layouts[buffer] ? layouts[buffer] : &hg_face_layout;
}

static enum hg_buffer last_added(const struct hg_frame *frame)
{
    for (size_t i = frame->chunks.count; i-- > 0;)
        for (enum hg_buffer buffer = HG_BUFFER_FACES; buffer <= HG_BUFFER_COLOUR; buffer++)
            if (hg_chunk_is(&frame->chunks.items[i], hg_buffer_layout(buffer)->tag))
                return buffer;
    return HG_BUFFER_FACES;
}

static bool draw(struct buffer_picture *canvas, enum hg_buffer buffer, struct hg_error *error)
{
    struct hg_reference_image reference;
    struct hg_colour_image colour;
    switch (buffer) {
    case HG_BUFFER_REFERENCE:
        return hg_reference_get(canvas->frame, &reference, error) && draw_runs(canvas, &reference.runs, buffer, error);
    case HG_BUFFER_SEGMENTS:
        return draw_segments(canvas, error);
    case HG_BUFFER_STROKES:
        return draw_strokes(canvas, error);
    case HG_BUFFER_COLOUR:
        if (!hg_colour_get(canvas->frame, &colour, error))
            return false;
        canvas->image = colour.image;
        return true;
    default:
        return draw_faces(canvas, buffer, error);
    }
}

bool hg_buffer_picture(struct hg_frame *frame, const struct hg_scene *scene, enum hg_buffer buffer,
                       struct hg_image *picture, struct hg_error *error)
{
    struct buffer_picture canvas = {.frame = frame, .scene = scene};
    const bool ok = draw(&canvas, buffer == HG_BUFFER_AUTO ? last_added(frame) : buffer, error);
    *picture = canvas.image;
    return ok;
}
