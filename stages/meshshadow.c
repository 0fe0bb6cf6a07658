/* meshshadow: find the cast shadows, and their outlines. */
#include "lines/finding/edges.h"
#include "mesh/normals.h"
#include "pipeline/stage/outlook.h"
#include "scene/floor.h"
#include "scene/relief.h"
#include "shadow/outline.h"
#include "shadow/penumbra.h"

/* In degrees. */
static const double relief_softness = 4;

struct meshshadow_state {
    struct hg_floor_settings floor;
    struct hg_casters casters;
    bool *is_outlined; /* of each object */
    double softness;
    bool has_shadows, has_outlines, has_warned;
};

/* Alone, the stage casts shadows unless it is told not to. A front end that adds it in case presets that. */
static bool prepare(struct hg_job *job, struct hg_error *error)
{
    struct meshshadow_state *state = job->state;
    const struct hg_context *context = &job->context;
    const size_t count = context->scene->object_count;
    const struct hg_shadow_settings *own = hg_settings_for_objects(context, hg_shadow_options, sizeof *own, error);
    const struct hg_edge_settings *edges =
        own ? hg_settings_for_objects(context, hg_edge_options, sizeof *edges, error) : NULL;
    const bool *is_given = hg_settings_given(context, "shadows");
    bool *takes_part = HG_NEW(context->memory, bool, count);
    *state =
        (struct meshshadow_state){.is_outlined = HG_NEW(context->memory, bool, count), .has_warned = state->has_warned};
    struct hg_shadow_settings whole = {0};
    bool has_relief = false;
    if (!edges || !hg_settings_for_scene(context, hg_shadow_options, &whole, error) ||
        !hg_relief_choose(context, &has_relief, error) || !hg_arena_ok(context->memory, error) ||
        !hg_scene_need_graph(context->scene, error) ||
        !hg_settings_for_scene(context, hg_floor_options, &state->floor, error) ||
        !hg_reading_get(&job->scene_chunks, context->scene, &state->casters.reading, error))
        return false;

    const bool is_usual = state->floor.is_laid || has_relief || !hg_settings_have(context->presets, "shadows");
    for (size_t i = 0; i < count; i++) {
        state->has_shadows |= own[i].shadows || (is_usual && !is_given[i]);
        state->has_outlines |= state->is_outlined[i] = edges[i].kinds & hg_mark_bit(HG_SHADOW_LINE);
    }
    for (size_t i = 0; i < count; i++)
        takes_part[i] = own[i].shadows || !is_given[i] || !state->has_shadows;
    state->casters.takes_part = takes_part;
    if (context->scene->paper.corner_count)
        state->casters.sides = hg_paper_sides_find(context->scene, context->memory);

    /* A soft shadow has no outline to draw. */
    state->softness = hg_given(whole.softness)             ? whole.softness
                      : has_relief && !state->has_outlines ? relief_softness
                                                           : 0;

    if (state->has_shadows && context->scene->light_count > HG_MOST_SHADOW_LIGHTS && !state->has_warned) {
        hg_warn(error, "only the %d strongest of the %zu lights cast shadows", HG_MOST_SHADOW_LIGHTS,
                context->scene->light_count);
        state->has_warned = true;
    }
    return hg_arena_ok(context->memory, error);
}

static bool pose(struct hg_job *job, struct hg_error *error)
{
    struct meshshadow_state *state = job->state;
    return !(state->has_shadows || state->has_outlines) || hg_casters_pose(&job->context, &state->casters, error);
}

static bool cast_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    struct meshshadow_state *state = job->state;
    struct hg_face_buffer faces;
    hg_chunks_remove(&frame->chunks, hg_shadow_layout.tag);
    if (!state->has_shadows && !state->has_outlines)
        return true;
    if (!hg_faces_get(frame, job->context.scene, &faces, error) ||
        !hg_stacking_get(frame, job->context.scene, &state->casters.stacking, error))
        return false;

    struct hg_shadow_view view =
        hg_shadows_look(&state->casters, &frame->camera, &faces.runs, state->floor.is_laid, &frame->memory);
    if (state->softness > 0)
        hg_shadows_cast_soft(&view, &faces, state->softness, job->context.threads, &frame->memory);
    else
        hg_shadows_cast(&view, job->context.threads, &frame->memory);
    if (!hg_arena_ok(&frame->memory, error) ||
        (state->has_shadows && !hg_frame_put(frame, &hg_shadow_layout, &view.shadows, error)))
        return false;
    if (!state->has_outlines)
        return true;

    struct hg_line_list list = {0};
    struct hg_trail trail = {&list, &frame->camera, .arena = &frame->memory};
    if (!hg_trail_resume(&trail, frame, job->context.scene, HG_SHADOW_LINE, error))
        return false;
    hg_shadows_outline(&view, state->is_outlined, &trail);
    return hg_trail_store(&trail, frame, error);
}

static enum hg_demand demand(const struct hg_outlook *outlook)
{
    return hg_outlook_may_set(outlook, "shadows", "") || hg_outlook_may_set(outlook, "ground", "") ||
                   hg_outlook_may_set(outlook, "edges", "shadow")
               ? HG_WANTED_ON_FACES
               : HG_UNWANTED;
}

static const char *why_unused(const struct hg_outlook *outlook, const char *option)
{
    bool is_seen = hg_outlook_may_set(outlook, "edges", "shadow");
    for (size_t i = 0; i < outlook->stages.count; i++)
        is_seen |= hg_stage_looks_at(outlook->stages.items[i], hg_shadow_layout.tag);
    if (is_seen)
        return NULL;
    if (hg_option_find(hg_floor_options, option))
        return "but on the framing in a style with no light; use style hatch, or add shadow to --edges";
    return hg_option_find(hg_shadow_options, option)
               ? "in a style with no light; use style hatch, or add shadow to --edges"
               : NULL;
}

const struct hg_stage hg_meshshadow = {
    .name = "meshshadow",
    .summary =
        "Adds the shadow buffer: how much of each pixel each light does not reach. It can outline the shadows too.",
    .example = "model2mesh examples/models/chair.obj | meshview | faceid | meshshadow --ground | meshshade | "
               "strips2png -o shadow.png",
    .title = "Shadows",
    .topic = "shading",
    .options = HG_TABLES(hg_shadow_options, hg_floor_options, hg_smooth_options, hg_edge_options, hg_relief_options),
    .takes_machine_options = true,
    .needs = HG_LAYOUTS(&hg_graph_layout, &hg_face_layout),
    .reads = HG_LAYOUTS(&hg_stacking_layout, &hg_reading_layout, &hg_marks_layout),
    .makes = HG_LAYOUTS(&hg_shadow_layout, &hg_marks_layout),
    .demand = demand,
    .in_case = "shadows=no",
    .why_unused = why_unused,
    .callbacks = HG_CALLBACKS(.heeds_only_options = true, .state_size = sizeof(struct meshshadow_state),
                              .prepare = prepare, .pose = pose, .frame = cast_frame),
};
