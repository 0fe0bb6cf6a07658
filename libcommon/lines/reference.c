#include "lines/reference.h"

#include "base/buckets.h"
#include "lines/occlusion.h"
#include "lines/walk.h"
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

struct drawing {
    struct hg_reference_inputs inputs;
    double depth_offset;
    uint32_t width, height;
    HG_LIST(struct dot) dots;
    struct hg_arena scratch;

    /* A walk meets the same face again and again. */
    uint32_t last_face;
    struct hg_slope last_slope;
};

struct edge_on_screen {
    uint32_t number;
    struct hg_screen_point ends[2];
    bool steep;
    double rise; /* in nearness, over a pixel of its length */
};

/* What the face at pixel (x, y) says about a point of an edge next to it. */
static enum hg_verdict ask_pixel(struct drawing *drawing, const struct edge_on_screen *edge,
                                 struct hg_screen_point point, int x, int y)
{
    const struct hg_camera *camera = drawing->inputs.camera;
    const struct hg_stacking *stacking = &drawing->inputs.stacking;
    const uint32_t *own = drawing->inputs.edges->origins[edge->number].faces;
    if ((uint32_t)x >= camera->width || (uint32_t)y >= camera->height)
        return HG_DOUBTFUL;
    const uint32_t face = hg_runs_at(&drawing->inputs.faces->runs, x, y);
    if (face == HG_NONE || face == own[0] || face == own[1])
        return HG_CLEAR;

    if (face != drawing->last_face)
        drawing->last_slope = hg_camera_slope(camera, hg_mesh_plane(drawing->inputs.mesh, face));
    drawing->last_face = face;

    /* The face is known to be at the pixel's centre. Its plane may or may not reach as far as the point. */
    const double at_centre = hg_slope_at(drawing->last_slope, x + 0.5, y + 0.5);
    const double at_point = hg_slope_at(drawing->last_slope, point.x, point.y);
    const double offset = drawing->depth_offset * hg_camera_depth_step(camera, point.nearness) + edge->rise;
    const double level =
        point.nearness + (stacking->is_ordered ? hg_stacking_lead(stacking, face, own, point.nearness, 0) : 0);
    if (HG_MIN(at_centre, at_point) > level + offset + hg_occlusion_slack(camera, point.nearness))
        return HG_BURIED;
    return HG_MAX(at_centre, at_point) < level ? HG_CLEAR : HG_DOUBTFUL;
}

/* A point of an edge, and the first of the two pixels that it runs between. */
struct crossing {
    struct hg_screen_point point;
    int x, y;
};

static struct crossing cross_at(const struct edge_on_screen *edge, double t)
{
    const struct hg_screen_point point = hg_screen_lerp(edge->ends[0], edge->ends[1], t);
    return (struct crossing){point, hg_floor(point.x - (edge->steep ? 0.5 : 0)),
                             hg_floor(point.y - (edge->steep ? 0 : 0.5))};
}

/* Whether the pixels on both sides of the edge give this verdict at parameter t. */
static bool both_say(struct drawing *drawing, const struct edge_on_screen *edge, double t, enum hg_verdict verdict)
{
    const struct crossing at = cross_at(edge, t);
    return ask_pixel(drawing, edge, at.point, at.x, at.y) == verdict &&
           ask_pixel(drawing, edge, at.point, at.x + edge->steep, at.y + !edge->steep) == verdict;
}

/* Along the rim of a stack, the edges of all its layers fall on the same pixels, which belong to the top one. */
static bool is_under_rim(struct drawing *drawing, const struct edge_on_screen *edge, double t)
{
    const struct hg_stacking *stacking = &drawing->inputs.stacking;
    const uint32_t *own = drawing->inputs.edges->origins[edge->number].faces;
    if (!stacking->is_ordered || !hg_stacking_is_paper(stacking, own[0]))
        return false;

    const struct crossing crossing = cross_at(edge, t);
    bool is_covered = false;
    bool shows_own = false;
    for (int side = 0; side < 2; side++) {
        const int x = crossing.x + side * edge->steep;
        const int y = crossing.y + side * !edge->steep;
        const uint32_t face = hg_runs_at(&drawing->inputs.faces->runs, x, y);
        is_covered |= ask_pixel(drawing, edge, crossing.point, x, y) == HG_BURIED;
        shows_own |= face != HG_NONE && (face == own[0] || face == own[1]);
    }
    return is_covered && !shows_own;
}

static bool holds_throughout(struct drawing *drawing, const struct edge_on_screen *edge, const struct hg_walk *walk,
                             enum hg_verdict verdict)
{
    for (int i = 0; i < walk->count; i++)
        if (!both_say(drawing, edge, hg_walk_step(walk, i).t, verdict))
            return false;
    return true;
}

static void draw_edge(struct drawing *drawing, const struct edge_on_screen *edge, enum hg_verdict verdict)
{
    const struct hg_camera *camera = drawing->inputs.camera;
    const struct hg_walk walk =
        hg_walk_line(edge->ends, (double)drawing->width / camera->width, (double)drawing->height / camera->height);
    for (int i = 0; i < walk.count; i++) {
        const struct hg_step step = hg_walk_step(&walk, i);
        if ((uint32_t)step.x >= drawing->width || (uint32_t)step.y >= drawing->height)
            continue;
        const float nearness = (float)hg_screen_lerp(edge->ends[0], edge->ends[1], step.t).nearness;
        if (verdict == HG_CLEAR || !(both_say(drawing, edge, step.t, HG_BURIED) || is_under_rim(drawing, edge, step.t)))
            HG_PUSH(&drawing->scratch, &drawing->dots,
                    (struct dot){(uint16_t)step.x, (uint16_t)step.y, edge->number, nearness});
    }
}

static enum hg_verdict judge_and_draw(struct drawing *drawing, uint32_t number)
{
    const struct hg_camera *camera = drawing->inputs.camera;
    struct edge_on_screen edge = {.number = number};
    bool whole[2];
    if (!hg_project_line(camera, drawing->inputs.edges->lines[number].ends, hg_line_margin(camera), edge.ends, whole))
        return HG_BURIED;

    const struct hg_walk walk = hg_walk_line(edge.ends, 1, 1);
    edge.steep = walk.steep;
    edge.rise = fabs(edge.ends[1].nearness - edge.ends[0].nearness) / HG_MAX(fabs(walk.major_span), 1);
    if (holds_throughout(drawing, &edge, &walk, HG_BURIED))
        return HG_BURIED;

    const bool clear = walk.count >= LEAST_CLEAR_STEPS && holds_throughout(drawing, &edge, &walk, HG_CLEAR);
    draw_edge(drawing, &edge, clear ? HG_CLEAR : HG_DOUBTFUL);
    return clear ? HG_CLEAR : HG_DOUBTFUL;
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
    struct drawing drawing = {.inputs = *inputs, .depth_offset = settings->depth_offset, .last_face = HG_NONE};
    drawing.width = (uint32_t)fmax(1, round(inputs->camera->width * settings->scale));
    drawing.height = (uint32_t)fmax(1, round(inputs->camera->height * settings->scale));
    if (HG_MAX(drawing.width, drawing.height) > HG_MAX_PICTURE_SIDE)
        return hg_fail(error, "the reference image would be over %d pixels on a side; lower --reference-scale",
                       HG_MAX_PICTURE_SIDE);

    uint8_t *verdicts = HG_NEW_RAW(arena, uint8_t, inputs->edges->count);
    if (!hg_arena_ok(arena, error))
        return false;
    for (uint32_t i = 0; i < inputs->edges->count; i++)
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
