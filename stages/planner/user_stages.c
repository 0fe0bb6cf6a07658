#include "stages/planner/user_stages.h"

#include <string.h>

enum placing { REPLACE, BEFORE, AFTER };

static bool parse_command(const struct hg_option *option, const char *text, void *member, struct hg_error *error)
{
    const char *equals = strchr(text, '=');
    *(const char **)member = text;
    return (equals && equals[1 + strspn(equals + 1, " \t")]) ||
           hg_fail(error, "'%s' is not a stage, = and a command; write it like --%s faceid=./mystage", text,
                   option->name);
}

static const struct hg_option_type command_type = {"STAGE=COMMAND", 0, parse_command};

const struct hg_option hg_user_stage_options[] = {
    [REPLACE] = {"replace", &command_type,
                 .help = "run a shell command in place of a stage; \"$@\" in it is the stage's own arguments"},
    [BEFORE] = {"before", &command_type, .help = "run a shell command on the stream before a stage gets it"},
    [AFTER] = {"after", &command_type, .help = "the same, on what a stage has made"},
    {0},
};

bool hg_step_gets_options(const struct hg_route_step *step)
{
    return step->step.stage && (!step->command || strstr(step->command, "$@") || strstr(step->command, "${@"));
}

static bool find_stage(const struct hg_route *route, const char *name, size_t *at, struct hg_arena *arena,
                       struct hg_error *error)
{
    struct hg_bytes names = {0};
    for (*at = 0; *at < route->count; ++*at) {
        const struct hg_stage *stage = route->items[*at].step.stage;
        if (stage && strcmp(stage->name, name) == 0)
            return true;
        if (stage)
            hg_bytes_format(arena, &names, "%s%s", names.count ? ", " : "", stage->name);
    }
    return hg_fail_usage(error, "this pipe has no stage '%s'; it has %s", name, hg_bytes_string(arena, &names));
}

static bool place(struct hg_route *route, enum placing placing, const char *text, struct hg_arena *arena,
                  struct hg_error *error)
{
    const char *command = strchr(text, '=') + 1;
    const char *name = hg_arena_text(arena, text, (size_t)(command - 1 - text));
    const char *label = hg_arena_format(arena, "the command of --%s %s", hg_user_stage_options[placing].name, name);
    size_t at = 0;
    if (!find_stage(route, name, &at, arena, error))
        return false;

    struct hg_route_step *found = &route->items[at];
    const enum hg_role role = found->step.stage->role;
    if ((placing == BEFORE && role == HG_SOURCE) || (placing == AFTER && role == HG_SINK))
        return hg_fail_usage(error, "%s %s the pipe, so there is no stream %s it", name,
                             role == HG_SOURCE ? "starts" : "ends", hg_user_stage_options[placing].name);
    if (placing == REPLACE) {
        found->command = command;
        found->label = label;
        return role == HG_FILTER || hg_step_gets_options(found) ||
               hg_fail_usage(error, "the command needs \"$@\", which holds the name of the file that %s %s", name,
                             role == HG_SOURCE ? "reads" : "writes");
    }

    /* Several after one stage run in the order that they were given. */
    if (placing == AFTER)
        for (at++; !route->items[at].step.stage; at++)
            continue;
    hg_route_insert(route, at, (struct hg_route_step){.command = command, .label = label}, arena);
    return true;
}

bool hg_route_add_user_stages(struct hg_route *route, struct hg_setting_list command_line, struct hg_arena *arena,
                              struct hg_error *error)
{
    for (size_t i = 0; i < command_line.count; i++) {
        const struct hg_option *option = hg_option_find(hg_user_stage_options, command_line.items[i].name);
        if (option &&
            !place(route, (enum placing)(option - hg_user_stage_options), command_line.items[i].value, arena, error))
            return hg_fail_at(error, "--%s", option->name);
    }
    return true;
}
