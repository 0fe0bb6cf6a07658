#include "graftal/place.h"

#include "base/noise.h"
#include "graftal/lawn.h"
#include "raster/faces.h"
#include "raster/weights.h"
#include "scene/anchor.h"
#include "scene/builder.h"
#include "scene/subject.h"

#include <libdeflate.h>
#include <string.h>

/* A view needs some to choose from. */
static const double candidates_per_graftal = 3;

/* The most that a default size lets graftals exceed their kind's cover by. */
static const double most_crowding = 2;

/* A crowd of small objects gets the coat of one that is this share of them all. */
static const double least_scale_share = 1.0 / 300;

/* What is known of an object. */
struct plot {
    double area, ground_area;
    uint32_t first_polygon;
    bool is_chosen; /* the command line and the scene's own settings apply to it */
};

struct garden {
    const struct hg_context *context;
    const struct hg_scene *scene;
    struct hg_arena *arena;
    struct hg_error *error;
    struct hg_placing_settings options;
    struct hg_planting_settings common; /* for the scene as a whole */
    const struct hg_object_settings *seeds;
    struct plot *plots;
    struct hg_subject subject;
    double scale_area;          /* that the default size of the chosen objects goes by */
    struct hg_graftal at_pixel; /* its face is HG_NONE without one */

    hg_library_loader *load_library;
    struct hg_library library;     /* these two are made when first needed */
    struct hg_scatter scatters[2]; /* by object and by polygon */
    struct hg_builder result;      /* only its images, plantings and graftals */
    bool has_changed;
};

/* A request, as it applies to one object. */
struct planting_task {
    struct hg_request request; /* its polygon is now one of the mesh's */
    uint32_t object;
    int spread;
    double scale_area; /* that the default size goes by */
};

/* A huge ground counts only if nothing else is chosen. */
static double scale_area_of(const struct garden *garden)
{
    double largest = 0;
    double total = 0;
    double largest_ground = 0;
    for (size_t i = 0; i < garden->scene->object_count; i++) {
        const struct plot *plot = &garden->plots[i];
        if (plot->is_chosen) {
            largest = fmax(largest, plot->area - plot->ground_area);
            total += plot->area - plot->ground_area;
            largest_ground = fmax(largest_ground, plot->ground_area);
        }
    }
    return largest > 0 ? fmax(largest, least_scale_share * total) : largest_ground;
}

static bool survey(struct garden *garden)
{
    const struct hg_scene *scene = garden->scene;
    const char *pattern = garden->options.objects;
    garden->plots = HG_NEW(garden->arena, struct plot, scene->object_count);
    garden->subject = hg_find_subject(scene, &scene->mesh, garden->arena);
    if (!hg_arena_ok(garden->arena, garden->error))
        return false;

    for (size_t i = 0; i < scene->object_count; i++)
        garden->plots[i].first_polygon = HG_NONE;
    for (uint32_t t = 0; t < scene->mesh.triangle_count; t++) {
        struct plot *plot = &garden->plots[hg_scene_object_of(scene, t)];
        const double area = hg_length(hg_mesh_plane(&scene->mesh, t).normal) / 2;
        plot->area += area;
        if (garden->subject.is_ground && garden->subject.is_ground[scene->mesh.triangles[t].corners[0]])
            plot->ground_area += area;
        plot->first_polygon = HG_MIN(plot->first_polygon, scene->mesh.polygons[t]);
    }

    bool any = !pattern;
    for (size_t i = 0; i < scene->object_count; i++) {
        struct plot *plot = &garden->plots[i];
        plot->is_chosen = !pattern || hg_names_object(pattern, scene->objects[i].name);
        any |= plot->is_chosen;
    }
    garden->scale_area = scale_area_of(garden);
    return any || hg_fail(garden->error, "no object is named '%s'; hangainfo lists a stream's objects", pattern);
}

static bool find_pixel(struct garden *garden, const struct hg_frame *frame)
{
    const double *pixel = garden->options.pixel;
    struct hg_face_buffer faces;
    garden->at_pixel.face = HG_NONE;
    if (!hg_given(pixel[0]))
        return true;
    if (!frame)
        return hg_fail(garden->error, "--graftal-pixel needs a face buffer; run meshview and faceid before this stage");
    if (!hg_faces_get(frame, garden->scene, &faces, garden->error))
        return false;

    const uint32_t face = hg_runs_at(&faces.runs, (int)pixel[0], (int)pixel[1]);
    if (face == HG_NONE)
        return hg_fail(garden->error, "no face is seen at pixel %d,%d of %ux%u; choose one that is on a model",
                       (int)pixel[0], (int)pixel[1], faces.runs.width, faces.runs.height);
    const struct hg_weights slopes = hg_weights_of(&garden->scene->mesh, &frame->camera, face);
    const struct hg_vec3 weights = hg_weights_at(&slopes, floor(pixel[0]) + 0.5, floor(pixel[1]) + 0.5);
    garden->at_pixel = (struct hg_graftal){.face = face, .weights = {weights.y, weights.z}};
    return true;
}

static const struct hg_kind *find_kind(struct garden *garden, const char *name)
{
    if (!garden->library.folder &&
        !garden->load_library(garden->options.library, garden->context, &garden->library, garden->error))
        return NULL;
    return hg_library_find(&garden->library, name, garden->error);
}

static bool is_named(const struct planting_task *task, const struct hg_planting *planting)
{
    return planting->object == task->object &&
           (strcmp(task->request.name, "all") == 0 || strcmp(task->request.name, planting->name) == 0);
}

/* The one that the pixel means: the nearest of those named, if it is within its own height. */
static size_t find_nearest(const struct garden *garden, const struct planting_task *task)
{
    const struct hg_vec3 point = hg_graftal_position(&garden->scene->mesh, &garden->at_pixel);
    size_t nearest = SIZE_MAX;
    double least = INFINITY;
    for (size_t i = 0; i < garden->result.graftals.count; i++) {
        const struct hg_graftal *graftal = &garden->result.graftals.items[i];
        const struct hg_planting *planting = &garden->result.plantings.items[graftal->planting];
        const double distance = hg_distance(point, hg_graftal_position(&garden->scene->mesh, graftal));
        if (distance < least && distance <= planting->size && is_named(task, planting)) {
            least = distance;
            nearest = i;
        }
    }
    return nearest;
}

static void uproot(struct garden *garden, const struct planting_task *task, bool at_pixel)
{
    struct hg_graftal_list *graftals = &garden->result.graftals;
    const uint32_t polygon = task->request.polygon;
    const size_t nearest = at_pixel ? find_nearest(garden, task) : SIZE_MAX;
    size_t kept = 0;
    for (size_t i = 0; i < graftals->count; i++) {
        const struct hg_graftal graftal = graftals->items[i];
        const bool is_there =
            at_pixel ? i == nearest : polygon == HG_NONE || garden->scene->mesh.polygons[graftal.face] == polygon;
        if (!is_there || !is_named(task, &garden->result.plantings.items[graftal.planting]))
            graftals->items[kept++] = graftal;
    }
    graftals->count = kept;

    /* A planting that has been cleared whole is forgotten, and may be sown afresh. */
    for (size_t i = 0; i < garden->result.plantings.count && !at_pixel && polygon == HG_NONE; i++)
        if (is_named(task, &garden->result.plantings.items[i]))
            garden->result.plantings.items[i].sown = 0;
}

/* A crowd that is asked for by number is made finer, or it would be nothing but outlines. */
static double suitable_size(const struct garden *garden, const struct hg_kind *kind, const struct planting_task *task)
{
    const struct hg_amount count = task->request.count;
    const struct hg_amount density = task->request.density;
    const double by_density = density.is_given && !density.is_relative ? density.value : 0;
    const double crowd =
        count.is_given && !count.is_relative ? count.value / garden->plots[task->object].area : by_density;
    const double size = kind->scale * sqrt(task->scale_area / (4 * HG_PI));
    return task->spread == HG_SPREAD_EVEN && crowd > 0 ? fmin(size, sqrt(most_crowding * kind->cover / crowd)) : size;
}

static struct hg_planting new_planting(struct garden *garden, const struct planting_task *task,
                                       const struct hg_kind *kind)
{
    const struct hg_image *image = &kind->image;
    const uint32_t sum = libdeflate_crc32(image->width, image->pixels, hg_image_row_size(image) * image->height);
    const char *image_name = hg_arena_format(garden->arena, "%08x/%s", sum, kind->name);
    const uint32_t seed =
        hg_hash_text((uint32_t)garden->seeds[task->object].seed, garden->scene->objects[task->object].name);
    hg_builder_image(&garden->result, image_name, (uint32_t[]){image->width, image->height}, image->pixels);
    return (struct hg_planting){kind->name,
                                image_name,
                                task->object,
                                task->spread,
                                hg_hash_text(seed, kind->name),
                                0,
                                suitable_size(garden, kind, task),
                                kind->habit};
}

static bool looks_the_same(const struct hg_planting *a, const struct hg_planting *b)
{
    return a->size == b->size && a->habit.tint == b->habit.tint && a->habit.ink[0] == b->habit.ink[0] &&
           a->habit.ink[1] == b->habit.ink[1] && a->habit.ink[2] == b->habit.ink[2];
}

/* One that covers the object is carried on. Single graftals join those that look the same. HG_NONE on failure. */
static uint32_t choose_planting(struct garden *garden, const struct planting_task *task, const struct hg_kind *kind)
{
    const struct hg_request *request = &task->request;
    const bool is_single = task->spread == HG_SPREAD_SINGLE;
    struct hg_planting wanted = new_planting(garden, task, kind);
    wanted.size = fmin(hg_amount_of(request->size, wanted.size), HG_MAX_COORDINATE);
    if (request->tint && !hg_option_tint.parse(hg_planting_options, request->tint, &wanted.habit, garden->error))
        return HG_NONE;

    for (uint32_t i = 0; i < garden->result.plantings.count; i++) {
        struct hg_planting *known = &garden->result.plantings.items[i];
        if (!known->sown || !is_named(task, known) || (known->spread == HG_SPREAD_SINGLE) != is_single ||
            (is_single && !looks_the_same(known, &wanted)))
            continue;
        known->spread = task->spread;
        known->size = request->size.is_given ? wanted.size : known->size;
        if (request->tint) {
            known->habit.tint = wanted.habit.tint;
            memcpy(known->habit.ink, wanted.habit.ink, sizeof wanted.habit.ink);
        }
        return i;
    }
    HG_PUSH(garden->arena, &garden->result.plantings, wanted);
    return hg_arena_ok(garden->arena, garden->error) ? (uint32_t)garden->result.plantings.count - 1 : HG_NONE;
}

static const struct hg_scatter *scatter_of(struct garden *garden, bool by_polygon)
{
    struct hg_scatter *scatter = &garden->scatters[by_polygon];
    const uint32_t *seeds = scatter->scene ? NULL : HG_NEW(garden->arena, uint32_t, garden->scene->object_count);
    if (seeds)
        *scatter = hg_scatter_make(garden->scene, seeds, by_polygon, garden->arena);
    return hg_arena_ok(garden->arena, garden->error) ? scatter : NULL;
}

/* Each planting has a sequence of its own, so that two kinds do not stand on the same points. */
static struct hg_graftal sow_one(const struct hg_scatter *shared, uint32_t domain, uint32_t seed, uint32_t number)
{
    const struct hg_scatter_domain own = {shared->domains[domain].area, seed};
    struct hg_scatter scatter = *shared;
    scatter.domains = &own;
    scatter.faces.starts += domain;
    const struct hg_spot spot = hg_scatter_spot(&scatter, 0, number);
    return (struct hg_graftal){.number = number, .face = spot.face, .weights = spot.weights};
}

static double full_count(const struct planting_task *task, const struct hg_planting *planting, double area,
                         double cover)
{
    const double suitable = planting->size > 0 ? cover / planting->size / planting->size : 0;
    const double surplus = task->spread == HG_SPREAD_DESIRE ? candidates_per_graftal : 1;
    const double by_density = area * hg_amount_of(task->request.density, surplus * suitable);
    return area > 0 ? round(hg_amount_of(task->request.count, by_density)) : 0;
}

static bool count_wanted(const struct garden *garden, const struct planting_task *task,
                         const struct hg_planting *planting, double area, double cover, uint32_t *count)
{
    const double wanted = full_count(task, planting, area, cover);
    const double others =
        (double)garden->result.graftals.count - (task->spread == HG_SPREAD_SINGLE ? 0 : planting->sown);
    if (!(wanted + fmax(others, 0) <= HG_MAX_GRAFTALS))
        return hg_fail(garden->error,
                       "%.10g of graftal '%s' on '%s', whose area is %.3g, pass a scene's limit of %d; lower "
                       "graftal-density or graftal-count, or raise graftal-size",
                       wanted, planting->name, garden->scene->objects[task->object].name, area, HG_MAX_GRAFTALS);
    *count = (uint32_t)wanted;
    return true;
}

/* A huge ground is covered evenly only where the user has said how thickly, or in what size. */
static bool wants_lawn(const struct garden *garden, const struct planting_task *task, double count)
{
    const struct hg_request *request = &task->request;
    return garden->plots[task->object].ground_area > 0 && !request->count.is_given && !request->density.is_given &&
           count > (request->size.is_given ? HG_MAX_GRAFTALS : HG_LAWN_GRAFTALS) && count < 0x1p44;
}

/* Only the numbers between the old count and the new come or go. */
static bool cover_object(struct garden *garden, const struct planting_task *task, uint32_t number, double cover)
{
    struct hg_planting *planting = &garden->result.plantings.items[number];
    struct hg_graftal_list *graftals = &garden->result.graftals;
    const struct hg_scatter *scatter = scatter_of(garden, false);
    const double area = garden->plots[task->object].area;
    if (!scatter)
        return false;

    const struct hg_lawn lawn = {scatter,
                                 task->object,
                                 planting->seed,
                                 hg_box_centre(&garden->subject.bounds),
                                 full_count(task, planting, area, cover),
                                 number};
    if (wants_lawn(garden, task, lawn.full_count)) {
        planting->sown = planting->sown ? planting->sown : hg_lawn_sow(&lawn, graftals, garden->arena);
        return true;
    }

    uint32_t count = 0;
    if (!count_wanted(garden, task, planting, area, cover, &count))
        return false;

    size_t kept = count < planting->sown ? 0 : graftals->count;
    for (size_t i = kept; i < graftals->count; i++)
        if (graftals->items[i].planting != number || graftals->items[i].number < count)
            graftals->items[kept++] = graftals->items[i];
    graftals->count = kept;

    for (uint32_t i = planting->sown; i < count; i++) {
        struct hg_graftal graftal = sow_one(scatter, task->object, planting->seed, i);
        graftal.planting = number;
        HG_PUSH(garden->arena, graftals, graftal);
    }
    planting->sown = count;
    return true;
}

static void add_single(struct garden *garden, uint32_t planting, struct hg_graftal graftal)
{
    graftal.planting = planting;
    graftal.number = garden->result.plantings.items[planting].sown++;
    HG_PUSH(garden->arena, &garden->result.graftals, graftal);
}

static struct hg_graftal middle_of(const struct hg_mesh *mesh, struct hg_bucket faces)
{
    struct hg_vec3 middle = hg_mesh_centre(mesh, faces.items[0]);
    double total = 0;
    for (size_t i = 0; i < faces.count; i++) {
        const double area = hg_length(hg_mesh_plane(mesh, faces.items[i]).normal);
        total += area;
        middle = hg_lerp(middle, hg_mesh_centre(mesh, faces.items[i]), total > 0 ? area / total : 0);
    }
    struct hg_graftal graftal = {.face = faces.items[0]};
    hg_graftal_settle(&graftal, mesh, faces.items, faces.count, middle);
    return graftal;
}

static struct hg_graftal at_point(const struct hg_mesh *mesh, struct hg_bucket faces, struct hg_vec3 shares)
{
    struct hg_box bounds = HG_EMPTY_BOX;
    for (size_t i = 0; i < 3 * faces.count; i++)
        hg_box_include(&bounds, hg_mesh_corner(mesh, faces.items[i / 3], (int)(i % 3)));
    const struct hg_vec3 size = hg_sub(bounds.high, bounds.low);
    struct hg_graftal graftal = {.face = faces.items[0]};
    hg_graftal_settle(&graftal, mesh, faces.items, faces.count,
                      hg_add(bounds.low, (struct hg_vec3){size.x * shares.x, size.y * shares.y, size.z * shares.z}));
    return graftal;
}

/* One at its point, or in the middle; or with a density or a count, as many more as the polygon lacks. */
static bool cover_polygon(struct garden *garden, const struct planting_task *task, uint32_t number, double cover)
{
    const struct hg_planting *planting = &garden->result.plantings.items[number];
    const struct hg_mesh *mesh = &garden->scene->mesh;
    const uint32_t polygon = task->request.polygon;
    const struct hg_scatter *scatter = &garden->scatters[true];
    const bool is_scattered = task->request.density.is_given || task->request.count.is_given;
    if (task->request.has_point) {
        add_single(garden, number, at_point(mesh, hg_buckets_get(&scatter->faces, polygon), task->request.point));
        return true;
    }

    uint32_t count = 1;
    if (is_scattered && !count_wanted(garden, task, planting, scatter->domains[polygon].area, cover, &count))
        return false;

    uint32_t there = 0;
    for (size_t i = 0; i < garden->result.graftals.count; i++) {
        const struct hg_graftal *graftal = &garden->result.graftals.items[i];
        there += graftal->planting == number && mesh->polygons[graftal->face] == polygon;
    }
    for (uint32_t i = there; i < count; i++)
        add_single(garden, number,
                   is_scattered ? sow_one(scatter, polygon, hg_hash(planting->seed, polygon), i)
                                : middle_of(mesh, hg_buckets_get(&scatter->faces, polygon)));
    return true;
}

static bool sow(struct garden *garden, struct planting_task task, bool at_pixel)
{
    const struct hg_kind *kind = find_kind(garden, task.request.name);
    if (at_pixel || task.request.polygon != HG_NONE)
        task.spread = HG_SPREAD_SINGLE;
    const uint32_t planting = kind ? choose_planting(garden, &task, kind) : HG_NONE;
    if (planting == HG_NONE)
        return false;

    if (at_pixel)
        add_single(garden, planting, garden->at_pixel);
    return at_pixel ||
           (task.spread == HG_SPREAD_SINGLE ? cover_polygon : cover_object)(garden, &task, planting, kind->cover);
}

/* An object's own setting counts polygons from its first. `owner` is the object that the polygon is part of. */
static bool find_polygon(struct garden *garden, struct planting_task *task, bool is_own, uint32_t *owner)
{
    const uint64_t polygon = (uint64_t)task->request.polygon + (is_own ? garden->plots[task->object].first_polygon : 0);
    const struct hg_scatter *scatter = scatter_of(garden, true);
    if (!scatter)
        return false;

    const bool exists = polygon < garden->scene->mesh.polygon_count && scatter->domains[polygon].area > 0;
    *owner = exists ? hg_scene_object_of(garden->scene, hg_buckets_get(&scatter->faces, polygon).items[0]) : HG_NONE;
    if (!exists || (is_own && *owner != task->object))
        return hg_fail(garden->error, "%s has no face %u with any area; faces count from 0",
                       is_own ? garden->scene->objects[task->object].name : "the scene", task->request.polygon);
    task->request.polygon = (uint32_t)polygon;
    return true;
}

/* What is asked of all objects at once gets one size, so that a model in many parts has one coat. */
static bool carry_out(struct garden *garden, uint32_t object, const struct hg_planting_settings *settings, bool removes)
{
    const char *names = removes ? settings->removals : settings->kinds;
    const bool is_own = names != (removes ? garden->common.removals : garden->common.kinds);
    const bool at_pixel = !is_own && garden->at_pixel.face != HG_NONE;
    const struct hg_requests requests = hg_requests_of(settings, names, garden->arena);
    for (size_t i = 0; i < requests.count && (is_own || garden->plots[object].is_chosen); i++) {
        struct planting_task task = {requests.items[i], object, settings->spread,
                                     is_own ? garden->plots[object].area : garden->scale_area};
        uint32_t owner = at_pixel ? hg_scene_object_of(garden->scene, garden->at_pixel.face) : object;
        if (!at_pixel && task.request.polygon != HG_NONE &&
            !find_polygon(garden, &task, is_own || settings->face != garden->common.face, &owner))
            return false;

        garden->has_changed = true;
        if (owner == object && removes)
            uproot(garden, &task, at_pixel);
        if (owner == object && !removes && !sow(garden, task, at_pixel))
            return false;
    }
    return hg_arena_ok(garden->arena, garden->error);
}

static bool asks_for_any(const struct hg_context *context)
{
    const struct hg_scene *scene = context->scene;
    return scene->planting_count > 0 || hg_settings_ask_for_graftals(scene->settings, scene->setting_count) ||
           hg_settings_have(context->command_line, "graftal");
}

static bool tend_objects(struct garden *garden)
{
    struct hg_planting_settings *settings =
        hg_settings_for_objects(garden->context, hg_planting_options, sizeof *settings, garden->error);
    if (!settings)
        return false;

    const char *asked = garden->common.kinds;
    if (!asks_for_any(garden->context))
        garden->common.kinds = garden->options.fallback;
    const char *overlong = NULL;
    for (uint32_t object = 0; object < garden->scene->object_count; object++) {
        if (settings[object].kinds == asked)
            settings[object].kinds = garden->common.kinds;
        overlong = overlong ? overlong : hg_overlong_list(&settings[object]);
        if (!carry_out(garden, object, &settings[object], true) || !carry_out(garden, object, &settings[object], false))
            return false;
    }
    if (overlong)
        hg_warn(
            garden->error,
            "'%s' has more items than there are graftals to place; a comma parts items, so write a fraction like 0.5",
            overlong);
    return true;
}

/* Tables are written even when they are empty, since they must replace the old ones. */
static void write_changes(struct garden *garden, struct hg_chunk_list *chunks)
{
    const struct hg_scene *scene = garden->scene;
    struct hg_builder *result = &garden->result;
    struct hg_arena *arena = garden->arena;
    const struct hg_scene images = {.images = result->images.items,
                                    .image_count = result->images.count,
                                    .image_pixels = result->image_pixels.items,
                                    .image_pixel_count = result->image_pixels.count / 4};
    if (images.image_count > scene->image_count)
        hg_scene_write(&images, chunks, arena);

    for (size_t i = 0; i < scene->setting_count; i++)
        if (!hg_option_find(hg_planting_options, scene->settings[i].name))
            HG_PUSH(arena, &result->settings, scene->settings[i]);
    if (result->settings.count < scene->setting_count)
        HG_PUSH(arena, chunks,
                hg_layout_write(&hg_setting_layout, result->settings.items, result->settings.count, arena));

    HG_PUSH(arena, chunks,
            hg_layout_write(&hg_planting_layout, result->plantings.items, result->plantings.count, arena));
    HG_PUSH(arena, chunks, hg_layout_write(&hg_graftal_layout, result->graftals.items, result->graftals.count, arena));
}

bool hg_graftals_place(const struct hg_context *context, hg_library_loader *load_library, const struct hg_frame *frame,
                       struct hg_chunk_list *chunks, struct hg_error *error)
{
    const struct hg_scene *scene = context->scene;
    struct garden garden = {
        context, scene, context->memory, error, .load_library = load_library, .result = {.arena = context->memory}};

    /* A stream never makes a stage open a file. */
    const struct hg_context command_line = {.command_line = context->command_line, .presets = context->presets};
    garden.seeds = hg_settings_for_objects(context, hg_object_options, sizeof *garden.seeds, error);
    if (!garden.seeds || !hg_settings_for_scene(&command_line, hg_placing_options, &garden.options, error) ||
        !hg_settings_for_scene(context, hg_planting_options, &garden.common, error) || !survey(&garden) ||
        !find_pixel(&garden, frame))
        return false;

    hg_builder_add_graftals(&garden.result, scene);
    if (!tend_objects(&garden))
        return false;
    if (garden.has_changed)
        write_changes(&garden, chunks);
    return hg_arena_ok(context->memory, error);
}
