#include "graftal/stance.h"

#include "base/noise.h"

/* The sines of the angle from the view, between which a standing graftal fades in. */
static const double end_on = 0.08, clear_of_end_on = 0.3;

/* A facing graftal's centre is this share of its height over the surface. */
static const double facing_lift = 0.2;

static float fade_of(const struct hg_stand *stand)
{
    const double *range = stand->habit->fade_range;
    const double cosine = fabs(hg_dot(stand->sprout->normal, stand->view));
    return stand->habit->fades ? (float)hg_clamp((range[1] - cosine) / (range[1] - range[0]), 0, 1) : 1;
}

/* Turns by the lean about `pivot`, which is `below` of the height over the texture's foot. */
static struct hg_stood span(const struct hg_stand *stand, struct hg_vec3 pivot, struct hg_vec3 left,
                            struct hg_vec3 upward, double below)
{
    const struct hg_sprout *sprout = stand->sprout;
    const double height = stand->height * fabsf(sprout->growth);
    const struct hg_vec3 top = hg_add_scaled(hg_scale(upward, sprout->lean[0]), left, sprout->lean[1]);
    const struct hg_vec3 side = hg_scale(hg_add_scaled(hg_scale(left, sprout->lean[0]), upward, -sprout->lean[1]),
                                         stand->height * sprout->growth * stand->aspect / 2);
    const struct hg_vec3 foot = hg_add_scaled(pivot, top, -below * height);
    const struct hg_vec3 head = hg_add_scaled(foot, top, height);
    return (struct hg_stood){{hg_add(head, side), hg_sub(head, side), hg_add(foot, side)}, fade_of(stand)};
}

struct hg_stood hg_stand_upright(const struct hg_stand *stand)
{
    const struct hg_vec3 upward = hg_normalize(hg_add_scaled(stand->sprout->normal, stand->up, stand->habit->rise));
    const struct hg_vec3 across = hg_cross(upward, stand->view);
    struct hg_stood stood = span(stand, stand->sprout->position, hg_normalize(across), upward, stand->habit->root);
    stood.alpha *= hg_ease((float)((hg_length(across) - end_on) / (clear_of_end_on - end_on)));
    return stood;
}

struct hg_stood hg_stand_facing(const struct hg_stand *stand, struct hg_vec3 sky)
{
    const struct hg_vec3 left = hg_normalize(hg_cross(sky, stand->view));
    const struct hg_vec3 centre =
        hg_add_scaled(stand->sprout->position, stand->sprout->normal, facing_lift * stand->height);
    return span(stand, centre, left, hg_cross(stand->view, left), 0.5);
}
