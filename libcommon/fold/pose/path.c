#include "fold/pose/path.h"

#include <string.h>

enum { FITTING_ROUNDS = 8 };

/* Each vertex weighs as much as the paper around it that is not carried, if there is any such. */
static void weigh(const struct hg_path *path, const bool *is_carried)
{
    const struct hg_springs *springs = path->springs;
    double total = 0;
    for (int pass = 0; pass < 2 && total < HG_SLIVER * HG_SLIVER; pass++)
        for (size_t i = 0; i < springs->facets.count; i++) {
            const bool counts = pass > 0 || !is_carried || !is_carried[i];
            const double area = counts ? hg_length(hg_facet_normal(&springs->facets.items[i], springs->rest)) : 0;
            total += 3 * area;
            for (int k = 0; k < 3; k++)
                path->weights[springs->facets.items[i].corners[k]] += area;
        }
    for (size_t i = 0; i < springs->vertex_count && total > 0; i++)
        path->weights[i] /= total;
}

struct hg_path hg_path_make(const struct hg_springs *springs, struct hg_relaxer *relaxer, const bool *is_carried,
                            struct hg_arena *arena)
{
    const struct hg_path path = {springs, relaxer, HG_NEW(arena, double, springs->vertex_count),
                                 .aims = HG_NEW(arena, struct hg_aim, springs->bends.count)};
    if (!arena->failed)
        weigh(&path, is_carried);
    return path;
}

struct hg_vec3 hg_path_centroid(const struct hg_path *path, const struct hg_vec3 *shape)
{
    struct hg_vec3 sum = {0, 0, 0};
    for (size_t i = 0; i < path->springs->vertex_count; i++)
        sum = hg_add_scaled(sum, shape[i], path->weights[i]);
    return sum;
}

/* The small turn that brings a shape about the origin nearest to another: the pull's torque, over the inertia. */
static struct hg_vec3 best_turn(const struct hg_path *path, const struct hg_vec3 *shape, const struct hg_vec3 *model)
{
    static const struct hg_vec3 axes[3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    struct hg_vec3 torque = {0, 0, 0};
    struct hg_vec3 inertia[3] = {0};
    for (size_t i = 0; i < path->springs->vertex_count; i++) {
        torque = hg_add_scaled(torque, hg_cross(shape[i], model[i]), path->weights[i]);
        for (int k = 0; k < 3; k++)
            inertia[k] = hg_add_scaled(inertia[k], hg_cross(shape[i], hg_cross(axes[k], shape[i])), path->weights[i]);
    }

    const struct hg_pose adjugate = {hg_cross(inertia[1], inertia[2]), hg_cross(inertia[2], inertia[0]),
                                     hg_cross(inertia[0], inertia[1]), .origin = {0, 0, 0}};
    const double determinant = hg_dot(inertia[0], adjugate.x);
    return hg_scale(hg_pose_direction(&adjugate, torque), determinant > 1e-60 ? 1 / determinant : 0);
}

/* Moves a shape rigidly to where it fits a similar one best. */
static void fit(const struct hg_path *path, struct hg_vec3 *shape, const struct hg_vec3 *model)
{
    const size_t count = path->springs->vertex_count;
    const struct hg_vec3 from = hg_path_centroid(path, shape);
    const struct hg_vec3 to = hg_path_centroid(path, model);
    for (size_t i = 0; i < count; i++)
        shape[i] = hg_sub(shape[i], from);

    for (int round = 0; round < FITTING_ROUNDS; round++) {
        const struct hg_vec3 turn = best_turn(path, shape, model);
        for (size_t i = 0; i < count; i++)
            shape[i] = hg_rotate(shape[i], hg_normalize(turn), hg_length(turn));
    }
    for (size_t i = 0; i < count; i++)
        shape[i] = hg_add(shape[i], to);
}

void hg_path_add(struct hg_path *path, double mark, struct hg_vec3 *shape, struct hg_arena *arena)
{
    if (arena->failed)
        return;

    struct hg_station station = {.mark = mark};
    if (path->stations.count) {
        const struct hg_vec3 *last = path->stations.items[path->stations.count - 1].shape;
        fit(path, shape, last);
        for (size_t i = 0; i < path->springs->vertex_count; i++)
            station.stride = fmax(station.stride, hg_distance(shape[i], last[i]));
    }
    station.shape = hg_arena_copy(arena, shape, path->springs->vertex_count * sizeof *shape);
    HG_PUSH(arena, &path->stations, station);
}

/* The part of the stretch up to a station that lies between two marks, and how long each unit of it takes. */
static struct hg_interval stretch(const struct hg_station *station, double low, double high, double *slowness)
{
    *slowness = hg_clamp(station->stride / (station->mark - station[-1].mark), 1, 1e12);
    return (struct hg_interval){hg_clamp(station[-1].mark, low, high), hg_clamp(station->mark, low, high)};
}

double hg_path_mark_at(const struct hg_path *path, const double marks[2], double time)
{
    const double low = fmin(marks[0], marks[1]);
    const double high = fmax(marks[0], marks[1]);
    if (time <= 0 || time >= 1)
        return marks[time >= 1];

    double slowness = 1;
    double left = 0;
    for (size_t i = 1; i < path->stations.count; i++) {
        const struct hg_interval part = stretch(&path->stations.items[i], low, high, &slowness);
        left += (part.to - part.from) * slowness;
    }
    left *= marks[0] < marks[1] ? time : 1 - time;
    for (size_t i = 1; i < path->stations.count; i++) {
        const struct hg_interval part = stretch(&path->stations.items[i], low, high, &slowness);
        if (left < (part.to - part.from) * slowness)
            return part.from + left / slowness;
        left -= (part.to - part.from) * slowness;
    }
    return high;
}

void hg_path_sample(const struct hg_path *path, double mark, struct hg_vec3 *shape)
{
    const struct hg_springs *springs = path->springs;
    const struct hg_station *from = path->stations.items;
    memcpy(shape, from->shape, springs->vertex_count * sizeof *shape);
    if (path->stations.count == 1 || mark <= from->mark)
        return;

    while (from + 2 < path->stations.items + path->stations.count && from[1].mark < mark)
        from++;
    const double share = hg_clamp((mark - from->mark) / (from[1].mark - from->mark), 0, 1);
    for (size_t i = 0; i < springs->vertex_count; i++)
        shape[i] = hg_lerp(from->shape[i], from[1].shape[i], share);
    const struct hg_vec3 *nearer = from[share > 0.5].shape;

    /* Straight lines cut the corners of the vertices' arcs. Aiming at the angles as they are lets the strain out. */
    for (size_t i = 0; i < springs->bends.count; i++) {
        const struct hg_bend *bend = &springs->bends.items[i];
        const double before = hg_bend_angle(bend, from->shape, bend->angle / 4);
        path->aims[i].angle = before + (hg_bend_angle(bend, from[1].shape, before) - before) * share;
    }
    hg_relax(path->relaxer, &(struct hg_load){.aims = path->aims}, HG_TIDY, shape);
    fit(path, shape, nearer);
}
