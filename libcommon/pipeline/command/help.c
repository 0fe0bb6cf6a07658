#include "pipeline/command/help.h"

#include <stdlib.h>
#include <string.h>

/* In columns. */
enum { PAGE_WIDTH = 100, OPTION_INDENT = 30, TOPIC_WIDTH = 12, EXAMPLE_INDENT = 2, CONTINUED_INDENT = 6 };

/* Prints words from `column` on, and goes on at `indent` when a line is full. Ends the last line. */
static void print_wrapped(const char *text, int column, int indent)
{
    for (bool is_first = true; *(text += strspn(text, " ")); is_first = false) {
        const int length = (int)strcspn(text, " ");
        if (!is_first && column + 1 + length > PAGE_WIDTH)
            column = printf("\n%*s", indent, "") - 1;
        else if (!is_first)
            column += printf(" ");
        column += printf("%.*s", length, text);
        text += length;
    }
    putchar('\n');
}

/* A line breaks only after a |, where a shell reads on. */
static void print_example(const char *text)
{
    int column = printf("%*s", EXAMPLE_INDENT, "");
    for (bool is_first = true; *text; is_first = false) {
        const char *pipe = strstr(text, " | ");
        const int length = (int)(pipe ? (size_t)(pipe - text) + strlen(" |") : strlen(text));
        if (!is_first && column + length > PAGE_WIDTH)
            column = printf("\n%*s", CONTINUED_INDENT - 1, "") - 1;
        column += printf("%.*s", length, text);
        text += length;
    }
    putchar('\n');
}

static void print_option(const struct hg_option *option, struct hg_arena *arena)
{
    const char *placeholder = option->type->placeholder;
    const bool is_on = !placeholder && option->preset;
    int column = option->letter ? printf("  -%c, ", option->letter) : printf("  ");
    column += printf("--%s%s %s", is_on ? "[no-]" : "", option->name, placeholder ? placeholder : "");
    column += printf("%*s", HG_MAX(OPTION_INDENT - column, 1), "");

    struct hg_bytes text = {0};
    hg_bytes_text(arena, &text, option->help ? option->help : "");
    if (option->choices)
        hg_bytes_format(arena, &text, ": %s", hg_option_list_choices(option, arena));
    if (option->preset)
        hg_bytes_format(arena, &text, " [%s]", option->preset);
    if (option->per_object)
        hg_bytes_text(arena, &text, " *");
    print_wrapped(hg_bytes_string(arena, &text), column, OPTION_INDENT);
}

static void print_introduction(const struct hg_program *program)
{
    const char *const *more = program->front_end ? program->front_end->examples : NULL;
    printf("usage: %s [options] %s\n\n", program->name, program->operands);
    print_wrapped(program->summary, 0, 0);
    if (!program->example)
        return;

    printf("\nexample%s:\n", more ? "s" : "");
    print_example(program->example);
    for (; more && *more; more++)
        print_example(*more);
}

/* Prints the options of a catalogue under their owners, but for those of `program` itself, and explains the marks. */
static void print_options(const struct hg_program *program, const struct hg_catalogue *catalogue,
                          struct hg_arena *arena)
{
    bool has_preset = false;
    bool has_per_object = false;
    for (size_t i = 0; i < catalogue->count; i++) {
        const struct hg_catalogue_entry *entry = &catalogue->items[i];
        if (entry->owner != (i > 0 ? entry[-1].owner : program))
            printf("\noptions of %s:\n", entry->owner->name);
        print_option(entry->option, arena);
        has_preset |= entry->option->preset != NULL;
        has_per_object |= entry->option->per_object;
    }

    if (has_preset || has_per_object)
        printf("\n[ ] holds the default.%s\n",
               has_per_object ? " A .scene file can set an option marked * for each object." : "");
}

static void print_all(const struct hg_program *program, const struct hg_catalogue *catalogue, struct hg_arena *arena)
{
    print_introduction(program);
    printf("\noptions:\n%-*sprint this\n%-*sprint the version\n", OPTION_INDENT, "  -h, --help", OPTION_INDENT,
           "  --version");
    print_options(program, catalogue, arena);
    if (!program->version)
        printf("\n'man %s' says more, and where to find examples/.\n", program->name);
}

static void print_one_screen(const struct hg_program *program, const struct hg_catalogue *catalogue,
                             struct hg_arena *arena)
{
    print_introduction(program);
    puts("\ncommon options ([ ] holds the default):");
    for (const char *const *name = program->front_end->common_options; *name; name++) {
        struct hg_option shown = *hg_catalogue_find(catalogue, *name, 0);
        shown.per_object = false;
        print_option(&shown, arena);
    }

    printf("\nmore options, with --help=TOPIC:\n");
    for (const struct hg_topic *topic = program->front_end->topics; topic->name; topic++)
        printf("  %-*s%s\n", TOPIC_WIDTH, topic->name, topic->summary);
    printf("  %-*s%s\n", TOPIC_WIDTH, "all", "every option. The name of a stage is a topic too");
    printf("\n'man %s' says more, and where to find examples/.\n", program->name);
}

static bool is_about(const struct hg_program *program, const char *topic)
{
    return strcmp(program->name, topic) == 0 || (program->topic && strcmp(program->topic, topic) == 0);
}

/* A stage's options are all listed, though another stage may take some of them too. Those of every stage are not. */
static struct hg_catalogue gather_topic(const struct hg_program *program, const struct hg_catalogue *whole,
                                        const char *topic, struct hg_arena *arena)
{
    struct hg_catalogue found = {0};
    for (size_t i = 0; i < whole->count && is_about(program, topic); i++)
        if (whole->items[i].owner == program)
            HG_PUSH(arena, &found, whole->items[i]);

    for (const struct hg_program *stage = program->front_end->stages; stage->name; stage++)
        for (size_t i = 0; i < whole->count && is_about(stage, topic); i++) {
            const struct hg_option *option = whole->items[i].option;
            if (whole->items[i].owner != program && hg_program_option(stage, option->name) == option &&
                !hg_catalogue_find(&found, option->name, 0))
                HG_PUSH(arena, &found, (struct hg_catalogue_entry){option, stage});
        }
    return found;
}

static bool refuse_topic(const struct hg_program *program, const char *name, struct hg_arena *arena,
                         struct hg_error *error)
{
    struct hg_bytes names = {0};
    for (const struct hg_topic *topic = program->front_end ? program->front_end->topics : NULL; topic && topic->name;
         topic++)
        hg_bytes_format(arena, &names, "%s, ", topic->name);
    return hg_fail_usage(error, "--help: there is no topic '%s'; choose from %sall", name,
                         hg_bytes_string(arena, &names));
}

static bool print_topic(const struct hg_program *program, const struct hg_catalogue *catalogue, const char *name,
                        struct hg_arena *arena, struct hg_error *error)
{
    const struct hg_topic *topic = program->front_end->topics;
    const struct hg_program *stage = program->front_end->stages;
    while (topic->name && strcmp(topic->name, name) != 0)
        topic++;
    while (stage->name && strcmp(stage->name, name) != 0)
        stage++;
    if (!topic->name && !stage->name)
        return refuse_topic(program, name, arena, error);

    const struct hg_catalogue found = gather_topic(program, catalogue, name, arena);
    print_wrapped(hg_arena_format(arena, "%s: %s", name, topic->name ? topic->summary : stage->summary), 0, 0);
    if (topic->text)
        printf("\n%s", topic->text);
    print_options(NULL, &found, arena);
    return true;
}

static void print_for_build(const struct hg_program *program, const struct hg_catalogue *catalogue,
                            struct hg_arena *arena)
{
    printf("program\t%s\t%s\t%s\t%s\n", program->name, program->operands, program->summary, program->example);
    for (const struct hg_topic *topic = program->front_end ? program->front_end->topics : NULL; topic && topic->name;
         topic++)
        printf("topic\t%s\t%s\n", topic->name, topic->summary);
    for (size_t i = 0; i < catalogue->count; i++) {
        const struct hg_option *option = catalogue->items[i].option;
        const char *placeholder = option->type->placeholder;
        printf("option\t%s\t%s\t%.1s\t%s\t%s\t%s\t%d\t%.10g\t%.10g\t%s\n", catalogue->items[i].owner->name,
               option->name, &option->letter, placeholder ? placeholder : "", hg_option_list_choices(option, arena),
               option->preset ? option->preset : "", option->per_object, option->least, option->most, option->help);
    }
}

bool hg_help_print(const struct hg_program *program, const struct hg_catalogue *catalogue, const char *topic,
                   struct hg_arena *arena, struct hg_error *error)
{
    const bool wants_all = topic ? strcmp(topic, "all") == 0 : !program->front_end;
    if (getenv("HANGA_INTERNAL_TABLE"))
        print_for_build(program, catalogue, arena);
    else if (wants_all)
        print_all(program, catalogue, arena);
    else if (!topic)
        print_one_screen(program, catalogue, arena);
    else if (program->front_end)
        return print_topic(program, catalogue, topic, arena, error);
    else
        return refuse_topic(program, topic, arena, error);
    return true;
}
