#include "pipeline/command/command.h"

#include "base/heap.h"
#include "base/parallel.h"
#include "pipeline/command/help.h"
#include "pipeline/command/output_checks.h"
#include "pipeline/process/process.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

#define HG_SETTINGS struct hg_run_settings
const struct hg_option hg_output_options[] = {
    {HG_OPTION("output", file, output, NULL), .letter = 'o', .help = "the file to write, or - for standard output"},
    {0},
};

const struct hg_option hg_pack_options[] = {
    {HG_OPTION("pack", flag, pack, NULL), .letter = 'z', .help = "compress the stream, for a file that is kept"},
    {0},
};

const struct hg_option hg_machine_options[] = {
    {HG_OPTION("threads", integer, threads, "0"), .most = HG_MAX_THREADS,
     .help = "0 takes one for each processor; the result is the same"},
    {HG_OPTION("backend", choice, backend, "auto"), .choices = HG_CHOICES("auto", "cpu", "gl"),
     .help = "what draws the pixels; auto is cpu, and gl is OpenGL"},
    {0},
};
#undef HG_SETTINGS

const struct hg_option hg_preset_options[] = {
    {"default", &hg_option_assignment, .help = "give an option another default, which a scene's own setting overrules"},
    {0},
};

static const struct hg_option *const run_tables[] = {hg_output_options, hg_pack_options, hg_machine_options};

static bool is_run_option(const char *name)
{
    for (size_t i = 0; i < HG_COUNT(run_tables); i++)
        if (hg_option_find(run_tables[i], name))
            return true;
    return false;
}

const struct hg_option *hg_program_option(const struct hg_program *program, const char *name)
{
    return hg_tables_find(program->options, name);
}

/* For a front end: the stage that prints a report with this flag; or NULL. */
static const struct hg_program *reporting_stage(const struct hg_program *program, const char *name)
{
    for (const struct hg_program *stage = program->front_end ? program->front_end->stages : NULL; stage && stage->name;
         stage++)
        if (stage->reports && hg_option_find(stage->reports, name))
            return stage;
    return NULL;
}

static bool refuse_option(struct hg_command *command, const struct hg_catalogue *catalogue, const char *word,
                          const char *name, struct hg_error *error)
{
    const struct hg_program *stage = reporting_stage(command->program, name);
    if (stage)
        return hg_fail_usage(error, "%s prints a report and draws nothing; give it to %s", word, stage->name);

    const char *near = hg_catalogue_suggest(catalogue, name, &command->memory);
    if (near)
        return hg_fail_usage(error, "unknown option '%s'; did you mean --%s?", word, near);
    return hg_fail_usage(error, "unknown option '%s'; see %s --help", word, error->program);
}

/* The text is NAME=VALUE. */
static bool add_preset(struct hg_command *command, const struct hg_catalogue *catalogue, const char *text,
                       struct hg_error *error)
{
    const char *value = strchr(text, '=') + 1;
    const char *name = hg_arena_text(&command->memory, text, (size_t)(value - 1 - text));
    const struct hg_option *option = hg_program_option(command->program, name);
    if (!option || option == hg_preset_options || is_run_option(name)) {
        const char *near = option ? NULL : hg_catalogue_suggest(catalogue, name, &command->memory);
        return hg_fail_usage(error, "--default: '%s' is no option that can have one%s", name,
                             near ? hg_arena_format(&command->memory, "; did you mean %s?", near) : "");
    }
    if (!hg_option_check(option, value, error)) {
        error->status = HG_BAD_USAGE;
        return hg_fail_at(error, "--default %s", name);
    }
    HG_PUSH(&command->memory, &command->presets, (struct hg_setting){HG_NONE, option->name, value});
    return true;
}

/* Reads the option at **cursor, and leaves the cursor on the last word that it used. */
static bool parse_option(struct hg_command *command, const struct hg_catalogue *catalogue, char ***cursor,
                         struct hg_error *error)
{
    const char *word = **cursor;
    const bool is_long = word[1] == '-';
    const char *start = word + 1 + is_long;
    const size_t length = is_long ? strcspn(start, "=") : 1;
    const char *name = hg_arena_text(&command->memory, start, is_long ? length : strlen(start));
    const char *value = start[length] ? start + length + is_long : NULL;

    const struct hg_option *option = hg_catalogue_find(catalogue, is_long ? name : NULL, *start);
    const struct hg_option *negated =
        is_long && strncmp(name, "no-", 3) == 0 ? hg_catalogue_find(catalogue, name + 3, 0) : NULL;
    if (!option && negated && !negated->type->placeholder && !value) {
        option = negated;
        value = "no";
    }
    if (!option || (!is_long && value && hg_catalogue_find(catalogue, name, 0))) /* -ortho is not -o rtho */
        return refuse_option(command, catalogue, word, name, error);

    if (!value && option->type->placeholder && !(*cursor)[1])
        return hg_fail_usage(error, "--%s needs a value: %s", option->name, option->type->placeholder);
    if (!value)
        value = option->type->placeholder ? *++*cursor : "yes";
    if (!hg_option_check(option, value, error)) {
        error->status = HG_BAD_USAGE;
        return hg_fail_at(error, "--%s", option->name);
    }
    HG_PUSH(&command->memory, &command->settings, (struct hg_setting){HG_NONE, option->name, value});
    return option != hg_preset_options || add_preset(command, catalogue, value, error);
}

/* `answered` is set if all that was asked for is help or the version. */
static bool parse_words(struct hg_command *command, const struct hg_catalogue *catalogue, char **words, bool *answered,
                        struct hg_error *error)
{
    const struct hg_program *program = command->program;
    for (bool options_ended = false; *words && !*answered; words++) {
        const char *word = *words;
        if (options_ended || word[0] != '-' || !word[1]) {
            HG_PUSH(&command->memory, &command->operands, word);
        } else if (strcmp(word, "--") == 0) {
            options_ended = true;
        } else if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 || strstr(word, "--help=") == word) {
            const char *equals = strchr(word, '=');
            if (!hg_help_print(program, catalogue, equals ? equals + 1 : NULL, &command->memory, error))
                return false;
            *answered = true;
        } else if (strcmp(word, "--version") == 0) {
            printf("%s %s\n", program->name, program->version ? program->version : "(hanga) " PACKAGE_VERSION);
            *answered = true;
        } else if (!parse_option(command, catalogue, &words, error)) {
            return false;
        }
    }
    return hg_arena_ok(&command->memory, error);
}

void hg_command_settings(const struct hg_command *command, const struct hg_option *table, void *settings)
{
    struct hg_error none; /* the values were checked as they were read */
    hg_settings_for_scene(&(struct hg_context){.command_line = command->settings, .presets = command->presets}, table,
                          settings, &none);
}

/* Of several values for one flag, the last counts. */
static bool asks_for_report(const struct hg_command *command)
{
    for (const struct hg_option *flag = command->program->reports; flag && flag->name; flag++) {
        bool is_on = false;
        struct hg_error none; /* the values were checked as they were read */
        for (size_t i = 0; i < command->settings.count; i++)
            if (strcmp(command->settings.items[i].name, flag->name) == 0)
                flag->type->parse(flag, command->settings.items[i].value, &is_on, &none);
        if (is_on)
            return true;
    }
    return false;
}

static bool start(struct hg_command *command, struct hg_error *error)
{
    const struct hg_program *program = command->program;
    if (command->operands.count > 1 && !strstr(program->operands, "..."))
        return hg_fail_usage(error, "takes one input, but '%s' is a second; name the output with -o",
                             command->operands.items[1]);

    for (size_t i = 0; i < HG_COUNT(run_tables); i++)
        hg_command_settings(command, run_tables[i], &command->run);
    if (command->run.threads == 0)
        command->run.threads = hg_processor_count();
    return !command->writes_stream || hg_writer_open(&command->writer, command->run.output, command->run.pack, error);
}

/* Even a tool that never started tells the next one, which would otherwise complain of an empty input. */
static void abandon_stream(struct hg_command *command, const struct hg_error *cause)
{
    struct hg_error ignored;
    if (command->writes_stream && !command->writer.output.name[0] && hg_is_pipe(STDOUT_FILENO))
        hg_writer_open(&command->writer, NULL, false, &ignored);
    hg_writer_abandon(&command->writer, cause);
}

static void prepare_process(const struct hg_program *program)
{
    /* These become errors of write, so that an unfinished file is still cleared away. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    hg_die_with_parent();

    /* A front end holds no data, and would clear a huge page for nothing. */
    if (!program->front_end)
        hg_tune_heap();
}

int hg_tool_main(int argc, char **argv, const struct hg_program *program, hg_tool *tool)
{
    struct hg_error error = {.program = program->name, .log = stderr};
    struct hg_command command = {.program = program};
    bool answered = false;
    prepare_process(program);

    const struct hg_catalogue catalogue = hg_catalogue_make(program, &command.memory);
    bool ok = parse_words(&command, &catalogue, argv + (argc > 0), &answered, &error);
    command.writes_stream = program->writes_stream && !asks_for_report(&command);
    ok = ok && (answered || (hg_refuse_overwriting_input(&command, &catalogue, &error) && start(&command, &error) &&
                             tool(&command, &error)));
    if (ok && command.writes_stream)
        hg_warn_of_misnamed_stream(command.run.output, &error);
    if (ok && (fflush(stdout) != 0 || ferror(stdout))) {
        const int cause = errno;
        ok = hg_fail(&error, "standard output: cannot write: %s", strerror(cause));
        error.reported = cause == EPIPE;
    }
    if (!ok) {
        hg_fail_before_parent();
        hg_error_print(&error);
        abandon_stream(&command, &error);
    }
    hg_arena_free(&command.memory);
    return (int)(ok ? HG_DONE : error.status);
}

const char *hg_command_input(const struct hg_command *command)
{
    return command->operands.count ? command->operands.items[0] : NULL;
}

bool hg_command_put_history(struct hg_command *command, bool with_operands, struct hg_error *error)
{
    struct hg_arena *arena = &command->memory;
    HG_LIST(const char *) words = {0};
    HG_PUSH(arena, &words, command->program->name);
    for (size_t i = 0; i < command->settings.count; i++)
        if (!is_run_option(command->settings.items[i].name))
            HG_PUSH(
                arena, &words,
                hg_arena_format(arena, "--%s=%s", command->settings.items[i].name, command->settings.items[i].value));
    for (size_t i = 0; with_operands && i < command->operands.count; i++)
        HG_PUSH(arena, &words, command->operands.items[i]);
    return hg_arena_ok(arena, error) && hg_writer_put_history(&command->writer, words.items, words.count, error);
}

bool hg_command_put_scene(struct hg_command *command, const struct hg_scene *scene, const struct hg_chunk_list *others,
                          struct hg_error *error)
{
    struct hg_chunk_list chunks = {0};
    struct hg_scene checked;
    hg_scene_write(scene, &chunks, &command->memory);
    if (!hg_arena_ok(&command->memory, error) || !hg_scene_read(&chunks, &command->memory, &checked, error))
        return false;

    for (size_t i = 0; i < others->count; i++)
        if (hg_chunk_is(&others->items[i], HG_TAG_HISTORY) &&
            !hg_writer_put(&command->writer, &others->items[i], error))
            return false;
    if (!hg_command_put_history(command, true, error) || !hg_writer_put_all(&command->writer, &chunks, error))
        return false;
    for (size_t i = 0; i < others->count; i++)
        if (!hg_chunk_is(&others->items[i], HG_TAG_HISTORY) &&
            !hg_writer_put(&command->writer, &others->items[i], error))
            return false;
    return hg_writer_finish(&command->writer, error);
}
