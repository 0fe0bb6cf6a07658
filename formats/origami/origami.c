#include "formats/origami/origami.h"

#include "fold/pattern/assemble.h"
#include "fold/pattern/convert.h"
#include "fold/pattern/tracing.h"
#include "fold/pattern/unfold.h"
#include "formats/origami/cp.h"
#include "formats/origami/fold.h"
#include "formats/origami/opx.h"
#include "formats/origami/ori.h"
#include "formats/origami/ormat.h"
#include "formats/origami/pattern_folding.h"
#include "formats/origami/svg_pattern.h"
#include "pipeline/input/sniff.h"

#include <ctype.h>
#include <string.h>

#define FORMATS "give a .opx, .cp, .ori, .svg, .fold or .ormat file"

static bool read_json(struct hg_pattern_import *import, struct hg_error *error)
{
    json_error_t fault;
    json_t *file = json_loads(import->text.next, JSON_DECODE_INT_AS_REAL, &fault);
    if (!file)
        return hg_fail(error, "%s:%zu: is not valid JSON at column %d: %s", import->text.name,
                       import->text.line + (size_t)HG_MAX(fault.line, 1), fault.column,
                       json_error_code(&fault) == json_error_null_character ? "a string holds \\u0000; take that out"
                                                                            : fault.text);
    const bool ok =
        json_object_get(file, "lineSegments") ? hg_ori_read(file, import, error) : hg_fold_read(file, import, error);
    json_decref(file);
    return ok;
}

static bool read_xml(struct hg_pattern_import *import, struct hg_error *error)
{
    struct hg_arena tree = {0};
    struct hg_xml xml;
    bool ok = hg_xml_read(&import->text, &tree, &xml, error);
    if (ok && hg_xml_is(xml.items[0], "svg"))
        ok = hg_svg_pattern_read(&xml, import, error);
    else if (ok && hg_xml_is(xml.items[0], "java"))
        ok = hg_opx_read(&xml, import, error);
    else if (ok)
        ok = hg_fail(error, "%s: is XML of <%.40s>, not of <svg> or <java>; " FORMATS, import->text.name,
                     xml.items[0]->name);
    hg_arena_free(&tree);
    return ok;
}

/* Passes over blank lines and # comments, to what tells the format. */
static void skip_preamble(struct hg_text *text)
{
    for (;;)
        if (*text->next == '#')
            text->next = strchrnul(text->next, '\n');
        else if (hg_is_space(*text->next))
            text->line += *text->next++ == '\n';
        else
            return;
}

static bool read_import(const char *path, struct hg_pattern_import *import, struct hg_error *error)
{
    struct hg_file file;
    if (!hg_file_read(path, import->diagram.arena, &file, error))
        return false;

    /* A folded shape may start as OBJ does, and a pattern in JSON as glTF does, so for those the name must agree. */
    const enum hg_file_kind kind = hg_kind_by_start(file.bytes);
    const bool is_model = kind >= HG_KIND_OBJ && kind == hg_kind_by_name(file.name);
    if (kind == HG_KIND_STREAM || (is_model && kind != HG_KIND_OBJ))
        return hg_refuse_kind(file.name, kind, error);
    if (!hg_text_open(&file, import->diagram.arena, &import->text, error))
        return false;

    skip_preamble(&import->text);
    const char *start = import->text.next;
    if (*start == '{')
        return read_json(import, error);
    if (*start == '<')
        return read_xml(import, error);
    if (hg_after_keyword(start, "v"))
        return hg_ormat_read(import, error) || (is_model && hg_refuse_kind(file.name, kind, error));
    if (isdigit((unsigned char)start[*start == '-']))
        return hg_cp_read(import, error);
    if (is_model)
        return hg_refuse_kind(file.name, kind, error);
    return *start ? hg_fail(error, "%s:%zu: is neither a crease pattern nor a folded shape; " FORMATS, file.name,
                            import->text.line + 1)
                  : hg_fail(error, "%s: is empty", file.name);
}

static bool fold_pattern(struct hg_pattern_import *import, const struct hg_fold_request *request,
                         struct hg_fold_result *result, struct hg_error *error)
{
    struct hg_diagram *diagram = &import->diagram;
    if (diagram->lines.count == 0 && diagram->face_count == 0)
        return hg_fail(error, "has no border, folds or faces; auxiliary lines do not count");
    if (diagram->face_count && !hg_accept_faces(diagram)) {
        hg_warn(error, "%s: its faces do not match its edges, so they are found anew", import->text.name);
        diagram->face_count = 0;
    }
    return hg_import_fold(import, request, result, error);
}

/* Finds how much of its design a shape has reached. If it came with none, the shape itself is the design. */
static bool take_design(struct hg_origami *origami, const struct hg_crease *design, struct hg_arena *arena,
                        struct hg_error *error)
{
    struct hg_pattern *pattern = &origami->pattern;
    struct hg_crease *creases = hg_arena_copy(arena, pattern->creases, pattern->crease_count * sizeof *creases);
    double reached = 0;
    double meant = 0;
    for (size_t i = 0; i < pattern->crease_count && creases; i++) {
        const double angle = hg_origami_fold_angle(origami, &creases[i]);
        if (creases[i].assignment == HG_UNASSIGNED && fabs(angle) > 1 && fabs(angle) < 179)
            creases[i].assignment = angle > 0 ? HG_VALLEY : HG_MOUNTAIN;
        if (!design)
            creases[i].opening = 180 - fabs(angle);
        else if (creases[i].assignment == HG_FLAT)
            creases[i] = design[i];
        if (hg_is_fold(creases[i].assignment)) {
            reached += fabs(angle);
            meant += fabs(hg_crease_angle(&creases[i]));
        }
    }
    pattern->creases = creases;
    origami->is_partial = reached < 0.999 * meant;
    origami->share = origami->is_partial ? reached / meant : 1;
    return hg_arena_ok(arena, error);
}

static bool complete_shape(struct hg_pattern_import *import, struct hg_fold_request request,
                           struct hg_fold_result *result, struct hg_error *error)
{
    struct hg_diagram *diagram = &import->diagram;
    if (diagram->points.count)
        hg_diagram_wind(diagram);
    if (diagram->face_count == 0 && !hg_trace_faces(diagram, &result->faults, error))
        return false;

    /* The states of a folded shape are the frames of its file. */
    request.state = NULL;
    request.count = false;
    result->states = hg_arena_format(diagram->arena, "%zu", import->state_count);
    struct hg_origami *origami = &result->origami;
    if ((diagram->points.count == 0 && !hg_unfold(diagram, error)) || !hg_assemble(diagram, origami, error))
        return false;

    const struct hg_crease *design = origami->pattern.creases;
    return hg_fold_complete(origami, diagram->orders.items, diagram->orders.count, &request, diagram->arena, error) &&
           take_design(origami, import->has_design ? design : NULL, diagram->arena, error) &&
           hg_import_refold(import, request.progress, result);
}

bool hg_origami_read(const char *path, const struct hg_pattern_settings *settings, bool count, struct hg_arena *arena,
                     struct hg_fold_result *result, struct hg_error *error)
{
    struct hg_pattern_import import = {.settings = settings, .diagram.arena = arena};
    struct hg_progress progress = hg_progress_start(settings->folding.time_limit, error);
    const struct hg_fold_request request = {settings->state, count, &progress, settings->tolerance};
    *result = (struct hg_fold_result){0};
    if (!read_import(path, &import, error) || !hg_arena_ok(arena, error))
        return false;
    if (HG_MAX(import.diagram.lines.count, import.diagram.face_count) > HG_MAX_CREASES)
        return hg_fail(error, "%s: has more than the limit of %d lines or faces; check that it is one sheet",
                       import.text.name, HG_MAX_CREASES);

    const bool ok = import.state_count ? complete_shape(&import, request, result, error)
                                       : fold_pattern(&import, &request, result, error);
    return (ok && (!settings->mirror || hg_origami_mirror(&result->origami, arena, error))) ||
           hg_fail_at(error, "%s", import.text.name);
}
