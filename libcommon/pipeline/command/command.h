/* What every tool's main does: read the command line, print help, run, report, and choose the exit status. */
#ifndef HG_PIPELINE_COMMAND_COMMAND_H
#define HG_PIPELINE_COMMAND_COMMAND_H

#include "scene/settings.h"
#include "stream/writer.h"

enum { HG_MAX_TABLES = 24 };

struct hg_program {
    const char *name;
    const char *operands; /* for the usage line; "..." at its end allows more than one */
    const char *summary;
    const char *example;                            /* a shell command; or NULL */
    const char *version;                            /* NULL in hanga's own tools */
    const char *topic;                              /* under which a front end's help lists its options; or NULL */
    const struct hg_option *options[HG_MAX_TABLES]; /* tables, ending with NULL */
    const struct hg_option *own_options;            /* a table that a front end neither takes nor hands on; or NULL */
    const struct hg_option *reports;                /* the same, of flags that ask for text in place of a stream */
    const struct hg_front_end *front_end;           /* NULL unless it runs other programs */
    bool writes_stream;
};

/* A subject for --help=NAME. */
struct hg_topic {
    const char *name, *summary;
    const char *text; /* printed as it is, before the options of the programs that have this topic; or NULL */
};

/* What a program that runs the stages has besides. Each list ends with an item that is zero. */
struct hg_front_end {
    const struct hg_program *stages; /* whose options it takes too */
    const struct hg_topic *topics;
    const char *const *examples;       /* for --help, after the program's own */
    const char *const *common_options; /* the names of those that plain --help shows */
};

/* Options that say where and how a tool runs. They change no chunk, and stay out of the history. */
struct hg_run_settings {
    const char *output;
    bool pack;
    int threads;
    int backend; /* an hg_backend */
};

extern const struct hg_option hg_output_options[];
extern const struct hg_option hg_pack_options[];
extern const struct hg_option hg_machine_options[];

/* --default NAME=VALUE, which is how a style's presets reach a stage. */
extern const struct hg_option hg_preset_options[];

struct hg_command {
    const struct hg_program *program;
    struct hg_setting_list settings; /* every option as it was given; each has been checked */
    struct hg_setting_list presets;  /* what those among them that are --default say */
    HG_LIST(const char *) operands;
    struct hg_run_settings run;
    bool writes_stream;      /* the program does, and no report was asked for */
    struct hg_writer writer; /* open, if so */
    struct hg_arena memory;  /* lasts for the run */
};

typedef bool hg_tool(struct hg_command *command, struct hg_error *error);

/* Returns the exit status. The tool finishes the writer; if it fails, the writer is abandoned for it. */
int hg_tool_main(int argc, char **argv, const struct hg_program *program, hg_tool *tool);

/* An option of the program itself; NULL if it has none by that name. */
const struct hg_option *hg_program_option(const struct hg_program *program, const char *name);

/* Fills a zeroed settings struct from the defaults, the presets and the command line alone. */
void hg_command_settings(const struct hg_command *command, const struct hg_option *table, void *settings);

/* The first operand, or NULL for standard input. */
const char *hg_command_input(const struct hg_command *command);

/* Adds this run to the history. A source lists its operands too; a filter's is only where the stream came from. */
bool hg_command_put_history(struct hg_command *command, bool with_operands, struct hg_error *error);

/* For a source: writes the history, a scene and any other chunks, and finishes the stream. */
bool hg_command_put_scene(struct hg_command *command, const struct hg_scene *scene, const struct hg_chunk_list *others,
                          struct hg_error *error);

#endif
