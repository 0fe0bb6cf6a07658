/* Strokes: polylines on the screen, each of one object. */
#ifndef HG_LINES_STROKES_STROKES_H
#define HG_LINES_STROKES_STROKES_H

#include "lines/visibility/trace.h"

struct hg_stroke_point {
    float x, y, nearness;
};

/* As of a line, but with the weight at one point. */
struct hg_point_mark {
    uint8_t kind, weight;
};

/* All that a point has but its place. */
struct hg_point_look {
    uint8_t kinds;
    struct hg_point_mark mark;
    float opacity;
};

/* A closed stroke ends on its first point. */
struct hg_strokes {
    size_t count;
    const uint32_t *objects;
    size_t offset_count;     /* count + 1 */
    const uint32_t *offsets; /* stroke i has the points from offsets[i] up to offsets[i + 1]: at least two */
    size_t point_count;
    const struct hg_stroke_point *points;
    const uint8_t *kinds;              /* of the edge that leads to each point, or away from a first point */
    const struct hg_point_mark *marks; /* NULL if all are plain */
    const float *opacities;            /* from 0 to 1; NULL if all are 1. A stroke has that of its first point */
};

static inline struct hg_point_look hg_strokes_look(const struct hg_strokes *strokes, size_t point)
{
    return (struct hg_point_look){
        strokes->kinds[point], strokes->marks ? strokes->marks[point] : (struct hg_point_mark){HG_UNMARKED, UINT8_MAX},
        strokes->opacities ? strokes->opacities[point] : 1};
}

/* Whether any is a line of a crease pattern. */
bool hg_strokes_have_creases(const struct hg_strokes *strokes);

extern const struct hg_layout hg_stroke_layout;

/* Strokes while they are made. Each is added point by point, and then ended. It starts zeroed, but for the arena. */
struct hg_stroke_list {
    struct hg_arena *arena;
    HG_LIST(uint32_t) objects, starts;
    HG_LIST(struct hg_stroke_point) points;
    struct hg_bytes kinds;
    HG_LIST(struct hg_point_mark) marks;
    HG_LIST(float) opacities; /* as far as the last that is below 1 */
    bool has_marks;           /* that are not plain */
    size_t open_from;         /* the first point of the stroke in hand */
};

void hg_stroke_list_add(struct hg_stroke_list *list, struct hg_stroke_point point, struct hg_point_look look);

/* A stroke of fewer than two points is dropped. */
void hg_stroke_list_end(struct hg_stroke_list *list, uint32_t object);

/* If memory has run out, the arena has failed. */
struct hg_strokes hg_stroke_list_finish(struct hg_stroke_list *list);

struct hg_polyline {
    const struct hg_stroke_point *points;
    size_t count;
    bool is_hidden, is_hatching;
    const struct hg_point_mark *marks; /* NULL if all are plain */
    float opacity;
};

static inline struct hg_polyline hg_strokes_polyline(const struct hg_strokes *strokes, size_t stroke)
{
    return (struct hg_polyline){strokes->points + strokes->offsets[stroke],
                                strokes->offsets[stroke + 1] - strokes->offsets[stroke],
                                strokes->kinds[strokes->offsets[stroke]] & HG_HIDDEN,
                                hg_strokes_look(strokes, strokes->offsets[stroke]).mark.kind == HG_HATCH,
                                strokes->marks ? strokes->marks + strokes->offsets[stroke] : NULL,
                                hg_strokes_look(strokes, strokes->offsets[stroke]).opacity};
}

static inline struct hg_screen_point hg_stroke_point_widen(struct hg_stroke_point point)
{
    return (struct hg_screen_point){point.x, point.y, point.nearness};
}

double hg_polyline_length(struct hg_polyline line);
bool hg_polyline_is_closed(struct hg_polyline line);

/*
 * Follows linked segments into strokes. Segment ends are numbered 2 * segment + 0 or 1, and `partners` gives the end
 * that each is linked to, or HG_NONE. A stroke runs the way that most of its length does, and a closed one starts at
 * its top, so that both hold from frame to frame. If memory runs out, the arena has failed.
 */
struct hg_strokes hg_strokes_follow(const struct hg_segments *segments, const struct hg_important_edges *edges,
                                    const uint32_t *partners, struct hg_arena *arena);

/*
 * For a line of one width, as a pen draws: leaves out the stretches that have too little weight. So a line that fades
 * grows shorter instead. If memory runs out, the arena has failed.
 */
struct hg_strokes hg_strokes_cut_faint(const struct hg_strokes *strokes, struct hg_arena *arena);

bool hg_strokes_get(const struct hg_frame *frame, const struct hg_scene *scene, struct hg_strokes *strokes,
                    struct hg_error *error);

/* The same for a sink, to which a frame that has colours and has had no line stage is simply without strokes. */
bool hg_strokes_get_over(bool has_colours, const struct hg_frame *frame, const struct hg_scene *scene,
                         struct hg_strokes *strokes, struct hg_error *error);

/* Without what is inside a rectangle. If memory runs out, the arena has failed. */
struct hg_strokes hg_strokes_cut_box(const struct hg_strokes *strokes, struct hg_extent box, struct hg_arena *arena);

#endif
