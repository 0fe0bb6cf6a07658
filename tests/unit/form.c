/* Curvature, against that of a sphere, a cylinder and a torus. */
#include "support.h"

#include "form/form.h"

enum { STEPS = 120 };

static const double unit = 0.003, tube = 0.4;

typedef struct hg_vec3 surface(double u, double v);

static struct hg_vec3 sphere(double u, double v)
{
    const double radius = v > 0 && v < 1 ? sin(HG_PI * v) : 0;
    return VEC(radius * cos(2 * HG_PI * u), -cos(HG_PI * v), -radius * sin(2 * HG_PI * u));
}

static struct hg_vec3 cylinder(double u, double v)
{
    return VEC(0.5 * cos(2 * HG_PI * u), 3 * v - 1.5, -0.5 * sin(2 * HG_PI * u));
}

static struct hg_vec3 torus(double u, double v)
{
    const double around = v < 1 ? 2 * HG_PI * v : 0;
    const double reach = 1 + tube * cos(around);
    return VEC(reach * cos(2 * HG_PI * u), tube * sin(around), -reach * sin(2 * HG_PI * u));
}

static struct hg_form form_of(surface *point)
{
    struct model *model = model_new();
    for (int i = 0; i < STEPS; i++)
        for (int j = 0; j < STEPS; j++) {
            const double u[2] = {(double)i / STEPS, (double)((i + 1) % STEPS) / STEPS};
            const double v[2] = {(double)j / STEPS, (double)(j + 1) / STEPS};
            POLYGON(model, point(u[0], v[0]), point(u[1], v[0]), point(u[1], v[1]));
            POLYGON(model, point(u[0], v[0]), point(u[1], v[1]), point(u[0], v[1]));
        }
    model_finish(model);

    struct hg_form form;
    ASSERT_OK(hg_form_of(&model->context, (struct hg_reading){0}, unit, &form, &test_error));
    ck_assert_uint_gt(form.fan_count, STEPS * STEPS / 2);
    return form;
}

static struct hg_vec3 place_of(const struct hg_form *form, size_t fan)
{
    return form->scene->mesh.positions[form->vertices[fan]];
}

/* Curvatures are in the reading's units, on the side of the fan's normal. */
static void assert_curved(const struct hg_form *form, size_t fan, struct hg_vec3 outward, struct hg_vec2 expected)
{
    const double side = hg_dot(form->normals[fan], outward);
    const double scale = copysign(1, side) / form->reading.unit;
    ASSERT_NEAR(fabs(side), 1, 1e-3);
    ASSERT_NEAR(scale * form->curvatures[fan].major, expected.x, 0.05 * expected.x);
    ASSERT_NEAR(scale * form->curvatures[fan].minor, expected.y, 0.05 * expected.x);
}

START_TEST(a_sphere_is_curved_alike_every_way)
{
    const struct hg_form form = form_of(sphere);
    for (size_t fan = 0; fan < form.fan_count; fan++) {
        if (fabs(place_of(&form, fan).y) < 0.98)
            assert_curved(&form, fan, place_of(&form, fan), (struct hg_vec2){1, 1});
        else /* among the slivers of a pole */
            ASSERT_NEAR(fabs(form.curvatures[fan].major) / form.reading.unit, 1, 0.1);
    }
}

START_TEST(a_cylinder_is_curved_around_its_axis_alone)
{
    const struct hg_form form = form_of(cylinder);
    for (size_t fan = 0; fan < form.fan_count; fan++) {
        const struct hg_vec3 place = place_of(&form, fan);
        assert_curved(&form, fan, VEC(2 * place.x, 0, 2 * place.z), (struct hg_vec2){2, 0});
        ASSERT_NEAR(form.curvatures[fan].direction.y, 0, 0.02);
    }
}

START_TEST(a_torus_is_a_saddle_on_its_inner_half)
{
    const struct hg_form form = form_of(torus);
    for (size_t fan = 0; fan < form.fan_count; fan++) {
        const struct hg_vec3 place = place_of(&form, fan);
        const double reach = hypot(place.x, place.z);
        const struct hg_vec3 core = VEC(place.x / reach, 0, place.z / reach);
        assert_curved(&form, fan, hg_normalize(hg_sub(place, core)),
                      (struct hg_vec2){1 / tube, (reach - 1) / tube / reach});
        ASSERT_NEAR(hg_dot(form.curvatures[fan].direction, VEC(-core.z, 0, core.x)), 0, 0.05);
    }
}

Suite *form_suite(void)
{
    return SUITE("form", a_sphere_is_curved_alike_every_way, a_cylinder_is_curved_around_its_axis_alone,
                 a_torus_is_a_saddle_on_its_inner_half);
}
