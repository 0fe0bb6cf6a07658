/* By marching squares. A square's corners are the centres of four pixels, clockwise from the top left. */
#include "shadow/outline.h"

#include "base/noise.h"
#include "lines/finding/nodes.h"

static const int corner_x[4] = {0, 1, 1, 0}, corner_y[4] = {0, 0, 1, 1};

/* Of the full width. */
static const float heaviest = 0.6F;

/* A shadow that ends where the light grazes a surface is not cast. Its line fades out below this cosine. */
static const double grazing = 0.2;

/* In pixels: how far out of one plane the points of a square may be, and how far a line is lifted. */
static const double furthest_step = 2.5, lift = 2;

/* The line across one square, with the shadow on its left. */
struct piece {
    struct hg_trail_point ends[2];
    uint32_t nodes[2], object;
    bool is_drawn;
};

struct outliner {
    const struct hg_shadow_view *view;
    const bool *is_wanted;
    HG_LIST(struct piece) pieces;
    struct hg_arena scratch;
};

/* 0 where the square spans an outline or a corner of the model, which has a line of its own. */
static float weigh_square(const struct hg_shadow_view *view, const struct hg_cells *cell)
{
    const struct hg_camera *camera = view->camera;
    struct hg_receiver corners[4];
    double least = 1;
    for (int k = 0; k < 4; k++) {
        corners[k] = hg_shadows_receiver(view, cell->x + corner_x[k], cell->y + corner_y[k]);
        least = fmin(least, hg_dot(corners[k].normal, hg_normalize(hg_toward_light(view->lights, corners[k].point))));
    }
    const double pixel =
        (camera->parallel ? 1 : hg_camera_to_eye(camera, corners[0].point).z / camera->focus) / camera->scale;
    for (int k = 0; k < 4; k++)
        if (fabs(hg_dot(corners[k].normal, hg_sub(corners[(k + 2) % 4].point, corners[k].point))) >
            furthest_step * pixel)
            return 0;
    return heaviest * hg_ease((float)(least / grazing));
}

/* Half of the samples, and a little more, so that no pixel is just on the line. */
static double depth_at(const struct hg_cells *cell, int corner)
{
    return hg_shadow_depth(cell->values[corner % 4], 0) - (HG_SAMPLES / 2.0 + 0.01);
}

static bool cross_side(const struct hg_shadow_view *view, const struct hg_cells *cell, int side,
                       struct hg_trail_point *end, uint32_t *node)
{
    const int next = (side + 1) % 4;
    const double share = depth_at(cell, side) / (depth_at(cell, side) - depth_at(cell, next));
    const struct hg_vec2 place = {cell->x + 0.5 + corner_x[side] + share * (corner_x[next] - corner_x[side]),
                                  cell->y + 0.5 + corner_y[side] + share * (corner_y[next] - corner_y[side])};
    *node = 2 * ((uint32_t)(cell->y + (side == 2)) * view->camera->width + (uint32_t)(cell->x + (side == 1))) +
            (uint32_t)side % 2;
    end->face = hg_run_index_at(&view->faces, (uint32_t)place.x, (uint32_t)place.y);
    return hg_shadows_meet(view, end->face, place, &end->position);
}

static void cross_square(struct outliner *outliner, const struct hg_cells *cell)
{
    const struct hg_shadow_view *view = outliner->view;
    for (int entry = 0; entry < 4; entry++) {
        if (depth_at(cell, entry) > 0 || depth_at(cell, entry + 1) < 0)
            continue;
        int exit = entry + 1;
        while (depth_at(cell, exit + 1) > 0)
            exit++;

        const float weight = weigh_square(view, cell);
        struct piece piece = {.ends = {{.weight = weight}, {.weight = weight}}};
        if (weight == 0 || !cross_side(view, cell, entry, &piece.ends[0], &piece.nodes[0]) ||
            !cross_side(view, cell, exit % 4, &piece.ends[1], &piece.nodes[1]))
            continue;
        piece.object = piece.ends[0].face == HG_NONE ? 0 : hg_scene_object_of(view->casters->scene, piece.ends[0].face);
        if (outliner->is_wanted[piece.object])
            HG_PUSH(&outliner->scratch, &outliner->pieces, piece);
    }
}

/* The piece of the same object that goes on from one end of this; NULL if there is none. */
static struct piece *piece_beyond(const struct outliner *outliner, const struct hg_node_index *index,
                                  const struct piece *piece, uint32_t end)
{
    struct hg_node_ends found;
    hg_node_index_find(index, piece->nodes[end], &found);
    for (size_t i = 0; i < found.count; i++) {
        struct piece *other = &outliner->pieces.items[found.ends[i] / 2];
        if (found.ends[i] % 2 != end && other->object == piece->object && !other->is_drawn)
            return other;
    }
    return NULL;
}

static void draw_pieces(struct outliner *outliner, const struct hg_node_index *index, struct hg_trail *trail)
{
    HG_LIST(struct hg_trail_point) points = {0};
    const double pixel = 1 / trail->camera->scale;
    for (struct piece *seed = outliner->pieces.items; seed && seed < outliner->pieces.items + outliner->pieces.count;
         seed++) {
        if (seed->is_drawn)
            continue;
        struct piece *first = seed;
        for (struct piece *before = piece_beyond(outliner, index, seed, 0); before && before != seed;
             before = piece_beyond(outliner, index, before, 0))
            first = before;

        points.count = 0;
        HG_PUSH(&outliner->scratch, &points, first->ends[0]);
        for (struct piece *piece = first; piece; piece = piece_beyond(outliner, index, piece, 1)) {
            piece->is_drawn = true;
            HG_PUSH(&outliner->scratch, &points, piece->ends[1]);
        }
        hg_trail_start(trail, first->object, HG_SHADOW_LINE, lift * pixel);
        if (points.count > 4)
            hg_trail_through(trail, points.items, points.count, 0.3 * pixel);
    }
}

void hg_shadows_outline(const struct hg_shadow_view *view, const bool *is_wanted, struct hg_trail *trail)
{
    struct outliner outliner = {view, .is_wanted = is_wanted};
    const struct hg_runs *runs = &view->shadows.runs;
    for (struct hg_cells cell = hg_cells_start(runs); hg_cells_next(&cell);)
        if (cell.x >= 0 && cell.y >= 0 && cell.x + 1 < (int)runs->width && cell.y + 1 < (int)runs->height)
            cross_square(&outliner, &cell);

    uint32_t *nodes = HG_NEW_RAW(&outliner.scratch, uint32_t, 2 * outliner.pieces.count);
    for (size_t end = 0; nodes && end < 2 * outliner.pieces.count; end++)
        nodes[end] = outliner.pieces.items[end / 2].nodes[end % 2];
    const struct hg_node_index index =
        hg_node_index_make(nodes, nodes ? 2 * outliner.pieces.count : 0, &outliner.scratch);
    if (nodes && !outliner.scratch.failed)
        draw_pieces(&outliner, &index, trail);
    trail->arena->failed |= outliner.scratch.failed;
    hg_arena_free(&outliner.scratch);
}
