#include "stamp/dabs.h"

#include "base/noise.h"
#include "paint/ink.h"
#include "stamp/blend.h"
#include "stamp/brushes.h"
#include "stamp/load.h"
#include "stamp/survey.h"

enum { FACES_A_TASK = 512, SITES_A_TASK = 512, POINTS_A_PARCEL = 24 };

/* A surface at a slant needs fewer particles, but one that is edge on still gets this share. */
static const double steepest = 0.25;

/* A dab looks at a disc as large as itself, but at least so many thousandths in radius: less would change too fast. */
static const double least_radius = 15;

/* It is at full strength where this share of the disc is its own surface. */
static const float full_sighting = 0.65F;

/* A painter slows down at an edge: a dab there has this share of its size. */
static const double at_an_edge = 0.55;

static const uint32_t bare_canvas = 0xf4efe2;

/* What each of a particle's random numbers is for. */
enum { FOR_SIZE, FOR_ANGLE, FOR_ALPHA, FOR_MARK, FOR_FLIP, FOR_RANK, FOR_LIGHT, FOR_WARMTH, FOR_HUE, FOR_X, FOR_Y };

struct batch {
    struct hg_dabs dabs;
    struct hg_arena memory;
};

struct dab_work {
    const struct hg_painter *painter;
    const struct hg_probe *probe;
    struct batch *batches; /* one for each task */
};

/* A particle that is in the picture. */
struct particle {
    const struct hg_hand *hand;
    uint64_t name;
    uint32_t seed;
    struct hg_probed at;
    double scale;        /* pixels to a thousandth of its size */
    struct hg_vec2 flow; /* on the screen, at any length */
    float life;          /* 0 as it is born, and 1 when it is grown */
};

static double between(const double range[2], double share)
{
    return range[0] + (range[1] - range[0]) * share;
}

static int size_step_of(const struct particle *particle)
{
    const int steps = particle->hand->settings.size_steps;
    return hg_cell(hg_random(particle->seed, FOR_SIZE) * (double)steps, steps);
}

static double size_of(const struct particle *particle)
{
    const struct hg_dab_settings *settings = &particle->hand->settings;
    return between(settings->size,
                   settings->size_steps > 1 ? size_step_of(particle) / (settings->size_steps - 1.0) : 0.5);
}

/*
 * Dabs on a slope would overlap like roof tiles. So each is lifted off its surface, by up to a dab's size: the smaller
 * ones more, and those of one size by lot. That also makes dabs that are about as near go by size.
 */
static void set_keys(const struct dab_work *work, const struct particle *particle, float keys[2])
{
    const struct hg_dab_settings *settings = &particle->hand->settings;
    const int order = work->painter->settings.order;
    const float lot = hg_random(particle->seed, FOR_RANK);
    const double lift =
        between(settings->size, 0.5) * (1 - (size_step_of(particle) + (double)lot) / settings->size_steps);
    const double nearness = particle->at.centre.nearness;
    const float z = (float)(nearness + lift * particle->scale * hg_camera_depth_step(work->probe->camera, nearness));
    const float size = (float)-size_of(particle);

    keys[0] = order == HG_BY_Z_THEN_SIZE ? z : size;
    keys[1] = order == HG_BY_Z_THEN_SIZE ? size : order == HG_BY_SIZE_THEN_Z ? z : lot;
    if (particle->at.face == HG_NONE) {
        keys[0] = -INFINITY;
        keys[1] = lot;
    }
}

/* Broken colour: lighter or darker, warmer or cooler, and a little toward red or green. */
static vec3s stray(vec3s colour, uint32_t seed, float amount)
{
    const float light = 0.16F * hg_random_signed(seed, FOR_LIGHT);
    const float warmth = 0.1F * hg_random_signed(seed, FOR_WARMTH);
    const float hue = 0.05F * hg_random_signed(seed, FOR_HUE);
    const vec3s change = {{light + warmth + hue, light - hue, light - warmth + hue}};
    for (int c = 0; c < 3; c++) {
        const float room = 0.22F + 3 * colour.raw[c] * (1 - colour.raw[c]); /* less near black and white */
        colour.raw[c] = hg_saturate(colour.raw[c] + amount * room * change.raw[c]);
    }
    return colour;
}

static void add_dab(const struct dab_work *work, const struct particle *particle, struct hg_sighting sighting,
                    struct batch *batch)
{
    const struct hg_hand *hand = particle->hand;
    const uint32_t seed = particle->seed;
    const double size = size_of(particle);
    const double care = at_an_edge + (1 - at_an_edge) * hg_ease(2 * sighting.share - 1);
    const double half = size * particle->scale * care * (0.7 + 0.3 * particle->life) / 2;
    const double angle = between(hand->settings.angle, hg_random(seed, FOR_ANGLE)) * HG_DEGREE;
    const struct hg_vec2 flow = hg_length2(particle->flow) > 0 ? hg_normalize2(particle->flow) : (struct hg_vec2){1, 0};

    const struct hg_vec2 along = {flow.x * cos(angle) + flow.y * sin(angle), flow.y * cos(angle) - flow.x * sin(angle)};
    const double flip = hand->stamp_count > 1 && hg_random(seed, FOR_FLIP) < 0.5F ? -1 : 1;

    const vec3s colour = glms_vec3_divs(stray(sighting.colour, seed, (float)hand->settings.jitter), HG_NEUTRAL_GREY);
    const float alpha = (float)between(hand->settings.alpha, hg_random(seed, FOR_ALPHA)) * particle->life *
                        hg_ease(sighting.share / full_sighting);
    struct hg_quad quad = {.tint = {colour.x, colour.y, colour.z, alpha},
                           .stamp = hand->first_stamp + hg_hash(seed, FOR_MARK) % hand->stamp_count};
    hg_quad_billboard(particle->at.centre, hg_scale2(along, half * sqrt(hand->slenderness)),
                      hg_scale2((struct hg_vec2){-along.y, along.x}, flip * half / sqrt(hand->slenderness)), &quad);

    set_keys(work, particle, quad.keys);
    HG_PUSH(&batch->memory, &batch->dabs.quads, quad);
    HG_PUSH(&batch->memory, &batch->dabs.names, particle->name);
}

static struct hg_sighting sight(const struct dab_work *work, const struct particle *particle)
{
    const double radius =
        fmax(size_of(particle) * particle->scale / 2, least_radius * hg_camera_unit(work->probe->camera));
    return hg_probe_disc(work->probe, &particle->at, radius);
}

/*
 * `form` runs round the point that faces a lamp at the viewer's upper left: so along the outline, and along the bands
 * of shade. `level` runs round the up axis. It leans a little, so that a level face has a flow too.
 */
static struct hg_vec2 flow_at(const struct dab_work *work, const struct hg_site *site, struct hg_vec3 ray)
{
    const struct hg_camera *camera = work->probe->camera;
    const struct hg_hand *hand = site->hand;
    if (hand->settings.flow == HG_FLOW_SCREEN)
        return (struct hg_vec2){1, 0};

    const struct hg_vec3 lamp = hg_add_scaled(hg_add_scaled(hg_scale(ray, -1), camera->up, 0.5), camera->right, -0.35);
    const struct hg_vec3 axis = hand->settings.flow == HG_FLOW_LEVEL ? hg_add_scaled(hand->up, ray, -0.02) : lamp;
    const struct hg_vec3 tangent = hg_cross(axis, site->normal);
    const struct hg_vec3 turned = hg_camera_turn(
        camera, hg_add_scaled(tangent, ray, -hg_dot(tangent, camera->forward) / hg_dot(ray, camera->forward)));
    return (struct hg_vec2){turned.x, -turned.y};
}

static void add_particle(const struct dab_work *work, const struct hg_dab_field *field, const struct hg_site *site,
                         struct batch *batch)
{
    const struct hg_camera *camera = work->probe->camera;
    const struct hg_vec3 seen = hg_camera_to_eye(camera, site->plane.point);
    if (seen.z < camera->view.near)
        return;

    const uint32_t domain_seed = site->domain->seed;
    const uint32_t seed = hg_hash(hg_hash(domain_seed, (uint32_t)(site->number >> 32)), (uint32_t)site->number);
    const struct hg_screen_point centre = hg_camera_to_screen(camera, seen);
    const struct hg_vec3 ray = hg_normalize(hg_camera_ray(camera, site->plane.point));
    struct particle particle = {site->hand,
                                (uint64_t)domain_seed << 32 ^ site->number,
                                seed,
                                {site->face, centre, site->plane},
                                .scale = hg_camera_unit(camera)};
    const double scale = hg_camera_scale_at(camera, centre.nearness);
    const double slant = HG_MAX(fabs(hg_dot(site->plane.normal, ray)), steepest);
    const double room = field->room * scale * scale * slant / ((double)site->number + hg_random(seed, FOR_X) + 1e-9);
    particle.life = hg_ease((float)hg_clamp((room - 1) / (HG_DAB_GROWTH - 1), 0, 1));
    if (particle.life == 0 || fabs(centre.x - camera->width / 2.0) > camera->width / 2.0 + field->margin ||
        fabs(centre.y - camera->height / 2.0) > camera->height / 2.0 + field->margin)
        return;

    const struct hg_sighting sighting = sight(work, &particle);
    if (sighting.share == 0)
        return;
    particle.flow = flow_at(work, site, ray);
    add_dab(work, &particle, sighting, batch);
}

static void add_face(const struct dab_work *work, uint32_t face, struct batch *batch)
{
    if (work->painter->hands[hg_scene_object_of(work->probe->scene, face)].keeps_sites)
        return;

    const struct hg_dab_field field = hg_field_of_face(work->painter, work->probe->camera, face);
    struct hg_survey survey;
    hg_survey_start(&field, face, &survey);
    while (!batch->memory.failed && hg_survey_next(&field, POINTS_A_PARCEL, &survey))
        for (struct hg_parcel_walk walk = hg_parcel_walk(field.hand->scatter, &survey.parcel, survey.room);
             hg_parcel_next(&walk);) {
            const struct hg_site site = hg_painter_site(work->painter, &walk);
            add_particle(work, &field, &site, batch);
        }
}

/* The background has no surface, so its dabs are fixed to the picture: one somewhere in each square of a grid. */
static void add_background(const struct dab_work *work, struct batch *batch)
{
    const struct hg_camera *camera = work->probe->camera;
    const struct hg_hand *hand = &work->painter->hands[work->probe->scene->object_count];
    const double scale = HG_BACKGROUND_SIZE * hg_camera_unit(camera);
    const double side = hg_background_side(hand, camera);
    for (int row = -1; isfinite(side) && (row - 1) * side < camera->height; row++)
        for (int column = -1; (column - 1) * side < camera->width; column++) {
            const uint32_t seed = hg_hash(hg_hash(hand->seed, (uint32_t)row), (uint32_t)column);
            struct particle particle = {hand,
                                        seed,
                                        seed,
                                        {HG_NONE, .centre = {(column + (double)hg_random(seed, FOR_X)) * side,
                                                             (row + (double)hg_random(seed, FOR_Y)) * side, 0}},
                                        scale,
                                        {1, 0},
                                        1};
            if (hand->settings.flow == HG_FLOW_FORM) /* they slope as a right hand moves */
                particle.flow.y = -0.5 + 0.6 * hg_noise_2d(hand->seed, particle.at.centre.x / scale / 150,
                                                           particle.at.centre.y / scale / 150);
            const struct hg_sighting sighting = sight(work, &particle);
            if (sighting.share > 0)
                add_dab(work, &particle, sighting, batch);
        }
}

/* The first task is the background's, and then come those of the faces. */
static size_t count_tasks(const struct hg_painter *painter)
{
    return 1 + (painter->scene->mesh.triangle_count + FACES_A_TASK - 1) / FACES_A_TASK;
}

static void add_sites(const struct dab_work *work, size_t first, struct batch *batch)
{
    const struct hg_site *sites = work->painter->sites.items;
    for (size_t i = first; i < HG_MIN(first + SITES_A_TASK, work->painter->sites.count); i++) {
        const struct hg_dab_field field = hg_field_of(work->probe->camera, sites[i].hand, sites[i].domain);
        add_particle(work, &field, &sites[i], batch);
    }
}

/* The tasks of the sites that are kept come last. */
static void find_batch(void *shared, size_t task, int thread)
{
    struct dab_work *work = shared;
    (void)thread;
    const size_t end = HG_MIN(task * FACES_A_TASK, work->probe->scene->mesh.triangle_count);
    if (task == 0 && work->painter->settings.paints_background)
        add_background(work, work->batches);
    for (size_t face = task ? (task - 1) * FACES_A_TASK : 0; face < end; face++)
        add_face(work, (uint32_t)face, &work->batches[task]);
    if (task >= count_tasks(work->painter))
        add_sites(work, (task - count_tasks(work->painter)) * SITES_A_TASK, &work->batches[task]);
}

struct hg_dabs hg_dabs_find(const struct hg_painter *painter, const struct hg_probe *probe, struct hg_arena *arena)
{
    const size_t tasks = count_tasks(painter) + (painter->sites.count + SITES_A_TASK - 1) / SITES_A_TASK;
    struct dab_work work = {painter, probe, HG_NEW(arena, struct batch, tasks)};
    struct hg_dabs dabs = {0};
    if (!work.batches)
        return dabs;
    hg_parallel(find_batch, &work, tasks, painter->threads);

    for (struct batch *batch = work.batches; batch < work.batches + tasks; batch++) {
        arena->failed |= batch->memory.failed;
        for (size_t i = 0; i < batch->dabs.quads.count && !arena->failed; i++) {
            HG_PUSH(arena, &dabs.quads, batch->dabs.quads.items[i]);
            HG_PUSH(arena, &dabs.names, batch->dabs.names.items[i]);
        }
        hg_arena_free(&batch->memory);
    }
    return dabs;
}

/* Fades the shaded picture toward bare canvas, or toward nothing if it has a clear background. */
static void thin_underpaint(const struct hg_colour_image *colour, uint8_t *pixels, float strength)
{
    const struct hg_rectangle inside = hg_colour_inside(colour);
    const vec3s canvas = hg_colour_from_hex(bare_canvas);
    const uint32_t channels = colour->image.channels;
    for (int y = inside.top; y < inside.bottom; y++)
        for (int x = inside.left; x < inside.right; x++) {
            uint8_t *pixel = pixels + (size_t)y * hg_image_row_size(&colour->image) + (size_t)x * channels;
            for (int c = 0; c < 3 && channels == 3; c++)
                pixel[c] = hg_to_byte(glm_lerp(canvas.raw[c], (float)pixel[c] / UINT8_MAX, strength));
            if (channels == 4)
                pixel[3] = hg_to_byte((float)pixel[3] / UINT8_MAX * strength);
        }
}

bool hg_dabs_paint(const struct hg_painter *painter, struct hg_frame *frame, struct hg_error *error)
{
    struct hg_face_buffer faces;
    struct hg_stacking stacking;
    struct hg_colour_image colour;
    if (!hg_faces_get(frame, painter->scene, &faces, error) ||
        !hg_stacking_get(frame, painter->scene, &stacking, error))
        return false;
    if (!hg_frame_has(frame, &hg_colour_layout))
        return hg_fail(error,
                       "the stream has no colour image to paint from; run meshshade or bokashi before this stage");
    uint8_t *pixels = hg_colour_edit(frame, &colour, error);
    struct hg_probe probe = hg_probe_make(painter->scene, &frame->camera, &faces.runs, &frame->memory);
    if (!pixels || !hg_dab_load_check(painter, &frame->camera, &frame->memory, error))
        return false;

    probe.stacking = &stacking;
    probe.image = &colour.image;
    const struct hg_dabs dabs = hg_dabs_find(painter, &probe, &frame->memory);
    if (painter->settings.underpaint < 1)
        thin_underpaint(&colour, pixels, (float)painter->settings.underpaint);
    hg_quads_blend(&(struct hg_blending){&frame->camera, painter->stamps.items, &dabs.quads,
                                         .threads = painter->threads, .gl = painter->gl},
                   &colour, pixels, &frame->memory);
    return hg_arena_ok(&frame->memory, error);
}
