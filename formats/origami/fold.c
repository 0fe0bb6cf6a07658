#include "formats/origami/fold.h"

#include "formats/origami/fold_frame.h"

#include <string.h>

enum { MOST_ANCESTORS = 1000, NO_AXIS = -1 };

/* Of a frame's size: less than this is rounding. */
static const double level_tolerance = 1e-6;

enum kind {
    EMPTY,
    PATTERN,
    OPEN_FORM, /* called a folded form, but nothing in it is folded yet */
    FOLDED,
};

struct frame_survey {
    const json_t *file;
    size_t count;
    enum kind *kinds;
    bool *is_template; /* it lacks the orders that frames which inherit its shape supply */
};

static struct hg_fold_frame frame_of(const struct frame_survey *survey, size_t number)
{
    return (struct hg_fold_frame){survey->file, number};
}

static bool fail_in_frame(size_t number, struct hg_error *error)
{
    return number ? hg_fail_at(error, "file_frames[%zu]", number - 1) : false;
}

static bool check_parents(const struct frame_survey *survey, size_t number, struct hg_error *error)
{
    for (int steps = 0; number != SIZE_MAX; steps++) {
        if (number >= survey->count)
            return hg_fail(error, "frame_parent must be a frame from 0 to %zu", survey->count - 1);
        if (steps > MOST_ANCESTORS)
            return hg_fail(error, "frame_parent leads in a circle, or through more than %d frames", MOST_ANCESTORS);
        number = hg_fold_frame_parent(frame_of(survey, number));
    }
    return true;
}

static bool read_shape(struct hg_fold_frame frame, struct hg_diagram *diagram, struct hg_error *error)
{
    return (hg_fold_frame_vertices(frame, diagram, error) && hg_fold_frame_edges(frame, diagram, error) &&
            hg_fold_frame_faces(frame, diagram, error)) ||
           fail_in_frame(frame.number, error);
}

/* If the positions are level along an axis, they become points, as seen from that axis's tip. Returns the axis. */
static int lay_down(struct hg_diagram *diagram)
{
    const struct hg_mesh shape = {.vertex_count = diagram->positions.count, .positions = diagram->positions.items};
    const struct hg_box box = hg_mesh_bounds(&shape);
    const double spans[] = {box.high.x - box.low.x, box.high.y - box.low.y, box.high.z - box.low.z};
    int axis = 2;
    while (axis > NO_AXIS && spans[axis] > level_tolerance * hg_box_longest_side(box))
        axis--;
    if (axis == NO_AXIS)
        return axis;

    for (size_t v = 0; v < shape.vertex_count; v++) {
        const struct hg_vec3 p = shape.positions[v];
        HG_PUSH(diagram->arena, &diagram->points,
                (struct hg_vec2){axis == 0 ? 0 - p.z : p.x, axis == 1 ? 0 - p.z : p.y});
    }
    diagram->positions.count = 0;
    return axis;
}

/* Whether two faces lie on the same side of a crease between them, however they are wound. */
static bool has_flat_fold(const struct hg_diagram *diagram)
{
    struct hg_error ignored;
    double *areas = HG_NEW(diagram->arena, double, diagram->face_count);
    const struct hg_side *sides = hg_diagram_sides(diagram, diagram->arena, &ignored);
    if (!sides)
        return false;
    for (uint32_t face = 0; face < diagram->face_count; face++)
        areas[face] = hg_diagram_area(diagram, face);

    const double sliver =
        level_tolerance * hg_box_longest_side(hg_points_bounds(diagram->points.items, diagram->points.count));
    for (size_t c = 0; c < diagram->corners.count; c++) {
        const struct hg_side side = sides[c];
        if (side.twin == HG_NONE || (side.line != HG_NONE && hg_is_rim(diagram->lines.items[side.line].assignment)))
            continue;
        const double mine = areas[side.face];
        const double theirs = areas[sides[side.twin].face];
        const bool opposed = diagram->corners.items[c] == diagram->corners.items[side.twin];
        if (fmin(fabs(mine), fabs(theirs)) > sliver * sliver && ((mine > 0) == (theirs > 0)) == opposed)
            return true;
    }
    return false;
}

static bool has_class(struct hg_fold_frame frame, const char *name)
{
    const json_t *classes = hg_fold_frame_get(frame, "frame_classes");
    for (size_t i = 0; i < json_array_size(classes); i++)
        if (json_is_string(json_array_get(classes, i)) && !strcmp(json_string_value(json_array_get(classes, i)), name))
            return true;
    return false;
}

/* Classes are often missing, or inherited from a frame of the other kind, so the shape decides where it can. */
static bool classify(struct hg_fold_frame frame, enum kind *kind, struct hg_error *error)
{
    struct hg_arena scratch = {0};
    struct hg_diagram diagram = {.arena = &scratch};
    const bool ok = read_shape(frame, &diagram, error);
    if (!ok || diagram.positions.count == 0)
        *kind = EMPTY;
    else if (lay_down(&diagram) == NO_AXIS || has_flat_fold(&diagram))
        *kind = FOLDED;
    else if (has_class(frame, "foldedForm") && !has_class(frame, "creasePattern"))
        *kind = diagram.face_count ? OPEN_FORM : FOLDED;
    else
        *kind = PATTERN;

    const bool had_memory = hg_arena_ok(&scratch, error);
    hg_arena_free(&scratch);
    return ok && had_memory;
}

static bool survey_frames(struct frame_survey *survey, struct hg_error *error)
{
    for (size_t i = 0; i < survey->count; i++) {
        const struct hg_fold_frame frame = frame_of(survey, i);
        if (!check_parents(survey, i, error))
            return fail_in_frame(i, error);

        const size_t parent = hg_fold_frame_parent(frame);
        const json_t *own = hg_fold_frame_object(frame);
        if (parent < i && !json_object_get(own, "vertices_coords") && !json_object_get(own, "faces_vertices") &&
            !json_object_get(own, "edges_vertices")) {
            survey->kinds[i] = survey->kinds[parent];
            survey->is_template[parent] = !json_array_size(hg_fold_frame_get(frame_of(survey, parent), "faceOrders"));
        } else if (!classify(frame, &survey->kinds[i], error)) {
            return false;
        }
    }
    return true;
}

/* The first frame of a kind, or SIZE_MAX. */
static size_t find_kind(const struct frame_survey *survey, enum kind kind)
{
    for (size_t i = 0; i < survey->count; i++)
        if (survey->kinds[i] == kind)
            return i;
    return SIZE_MAX;
}

/* Whether a pattern is the sheet of a folded form: nothing says that their vertices differ. */
static bool is_sheet_of(struct hg_fold_frame pattern, struct hg_fold_frame form)
{
    if (json_array_size(hg_fold_frame_get(pattern, "vertices_coords")) !=
        json_array_size(hg_fold_frame_get(form, "vertices_coords")))
        return false;

    static const char *const keys[] = {"faces_vertices", "edges_vertices"};
    for (size_t k = 0; k < HG_COUNT(keys); k++) {
        const json_t *mine = hg_fold_frame_get(pattern, keys[k]);
        const json_t *theirs = hg_fold_frame_get(form, keys[k]);
        if (mine && theirs)
            return json_equal(mine, theirs);
    }
    return true;
}

/* Takes the points, the angles of the design, and the edges and faces too if the form has none. */
static bool add_sheet(struct hg_fold_frame pattern, struct hg_fold_frame form, struct hg_pattern_import *import,
                      struct hg_error *error)
{
    struct hg_diagram *diagram = &import->diagram;
    struct hg_diagram sheet = {.arena = diagram->arena};
    if (!read_shape(pattern, &sheet, error))
        return false;
    lay_down(&sheet);

    const json_t *angles = hg_fold_frame_get(pattern, "edges_foldAngle");
    import->has_design =
        angles && angles != hg_fold_frame_get(form, "edges_foldAngle") && sheet.lines.count &&
        json_equal(hg_fold_frame_get(pattern, "edges_vertices"), hg_fold_frame_get(form, "edges_vertices"));
    for (size_t i = 0; i < diagram->lines.count && import->has_design; i++)
        if (hg_is_fold(sheet.lines.items[i].assignment))
            diagram->lines.items[i] = sheet.lines.items[i];
    for (size_t v = 0; v < sheet.points.count; v++)
        HG_PUSH(diagram->arena, &diagram->points, sheet.points.items[v]);
    return (diagram->lines.count || hg_fold_frame_edges(pattern, diagram, error)) &&
           (diagram->face_count || hg_fold_frame_faces(pattern, diagram, error));
}

static bool read_form(const struct frame_survey *survey, size_t number, struct hg_pattern_import *import,
                      struct hg_error *error)
{
    struct hg_diagram *diagram = &import->diagram;
    const struct hg_fold_frame form = frame_of(survey, number);
    if (!read_shape(form, diagram, error))
        return false;

    /* A form that is still open may be its own sheet, but a pattern knows more. */
    for (enum kind kind = PATTERN; kind <= OPEN_FORM; kind++)
        for (size_t i = 0; i < survey->count && diagram->points.count == 0; i++)
            if (survey->kinds[i] == kind && is_sheet_of(frame_of(survey, i), form) &&
                !add_sheet(frame_of(survey, i), form, import, error))
                return false;

    if (diagram->face_count == 0 && (diagram->points.count == 0 || hg_fold_frame_get(form, "faceOrders")))
        return hg_fail(error, "the folded form has no faces_vertices; export it with its faces, or give its pattern");
    return hg_fold_frame_orders(form, diagram, error) || fail_in_frame(number, error);
}

bool hg_fold_read(const json_t *file, struct hg_pattern_import *import, struct hg_error *error)
{
    struct hg_diagram *diagram = &import->diagram;
    const char *name = import->text.name;
    struct frame_survey survey = {.file = file, .count = 1 + json_array_size(json_object_get(file, "file_frames"))};
    survey.kinds = HG_NEW(diagram->arena, enum kind, survey.count);
    survey.is_template = HG_NEW(diagram->arena, bool, survey.count);
    size_t *forms = HG_NEW(diagram->arena, size_t, survey.count);
    import->is_fold = true;
    if (!hg_arena_ok(diagram->arena, error) || !survey_frames(&survey, error))
        return hg_fail_at(error, "%s", name);

    /* An open form with no pattern beside it is a pattern under the wrong name. */
    size_t pattern = find_kind(&survey, PATTERN);
    size_t form_count = 0;
    for (size_t i = 0; i < survey.count; i++)
        if (!survey.is_template[i] &&
            (survey.kinds[i] == FOLDED || (survey.kinds[i] == OPEN_FORM && pattern != SIZE_MAX)))
            forms[form_count++] = i;

    size_t state = 0;
    if (form_count)
        return hg_import_pick_state(import, form_count, &state, error) &&
               (read_form(&survey, forms[state], import, error) || hg_fail_at(error, "%s", name));

    pattern = pattern == SIZE_MAX ? find_kind(&survey, OPEN_FORM) : pattern;
    if (pattern == SIZE_MAX)
        return hg_fail(error, "%s: is JSON, but has neither FOLD's vertices_coords nor Oriedita's lineSegments", name);
    if (!read_shape(frame_of(&survey, pattern), diagram, error))
        return hg_fail_at(error, "%s", name);
    import->level_axis = lay_down(diagram);
    return true;
}
