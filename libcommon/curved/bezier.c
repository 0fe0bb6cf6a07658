#include "curved/bezier.h"

/* By de Casteljau's construction, which uses up the points. */
static struct hg_vec3 curve_derivative(struct hg_vec3 *points, int degree, double t, int order)
{
    if (order > degree)
        return (struct hg_vec3){0, 0, 0};
    for (; order > 0; order--, degree--)
        for (int i = 0; i < degree; i++)
            points[i] = hg_scale(hg_sub(points[i + 1], points[i]), degree);
    if (t == 1)
        return points[degree];
    for (; degree > 0; degree--)
        for (int i = 0; i < degree; i++)
            points[i] = hg_lerp(points[i], points[i + 1], t);
    return points[0];
}

struct hg_vec3 hg_bezier_derivative(const struct hg_bezier *patch, struct hg_vec2 at, int by_u, int by_v)
{
    struct hg_vec3 column[HG_MAX_DEGREE + 1];
    struct hg_vec3 row[HG_MAX_DEGREE + 1];
    column[0] = row[0] = patch->points[0];
    for (int i = 0; i <= patch->degrees[0]; i++) {
        for (int j = 0; j <= patch->degrees[1]; j++)
            row[j] = patch->points[i * (patch->degrees[1] + 1) + j];
        column[i] = curve_derivative(row, patch->degrees[1], at.y, by_v);
    }
    return curve_derivative(column, patch->degrees[0], at.x, by_u);
}

struct hg_vec3 hg_bezier_normal(const struct hg_bezier *patch, struct hg_vec2 at)
{
    /* The first step that clears the rounding errors is too short to turn the normal by a visible angle. */
    static const double steps[] = {0, 1e-6, 1e-4, 1e-2, 0.3};
    for (size_t i = 0; i < HG_COUNT(steps); i++) {
        const struct hg_vec2 near = {at.x + (0.5 - at.x) * steps[i], at.y + (0.5 - at.y) * steps[i]};
        const struct hg_vec3 along_u = hg_bezier_derivative(patch, near, 1, 0);
        const struct hg_vec3 along_v = hg_bezier_derivative(patch, near, 0, 1);
        const struct hg_vec3 normal = hg_cross(along_u, along_v);
        if (hg_length(normal) > 1e-9 * (hg_dot(along_u, along_u) + hg_dot(along_v, along_v)))
            return hg_normalize(normal);
    }
    return (struct hg_vec3){0, 0, 0};
}

/* Whether the control points lie in rows that are each level on an axis, though the whole patch is not. */
static bool is_stacked(const struct hg_bezier *patch, struct hg_vec3 axis)
{
    const int width = patch->degrees[1] + 1;
    double in_rows = 0;
    double in_columns = 0;
    for (int k = 0; k < hg_bezier_point_count(patch); k++) {
        in_rows += fabs(hg_dot(axis, hg_sub(patch->points[k], patch->points[k - k % width])));
        in_columns += fabs(hg_dot(axis, hg_sub(patch->points[k], patch->points[k % width])));
    }
    return HG_MIN(in_rows, in_columns) < 1e-4 * HG_MAX(in_rows, in_columns);
}

bool hg_beziers_stand_on_z(const struct hg_bezier_list *patches)
{
    /* A height field or a box is stacked on two axes, and tells nothing. */
    size_t turned = 0;
    for (size_t i = 0; i < patches->count; i++)
        turned += is_stacked(&patches->items[i], (struct hg_vec3){0, 0, 1}) &&
                  !is_stacked(&patches->items[i], (struct hg_vec3){1, 0, 0}) &&
                  !is_stacked(&patches->items[i], (struct hg_vec3){0, 1, 0}) &&
                  HG_MIN(patches->items[i].degrees[0], patches->items[i].degrees[1]) > 1;
    return turned >= 4 && 2 * turned > patches->count;
}
