#include "lines/finding/surface.h"

#include "base/union_find.h"
#include "lines/finding/edges.h"
#include "mesh/normals.h"

/* Normals that are within a degree are one. Those of two patches agree only to the digits of their file. */
static const double same_cosine = 0.99985;

/* In thousandths of the picture. The second is how far an estimated contour may be from that of its facets. */
static const float largest_speck = 22, rough_sag = 0.3F;

struct maker {
    struct hg_smooth_surface *surface;
    bool *chosen; /* of each face */
    const struct hg_corner_normals *normals;
    uint32_t *links; /* of corners, into fans */
};

static struct hg_vec3 given_normal(const struct maker *maker, uint32_t corner)
{
    return hg_corner_normal(&maker->normals[corner / 3], (int)(corner % 3));
}

/* Joins the fans at each end of an edge where its faces agree, and the faces if they agree at both. */
static void join_across(const struct maker *maker, uint32_t index)
{
    const struct hg_scene *scene = maker->surface->scene;
    const struct hg_edge *edge = &scene->graph.edges[index];
    uint32_t ends[2][2];
    uint32_t sides[2] = {HG_NONE, HG_NONE};
    for (int i = 0; i < 2 && edge->faces[i] != HG_NONE; i++) {
        for (int end = 0; end < 2; end++)
            ends[i][end] = hg_corner_at(&scene->mesh, edge->faces[i], edge->ends[end]);
        if (ends[i][0] != HG_NONE && ends[i][1] != HG_NONE && maker->chosen[edge->faces[i]]) {
            sides[i] = hg_next_corner(ends[i][0]) == ends[i][1] ? ends[i][0] : ends[i][1];
            maker->surface->corners[sides[i]].edge = index;
        }
    }
    if (sides[0] == HG_NONE || sides[1] == HG_NONE || scene->graph.flags[index] & HG_EDGE_NON_MANIFOLD)
        return;

    const double sign = scene->graph.flags[index] & HG_EDGE_OPPOSED ? -1 : 1;
    int joined = 0;
    for (int end = 0; end < 2; end++)
        if (sign * hg_dot(given_normal(maker, ends[0][end]), given_normal(maker, ends[1][end])) > same_cosine) {
            hg_union_find_join(maker->links, ends[0][end], ends[1][end]);
            joined++;
        }
    for (int i = 0; i < 2 && joined == 2; i++)
        maker->surface->corners[sides[i]].across = sides[1 - i];
}

static void list_fans(const struct maker *maker, struct hg_arena *arena)
{
    struct hg_smooth_surface *surface = maker->surface;
    const struct hg_mesh *mesh = &surface->scene->mesh;
    for (uint32_t c = 0; c < 3 * mesh->triangle_count; c++) {
        if (!maker->chosen[c / 3])
            continue;
        const uint32_t first = hg_union_find_root(maker->links, c);
        surface->corners[c].fan = first == c ? (uint32_t)surface->fans.count : surface->corners[first].fan;
        surface->corners[c].is_turned = hg_dot(given_normal(maker, c), given_normal(maker, first)) < 0;
        if (first == c)
            HG_PUSH(arena, &surface->fans,
                    (struct hg_fan){.normal = given_normal(maker, c), .vertex = mesh->triangles[c / 3].corners[c % 3]});
    }
}

static void measure_sides(struct hg_smooth_surface *surface, double unit)
{
    const struct hg_mesh *mesh = &surface->scene->mesh;
    for (uint32_t c = 0; c < 3 * mesh->triangle_count; c++) {
        if (surface->corners[c].fan == HG_NONE)
            continue;
        struct hg_fan *ends[2] = {&surface->fans.items[surface->corners[c].fan],
                                  &surface->fans.items[surface->corners[hg_next_corner(c)].fan]};
        const struct hg_vec3 along = hg_sub(mesh->positions[ends[0]->vertex], mesh->positions[ends[1]->vertex]);
        const float sag = (float)(fabs(hg_dot(along, ends[0]->normal)) + fabs(hg_dot(along, ends[1]->normal))) / 8 +
                          (float)(surface->specks && surface->specks[c / 3] > 0 ? rough_sag * unit : 0);
        for (int end = 0; end < 2; end++) {
            ends[end]->sag = HG_MAX(ends[end]->sag, sag);
            ends[end]->touches_hard_edge |= surface->corners[c].across == HG_NONE;
        }
    }
}

static bool takes_form(const struct hg_edge_finder *finder, uint32_t face)
{
    return finder->form.scene && hg_is_fair(finder, hg_scene_object_of(finder->scene, face)) &&
           finder->reading.face_roles[face] != HG_FACETED_FACE && !hg_is_on_patch(&finder->scene->patches, face);
}

/* Returns whether any face is chosen. */
static bool choose_faces(const struct hg_edge_finder *finder, const struct hg_surface_settings *settings, bool *chosen)
{
    const struct hg_scene *scene = finder->scene;
    bool any = false;
    for (uint32_t t = 0; t < scene->mesh.triangle_count; t++) {
        const uint32_t object = hg_scene_object_of(scene, t);
        const int silhouette = settings[object].silhouette;
        chosen[t] = (silhouette == HG_SILHOUETTE_AUTO ? hg_is_on_patch(&scene->patches, t) || takes_form(finder, t)
                                                      : silhouette == HG_SILHOUETTE_SMOOTH) &&
                    finder->settings[object].kinds & HG_SILHOUETTE &&
                    !hg_is_paper(&scene->paper, scene->mesh.polygons[t]);
        any |= chosen[t];
    }
    return any;
}

static const struct hg_corner_normals *find_normals(const struct hg_edge_finder *finder, const bool *chosen,
                                                    struct hg_arena *scratch)
{
    const struct hg_scene *scene = finder->scene;
    const struct hg_form *form = &finder->form;
    bool needs_own = false;
    for (uint32_t t = 0; t < scene->mesh.triangle_count; t++)
        needs_own |= chosen[t] && !takes_form(finder, t);
    double *angles = HG_NEW(scratch, double, scene->object_count);
    for (size_t i = 0; angles && i < scene->object_count; i++)
        angles[i] = finder->settings[i].crease;
    const struct hg_corner_normals *own = needs_own && angles ? hg_smooth_normals(scene, angles, NULL, scratch) : NULL;
    if (!form->scene || scratch->failed)
        return own;

    struct hg_corner_normals *normals = HG_NEW(scratch, struct hg_corner_normals, scene->mesh.triangle_count);
    for (uint32_t t = 0; normals && t < scene->mesh.triangle_count; t++)
        if (takes_form(finder, t))
            normals[t] = hg_form_corner_normals(form, t);
        else if (own)
            normals[t] = own[t];
    return normals;
}

/* A speck is small in the picture, and beside the region that it is on, which may itself be far away. */
static const float *find_specks(const struct hg_edge_finder *finder, struct hg_arena *arena)
{
    const struct hg_form *form = &finder->form;
    const size_t count = finder->scene->mesh.triangle_count;
    float *specks = form->scene ? HG_NEW(arena, float, count) : NULL;
    for (size_t t = 0; specks && t < count; t++)
        specks[form->regions[t]] +=
            (float)fmin(hg_length(hg_mesh_plane(&finder->scene->mesh, t).normal) / 2 / pow(form->reading.unit, 2), 1e9);
    for (size_t t = count; specks && t-- > 0;)
        specks[t] = takes_form(finder, (uint32_t)t) ? fminf(largest_speck, sqrtf(specks[form->regions[t]]) / 20) : 0;
    return specks;
}

static void make(struct maker *maker, const struct hg_edge_finder *finder, struct hg_arena *arena,
                 struct hg_arena *scratch)
{
    const struct hg_scene *scene = maker->surface->scene;
    const size_t corner_count = 3 * scene->mesh.triangle_count;
    maker->normals = find_normals(finder, maker->chosen, scratch);
    maker->surface->specks = find_specks(finder, arena);
    maker->links = hg_union_find_new(corner_count, scratch);
    maker->surface->corners = HG_NEW_RAW(arena, struct hg_surface_corner, corner_count);
    if (!maker->normals || scratch->failed || arena->failed)
        return;

    for (size_t c = 0; c < corner_count; c++)
        maker->surface->corners[c] = (struct hg_surface_corner){HG_NONE, HG_NONE, HG_NONE, false};
    for (uint32_t i = 0; i < scene->graph.count; i++)
        join_across(maker, i);
    list_fans(maker, arena);
    if (!arena->failed)
        measure_sides(maker->surface, finder->reading.unit);
}

bool hg_smooth_surface_make(const struct hg_context *context, const struct hg_edge_finder *finder,
                            struct hg_smooth_surface *surface, struct hg_error *error)
{
    const struct hg_scene *scene = context->scene;
    const struct hg_surface_settings *settings =
        hg_settings_for_objects(context, hg_surface_options, sizeof *settings, error);
    struct hg_arena scratch = {0};
    struct maker maker = {.surface = surface, .chosen = HG_NEW(&scratch, bool, scene->mesh.triangle_count)};
    *surface = (struct hg_smooth_surface){.scene = scene};
    if (settings && maker.chosen && choose_faces(finder, settings, maker.chosen))
        make(&maker, finder, context->memory, &scratch);

    const bool ok = settings && hg_arena_ok(&scratch, error) && hg_arena_ok(context->memory, error);
    hg_arena_free(&scratch);
    return ok;
}

/* Phong tessellation (Boubekeur and Alexa, 2008). Half way to the corners' tangent planes is right for a sphere. */
struct hg_vec3 hg_surface_point(const struct hg_smooth_surface *surface, uint32_t face, const double weights[3])
{
    const struct hg_mesh *mesh = &surface->scene->mesh;
    struct hg_vec3 flat = {0, 0, 0};
    for (int k = 0; k < 3; k++)
        flat = hg_add_scaled(flat, hg_mesh_corner(mesh, face, k), weights[k]);

    struct hg_vec3 curved = flat;
    for (int k = 0; k < 3; k++) {
        const struct hg_vec3 normal = hg_fan_of(surface, 3 * face + (uint32_t)k)->normal;
        curved =
            hg_add_scaled(curved, normal, weights[k] * hg_dot(hg_sub(hg_mesh_corner(mesh, face, k), flat), normal) / 2);
    }
    return curved;
}
