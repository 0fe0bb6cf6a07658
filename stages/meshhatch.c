/* meshhatch: give tone with the pen. */
#include "lines/hatching/hatching.h"
#include "mesh/normals.h"
#include "paint/base_colour.h"
#include "pipeline/stage/outlook.h"
#include "plot/settings.h"
#include "section/section.h"

#include <string.h>

/* In thousandths of the picture: the usual spacing, and the least. */
static const double usual_spacing = 4, least_spacing = 0.5;

/* The same on a page, in widths of the pen. Where strokes crowd, they come to under half of their spacing. */
static const double usual_pens = 4, least_pens = 2.6;

/* Those with one family of marks need more of them for the same tone. */
static const double closeness[] = {
    [HG_CROSS_HATCHING] = 1, [HG_PARALLEL_HATCHING] = 0.7, [HG_STIPPLE] = 0.5, [HG_NO_HATCHING] = 1};

/* The lines on a cap give no tone, and stand so many times as far apart. */
static const double cap_openness = 2.2;

struct meshhatch_state {
    struct hg_hatch_settings settings;
    struct hg_plot_settings plot;
    double pen_width; /* the widest for hatching */
    struct hg_hatching hatching;
    bool has_warned;
};

static bool prepare(struct hg_job *job, struct hg_error *error)
{
    struct meshhatch_state *state = job->state;
    const struct hg_context *context = &job->context;
    const struct hg_plot_settings *plots = hg_settings_for_objects(context, hg_plot_options, sizeof *plots, error);
    struct hg_reading reading;
    if (!plots || !hg_settings_for_scene(context, hg_hatch_options, &state->settings, error) ||
        !hg_plot_settings_read(context, &state->plot, error) || !hg_plot_check(&state->plot, error) ||
        !hg_reading_get(&job->scene_chunks, context->scene, &reading, error) ||
        !hg_hatching_prepare(context, reading, &state->hatching, error))
        return false;

    state->pen_width = 0;
    for (size_t i = 0; i < context->scene->object_count; i++)
        if (state->hatching.settings[i].kind != HG_NO_HATCHING || state->hatching.settings[i].lines_caps)
            state->pen_width = fmax(state->pen_width, hg_hatch_pen_width(&plots[i]));
    return true;
}

static bool pose(struct hg_job *job, struct hg_error *error)
{
    struct meshhatch_state *state = job->state;
    return hg_hatching_pose(&job->context, &state->hatching, error);
}

/* The drawing is not made yet. It will be as large as the faces and their shadows. */
static bool find_pixel_size(const struct hg_job *job, const struct hg_frame *frame, double *size,
                            struct hg_error *error)
{
    const struct meshhatch_state *state = job->state;
    struct hg_face_buffer faces;
    struct hg_shadows shadows;
    if (!hg_faces_get(frame, job->context.scene, &faces, error) ||
        !hg_shadows_get(frame, job->context.scene, &shadows, error))
        return false;

    struct hg_extent bounds = HG_EMPTY_EXTENT;
    hg_runs_include(&faces.runs, &bounds);
    hg_runs_include(&shadows.runs, &bounds);
    *size = state->plot.page.size.width > 0
                ? hg_plot_place(&state->plot, &frame->camera, bounds, frame->count > 1).scale
                : HG_MM_PER_PIXEL;
    return true;
}

static bool hatch_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    struct meshhatch_state *state = job->state;
    double pixel_size = 0;
    if (!state->hatching.family_count && !state->hatching.is_lined)
        return true;
    if (!find_pixel_size(job, frame, &pixel_size, error))
        return false;

    const double unit = pixel_size * hg_camera_unit(&frame->camera);
    const double pen = hg_plot_is_wanted(&state->plot) ? state->pen_width / unit : 0;
    const double given = state->settings.spacing < 0 ? -state->settings.spacing / unit : state->settings.spacing;
    const double usual = state->plot.page.size.width > 0 ? usual_pens * pen : usual_spacing;
    if (given < least_pens * pen && !state->has_warned) {
        hg_warn(error, "a pen of %gmm cannot hatch that closely, so the spacing is %.2gmm; give a finer --hatch-pen",
                state->pen_width, least_pens * state->pen_width);
        state->has_warned = true;
    }
    const double least = fmax(least_pens * pen, least_spacing);
    const struct hg_hatch_spacings spacings = {
        hg_clamp(hg_given(given) ? given : closeness[state->settings.kind] * usual, least, 1e6),
        hg_clamp(hg_given(given) ? given : cap_openness * usual, least, 1e6)};
    return hg_hatching_draw(&job->context, &state->hatching, spacings, frame, error);
}

static void release(struct hg_job *job)
{
    struct meshhatch_state *state = job->state;
    hg_hatching_free(&state->hatching);
}

static enum hg_demand demand(const struct hg_outlook *outlook)
{
    const bool is_cut =
        hg_outlook_may_set(outlook, hg_section_options->name, "") || hg_outlook_may_set(outlook, HG_CAPPED_KEY, "");
    const bool lines_caps =
        hg_outlook_presets(outlook, "hatch-caps", "yes") || hg_outlook_may_set(outlook, "hatch-caps", "");
    return (is_cut && lines_caps) || hg_outlook_may_set(outlook, "hatching", "") ? HG_WANTED_ON_FACES : HG_UNWANTED;
}

static const char *why_unused(const struct hg_outlook *outlook, const char *option)
{
    return strncmp(option, "hatch-", strlen("hatch-")) == 0 && !hg_outlook_takes(outlook, "hatching")
               ? "without hatching; use style hatch, or add --hatching cross"
               : NULL;
}

const struct hg_stage hg_meshhatch = {
    .name = "meshhatch",
    .summary = "Adds hatching: strokes on the surfaces that give their tone, for refimg to take in.",
    .example = "model2mesh examples/models/squirrel.obj | meshview | meshfair | faceid | meshhatch | refimg | "
               "edgetrace | linkstrokes | strips2png -o hatched.png",
    .title = "Hatching",
    .topic = "lines",
    .options = HG_TABLES(hg_hatch_options, hg_base_colour_options, hg_smooth_options, hg_page_options, hg_plot_options),
    .takes_machine_options = true,
    .needs = HG_LAYOUTS(&hg_graph_layout, &hg_face_layout),
    .reads = HG_LAYOUTS(&hg_reading_layout, &hg_shadow_layout, &hg_marks_layout),
    .makes = HG_LAYOUTS(&hg_marks_layout),
    .demand = demand,
    .in_case = "hatching=none",
    .why_unused = why_unused,
    .callbacks = HG_CALLBACKS(.state_size = sizeof(struct meshhatch_state), .prepare = prepare, .pose = pose,
                              .frame = hatch_frame, .release = release),
};
