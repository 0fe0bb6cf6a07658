/* What a file says of a sheet of paper, and the way from there to a pattern. */
#ifndef HG_FOLD_PATTERN_DIAGRAM_H
#define HG_FOLD_PATTERN_DIAGRAM_H

#include "fold/pattern/pattern.h"

/* The most intricate designs have some tens of thousands. It bounds the faces of a folded shape too. */
enum { HG_MAX_CREASES = 1000000 };

struct hg_fold_line {
    uint32_t ends[2];
    enum hg_assignment assignment;
    bool is_curved; /* it is a chord of a curve */
    double opening; /* as a crease's */
};

/*
 * It starts zeroed but for its arena, and every index in it is in range. A drawing has only points and lines.
 * A folded shape has positions and faces, and may lack the rest.
 */
struct hg_diagram {
    struct hg_arena *arena;
    HG_LIST(struct hg_vec2) points;    /* of each vertex, on the sheet, with y up */
    HG_LIST(struct hg_vec3) positions; /* of each vertex, folded */
    HG_LIST(struct hg_fold_line) lines;

    size_t face_count;
    HG_LIST(uint32_t) offsets, corners;  /* as in a pattern, but wound either way */
    const struct hg_vec2 *corner_points; /* in place of `points`, where a vertex may have several */
    HG_LIST(struct hg_face_order) orders;
    bool is_spatial; /* it need not fold flat, so its vertices keep no rules, and a fold may end anywhere */
};

static inline size_t hg_diagram_vertex_count(const struct hg_diagram *diagram)
{
    return HG_MAX(diagram->points.count, diagram->positions.count);
}

static inline uint32_t hg_diagram_next(const struct hg_diagram *diagram, uint32_t face, uint32_t corner)
{
    return corner + 1 < diagram->offsets.items[face + 1] ? corner + 1 : diagram->offsets.items[face];
}

/* Adds a line with two points of its own, from a file whose y axis points down. */
void hg_diagram_draw(struct hg_diagram *diagram, struct hg_vec2 from, struct hg_vec2 to, enum hg_assignment assignment);

/*
 * Makes a face of the corners that were pushed since the last one, without repeated corners and without spurs that
 * go out and come back. False if fewer than three are left, or if memory has run out.
 */
bool hg_diagram_close_face(struct hg_diagram *diagram);

/* Twice the area on the sheet; negative if the face runs clockwise. */
double hg_diagram_area(const struct hg_diagram *diagram, uint32_t face);

/* Winds the marked faces the other way, from the same first corner. The orders keep their meaning. */
void hg_diagram_reverse(struct hg_diagram *diagram, const bool *marked);

/* Winds every face counter-clockwise on the sheet. */
void hg_diagram_wind(struct hg_diagram *diagram);

/* Of two lines in one place, the one with the higher rank counts: a border, then a fold, then a flat line. */
int hg_assignment_rank(enum hg_assignment assignment);

static inline bool hg_is_rim(enum hg_assignment assignment)
{
    return assignment == HG_BORDER || assignment == HG_CUT;
}

static inline bool hg_is_fold(enum hg_assignment assignment)
{
    return assignment == HG_MOUNTAIN || assignment == HG_VALLEY;
}

/* The side of a face that starts at a corner. */
struct hg_side {
    uint32_t face, next; /* the corner at its other end */
    uint32_t twin;       /* the side of another face between the same two vertices, or HG_NONE */
    uint32_t line;       /* the line that counts there, or HG_NONE */
};

/* One for each corner. Fails where three faces meet in one side. */
struct hg_side *hg_diagram_sides(const struct hg_diagram *diagram, struct hg_arena *arena, struct hg_error *error);

/* The extent of the points, with z = 0. */
struct hg_box hg_points_bounds(const struct hg_vec2 *points, size_t count);

static inline double hg_box_longest_side(struct hg_box box)
{
    return fmax(fmax(box.high.x - box.low.x, box.high.y - box.low.y), fmax(box.high.z - box.low.z, 0));
}

#endif
