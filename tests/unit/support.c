#include "support.h"

#include "base/noise.h"
#include "mesh/precision.h"
#include "raster/visibility.h"
#include "repair/weld.h"
#include "scene/shot.h"
#include "stages/planner/registry.h"

struct hg_arena test_arena;
struct hg_error test_error;
static uint32_t random_count;

static void start_test(void)
{
    test_error = (struct hg_error){.program = "unit"};
    random_count = 0;
}

static void end_test(void)
{
    hg_arena_free(&test_arena);
}

Suite *suite_of(const char *name, const TTest *const *tests)
{
    TCase *all = tcase_create(name);
    tcase_add_checked_fixture(all, start_test, end_test);
    tcase_set_timeout(all, 600); /* only to end a hang */
    for (; *tests; tests++)
        tcase_add_test(all, *tests);

    Suite *suite = suite_create(name);
    suite_add_tcase(suite, all);
    return suite;
}

double random_between(double low, double high)
{
    return low + (high - low) * hg_random(1, random_count++);
}

struct model *model_new(void)
{
    struct model *model = HG_NEW(&test_arena, struct model, 1);
    ck_assert_ptr_nonnull(model);
    model->builder.arena = &test_arena;
    model->context = (struct hg_context){.scene = &model->scene, .memory = &test_arena, .threads = 1};
    model->object = "first";
    model->material = "plain";
    return model;
}

void model_polygon(struct model *model, const struct hg_vec3 *corners, size_t count)
{
    struct hg_builder *builder = &model->builder;
    const bool flipped = model->flips >> builder->polygon_count % 32 & 1;
    uint32_t *numbers = HG_NEW(&test_arena, uint32_t, count);
    for (size_t i = 0; i < count; i++) {
        numbers[flipped ? count - 1 - i : i] = (uint32_t)builder->positions.count;
        HG_PUSH(&test_arena, &builder->positions, corners[i]);
    }
    hg_builder_polygon(builder, numbers, count, hg_builder_part(builder, model->object, model->material));
}

void model_rectangle(struct model *model, struct hg_vec3 low, double width, double height)
{
    POLYGON(model, low, {low.x + width, low.y, low.z}, {low.x + width, low.y + height, low.z},
            {low.x, low.y + height, low.z});
}

void model_box(struct model *model, struct hg_vec3 low, struct hg_vec3 high)
{
    /* Bits 0, 1 and 2 of a corner's number choose its x, y and z. */
    static const int sides[6][4] = {{0, 4, 6, 2}, {1, 3, 7, 5}, {0, 1, 5, 4}, {2, 6, 7, 3}, {0, 2, 3, 1}, {4, 5, 7, 6}};
    for (size_t side = 0; side < HG_COUNT(sides); side++) {
        struct hg_vec3 corners[4];
        for (int k = 0; k < 4; k++) {
            const int corner = sides[side][k];
            corners[k] = VEC(corner & 1 ? high.x : low.x, corner & 2 ? high.y : low.y, corner & 4 ? high.z : low.z);
        }
        model_polygon(model, corners, 4);
    }
}

static struct hg_vec3 torus_point(int ring, int side, int sides)
{
    const double around = HG_PI * (ring % (2 * sides)) / sides;
    const double across = 2 * HG_PI * (side % sides) / sides;
    const double radius = 1 + 0.4 * cos(across);
    return hg_rotate(VEC(radius * cos(around), 0.4 * sin(across), radius * sin(around)), VEC(1, 0, 0), 50 * HG_DEGREE);
}

void model_torus(struct model *model, int sides)
{
    for (int ring = 0; ring < 2 * sides; ring++)
        for (int side = 0; side < sides; side++)
            POLYGON(model, torus_point(ring, side, sides), torus_point(ring, side + 1, sides),
                    torus_point(ring + 1, side + 1, sides), torus_point(ring + 1, side, sides));
}

void model_finish(struct model *model)
{
    ASSERT_OK(hg_builder_weld(&model->builder, &test_error));
    ASSERT_OK(hg_builder_finish(&model->builder, &model->scene, &test_error));
}

/* A stage passes over a name that it does not know, which would hide a renamed option. */
static void need_option(const char *name)
{
    ck_assert_msg(hg_scene_option(name) || hg_option_find(hg_lens_options, name), "there is no option '%s'", name);
}

void model_set(struct model *model, const char *name, const char *value)
{
    need_option(name);
    HG_PUSH(&test_arena, &model->context.command_line, (struct hg_setting){HG_NONE, name, value});
}

void model_set_for(struct model *model, uint32_t object, const char *name, const char *value)
{
    need_option(name);
    HG_PUSH(&test_arena, &model->builder.settings, (struct hg_setting){object, name, value});
}

struct model *model_for_lines(void)
{
    struct model *model = model_new();
    model_set(model, "edges", "silhouette,crease,boundary");
    model_set(model, "crease", "55");
    model_set(model, "reference-scale", "1");
    model_set(model, "depth-offset", "1");
    model_set(model, "search-width", "2");
    model_set(model, "max-misses", "2");
    model_set(model, "exact", "yes");
    model_set(model, "link-angle", "60");
    model_set(model, "link-depth", "3");
    model_set(model, "link-gap", "2");
    model_set(model, "link-reversed", "no");
    return model;
}

struct hg_camera camera_of(struct hg_view view, uint32_t width, uint32_t height)
{
    view.up = hg_length(view.up) > 0 ? view.up : VEC(0, 1, 0);
    view.near = view.near > 0 ? view.near : 0.01;
    struct hg_camera camera = {.view = view, .width = width, .height = height};
    ASSERT_OK(hg_camera_set_up(&camera, &test_error));
    return camera;
}

struct hg_camera pixel_camera(uint32_t width, uint32_t height)
{
    const struct hg_vec3 middle = {width / 2.0, height / 2.0, 0};
    const struct hg_view view = {
        .eye = {middle.x, middle.y, -1000}, .target = middle, .up = {0, -1, 0}, .ortho = height};
    return camera_of(view, width, height);
}

struct hg_face_buffer draw_faces(const struct model *model, const struct hg_camera *camera, bool antialias)
{
    struct hg_face_settings settings = {.antialias = antialias};
    ASSERT_OK(hg_settings_for_scene(&model->context, hg_stacking_options, &settings.rule, &test_error));
    struct hg_face_buffer faces;
    ASSERT_OK(hg_faces_draw(&model->context, &settings, camera, &test_arena, &faces, &test_error));
    return faces;
}

struct hg_important_edges find_edges(const struct model *model, const struct hg_camera *camera)
{
    struct hg_edge_finder finder;
    ASSERT_OK(hg_edge_finder_prepare(&model->context, (struct hg_reading){0}, &finder, &test_error));
    ASSERT_OK(hg_edge_finder_pose(&model->context, &finder, &test_error));
    struct hg_line_list list = {0};
    hg_edges_find(&finder, camera, &list, &test_arena);
    return hg_line_list_finish(&list, &test_arena);
}

static const void *object_settings(const struct model *model, const struct hg_option *table, size_t size)
{
    const void *settings = hg_settings_for_objects(&model->context, table, size, &test_error);
    ASSERT_OK(settings != NULL);
    return settings;
}

struct line_drawing draw_lines(const struct model *model, const struct hg_camera *camera)
{
    const struct hg_mesh *mesh = &model->scene.mesh;
    const struct hg_face_buffer faces = draw_faces(model, camera, false);
    struct line_drawing drawing = {.edges = find_edges(model, camera)};

    struct hg_stacking_rule rule = {0};
    ASSERT_OK(hg_settings_for_scene(&model->context, hg_stacking_options, &rule, &test_error));
    const struct hg_stacking stacking = hg_stacking_make(&model->scene, camera, rule, &test_arena);

    const struct hg_reference_inputs seen = {mesh, camera, &faces, &drawing.edges, stacking};
    struct hg_reference_settings settings = {0};
    struct hg_reference_image reference;
    ASSERT_OK(hg_settings_for_scene(&model->context, hg_reference_options, &settings, &test_error));
    ASSERT_OK(hg_reference_draw(&seen, &settings, &test_arena, &reference, &test_error));

    const struct hg_trace_inputs drawn = {mesh,
                                          camera,
                                          &drawing.edges,
                                          model->lacks_reference ? NULL : &reference,
                                          object_settings(model, hg_trace_options, sizeof(struct hg_trace_settings)),
                                          stacking,
                                          hg_mesh_precision(mesh),
                                          object_settings(model, hg_hidden_options, sizeof(struct hg_hidden_settings)),
                                          hg_meshlets_make(mesh, &test_arena),
                                          2};
    ASSERT_OK(hg_trace_edges(&drawn, &test_arena, &drawing.segments, &test_error));

    const struct hg_link_inputs traced = {camera, &drawing.edges, &drawing.segments,
                                          object_settings(model, hg_link_options, sizeof(struct hg_link_settings))};
    ASSERT_OK(hg_link_segments(&traced, &test_arena, &drawing.strokes, &test_error));
    return drawing;
}

uint32_t cast_ray(const struct hg_mesh *mesh, struct hg_vec3 origin, struct hg_vec3 direction, double least)
{
    uint32_t first = HG_NONE;
    double nearest = INFINITY;
    for (uint32_t face = 0; face < mesh->triangle_count; face++) {
        const struct hg_vec3 a = hg_sub(hg_mesh_corner(mesh, face, 0), origin);
        const struct hg_vec3 b = hg_sub(hg_mesh_corner(mesh, face, 1), origin);
        const struct hg_vec3 c = hg_sub(hg_mesh_corner(mesh, face, 2), origin);

        /* The ray is inside if it passes all three sides on the same hand. */
        const double u = hg_dot(direction, hg_cross(b, c));
        const double v = hg_dot(direction, hg_cross(c, a));
        const double w = hg_dot(direction, hg_cross(a, b));
        if ((u < 0 || v < 0 || w < 0) && (u > 0 || v > 0 || w > 0))
            continue;

        const double t = hg_dot(a, hg_cross(b, c)) / (u + v + w);
        if (t > least && t < nearest) {
            nearest = t;
            first = face;
        }
    }
    return first;
}
