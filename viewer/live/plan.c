#include "viewer/live/plan.h"

#include "formats/scene/preview.h"
#include "pipeline/programs.h"

#include <string.h>

static size_t find_stage(const struct hg_pipe *pipe, const struct hg_program *program)
{
    size_t at = 0;
    while (at < pipe->count && strcmp(pipe->items[at].words.items[0], program->name) != 0)
        at++;
    return at;
}

/* `style` is NULL for the scene's own. */
static bool whole_pipe(const struct hg_live_request *request, const char *style, struct hg_arena *arena,
                       struct hg_pipe *pipe, struct hg_error *error)
{
    struct hg_command command = {.program = &(struct hg_program){.options = HG_TABLES(hg_style_options)},
                                 .run.output = "-"};
    struct hg_error quiet = {.program = error->program}; /* the viewer's own settings need no warning */
    HG_PUSH(&command.memory, &command.operands, request->scene);
    for (size_t i = 0; i < request->settings.count; i++)
        HG_PUSH(&command.memory, &command.settings, request->settings.items[i]);
    HG_PUSH(&command.memory, &command.settings, (struct hg_setting){HG_NONE, "format", "pam"});
    HG_PUSH(&command.memory, &command.settings, (struct hg_setting){HG_NONE, "frames", "0:0"});

    /* As if the scene named it, so that its keys overrule the presets. */
    struct hg_setting_list direction = hg_read_direction(&command);
    if (style)
        HG_PUSH(&command.memory, &direction, (struct hg_setting){HG_NONE, "style", style});

    *pipe = (struct hg_pipe){0};
    const bool ok = hg_arena_ok(&command.memory, &quiet) && hg_style_pipe(&command, direction, pipe, &quiet);
    hg_arena_adopt(arena, &command.memory);
    return ok || hg_fail(error, "%s", quiet.message);
}

/* The stage that makes a buffer; NULL for the colour image, which all of them but the last do. */
static const struct hg_program *maker_of(enum hg_buffer buffer)
{
    switch (buffer) {
    case HG_BUFFER_REFERENCE:
        return &hg_refimg;
    case HG_BUFFER_SEGMENTS:
        return &hg_edgetrace;
    case HG_BUFFER_STROKES:
        return &hg_linkstrokes;
    case HG_BUFFER_COLOUR:
        return NULL;
    default:
        return &hg_faceid;
    }
}

static bool has_colour(const struct hg_pipe *pipe)
{
    return find_stage(pipe, &hg_bokashi) < pipe->count || find_stage(pipe, &hg_meshshade) < pipe->count ||
           find_stage(pipe, &hg_bufedges) < pipe->count;
}

/* Leaves `count` stages, which then drop nothing, and ends them with buf2png. */
static void end_with_buffer(struct hg_pipe *pipe, size_t count, enum hg_buffer buffer, struct hg_arena *arena)
{
    for (struct hg_process *stage = pipe->items; stage < pipe->items + count; stage++) {
        size_t kept = 0;
        for (size_t i = 0; i < stage->words.count; i++)
            if (strncmp(stage->words.items[i], "--drop=", strlen("--drop=")) != 0)
                stage->words.items[kept++] = stage->words.items[i];
        stage->words.count = kept;
    }

    struct hg_process last = {0};
    HG_PUSH(arena, &last.words, hg_buf2png.name);
    HG_PUSH(arena, &last.words, hg_arena_format(arena, "--buffer=%s", hg_buffer_options->choices[buffer]));
    HG_PUSH(arena, &last.words, "--format=pam");
    pipe->items[count] = last;
    pipe->count = count + 1;
}

bool hg_live_plan(const struct hg_live_request *request, struct hg_arena *arena, struct hg_live_plan *plan,
                  struct hg_error *error)
{
    struct hg_pipe pipe;
    if (!whole_pipe(request, NULL, arena, &pipe, error))
        return false;

    /* A style without lines has none of their buffers, so those are shown as style `lines` has them. Likewise for
     * colour. */
    const struct hg_program *maker = maker_of(request->buffer);
    if (maker && find_stage(&pipe, maker) == pipe.count && !whole_pipe(request, "lines", arena, &pipe, error))
        return false;
    if (request->buffer == HG_BUFFER_COLOUR && !has_colour(&pipe) &&
        !whole_pipe(request, "ukiyoe", arena, &pipe, error))
        return false;
    if (request->buffer != HG_BUFFER_AUTO)
        end_with_buffer(&pipe, maker ? find_stage(&pipe, maker) + 1 : pipe.count - 1, request->buffer, arena);

    const size_t cut = find_stage(&pipe, &hg_faceid);
    *plan = (struct hg_live_plan){{.items = pipe.items, .count = cut},
                                  {.items = pipe.items + cut, .count = pipe.count - cut}};
    return hg_arena_ok(arena, error);
}

bool hg_pipes_equal(const struct hg_pipe *a, const struct hg_pipe *b)
{
    bool equal = a->count == b->count;
    for (size_t s = 0; equal && s < a->count; s++) {
        equal = a->items[s].words.count == b->items[s].words.count;
        for (size_t i = 0; equal && i < a->items[s].words.count; i++)
            equal = strcmp(a->items[s].words.items[i], b->items[s].words.items[i]) == 0;
    }
    return equal;
}
