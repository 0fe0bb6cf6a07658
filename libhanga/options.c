#include "libhanga/options.h"

#include "pipeline/stage/filter.h"

#include <limits.h>
#include <string.h>

/* The settings struct of a user's table is an array of these. */
union value {
    bool flag;
    int integer;
    double number;
    const char *text;
};

static size_t count_options(const struct hanga_option *options)
{
    size_t count = 0;
    while (options && options[count].name)
        count++;
    return count;
}

static const struct hg_option_type *type_of(const struct hanga_option *option)
{
    if (option->integer)
        return option->choices ? &hg_option_choice : &hg_option_integer;
    if (option->number)
        return &hg_option_number;
    return option->flag ? &hg_option_flag : &hg_option_text;
}

static bool is_taken(const char *name, const struct hg_option *table)
{
    return strcmp(name, "help") == 0 || strcmp(name, "version") == 0 || hg_option_find(hg_output_options, name) ||
           hg_option_find(hg_pack_options, name) || hg_option_find(hg_machine_options, name) ||
           hg_option_find(hg_filter_options, name) || hg_option_find(table, name);
}

/* The entries before `index` are filled, and the rest are zero. */
static bool convert(const struct hanga_option *option, struct hg_option *table, size_t index, struct hg_error *error)
{
    if (!!option->flag + !!option->integer + !!option->number + !!option->text != 1)
        return hg_fail(error, "give it exactly one variable");
    if (option->choices && !option->integer)
        return hg_fail(error, "a choice needs an integer for its variable");
    if (is_taken(option->name, table))
        return hg_fail(error, "the name is taken; choose another");

    const bool is_limited = option->least < option->most;
    struct hg_option *entry = &table[index];
    *entry = (struct hg_option){.name = option->name,
                                .type = type_of(option),
                                .offset = index * sizeof(union value),
                                .preset = option->preset,
                                .help = option->help,
                                .least = option->least,
                                .most = option->most,
                                .choices = option->choices};
    if (option->integer) {
        entry->least = is_limited ? fmax(option->least, INT_MIN) : INT_MIN;
        entry->most = is_limited ? fmin(option->most, INT_MAX) : INT_MAX;
    }
    return !entry->preset || hg_option_check(entry, entry->preset, error);
}

const struct hg_option *hg_public_options_make(const struct hanga_option *options, struct hg_arena *arena,
                                               struct hg_error *error)
{
    const size_t count = count_options(options);
    struct hg_option *table = HG_NEW(arena, struct hg_option, count + 1);
    if (!hg_arena_ok(arena, error))
        return NULL;

    for (size_t i = 0; i < count; i++) {
        if (!convert(&options[i], table, i, error)) {
            hg_error_prefix(error, "the stage's option '%s'", options[i].name);
            return NULL;
        }
    }
    return table;
}

bool hg_public_options_set(const struct hanga_option *options, const struct hg_option *table,
                           const struct hg_context *context, struct hg_error *error)
{
    const size_t count = count_options(options);
    union value *values = HG_NEW(context->memory, union value, count + 1);
    if (!hg_arena_ok(context->memory, error) || !hg_settings_for_scene(context, table, values, error))
        return false;

    for (size_t i = 0; i < count; i++) {
        if (options[i].flag)
            *options[i].flag = values[i].flag;
        else if (options[i].integer)
            *options[i].integer = values[i].integer;
        else if (options[i].number)
            *options[i].number = values[i].number;
        else
            *options[i].text = values[i].text;
    }
    return true;
}
