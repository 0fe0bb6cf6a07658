#include "viewer/edit/decor.h"

#include "stages/planner/registry.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

/* A drag changes how many stand in a row, evenly, by this many times its length. */
static const double rows_a_height = 3;
static const double least_share = 0.005;

static bool is_planting_key(const struct hg_scene_line *line)
{
    return line->key && strcmp(line->section.kind, "object") == 0 && hg_option_find(hg_planting_options, line->key);
}

static bool check_order(const struct hg_document *document, struct hg_section own, const char *object,
                        struct hg_error *error)
{
    for (size_t i = document->draft.count, later = 0; i-- > 0;) {
        const struct hg_scene_line *line = document->draft.lines[i];
        if (hg_line_is_in(line, own))
            return !later || hg_fail(error, "[object %s] overrules the graftals of [object %s]; move it before that",
                                     document->draft.lines[later]->section.name, own.name);
        if (is_planting_key(line) && fnmatch(line->section.name, object, FNM_LEADING_DIR) == 0)
            later = i;
    }
    return true;
}

/* The one that covers the object, or one of those that were placed singly. */
static const struct hg_planting *find_planting(const struct hg_decor *decor, const char *name, bool is_single)
{
    for (size_t i = 0; i < decor->scene->planting_count; i++) {
        const struct hg_planting *planting = &decor->scene->plantings[i];
        if (planting->object == decor->object && planting->sown &&
            (planting->spread == HG_SPREAD_SINGLE) == is_single && strcmp(planting->name, name) == 0)
            return planting;
    }
    return NULL;
}

static bool names_stream(const struct hg_document *document)
{
    for (size_t i = 0; i < document->draft.count; i++) {
        const struct hg_scene_line *line = document->draft.lines[i];
        if (line->key && strcmp(line->key, "file") == 0 && !hg_source_of(line->value))
            return true;
    }
    return false;
}

/* Graftals that nothing asks for, and no stream has brought, are the style's. */
static const char *find_fallback(const struct hg_document *document, const struct hg_scene *scene,
                                 struct hg_setting_list asked)
{
    if (hg_settings_ask_for_graftals(asked.items, asked.count))
        return NULL;
    return scene->planting_count && !names_stream(document) ? scene->plantings[0].name : NULL;
}

static bool owns_polygon(const struct hg_decor *decor, uint32_t polygon)
{
    for (size_t t = 0; t < decor->scene->mesh.triangle_count; t++)
        if (decor->scene->mesh.polygons[t] == polygon)
            return hg_scene_object_of(decor->scene, t) == decor->object;
    return false;
}

/* A list for the whole scene counts faces from the scene's first, and goes by the largest object for its sizes. */
static struct hg_requests read_list(const struct hg_decor *decor, const char *names, bool is_own, bool has_own_face)
{
    struct hg_requests list = hg_requests_of(&decor->settings, names, decor->arena);
    size_t kept = 0;
    for (size_t i = 0; i < list.count; i++) {
        struct hg_request request = list.items[i];
        const struct hg_planting *planting = find_planting(decor, request.name, request.polygon != HG_NONE);
        if (!is_own && planting && decor->scene->object_count > 1)
            request.size = (struct hg_amount){planting->size, .is_given = true};
        if (!is_own && !has_own_face && request.polygon != HG_NONE) {
            if (!owns_polygon(decor, request.polygon))
                continue;
            request.polygon -= decor->first_polygon;
        }
        list.items[kept++] = request;
    }
    list.count = kept;
    return list;
}

static bool read_settings(struct hg_decor *decor, const struct hg_document *document, struct hg_section own,
                          struct hg_setting_list asked, struct hg_error *error)
{
    const struct hg_scene source = {
        .settings = asked.items, .setting_count = asked.count, .object_count = decor->scene->object_count};
    const struct hg_context context = {&source, .memory = decor->arena};
    struct hg_planting_settings common = {0};
    const struct hg_planting_settings *all = hg_settings_for_objects(&context, hg_planting_options, sizeof *all, error);
    if (!all || !hg_settings_for_scene(&context, hg_planting_options, &common, error))
        return false;

    struct hg_planting_settings *settings = &decor->settings;
    *settings = all[decor->object];
    for (const struct hg_option *option = hg_planting_options; option->name; option++) {
        const char *value = hg_document_get(document, own, option->name);
        if (value && !hg_option_apply(option, value, settings, error))
            return hg_fail_at(error, "[object %s]: %s", own.name, option->name);
    }

    const bool is_own = settings->kinds != common.kinds;
    const bool has_own_face = settings->face != common.face;
    decor->requests =
        read_list(decor, !is_own && decor->fallback ? decor->fallback : settings->kinds, is_own, has_own_face);
    decor->removals = read_list(decor, settings->removals, settings->removals != common.removals, has_own_face);
    const struct hg_requests first = hg_requests_of(settings, "any", decor->arena);
    if (first.count && !decor->requests.count)
        decor->blank = first.items[0];
    return hg_arena_ok(decor->arena, error);
}

bool hg_decor_read(struct hg_document *document, const struct hg_scene *scene, struct hg_setting_list asked,
                   uint32_t object, struct hg_arena *arena, struct hg_decor *decor, struct hg_error *error)
{
    const struct hg_section own = hg_object_section(scene->objects[object].name, &document->memory);
    *decor = (struct hg_decor){scene,
                               object,
                               HG_NONE,
                               .fallback = find_fallback(document, scene, asked),
                               .has_stream = names_stream(document),
                               .arena = arena};
    for (size_t t = 0; t < scene->mesh.triangle_count; t++)
        if (hg_scene_object_of(scene, t) == object)
            decor->first_polygon = HG_MIN(decor->first_polygon, scene->mesh.polygons[t]);
    return check_order(document, own, scene->objects[object].name, error) &&
           read_settings(decor, document, own, asked, error);
}

enum column { NAMES, DENSITIES, COUNTS, SIZES, TINTS };

static const char *spell_amount(struct hg_amount amount, struct hg_arena *arena)
{
    return !amount.is_given     ? "auto"
           : amount.is_relative ? hg_arena_format(arena, "%.9g%%", 100 * amount.value)
                                : hg_arena_format(arena, "%.9g", amount.value);
}

static const char *spell_item(const struct hg_request *request, enum column column, struct hg_arena *arena)
{
    if (column == NAMES && request->has_point)
        return hg_arena_format(arena, "%s@%u/%.5g/%.5g/%.5g", request->name, request->polygon, request->point.x,
                               request->point.y, request->point.z);
    if (column == NAMES)
        return request->polygon == HG_NONE ? request->name
                                           : hg_arena_format(arena, "%s@%u", request->name, request->polygon);
    if (column == TINTS)
        return request->tint ? request->tint : "auto";
    return spell_amount(column == DENSITIES ? request->density
                        : column == COUNTS  ? request->count
                                            : request->size,
                        arena);
}

/* A short list repeats its last item, so the repeats at its end are left out. */
static const char *spell_list(struct hg_requests list, enum column column, struct hg_arena *arena)
{
    while (column != NAMES && list.count > 1 &&
           strcmp(spell_item(&list.items[list.count - 1], column, arena),
                  spell_item(&list.items[list.count - 2], column, arena)) == 0)
        list.count--;
    struct hg_bytes text = {0};
    for (size_t i = 0; i < list.count; i++)
        hg_bytes_format(arena, &text, "%s%s", i ? ", " : "", spell_item(&list.items[i], column, arena));
    return list.count ? hg_bytes_string(arena, &text) : column == NAMES ? "none" : "auto";
}

void hg_decor_write(const struct hg_decor *decor, struct hg_document *document)
{
    const struct hg_planting_settings *old = &decor->settings;
    const struct hg_section own = hg_object_section(decor->scene->objects[decor->object].name, &document->memory);
    const char *const lists[][3] = {
        {"graftal", spell_list(decor->requests, NAMES, decor->arena), ""}, /* always, to make the list its own */
        {"graftal-density", spell_list(decor->requests, DENSITIES, decor->arena), old->densities},
        {"graftal-count", spell_list(decor->requests, COUNTS, decor->arena), old->counts},
        {"graftal-size", spell_list(decor->requests, SIZES, decor->arena), old->sizes},
        {"graftal-tint", spell_list(decor->requests, TINTS, decor->arena), old->tints},
        {"graftal-remove", spell_list(decor->removals, NAMES, decor->arena), old->removals},
        {"graftal-face", "-1", old->face < 0 ? "-1" : ""},
    };
    if (decor->arena->failed)
        return;
    if (decor->fallback && decor->scene->object_count > 1)
        hg_document_set(document, HG_SCENE_SECTION, "graftal", decor->fallback);
    for (size_t i = 0; i < HG_COUNT(lists); i++)
        if (strcmp(lists[i][1], lists[i][2]) != 0)
            hg_document_set(document, own, lists[i][0], lists[i][1]);
}

/* It looks like the others of its kind on the object. */
static struct hg_request new_request(const struct hg_decor *decor, const char *name, uint32_t polygon)
{
    const struct hg_request *model = &decor->blank;
    for (size_t i = 0; i < decor->requests.count; i++)
        model = strcmp(decor->requests.items[i].name, name) == 0 ? &decor->requests.items[i] : model;
    return (struct hg_request){hg_arena_format(decor->arena, "%s", name), polygon, .size = model->size,
                               .tint = model->tint};
}

/* The last request for a kind on a polygon, at no point of its own; or for HG_NONE, all over. */
static struct hg_request *find_request(const struct hg_decor *decor, const char *name, uint32_t polygon)
{
    for (size_t i = decor->requests.count; i-- > 0;)
        if (decor->requests.items[i].polygon == polygon && !decor->requests.items[i].has_point &&
            strcmp(decor->requests.items[i].name, name) == 0)
            return &decor->requests.items[i];
    return NULL;
}

static void drop_request(struct hg_decor *decor, struct hg_request *request)
{
    const struct hg_request *end = decor->requests.items + --decor->requests.count;
    memmove(request, request + 1, (size_t)(end - request) * sizeof *request);
}

/* How many a request leaves on its polygon. Only the scene can tell for a density. */
static double count_of(const struct hg_decor *decor, const struct hg_request *request)
{
    const struct hg_scene *scene = decor->scene;
    if (request->count.is_given ? !request->count.is_relative : !request->density.is_given)
        return round(hg_amount_of(request->count, 1));
    size_t count = 0;
    for (size_t i = 0; i < scene->graftal_count; i++) {
        const struct hg_planting *planting = &scene->plantings[scene->graftals[i].planting];
        count += scene->mesh.polygons[scene->graftals[i].face] == decor->first_polygon + request->polygon &&
                 planting->spread == HG_SPREAD_SINGLE && strcmp(planting->name, request->name) == 0;
    }
    return (double)count;
}

static struct hg_box polygon_bounds(const struct hg_mesh *mesh, uint32_t face)
{
    struct hg_box bounds = HG_EMPTY_BOX;
    for (size_t t = 0; t < mesh->triangle_count; t++)
        for (int k = 0; k < 3 && mesh->polygons[t] == mesh->polygons[face]; k++)
            hg_box_include(&bounds, hg_mesh_corner(mesh, t, k));
    return bounds;
}

static struct hg_vec3 shares_of(const struct hg_box *bounds, struct hg_vec3 point)
{
    const struct hg_vec3 size = hg_sub(bounds->high, bounds->low);
    double shares[3];
    for (int k = 0; k < 3; k++)
        shares[k] = hg_coordinate(size, k) > 0
                        ? hg_clamp(hg_coordinate(hg_sub(point, bounds->low), k) / hg_coordinate(size, k), 0, 1)
                        : 0;
    return (struct hg_vec3){shares[0], shares[1], shares[2]};
}

/* Of those that ask for a kind at a point of a face's polygon, the one that is nearest to a point; or NULL. */
static struct hg_request *find_pointed(const struct hg_decor *decor, const char *name, uint32_t face,
                                       struct hg_vec3 point)
{
    const struct hg_box bounds = polygon_bounds(&decor->scene->mesh, face);
    const struct hg_vec3 shares = shares_of(&bounds, point);
    struct hg_request *nearest = NULL;
    for (size_t i = 0; i < decor->requests.count; i++) {
        struct hg_request *request = &decor->requests.items[i];
        if (request->has_point && request->polygon == decor->scene->mesh.polygons[face] - decor->first_polygon &&
            strcmp(request->name, name) == 0 &&
            (!nearest || hg_distance(request->point, shares) < hg_distance(nearest->point, shares)))
            nearest = request;
    }
    return nearest;
}

void hg_decor_click(struct hg_decor *decor, const struct hg_kind *kind, uint32_t face, struct hg_vec3 point,
                    const struct hg_camera *camera)
{
    static const double largest_share = 0.08, small_polygon = 0.3; /* of the picture's height */
    const struct hg_mesh *mesh = &decor->scene->mesh;
    const struct hg_box bounds = polygon_bounds(mesh, face);
    const double room = camera->height / hg_camera_scale_at(camera, hg_camera_project(camera, point).nearness);
    double area = 0;
    for (size_t t = 0; t < mesh->triangle_count; t++)
        area += hg_scene_object_of(decor->scene, t) == decor->object ? hg_length(hg_mesh_plane(mesh, t).normal) / 2 : 0;
    if (!decor->blank.size.is_given && kind->scale * sqrt(area / (4 * HG_PI)) > largest_share * room)
        decor->blank.size = (struct hg_amount){
            strtod(hg_arena_format(decor->arena, "%.2g", largest_share * room), NULL), .is_given = true};

    if (hg_distance(bounds.low, bounds.high) <= small_polygon * room && !find_pointed(decor, kind->name, face, point)) {
        hg_decor_place(decor, kind->name, face);
        return;
    }
    struct hg_request added = new_request(decor, kind->name, mesh->polygons[face] - decor->first_polygon);
    added.has_point = true;
    added.point = shares_of(&bounds, point);
    HG_PUSH(decor->arena, &decor->requests, added);
}

void hg_decor_pluck_at(struct hg_decor *decor, const char *name, const struct hg_graftal *graftal)
{
    struct hg_request *own =
        find_pointed(decor, name, graftal->face, hg_graftal_position(&decor->scene->mesh, graftal));
    if (own)
        drop_request(decor, own);
    else
        hg_decor_pluck(decor, name, graftal->face);
}

/* The one in the middle keeps its place, since those after it are a request of their own, with a count. */
void hg_decor_place(struct hg_decor *decor, const char *name, uint32_t face)
{
    struct hg_request added = new_request(decor, name, decor->scene->mesh.polygons[face] - decor->first_polygon);
    struct hg_request *last = find_request(decor, name, added.polygon);
    if (last)
        added.count = (struct hg_amount){count_of(decor, last) + 1, .is_given = true};
    if (last && (last->count.is_given || last->density.is_given))
        last->count = added.count;
    else
        HG_PUSH(decor->arena, &decor->requests, added);
}

/* What no request has placed came in a stream, and needs a removal. */
void hg_decor_pluck(struct hg_decor *decor, const char *name, uint32_t face)
{
    const uint32_t polygon = decor->scene->mesh.polygons[face] - decor->first_polygon;
    struct hg_request *last = find_request(decor, name, polygon);
    if (!last) {
        HG_PUSH(decor->arena, &decor->removals, new_request(decor, name, polygon));
        return;
    }
    struct hg_decor earlier = *decor;
    earlier.requests.count = (size_t)(last - decor->requests.items);
    const struct hg_request *before = find_request(&earlier, name, polygon);
    const double left = count_of(decor, last) - 1;
    if (left > (before ? count_of(decor, before) : 0))
        last->count = (struct hg_amount){left, .is_given = true};
    else
        drop_request(decor, last);
}

void hg_decor_strip(struct hg_decor *decor, const char *name)
{
    const size_t count = decor->requests.count;
    for (size_t i = count; i-- > 0;)
        if (strcmp(decor->requests.items[i].name, name) == 0)
            drop_request(decor, &decor->requests.items[i]);
    bool needs_removal = decor->has_stream || decor->requests.count == count;
    for (size_t i = 0; i < decor->removals.count; i++)
        needs_removal &=
            decor->removals.items[i].polygon != HG_NONE || strcmp(decor->removals.items[i].name, name) != 0;
    if (needs_removal)
        HG_PUSH(decor->arena, &decor->removals, new_request(decor, name, HG_NONE));
}

static double to_three_digits(double value)
{
    const double unit = value > 0 ? pow(10, floor(log10(value)) - 2) : 1;
    return round(value / unit) * unit;
}

struct hg_decor hg_decor_thicken(const struct hg_decor *decor, const char *name, double up, const char **amount)
{
    struct hg_decor result = *decor;
    result.requests = (struct hg_requests){0};
    for (size_t i = 0; i < decor->requests.count; i++)
        HG_PUSH(decor->arena, &result.requests, decor->requests.items[i]);

    const bool is_asked = find_request(decor, name, HG_NONE) != NULL;
    const struct hg_planting *stored = is_asked ? NULL : find_planting(decor, name, false);
    if (!is_asked)
        HG_PUSH(decor->arena, &result.requests, new_request(decor, name, HG_NONE));
    struct hg_request *request = find_request(&result, name, HG_NONE);
    *amount = "none";
    if (!request)
        return *decor;
    if (stored)
        request->count = (struct hg_amount){stored->sown, .is_given = true};

    /* From nothing, it grows as a share of what suits it. */
    struct hg_amount *changed = request->count.is_given ? &request->count : &request->density;
    const bool was_bare = changed->is_given ? changed->value == 0 : !is_asked;
    const double share = pow(fmax(!was_bare + rows_a_height * up, 0), 2);
    if (was_bare || !changed->is_given) {
        request->count = (struct hg_amount){0};
        changed = &request->density;
        *changed = (struct hg_amount){1, true, true};
    }
    changed->value = share < least_share ? 0 : to_three_digits(changed->value * share);
    if (changed == &request->count && !changed->is_relative)
        changed->value = round(changed->value);

    if (changed->value > 0)
        *amount = hg_arena_format(decor->arena, "%s %s", changed == &request->count ? "count" : "density",
                                  spell_amount(*changed, decor->arena));
    else if (!stored && !request->count.is_given)
        drop_request(&result, request);
    return result;
}

const struct hg_graftal *hg_single_near(const struct hg_scene *scene, const struct hg_camera *camera,
                                        struct hg_vec2 pixel, const struct hg_vec3 *seen)
{
    const struct hg_vec3 ahead = hg_normalize(hg_sub(camera->view.target, camera->view.eye));
    const struct hg_graftal *nearest = NULL;
    double least = INFINITY;
    for (size_t i = 0; i < scene->graftal_count; i++) {
        const struct hg_planting *planting = &scene->plantings[scene->graftals[i].planting];
        if (planting->spread != HG_SPREAD_SINGLE)
            continue;
        const struct hg_vec3 root = hg_graftal_position(&scene->mesh, &scene->graftals[i]);
        struct hg_screen_point beside = hg_camera_project(camera, root);
        const double distance = hg_distance2(pixel, (struct hg_vec2){beside.x, beside.y});
        beside.x = pixel.x;
        beside.y = pixel.y;
        if (distance < least && hg_distance(root, hg_camera_unproject(camera, beside)) <= planting->size &&
            hg_dot(hg_sub(root, camera->view.eye), ahead) > 0 &&
            (!seen || hg_dot(hg_sub(root, *seen), ahead) <= planting->size)) {
            least = distance;
            nearest = &scene->graftals[i];
        }
    }
    return nearest;
}

struct hg_tallies hg_tallies_of(const struct hg_scene *scene, uint32_t object, struct hg_arena *arena)
{
    struct hg_tallies tallies = {0};
    size_t *counts = HG_NEW(arena, size_t, scene->planting_count + 1);
    for (size_t i = 0; counts && i < scene->graftal_count; i++)
        counts[scene->graftals[i].planting]++;

    for (size_t p = 0; counts && p < scene->planting_count; p++) {
        const struct hg_planting *planting = &scene->plantings[p];
        if (planting->object != object || !counts[p] || !HG_RESERVE(arena, &tallies, 1))
            continue;
        size_t at = 0;
        while (at < tallies.count && strcmp(tallies.items[at].name, planting->name) != 0)
            at++;
        if (at == tallies.count)
            HG_PUSH(arena, &tallies, (struct hg_tally){.name = planting->name});
        *(planting->spread == HG_SPREAD_SINGLE ? &tallies.items[at].singles : &tallies.items[at].all_over) += counts[p];
    }
    return tallies;
}
