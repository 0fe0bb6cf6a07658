#include "shade/exposure.h"

#include "lines/visibility/occlusion.h"
#include "raster/projection.h"

#include <string.h>

/* A triangle on the screen. */
struct exposed_leaf {
    uint32_t face;
    bool is_layered, has_in_band;
    struct hg_shape whole; /* one piece: all that is within the picture */
    struct hg_box box;     /* z is nearness */
    struct hg_slope slope;
    struct hg_shape in_band;   /* where it is within the band of the nearest paper; found when first needed */
    struct hg_shape uncovered; /* and where nothing else in the band lies over it */
};

struct exposure {
    const struct hg_stacking *stacking;
    HG_LIST(struct exposed_leaf) leaves;
    size_t seen_count; /* so many at the start are seen. The rest are buried paper, which still takes part */
    struct hg_arena *arena;
};

struct hg_convex hg_picture_outline(const struct hg_camera *camera, struct hg_vec2 corners[4])
{
    for (int k = 0; k < 4; k++)
        corners[k] = (struct hg_vec2){k == 1 || k == 2 ? camera->width : 0, k > 1 ? camera->height : 0};
    return (struct hg_convex){corners, 4};
}

/* Appends copies of the pieces, so that they outlast the scratch memory that they were cut in. */
static void copy_pieces(struct hg_shape from, struct hg_shape *to, struct hg_arena *arena)
{
    for (size_t i = 0; i < from.count; i++) {
        struct hg_vec2 *corners = HG_NEW_RAW(arena, struct hg_vec2, from.items[i].count);
        if (!corners)
            return;
        memcpy(corners, from.items[i].corners, from.items[i].count * sizeof *corners);
        HG_PUSH(arena, to, (struct hg_convex){corners, from.items[i].count});
    }
}

static void add_leaf(struct exposure *exposure, const struct hg_projection *projection, uint32_t face)
{
    struct hg_screen_point points[HG_MAX_CLIPPED_CORNERS];
    const size_t count = (size_t)hg_project_triangle(projection, face, points);
    struct hg_vec2 *corners = HG_NEW(exposure->arena, struct hg_vec2, count);
    if (!corners)
        return;

    struct exposed_leaf leaf = {.face = face,
                                .is_layered =
                                    exposure->stacking->is_ordered && hg_stacking_is_paper(exposure->stacking, face),
                                .box = HG_EMPTY_BOX,
                                .slope = hg_camera_slope(projection->camera, hg_mesh_plane(projection->mesh, face))};
    for (size_t k = 0; k < count; k++) {
        corners[k] = (struct hg_vec2){points[k].x, points[k].y};
        hg_box_include(&leaf.box, (struct hg_vec3){points[k].x, points[k].y, points[k].nearness});
    }
    struct hg_convex outline = {corners, count};
    if (hg_convex_area(outline) < 0)
        for (size_t k = 0; k < count; k++)
            corners[count - 1 - k] = (struct hg_vec2){points[k].x, points[k].y};

    struct hg_vec2 frame[4];
    hg_picture_outline(projection->camera, frame);
    for (int k = 0; k < 4; k++)
        outline = hg_convex_clip(outline, hg_left_of(frame[k], frame[(k + 1) % 4]), exposure->arena);
    if (hg_convex_area(outline) > 1e-6)
        copy_pieces((struct hg_shape){&outline, 1, 1}, &leaf.whole, exposure->arena);
    if (leaf.whole.count)
        HG_PUSH(exposure->arena, &exposure->leaves, leaf);
}

static bool may_meet(const struct exposed_leaf *own, const struct exposed_leaf *other)
{
    return other != own && other->box.low.x < own->box.high.x && other->box.high.x > own->box.low.x &&
           other->box.low.y < own->box.high.y && other->box.high.y > own->box.low.y;
}

/* A shape while it is cut. Most of the pieces that come and go on the way are of no use afterward. */
struct exposure_cutting {
    struct hg_shape left;
    struct hg_arena memory;
};

static void start_cutting(struct exposure_cutting *cutting, struct hg_shape shape)
{
    *cutting = (struct exposure_cutting){0};
    copy_pieces(shape, &cutting->left, &cutting->memory);
}

static const struct hg_half_plane everywhere = {{0, 0}, 1};

static void cut_away(struct exposure_cutting *cutting, struct hg_shape holes, struct hg_half_plane within)
{
    for (size_t i = 0; i < holes.count && cutting->left.count; i++)
        hg_shape_subtract(&cutting->left, hg_convex_clip(holes.items[i], within, &cutting->memory), &cutting->memory);
}

static void finish_cutting(struct exposure_cutting *cutting, struct hg_shape *result, struct hg_arena *arena)
{
    copy_pieces(cutting->left, result, arena);
    arena->failed |= cutting->memory.failed;
    hg_arena_free(&cutting->memory);
}

/* Where the other's nearness, times `gain`, is above the leaf's own by more than `lead`. */
static struct hg_half_plane where_ahead(const struct exposed_leaf *own, const struct exposed_leaf *other, double gain,
                                        double lead)
{
    return (struct hg_half_plane){
        {gain * other->slope.per_x - own->slope.per_x, gain * other->slope.per_y - own->slope.per_y},
        gain * other->slope.at_origin - own->slope.at_origin - lead};
}

/* Of two faces that are level, paper stays, and else the first, as in the face buffer. */
static struct hg_half_plane where_nearer(const struct exposure *exposure, const struct exposed_leaf *own,
                                         const struct exposed_leaf *other)
{
    const double nearness = (own->box.low.z + own->box.high.z + other->box.low.z + other->box.high.z) / 4;
    const double slack = hg_occlusion_slack(exposure->stacking->camera, nearness);
    const bool wins_tie = other->is_layered == own->is_layered ? other->face < own->face : other->is_layered;
    return where_ahead(own, other, 1, wins_tie ? -slack : slack);
}

/* In perspective, the band ends at the nearness m / (1 + band m) behind m. Its tangent at the leaf stands for that. */
static struct hg_shape in_band(const struct exposure *exposure, struct exposed_leaf *own)
{
    if (own->has_in_band)
        return own->in_band;

    const double band = hg_stacking_band(exposure->stacking, own->face, 1);
    const double bend = exposure->stacking->camera->parallel ? 0 : band;
    const double middle = (own->box.low.z + own->box.high.z) / 2;
    const double rest = 1 - bend * middle;
    const double lead = bend > 0 ? -bend * middle * middle : band;

    struct exposure_cutting cutting;
    start_cutting(&cutting, own->whole);
    for (size_t i = 0; i < exposure->leaves.count && cutting.left.count && rest > 0; i++) {
        const struct exposed_leaf *other = &exposure->leaves.items[i];
        if (other->is_layered && may_meet(own, other))
            cut_away(&cutting, other->whole, where_ahead(own, other, rest * rest, lead));
    }
    finish_cutting(&cutting, &own->in_band, exposure->arena);
    own->has_in_band = true;
    return own->in_band;
}

static void find_uncovered(const struct exposure *exposure, struct exposed_leaf *own)
{
    struct exposure_cutting cutting;
    start_cutting(&cutting, own->is_layered ? in_band(exposure, own) : own->whole);
    for (size_t i = 0; i < exposure->leaves.count && cutting.left.count && own->is_layered; i++) {
        struct exposed_leaf *other = &exposure->leaves.items[i];
        if (may_meet(own, other) && hg_stacking_compare(exposure->stacking, other->face, own->face) > 0 &&
            hg_shape_meets(&cutting.left, other->whole.items[0]))
            cut_away(&cutting, in_band(exposure, other), everywhere);
    }
    finish_cutting(&cutting, &own->uncovered, exposure->arena);
}

/* The nearest of the uncovered faces is seen. */
static void add_won(const struct exposure *exposure, const struct exposed_leaf *own, struct hg_shape *shape)
{
    struct exposure_cutting cutting;
    start_cutting(&cutting, own->uncovered);
    for (size_t i = 0; i < exposure->seen_count && cutting.left.count; i++) {
        const struct exposed_leaf *other = &exposure->leaves.items[i];
        if (may_meet(own, other))
            cut_away(&cutting, other->uncovered, where_nearer(exposure, own, other));
    }
    finish_cutting(&cutting, shape, exposure->arena);
}

/* Where all are covered, by each other in a circle or by a sliver that the face buffer missed, the nearest stays. */
static void add_unclaimed(const struct exposure *exposure, const struct exposed_leaf *own, struct hg_shape *shape)
{
    struct exposure_cutting cutting;
    start_cutting(&cutting, own->whole);
    cut_away(&cutting, own->uncovered, everywhere);
    for (size_t i = 0; i < exposure->seen_count && cutting.left.count; i++) {
        const struct exposed_leaf *other = &exposure->leaves.items[i];
        if (!may_meet(own, other))
            continue;
        cut_away(&cutting, other->whole, where_nearer(exposure, own, other));
        if (other->is_layered)
            cut_away(&cutting, other->uncovered, everywhere);
    }
    finish_cutting(&cutting, shape, exposure->arena);
}

const struct hg_shape *hg_expose_paper(const struct hg_stacking *stacking, const bool *is_seen, struct hg_arena *arena)
{
    const struct hg_mesh *mesh = &stacking->scene->mesh;
    const struct hg_projection projection = hg_project_mesh(mesh, stacking->camera, arena);
    struct hg_shape *shapes = HG_NEW(arena, struct hg_shape, mesh->triangle_count);
    struct exposure exposure = {.stacking = stacking, .arena = arena};
    for (uint32_t t = 0; t < mesh->triangle_count && !arena->failed; t++)
        if (is_seen[t])
            add_leaf(&exposure, &projection, t);
    exposure.seen_count = exposure.leaves.count;
    for (uint32_t t = 0; t < mesh->triangle_count && stacking->is_ordered && !arena->failed; t++)
        if (!is_seen[t] && hg_stacking_is_paper(stacking, t))
            add_leaf(&exposure, &projection, t);

    struct exposed_leaf *leaves = exposure.leaves.items;
    for (size_t i = 0; leaves && i < exposure.seen_count; i++)
        find_uncovered(&exposure, &leaves[i]);
    for (size_t i = 0; leaves && i < exposure.seen_count && !arena->failed; i++) {
        if (hg_stacking_is_paper(stacking, leaves[i].face))
            add_won(&exposure, &leaves[i], &shapes[leaves[i].face]);
        if (leaves[i].is_layered)
            add_unclaimed(&exposure, &leaves[i], &shapes[leaves[i].face]);
    }
    return shapes;
}
