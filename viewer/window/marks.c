#include "viewer/window/marks.h"

#include "raster/visibility.h"

#include <string.h>

enum { RAYS = 8 };

/* In pixels of the screen. */
static const double disc_radius = 7, ray_start = 10, ray_end = 14;

/* Which pixels of a picture show some objects. */
struct patch {
    const struct hg_runs *runs;
    const struct hg_scene *scene;
    const bool *is_marked; /* of each object; NULL for all */
};

static bool is_in_patch(const struct patch *patch, uint32_t face)
{
    return face != HG_NONE && (!patch->is_marked || patch->is_marked[hg_scene_object_of(patch->scene, face)]);
}

/* Sets a byte for each pixel of the row that is in the patch. */
static void find_in_row(const struct patch *patch, uint32_t y, uint8_t *row)
{
    const struct hg_runs *runs = patch->runs;
    memset(row, 0, runs->width);
    for (size_t run = runs->rows[y]; run < runs->rows[y + 1]; run++)
        if (is_in_patch(patch, runs->values[run]))
            memset(row + runs->starts[run], 1, hg_runs_end(runs, y, run) - runs->starts[run]);
}

/* Adds a square for each corner between pixels that the outline passes. */
static void trace(cairo_t *cairo, const struct patch *patch, double side)
{
    const struct hg_runs *runs = patch->runs;
    const size_t stride = (size_t)runs->width + 2;
    uint8_t *rows = g_new0(uint8_t, 2 * stride);
    for (uint32_t y = 0; y <= runs->height; y++) {
        uint8_t *below = rows + y % 2 * stride;
        const uint8_t *above = rows + (y + 1) % 2 * stride;
        if (y < runs->height)
            find_in_row(patch, y, below + 1);
        else
            memset(below, 0, stride);
        for (uint32_t x = 0; x <= runs->width; x++)
            if ((above[x] + above[x + 1] + below[x] + below[x + 1]) % 4 != 0)
                cairo_rectangle(cairo, x - side / 2, y - side / 2, side, side);
    }
    g_free(rows);
}

static void use_blue(cairo_t *cairo, double opacity)
{
    cairo_set_source_rgba(cairo, 0.21, 0.52, 0.89, opacity);
}

static void outline(cairo_t *cairo, const struct patch *patch, double pixel)
{
    trace(cairo, patch, fmax(4 * pixel, 1));
    cairo_set_source_rgb(cairo, 1, 1, 1);
    cairo_fill(cairo);
    trace(cairo, patch, fmax(2 * pixel, 1));
    use_blue(cairo, 1);
    cairo_fill(cairo);
}

void hg_mark_objects_seen(cairo_t *cairo, const struct hg_picture *picture, const bool *is_marked, double pixel)
{
    outline(cairo, &(struct patch){&picture->faces.runs, &picture->loaded->scene, is_marked}, pixel);
}

static void wash(cairo_t *cairo, const struct patch *patch)
{
    const int width = (int)patch->runs->width;
    cairo_surface_t *mask = cairo_image_surface_create(CAIRO_FORMAT_A8, width, (int)patch->runs->height);
    uint8_t *row = cairo_image_surface_get_data(mask);
    for (uint32_t y = 0; row && y < patch->runs->height; y++, row += cairo_image_surface_get_stride(mask)) {
        find_in_row(patch, y, row);
        for (int x = 0; x < width; x++)
            row[x] *= UINT8_MAX;
    }
    cairo_surface_mark_dirty(mask);
    use_blue(cairo, 0.45);
    cairo_mask_surface(cairo, mask, 0, 0);
    cairo_surface_destroy(mask);
}

void hg_mark_ghost(cairo_t *cairo, const struct hg_hold *hold, const struct hg_pose *pose,
                   const struct hg_camera *camera, double pixel)
{
    const struct hg_scene *scene = hold->tableau.scene;
    struct hg_arena scratch = {0};
    struct hg_vec3 *positions = HG_NEW_RAW(&scratch, struct hg_vec3, scene->mesh.vertex_count);
    struct hg_triangle *triangles = HG_NEW_RAW(&scratch, struct hg_triangle, scene->mesh.triangle_count);
    const uint32_t *zeros = HG_NEW(&scratch, uint32_t, scene->mesh.triangle_count);
    struct hg_scene ghost = {.has_mesh = true,
                             .mesh = {scene->mesh.vertex_count, positions, 0, triangles, zeros, zeros, 1},
                             .parts = scene->parts,
                             .part_count = scene->part_count};
    for (size_t i = 0; !scratch.failed && i < scene->mesh.vertex_count; i++)
        positions[i] = hg_pose_point(pose, scene->mesh.positions[i]);
    for (size_t t = 0; !scratch.failed && t < scene->mesh.triangle_count; t++)
        if (hold->is_moving[hg_scene_object_of(scene, t)])
            triangles[ghost.mesh.triangle_count++] = scene->mesh.triangles[t];

    struct hg_face_buffer faces;
    const struct hg_context context = {&ghost, .memory = &scratch, .threads = 1};
    if (!scratch.failed &&
        hg_faces_draw(&context, &(struct hg_face_settings){0}, camera, &scratch, &faces, &(struct hg_error){0})) {
        wash(cairo, &(struct patch){.runs = &faces.runs});
        outline(cairo, &(struct patch){.runs = &faces.runs}, pixel);
    }
    hg_arena_free(&scratch);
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

/* A disc on the ring turns, a square scales, and an arrow's head lifts. */
void hg_mark_grips(cairo_t *cairo, const struct hg_grips *grips, double pixel)
{
    const double size = disc_radius * pixel;
    const struct hg_vec2 square = grips->knobs[HG_GRIP_SCALE];
    const struct hg_vec2 arrow = grips->knobs[HG_GRIP_LIFT];
    cairo_new_sub_path(cairo);
    for (size_t i = 0; i < HG_RING_POINTS; i++)
        cairo_line_to(cairo, grips->ring[i].x, grips->ring[i].y);
    cairo_close_path(cairo);
    stroke_twice(cairo, 1, pixel, 0.7);

    add_circle(cairo, grips->knobs[HG_GRIP_TURN], size);
    cairo_rectangle(cairo, square.x - size, square.y - size, 2 * size, 2 * size);
    cairo_move_to(cairo, arrow.x, arrow.y - 1.3 * size);
    cairo_rel_line_to(cairo, size, 2.2 * size);
    cairo_rel_line_to(cairo, -2 * size, 0);
    cairo_close_path(cairo);
    cairo_path_t *knobs = cairo_copy_path(cairo);
    stroke_twice(cairo, 1, pixel, 1);
    cairo_append_path(cairo, knobs);
    cairo_fill(cairo);
    cairo_path_destroy(knobs);
}
