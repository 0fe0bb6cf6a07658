#include "lines/hatching/directions.h"

/* In units: the radii of a ripple, which strokes pass over, and of a feature, which they follow. */
static const double ripple_radius = 24, feature_radius = 70;

/* In units: the radius of curvature at which a direction is half sure. */
static const double sure_radius = 300;

/* How far a surface must bend one way only, from 0 to 1, to start to be a tube and to be one wholly. */
static const double least_tube = 0.6, whole_tube = 0.92;

/* Beside a tube, the weight of the upright; and beside a sure curvature, that of the guide. */
static const double upright_weight = 0.14, guide_weight = 0.22;

/* The upright leans, so that strokes on a ball or on level land are not level. */
static const double lean = 0.3;

/* A direction and its opposite are one, so what is averaged is their product with themselves. */
static void add_direction(struct hg_blurred *tensor, struct hg_vec3 direction, double weight)
{
    hg_tensor_add(tensor, hg_scale(direction, weight), direction);
}

static double sureness(double curvature)
{
    const double bend = sure_radius * fabs(curvature);
    return bend / (1 + bend);
}

static void even_out(const struct hg_blur *blur, struct hg_blurred *tensors, struct hg_arena *scratch)
{
    if (!scratch->failed)
        hg_blur_apply(blur, tensors, scratch);
    if (!scratch->failed)
        hg_blur_by_links(&blur->graph, tensors, scratch);
}

/* Leaves in `tensors` the direction round each tube, by how surely it is one. */
static void find_tubes(const struct hg_form *form, const struct hg_blurred *shapes, const struct hg_blur *blur,
                       struct hg_blurred *tensors, struct hg_arena *scratch)
{
    for (size_t i = 0; i < form->fan_count; i++) {
        const struct hg_curvature own = hg_tensor_axes(&shapes[i], form->normals[i]);
        const double ratio = own.major != 0 ? own.minor / own.major : 0;
        add_direction(&tensors[i], own.direction, sureness(own.major));
        add_direction(&tensors[i], hg_cross(form->normals[i], own.direction), sureness(own.major) * fabs(ratio));
    }
    even_out(blur, tensors, scratch);

    for (size_t i = 0; i < form->fan_count; i++) {
        const struct hg_curvature bends = hg_tensor_axes(&tensors[i], form->normals[i]);
        const double one_way = bends.major > 0 ? 1 - bends.minor / bends.major : 0;
        tensors[i] = (struct hg_blurred){0};
        add_direction(&tensors[i], bends.direction,
                      sqrt(fabs(bends.major)) * hg_clamp((one_way - least_tube) / (whole_tube - least_tube), 0, 1));
    }
    even_out(blur, tensors, scratch);
}

static struct hg_vec3 leaning(struct hg_vec3 up)
{
    const struct hg_vec3 aside = up.x != 0 ? (struct hg_vec3){0, -1, 0} : (struct hg_vec3){-1, 0, 0};
    return hg_normalize(hg_add_scaled(hg_add_scaled(up, aside, lean), hg_cross(up, aside), lean / 2));
}

/* One that is half way between the two says nothing, so the choice makes no seam. */
static struct hg_blurred nearer_principal(struct hg_curvature own, struct hg_vec3 normal, struct hg_vec3 guide)
{
    const double agreement = 2 * hg_dot(own.direction, guide) * hg_dot(own.direction, guide) - 1;
    struct hg_blurred tensor = {0};
    add_direction(&tensor, agreement > 0 ? own.direction : hg_cross(normal, own.direction),
                  fabs(agreement) * sureness(own.major - own.minor));
    return tensor;
}

void hg_hatch_directions_find(const struct hg_form *form, struct hg_vec3 up, int threads, struct hg_vec3 *directions,
                              struct hg_arena *scratch)
{
    struct hg_blurred *shapes = HG_NEW(scratch, struct hg_blurred, form->fan_count);
    struct hg_blurred *tensors = HG_NEW(scratch, struct hg_blurred, form->fan_count);
    const struct hg_blur ripples = hg_blur_make(form->graph, ripple_radius, threads, scratch);
    const struct hg_blur features = hg_blur_make(form->graph, feature_radius, threads, scratch);
    if (scratch->failed)
        return;

    for (size_t i = 0; i < form->fan_count; i++) {
        const struct hg_curvature *own = &form->curvatures[i];
        add_direction(&shapes[i], own->direction, own->major);
        add_direction(&shapes[i], hg_cross(form->normals[i], own->direction), own->minor);
    }
    even_out(&ripples, shapes, scratch);
    find_tubes(form, shapes, &features, tensors, scratch);

    const struct hg_vec3 upright = leaning(up);
    for (size_t i = 0; i < form->fan_count; i++) {
        add_direction(&tensors[i], hg_cross(form->normals[i], upright), upright_weight);
        const struct hg_vec3 guide = hg_tensor_axes(&tensors[i], form->normals[i]).direction;
        tensors[i] = nearer_principal(hg_tensor_axes(&shapes[i], form->normals[i]), form->normals[i], guide);
        add_direction(&tensors[i], guide, guide_weight);
    }
    even_out(&ripples, tensors, scratch);
    even_out(&features, tensors, scratch);

    for (size_t i = 0; i < form->fan_count; i++)
        directions[i] = hg_tensor_axes(&tensors[i], form->normals[i]).direction;
}
