#include "fold/pose/path.h"

#include "fold/pose/facet_pairs.h"
#include "fold/pose/rotation.h"

#include <string.h>

enum { FITTING_ROUNDS = 40, MOST_TIDYINGS = 6 };

static const double slight_crossing = 1.8e-3, slight_strain = 0.018;

/* The gaps and the strain that the rounding of a drawing may leave in a rigid motion. */
static const double rigid_gap = 2e-4, rigid_strain = 1.5e-3;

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

struct hg_path hg_path_make(struct hg_relaxer *relaxer, const bool *is_carried, struct hg_arena *arena)
{
    const struct hg_springs *springs = relaxer->springs;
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

/* The rigid motion that brings a shape nearest to another. */
static struct hg_pose best_fit(const struct hg_path *path, const struct hg_vec3 *shape, const struct hg_vec3 *model)
{
    const struct hg_vec3 from = hg_path_centroid(path, shape);
    const struct hg_vec3 to = hg_path_centroid(path, model);
    struct hg_pose moments = {0};
    for (size_t i = 0; i < path->springs->vertex_count; i++) {
        const struct hg_vec3 own = hg_scale(hg_sub(shape[i], from), path->weights[i]);
        const struct hg_vec3 target = hg_sub(model[i], to);
        moments.x = hg_add_scaled(moments.x, target, own.x);
        moments.y = hg_add_scaled(moments.y, target, own.y);
        moments.z = hg_add_scaled(moments.z, target, own.z);
    }

    struct hg_pose pose = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 0, 0}};
    for (int round = 0; round < FITTING_ROUNDS; round++)
        pose = hg_turn_toward(pose, &moments);
    pose.origin = hg_sub(to, hg_pose_direction(&pose, from));
    return pose;
}

static void move(const struct hg_path *path, struct hg_pose pose, struct hg_vec3 *shape)
{
    for (size_t i = 0; i < path->springs->vertex_count; i++)
        shape[i] = hg_pose_point(&pose, shape[i]);
}

static void fit(const struct hg_path *path, struct hg_vec3 *shape, const struct hg_vec3 *model)
{
    move(path, best_fit(path, shape, model), shape);
}

void hg_path_align(const struct hg_path *path, const struct hg_vec3 *model)
{
    const struct hg_pose pose = best_fit(path, hg_path_end(path)->shape, model);
    for (size_t i = 0; i < path->stations.count; i++)
        move(path, pose, path->stations.items[i].shape);
}

void hg_path_add(struct hg_path *path, double mark, struct hg_vec3 *shape, struct hg_arena *arena)
{
    if (arena->failed)
        return;

    struct hg_station station = {.mark = mark};
    if (path->stations.count) {
        const struct hg_vec3 *last = hg_path_end(path)->shape;
        fit(path, shape, last);
        for (size_t i = 0; i < path->springs->vertex_count; i++)
            station.stride = fmax(station.stride, hg_distance(shape[i], last[i]));
    }
    station.shape = hg_arena_copy(arena, shape, path->springs->vertex_count * sizeof *shape);
    HG_PUSH(arena, &path->stations, station);
}

void hg_path_restart(struct hg_path *path, struct hg_vec3 *shape, struct hg_arena *arena)
{
    memcpy(shape, path->springs->rest, path->springs->vertex_count * sizeof *shape);
    path->stations.count = 0;
    hg_path_add(path, 0, shape, arena);
}

void hg_path_link(struct hg_path *path, struct hg_arena *arena)
{
    const struct hg_linkage linkage = hg_linkage_make(path->springs, path->aims, arena);
    path->linkage = hg_arena_copy(arena, &linkage, sizeof linkage);
}

bool hg_path_is_rigid(const struct hg_path *path, struct hg_vec3 *shape)
{
    return hg_linkage_place(path->linkage, path->aims, shape) < rigid_gap &&
           hg_springs_strain(path->springs, shape) < rigid_strain;
}

bool hg_path_add_rigid(struct hg_path *path, double mark, struct hg_vec3 *shape, struct hg_arena *arena)
{
    if (arena->failed || !hg_progress_check(path->relaxer->progress) || !hg_path_is_rigid(path, shape))
        return false;

    /* Layers that start on each other can change sides without ever crossing. */
    struct hg_arena scratch = {0};
    const struct hg_movement movement = {path->springs, path->relaxer->layers, hg_path_end(path)->shape, shape,
                                         .widest_gap = -2 * HG_GRAZE};
    fit(path, shape, movement.before);
    const bool is_clear = hg_contacts_find(&movement, &(double){0}, &scratch).count == 0;
    arena->failed |= scratch.failed;
    hg_arena_free(&scratch);

    hg_path_add(path, mark, shape, arena);
    return is_clear && !arena->failed;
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

/* Layers that graze each other can cross along a long, shallow line. Holding them further apart often ends that. */
static void tidy(const struct hg_path *path, struct hg_laxity laxity, const struct hg_vec3 *before,
                 struct hg_vec3 *shape)
{
    const struct hg_springs *springs = path->springs;
    const size_t bytes = springs->vertex_count * sizeof *shape;
    hg_relax(path->relaxer, &(struct hg_load){path->aims, .laxity = laxity}, HG_TIDY, before, shape);
    if (laxity.spacing == 0 || laxity.yield > 0)
        return;

    struct hg_arena scratch = {0};
    struct hg_vec3 *trial = hg_arena_copy(&scratch, shape, bytes);
    double least = INFINITY;
    laxity.give = 0;
    for (int tries = 0; trial; tries++) {
        const double flaw = fmax(hg_deepest_crossing(springs, trial, &scratch) / slight_crossing,
                                 hg_springs_strain(springs, trial) / slight_strain);
        if (flaw < least)
            memcpy(shape, trial, bytes);
        least = fmin(least, flaw);
        if (least < 1 || tries == MOST_TIDYINGS || hg_springs_strain(springs, shape) > 1.5 * slight_strain)
            break;
        laxity.spacing *= 1.4;
        hg_relax(path->relaxer, &(struct hg_load){path->aims, .laxity = laxity}, HG_TIDY, before, trial);
    }
    hg_arena_free(&scratch);
}

void hg_path_sample(const struct hg_path *path, double mark, struct hg_vec3 *shape)
{
    const struct hg_springs *springs = path->springs;
    const struct hg_station *from = path->stations.items;
    memcpy(shape, from->shape, springs->vertex_count * sizeof *shape);
    if (mark >= hg_path_end(path)->mark)
        memcpy(shape, hg_path_end(path)->shape, springs->vertex_count * sizeof *shape);
    if (mark >= hg_path_end(path)->mark || mark <= from->mark)
        return;

    while (from + 2 < path->stations.items + path->stations.count && from[1].mark < mark)
        from++;
    const double share = hg_clamp((mark - from->mark) / (from[1].mark - from->mark), 0, 1);
    for (size_t i = 0; i < springs->vertex_count; i++)
        shape[i] = hg_lerp(from->shape[i], from[1].shape[i], share);
    const struct hg_vec3 *nearer = from[share > 0.5].shape;
    if (share == 1)
        return;

    /* Straight lines cut the corners of the vertices' arcs. Aiming at the angles as they are lets the strain out. */
    for (size_t i = 0; i < springs->bends.count; i++) {
        const struct hg_bend *bend = &springs->bends.items[i];
        const double side = fabs(bend->angle) > HG_FLAT_TOLERANCE || isnan(bend->design) ? bend->angle : bend->design;
        const double before = hg_bend_angle(bend, from->shape, side / 4);
        path->aims[i].angle = before + (hg_bend_angle(bend, from[1].shape, before) - before) * share;
    }
    const struct hg_laxity laxity = {from->laxity.give + (from[1].laxity.give - from->laxity.give) * share,
                                     from->laxity.yield + (from[1].laxity.yield - from->laxity.yield) * share,
                                     from->laxity.spacing + (from[1].laxity.spacing - from->laxity.spacing) * share,
                                     from->laxity.is_ghost || from[1].laxity.is_ghost};
    if (path->linkage)
        hg_linkage_place(path->linkage, path->aims, shape);
    else
        tidy(path, laxity, nearer, shape);
    fit(path, shape, nearer);
}
