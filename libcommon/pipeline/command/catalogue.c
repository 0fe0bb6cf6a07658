#include "pipeline/command/catalogue.h"

#include "base/words.h"

#include <string.h>

static void add_table(const struct hg_option *table, const struct hg_program *owner, struct hg_catalogue *catalogue,
                      struct hg_arena *arena)
{
    for (size_t i = 0; i < catalogue->count; i++)
        if (catalogue->items[i].option == table)
            return;
    for (; table->name; table++)
        HG_PUSH(arena, catalogue, (struct hg_catalogue_entry){table, owner});
}

bool hg_is_handed_on(const struct hg_option *table)
{
    return table != hg_output_options && table != hg_pack_options && table != hg_preset_options;
}

struct hg_catalogue hg_catalogue_make(const struct hg_program *program, struct hg_arena *arena)
{
    struct hg_catalogue catalogue = {0};
    if (program->own_options)
        add_table(program->own_options, program, &catalogue, arena);
    if (program->reports)
        add_table(program->reports, program, &catalogue, arena);
    for (const struct hg_option *const *table = program->options; *table; table++)
        add_table(*table, program, &catalogue, arena);

    for (const struct hg_program *stage = program->front_end ? program->front_end->stages : NULL; stage && stage->name;
         stage++)
        for (const struct hg_option *const *table = stage->options; *table; table++)
            if (hg_is_handed_on(*table))
                add_table(*table, stage, &catalogue, arena);
    return catalogue;
}

const struct hg_option *hg_catalogue_find(const struct hg_catalogue *catalogue, const char *name, char letter)
{
    for (size_t i = 0; i < catalogue->count; i++) {
        const struct hg_option *option = catalogue->items[i].option;
        if (name ? strcmp(option->name, name) == 0 : option->letter == letter)
            return option;
    }
    return NULL;
}

const char *hg_catalogue_suggest(const struct hg_catalogue *catalogue, const char *typed, struct hg_arena *arena)
{
    if ((strcmp(typed, "colour") == 0 || strcmp(typed, "color") == 0) && hg_catalogue_find(catalogue, "ink", 0))
        return "ink";

    const bool is_negated = strncmp(typed, "no", strlen("no")) == 0;
    struct hg_suggestion suggestion = {.typed = typed};
    hg_suggestion_offer(&suggestion, "help");
    hg_suggestion_offer(&suggestion, "version");
    for (size_t i = 0; i < catalogue->count; i++) {
        const struct hg_option *option = catalogue->items[i].option;
        hg_suggestion_offer(&suggestion, option->name);
        if (is_negated && !option->type->placeholder)
            hg_suggestion_offer(&suggestion, hg_arena_format(arena, "no-%s", option->name));
    }
    return suggestion.best;
}
