#include "fold/pose/pose.h"

#include <string.h>

/* An animation's reach is measured at so many times, and in so many directions. */
enum { SWEEP_TIMES = 17, SWEEP_DIRECTIONS = 512 };

static bool parse_hinges(const struct hg_option *option, const char *text, void *member, struct hg_error *error)
{
    (void)option;
    *(const char **)member = text;
    struct hg_hinge_request request;
    while (hg_hinge_scan(&text, &request, error))
        if (!*text)
            return true;
    return false;
}

static const struct hg_option_type hg_option_hinges = {"CREASE:DEG", 0, parse_hinges};

#define HG_SETTINGS struct hg_pose_settings
const struct hg_option hg_pose_options[] = {
    {HG_OPTION("open", number, open, "0"), .most = 180, .per_object = true,
     .help = "open every fold by about this angle: 5 to 15 is nearly flat, and 180 is the open sheet"},
    {HG_OPTION("open-to", number, open_to, NULL), .most = 180, .per_object = true,
     .help = "animate the opening, and end on this angle"},
    {HG_OPTION("hinge", hinges, hinges, NULL), .per_object = true,
     .help = "turn the flap to the left of the crease A-B, or that at the sheet's point X,Y about its nearest crease; "
             "positive angles open the crease, and CREASE:DEG:DEG animates. May be repeated"},
    {HG_OPTION("hinges-stop", flag, hinges_stop, NULL), .per_object = true,
     .help = "a hinge that would take a face through its neighbour stops there, and is no error"},
    {HG_OPTION("pose-frames", integer, frame_count, "60"), .least = 2, .most = HG_MAX_FRAMES,
     .help = "the frames that an animated pose takes"},
    {0},
};
#undef HG_SETTINGS

#define HG_SETTINGS struct hg_folding_settings
const struct hg_option hg_folding_options[] = {
    {HG_OPTION("folded", number, folded, NULL), .most = 100, .per_object = true,
     .help = "fold every crease to this share of its own angle, in per cent; the pattern need not lie flat"},
    {HG_OPTION("folded-to", number, folded_to, NULL), .most = 100, .per_object = true,
     .help = "animate the folding, from --folded or the open sheet, and end on this share"},
    {HG_OPTION("time-limit", number, time_limit, "0"), .most = 1e9,
     .help = "seconds that reading and folding a pattern may take, and posing it; 0 for no limit"},
    {0},
};
#undef HG_SETTINGS

/* Hinges add up, where other settings replace each other. */
static bool take_hinges(struct hg_motion *motion, uint32_t object, const struct hg_setting *settings, size_t count,
                        struct hg_arena *arena, struct hg_error *error)
{
    for (size_t i = 0; i < count; i++) {
        if ((settings[i].object != HG_NONE && settings[i].object != object) || strcmp(settings[i].name, "hinge") != 0)
            continue;
        for (const char *text = settings[i].value; *text;) {
            struct hg_hinge_request request;
            if (!hg_hinge_scan(&text, &request, error))
                return false;
            HG_PUSH(arena, &motion->hinges, request);
        }
    }
    return hg_arena_ok(arena, error);
}

/* The source may have folded it just that far already. */
static bool is_to_fold(const struct hg_scene *scene, struct hg_bucket triangles,
                       const struct hg_folding_settings *settings, struct hg_motion *motion)
{
    double *shares = motion->marks;
    motion->rest_share = hg_paper_share(&scene->paper, scene->paper.offsets[scene->mesh.polygons[triangles.items[0]]]);
    shares[0] = hg_given(settings->folded) ? settings->folded / 100 : 0;
    shares[1] = hg_given(settings->folded_to) ? settings->folded_to / 100 : shares[0];
    return hg_given(hg_folding_furthest(settings)) && (shares[0] != shares[1] || shares[0] != motion->rest_share);
}

static bool plan_sheet(const struct hg_context *context, uint32_t object, const struct hg_pose_settings *settings,
                       const struct hg_folding_settings *folding, struct hg_bucket triangles, struct hg_posing *posing)
{
    const struct hg_scene *scene = context->scene;
    struct hg_arena *arena = context->memory;
    struct hg_error *error = posing->progress->error;
    struct hg_motion asked = {.hinges_stop = settings->hinges_stop};
    const double last = hg_given(settings->open_to) ? settings->open_to : settings->open;
    const bool opens = settings->open != 0 || last != 0;
    asked.is_closing = triangles.count && is_to_fold(scene, triangles, folding, &asked);
    if (triangles.count == 0 || !(opens || asked.is_closing || settings->hinges))
        return true;
    if (opens && asked.is_closing)
        return hg_fail_usage(error, "the paper cannot be folded and opened at once; leave out --open or --folded");

    if (!asked.is_closing) {
        asked.marks[0] = settings->open * HG_DEGREE;
        asked.marks[1] = last * HG_DEGREE;
    }
    struct hg_motion *motion = hg_arena_copy(arena, &asked, sizeof asked);
    HG_PUSH(arena, &posing->motions, motion);
    return hg_arena_ok(arena, error) &&
           take_hinges(motion, object, scene->settings, scene->setting_count, arena, error) &&
           take_hinges(motion, object, context->command_line.items, context->command_line.count, arena, error) &&
           hg_motion_plan(motion, scene, triangles, posing->progress, arena);
}

static struct hg_vec3 in_scene(const struct hg_springs *springs, struct hg_vec3 point)
{
    return hg_add_scaled(springs->centre, point, springs->size);
}

/* Keeps the point that is furthest in each of the directions, which spiral evenly over a sphere. */
static void reach_out(struct hg_vec3 *furthest, const struct hg_vec3 *points, size_t count)
{
    for (int k = 0; k < SWEEP_DIRECTIONS; k++) {
        const double height = 1 - (2.0 * k + 1) / SWEEP_DIRECTIONS;
        const struct hg_vec3 direction = hg_rotate((struct hg_vec3){sqrt(1 - height * height), 0, height},
                                                   (struct hg_vec3){0, 0, 1}, k * HG_PI * (3 - sqrt(5)));
        for (size_t i = 0; i < count; i++)
            if (isnan(furthest[k].x) || hg_dot(hg_sub(points[i], furthest[k]), direction) > 0)
                furthest[k] = points[i];
    }
}

static bool sweep(const struct hg_motion *motion, struct hg_vec3 *shape, struct hg_vec3 *furthest,
                  struct hg_error *error)
{
    for (int k = 0; k < SWEEP_DIRECTIONS; k++)
        furthest[k].x = NAN;
    for (int time = 0; time < SWEEP_TIMES; time++) {
        if (!hg_motion_sample(motion, time / (SWEEP_TIMES - 1.0), shape, error))
            return false;
        reach_out(furthest, shape, motion->springs.vertex_count);
    }
    for (int k = 0; k < SWEEP_DIRECTIONS; k++)
        furthest[k] = in_scene(&motion->springs, furthest[k]);
    return true;
}

/* Makes room for the frames, and finds how far they reach. */
static bool stage(struct hg_posing *posing, uint32_t frame_count, struct hg_arena *arena, struct hg_error *error)
{
    const size_t bytes = posing->mesh->vertex_count * sizeof *posing->positions;
    struct hg_vec3 *points = HG_NEW(arena, struct hg_vec3, posing->motions.count * SWEEP_DIRECTIONS);
    posing->positions = hg_arena_copy(arena, posing->mesh->positions, bytes);
    posing->shape = hg_arena_allocate(arena, 1, bytes, false);
    posing->sweep.points = points;
    if (!hg_arena_ok(arena, error))
        return false;

    for (size_t m = 0; m < posing->motions.count; m++) {
        if (!hg_motion_moves(posing->motions.items[m]))
            continue;
        if (!sweep(posing->motions.items[m], posing->shape, points + posing->sweep.count, error))
            return false;
        posing->sweep.count += SWEEP_DIRECTIONS;
        posing->frame_count = frame_count;
    }
    return true;
}

static bool note_shares(const struct hg_scene *scene, struct hg_posing *posing, struct hg_arena *arena,
                        struct hg_error *error)
{
    bool has_folded = false;
    for (size_t m = 0; m < posing->motions.count; m++)
        has_folded |= posing->motions.items[m]->is_closing;
    if (!has_folded)
        return true;

    double *shares = HG_NEW_RAW(arena, double, scene->paper.corner_count);
    if (!hg_arena_ok(arena, error))
        return false;
    for (size_t corner = 0; corner < scene->paper.corner_count; corner++)
        shares[corner] = hg_paper_share(&scene->paper, corner);

    for (size_t m = 0; m < posing->motions.count; m++) {
        const struct hg_motion *motion = posing->motions.items[m];
        for (size_t i = 0; i < motion->springs.facets.count && motion->is_closing; i++) {
            const uint32_t *offsets = scene->paper.offsets + motion->springs.facets.items[i].polygon;
            for (uint32_t corner = offsets[0]; corner < offsets[1]; corner++)
                shares[corner] = motion->marks[0];
        }
    }
    posing->paper = scene->paper;
    posing->paper.shares = shares;
    return true;
}

bool hg_posing_plan(const struct hg_context *context, struct hg_posing *posing, struct hg_error *error)
{
    const struct hg_scene *scene = context->scene;
    *posing = (struct hg_posing){.mesh = &scene->mesh, .frame_count = 1};
    if (scene->paper.offset_count == 0)
        return true;

    const struct hg_pose_settings *settings =
        hg_settings_for_objects(context, hg_pose_options, sizeof *settings, error);
    const struct hg_buckets paper = hg_paper_triangles(scene, context->memory);
    const struct hg_folding_settings *folding =
        settings ? hg_settings_for_objects(context, hg_folding_options, sizeof *folding, error) : NULL;
    posing->progress = HG_NEW(context->memory, struct hg_progress, 1);
    if (!folding || !hg_arena_ok(context->memory, error))
        return false;

    *posing->progress = hg_progress_start(folding->time_limit, error);
    for (uint32_t object = 0; object < scene->object_count; object++)
        if (!plan_sheet(context, object, &settings[object], &folding[object], hg_buckets_get(&paper, object), posing))
            return scene->object_count > 1 && hg_fail_at(error, "object '%s'", scene->objects[object].name);
    return posing->motions.count == 0 ||
           (stage(posing, (uint32_t)settings->frame_count, context->memory, error) &&
            (posing->frame_count > 1 || note_shares(scene, posing, context->memory, error)));
}

bool hg_posing_show(struct hg_posing *posing, uint32_t frame, struct hg_error *error)
{
    const double time = posing->frame_count > 1 ? fmin((double)frame / (posing->frame_count - 1), 1) : 0;
    posing->strain = 0;

    /* A frame may wait for the stages after it, so each has the limit to itself. */
    *posing->progress = hg_progress_start(posing->progress->limit, error);
    hg_progress_begin(posing->progress, "posing a frame", 0);
    for (size_t m = 0; m < posing->motions.count; m++) {
        const struct hg_springs *springs = &posing->motions.items[m]->springs;
        if (!hg_motion_sample(posing->motions.items[m], time, posing->shape, error))
            return false;
        posing->strain = fmax(posing->strain, hg_springs_strain(springs, posing->shape));

        /* Paper at rest keeps its very bits. */
        const bool is_moved =
            posing->motions.items[m]->is_closing || memcmp((const char *)posing->shape, (const char *)springs->rest,
                                                           springs->vertex_count * sizeof *springs->rest) != 0;
        for (size_t i = 0; i < springs->vertex_count; i++) {
            const uint32_t vertex = springs->scene_vertices[i];
            posing->positions[vertex] =
                is_moved ? in_scene(springs, posing->shape[i]) : posing->mesh->positions[vertex];
        }
    }
    return true;
}
