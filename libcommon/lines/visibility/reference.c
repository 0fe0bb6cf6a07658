#include "lines/visibility/reference.h"

#include "base/buckets.h"
#include "lines/visibility/bresenham.h"
#include "lines/visibility/occlusion.h"
#include "raster/projection.h"

/* A shorter edge could be behind a face that no pixel near it shows. */
enum { LEAST_CLEAR_STEPS = 6 };

#define HG_SETTINGS struct hg_reference_settings
const struct hg_option hg_reference_options[] = {
    {HG_OPTION("reference-scale", number, scale, "1"), .least = 0.01, .most = 16,
     .help = "the size of the reference image, as a multiple of the picture's"},
    {HG_OPTION("depth-offset", number, depth_offset, "1"), .most = 1000,
     .help = "a face must be this many pixel widths in front of an edge to keep it out of the image"},
    {0},
};
#undef HG_SETTINGS

#define HG_RECORD struct hg_reference_image
const struct hg_layout hg_reference_layout = HG_LAYOUT("REFI", "reference image", "refimg", HG_RUNS_MEMBERS("run_edge"),
                                                       HG_ARRAY("verdict", HG_U8, 1, verdicts, edge_count));
#undef HG_RECORD

struct dot {
    uint16_t x, y;
    uint32_t edge;
    float nearness;
};

/* A step of an edge's walk, and the two pixels of the face buffer that the edge runs between there. */
struct face_crossing {
    struct hg_walk_pixel step;
    struct hg_screen_point point;
    int x, y; /* of the first pixel */
    uint32_t faces[2];
    uint8_t verdicts[2];
};

struct drawing {
    struct hg_reference_inputs inputs;
    struct hg_run_index faces;
    double depth_offset;
    uint32_t width, height;
    HG_LIST(struct dot) dots;
    HG_LIST(struct face_crossing) crossings; /* of the edge in hand */
    struct hg_arena scratch;
};

struct drawn_edge {
    uint32_t number;
    const uint32_t *faces;
    struct hg_screen_point ends[2];
    bool steep;
    double rise; /* in nearness, over a pixel of its length */
};

/* Each of these looks waits for memory, so they are made together and before anything depends on them. */
HG_INLINE void find_crossings(const struct drawing *drawing, const struct drawn_edge *edge, const struct hg_walk *walk)
{
    const struct hg_camera *camera = drawing->inputs.camera;
    const struct hg_triangle *triangles = drawing->inputs.mesh->triangles;
    for (int i = 0; i < walk->count; i++) {
        struct face_crossing *at = &drawing->crossings.items[i];
        at->step = hg_walk_step(walk, i);
        at->point = hg_screen_lerp(edge->ends[0], edge->ends[1], at->step.t);
        at->x = hg_floor(at->point.x - 0.5 * edge->steep);
        at->y = hg_floor(at->point.y - 0.5 * !edge->steep);
        for (int side = 0; side < 2; side++) {
            const uint32_t x = (uint32_t)(at->x + side * edge->steep);
            const uint32_t y = (uint32_t)(at->y + side * !edge->steep);
            const bool is_inside = x < camera->width && y < camera->height;
            at->faces[side] = is_inside ? hg_run_index_at(&drawing->faces, x, y) : HG_NONE;
            at->verdicts[side] = is_inside ? HG_CLEAR : HG_DOUBTFUL;
            __builtin_prefetch(&triangles[at->faces[side] == HG_NONE ? 0 : at->faces[side]]);
        }
    }
}

/* What the face on one side says about a crossing. */
HG_INLINE enum hg_verdict ask_face(const struct drawing *drawing, const struct drawn_edge *edge,
                                   const struct face_crossing *at, int side, struct hg_slope slope)
{
    const struct hg_camera *camera = drawing->inputs.camera;
    const struct hg_stacking *stacking = &drawing->inputs.stacking;
    const double nearness = at->point.nearness;

    /* The face is known to be at the pixel's centre. Its plane may or may not reach as far as the point. */
    const double at_centre = hg_slope_at(slope, at->x + side * edge->steep + 0.5, at->y + side * !edge->steep + 0.5);
    const double at_point = hg_slope_at(slope, at->point.x, at->point.y);
    const double offset = drawing->depth_offset * hg_camera_depth_step(camera, nearness) + edge->rise;
    const double level =
        nearness + (stacking->is_ordered ? hg_stacking_lead(stacking, at->faces[side], edge->faces, nearness, 0) : 0);
    const bool is_buried = HG_MIN(at_centre, at_point) > level + offset + hg_occlusion_slack(camera, nearness);
    return (enum hg_verdict)(is_buried * HG_BURIED + (HG_MAX(at_centre, at_point) < level) * HG_CLEAR);
}

/* Fills in the crossings. Returns the verdict that all of them give on both sides, or else HG_DOUBTFUL. */
HG_VECTORISED static enum hg_verdict survey(struct drawing *drawing, const struct drawn_edge *edge,
                                            const struct hg_walk *walk)
{
    drawing->crossings.count = 0;
    if (!HG_RESERVE(&drawing->scratch, &drawing->crossings, (size_t)walk->count))
        return HG_BURIED;
    drawing->crossings.count = (size_t)walk->count;
    find_crossings(drawing, edge, walk);

    unsigned shared = HG_BURIED | HG_CLEAR;
    for (int side = 0; side < 2; side++) {
        uint32_t last_face = HG_NONE; /* a walk meets the same face again and again */
        struct hg_slope slope = {0};
        for (struct face_crossing *at = drawing->crossings.items; at < drawing->crossings.items + walk->count; at++) {
            const uint32_t face = at->faces[side];
            if ((face != HG_NONE) & (face != edge->faces[0]) & (face != edge->faces[1])) {
                if (face != last_face)
                    slope = hg_camera_slope(drawing->inputs.camera, hg_mesh_plane(drawing->inputs.mesh, face));
                last_face = face;
                at->verdicts[side] = (uint8_t)ask_face(drawing, edge, at, side, slope);
            }
            shared &= at->verdicts[side];
        }
    }
    return (enum hg_verdict)shared;
}

/* Along the rim of a stack, the edges of all its layers fall on the same pixels, which belong to the top one. */
static bool is_under_rim(const struct drawn_edge *edge, const struct face_crossing *at)
{
    bool shows_own = false;
    for (int side = 0; side < 2; side++)
        shows_own |=
            at->faces[side] != HG_NONE && (at->faces[side] == edge->faces[0] || at->faces[side] == edge->faces[1]);
    return (at->verdicts[0] == HG_BURIED || at->verdicts[1] == HG_BURIED) && !shows_own;
}

static void draw_crossings(struct drawing *drawing, const struct drawn_edge *edge, enum hg_verdict verdict)
{
    const struct hg_stacking *stacking = &drawing->inputs.stacking;
    const bool is_layered = stacking->is_ordered && hg_stacking_is_paper(stacking, edge->faces[0]);
    if (!HG_RESERVE(&drawing->scratch, &drawing->dots, drawing->crossings.count))
        return;

    for (size_t i = 0; i < drawing->crossings.count; i++) {
        const struct face_crossing *at = &drawing->crossings.items[i];
        const bool is_hidden =
            (at->verdicts[0] & at->verdicts[1]) == HG_BURIED || (is_layered && is_under_rim(edge, at));
        const bool is_inside = (uint32_t)at->step.x < drawing->width && (uint32_t)at->step.y < drawing->height;
        drawing->dots.items[drawing->dots.count] =
            (struct dot){(uint16_t)at->step.x, (uint16_t)at->step.y, edge->number, (float)at->point.nearness};
        drawing->dots.count += is_inside & (verdict == HG_CLEAR || !is_hidden);
    }
}

static enum hg_verdict judge_and_draw(struct drawing *drawing, uint32_t number)
{
    const struct hg_camera *camera = drawing->inputs.camera;
    struct drawn_edge edge = {number, .faces = drawing->inputs.edges->origins[number].faces};
    bool whole[2];
    if (!hg_project_line(camera, drawing->inputs.edges->lines[number].ends, hg_line_margin(camera), edge.ends, whole))
        return HG_BURIED;

    const struct hg_walk walk = hg_walk_line(edge.ends, 1, 1);
    edge.steep = walk.steep;
    edge.rise = fabs(edge.ends[1].nearness - edge.ends[0].nearness) / HG_MAX(fabs(walk.major_span), 1);
    const enum hg_verdict found = survey(drawing, &edge, &walk);
    const enum hg_verdict verdict = found == HG_CLEAR && walk.count < LEAST_CLEAR_STEPS ? HG_DOUBTFUL : found;
    if (verdict == HG_BURIED)
        return verdict;

    if (drawing->width != camera->width || drawing->height != camera->height) {
        const struct hg_walk scaled =
            hg_walk_line(edge.ends, (double)drawing->width / camera->width, (double)drawing->height / camera->height);
        survey(drawing, &edge, &scaled);
    }
    draw_crossings(drawing, &edge, verdict);
    return verdict;
}

/* Sorts the dots by x and then by y. Where several fall on a pixel, the nearest stays. */
static struct hg_runs encode_dots(struct drawing *drawing, struct hg_arena *arena)
{
    const struct dot *dots = drawing->dots.items;
    const size_t count = drawing->dots.count;
    struct hg_buckets columns = hg_buckets_start(drawing->width, &drawing->scratch);
    while (hg_buckets_pass(&columns, &drawing->scratch))
        for (uint32_t i = 0; i < count; i++)
            hg_buckets_add(&columns, dots[i].x, i);
    struct hg_buckets rows = hg_buckets_start(drawing->height, &drawing->scratch);
    while (!drawing->scratch.failed && hg_buckets_pass(&rows, &drawing->scratch))
        for (size_t i = 0; i < count; i++)
            hg_buckets_add(&rows, dots[columns.items[i]].y, columns.items[i]);

    struct hg_run_list list = {0};
    for (uint32_t y = 0; y < drawing->height && !drawing->scratch.failed; y++) {
        const struct hg_bucket row = hg_buckets_get(&rows, y);
        hg_run_list_row(&list, arena);
        for (size_t i = 0; i < row.count;) {
            const struct dot *nearest = &dots[row.items[i++]];
            for (; i < row.count && dots[row.items[i]].x == nearest->x; i++)
                nearest = dots[row.items[i]].nearness > nearest->nearness ? &dots[row.items[i]] : nearest;
            hg_run_list_set(&list, nearest->x, nearest->edge, arena);
            if (nearest->x + 1U < drawing->width)
                hg_run_list_set(&list, nearest->x + 1U, HG_NONE, arena);
        }
    }
    return hg_run_list_finish(&list, drawing->width, arena);
}

bool hg_reference_draw(const struct hg_reference_inputs *inputs, const struct hg_reference_settings *settings,
                       struct hg_arena *arena, struct hg_reference_image *image, struct hg_error *error)
{
    struct drawing drawing = {.inputs = *inputs, .depth_offset = settings->depth_offset};
    drawing.width = (uint32_t)fmax(1, round(inputs->camera->width * settings->scale));
    drawing.height = (uint32_t)fmax(1, round(inputs->camera->height * settings->scale));
    if (HG_MAX(drawing.width, drawing.height) > HG_MAX_PICTURE_SIDE)
        return hg_fail(error, "the reference image would be over %d pixels on a side; lower --reference-scale",
                       HG_MAX_PICTURE_SIDE);

    uint8_t *verdicts = HG_NEW_RAW(arena, uint8_t, inputs->edges->count);
    drawing.faces = hg_run_index_make(&inputs->faces->runs, &drawing.scratch);
    for (uint32_t i = 0; verdicts && !drawing.scratch.failed && i < inputs->edges->count; i++)
        verdicts[i] = (uint8_t)judge_and_draw(&drawing, i);

    *image = (struct hg_reference_image){encode_dots(&drawing, arena), inputs->edges->count, verdicts};
    const bool ok = hg_arena_ok(&drawing.scratch, error) && hg_arena_ok(arena, error);
    hg_arena_free(&drawing.scratch);
    return ok;
}

bool hg_reference_get(const struct hg_frame *frame, struct hg_reference_image *image, struct hg_error *error)
{
    return hg_frame_get(frame, &hg_reference_layout, image, error) &&
           hg_runs_check(&image->runs, image->edge_count, &hg_reference_layout, error);
}
