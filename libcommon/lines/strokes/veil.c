#include "lines/strokes/veil.h"

static const double steps_per_pixel = 2;

#define HG_RECORD struct hg_veil
const struct hg_layout hg_veil_layout =
    HG_LAYOUT("VEIL", "veil over the strokes", "graftaldraw", HG_RUNS_MEMBERS("run_hidden"));
#undef HG_RECORD

bool hg_veil_get(const struct hg_frame *frame, struct hg_veil *veil, struct hg_error *error)
{
    *veil = (struct hg_veil){0};
    return !hg_frame_has(frame, &hg_veil_layout) ||
           (hg_frame_get(frame, &hg_veil_layout, veil, error) &&
            hg_layout_check(&hg_veil_layout,
                            veil->runs.width == frame->camera.width && veil->runs.height == frame->camera.height,
                            "its size is not that of VIEW", error) &&
            hg_runs_check(&veil->runs, UINT8_MAX + 1, &hg_veil_layout, error));
}

struct veil_cutting {
    struct hg_veil veil;
    struct hg_stroke_list pieces;
    uint32_t object;
    bool is_open;
};

static void add_point(struct veil_cutting *cutting, const struct hg_stroke_point ends[2], float t,
                      struct hg_point_look look)
{
    const struct hg_stroke_point between = {ends[0].x + t * (ends[1].x - ends[0].x),
                                            ends[0].y + t * (ends[1].y - ends[0].y),
                                            ends[0].nearness + t * (ends[1].nearness - ends[0].nearness)};
    hg_stroke_list_add(&cutting->pieces, t == 1 ? ends[1] : between, look);
}

static void cut_stretch(struct veil_cutting *cutting, const struct hg_stroke_point ends[2], struct hg_point_look look)
{
    const struct hg_screen_point from = hg_stroke_point_widen(ends[0]);
    const struct hg_screen_point to = hg_stroke_point_widen(ends[1]);
    const int steps = 1 + (int)(steps_per_pixel * hg_screen_distance(from, to));
    for (int step = 0; step < steps; step++) {
        const struct hg_screen_point middle = hg_screen_lerp(from, to, (step + 0.5) / steps);
        const bool shows = hg_veil_opening(&cutting->veil, hg_floor(middle.x), hg_floor(middle.y)) >= 0.5F;
        if (shows != cutting->is_open && (shows || step > 0))
            add_point(cutting, ends, (float)step / (float)steps, look);
        if (!shows && cutting->is_open)
            hg_stroke_list_end(&cutting->pieces, cutting->object);
        cutting->is_open = shows;
    }
    if (cutting->is_open)
        add_point(cutting, ends, 1, look);
}

bool hg_veil_cut(struct hg_frame *frame, struct hg_strokes *strokes, struct hg_error *error)
{
    struct veil_cutting cutting = {.pieces.arena = &frame->memory};
    if (!hg_frame_has(frame, &hg_veil_layout))
        return true;
    if (!hg_veil_get(frame, &cutting.veil, error))
        return false;

    for (size_t s = 0; s < strokes->count; s++) {
        cutting.object = strokes->objects[s];
        cutting.is_open = false;
        for (uint32_t i = strokes->offsets[s] + 1; i < strokes->offsets[s + 1]; i++)
            cut_stretch(&cutting, strokes->points + i - 1, hg_strokes_look(strokes, i));
        hg_stroke_list_end(&cutting.pieces, cutting.object);
    }
    *strokes = hg_stroke_list_finish(&cutting.pieces);
    return hg_arena_ok(&frame->memory, error);
}
