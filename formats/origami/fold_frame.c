#include "formats/origami/fold_frame.h"

#include <ctype.h>
#include <string.h>

const json_t *hg_fold_frame_object(struct hg_fold_frame frame)
{
    return frame.number ? json_array_get(json_object_get(frame.file, "file_frames"), frame.number - 1) : frame.file;
}

/* False unless the value is a whole number from 0 to below `count`. */
static bool get_index(const json_t *value, size_t count, uint32_t *index)
{
    const double number = json_is_number(value) ? json_number_value(value) : -1;
    const bool ok = number >= 0 && number < (double)count && number == floor(number);
    *index = ok ? (uint32_t)number : 0;
    return ok;
}

size_t hg_fold_frame_parent(struct hg_fold_frame frame)
{
    const json_t *object = hg_fold_frame_object(frame);
    const json_t *named = json_object_get(object, "frame_parent");
    uint32_t parent = 0;
    if (frame.number == 0 || !json_is_true(json_object_get(object, "frame_inherit")))
        return SIZE_MAX;
    return !named || get_index(named, HG_NONE, &parent) ? parent : HG_NONE;
}

const json_t *hg_fold_frame_get(struct hg_fold_frame frame, const char *key)
{
    for (; frame.number != SIZE_MAX; frame.number = hg_fold_frame_parent(frame)) {
        const json_t *value = json_object_get(hg_fold_frame_object(frame), key);
        if (value)
            return json_is_null(value) ? NULL : value;
    }
    return NULL;
}

static bool get_list(struct hg_fold_frame frame, const char *key, const json_t **list, struct hg_error *error)
{
    *list = hg_fold_frame_get(frame, key);
    return !*list || json_is_array(*list) || hg_fail(error, "%s must be a list", key);
}

bool hg_fold_frame_vertices(struct hg_fold_frame frame, struct hg_diagram *diagram, struct hg_error *error)
{
    const json_t *list = NULL;
    if (!get_list(frame, "vertices_coords", &list, error))
        return false;

    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *item = json_array_get(list, i);
        const size_t size = json_array_size(item);
        double xyz[3] = {0, 0, 0};
        bool ok = size == 2 || size == 3;
        for (size_t k = 0; ok && k < size; k++) {
            ok = json_is_number(json_array_get(item, k));
            xyz[k] = json_number_value(json_array_get(item, k));
        }
        const struct hg_vec3 position = {xyz[0], xyz[1], xyz[2]};
        if (!ok || !hg_in_range(position))
            return hg_fail(error, "vertices_coords[%zu] must be two or three numbers, none beyond 1e30", i);
        HG_PUSH(diagram->arena, &diagram->positions, position);
    }
    return hg_arena_ok(diagram->arena, error);
}

/* Files of FOLD 1.0 have the plural. */
static const char *angle_key(struct hg_fold_frame frame)
{
    return hg_fold_frame_get(frame, "edges_foldAngle") ? "edges_foldAngle" : "edges_foldAngles";
}

/* The degrees in a unit of the angles, as some early files have radians; or 0 if every fold is whole. */
static double find_angle_unit(const json_t *angles)
{
    double widest = 0;
    for (size_t i = 0; i < json_array_size(angles); i++)
        widest = fmax(widest, fabs(json_number_value(json_array_get(angles, i))));

    const double unit = widest < 3.15 ? 1 / HG_DEGREE : 1;
    for (size_t i = 0; i < json_array_size(angles); i++)
        if (fabs(remainder(json_number_value(json_array_get(angles, i)) * unit, 180)) > 1)
            return unit;
    return 0;
}

/* Where the letter leaves it open, the angle may tell. */
static bool get_assignment(const json_t *letter, const json_t *angle, enum hg_assignment *assignment)
{
    const char *text = letter && !json_is_null(letter) ? json_string_value(letter) : "U";
    if (!text || strlen(text) != 1 || !strchr("BMVFUCJ", toupper((unsigned char)text[0])))
        return false;

    *assignment = (enum hg_assignment)toupper((unsigned char)text[0]);
    if (*assignment == HG_UNASSIGNED && json_number_value(angle) != 0)
        *assignment = json_number_value(angle) < 0 ? HG_MOUNTAIN : HG_VALLEY;
    else if (!letter && json_is_number(angle))
        *assignment = HG_FLAT;
    return true;
}

bool hg_fold_frame_edges(struct hg_fold_frame frame, struct hg_diagram *diagram, struct hg_error *error)
{
    const json_t *list = NULL;
    const json_t *letters = NULL;
    const json_t *angles = NULL;
    if (!get_list(frame, "edges_vertices", &list, error) || !get_list(frame, "edges_assignment", &letters, error) ||
        !get_list(frame, angle_key(frame), &angles, error))
        return false;
    if (json_array_size(letters) && json_array_size(letters) != json_array_size(list))
        return hg_fail(error, "edges_assignment has %zu entries, but edges_vertices has %zu", json_array_size(letters),
                       json_array_size(list));

    const size_t count = hg_diagram_vertex_count(diagram);
    const double unit = find_angle_unit(angles);
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *ends = json_array_get(list, i);
        const json_t *angle = json_array_get(angles, i);
        struct hg_fold_line line = {0};
        if (json_array_size(ends) != 2 || !get_index(json_array_get(ends, 0), count, &line.ends[0]) ||
            !get_index(json_array_get(ends, 1), count, &line.ends[1]))
            return hg_fail(error, "edges_vertices[%zu] must be two of the %zu vertices, counted from 0", i, count);
        if (!get_assignment(json_array_get(letters, i), angle, &line.assignment))
            return hg_fail(error, "edges_assignment[%zu] must be one of B, M, V, F, U, C and J", i);
        if (unit > 0 && hg_is_fold(line.assignment) && json_is_number(angle))
            line.opening = fmax(180 - fabs(json_number_value(angle)) * unit, 0);
        HG_PUSH(diagram->arena, &diagram->lines, line);
    }
    return hg_arena_ok(diagram->arena, error);
}

/* The vertex that a face's edge shares with the one before it. */
static bool get_shared_vertex(const json_t *edges, size_t at, const struct hg_diagram *diagram, uint32_t *vertex)
{
    uint32_t edge = 0;
    uint32_t before = 0;
    if (!get_index(json_array_get(edges, at), diagram->lines.count, &edge) ||
        !get_index(json_array_get(edges, (at ? at : json_array_size(edges)) - 1), diagram->lines.count, &before))
        return false;

    const uint32_t *mine = diagram->lines.items[edge].ends;
    const uint32_t *theirs = diagram->lines.items[before].ends;
    *vertex = mine[0] == theirs[0] || mine[0] == theirs[1] ? mine[0] : mine[1];
    return *vertex == theirs[0] || *vertex == theirs[1];
}

bool hg_fold_frame_faces(struct hg_fold_frame frame, struct hg_diagram *diagram, struct hg_error *error)
{
    const bool by_edges = !hg_fold_frame_get(frame, "faces_vertices");
    const char *key = by_edges ? "faces_edges" : "faces_vertices";
    const size_t count = by_edges ? diagram->lines.count : hg_diagram_vertex_count(diagram);
    const json_t *list = NULL;
    if (!get_list(frame, key, &list, error))
        return false;

    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *face = json_array_get(list, i);
        bool ok = true;
        for (size_t k = 0; ok && k < json_array_size(face); k++) {
            uint32_t vertex = 0;
            ok = by_edges ? get_shared_vertex(face, k, diagram, &vertex)
                          : get_index(json_array_get(face, k), count, &vertex);
            HG_PUSH(diagram->arena, &diagram->corners, vertex);
        }
        if (!ok || !hg_diagram_close_face(diagram))
            return hg_arena_ok(diagram->arena, error) &&
                   hg_fail(error, "%s[%zu] must be a ring of three or more of the %zu %s, counted from 0", key, i,
                           count, by_edges ? "edges" : "vertices");
    }
    return true;
}

bool hg_fold_frame_orders(struct hg_fold_frame frame, struct hg_diagram *diagram, struct hg_error *error)
{
    const json_t *list = NULL;
    if (!get_list(frame, "faceOrders", &list, error))
        return false;

    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *item = json_array_get(list, i);
        const double side = json_is_number(json_array_get(item, 2)) ? json_number_value(json_array_get(item, 2)) : NAN;
        struct hg_face_order order = {.side = side > 0 ? 1 : -1};
        if (!get_index(json_array_get(item, 0), diagram->face_count, &order.face) ||
            !get_index(json_array_get(item, 1), diagram->face_count, &order.other) || order.face == order.other ||
            (fabs(side) != 1 && side != 0))
            return hg_fail(error, "faceOrders[%zu] must be two of the %zu faces, counted from 0, and then 1, -1 or 0",
                           i, diagram->face_count);
        if (side != 0)
            HG_PUSH(diagram->arena, &diagram->orders, order);
    }
    return hg_arena_ok(diagram->arena, error);
}
