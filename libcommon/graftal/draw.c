#include "graftal/draw.h"

#include "base/noise.h"
#include "graftal/desire.h"
#include "graftal/stance.h"
#include "graftal/tints.h"
#include "lines/inking/brush.h"
#include "lines/strokes/veil.h"
#include "paint/base_colour.h"
#include "stamp/gl_blend.h"

/*
 * Level of detail, by a graftal's height in pixels. Under `thinned_below` they keep their number to a pixel, and those
 * that stay grow, so that a distant coat is still a coat. The last of them fade out from `faded_below` to `gone_below`.
 */
static const double thinned_below = 9, faded_below = 2, gone_below = 0.7, most_growth = 2;

/* Of the graftals that are kept at full strength, this many more are fading. */
static const double fading_share = 0.6;

/* A footprint's radius, in heights of the graftal. */
static const double footprint = 0.9;

static const float plain_grey = 0.8F;

static bool prepare_looks(const struct hg_context *context, struct hg_foliage *foliage, struct hg_error *error)
{
    const struct hg_scene *scene = context->scene;
    struct hg_texture_cache textures = {.context = context, .make_image = hg_settings_image};
    struct hg_foliage_look *looks = HG_NEW(context->memory, struct hg_foliage_look, scene->planting_count);
    struct hg_stamp *stamps = HG_NEW(context->memory, struct hg_stamp, scene->image_count);
    bool *lends_colour = HG_NEW(context->memory, bool, scene->object_count);
    for (size_t i = 0; i < scene->planting_count && !context->memory->failed; i++) {
        const struct hg_texture *texture = NULL;
        if (!hg_texture_find(&textures, scene->plantings[i].image, &texture, error))
            return false;
        while (textures.made.items[looks[i].stamp] != texture)
            looks[i].stamp++;
        if (!stamps[looks[i].stamp].level_count)
            stamps[looks[i].stamp] = hg_stamp_make(texture, context->memory);
        looks[i].aspect = (double)texture->levels[0].width / texture->levels[0].height;
        lends_colour[scene->plantings[i].object] |= scene->plantings[i].habit.tint == HG_TINT_SURFACE;
    }
    foliage->looks = looks;
    foliage->stamps = stamps;
    foliage->lends_colour = lends_colour;
    return hg_arena_ok(context->memory, error) &&
           (!context->gl || hg_gl_stamps_load(context->gl, stamps, textures.made.count, error));
}

static bool prepare_objects(const struct hg_context *context, struct hg_foliage *foliage, struct hg_error *error)
{
    const struct hg_scene *scene = context->scene;
    double *reaches = HG_NEW(context->memory, double, scene->object_count);
    vec3s *colours = HG_NEW(context->memory, vec3s, scene->part_count);
    const struct hg_brush_settings *brushes =
        hg_settings_for_objects(context, hg_brush_options, sizeof *brushes, error);
    const struct hg_part_base *bases = brushes ? hg_part_bases(context, error) : NULL;
    foliage->details =
        bases ? hg_settings_for_objects(context, hg_detail_options, sizeof *foliage->details, error) : NULL;
    if (!foliage->details)
        return false;

    for (size_t i = 0; i < scene->object_count; i++)
        reaches[i] = brushes[i].width * (1 + brushes[i].swell) * brushes[i].mitre_limit / 2 + brushes[i].smoothing / 4;
    for (size_t i = 0; i < scene->part_count; i++) {
        if (!bases[i].sides[0].heeds_material || !hg_material_colour(scene, scene->parts[i].material, &colours[i]))
            colours[i] = glms_vec3_broadcast(plain_grey);
        colours[i] = hg_ink_colour(bases[i].sides[0].ink, colours[i], glms_vec3_one());
    }
    foliage->stroke_reaches = reaches;
    foliage->unseen_colours = colours;
    return true;
}

bool hg_foliage_prepare(const struct hg_context *context, struct hg_foliage *foliage, struct hg_error *error)
{
    *foliage = (struct hg_foliage){context->scene, .threads = context->threads, .gl = context->gl};
    if (!context->scene->graftal_count)
        return true;
    return hg_scene_need_graph(context->scene, error) && prepare_objects(context, foliage, error) &&
           prepare_looks(context, foliage, error);
}

bool hg_foliage_pose(const struct hg_context *context, struct hg_foliage *foliage, struct hg_error *error)
{
    if (foliage->scene->graftal_count)
        foliage->clumps = hg_clumps_make(foliage->scene, context->memory);
    return hg_arena_ok(context->memory, error);
}

/* One view of one planting. */
struct sight {
    const struct hg_foliage *foliage;
    const struct hg_camera *camera;
    const struct hg_tints *tints;
    const struct hg_planting *planting;
    const struct hg_foliage_look *look;
    struct hg_vec3 up;
    bool has_detail;
    struct hg_desire desire;
};

static double pixels_at(const struct sight *sight, double depth)
{
    const struct hg_camera *camera = sight->camera;
    return sight->planting->size * camera->scale *
           (camera->parallel ? 1 : camera->focus / fmax(depth, camera->view.near));
}

/* The number from which graftals of this height in pixels are left out. */
static double first_left_out(const struct sight *sight, double pixels)
{
    if (sight->has_detail && pixels <= gone_below)
        return 0;
    if (!sight->has_detail || sight->planting->spread == HG_SPREAD_SINGLE)
        return INFINITY;
    return (1 + fading_share) * sight->planting->sown * (pixels / thinned_below) * (pixels / thinned_below);
}

/* Whether a ball in eye space is wholly outside the picture. */
static bool is_out_of_view(const struct hg_camera *camera, struct hg_vec3 seen, double radius)
{
    const double spread = camera->parallel ? 1 : fmax(seen.z + radius, 0) / camera->focus;
    const double reach = radius * (1 + fabs(camera->view.shear[0]) + fabs(camera->view.shear[1]));
    return seen.z + radius < camera->view.near || fabs(seen.x) - reach > spread * camera->width / 2 / camera->scale ||
           fabs(seen.y) - reach > spread * camera->height / 2 / camera->scale;
}

static void tint_quad(const struct sight *sight, const struct hg_sprout *sprout, struct hg_vec2 root, float alpha,
                      struct hg_quad *quad)
{
    const struct hg_mesh *mesh = &sight->foliage->scene->mesh;
    const struct hg_habit *habit = &sight->planting->habit;
    vec3s colour =
        habit->tint == HG_TINT_INK ? (vec3s){{habit->ink[0], habit->ink[1], habit->ink[2]}} : glms_vec3_one();
    if (habit->tint == HG_TINT_SURFACE)
        colour = sight->foliage->unseen_colours[mesh->parts[sprout->face]];
    if (habit->tint == HG_TINT_SURFACE && sight->tints) {
        const bool is_back = hg_stacking_is_paper(sight->tints->stacking, sprout->face) &&
                             hg_dot(sprout->normal, hg_mesh_plane(mesh, sprout->face).normal) < 0;
        colour = hg_tints_at(sight->tints, sprout->face, is_back, root, colour);
    }
    for (int c = 0; c < 3; c++)
        quad->tint[c] = hg_saturate(colour.raw[c] * sprout->tone);
    quad->tint[3] = alpha;
}

/* Brings a quad nearer by a depth, without moving it on the screen, so that its own surface does not cut it. */
static void bring_forward(const struct hg_camera *camera, double depth, double by, struct hg_quad *quad)
{
    const float gain = camera->parallel ? (float)(by / camera->view.ortho)
                                        : (float)(camera->focus / fmax(depth - by, depth / 2) - camera->focus / depth);
    quad->origin.nearness += gain * quad->origin.w;
    quad->across.nearness += gain * quad->across.w;
    quad->down.nearness += gain * quad->down.w;
}

/* False if none of it shows. One that is coming or going is smaller as well as fainter, which looks less like a ghost.
 */
static bool make_quad(const struct sight *sight, const struct hg_sprout *sprout, struct hg_quad *quad)
{
    const struct hg_camera *camera = sight->camera;
    const struct hg_planting *planting = sight->planting;
    const struct hg_vec3 seen = hg_camera_to_eye(camera, sprout->position);
    const double pixels = pixels_at(sight, seen.z);
    const double end = first_left_out(sight, pixels);
    if (seen.z < camera->view.near || sprout->number >= end)
        return false;

    const struct hg_screen_point root = hg_camera_to_screen(camera, seen);
    const struct hg_vec3 view = hg_normalize(hg_camera_ray(camera, sprout->position));
    const double facing = -hg_dot(sprout->normal, view);
    const double growth = isinf(end) ? 1 : hg_clamp(sqrt(thinned_below / pixels), 1, most_growth);
    float strength = sprout->room * hg_saturate((float)((1 - (sprout->number + 1) / end) * (1 + 1 / fading_share)));
    if (planting->spread == HG_SPREAD_DESIRE)
        strength *=
            hg_desire_claim(&sight->desire, (struct hg_vec2){root.x, root.y}, facing, footprint * growth * pixels);

    const struct hg_stand stand = {
        &planting->habit,   sprout, sight->up, view, planting->size * growth * (0.4 + 0.6 * strength),
        sight->look->aspect};
    const bool is_facing = planting->habit.stance == HG_FACING;
    const struct hg_stood stood = is_facing ? hg_stand_facing(&stand, camera->up) : hg_stand_upright(&stand);
    const float alpha =
        stood.alpha * hg_ease(2 * strength) *
        (sight->has_detail ? hg_ease((float)hg_clamp((pixels - gone_below) / (faded_below - gone_below), 0, 1)) : 1);
    if (!(alpha > 0) || !hg_quad_place(camera, stood.corners, quad))
        return false;

    if (is_facing)
        bring_forward(camera, seen.z, stand.height * hg_ease((float)(3 * facing)), quad);
    tint_quad(sight, sprout, (struct hg_vec2){root.x, root.y}, alpha, quad);
    quad->stamp = sight->look->stamp;
    quad->keys[0] = (float)root.nearness;
    quad->keys[1] = (float)facing;
    return true;
}

static void add_clump(struct sight *sight, const struct hg_clump *clump, struct hg_quads *quads, struct hg_arena *arena)
{
    const struct hg_foliage *foliage = sight->foliage;
    const struct hg_planting *planting = &foliage->scene->plantings[clump->planting];
    sight->planting = planting;
    sight->look = &foliage->looks[clump->planting];
    sight->up = hg_normalize(foliage->scene->objects[planting->object].up);
    sight->has_detail = foliage->details[planting->object].level_of_detail;

    const struct hg_vec3 seen = hg_camera_to_eye(sight->camera, clump->centre);
    const double reach =
        most_growth * planting->size * (1 + planting->habit.size_variation) * (1 + sight->look->aspect / 2);
    if (is_out_of_view(sight->camera, seen, clump->radius + reach))
        return;
    if (planting->spread == HG_SPREAD_DESIRE && sight->desire.spent)
        hg_desire_clear(&sight->desire);
    else if (planting->spread == HG_SPREAD_DESIRE)
        sight->desire = hg_desire_make(sight->camera, arena);

    const double end = first_left_out(sight, pixels_at(sight, seen.z - clump->radius));
    for (size_t i = 0; i < clump->count && clump->sprouts[i].number < end && !arena->failed; i++)
        if (HG_RESERVE(arena, quads, 1))
            quads->count += make_quad(sight, &clump->sprouts[i], &quads->items[quads->count]);
}

struct hg_quads hg_foliage_quads(const struct hg_foliage *foliage, const struct hg_camera *camera,
                                 const struct hg_tints *tints, struct hg_arena *arena)
{
    struct sight sight = {foliage, camera, .tints = tints};
    struct hg_quads quads = {0};
    for (size_t i = 0; i < foliage->clumps.count; i++)
        add_clump(&sight, &foliage->clumps.items[i], &quads, arena);
    return quads;
}

bool hg_foliage_draw(const struct hg_foliage *foliage, struct hg_frame *frame, struct hg_error *error)
{
    const struct hg_scene *scene = foliage->scene;
    struct hg_arena *arena = &frame->memory;
    if (!foliage->clumps.count)
        return true;

    struct hg_face_buffer faces;
    struct hg_stacking stacking;
    struct hg_strokes strokes;
    struct hg_colour_image colour;
    const bool has_strokes = hg_frame_has(frame, &hg_stroke_layout);
    uint8_t *pixels = hg_faces_get(frame, scene, &faces, error) ? hg_colour_edit(frame, &colour, error) : NULL;
    if (!pixels || !hg_stacking_get(frame, scene, &stacking, error) ||
        (has_strokes && !hg_strokes_get(frame, scene, &strokes, error)))
        return false;

    struct hg_tints tints = {&stacking, .scene = scene};
    float *reaches = HG_NEW(arena, float, scene->object_count);
    hg_tints_gather(&tints, &faces.runs, &colour.image, foliage->lends_colour, arena);
    if (!hg_arena_ok(arena, error))
        return false;
    for (size_t i = 0; i < scene->object_count; i++)
        reaches[i] = (float)(foliage->stroke_reaches[i] * hg_camera_unit(&frame->camera) + 1);

    const struct hg_quads quads = hg_foliage_quads(foliage, &frame->camera, &tints, arena);
    const struct hg_blending blending = {.camera = &frame->camera,
                                         .stamps = foliage->stamps,
                                         .quads = &quads,
                                         .threads = foliage->threads,
                                         .mesh = &scene->mesh,
                                         .faces = &faces,
                                         .inked = {has_strokes ? &strokes : NULL, reaches},
                                         .gl = foliage->gl};
    const struct hg_veil veil = {hg_quads_blend(&blending, &colour, pixels, arena)};
    return hg_arena_ok(arena, error) && (!has_strokes || hg_frame_put(frame, &hg_veil_layout, &veil, error));
}
