/* meshview: add frames, each with a camera. */
#include "pipeline/stage/filter.h"
#include "pipeline/stage/outlook.h"
#include "pipeline/stage/sending.h"
#include "plot/settings.h"
#include "scene/floor.h"
#include "scene/sheets.h"
#include "scene/shot.h"
#include "scene/upright.h"

#include <string.h>

struct meshview_settings {
    bool of_sheets;
};

#define HG_SETTINGS struct meshview_settings
static const struct hg_option own_options[] = {
    {HG_OPTION("open-sheets", flag, of_sheets, NULL),
     .help = "look at the paper where meshcreases draws it, unfolded, and take no notice of the scene's own view"},
    {0},
};
#undef HG_SETTINGS

struct meshview_state {
    struct hg_shot shot;
    bool planned;
    uint32_t face_sum;   /* of the mesh that it was planned for */
    struct hg_box sweep; /* and the bounds of that one's sweep */
    bool keeps_cameras;  /* no option asks for another view */
    uint32_t next;       /* the frame after the last one that came in */
    size_t sent;
};

/* A size that the user has set says which way the page is turned, and else the subject's shape does. */
static bool is_landscape(struct hg_context context, bool *is_wide, struct hg_error *error)
{
    struct hg_shot shot;
    struct hg_camera camera;
    struct hg_error quiet = {0};
    const bool *has_size = hg_settings_given(&context, "size");
    if (!hg_arena_ok(context.memory, error))
        return false;
    *is_wide = true;
    if (!hg_shot_plan(&context, &shot, &quiet) || !hg_shot_camera(&shot, 0, &camera, &quiet))
        return true; /* the real plan will tell why */

    struct hg_extent bounds = HG_EMPTY_EXTENT;
    for (size_t i = 0; i < context.scene->mesh.vertex_count; i++) {
        const struct hg_vec3 seen = hg_camera_to_eye(&camera, context.scene->mesh.positions[i]);
        hg_extent_include(&bounds, (struct hg_vec2){seen.x, seen.y});
    }
    *is_wide = has_size[context.scene->object_count] ? camera.width >= camera.height
                                                     : bounds.high.x - bounds.low.x >= bounds.high.y - bounds.low.y;
    return true;
}

/* A page and a resolution overrule any size, as if one stood last on the command line. */
static bool take_size_from_page(struct hg_context *context, struct hg_error *error)
{
    struct hg_plot_settings settings;
    bool is_wide = true;
    if (!hg_plot_settings_read(context, &settings, error))
        return false;
    if (settings.page.size.width == 0 || !hg_given(settings.dpi))
        return true;
    if (!is_landscape(*context, &is_wide, error))
        return false;

    const struct hg_vec2 size = hg_scale2(hg_page_turned(&settings.page, is_wide), settings.dpi / HG_MM_PER_INCH);
    if (fmax(size.x, size.y) > HG_MAX_PICTURE_SIDE)
        return hg_fail_usage(error, "that page at %g dpi is %.0f pixels long, and the most is %d; give a lower --dpi",
                             settings.dpi, fmax(size.x, size.y), HG_MAX_PICTURE_SIDE);
    struct hg_setting_list given = {0};
    for (size_t i = 0; i < context->command_line.count; i++)
        HG_PUSH(context->memory, &given, context->command_line.items[i]);
    HG_PUSH(context->memory, &given,
            (struct hg_setting){HG_NONE, "size",
                                hg_arena_format(context->memory, "%.0fx%.0f", fmax(size.x, 1), fmax(size.y, 1))});
    context->command_line = given;
    return hg_arena_ok(context->memory, error);
}

/* A scene that has only the corners of the open sheets, and none of the settings that say how to see it folded. */
static bool stand_in_for_sheets(const struct hg_scene *scene, struct hg_arena *arena, struct hg_scene *stand_in,
                                struct hg_error *error)
{
    struct hg_open_sheets sheets;
    struct hg_setting_list kept = {0};
    if (!hg_sheets_need(scene, arena, &sheets, error))
        return false;
    for (size_t i = 0; i < scene->setting_count; i++) {
        const char *name = scene->settings[i].name;
        const bool is_of_view =
            hg_is_guess(name) ||
            hg_tables_find(HG_TABLES(hg_lens_options, hg_shot_options, hg_frame_options, hg_floor_options), name);
        if (!is_of_view || strcmp(name, "size") == 0)
            HG_PUSH(arena, &kept, scene->settings[i]);
    }

    const struct hg_vec2 low = sheets.bounds.low;
    const struct hg_vec2 high = sheets.bounds.high;
    const struct hg_vec3 corners[] = {{low.x, low.y, 0}, {high.x, low.y, 0}, {high.x, high.y, 0}, {low.x, high.y, 0}};
    *stand_in =
        (struct hg_scene){.mesh = {HG_COUNT(corners), .positions = hg_arena_copy(arena, corners, sizeof corners)},
                          .paper = scene->paper,
                          .object_count = scene->object_count,
                          .settings = kept.items,
                          .setting_count = kept.count};
    return hg_arena_ok(arena, error);
}

/* A fitted camera holds still while a mesh moves. It is fitted anew only to other faces that bring their own sweep. */
static bool has_new_subject(struct meshview_state *state, const struct hg_scene *scene)
{
    const struct hg_box sweep = hg_mesh_bounds(&(struct hg_mesh){scene->sweep.count, .positions = scene->sweep.points});
    if (state->planned && hg_compare_points(sweep.low, state->sweep.low) == 0 &&
        hg_compare_points(sweep.high, state->sweep.high) == 0)
        return false;

    const uint32_t face_sum = hg_mesh_face_sum(&scene->mesh);
    if (state->planned && face_sum == state->face_sum)
        return false;
    state->planned = true;
    state->face_sum = face_sum;
    state->sweep = sweep;
    return true;
}

static bool plan_shot(struct hg_job *job, struct hg_error *error)
{
    struct meshview_state *state = job->state;
    struct hg_context lasting = job->context;
    lasting.memory = &job->command->memory;
    if (!has_new_subject(state, lasting.scene))
        return true;

    struct meshview_settings own = {0};
    struct hg_scene sheets;
    hg_command_settings(job->command, own_options, &own);
    if (own.of_sheets && !stand_in_for_sheets(lasting.scene, lasting.memory, &sheets, error))
        return false;
    lasting.scene = own.of_sheets ? &sheets : lasting.scene;
    state->keeps_cameras = !own.of_sheets;
    if (!take_size_from_page(&lasting, error))
        return false;
    for (size_t i = 0; i < lasting.command_line.count; i++) {
        const char *name = lasting.command_line.items[i].name;
        if (strcmp(name, "frames") != 0 &&
            hg_tables_find(HG_TABLES(hg_lens_options, hg_shot_options, hg_frame_options), name))
            state->keeps_cameras = false;
    }
    return hg_shot_plan(&lasting, &state->shot, error);
}

static bool point_camera(const struct hg_shot *shot, struct hg_frame *frame, struct hg_error *error)
{
    hg_frame_forget_drawing(frame);
    frame->count = shot->settings.turntable ? shot->frame_count : HG_MAX(frame->count, shot->frame_count);
    return hg_shot_camera(shot, frame->number, &frame->camera, error) &&
           hg_frame_put(frame, &hg_camera_layout, &frame->camera, error);
}

static bool view_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    struct meshview_state *state = job->state;
    const struct hg_shot *shot = &state->shot;
    state->next = frame->number + 1;
    if (frame->number < shot->first || frame->number > shot->last ||
        (shot->settings.turntable && frame->number >= shot->frame_count && !state->keeps_cameras))
        return true;

    state->sent++;
    const bool keeps_camera = state->keeps_cameras && hg_frame_has(frame, &hg_camera_layout);
    return (keeps_camera || point_camera(shot, frame, error)) && hg_job_send_frame(job, frame, error);
}

static bool add_frames(struct hg_job *job, struct hg_error *error)
{
    struct meshview_state *state = job->state;
    const struct hg_shot *shot = &state->shot;
    const uint32_t end = state->next > 0 && state->keeps_cameras ? state->next : shot->frame_count;
    bool ok = true;
    for (uint32_t number = HG_MAX(state->next, shot->first); ok && number < end && number <= shot->last; number++) {
        struct hg_frame frame = {.number = number};
        ok = view_frame(job, &frame, error);
        hg_arena_free(&frame.memory);
    }
    return ok && (state->sent > 0 || hg_fail_usage(error, "--frames chooses none of the frames, which end at %u",
                                                   HG_MAX(end, state->next) - 1));
}

static const char *why_unused(const struct hg_outlook *outlook, const char *option)
{
    const struct hg_setting_list given = outlook->command_line;
    if (strcmp(option, "size") == 0 && hg_settings_have(given, "page") && hg_settings_have(given, "dpi"))
        return "with --page and --dpi, but to say which way the page is turned";

    const bool is_for_fitting =
        strcmp(option, "azimuth") == 0 || strcmp(option, "elevation") == 0 || strcmp(option, "fill") == 0;
    return is_for_fitting && hg_settings_have(outlook->command_line, "eye") ? "with --eye, which sets the view itself"
                                                                            : NULL;
}

const struct hg_stage hg_meshview = {
    .name = "meshview",
    .summary =
        "Adds frames, each with a camera. Frames that the stream has already get new cameras, if any option asks.",
    .example = "model2mesh examples/models/skiff.obj | meshview --turntable 90 --size 1280x720 -o turning.hgs",
    .title = "View",
    .topic = "view",
    .options = HG_TABLES(hg_shot_options, hg_frame_options, hg_floor_options, hg_page_options),
    .command_options = HG_TABLES(hg_lens_options),
    .own_options = own_options,
    .needs = HG_LAYOUTS(&hg_vertex_layout),
    .reads = HG_LAYOUTS(&hg_sweep_layout),
    .makes = HG_LAYOUTS(&hg_camera_layout),
    .why_unused = why_unused,
    .callbacks = HG_CALLBACKS(.state_size = sizeof(struct meshview_state), .pose = plan_shot, .frame = view_frame,
                              .finish = add_frames, .makes_frames = true),
};
