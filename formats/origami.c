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

bool hg_origami_read(const char *path, const struct hg_pattern_settings *settings, bool count, struct hg_arena *arena,
                     struct hg_fold_result *result, struct hg_error *error)
{
    struct hg_file file;
    struct hg_design design = {.settings = settings, .diagram.arena = arena};
    struct hg_diagram *diagram = &design.diagram;
    const struct hg_fold_request request = {settings->state, count, settings->time_limit, settings->tolerance};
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
        ok = hg_fold_complete(&result->origami, diagram->orders.items, diagram->orders.count, &request, arena, error);
    } else if (ok) {
        ok = hg_fold_flat(&sheet.pattern, &request, arena, result, error);
    }
    return (ok && (!settings->mirror || hg_origami_mirror(&result->origami, arena, error))) ||
           hg_fail_at(error, "%s", file.name);
}
