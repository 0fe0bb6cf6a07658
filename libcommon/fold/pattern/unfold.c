#include "fold/pattern/unfold.h"

#include "scene/triangulate.h"

/* Of the shape's size: two faces that leave a wider gap between them on the sheet were never joined there. */
static const double widest_gap = 0.02;
static const double piece_spacing = 0.1;

/* The faces in the order of a breadth-first walk across the creases. */
struct walk {
    const struct hg_side *sides;
    uint32_t *faces;
    uint32_t *entries; /* for each face, its side through which it was reached; HG_NONE for the first of a piece */
};

static bool is_joined(const struct hg_diagram *diagram, struct hg_side side)
{
    return side.twin != HG_NONE && (side.line == HG_NONE || !hg_is_rim(diagram->lines.items[side.line].assignment));
}

static bool walk_faces(const struct hg_diagram *diagram, struct walk *walk, struct hg_arena *scratch,
                       struct hg_error *error)
{
    bool *reached = HG_NEW(scratch, bool, diagram->face_count);
    walk->faces = HG_NEW(scratch, uint32_t, diagram->face_count);
    walk->entries = HG_NEW(scratch, uint32_t, diagram->face_count);
    walk->sides = hg_diagram_sides(diagram, scratch, error);
    if (!walk->sides)
        return false;

    for (uint32_t done = 0, count = 0, unreached = 0; done < diagram->face_count; done++) {
        if (done == count) {
            while (reached[unreached])
                unreached++;
            reached[unreached] = true;
            walk->entries[unreached] = HG_NONE;
            walk->faces[count++] = unreached;
        }
        const uint32_t face = walk->faces[done];
        for (uint32_t c = diagram->offsets.items[face]; c < diagram->offsets.items[face + 1]; c++) {
            const uint32_t twin = walk->sides[c].twin;
            if (is_joined(diagram, walk->sides[c]) && !reached[walk->sides[twin].face]) {
                reached[walk->sides[twin].face] = true;
                walk->entries[walk->sides[twin].face] = twin;
                walk->faces[count++] = walk->sides[twin].face;
            }
        }
    }
    return true;
}

static bool wind_alike(struct hg_diagram *diagram, struct hg_arena *scratch, struct hg_error *error)
{
    struct walk walk;
    bool *reversed = HG_NEW(scratch, bool, diagram->face_count);
    if (!walk_faces(diagram, &walk, scratch, error))
        return false;

    for (size_t i = 0; i < diagram->face_count; i++) {
        const uint32_t entry = walk.entries[walk.faces[i]];
        if (entry != HG_NONE) {
            const uint32_t twin = walk.sides[entry].twin;
            const bool opposed = diagram->corners.items[entry] == diagram->corners.items[twin];
            reversed[walk.faces[i]] = reversed[walk.sides[twin].face] != opposed;
        }
    }
    hg_diagram_reverse(diagram, reversed);
    return true;
}

/* A face that lies front up in the x-y plane stays where it is. */
static void lay_flat(const struct hg_diagram *diagram, uint32_t face, struct hg_vec2 *points)
{
    const uint32_t first = diagram->offsets.items[face];
    const uint32_t end = diagram->offsets.items[face + 1];
    const struct hg_vec3 *positions = diagram->positions.items;
    struct hg_vec3 normal = hg_normalize(hg_polygon_normal(positions, diagram->corners.items + first, end - first));
    normal.z = hg_length(normal) > 0 ? normal.z : 1;

    const struct hg_vec3 up = fabs(normal.y) < 0.9 ? (struct hg_vec3){0, 1, 0} : (struct hg_vec3){0, 0, -1};
    const struct hg_vec3 x_axis = hg_normalize(hg_cross(up, normal));
    const struct hg_vec3 y_axis = hg_cross(normal, x_axis);
    for (uint32_t c = first; c < end; c++) {
        const struct hg_vec3 position = positions[diagram->corners.items[c]];
        points[c] = (struct hg_vec2){hg_dot(position, x_axis), hg_dot(position, y_axis)};
    }
}

/* Turns and moves a face until one of its sides lies on its twin. */
static void attach(const struct hg_diagram *diagram, const struct hg_side *sides, uint32_t entry,
                   struct hg_vec2 *points)
{
    const struct hg_side side = sides[entry];
    const struct hg_vec2 from = points[entry];
    const struct hg_vec2 to = points[sides[side.twin].next];
    const struct hg_vec2 mine = hg_sub2(points[side.next], from);
    const struct hg_vec2 theirs = hg_sub2(points[side.twin], to);
    struct hg_vec2 turn = hg_normalize2((struct hg_vec2){hg_dot2(mine, theirs), hg_cross2(mine, theirs)});
    turn.x = hg_length2(turn) > 0 ? turn.x : 1;

    for (uint32_t c = diagram->offsets.items[side.face]; c < diagram->offsets.items[side.face + 1]; c++) {
        const struct hg_vec2 p = hg_sub2(points[c], from);
        points[c] = hg_add2(to, (struct hg_vec2){p.x * turn.x - p.y * turn.y, p.x * turn.y + p.y * turn.x});
    }
}

/* Moves a piece to start at x = `left`, unless that is NaN, and returns where it ends. */
static double place_piece(const struct hg_diagram *diagram, const uint32_t *faces, size_t count, double left,
                          struct hg_vec2 *points)
{
    const uint32_t *offsets = diagram->offsets.items;
    struct hg_interval span = {INFINITY, -INFINITY};
    for (size_t i = 0; i < count; i++)
        for (uint32_t c = offsets[faces[i]]; c < offsets[faces[i] + 1]; c++)
            span = (struct hg_interval){fmin(span.from, points[c].x), fmax(span.to, points[c].x)};

    const double shift = isnan(left) ? 0 : left - span.from;
    for (size_t i = 0; i < count; i++)
        for (uint32_t c = offsets[faces[i]]; c < offsets[faces[i] + 1]; c++)
            points[c].x += shift;
    return span.to + shift;
}

static void cut_gaps(struct hg_diagram *diagram, const struct hg_side *sides, double gap, const struct hg_error *error)
{
    const struct hg_vec2 *points = diagram->corner_points;
    const uint32_t *corners = diagram->corners.items;
    const bool had_lines = diagram->lines.count > 0;
    size_t cuts = 0;
    for (uint32_t c = 0; c < diagram->corners.count; c++) {
        const struct hg_side side = sides[c];
        if (!is_joined(diagram, side) || side.twin < c)
            continue;
        const bool parted = corners[c] == corners[side.twin] ||
                            hg_distance2(points[c], points[sides[side.twin].next]) > gap ||
                            hg_distance2(points[side.next], points[side.twin]) > gap;
        if (parted || !had_lines)
            HG_PUSH(
                diagram->arena, &diagram->lines,
                (struct hg_fold_line){{corners[c], corners[side.next]}, .assignment = parted ? HG_CUT : HG_UNASSIGNED});
        cuts += parted;
    }
    if (cuts)
        hg_warn(error, "the shape does not open into a flat sheet, so %zu of its edges are taken as cuts", cuts);
}

static bool lay_out(struct hg_diagram *diagram, struct hg_arena *scratch, struct hg_error *error)
{
    struct walk walk;
    struct hg_vec2 *points = HG_NEW(diagram->arena, struct hg_vec2, diagram->corners.count);
    if (!walk_faces(diagram, &walk, scratch, error))
        return false;

    const struct hg_mesh shape = {.vertex_count = diagram->positions.count, .positions = diagram->positions.items};
    const double size = hg_box_longest_side(hg_mesh_bounds(&shape));
    double left = NAN;
    for (size_t i = 0, first = 0; i < diagram->face_count; i++) {
        lay_flat(diagram, walk.faces[i], points);
        if (i > first)
            attach(diagram, walk.sides, walk.entries[walk.faces[i]], points);
        if (i + 1 == diagram->face_count || walk.entries[walk.faces[i + 1]] == HG_NONE) {
            left = place_piece(diagram, walk.faces + first, i + 1 - first, left, points) + piece_spacing * size;
            first = i + 1;
        }
    }
    diagram->corner_points = points;
    cut_gaps(diagram, walk.sides, widest_gap * size, error);
    return hg_arena_ok(diagram->arena, error);
}

bool hg_unfold(struct hg_diagram *diagram, struct hg_error *error)
{
    struct hg_arena scratch = {0};
    const bool ok = wind_alike(diagram, &scratch, error) && lay_out(diagram, &scratch, error);
    hg_arena_free(&scratch);
    return ok;
}
