#include "formats/origami/pattern_folding.h"

#include "base/output.h"
#include "fold/pattern/assemble.h"
#include "fold/pattern/curves.h"
#include "fold/pattern/outline.h"
#include "fold/pattern/planar.h"
#include "fold/pattern/tracing.h"
#include "fold/pose/shaping.h"
#include "formats/origami/faults.h"

#include <stdlib.h>

enum { CURVE_ATTEMPTS = 8 };

/* Shares of the drawing's size. Curves that are meant to meet miss by up to the first, and their chords by the second.
 */
static const double curve_tolerance = 2e-3, chord_tolerance = 5e-4;

/* A drawing that does not fold is tried again with these, in case its rounding has left slivers. */
static const double further_tolerances[] = {1e-6, 3e-6, 1e-5, 3e-5, 1e-4, 3e-4, 1e-3};

static const double least_opening = 1; /* degrees */
static const double worrying_strain = 0.05, worrying_crossing = 0.02, worrying_shortfall = 0.75;

/* One way to read a drawing. */
struct tracing_attempt {
    const struct hg_pattern_import *import;
    double tolerance; /* NaN to find it out */
    bool is_spatial;
    struct hg_progress *progress;
};

static double size_of(const struct hg_diagram *drawing)
{
    return hg_box_longest_side(hg_points_bounds(drawing->points.items, drawing->points.count));
}

/* Curves that touch cross at will, and may need another tolerance. What is said of their chords would not help. */
static bool arrange_curves(const struct tracing_attempt *attempt, struct hg_diagram *graph)
{
    struct hg_error *error = attempt->progress->error;
    FILE *log = error->log;
    const struct hg_diagram drawing = *graph;
    error->log = NULL;
    bool ok = false;
    for (int i = 0; i < CURVE_ATTEMPTS && !ok && !attempt->progress->stopped; i++) {
        const double size = size_of(&drawing) * pow(0.8, i);
        ok = hg_planar_graph(&drawing, hg_given(attempt->tolerance) ? attempt->tolerance : curve_tolerance * size,
                             graph, attempt->progress) &&
             hg_curves_resample(graph, error);
        const struct hg_diagram chords = *graph;
        ok = ok && hg_planar_graph(&chords, chord_tolerance * size, graph, attempt->progress);
    }
    error->log = log;
    return ok;
}

static bool arrange(const struct tracing_attempt *attempt, struct hg_diagram *graph)
{
    const struct hg_pattern_import *import = attempt->import;
    struct hg_diagram drawing = *graph = import->diagram;
    drawing.is_spatial = graph->is_spatial = attempt->is_spatial;
    hg_progress_begin(attempt->progress, "reading the lines", 0);
    if (!(import->curve_line ? arrange_curves(attempt, graph)
                             : hg_planar_graph(&drawing, attempt->tolerance, graph, attempt->progress)))
        return false;

    struct hg_diagram framed = *graph;
    if (hg_outline_frame(&framed) && !hg_planar_graph(&framed, attempt->tolerance, graph, attempt->progress))
        return false;
    if (import->may_be_cuts && hg_planar_guess_cuts(graph))
        hg_warn(attempt->progress->error, "%s: green lines are taken as cuts, since they cannot be folds; see --green",
                import->text.name);
    if (graph->is_spatial && hg_planar_guess_rulings(graph))
        hg_warn(attempt->progress->error,
                "%s: inner border lines are taken as lines where the paper bends, since as cuts they would part it",
                import->text.name);
    return true;
}

/* On failure the pattern has at least the points that the faults name. */
static bool make_pattern(const struct tracing_attempt *attempt, struct hg_pattern *pattern,
                         struct hg_fault_list *faults)
{
    struct hg_error *error = attempt->progress->error;
    struct hg_diagram graph = attempt->import->diagram;
    if (graph.face_count == 0) {
        if (!arrange(attempt, &graph))
            return false;
        pattern->points = graph.points.items;
        if (!hg_trace_faces(&graph, faults, error))
            return false;
    }

    struct hg_origami sheet;
    if (!hg_assemble(&graph, &sheet, error))
        return false;
    *pattern = sheet.pattern;
    return true;
}

/* Completes the message of a pattern that did not fold, and draws its faults if that was asked for. */
static void explain(const struct hg_pattern_import *import, const struct hg_pattern *pattern,
                    const struct hg_fault_list *faults, const char *advice, struct hg_error *error)
{
    struct hg_arena *arena = import->diagram.arena;
    const char *path = import->settings->faults;
    const char *picture = "--faults FILE.svg draws the places";
    if (faults->count == 0)
        return;
    if (path) {
        const struct hg_bytes text = hg_faults_draw(import, pattern, faults, arena);
        struct hg_error trouble = *error;
        const bool saved = hg_arena_ok(arena, &trouble) && hg_output_save(path, text.items, text.count, &trouble);
        picture =
            saved ? hg_arena_format(arena, "%s marks the places", path) : hg_arena_format(arena, "%s", trouble.message);
    }

    hg_faults_name(import, pattern, faults, error);
    hg_error_set(error, error->status, "%s", hg_arena_format(arena, "%s%s (%s)", error->message, advice, picture));
}

/* Only a tolerance that gives another graph is worth folding. The first failure's message stays. */
static bool fold_less_strictly(struct tracing_attempt attempt, size_t vertex_count,
                               const struct hg_fold_request *request, struct hg_fold_result *result)
{
    struct hg_error *error = attempt.progress->error;
    const struct hg_error first = *error;
    const struct hg_diagram *drawing = &attempt.import->diagram;
    struct hg_fold_result other = {0};
    bool is_folded = false;
    error->log = NULL;
    for (size_t i = 0; i < HG_COUNT(further_tolerances) && !is_folded; i++) {
        struct hg_pattern pattern = {0};
        attempt.tolerance =
            strtod(hg_arena_format(drawing->arena, "%.1g", further_tolerances[i] * size_of(drawing)), NULL);
        if (!make_pattern(&attempt, &pattern, &(struct hg_fault_list){0}) || pattern.vertex_count >= vertex_count)
            continue;
        vertex_count = pattern.vertex_count;
        is_folded = hg_fold_flat(&pattern, request, drawing->arena, &other, error);
    }

    *error = first;
    if (is_folded) {
        *result = other;
        hg_warn(error, "%s: folds only with its slivers closed, as by --vertex-tolerance %g", attempt.import->text.name,
                attempt.tolerance);
    }
    return is_folded;
}

/* Fails with faults if the cause is in the pattern. */
static bool fold_flat(const struct tracing_attempt *attempt, const struct hg_fold_request *request,
                      struct hg_pattern *pattern, struct hg_fold_result *result)
{
    const struct hg_diagram *drawing = &attempt->import->diagram;
    if (!make_pattern(attempt, pattern, &result->faults))
        return false;

    struct hg_crease *creases =
        hg_arena_copy(drawing->arena, pattern->creases, pattern->crease_count * sizeof *creases);
    if (!hg_arena_ok(drawing->arena, attempt->progress->error))
        return false;
    for (size_t i = 0; i < pattern->crease_count; i++)
        creases[i].opening = 0;
    pattern->creases = creases;

    return hg_fold_flat(pattern, request, drawing->arena, result, attempt->progress->error) ||
           (result->faults.count && drawing->face_count == 0 && !hg_given(attempt->tolerance) &&
            fold_less_strictly(*attempt, pattern->vertex_count, request, result));
}

static bool fold_in_space(const struct tracing_attempt *attempt, double share, struct hg_fold_result *result)
{
    const struct hg_pattern_import *import = attempt->import;
    const struct hg_error *error = attempt->progress->error;
    struct hg_damage damage = {0};
    if (!hg_fold_in_space(&result->origami, share, &damage, attempt->progress, import->diagram.arena))
        return false;

    if (damage.strain > worrying_strain)
        hg_warn(error, "%s: the creases near %.4g,%.4g cannot fold so far unless the paper stretches, by %.1f%%",
                import->text.name, damage.place.x, import->is_fold ? damage.place.y : 0 - damage.place.y,
                100 * damage.strain);
    if (damage.shortfall > worrying_shortfall)
        hg_warn(error, "%s: the creases hold each other back, and reach only %.0f%% of what is asked",
                import->text.name, 100 - 100 * damage.shortfall);
    if (damage.crossing > worrying_crossing)
        hg_warn(error,
                "%s: at these angles the paper passes through itself, by %.1f%% of the sheet; try a smaller --folded",
                import->text.name, 100 * damage.crossing);
    result->origami.is_partial = share < 1;
    result->origami.share = share;
    result->is_shaped = true;
    result->states = result->states ? result->states : "1";
    return true;
}

static bool trace_and_fold_in_space(struct tracing_attempt attempt, double share, struct hg_fold_result *result)
{
    *result = (struct hg_fold_result){0};
    attempt.is_spatial = true;
    if (make_pattern(&attempt, &result->origami.pattern, &result->faults))
        return fold_in_space(&attempt, share, result);
    explain(attempt.import, &result->origami.pattern, &result->faults, "", attempt.progress->error);
    return false;
}

static bool has_angles(const struct hg_diagram *diagram)
{
    for (size_t i = 0; i < diagram->lines.count; i++)
        if (diagram->lines.items[i].opening > least_opening)
            return true;
    return false;
}

bool hg_import_fold(const struct hg_pattern_import *import, const struct hg_fold_request *request,
                    struct hg_fold_result *result, struct hg_error *error)
{
    const struct hg_pattern_settings *settings = import->settings;
    const struct tracing_attempt attempt = {import, settings->tolerance, .progress = request->progress};
    const double asked = hg_folding_furthest(&settings->folding);
    const bool is_asked = hg_given(asked);
    const double share = is_asked ? asked / 100 : 1;
    const bool is_angled = has_angles(&import->diagram) && !settings->is_flat && !settings->state;
    if (is_angled || (is_asked && (import->curve_line || share == 0)))
        return trace_and_fold_in_space(attempt, share, result);
    if (import->curve_line)
        return hg_fail(error,
                       "the crease on line %zu is curved, so it cannot be folded flat; try --folded 50, which folds "
                       "every crease part of the way",
                       import->curve_line);

    /* The flat state settles the unassigned creases and the layers, also for a sheet that stops short of it. */
    struct hg_pattern pattern = {0};
    FILE *log = error->log;
    error->log = is_asked ? NULL : log;
    const bool is_flat = fold_flat(&attempt, request, &pattern, result);
    error->log = log;
    if (is_flat)
        return share == 1 || fold_in_space(&attempt, share, result);
    if (is_asked && result->faults.count)
        return trace_and_fold_in_space(attempt, share, result);
    explain(import, &pattern, &result->faults, "; or try --folded 90, for a pattern that is not meant to lie flat",
            error);
    return false;
}

bool hg_import_refold(const struct hg_pattern_import *import, struct hg_progress *progress,
                      struct hg_fold_result *result)
{
    const double share = hg_folding_furthest(&import->settings->folding) / 100;
    return !hg_given(share) || (share == 1 && !result->origami.is_partial) ||
           fold_in_space(&(struct tracing_attempt){import, .progress = progress}, share, result);
}
