#include "pipeline/stage/stage.h"

#include <string.h>

const char *const hg_droppable_tags[] = {"FACE", "LINE", "REFI", "SEGM", "STRK", "COLR",       "FILL", "RULE",
                                         "VEIL", "SHAD", "MARK", "DSGN", "TEXT", HG_TAG_GRAPH, NULL};

#define HG_SETTINGS struct hg_filter_settings
const struct hg_option hg_filter_options[] = {
    {HG_OPTION("keep", flag, keep, NULL), .help = "pass on the chunks that a stage has used up"},
    {HG_OPTION("drop", set, drop, NULL), .choices = hg_droppable_tags,
     .help = "leave out chunks that no later stage needs"},
    {0},
};
#undef HG_SETTINGS

static void add_tables(struct hg_program *program, const struct hg_option *const *tables)
{
    size_t count = 0;
    while (program->options[count])
        count++;
    for (; tables && *tables && count + 1 < HG_MAX_TABLES; tables++)
        program->options[count++] = *tables;
}

struct hg_program hg_stage_program(const struct hg_stage *stage)
{
    struct hg_program program = {.name = stage->name,
                                 .operands = stage->operands ? stage->operands : "[STREAM]",
                                 .summary = stage->summary,
                                 .example = stage->example,
                                 .topic = stage->topic,
                                 .own_options = stage->own_options,
                                 .reports = stage->reports,
                                 .writes_stream = stage->role != HG_SINK && stage->role != HG_EXPORTER};
    add_tables(&program, stage->options);
    add_tables(&program, stage->command_options);
    if (stage->runs) {
        add_tables(&program, stage->runs->options);
        add_tables(&program, stage->runs->command_options);
    }
    add_tables(&program, HG_TABLES(hg_output_options, program.writes_stream ? hg_pack_options : NULL));
    if (stage->role == HG_SINK)
        add_tables(&program, HG_TABLES(hg_format_options, stage->output == HG_FORMAT_SVG ? NULL : hg_rate_options,
                                       hg_raster_options));
    if (stage->role == HG_FILTER)
        add_tables(&program, HG_TABLES(hg_filter_options));
    if (stage->role == HG_FILTER || stage->role == HG_SINK)
        add_tables(&program, HG_TABLES(hg_preset_options));
    if (stage->takes_machine_options)
        add_tables(&program, HG_TABLES(hg_machine_options));
    return program;
}

const struct hg_option *hg_stage_option(const struct hg_stage *stage, const char *name)
{
    const struct hg_program program = hg_stage_program(stage);
    return hg_program_option(&program, name);
}

bool hg_layouts_have(const struct hg_layout *const *layouts, const char *tag)
{
    for (; layouts && *layouts; layouts++)
        if (strcmp((*layouts)->tag, tag) == 0)
            return true;
    return false;
}

bool hg_stage_looks_at(const struct hg_stage *stage, const char *tag)
{
    return hg_layouts_have(stage->needs, tag) || hg_layouts_have(stage->reads, tag);
}
