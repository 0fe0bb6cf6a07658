#include "lines/pixel/paper_walk.h"

#include "mesh/normals.h"

/* Between two pixels. A way that passes more triangles is taken to have left the paper that is seen. */
enum { MOST_STEPS = 256 };

struct hg_paper_walker hg_paper_walker_make(const struct hg_stacking *stacking, const struct hg_paper_sides *sides,
                                            struct hg_arena *arena)
{
    const struct hg_mesh *mesh = &stacking->scene->mesh;
    struct hg_weights *weights = HG_NEW_RAW(arena, struct hg_weights, mesh->triangle_count);
    bool *shows_back = HG_NEW(arena, bool, mesh->triangle_count);
    for (uint32_t t = 0; t < mesh->triangle_count && !arena->failed; t++) {
        if (!hg_stacking_is_paper(stacking, t))
            continue;
        const struct hg_plane plane = hg_mesh_plane(mesh, t);
        weights[t] = hg_weights_of(mesh, stacking->camera, t);
        shows_back[t] = hg_dot(plane.normal, hg_camera_ray(stacking->camera, plane.point)) > 0;
    }
    return (struct hg_paper_walker){stacking, sides, weights, shows_back};
}

/* Gives the walk the side by which the way leaves a face, if it does. */
static void leave_face(const struct hg_paper_walker *walker, uint32_t face, const struct hg_vec2 ends[2],
                       struct hg_paper_walk *walk)
{
    walk->reach = 1;
    walk->side = HG_NONE;
    for (uint32_t k = 0; k < 3; k++) {
        const double start = hg_slope_at(walker->weights[face].corners[k], ends[0].x, ends[0].y);
        const double end = hg_slope_at(walker->weights[face].corners[k], ends[1].x, ends[1].y);
        if (end < start && start / (start - end) < walk->reach) {
            walk->reach = start / (start - end);
            walk->side = 3 * face + k;
        }
    }
    walk->reach = HG_MAX(walk->reach, 0);
}

/* A sample that is on a side or a corner may have been given to any of the faces there. */
static bool is_on_rim_of(const struct hg_paper_walker *walker, struct hg_face_sample sample, uint32_t face)
{
    static const double rounding = 0.01; /* in pixels */
    const struct hg_mesh *mesh = &walker->stacking->scene->mesh;
    if (!hg_stacking_is_paper(walker->stacking, sample.face) ||
        walker->shows_back[face] != walker->shows_back[sample.face])
        return false;

    for (int k = 0; k < 3; k++) {
        const struct hg_slope slope = walker->weights[face].corners[k];
        const uint32_t *corners = mesh->triangles[face].corners;
        const bool touches = hg_corner_at(mesh, sample.face, corners[(k + 1) % 3]) != HG_NONE ||
                             hg_corner_at(mesh, sample.face, corners[(k + 2) % 3]) != HG_NONE;
        if (touches && walker->sides->assignments[3 * face + (uint32_t)k] == HG_JOIN &&
            hg_slope_at(slope, sample.place.x, sample.place.y) < rounding * hypot(slope.per_x, slope.per_y))
            return true;
    }
    return false;
}

struct hg_paper_walk hg_paper_walk(const struct hg_paper_walker *walker, struct hg_face_sample from,
                                   struct hg_face_sample to)
{
    struct hg_paper_walk walk = {true, INFINITY, 1, HG_NONE};
    uint32_t face = from.face;
    for (int steps = 0; face != to.face; steps++) {
        leave_face(walker, face, (struct hg_vec2[]){from.place, to.place}, &walk);
        if (walk.side == HG_NONE) {
            walk.arrives = is_on_rim_of(walker, to, face);
            return walk;
        }

        const uint8_t assignment = walker->sides->assignments[walk.side];
        const bool is_crossed = assignment == HG_JOIN ||
                                (assignment == HG_FLAT && hg_side_cosine(&walker->stacking->scene->mesh, walker->sides,
                                                                         walk.side) > HG_CURVED_PAPER_COSINE);
        if (!is_crossed || hg_paper_turns_away(walker, walk.side) || steps == MOST_STEPS) {
            walk.arrives = false;
            return walk;
        }
        walk.flat_reach = assignment == HG_FLAT ? HG_MIN(walk.flat_reach, walk.reach) : walk.flat_reach;
        face = walker->sides->across[walk.side] / 3;
    }
    return (struct hg_paper_walk){true, walk.flat_reach, 1, HG_NONE};
}
