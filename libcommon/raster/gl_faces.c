#include "raster/gl_faces.h"

#include "raster/scan.h"

#include <float.h>
#include <string.h>

/*
 * A depth buffer cannot let the first of two nearly equal faces stay. So later faces are drawn a little further off:
 * by this share of their nearness at most, which is some hundredths of a pixel.
 */
static const double setback = 1e-5;

static const struct hg_gl_program program = {HG_GL_PIECES("faces"), HG_GL_PIECES("faces"), .blend = HG_GL_HIGHEST};

/* A double, as the sum of two floats. */
struct split_point {
    float high[3], low[3];
};

/* A triangle takes what is flat across it from its last vertex. So each face has one vertex that carries its facts. */
struct vertex {
    float high[3];
    uint32_t face; /* HG_NONE while it is free */
    float low[3];
    float weight; /* of the face's nearness */
    float normal[3];
    uint32_t unused;
};

struct device_mesh {
    HG_LIST(struct vertex) vertices;
    HG_LIST(struct hg_triangle) triangles;
    struct hg_arena memory;
};

static struct split_point split(struct hg_vec3 point)
{
    const double parts[3] = {point.x, point.y, point.z};
    struct split_point result;
    for (int k = 0; k < 3; k++) {
        const double part = hg_clamp(parts[k], -FLT_MAX, FLT_MAX);
        result.high[k] = (float)part;
        result.low[k] = (float)(part - result.high[k]);
    }
    return result;
}

/*
 * Places go to the device in a unit of about the mesh's size, and from its middle, so that floats can hold them.
 * The unit is a power of 2, and loses nothing.
 */
struct frame_of_mesh {
    struct hg_vec3 origin;
    double unit;
};

static struct frame_of_mesh find_frame(const struct hg_mesh *mesh)
{
    const struct hg_box box = hg_mesh_bounds(mesh);
    int exponent = 0;
    frexp(hg_length(hg_sub(box.high, box.low)), &exponent);
    return (struct frame_of_mesh){hg_lerp(box.low, box.high, 0.5), ldexp(1, exponent)};
}

static struct split_point place_in(struct frame_of_mesh frame, struct hg_vec3 point)
{
    return split(hg_scale(hg_sub(point, frame.origin), 1 / frame.unit));
}

/* Turns the corners so that a free vertex is last, and copies one if none is free. */
static void add_face(const struct hg_scene *scene, uint32_t face, struct device_mesh *made)
{
    const struct hg_mesh *mesh = &scene->mesh;
    const uint32_t *corners = mesh->triangles[face].corners;
    int last = 0;
    while (last < 2 && made->vertices.items[corners[last]].face != HG_NONE)
        last++;
    struct hg_triangle turned = {{corners[(last + 1) % 3], corners[(last + 2) % 3], corners[last]}};
    if (made->vertices.items[corners[last]].face != HG_NONE) {
        turned.corners[2] = (uint32_t)made->vertices.count;
        HG_PUSH(&made->memory, &made->vertices, made->vertices.items[corners[last]]);
    }
    HG_PUSH(&made->memory, &made->triangles, turned);
    if (made->memory.failed)
        return;

    /* Parts count for as much as faces do, since it is between parts that a fight would show. */
    const double lateness = (mesh->parts[face] + 1.0) / (double)scene->part_count + face / (double)mesh->triangle_count;
    const struct hg_vec3 normal = hg_normalize(hg_mesh_plane(mesh, face).normal);
    struct vertex *vertex = &made->vertices.items[turned.corners[2]];
    vertex->face = face;
    vertex->weight = (float)(1 - setback * lateness / 2);
    memcpy(vertex->normal, split(normal).high, sizeof vertex->normal);
}

bool hg_gl_faces_load(struct hg_gl *gl, const struct hg_scene *scene, struct hg_error *error)
{
    const struct hg_mesh *mesh = &scene->mesh;
    const struct frame_of_mesh frame = find_frame(mesh);
    struct device_mesh made = {0};
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        const struct split_point place = place_in(frame, mesh->positions[i]);
        struct vertex vertex = {.face = HG_NONE};
        memcpy(vertex.high, place.high, sizeof vertex.high);
        memcpy(vertex.low, place.low, sizeof vertex.low);
        HG_PUSH(&made.memory, &made.vertices, vertex);
    }

    /* Paper comes last, where it can be left out. */
    for (int paper = 0; paper < 2; paper++)
        for (uint32_t face = 0; face < mesh->triangle_count && made.vertices.items && !made.memory.failed; face++)
            if (hg_is_paper(&scene->paper, mesh->polygons[face]) == paper)
                add_face(scene, face, &made);

    const bool ok = hg_arena_ok(&made.memory, error);
    if (ok)
        hg_gl_put_mesh(gl, (struct hg_gl_mesh){made.vertices.items, made.vertices.count, sizeof(struct vertex),
                                               (const uint32_t *)made.triangles.items, made.triangles.count});
    hg_arena_free(&made.memory);
    return ok && hg_gl_ok(gl, error);
}

/* The pixels that a mesh may cover. */
static struct hg_rectangle find_bounds(const struct hg_projection *projection)
{
    const struct hg_camera *camera = projection->camera;
    const int width = (int)camera->width;
    const int height = (int)camera->height;
    if (projection->any_needs_clipping)
        return (struct hg_rectangle){0, 0, width, height};

    struct hg_box box = HG_EMPTY_BOX;
    for (size_t i = 0; i < projection->mesh->vertex_count; i++)
        hg_box_include(&box, (struct hg_vec3){projection->points[i].x, projection->points[i].y, 0});
    return (struct hg_rectangle){(int)hg_clamp(box.low.x, 0, width), (int)hg_clamp(box.low.y, 0, height),
                                 (int)hg_clamp(box.high.x + 1, 0, width), (int)hg_clamp(box.high.y + 1, 0, height)};
}

static void set_rows(struct hg_gl *gl, const char *name, const struct hg_vec3 rows[3], double scale)
{
    float numbers[3][3];
    for (int k = 0; k < 3; k++)
        memcpy(numbers[k], split(hg_scale(rows[k], scale)).high, sizeof numbers[k]);
    hg_gl_set_floats(gl, name, (const float *)numbers, 9);
}

static float as_float(double number)
{
    return (float)hg_clamp(number, -FLT_MAX, FLT_MAX);
}

/* The anchor is at the depth of the nearest that is drawn. Rounding then grows no faster than the pixels do. */
static void set_view(struct hg_gl *gl, const struct hg_gl_view *view)
{
    const struct hg_camera *camera = view->projection->camera;
    const struct frame_of_mesh frame = find_frame(view->projection->mesh);
    const double nearness =
        camera->parallel ? 1.5 / view->gain - view->offset : hg_nearness_of_vertices(view->projection).to;
    const struct hg_screen_point middle = {0.5 * camera->width, 0.5 * camera->height, nearness};
    const struct split_point anchor = place_in(frame, hg_camera_unproject(camera, middle));
    hg_gl_set_floats(gl, "anchor_high", anchor.high, 3);
    hg_gl_set_floats(gl, "anchor_low", anchor.low, 3);
    HG_GL_SET_FLOATS(gl, "middle", (float)middle.x, (float)middle.y);

    const struct hg_vec3 down = hg_scale(camera->up, -1);
    const struct hg_vec3 away = camera->forward;
    const struct hg_vec3 sheared[3] = {hg_add_scaled(camera->right, away, camera->view.shear[0]),
                                       hg_add_scaled(down, away, -camera->view.shear[1]), away};
    const struct hg_vec3 axes[3] = {camera->right, down, camera->parallel ? hg_camera_ray(camera, away) : away};
    set_rows(gl, "place_to_seen", sheared, camera->scale * frame.unit);
    set_rows(gl, "normal_to_seen", axes, 1);
    HG_GL_SET_FLOATS(gl, "scale", as_float(camera->scale * frame.unit));

    const float step = as_float(hg_camera_depth_step(camera, 1) * view->gain);
    const double at_near = hg_camera_to_screen(camera, (struct hg_vec3){0, 0, camera->view.near}).nearness;
    HG_GL_SET_INTEGERS(gl, "is_parallel", camera->parallel);
    HG_GL_SET_FLOATS(gl, "depth_to_w", camera->parallel ? 1 : as_float(1 / nearness), camera->parallel ? 0 : step);
    HG_GL_SET_FLOATS(gl, "depth_to_level", camera->parallel ? 1.5F : 1, camera->parallel ? -step : 0);
    HG_GL_SET_FLOATS(gl, "nearest", as_float((at_near + view->offset) * view->gain));
}

static size_t count_faces_to_draw(const struct hg_gl_view *view)
{
    const size_t all = view->projection->mesh->triangle_count;
    size_t count = all;
    for (uint32_t face = 0; view->stacking->is_ordered && face < all; face++)
        count -= hg_stacking_is_paper(view->stacking, face);
    return count;
}

struct hg_band hg_gl_faces_slab(size_t width, size_t rows, bool with_nearness, struct hg_arena *arena)
{
    return (struct hg_band){.stride = width,
                            .nearness = with_nearness ? HG_NEW_RAW(arena, float, width *rows) : NULL,
                            .faces = HG_NEW_RAW(arena, uint32_t, width * rows)};
}

void hg_gl_faces_draw(struct hg_gl *gl, const struct hg_gl_view *view, int top, int bottom, struct hg_band *slab)
{
    static const struct hg_gl_target targets[] = {{"faces", HG_GL_RGBA}, {"nearness", HG_GL_RGBA}};
    const size_t count = count_faces_to_draw(view);
    const struct hg_rectangle rows = {0, top, (int)slab->stride, count ? bottom : top};
    slab->area = hg_rectangle_within(find_bounds(view->projection), rows);
    hg_gl_use(gl, &program);
    set_view(gl, view);

    for (struct hg_gl_tiles tiles = hg_gl_tiles_start(gl, slab->area); hg_gl_tiles_next(&tiles);) {
        const size_t first = hg_band_row(slab, tiles.tile.top) + (size_t)tiles.tile.left;
        hg_gl_start_tile(gl, tiles.tile, targets, slab->nearness ? 2 : 1);
        hg_gl_draw_mesh(gl, count);
        hg_gl_read(gl, 0, slab->faces + first, slab->stride);
        if (slab->nearness)
            hg_gl_read(gl, 1, slab->nearness + first, slab->stride);
    }

    /* What was not read back is no face's number. */
    struct hg_error ignored;
    if (!hg_gl_ok(gl, &ignored))
        slab->area = (struct hg_rectangle){0};
}

void hg_gl_faces_merge(const struct hg_band *slab, const struct hg_band *band)
{
    const struct hg_rectangle area = hg_rectangle_within(slab->area, band->area);
    for (int y = area.top; y < area.bottom; y++) {
        const uint32_t *restrict new_faces = slab->faces + hg_band_row(slab, y);
        const float *restrict new_nearness = slab->nearness + hg_band_row(slab, y);
        uint32_t *restrict faces = band->faces + hg_band_row(band, y);
        float *restrict nearness = band->nearness + hg_band_row(band, y);
        for (int x = area.left; x < area.right; x++) {
            faces[x] = new_nearness[x] > nearness[x] ? new_faces[x] - 1 : faces[x];
            nearness[x] = HG_MAX(new_nearness[x], nearness[x]);
        }
    }
}

void hg_gl_faces_encode(const struct hg_band *slab, const struct hg_band *band, struct hg_run_list *runs,
                        struct hg_arena *arena)
{
    const struct hg_rectangle drawn = slab->area;
    for (int y = band->area.top; y < band->area.bottom; y++) {
        const int right = y >= drawn.top && y < drawn.bottom ? drawn.right : drawn.left;
        for (int x = drawn.left; x < right; x++)
            band->faces[x] = slab->faces[hg_band_row(slab, y) + (size_t)x] - 1;
        hg_run_list_encode(runs, band->faces, (uint32_t)drawn.left, (uint32_t)right, (uint32_t)band->area.right, arena);
    }
}
