#include "viewer/live/plan.h"

#include "base/output.h"
#include "lines/strokes/strokes.h"
#include "scene/shot.h"

#include <glib.h>
#include <string.h>

/* The place of the first stage that makes a chunk; the pipe's length if none does. */
static size_t find_maker(const struct hg_pipe *pipe, const struct hg_layout *layout)
{
    size_t at = 0;
    while (at < pipe->count && !hg_layouts_have(hg_stage_named(pipe->items[at].words.items[0])->makes, layout->tag))
        at++;
    return at;
}

/* `style` is NULL for the scene's own. */
static bool whole_pipe(const struct hg_live_request *request, const struct hg_style *style, struct hg_arena *arena,
                       struct hg_pipe *pipe, struct hg_error *error)
{
    struct hg_command command = {.program = &(struct hg_program){.options = {hg_style_options}}, .run.output = "-"};
    struct hg_error quiet = {.program = error->program}; /* the viewer's own settings need no warning */
    HG_PUSH(&command.memory, &command.operands, request->scene);
    for (size_t i = 0; i < request->settings.count; i++)
        HG_PUSH(&command.memory, &command.settings, request->settings.items[i]);
    HG_PUSH(&command.memory, &command.settings, (struct hg_setting){HG_NONE, "format", "pam"});
    HG_PUSH(&command.memory, &command.settings,
            (struct hg_setting){HG_NONE, "frames", hg_arena_format(&command.memory, "0:%d", HG_MAX_FRAMES)});

    struct hg_inputs inputs = hg_preview_inputs(&request->scene, 1, &command.memory);
    if (style)
        HG_PUSH(&command.memory, &inputs.choices,
                (struct hg_setting){HG_NONE, hg_style_options->name, hg_style_name(style)});

    *pipe = (struct hg_pipe){0};
    const bool ok = hg_arena_ok(&command.memory, &quiet) && hg_plan_pipe(&command, inputs, pipe, &quiet);
    hg_arena_adopt(arena, &command.memory);
    return ok || hg_fail(error, "%s", quiet.message);
}

/* Has the first `count` stages pass on all that they get. */
static void drop_nothing(const struct hg_pipe *pipe, size_t count)
{
    for (struct hg_process *stage = pipe->items; stage < pipe->items + count; stage++) {
        size_t kept = 0;
        for (size_t i = 0; i < stage->words.count; i++)
            if (strncmp(stage->words.items[i], "--drop=", strlen("--drop=")) != 0)
                stage->words.items[kept++] = stage->words.items[i];
        stage->words.count = kept;
    }
}

/* Leaves `count` stages, and ends them with buf2png. */
static void end_with_buffer(struct hg_pipe *pipe, size_t count, enum hg_buffer buffer, struct hg_arena *arena)
{
    drop_nothing(pipe, count);

    struct hg_process last = {0};
    HG_PUSH(arena, &last.words, hg_buf2png.name);
    HG_PUSH(arena, &last.words, hg_arena_format(arena, "--buffer=%s", hg_buffer_options->choices[buffer]));
    HG_PUSH(arena, &last.words, "--format=pam");
    pipe->items[count] = last;
    pipe->count = count + 1;
}

static bool cut_pipe(const struct hg_live_request *request, struct hg_arena *arena, struct hg_live_plan *plan,
                     struct hg_error *error)
{
    struct hg_pipe pipe;
    if (!whole_pipe(request, NULL, arena, &pipe, error))
        return false;

    /* A buffer that the style lacks is shown as a line drawing has it, or if it is the colour image, as a print does.
     */
    if (request->buffer != HG_BUFFER_AUTO) {
        const struct hg_layout *layout = hg_buffer_layout(request->buffer);
        const bool is_colour = request->buffer == HG_BUFFER_COLOUR;
        if (find_maker(&pipe, layout) == pipe.count &&
            !whole_pipe(request, is_colour ? &hg_ukiyoe_style : &hg_lines_style, arena, &pipe, error))
            return false;
        end_with_buffer(&pipe, is_colour ? pipe.count - 1 : find_maker(&pipe, layout) + 1, request->buffer, arena);
    }

    /* The scene that is loaded serves for any style's drawing, and for the panes. Clicks need the face buffer. */
    const size_t cut = find_maker(&pipe, &hg_face_layout);
    drop_nothing(&pipe, HG_MIN(cut + 1, pipe.count));
    plan->loading = (struct hg_pipe){.items = pipe.items, .count = cut};
    plan->drawing = (struct hg_pipe){.items = pipe.items + cut, .count = pipe.count - cut};
    return hg_arena_ok(arena, error);
}

struct hg_live_plan *hg_live_plan_new(const struct hg_live_request *request, const char *text, struct hg_error *error)
{
    struct hg_live_plan *plan = g_atomic_rc_box_new0(struct hg_live_plan);
    struct hg_live_request own = *request;
    own.scene = hg_arena_format(&plan->memory, "%s", request->scene);
    if (!hg_output_save(own.scene, text, strlen(text), error) || !cut_pipe(&own, &plan->memory, plan, error)) {
        hg_live_plan_release(plan);
        return NULL;
    }
    plan->touches = hg_touches_find(text, &plan->loading, &plan->drawing, &plan->memory);
    return plan;
}

struct hg_live_plan *hg_live_plan_hold(struct hg_live_plan *plan)
{
    return g_atomic_rc_box_acquire(plan);
}

static void clear_plan(gpointer plan)
{
    hg_arena_free(&((struct hg_live_plan *)plan)->memory);
}

void hg_live_plan_release(struct hg_live_plan *plan)
{
    if (plan)
        g_atomic_rc_box_release_full(plan, clear_plan);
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
