#include "formats/origami.h"

#include "fold/assemble.h"
#include "fold/unfold.h"
#include "formats/fold.h"
#include "formats/ormat.h"

#include <string.h>

static bool read_json(struct hg_design *design, struct hg_error *error)
{
    json_error_t fault;
    json_t *file = json_loads(design->text.next, JSON_DECODE_INT_AS_REAL, &fault);
    if (!file)
        return hg_fail(error, "%s:%d: is not valid JSON at column %d: %s", design->text.name, fault.line, fault.column,
                       fault.text);
    const bool ok = hg_fold_read(file, design, error);
    json_decref(file);
    return ok;
}

static int compare_orders(const void *left, const void *right)
{
    const struct hg_face_order *a = left;
    const struct hg_face_order *b = right;
    return hg_compare_ends((uint32_t[]){a->face, a->other}, (uint32_t[]){b->face, b->other});
}

static bool take_listed_orders(struct hg_origami *origami, struct hg_diagram *diagram, struct hg_error *error)
{
    const struct hg_pattern *p = &origami->pattern;
    struct hg_face_order *orders = diagram->orders.items;
    struct hg_vec3 *normals = HG_NEW(diagram->arena, struct hg_vec3, p->face_count);
    uint32_t *offsets = HG_NEW(diagram->arena, uint32_t, p->face_count + 1);
    uint32_t *seconds = HG_NEW(diagram->arena, uint32_t, diagram->orders.count);
    uint8_t *sides = HG_NEW(diagram->arena, uint8_t, diagram->orders.count);
    if (!hg_arena_ok(diagram->arena, error))
        return false;
    for (size_t f = 0; f < p->face_count; f++)
        normals[f] =
            hg_polygon_normal(origami->positions, p->corners + p->offsets[f], p->offsets[f + 1] - p->offsets[f]);
    for (struct hg_face_order *o = orders; o < orders + diagram->orders.count; o++)
        if (o->face > o->other)
            *o = (struct hg_face_order){o->other, o->face,
                                        hg_dot(normals[o->face], normals[o->other]) > 0 ? -o->side : o->side};
    hg_sort(orders, diagram->orders.count, sizeof *orders, compare_orders);

    uint32_t count = 0;
    for (size_t i = 0; i < diagram->orders.count; i++) {
        if (i && !compare_orders(&orders[i - 1], &orders[i]))
            continue;
        const bool first = orders[i].side > 0;
        const bool second = first != (hg_dot(normals[orders[i].face], normals[orders[i].other]) > 0);
        seconds[count] = orders[i].other;
        sides[count] = (uint8_t)((first ? HG_FIRST_IN_FRONT : 0) | (second ? HG_SECOND_IN_FRONT : 0));
        offsets[orders[i].face + 1] = ++count;
    }
    for (size_t f = 0; f < p->face_count; f++)
        offsets[f + 1] = HG_MAX(offsets[f], offsets[f + 1]);
    origami->layers = (struct hg_layers){p->face_count + 1, offsets, count, seconds, sides};
    return true;
}

bool hg_origami_read(const char *path, const struct hg_pattern_settings *settings, bool count, struct hg_arena *arena,
                     struct hg_fold_result *result, struct hg_error *error)
{
    struct hg_file file;
    struct hg_design design = {.settings = settings, .diagram.arena = arena};
    struct hg_diagram *diagram = &design.diagram;
    (void)count;
    *result = (struct hg_fold_result){0};
    if (!hg_file_read(path, arena, &file, error) || !hg_text_open(&file, arena, &design.text, error))
        return false;
    const bool is_json = design.text.next[strspn(design.text.next, " \t\n")] == '{';
    if (!(is_json ? read_json(&design, error) : hg_ormat_read(&design, error)))
        return false;
    if (!diagram->face_count)
        return hg_fail(error, "%s: lists no faces", file.name);

    struct hg_origami sheet;
    if (diagram->points.count)
        hg_diagram_wind(diagram);
    bool ok = (diagram->points.count || hg_unfold(diagram, error)) && hg_assemble(diagram, &sheet, error);
    if (ok && design.state_count) {
        result->origami = sheet;
        result->states = hg_arena_format(arena, "%zu", design.state_count);
        ok = take_listed_orders(&result->origami, diagram, error);
    } else if (ok) {
        ok = hg_fail(error, "is a crease pattern, which this build cannot fold; give a folded shape");
    }
    return (ok && (!settings->mirror || hg_origami_mirror(&result->origami, arena, error))) ||
           hg_fail_at(error, "%s", file.name);
}
