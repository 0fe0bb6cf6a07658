/*
 * Few patterns let all their folds open alike: some must wait for others, and some hold each other shut. So the
 * creases are aimed further and further open, and the path is marked with what they have really done. If that does
 * not get the sheet open, it is pulled flat, as hands would do.
 */
#include "fold/pose/opening.h"

#include <string.h>

enum { MAX_STATIONS = 1000, MAX_WAITS = 8, BISECTIONS = 48, MOST_FIRM_FACETS = 1500 };

static const double aim_step = 5 * HG_DEGREE;

/* A fold that has opened so many times as far as the mark waits for the others. It may also take up some of what they
 * resist. */
static const double most_lead = 1.5, lead_of_effort = 0.3;

static const double most_give = 0.3, tearing_strain = 0.03;

/* Folds that fight each other would rather roll the sheet up. It is held in shape by this much for each one's lag². */
static const double hold_factor = 3;

/* The pull on the whole sheet starts gently, and grows at each station until nothing can resist it. */
static const double first_pull = 30, pull_growth = 1.5, tearing_pull = 3e9, last_pull = 1e11;

/* The work that may be spent at once, a few seconds, and again for each such angle that is gained. */
static const double usual_work = 2.5e10, usual_opening = 10 * HG_DEGREE;

/* In sheets. Layers that are pressed together sink into each other by less. */
static const double layer_spacing = 5e-5;

/* The sheet counts as flat when no bend is further from it. */
static const double flat_enough = 3 * HG_DEGREE;

struct opening {
    struct hg_path *path;
    struct hg_vec3 *shape, *flat;
    double widest; /* fold at rest, but no more than shut */
    double effort; /* the furthest that any fold is aimed open */
    double mark;
    struct hg_laxity laxity;
    double hold, pull; /* toward the shape that it should have by now, and toward the open sheet */
};

/* Lays the open sheet where it fits the shape best. */
static void lay_flat(const struct opening *opening)
{
    const struct hg_path *path = opening->path;
    const struct hg_springs *springs = path->springs;
    for (size_t i = 0; i < springs->vertex_count; i++)
        opening->flat[i] =
            (struct hg_vec3){springs->points[i].x * springs->scale, springs->points[i].y * springs->scale, 0};

    const struct hg_vec3 middle = hg_path_centroid(path, opening->flat);
    struct hg_pose pose = {.origin = hg_path_centroid(path, opening->shape)};
    for (size_t i = 0; i < springs->vertex_count; i++) {
        opening->flat[i] = hg_sub(opening->flat[i], middle);
        pose.x = hg_add_scaled(pose.x, opening->shape[i], opening->flat[i].x * path->weights[i]);
        pose.y = hg_add_scaled(pose.y, opening->shape[i], opening->flat[i].y * path->weights[i]);
    }

    /* The two unit vectors at right angles that are nearest to those. */
    const struct hg_vec3 normal = hg_normalize(hg_cross(pose.x, pose.y));
    const bool has_plane = hg_length(normal) > 0;
    pose.x = has_plane ? hg_normalize(hg_add(pose.x, hg_cross(pose.y, normal))) : (struct hg_vec3){1, 0, 0};
    pose.y = has_plane ? hg_cross(normal, pose.x) : (struct hg_vec3){0, 1, 0};
    for (size_t i = 0; i < springs->vertex_count; i++)
        opening->flat[i] = hg_pose_point(&pose, opening->flat[i]);
}

/* The angle that, taken from every fold as far as it goes, would give the same sum of squares as the shape has. */
static double measure_opening(const struct opening *opening)
{
    const struct hg_springs *springs = opening->path->springs;
    double sum = 0;
    for (size_t i = 0; i < springs->bends.count; i++) {
        const struct hg_bend *bend = &springs->bends.items[i];
        const double opened = fabs(bend->angle) - fabs(hg_bend_angle(bend, opening->shape, 0));
        sum += opened > 0 ? hg_bend_length(springs, bend) * opened * opened : 0;
    }

    double angle = 0;
    for (int halvings = 1; halvings <= BISECTIONS; halvings++) {
        const double trial = angle + ldexp(opening->widest, -halvings);
        double even = 0;
        for (size_t i = 0; i < springs->bends.count; i++) {
            const double opened = HG_MIN(trial, fabs(springs->bends.items[i].angle));
            even += hg_bend_length(springs, &springs->bends.items[i]) * opened * opened;
        }
        angle = even <= sum ? trial : angle;
    }
    return angle;
}

static bool is_flat(const struct opening *opening)
{
    const struct hg_springs *springs = opening->path->springs;
    for (size_t i = 0; i < springs->bends.count; i++)
        if (fabs(hg_bend_angle(&springs->bends.items[i], opening->shape, 0)) * springs->bends.items[i].firmness >
            flat_enough)
            return false;
    return true;
}

/* Any movement takes up some of the way that is left, so that the marks rise even while the folds only trade angles. */
static void add_station(struct opening *opening, struct hg_arena *arena)
{
    struct hg_path *path = opening->path;
    hg_path_add(path, opening->mark, opening->shape, arena);
    if (arena->failed)
        return;

    struct hg_station *last = &path->stations.items[path->stations.count - 1];
    const double share = hg_clamp(last->stride / 20, 1e-6, 0.5);
    last->mark = fmax(measure_opening(opening), last->mark + (opening->widest - last->mark) * share);
    last->laxity = opening->laxity;
    opening->mark = last->mark;
}

static bool relax(const struct opening *opening, enum hg_effort effort)
{
    const struct hg_path *path = opening->path;
    const double pull = opening->hold + opening->pull;
    if (pull > 0) {
        const double behind = opening->hold / pull * (1 + cos(HG_PI * opening->mark / opening->widest)) / 2;
        lay_flat(opening);
        for (size_t i = 0; i < path->springs->vertex_count; i++)
            opening->flat[i] = hg_lerp(opening->flat[i], path->springs->rest[i], behind);
    }
    return hg_relax(path->relaxer, &(struct hg_load){path->aims, opening->flat, pull, opening->laxity}, effort,
                    hg_path_end(path)->shape, opening->shape);
}

/* Paper that resists is made to give a little. If it would tear, or takes too long, its layers yield to each other
 * instead. */
static void relent(struct opening *opening)
{
    struct hg_laxity *laxity = &opening->laxity;
    const bool would_tear = hg_springs_strain(opening->path->springs, opening->shape) > tearing_strain;
    const double resistance = hg_clamp((opening->effort - opening->mark) / (HG_PI / 2), 0, 1);
    const bool is_slow = opening->path->springs->facets.count > MOST_FIRM_FACETS ||
                         opening->path->relaxer->work > usual_work * (1 + opening->mark / usual_opening);
    laxity->yield = hg_clamp(laxity->yield + (is_slow ? 1 : would_tear ? 0.2 : -0.1), 0, 1);
    laxity->give =
        fmax(most_give * resistance * (1 - laxity->yield),
             opening->pull > tearing_pull ? log(opening->pull / tearing_pull) / log(last_pull / tearing_pull) : 0);
    laxity->give = fmin(laxity->give, 1);
}

/* Asks a little more of the sheet. False if there is no more to ask. */
static bool press_on(struct opening *opening)
{
    const struct hg_path *path = opening->path;
    opening->hold = 0;
    for (size_t i = 0; i < path->springs->bends.count; i++) {
        const struct hg_bend *bend = &path->springs->bends.items[i];
        const double angle = fabs(hg_bend_angle(bend, opening->shape, 0));
        const double opened = fabs(bend->angle) - angle;
        const double lag = (angle - fabs(path->aims[i].angle)) * bend->firmness;
        opening->hold += opening->path->springs->scale > 0 ? hold_factor * lag * lag : 0;
        if (opened < most_lead * opening->mark + aim_step + lead_of_effort * fmax(opening->effort - opening->mark, 0))
            path->aims[i].angle = copysign(fmax(fabs(path->aims[i].angle) - aim_step, 0), bend->angle);
    }

    if (opening->effort > opening->widest - aim_step / 2)
        opening->pull = fmax(first_pull, opening->pull * pull_growth);
    relent(opening);
    opening->effort += aim_step;
    return opening->pull == 0 || (opening->path->springs->scale > 0 && opening->pull < last_pull);
}

static void finish(struct opening *opening, struct hg_arena *arena)
{
    if (opening->path->springs->scale > 0) {
        lay_flat(opening);
        memcpy(opening->shape, opening->flat, opening->path->springs->vertex_count * sizeof *opening->shape);
    }
    opening->hold = opening->pull = 0;
    memset(opening->path->aims, 0, opening->path->springs->bends.count * sizeof *opening->path->aims);
    relax(opening, HG_SETTLE);
    hg_path_add(opening->path, opening->widest, opening->shape, arena);
}

static void aim_open(const struct hg_path *path, double radians)
{
    for (size_t i = 0; i < path->springs->bends.count; i++) {
        const double rest = path->springs->bends.items[i].angle;
        path->aims[i].angle = copysign(fmax(fabs(rest) - radians, 0), rest);
    }
}

/* Whether a sheet can move rigidly shows best half way, where its faces are furthest from meeting by chance. */
static bool open_rigidly(const struct opening *opening, double radians, struct hg_arena *arena)
{
    struct hg_path *path = opening->path;
    aim_open(path, 0);
    hg_path_link(path, arena);
    hg_path_restart(path, opening->shape, arena);
    aim_open(path, opening->widest / 2);
    if (arena->failed || !hg_path_is_rigid(path, opening->shape))
        return false;

    for (int step = 1; hg_path_end(path)->mark < fmin(radians, opening->widest); step++) {
        const double mark = step * aim_step < opening->widest - aim_step / 2 ? step * aim_step : opening->widest;
        aim_open(path, mark);
        if (!hg_path_add_rigid(path, mark, opening->shape, arena))
            return false;
    }
    return true;
}

static void open_on_springs(struct opening *opening, double radians, struct hg_arena *arena)
{
    struct hg_path *path = opening->path;
    path->linkage = NULL;
    opening->laxity.spacing = layer_spacing;
    aim_open(path, 0);
    hg_path_restart(path, opening->shape, arena);
    for (int waits = 0; opening->mark < fmin(radians, opening->widest) && !arena->failed;) {
        if (path->stations.count == MAX_STATIONS || path->relaxer->progress->stopped ||
            (waits == 0 && !press_on(opening)))
            break;
        waits = relax(opening, HG_STEP) ? 0 : (waits + 1) % MAX_WAITS;
        if (opening->effort > opening->widest - aim_step / 2 && is_flat(opening))
            break;
        add_station(opening, arena);
    }
    if (opening->mark < fmin(radians, opening->widest) && !arena->failed)
        finish(opening, arena);
}

bool hg_opening_plan(struct hg_path *path, double radians, struct hg_arena *arena, struct hg_error *error)
{
    const struct hg_springs *springs = path->springs;
    struct opening opening = {path, HG_NEW(arena, struct hg_vec3, springs->vertex_count),
                              .flat = HG_NEW(arena, struct hg_vec3, springs->vertex_count)};
    if (!hg_arena_ok(arena, error))
        return false;

    for (size_t i = 0; i < springs->bends.count; i++)
        opening.widest = hg_clamp(fabs(springs->bends.items[i].angle), opening.widest, HG_PI);
    hg_progress_begin(path->relaxer->progress, "opening the folds", 0);
    if (radians == 0 || !open_rigidly(&opening, radians, arena))
        open_on_springs(&opening, radians, arena);
    return hg_path_ok(path, arena, error);
}
