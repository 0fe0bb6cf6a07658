#include "fold/order/planes.h"

#include "scene/triangulate.h"

/* Planes are filed by their slant to an arbitrary direction, so that a face is compared with few of them. */
enum { SLANTS = 256 };
static const struct hg_vec3 slanted = {0.3713, 0.5569, 0.7428};

struct fold_plane {
    struct hg_vec3 origin, normal, x, y;
    struct hg_interval extent; /* of x */
    uint32_t next;             /* of its slant, + 1 */
};

struct sorted_face {
    struct hg_vec3 normal;
    uint32_t face;
};

struct sorter {
    const struct hg_origami *origami;
    struct hg_plane_rule rule;
    uint32_t *homes; /* each face's plane */
    struct fold_plane *planes;
    uint32_t count;
    uint32_t latest[SLANTS]; /* + 1 */
};

static struct hg_vec3 corner_position(const struct hg_origami *origami, uint32_t corner)
{
    return origami->positions[origami->pattern.corners[corner]];
}

struct hg_vec3 hg_origami_normal(const struct hg_origami *origami, uint32_t face)
{
    const uint32_t first = origami->pattern.offsets[face];
    return hg_polygon_normal(origami->positions, origami->pattern.corners + first,
                             origami->pattern.offsets[face + 1] - first);
}

static bool lies_in(const struct sorter *sorter, uint32_t face, uint32_t number)
{
    const struct fold_plane *plane = &sorter->planes[number];
    for (uint32_t i = sorter->origami->pattern.offsets[face]; i < sorter->origami->pattern.offsets[face + 1]; i++)
        if (fabs(hg_dot(plane->normal, hg_sub(corner_position(sorter->origami, i), plane->origin))) >
            sorter->rule.tolerance)
            return false;
    return sorter->rule.tilt == 0 ||
           fabs(hg_dot(plane->normal, hg_normalize(hg_origami_normal(sorter->origami, face)))) > cos(sorter->rule.tilt);
}

/* The neighbours' planes come first, since a small face's own normal may be far off. */
static uint32_t find_plane(const struct sorter *sorter, uint32_t face, int slant)
{
    const struct hg_pattern *pattern = &sorter->origami->pattern;
    for (uint32_t i = pattern->offsets[face]; i < pattern->offsets[face + 1]; i++) {
        const uint32_t other = hg_crease_across(&pattern->creases[pattern->sides[i]], face);
        if (other != HG_NONE && sorter->homes[other] != HG_NONE && lies_in(sorter, face, sorter->homes[other]))
            return sorter->homes[other];
    }

    const int reach = 1 + (int)(sorter->rule.tilt * SLANTS);
    for (int near = HG_MAX(slant - reach, 0); near <= HG_MIN(slant + reach, SLANTS - 1); near++)
        for (uint32_t entry = sorter->latest[near]; entry; entry = sorter->planes[entry - 1].next)
            if (lies_in(sorter, face, entry - 1))
                return entry - 1;
    return HG_NONE;
}

static void house(struct sorter *sorter, struct sorted_face sorted)
{
    struct hg_vec3 normal = hg_length(sorted.normal) > 0 ? hg_normalize(sorted.normal) : (struct hg_vec3){0, 0, 1};
    normal = hg_dot(normal, slanted) < 0 ? hg_scale(normal, -1) : normal;
    const int slant = hg_cell(hg_dot(normal, slanted) * SLANTS, SLANTS);
    sorter->homes[sorted.face] = find_plane(sorter, sorted.face, slant);
    if (sorter->homes[sorted.face] != HG_NONE)
        return;

    const struct hg_vec3 up = fabs(normal.y) < 0.9 ? (struct hg_vec3){0, 1, 0} : (struct hg_vec3){0, 0, 1};
    const struct hg_vec3 x = hg_normalize(hg_cross(up, normal));
    sorter->planes[sorter->count] = (struct fold_plane){
        .origin = corner_position(sorter->origami, sorter->origami->pattern.offsets[sorted.face]),
        .normal = normal,
        .x = x,
        .y = hg_cross(normal, x),
        .extent = {INFINITY, -INFINITY},
        .next = sorter->latest[slant],
    };
    sorter->homes[sorted.face] = sorter->count++;
    sorter->latest[slant] = sorter->count;
}

static int compare_areas(const void *left, const void *right)
{
    const struct sorted_face *a = left;
    const struct sorted_face *b = right;
    const int larger_first = HG_COMPARE(hg_dot(b->normal, b->normal), hg_dot(a->normal, a->normal));
    return larger_first ? larger_first : HG_COMPARE(a->face, b->face);
}

static void project(const struct sorter *sorter, double gap, struct hg_vec2 *corners)
{
    const struct hg_pattern *pattern = &sorter->origami->pattern;
    for (uint32_t f = 0; f < pattern->face_count; f++)
        for (uint32_t i = pattern->offsets[f]; i < pattern->offsets[f + 1]; i++) {
            struct fold_plane *plane = &sorter->planes[sorter->homes[f]];
            const struct hg_vec3 offset = hg_sub(corner_position(sorter->origami, i), plane->origin);
            corners[i] = (struct hg_vec2){hg_dot(plane->x, offset), hg_dot(plane->y, offset)};
            plane->extent =
                (struct hg_interval){fmin(plane->extent.from, corners[i].x), fmax(plane->extent.to, corners[i].x)};
        }

    /* From here on, the start of an extent is what its plane is shifted by. */
    double next = 0;
    for (uint32_t p = 0; p < sorter->count; p++) {
        struct hg_interval *extent = &sorter->planes[p].extent;
        extent->from = next - extent->from;
        next = extent->from + extent->to + gap;
    }
    for (uint32_t f = 0; f < pattern->face_count; f++)
        for (uint32_t i = pattern->offsets[f]; i < pattern->offsets[f + 1]; i++)
            corners[i].x += sorter->planes[sorter->homes[f]].extent.from;
}

bool hg_planes_lay_out(const struct hg_origami *origami, struct hg_plane_rule rule, struct hg_progress *progress,
                       struct hg_arena *arena, struct hg_flat_sheet *sheet)
{
    const size_t count = origami->pattern.face_count;
    struct sorter sorter = {.origami = origami,
                            .rule = rule,
                            .homes = HG_NEW_RAW(arena, uint32_t, count),
                            .planes = HG_NEW(arena, struct fold_plane, count)};
    struct sorted_face *faces = HG_NEW_RAW(arena, struct sorted_face, count);
    struct hg_vec2 *corners = HG_NEW(arena, struct hg_vec2, origami->pattern.offsets[count]);
    bool *flipped = HG_NEW(arena, bool, count);
    if (!hg_arena_ok(arena, progress->error))
        return false;

    for (uint32_t f = 0; f < count; f++) {
        faces[f] = (struct sorted_face){hg_origami_normal(origami, f), f};
        sorter.homes[f] = HG_NONE;
    }
    hg_sort(faces, count, sizeof *faces, compare_areas);
    for (size_t i = 0; i < count; i++) {
        house(&sorter, faces[i]);
        flipped[faces[i].face] = hg_dot(faces[i].normal, sorter.planes[sorter.homes[faces[i].face]].normal) < 0;
        if (!hg_progress_tick(progress))
            return false;
    }

    project(&sorter, rule.gap, corners);
    *sheet = (struct hg_flat_sheet){&origami->pattern, corners, flipped, sorter.homes};
    return true;
}
