/* What the unit tests share: assertions, small scenes, cameras and a ray caster. A helper that fails ends the test. */
#ifndef HG_TESTS_SUPPORT_H
#define HG_TESTS_SUPPORT_H

#include "suites.h"

#include "lines/strokes/link.h"
#include "scene/builder.h"

#include <string.h>

/* Both are fresh for each test. All that the helpers return lives in the arena. */
extern struct hg_arena test_arena;
extern struct hg_error test_error;

Suite *suite_of(const char *name, const TTest *const *tests);
#define SUITE(name, ...) suite_of(name, (const TTest *const[]){__VA_ARGS__, NULL})

/* For calls that take &test_error. */
#define ASSERT_OK(call) ck_assert_msg(call, "%s failed: %s", #call, test_error.message)
#define ASSERT_REFUSED(call, words)                                                                              \
    ck_assert_msg(!(call) && strstr(test_error.message, words), "%s should fail with '%s'; the message is '%s'", \
                  #call, words, test_error.message)

#define ASSERT_NEAR(value, expected, tolerance) ck_assert_double_eq_tol(value, expected, tolerance)

/* For any struct with an x and a y. */
#define ASSERT_AT(point, expected_x, expected_y)                                                                      \
    ck_assert_msg(hypot((double)(point).x - (expected_x), (double)(point).y - (expected_y)) < 1e-4,                   \
                  "%s is (%g, %g), not (%g, %g)", #point, (double)(point).x, (double)(point).y, (double)(expected_x), \
                  (double)(expected_y))

#define VEC(x, y, z) ((struct hg_vec3){x, y, z})

/* Even in [low, high), and the same sequence in every run. */
double random_between(double low, double high);

struct model {
    struct hg_builder builder;
    struct hg_scene scene;     /* after model_finish */
    struct hg_context context; /* for that scene */
    const char *object;        /* what is added next belongs to this object */
    const char *material;      /* and has this material */
    uint32_t flips;            /* polygon n is wound backward if bit n % 32 is set */
    bool lacks_reference;      /* draw_lines leaves every edge to geometry */
};

struct model *model_new(void);

/* Each polygon gets vertices of its own, as in a triangle soup. */
void model_polygon(struct model *model, const struct hg_vec3 *corners, size_t count);
#define POLYGON(model, ...) \
    model_polygon(model, (const struct hg_vec3[]){__VA_ARGS__}, HG_COUNT(((const struct hg_vec3[]){__VA_ARGS__})))

/* A rectangle in the plane z = low.z. */
void model_rectangle(struct model *model, struct hg_vec3 low, double width, double height);
void model_box(struct model *model, struct hg_vec3 low, struct hg_vec3 high);

/* Radii 1 and 0.4, about an axis that leans 50 degrees from y toward z. It has 4 * sides * sides triangles. */
void model_torus(struct model *model, int sides);

/* Welds the model, and makes its scene. */
void model_finish(struct model *model);

/* Sets an option as the command line does. */
void model_set(struct model *model, const char *name, const char *value);

/* Sets one as a scene file does, for an object or for HG_NONE. It comes before model_finish. */
void model_set_for(struct model *model, uint32_t object, const char *name, const char *value);

/* A model with every option of the line stages set, so that no test leans on a default. */
struct model *model_for_lines(void);

/* Without them, `up` is y and `near` is 0.01. */
struct hg_camera camera_of(struct hg_view view, uint32_t width, uint32_t height);

/* A parallel view in which x and y are the pixel coordinates, and z is the depth. */
struct hg_camera pixel_camera(uint32_t width, uint32_t height);

struct hg_face_buffer draw_faces(const struct model *model, const struct hg_camera *camera, bool antialias);
struct hg_important_edges find_edges(const struct model *model, const struct hg_camera *camera);

struct line_drawing {
    struct hg_important_edges edges;
    struct hg_segments segments;
    struct hg_strokes strokes;
};

/* Runs the stages from faceid to linkstrokes. */
struct line_drawing draw_lines(const struct model *model, const struct hg_camera *camera);

/* The first face on the ray origin + t * direction with t above `least`, or HG_NONE. It tries every face. */
uint32_t cast_ray(const struct hg_mesh *mesh, struct hg_vec3 origin, struct hg_vec3 direction, double least);

#endif
