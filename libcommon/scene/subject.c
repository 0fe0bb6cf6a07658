#include "scene/subject.h"

#include "base/union_find.h"
#include "scene/settings.h"
#include "scene/upright.h"

/* Of a ground's width: its own thickness, and the size of its subject. */
static const double thickest_ground = 0.1, usual_largest_subject = 1.0 / 3;

/* Of a piece's width. */
static const double flattest_mark = 1e-4;

/* Of a subject's size: its height above the ground. */
static const double lowest_subject = 0.1;

static double side_of(const struct hg_box *box, int axis)
{
    return hg_coordinate(hg_sub(box->high, box->low), axis);
}

/* The shorter of the sides that lie across an axis. */
static double width_of(const struct hg_box *box, int axis)
{
    return fmin(side_of(box, (axis + 1) % 3), side_of(box, (axis + 2) % 3));
}

/* Marks the vertices of the pieces that are thin along the axis, and span half of the whole; or with `takes_marks`,
 * that lie quite flat, as ripples do. */
static void mark_ground(const struct hg_mesh *mesh, const struct hg_box *whole, int axis, bool takes_marks,
                        bool *is_ground, struct hg_arena *scratch)
{
    uint32_t *links = hg_union_find_new(mesh->vertex_count, scratch);
    struct hg_box *boxes = HG_NEW_RAW(scratch, struct hg_box, mesh->vertex_count);
    if (scratch->failed)
        return;

    for (size_t t = 0; t < mesh->triangle_count; t++)
        for (int k = 1; k < 3; k++)
            hg_union_find_join(links, mesh->triangles[t].corners[0], mesh->triangles[t].corners[k]);
    for (uint32_t i = 0; i < mesh->vertex_count; i++) {
        boxes[i] = HG_EMPTY_BOX;
        hg_box_include(&boxes[hg_union_find_root(links, i)], mesh->positions[i]);
    }
    for (uint32_t i = 0; i < mesh->vertex_count; i++) {
        const struct hg_box *piece = &boxes[hg_union_find_root(links, i)];
        const double width = width_of(piece, axis);
        is_ground[i] = (width >= width_of(whole, axis) / 2 && side_of(piece, axis) <= thickest_ground * width) ||
                       (takes_marks && side_of(piece, axis) < flattest_mark * width);
    }
}

struct hg_subject hg_find_subject(const struct hg_scene *scene, const struct hg_mesh *mesh, struct hg_arena *arena)
{
    const bool is_stood_on = hg_scene_sets(scene, HG_LIKELY_ELEVATION_KEY);
    const double largest_subject = is_stood_on ? 1 : usual_largest_subject;
    const struct hg_subject whole = {NULL, hg_mesh_bounds(mesh)};
    int axis = 0;
    for (int k = 1; k < 3; k++)
        axis = side_of(&whole.bounds, k) < side_of(&whole.bounds, axis) ? k : axis;
    const double width = width_of(&whole.bounds, axis);
    const double height = side_of(&whole.bounds, axis);
    if (!mesh->triangle_count || height <= 0 || height > (thickest_ground + largest_subject) * width)
        return whole;

    struct hg_arena scratch = {0};
    bool *is_ground = HG_NEW(arena, bool, mesh->vertex_count);
    if (is_ground)
        mark_ground(mesh, &whole.bounds, axis, is_stood_on, is_ground, &scratch);
    arena->failed |= scratch.failed;
    hg_arena_free(&scratch);

    struct hg_box rest = HG_EMPTY_BOX;
    for (size_t i = 0; i < mesh->vertex_count && !arena->failed; i++)
        if (!is_ground[i])
            hg_box_include(&rest, mesh->positions[i]);
    const double size = fmax(side_of(&rest, 0), fmax(side_of(&rest, 1), side_of(&rest, 2)));
    return size > 0 && size <= largest_subject * width && side_of(&rest, axis) >= lowest_subject * size
               ? (struct hg_subject){is_ground, rest}
               : whole;
}
