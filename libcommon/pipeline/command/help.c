#include "pipeline/command/help.h"

#include <stdlib.h>
#include <string.h>

/* In columns. */
enum { PAGE_WIDTH = 100, OPTION_INDENT = 30, EXAMPLE_INDENT = 2, CONTINUED_INDENT = 6 };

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
    int column = printf("\nexample:\n%*s", EXAMPLE_INDENT, "") - (int)strlen("\nexample:\n");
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

static void print_for_people(const struct hg_program *program, const struct hg_catalogue *catalogue,
                             struct hg_arena *arena)
{
    printf("usage: %s [options] %s\n\n", program->name, program->operands);
    print_wrapped(program->summary, 0, 0);
    if (program->example)
        print_example(program->example);

    bool has_preset = false;
    bool has_per_object = false;
    printf("\noptions:\n%-*sprint this\n%-*sprint the version\n", OPTION_INDENT, "  -h, --help", OPTION_INDENT,
           "  --version");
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
    if (!program->version)
        printf("\n'man %s' says more, and where to find examples/.\n", program->name);
}

static void print_for_build(const struct hg_program *program, const struct hg_catalogue *catalogue,
                            struct hg_arena *arena)
{
    printf("program\t%s\t%s\t%s\t%s\n", program->name, program->operands, program->summary, program->example);
    for (size_t i = 0; i < catalogue->count; i++) {
        const struct hg_option *option = catalogue->items[i].option;
        const char *placeholder = option->type->placeholder;
        printf("option\t%s\t%s\t%.1s\t%s\t%s\t%s\t%d\t%.10g\t%.10g\t%s\n", catalogue->items[i].owner->name,
               option->name, &option->letter, placeholder ? placeholder : "", hg_option_list_choices(option, arena),
               option->preset ? option->preset : "", option->per_object, option->least, option->most, option->help);
    }
}

void hg_help_print(const struct hg_program *program, const struct hg_catalogue *catalogue, struct hg_arena *arena)
{
    if (getenv("HANGA_INTERNAL_TABLE"))
        print_for_build(program, catalogue, arena);
    else
        print_for_people(program, catalogue, arena);
}
