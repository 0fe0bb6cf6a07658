/* oripa2mesh: start a stream with folded paper. */
#include "fold/pattern/convert.h"
#include "fold/pattern/display.h"
#include "formats/origami/origami.h"
#include "formats/text/text.h"
#include "pipeline/stage/outlook.h"

#include <string.h>

/* It stays text, since a pattern may have more states than any number type holds. */
static bool parse_state(const struct hg_option *option, const char *text, void *member, struct hg_error *error)
{
    (void)option;
    *(const char **)member = text;
    return (*text && !text[strspn(text, "0123456789")]) || hg_fail(error, "'%s' is not a whole number from 0 up", text);
}

static const struct hg_option_type state_type = {"N", 0, parse_state};

#define HG_SETTINGS struct hg_pattern_settings
static const struct hg_option pattern_options[] = {
    {"state", &state_type, offsetof(HG_SETTINGS, state),
     .help = "which of the folded states to take, from 0, the default"},
    {HG_OPTION("mirror", flag, mirror, NULL), .help = "give the model's mirror image, left for right"},
    {HG_OPTION("auxiliary", flag, auxiliary, NULL),
     .help = "keep a drawing's auxiliary lines as flat creases, which --hinge can bend"},
    {HG_OPTION("vertex-tolerance", number, tolerance, NULL), .most = HG_MAX_COORDINATE,
     .help = "points this near are one, in the pattern's units; without it, that is found from the drawing"},
    {HG_OPTION("fold-flat", flag, is_flat, NULL),
     .help = "fold every crease flat, whatever angle the pattern gives it"},
    {HG_OPTION("green", choice, green, "auto"), .choices = HG_CHOICES("auto", "cut", "unassigned"),
     .help = "what a green line in an SVG pattern is"},
    {0},
};

static const struct hg_option fault_options[] = {
    {HG_OPTION("faults", file, faults, NULL),
     .help = "if the pattern does not fold, write an SVG file by this name that marks the places"},
    {0},
};
#undef HG_SETTINGS

struct pattern_report {
    bool report, count;
};

#define HG_SETTINGS struct pattern_report
static const struct hg_option pattern_reports[] = {
    {HG_OPTION("report", flag, report, NULL),
     .help = "in place of a stream, print the numbers of faces and of overlapping pairs, as JSON"},
    {HG_OPTION("count", flag, count, NULL), .help = "print that report, with the number of folded states"},
    {0},
};
#undef HG_SETTINGS

static bool print_report(struct hg_command *command, const struct hg_fold_result *result, bool with_states,
                         struct hg_error *error)
{
    struct hg_arena *arena = &command->memory;
    const char *text =
        hg_arena_format(arena, "{\"faces\": %zu, \"overlapping_pairs\": %zu%s}\n", result->origami.pattern.face_count,
                        result->origami.layers.pair_count,
                        with_states ? hg_arena_format(arena, ", \"states\": \"%s\"", result->states) : "");
    return hg_arena_ok(arena, error) && hg_output_save(command->run.output, text, strlen(text), error);
}

static bool run(struct hg_command *command, struct hg_error *error)
{
    struct hg_pattern_settings settings = {0};
    struct pattern_report asked = {0};
    hg_command_settings(command, pattern_options, &settings);
    hg_command_settings(command, hg_folding_options, &settings.folding);
    hg_command_settings(command, fault_options, &settings);
    hg_command_settings(command, pattern_reports, &asked);

    const char *path = hg_command_input(command);
    struct hg_arena *arena = &command->memory;
    struct hg_fold_result result;
    struct hg_scene scene;
    if (!hg_origami_read(path, &settings, asked.count, arena, &result, error))
        return false;
    if (!command->writes_stream)
        return print_report(command, &result, asked.count, error);
    return hg_origami_to_scene(&result.origami, hg_object_name(path, "paper", arena), arena, &scene, error) &&
           hg_display_paper(&scene, result.is_shaped, arena, error) &&
           hg_command_put_scene(command, &scene, &(struct hg_chunk_list){0}, error);
}

static const char *why_unused(const struct hg_outlook *outlook, const char *option)
{
    const bool is_ours = hg_tables_find(HG_TABLES(pattern_options, fault_options), option);
    return is_ours && !outlook->inputs.is_one_pattern ? "unless the only input is a crease pattern" : NULL;
}

const struct hg_stage hg_oripa2mesh = {
    .name = "oripa2mesh",
    .role = HG_SOURCE,
    .operands = "[PATTERN]",
    .summary = "Folds a crease pattern (.opx, .cp, .ori, .svg, .fold), or reads a folded shape (.ormat, .fold), and "
               "starts a stream with its mesh and its layers.",
    .example = "oripa2mesh examples/origami/crane.opx -o crane.hgs",
    .title = "Crease Pattern",
    .topic = "origami",
    .options = HG_TABLES(pattern_options, hg_folding_options),
    .command_options = HG_TABLES(fault_options),
    .reports = pattern_reports,
    .makes = HG_LAYOUTS(&hg_vertex_layout, &hg_graph_layout, &hg_paper_layout, &hg_layer_layout),
    .input = HG_KIND_PAPER,
    .why_unused = why_unused,
    .callbacks = HG_CALLBACKS(.run = run),
};
