#include "curved/round.h"

#include "base/union_find.h"
#include "curved/subdivide.h"
#include "mesh/graph.h"
#include "mesh/normals.h"

enum round_choice { ROUND_AUTO, ROUND_ALWAYS, ROUND_NEVER };
enum { MAX_LEVELS = 3, MAX_ROUNDED_TRIANGLES = 300000 };

/* Normals alone do not ask for it: a game's models have eyes and buttons laid on, which rounding would bury. */
static bool is_marked(unsigned flags)
{
    return (flags & (HG_EDGE_SMOOTH | HG_EDGE_BY_NORMALS)) == HG_EDGE_SMOOTH;
}

/* Edges between faces that are bent by less than the first are flat, and by more than the second, sharp. */
static const double flat_cosine = 0.9994; /* 2 degrees */
static const double sharp_cosine = 0.17;  /* 80 degrees */

/* A shell is curved if this share of its soft edges bend. A cylinder, or anything machined, has far fewer. */
static const double curved_share = 0.7;

/* It is coarse if its mean edge is longer than this share of the whole scene. */
static const double coarse_length = 0.012;

struct round_settings {
    int when;
    bool is_smooth; /* its silhouette is to be, which says as much as a mark in its file */
};

#define HG_SETTINGS struct round_settings
const struct hg_option hg_round_options[] = {
    {HG_OPTION("round", choice, when, "auto"), .per_object = true, .choices = HG_CHOICES("auto", "always", "never"),
     .help =
         "subdivide a mesh into curves; auto does so where it is coarse and curved, and its file marks it as smooth"},
    {0},
};
#undef HG_SETTINGS

struct shell {
    size_t edges, soft_edges, bent_edges;
    double length;
    bool wanted, refused;
};

struct shell_survey {
    const struct hg_scene *scene;
    const struct round_settings *settings;
    uint32_t *shell_links; /* of vertices */
    uint32_t *group_links; /* of faces that soft edges join */
    struct shell *shells;  /* at the root vertex of each */
};

static void survey_edge(const struct shell_survey *survey, size_t index)
{
    const struct hg_scene *scene = survey->scene;
    const struct hg_edge *edge = &scene->graph.edges[index];
    const unsigned flags = scene->graph.flags[index];
    const struct round_settings *settings = &survey->settings[hg_scene_object_of(scene, edge->faces[0])];
    const int when = settings->when;
    struct shell *shell = &survey->shells[hg_union_find_root(survey->shell_links, edge->ends[0])];
    shell->edges++;
    shell->length += hg_distance(scene->mesh.positions[edge->ends[0]], scene->mesh.positions[edge->ends[1]]);
    shell->wanted |= when == ROUND_ALWAYS;
    shell->refused |= when == ROUND_NEVER || hg_is_paper(&scene->paper, scene->mesh.polygons[edge->faces[0]]);
    shell->refused |= hg_is_on_patch(&scene->patches, edge->faces[0]);
    if (edge->faces[1] == HG_NONE || flags & HG_EDGE_NON_MANIFOLD ||
        !(is_marked(flags) || settings->is_smooth || when == ROUND_ALWAYS))
        return;

    const double cosine =
        (flags & HG_EDGE_OPPOSED ? -1 : 1) * hg_dot(hg_normalize(hg_mesh_plane(&scene->mesh, edge->faces[0]).normal),
                                                    hg_normalize(hg_mesh_plane(&scene->mesh, edge->faces[1]).normal));
    if (cosine > sharp_cosine && scene->mesh.parts[edge->faces[0]] == scene->mesh.parts[edge->faces[1]])
        hg_union_find_join(survey->group_links, edge->faces[0], edge->faces[1]);
    shell->soft_edges++;
    shell->bent_edges += cosine > sharp_cosine && cosine < flat_cosine;
}

static bool is_chosen(const struct shell *shell, double scene_size)
{
    const bool curved =
        2 * shell->soft_edges > shell->edges && (double)shell->bent_edges > curved_share * (double)shell->soft_edges;
    return !shell->refused &&
           (shell->wanted || (curved && shell->length > coarse_length * scene_size * (double)shell->edges));
}

/* Marks the vertices of the shells to round, and returns whether there are any. */
static bool choose_shells(const struct shell_survey *survey, bool *chosen)
{
    const struct hg_mesh *mesh = &survey->scene->mesh;
    const struct hg_box bounds = hg_mesh_bounds(mesh);
    for (size_t t = 0; t < mesh->triangle_count; t++)
        for (int k = 1; k < 3; k++)
            hg_union_find_join(survey->shell_links, mesh->triangles[t].corners[0], mesh->triangles[t].corners[k]);
    for (size_t i = 0; i < survey->scene->graph.count; i++)
        survey_edge(survey, i);

    bool any = false;
    for (uint32_t i = 0; i < mesh->vertex_count; i++) {
        chosen[i] = is_chosen(&survey->shells[hg_union_find_root(survey->shell_links, i)],
                              hg_distance(bounds.low, bounds.high));
        any |= chosen[i];
    }
    return any;
}

static void copy_graftals(const struct hg_scene *scene, const uint32_t *new_faces, struct hg_builder *builder)
{
    for (size_t i = 0; i < scene->graftal_count && !builder->arena->failed; i++) {
        struct hg_graftal graftal = scene->graftals[i];
        graftal.face = new_faces[graftal.face];
        if (graftal.face != HG_NONE)
            HG_PUSH(builder->arena, &builder->graftals, graftal);
    }
}

/* Appends the shells whose vertices have this mark, or with no marks, all. Returns each face's new number. */
static const uint32_t *copy_shells(const struct hg_scene *scene, const bool *marks, bool mark,
                                   struct hg_builder *builder)
{
    const struct hg_mesh *mesh = &scene->mesh;
    struct hg_arena *arena = builder->arena;
    uint32_t *vertices = HG_NEW(arena, uint32_t, mesh->vertex_count);
    uint32_t *faces = HG_NEW(arena, uint32_t, mesh->triangle_count);
    for (size_t i = 0; i < mesh->vertex_count && !arena->failed; i++) {
        vertices[i] = !marks || marks[i] == mark ? (uint32_t)builder->positions.count : HG_NONE;
        if (vertices[i] != HG_NONE)
            HG_PUSH(arena, &builder->positions, mesh->positions[i]);
    }

    for (size_t t = 0; t < mesh->triangle_count && !arena->failed; t++) {
        const uint32_t *c = mesh->triangles[t].corners;
        faces[t] = vertices[c[0]] == HG_NONE ? HG_NONE : (uint32_t)builder->triangles.count;
        if (faces[t] == HG_NONE)
            continue;
        const struct hg_face old = hg_face_at(scene, t);
        const struct hg_face face =
            hg_face_derive(&old, (struct hg_triangle){{vertices[c[0]], vertices[c[1]], vertices[c[2]]}}, NULL);
        hg_builder_add_face(builder, &face);
    }

    for (size_t i = 0; i < scene->graph.count && !arena->failed; i++) {
        const struct hg_edge *old = &scene->graph.edges[i];
        const struct hg_edge edge = {{vertices[old->ends[0]], vertices[old->ends[1]]},
                                     {faces[old->faces[0]], old->faces[1] == HG_NONE ? HG_NONE : faces[old->faces[1]]}};
        if (edge.ends[0] == HG_NONE || edge.ends[1] == HG_NONE || edge.faces[0] == HG_NONE)
            continue;
        HG_PUSH(arena, &builder->edges, edge);
        HG_PUSH(arena, &builder->edge_flags, scene->graph.flags[i]);
    }
    copy_graftals(scene, faces, builder);
    return faces;
}

/* Faces that soft edges join become a smoothing group, so that its border is a crease at every level. */
static bool subdivide_chosen(const struct shell_survey *survey, const struct hg_scene *scene, const bool *chosen,
                             struct hg_builder *builder, struct hg_error *error)
{
    const uint32_t *faces = copy_shells(scene, chosen, true, builder);
    for (uint32_t t = 0; t < survey->scene->mesh.triangle_count && !builder->arena->failed; t++)
        if (faces[t] < builder->smoothing_groups.count && builder->smoothing_groups.items)
            builder->smoothing_groups.items[faces[t]] = hg_union_find_root(survey->group_links, t) + 1;

    builder->edges.count = builder->edge_flags.count = 0;
    bool ok = hg_arena_ok(builder->arena, error) && hg_builder_connect(builder, &(struct hg_stitches){0}, error);
    for (int level = 0;
         ok && level < MAX_LEVELS && (level == 0 || 4 * builder->triangles.count <= MAX_ROUNDED_TRIANGLES); level++)
        ok = hg_builder_subdivide(builder, error);

    /* The result is not to be rounded again. */
    for (size_t i = 0; i < builder->edge_flags.count; i++) {
        uint8_t *flags = &builder->edge_flags.items[i];
        const bool has_normals = hg_has_own_normals(&builder->corners, builder->edges.items[i].faces[0]);
        *flags =
            (uint8_t)(has_normals && *flags & HG_EDGE_SMOOTH ? *flags | HG_EDGE_BY_NORMALS : *flags & ~HG_EDGE_SMOOTH);
    }
    return ok;
}

/* Paper is never rounded, but its vertices move up into the places of those that are. */
static struct hg_paper renumber_paper(const struct hg_scene *scene, const bool *chosen, struct hg_arena *arena)
{
    struct hg_paper paper = scene->paper;
    uint32_t *numbers = HG_NEW(arena, uint32_t, scene->mesh.vertex_count);
    uint32_t *vertices = HG_NEW(arena, uint32_t, paper.corner_count);
    for (size_t i = 1; i < scene->mesh.vertex_count && !arena->failed; i++)
        numbers[i] = numbers[i - 1] + !chosen[i - 1];
    for (size_t i = 0; i < paper.corner_count && !arena->failed; i++)
        vertices[i] = numbers[paper.vertices[i]];
    paper.vertices = vertices;
    return paper;
}

static bool could_round(const struct hg_scene *scene, const struct round_settings *settings)
{
    bool could = false;
    for (size_t i = 0; i < scene->graph.count; i++)
        could |= is_marked(scene->graph.flags[i]);
    for (size_t i = 0; i < scene->object_count; i++)
        could |= settings[i].when == ROUND_ALWAYS || settings[i].is_smooth;
    return could;
}

/* One for each object; NULL on failure. */
static const struct round_settings *read_settings(const struct hg_context *context, struct hg_error *error)
{
    struct round_settings *settings = hg_settings_for_objects(context, hg_round_options, sizeof *settings, error);
    const struct hg_surface_settings *surfaces =
        settings ? hg_settings_for_objects(context, hg_surface_options, sizeof *surfaces, error) : NULL;
    for (size_t i = 0; surfaces && i < context->scene->object_count; i++)
        settings[i].is_smooth = surfaces[i].silhouette == HG_SILHOUETTE_SMOOTH;
    return surfaces ? settings : NULL;
}

/* `scene` is the one that was surveyed, in any pose. */
static bool round_chosen(const struct shell_survey *survey, const struct hg_scene *scene, const bool *chosen,
                         struct hg_arena *arena, struct hg_scene *rounded, struct hg_error *error)
{
    struct hg_builder curved = {.arena = arena};
    struct hg_builder whole = {.arena = arena, .polygon_count = scene->mesh.polygon_count};
    if (!subdivide_chosen(survey, scene, chosen, &curved, error) || !hg_builder_finish(&curved, rounded, error))
        return false;
    copy_shells(scene, chosen, false, &whole);
    copy_shells(rounded, NULL, true, &whole);
    const struct hg_paper paper = renumber_paper(scene, chosen, arena);
    const bool ok = hg_builder_finish(&whole, rounded, error);
    rounded->paper = paper;
    rounded->corners.normals_are_stale = scene->corners.normals_are_stale;
    return ok;
}

/* What is rounded goes by the mesh at rest, so that it is the same in every frame. */
bool hg_round_scene(const struct hg_context *context, struct hg_scene *rounded, struct hg_error *error)
{
    const struct hg_scene at_rest = hg_scene_at_rest(context->scene);
    const struct hg_scene *scene = &at_rest;
    const struct hg_mesh *mesh = &scene->mesh;
    struct hg_arena *arena = context->memory;
    const struct round_settings *settings = read_settings(context, error);
    *rounded = (struct hg_scene){0};
    if (!settings || !could_round(scene, settings))
        return settings != NULL;

    const struct shell_survey survey = {scene, settings, hg_union_find_new(mesh->vertex_count, arena),
                                        hg_union_find_new(mesh->triangle_count, arena),
                                        HG_NEW(arena, struct shell, mesh->vertex_count)};
    bool *chosen = HG_NEW(arena, bool, mesh->vertex_count);
    if (!hg_arena_ok(arena, error) || !survey.shell_links || !survey.group_links || !choose_shells(&survey, chosen))
        return !arena->failed;

    if (!round_chosen(&survey, scene, chosen, arena, rounded, error))
        return false;
    if (!context->scene->rest_positions)
        return true;

    const struct hg_vec3 *rest_positions = rounded->mesh.positions;
    const bool ok = round_chosen(&survey, context->scene, chosen, arena, rounded, error);
    rounded->rest_positions = rest_positions;
    return ok;
}
