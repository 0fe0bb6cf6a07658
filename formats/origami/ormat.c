/*
 * ORIPA shows y downward and z toward the designer, so y changes its sign here and z does not. Whatever the file's own
 * comment says, a 1 in the matrix gives the row's face the greater z.
 */
#include "formats/origami/ormat.h"

#include "scene/triangulate.h"

enum { NO_OVERLAP = 0, NEARER = 1, FARTHER = 2, UNDEFINED = 9 };

static bool read_vertex(const char *cursor, struct hg_diagram *diagram, struct hg_error *error)
{
    double numbers[4];
    if (!hg_text_numbers(&cursor, numbers, 4, error))
        return false;
    HG_PUSH(diagram->arena, &diagram->points, (struct hg_vec2){numbers[0], 0 - numbers[1]});
    HG_PUSH(diagram->arena, &diagram->positions, (struct hg_vec3){numbers[2], 0 - numbers[3], 0});
    return true;
}

static bool read_face(const char *cursor, struct hg_diagram *diagram, struct hg_error *error)
{
    while (!hg_is_line_end(cursor)) {
        double vertex = 0;
        if (!hg_text_numbers(&cursor, &vertex, 1, error))
            return false;
        if (vertex < 1 || vertex > (double)diagram->points.count || vertex != floor(vertex))
            return hg_fail(error, "there is no vertex %g; those so far are 1 to %zu", vertex, diagram->points.count);
        HG_PUSH(diagram->arena, &diagram->corners, (uint32_t)vertex - 1);
    }
    return hg_diagram_close_face(diagram) ||
           (hg_arena_ok(diagram->arena, error) && hg_fail(error, "a face needs three different corners"));
}

static bool read_row(const char *cursor, const struct hg_diagram *diagram, struct hg_bytes *matrix,
                     struct hg_error *error)
{
    const size_t start = matrix->count;
    while (!hg_is_line_end(cursor)) {
        double entry = 0;
        if (!hg_text_numbers(&cursor, &entry, 1, error))
            return false;
        if (entry != NO_OVERLAP && entry != FARTHER && entry != NEARER && entry != UNDEFINED)
            return hg_fail(error, "the overlap matrix holds only 0, 1, 2 and 9, not %g", entry);
        HG_PUSH(diagram->arena, matrix, (uint8_t)entry);
    }
    return hg_arena_ok(diagram->arena, error) &&
           (matrix->count - start == diagram->face_count ||
            hg_fail(error, "this row of the overlap matrix has %zu entries, but there are %zu faces",
                    matrix->count - start, diagram->face_count));
}

static bool read_line(const char *line, struct hg_diagram *diagram, struct hg_bytes *matrix, struct hg_error *error)
{
    const char *vertex = hg_after_keyword(line, "v");
    const char *face = hg_after_keyword(line, "f");
    if (vertex)
        return read_vertex(vertex, diagram, error);
    if (face)
        return read_face(face, diagram, error);
    return hg_is_line_end(line) || read_row(line, diagram, matrix, error);
}

static bool list_orders(const uint8_t *matrix, struct hg_diagram *diagram, struct hg_error *error)
{
    const size_t count = diagram->face_count;
    const uint32_t *offsets = diagram->offsets.items;
    for (uint32_t other = 0; other < count; other++) {
        const struct hg_vec3 normal = hg_polygon_normal(
            diagram->positions.items, diagram->corners.items + offsets[other], offsets[other + 1] - offsets[other]);
        for (uint32_t face = other + 1; face < count; face++) {
            const uint8_t mine = matrix[face * count + other];
            const uint8_t theirs = matrix[other * count + face];
            const bool nearer = mine == NEARER || theirs == FARTHER;
            const bool farther = mine == FARTHER || theirs == NEARER;
            if (nearer && farther)
                return hg_fail(error, "the overlap matrix puts each of faces %u and %u over the other", other + 1,
                               face + 1);
            if (nearer || farther)
                HG_PUSH(diagram->arena, &diagram->orders,
                        (struct hg_face_order){face, other, nearer == (normal.z > 0) ? 1 : -1});
        }
    }
    return true;
}

bool hg_ormat_read(struct hg_pattern_import *import, struct hg_error *error)
{
    struct hg_diagram *diagram = &import->diagram;
    struct hg_text *text = &import->text;
    struct hg_bytes matrix = {0};
    for (const char *line; (line = hg_text_line(text, false));)
        if (!read_line(line, diagram, &matrix, error))
            return hg_fail_in(text, error);

    size_t state = 0;
    if (diagram->face_count == 0)
        return hg_fail(error, "%s: has no faces; export the folded shape from ORIPA again", text->name);
    if (!matrix.items || matrix.count != diagram->face_count * diagram->face_count)
        return hg_fail(error, "%s: the overlap matrix has %zu rows, but there are %zu faces; export it again",
                       text->name, matrix.count / diagram->face_count, diagram->face_count);
    return (list_orders(matrix.items, diagram, error) || hg_fail_at(error, "%s", text->name)) &&
           hg_import_pick_state(import, 1, &state, error);
}
