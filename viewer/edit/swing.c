#include "viewer/edit/swing.h"

enum { SAMPLES = 360, REFINEMENTS = 40 };

/* What it costs, in misses of the pointer, to travel along the circle, and what is gained by coming toward the eye. */
static const double travel_cost = 0.15;
static const double lift_gain = 0.4;

/* In radii. A point that is no nearer or further than the centre by more than this is on neither half. */
static const double undecided_depth = 0.25;

struct chase {
    const struct hg_swing *swing;
    const struct hg_camera *camera;
    struct hg_vec2 place;
};

struct hg_swing hg_swing_start(const struct hg_vec3 ends[2], struct hg_vec3 point)
{
    const struct hg_vec3 axis = hg_normalize(hg_sub(ends[1], ends[0]));
    const struct hg_vec3 centre = hg_add_scaled(ends[0], axis, hg_dot(hg_sub(point, ends[0]), axis));
    return (struct hg_swing){centre, axis, hg_sub(point, centre), .reach = {-2 * HG_PI, 2 * HG_PI}};
}

struct hg_vec3 hg_swing_point(const struct hg_swing *swing, double angle)
{
    return hg_add(swing->centre, hg_rotate(swing->arm, swing->axis, angle));
}

bool hg_place_of(const struct hg_camera *camera, struct hg_vec3 point, struct hg_vec2 *place)
{
    const struct hg_vec3 seen = hg_camera_to_eye(camera, point);
    if (!camera->parallel && seen.z < camera->view.near)
        return false;
    const struct hg_screen_point screen = hg_camera_to_screen(camera, seen);
    *place = (struct hg_vec2){screen.x, screen.y};
    return true;
}

/* In pixels. */
static double miss_at(const struct chase *chase, double angle)
{
    struct hg_vec2 place;
    return hg_place_of(chase->camera, hg_swing_point(chase->swing, angle), &place) ? hg_distance2(place, chase->place)
                                                                                   : (double)INFINITY;
}

static double refine(const struct chase *chase, double low, double high)
{
    for (int i = 0; i < REFINEMENTS; i++) {
        const double third = (high - low) / 3;
        if (miss_at(chase, low + third) <= miss_at(chase, high - third))
            high -= third;
        else
            low += third;
    }
    return (low + high) / 2;
}

/* How far the point is beyond the centre, in radii. */
static double depth_at(const struct chase *chase, double angle)
{
    const struct hg_swing *swing = chase->swing;
    return hg_dot(hg_rotate(hg_normalize(swing->arm), swing->axis, angle),
                  hg_normalize(hg_camera_ray(chase->camera, swing->centre)));
}

/* This only chooses among the angles that are nearest locally, so it shifts none of them. */
static double cost_of(const struct chase *chase, double angle)
{
    const struct hg_swing *swing = chase->swing;
    const struct hg_screen_point taken = hg_camera_project(chase->camera, hg_swing_point(swing, 0));
    const double radius = hg_length(swing->arm) * hg_camera_scale_at(chase->camera, taken.nearness);
    const double lift = fabs(depth_at(chase, swing->angle)) < undecided_depth ? -depth_at(chase, angle) : 0;
    return miss_at(chase, angle) + radius * (travel_cost * fabs(angle - swing->angle) - lift_gain * lift);
}

void hg_swing_follow(struct hg_swing *swing, const struct hg_camera *camera, struct hg_vec2 place)
{
    const struct chase chase = {swing, camera, place};

    /* Within half a turn, so that a point which is held at one stop does not leap to the other. */
    const double low = fmax(swing->reach[0], swing->angle - HG_PI);
    const double high = fmin(swing->reach[1], swing->angle + HG_PI);
    const double step = (high - low) / SAMPLES;
    double best = swing->angle;
    double least = INFINITY;
    for (int i = 0; i <= SAMPLES; i++) {
        const double before = low + HG_MAX(i - 1, 0) * step;
        const double after = low + HG_MIN(i + 1, SAMPLES) * step;
        if (miss_at(&chase, low + i * step) > fmin(miss_at(&chase, before), miss_at(&chase, after)))
            continue;
        const double angle = refine(&chase, before, after);
        const double cost = cost_of(&chase, angle);
        if (cost < least) {
            least = cost;
            best = angle;
        }
    }
    swing->angle = best;
}
