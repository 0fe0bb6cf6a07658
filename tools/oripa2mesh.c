/* oripa2mesh: start a stream with folded paper. */
#include "fold/pattern/convert.h"
#include "fold/pattern/display.h"
#include "formats/origami/origami.h"
#include "formats/text/text.h"

#include <string.h>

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
    struct hg_pattern_report asked = {0};
    hg_command_settings(command, hg_pattern_options, &settings);
    hg_command_settings(command, hg_fault_options, &settings);
    hg_command_settings(command, hg_pattern_reports, &asked);

    const char *path = hg_command_input(command);
    struct hg_arena *arena = &command->memory;
    struct hg_fold_result result;
    struct hg_scene scene;
    if (!hg_origami_read(path, &settings, asked.count, arena, &result, error))
        return false;
    if (!command->writes_stream)
        return print_report(command, &result, asked.count, error);
    return hg_origami_to_scene(&result.origami, hg_object_name(path, "paper", arena), arena, &scene, error) &&
           hg_display_paper(&scene, arena, error) &&
           hg_command_put_scene(command, &scene, &(struct hg_chunk_list){0}, error);
}

int main(int argc, char **argv)
{
    return hg_tool_main(argc, argv, &hg_oripa2mesh, run);
}
