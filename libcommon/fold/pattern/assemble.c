#include "fold/pattern/assemble.h"

static enum hg_assignment assignment_of(const struct hg_diagram *diagram, struct hg_side side)
{
    const enum hg_assignment unlisted = diagram->lines.count ? HG_FLAT : HG_UNASSIGNED;
    const enum hg_assignment assignment = side.line == HG_NONE ? unlisted : diagram->lines.items[side.line].assignment;
    return side.twin == HG_NONE && assignment != HG_CUT ? HG_BORDER : assignment;
}

/* Afterwards a side has a twin only where the paper goes on. */
static bool make_creases(const struct hg_diagram *diagram, struct hg_side *sides, struct hg_pattern *pattern,
                         struct hg_crease *creases, struct hg_error *error)
{
    uint32_t *numbers = HG_NEW_RAW(diagram->arena, uint32_t, diagram->corners.count);
    if (!hg_arena_ok(diagram->arena, error))
        return false;

    for (uint32_t c = 0; c < diagram->corners.count; c++) {
        const uint32_t twin = sides[c].twin;
        const enum hg_assignment assignment = assignment_of(diagram, sides[c]);
        if (hg_is_rim(assignment))
            sides[c].twin = HG_NONE;
        else if (diagram->corners.items[twin] == diagram->corners.items[c])
            return hg_fail(error, "faces %u and %u, counted from 0, lie on each other on the unfolded sheet",
                           sides[c].face, sides[twin].face);

        if (sides[c].twin < c) {
            numbers[c] = numbers[twin];
            creases[numbers[c]].faces[1] = sides[c].face;
        } else {
            numbers[c] = (uint32_t)pattern->crease_count++;
            creases[numbers[c]] = (struct hg_crease){.faces = {sides[c].face, HG_NONE}, .assignment = assignment};
            if (sides[c].line != HG_NONE)
                creases[numbers[c]].opening = diagram->lines.items[sides[c].line].opening;
        }
    }
    pattern->creases = creases;
    pattern->sides = numbers;
    return true;
}

/* Gives one number to the corners that are joined around a vertex, from `first` on. */
static void number_fan(const struct hg_side *sides, uint32_t first, uint32_t number, uint32_t *corners)
{
    for (uint32_t c = first; c != HG_NONE && corners[c] == HG_NONE;) {
        corners[c] = number;
        c = sides[c].twin == HG_NONE ? HG_NONE : sides[sides[c].twin].next;
    }
}

/* Fills `corners` and returns the number of vertices. */
static uint32_t number_vertices(const struct hg_diagram *diagram, const struct hg_side *sides, uint32_t *corners,
                                struct hg_arena *scratch)
{
    const uint32_t *old = diagram->corners.items;
    uint32_t *unclaimed = HG_NEW(scratch, uint32_t, hg_diagram_vertex_count(diagram)); /* a new number, plus 1 */
    bool *starts_fan = HG_NEW(scratch, bool, diagram->corners.count);
    if (scratch->failed)
        return 0;

    for (size_t c = 0; c < diagram->corners.count; c++) {
        unclaimed[old[c]] = 1;
        starts_fan[sides[c].next] = sides[c].twin == HG_NONE;
        corners[c] = HG_NONE;
    }
    uint32_t count = 0;
    for (size_t vertex = 0; vertex < hg_diagram_vertex_count(diagram); vertex++)
        unclaimed[vertex] = unclaimed[vertex] ? ++count : 0;

    /* An open fan is walked from its start. What is then left goes all the way round. */
    for (int closed = 0; closed < 2; closed++)
        for (uint32_t c = 0; c < diagram->corners.count; c++)
            if (corners[c] == HG_NONE && (closed || starts_fan[c])) {
                number_fan(sides, c, unclaimed[old[c]] ? unclaimed[old[c]] - 1 : count++, corners);
                unclaimed[old[c]] = 0;
            }
    return count;
}

static bool assemble(const struct hg_diagram *diagram, struct hg_origami *origami, struct hg_arena *scratch,
                     struct hg_error *error)
{
    struct hg_arena *arena = diagram->arena;
    struct hg_pattern *pattern = &origami->pattern;
    struct hg_crease *creases = HG_NEW_RAW(arena, struct hg_crease, diagram->corners.count);
    uint32_t *corners = HG_NEW_RAW(arena, uint32_t, diagram->corners.count);
    struct hg_side *sides = hg_diagram_sides(diagram, scratch, error);
    if (!sides || !make_creases(diagram, sides, pattern, creases, error))
        return false;

    pattern->vertex_count = number_vertices(diagram, sides, corners, scratch);
    struct hg_vec2 *points = HG_NEW_RAW(arena, struct hg_vec2, pattern->vertex_count);
    struct hg_vec3 *positions =
        diagram->positions.count ? HG_NEW_RAW(arena, struct hg_vec3, pattern->vertex_count) : NULL;
    if (!hg_arena_ok(scratch, error) || !hg_arena_ok(arena, error))
        return false;

    /* Backward, so that the first corner of a vertex and the first side of a crease have the last word. */
    for (size_t c = diagram->corners.count; c-- > 0;) {
        const uint32_t old = diagram->corners.items[c];
        points[corners[c]] = diagram->corner_points ? diagram->corner_points[c] : diagram->points.items[old];
        if (positions)
            positions[corners[c]] = diagram->positions.items[old];
        creases[pattern->sides[c]].ends[0] = corners[c];
        creases[pattern->sides[c]].ends[1] = corners[sides[c].next];
    }
    pattern->points = points;
    pattern->corners = corners;
    origami->positions = positions;
    return true;
}

bool hg_assemble(const struct hg_diagram *diagram, struct hg_origami *origami, struct hg_error *error)
{
    struct hg_arena scratch = {0};
    *origami = (struct hg_origami){.pattern = {.face_count = diagram->face_count, .offsets = diagram->offsets.items}};
    const bool ok = assemble(diagram, origami, &scratch, error);
    hg_arena_free(&scratch);
    return ok;
}

bool hg_origami_mirror(struct hg_origami *origami, struct hg_arena *arena, struct hg_error *error)
{
    struct hg_pattern *pattern = &origami->pattern;
    struct hg_vec2 *points = HG_NEW_RAW(arena, struct hg_vec2, pattern->vertex_count);
    struct hg_vec3 *positions = HG_NEW_RAW(arena, struct hg_vec3, pattern->vertex_count);
    struct hg_crease *creases = HG_NEW_RAW(arena, struct hg_crease, pattern->crease_count);
    uint32_t *corners = HG_NEW_RAW(arena, uint32_t, pattern->offsets[pattern->face_count]);
    uint32_t *sides = HG_NEW_RAW(arena, uint32_t, pattern->offsets[pattern->face_count]);
    if (!hg_arena_ok(arena, error))
        return false;

    for (size_t v = 0; v < pattern->vertex_count; v++) {
        points[v] = (struct hg_vec2){0 - pattern->points[v].x, pattern->points[v].y};
        positions[v] = origami->positions[v];
        positions[v].x = 0 - positions[v].x;
    }
    for (size_t i = 0; i < pattern->crease_count; i++) {
        const struct hg_crease old = pattern->creases[i];
        creases[i] =
            (struct hg_crease){{old.ends[1], old.ends[0]}, {old.faces[0], old.faces[1]}, old.assignment, old.opening};
    }
    for (uint32_t face = 0; face < pattern->face_count; face++)
        for (uint32_t c = pattern->offsets[face], old = pattern->offsets[face + 1]; old-- > pattern->offsets[face];) {
            corners[c] = pattern->corners[hg_pattern_next(pattern, face, old)];
            sides[c++] = pattern->sides[old];
        }

    pattern->points = points;
    pattern->creases = creases;
    pattern->corners = corners;
    pattern->sides = sides;
    origami->positions = positions;
    return true;
}
