#include "lines/finding/edges.h"

#include "lines/finding/contours.h"
#include "lines/finding/intersect.h"
#include "lines/finding/orient.h"
#include "lines/finding/thinning.h"
#include "mesh/normals.h"
#include "mesh/paper_sides.h"
#include "scene/relief.h"

#define HG_SETTINGS struct hg_edge_settings
const struct hg_option hg_edge_options[] = {
    {HG_OPTION("edges", set, kinds, "silhouette,crease,boundary,material,intersection"), .per_object = true,
     .choices = HG_CHOICES("silhouette", "crease", "boundary", "material", "intersection", "isoline", "colour",
                           "suggestive", "ridge", "valley", "apparent", "tangent", "shadow"),
     .help = "the kinds of line to draw, or none; unless it is given, a fair model gets its lines of form too"},
    {HG_OPTION("crease", number, crease, "55"), .most = 180, .per_object = true,
     .help = "draw an edge whose face normals differ by more degrees than this; unless it is given, the "
             "normals of a model can keep an edge smooth"},
    {HG_OPTION("folds", flag, folds, "yes"), .per_object = true,
     .help = "draw the mountains and valleys of paper as creases, however far they are opened"},
    {0},
};
#undef HG_SETTINGS

/* Faces that are wound against each other make a silhouette when the eye is on the same side of both. */
enum silhouette_role { NEVER, IF_SIDES_DIFFER, IF_SIDES_AGREE };

enum { EDGES_AT_ONCE = 1024 };

/* Of the full width. */
enum { TANGENT_WEIGHT = 115 };

/* Faces that are flat to within rounding make no crease, even at a crease angle of 0. */
static const double cosine_slack = 1e-12;

/* 80 degrees. An edge that bends by more is a crease even if its normals are smooth, as a careless export has them. */
static const double sharpest_smooth_cosine = 0.17;

/* An edge between two objects belongs to the first. */
static uint32_t owner(const struct hg_scene *scene, const uint32_t faces[2])
{
    const uint32_t first = hg_scene_object_of(scene, faces[0]);
    const uint32_t second = faces[1] == HG_NONE ? first : hg_scene_object_of(scene, faces[1]);
    return HG_MIN(first, second);
}

static void add_mesh_edge(const struct hg_scene *scene, const struct hg_edge *edge, unsigned kinds,
                          struct hg_line_list *list, struct hg_arena *arena)
{
    const struct hg_line line = {{scene->mesh.positions[edge->ends[0]], scene->mesh.positions[edge->ends[1]]}};
    const struct hg_line_origin origin = {
        {edge->ends[0], edge->ends[1]}, {edge->faces[0], edge->faces[1]}, owner(scene, edge->faces), kinds};
    HG_PUSH(arena, &list->lines, line);
    HG_PUSH(arena, &list->origins, origin);
}

/* The kinds that an edge has from every side. */
static unsigned fixed_kinds(const struct hg_edge_finder *finder, size_t index, uint32_t object)
{
    const struct hg_scene *scene = finder->scene;
    const uint32_t *faces = scene->graph.edges[index].faces;
    const unsigned flags = scene->graph.flags[index];
    if (faces[1] == HG_NONE)
        return HG_BOUNDARY;
    if (flags & HG_EDGE_NON_MANIFOLD) /* as where one part stands on another, and their corners were welded */
        return HG_BOUNDARY | HG_INTERSECTION;
    const struct hg_part *parts[2] = {&scene->parts[scene->mesh.parts[faces[0]]],
                                      &scene->parts[scene->mesh.parts[faces[1]]]};
    const unsigned border = parts[0] != parts[1] && hg_areas_differ(parts[0], parts[1]) ? HG_COLOUR_BORDER : 0U;
    if (flags & HG_EDGE_DIAGONAL)
        return border;

    const unsigned parted = (parts[0]->material != parts[1]->material ? HG_MATERIAL : 0U) | border;
    const uint8_t assignment = finder->assignments ? finder->assignments[index] : 0;
    if (assignment == HG_JOIN)
        return parted;
    if (hg_is_fair(finder, object) && !finder->has_own_crease[object] &&
        hg_scene_object_of(scene, faces[0]) == hg_scene_object_of(scene, faces[1]) &&
        !hg_is_paper(&scene->paper, scene->mesh.polygons[faces[0]]))
        return (finder->reading.edge_roles[index] == HG_TRUE_EDGE ? HG_CREASE : 0U) | parted;

    const double cosine = hg_is_on_patch(&scene->patches, faces[0]) && hg_is_on_patch(&scene->patches, faces[1])
                              ? hg_cosine_across(&scene->mesh, scene->patches.normals, &scene->graph.edges[index])
                              : hg_dot(finder->facets[faces[0]].normal, finder->facets[faces[1]].normal);
    const bool is_said_smooth = flags & HG_EDGE_SMOOTH && !finder->has_own_crease[object] &&
                                hg_file_tells_smoothness(scene, &scene->graph.edges[index]);
    const bool may_curve = assignment == HG_FLAT && finder->has_relief && !finder->has_own_crease[object];
    const double least_cosine = may_curve        ? HG_CURVED_PAPER_COSINE
                                : is_said_smooth ? sharpest_smooth_cosine
                                                 : finder->least_cosines[object];
    const bool sharp = (flags & HG_EDGE_OPPOSED ? -cosine : cosine) < least_cosine - cosine_slack;
    return (sharp ? HG_CREASE : 0U) | parted;
}

static const uint8_t *find_assignments(const struct hg_scene *scene, struct hg_arena *arena)
{
    const struct hg_paper *paper = &scene->paper;
    uint8_t *assignments = paper->corner_count ? HG_NEW(arena, uint8_t, scene->graph.count) : NULL;
    for (uint32_t polygon = 0; assignments && polygon + 1 < paper->offset_count; polygon++) {
        for (uint32_t corner = paper->offsets[polygon]; corner < paper->offsets[polygon + 1]; corner++) {
            const struct hg_edge *edge =
                hg_edge_between(scene->graph.edges, scene->graph.count, paper->vertices[corner],
                                paper->vertices[hg_paper_next_corner(paper, polygon, corner)]);
            if (edge)
                assignments[edge - scene->graph.edges] = paper->assignments[corner];
        }
    }
    return assignments;
}

static void classify_edges(struct hg_edge_finder *finder, struct hg_arena *arena)
{
    const struct hg_scene *scene = finder->scene;
    const struct hg_edge_settings *settings = finder->settings;
    for (size_t i = 0; i < scene->graph.count; i++) {
        const struct hg_edge *edge = &scene->graph.edges[i];
        const uint32_t object = owner(scene, edge->faces);
        const uint8_t assignment = finder->assignments ? finder->assignments[i] : 0;
        const bool is_drawn_fold = (assignment == HG_MOUNTAIN || assignment == HG_VALLEY) && settings[object].folds;
        const unsigned possible = fixed_kinds(finder, i, object) | (is_drawn_fold ? HG_CREASE : 0U);
        const unsigned wanted = possible & settings[object].kinds;
        const unsigned kinds = wanted & HG_COLOUR_BORDER ? (wanted ^ HG_COLOUR_BORDER) | HG_MATERIAL : wanted;
        if (kinds)
            add_mesh_edge(scene, edge, kinds, &finder->fixed, arena);
        else if (settings[object].kinds & HG_ISOLINE && hg_is_border_isoline(&finder->isolines, edge))
            add_mesh_edge(scene, edge, HG_ISOLINE, &finder->fixed, arena);
        else if (!(possible & HG_BOUNDARY) && settings[object].kinds & HG_SILHOUETTE)
            finder->silhouette_roles[i] = scene->graph.flags[i] & HG_EDGE_OPPOSED ? IF_SIDES_AGREE : IF_SIDES_DIFFER;
    }
}

/* One that is a silhouette as well is there twice, and the tracer keeps one of the two. */
static void add_tangent_edges(struct hg_edge_finder *finder, struct hg_arena *arena)
{
    const struct hg_scene *scene = finder->scene;
    for (size_t i = 0; finder->form.scene && i < scene->graph.count; i++) {
        const struct hg_edge *edge = &scene->graph.edges[i];
        if (finder->form.reading.edge_roles[i] == HG_TANGENT_EDGE &&
            finder->settings[owner(scene, edge->faces)].kinds & hg_mark_bit(HG_TANGENT)) {
            add_mesh_edge(scene, edge, HG_MARKED, &finder->fixed, arena);
            hg_line_list_mark(&finder->fixed, (struct hg_line_mark){HG_TANGENT, {TANGENT_WEIGHT, TANGENT_WEIGHT}},
                              arena);
        }
    }
}

static bool choose_fair_objects(const struct hg_context *context, struct hg_edge_finder *finder,
                                struct hg_edge_settings *settings, struct hg_error *error)
{
    const size_t count = context->scene->object_count;
    const struct hg_fair_settings *fair = hg_settings_for_objects(context, hg_fair_options, sizeof *fair, error);
    const bool *has_own_kinds = hg_settings_given(context, "edges");
    bool *is_fair = HG_NEW(context->memory, bool, count);
    if (!fair || !hg_arena_ok(context->memory, error))
        return false;

    for (size_t i = 0; i < count; i++) {
        is_fair[i] = fair[i].is_fair && finder->reading.unit > 0;
        finder->is_fair = is_fair[i] ? is_fair : finder->is_fair;
        if (is_fair[i] && !has_own_kinds[i])
            settings[i].kinds |= hg_mark_bit(HG_SUGGESTIVE) | hg_mark_bit(HG_RIDGE_LINE) | hg_mark_bit(HG_VALLEY_LINE);
    }
    for (enum hg_mark_kind kind = HG_SUGGESTIVE; kind <= HG_APPARENT; kind++) {
        double *gains = HG_NEW(context->memory, double, count);
        for (size_t i = 0; gains && i < count; i++)
            if (settings[i].kinds & hg_mark_bit(kind)) {
                gains[i] = fair[i].detail;
                finder->form_lines.details[kind] = gains;
            }
    }
    return hg_arena_ok(context->memory, error);
}

/* Without meshfair, the scale is that of a picture which the whole mesh fills. */
static bool pose_form(const struct hg_context *context, struct hg_edge_finder *finder, struct hg_error *error)
{
    const struct hg_scene *scene = finder->scene;
    unsigned kinds = 0;
    for (size_t i = 0; i < scene->object_count; i++)
        kinds |= finder->settings[i].kinds;
    bool has_curves = finder->reading.unit == 0;
    for (size_t t = 0; t < finder->reading.face_count && !has_curves; t++)
        has_curves = finder->reading.face_roles[t] != HG_FACETED_FACE;

    const unsigned of_curves = hg_mark_bit(HG_TANGENT) - hg_mark_bit(HG_SUGGESTIVE);
    finder->form = (struct hg_form){0};
    if (!(kinds & hg_mark_bit(HG_TANGENT)) && !(has_curves && (kinds & of_curves || finder->is_fair)))
        return true;

    const struct hg_scene rest = hg_scene_at_rest(scene);
    const struct hg_box bounds = hg_mesh_bounds(&rest.mesh);
    if (!hg_form_of(context, finder->reading, fmax(hg_distance(bounds.low, bounds.high) / 1000, 1 / HG_MAX_COORDINATE),
                    &finder->form, error))
        return false;
    finder->form_lines.form = &finder->form;
    hg_form_lines_pose(&finder->form_lines, context->memory);
    return hg_arena_ok(context->memory, error);
}

bool hg_edge_finder_prepare(const struct hg_context *context, struct hg_reading reading, struct hg_edge_finder *finder,
                            struct hg_error *error)
{
    const struct hg_scene *scene = context->scene;
    struct hg_arena *arena = context->memory;
    if (!hg_scene_need_graph(scene, error))
        return false;

    struct hg_edge_settings *settings = hg_settings_for_objects(context, hg_edge_options, sizeof *settings, error);
    double *least_cosines = HG_NEW(arena, double, scene->object_count);
    *finder = (struct hg_edge_finder){.scene = scene,
                                      .settings = settings,
                                      .least_cosines = least_cosines,
                                      .has_own_crease = hg_settings_given(context, "crease"),
                                      .assignments = find_assignments(scene, arena),
                                      .reading = reading};
    if (!settings || !hg_arena_ok(arena, error) || !hg_relief_choose(context, &finder->has_relief, error))
        return false;

    for (size_t i = 0; i < scene->object_count; i++)
        least_cosines[i] = cos(settings[i].crease * HG_DEGREE);
    return choose_fair_objects(context, finder, settings, error);
}

bool hg_edge_finder_pose(const struct hg_context *context, struct hg_edge_finder *finder, struct hg_error *error)
{
    const struct hg_scene *scene = finder->scene;
    const struct hg_edge_settings *settings = finder->settings;
    struct hg_arena *arena = context->memory;
    finder->facets = hg_scene_facets(scene, arena);
    finder->facing = hg_facing_test_make(&scene->mesh, finder->facets, arena);
    finder->silhouette_roles = HG_NEW(arena, uint8_t, scene->graph.count);
    finder->fixed = (struct hg_line_list){0};
    if (!hg_arena_ok(arena, error) || !hg_isolines_make(context, settings, &finder->isolines, error) ||
        !pose_form(context, finder, error) || !hg_smooth_surface_make(context, finder, &finder->surface, error))
        return false;

    classify_edges(finder, arena);
    if (!arena->failed)
        hg_add_intersections(finder, arena, error);
    add_tangent_edges(finder, arena);
    if (!arena->failed)
        hg_orient_lines(&finder->fixed, arena);
    hg_line_list_finish(&finder->fixed, arena);

    finder->node_count = (uint32_t)scene->mesh.vertex_count;
    for (size_t end = 0; end < 2 * finder->fixed.origins.count; end++)
        finder->node_count = HG_MAX(finder->node_count, finder->fixed.origins.items[end / 2].nodes[end % 2] + 1);
    return hg_arena_ok(arena, error);
}

/* A silhouette runs with its surface on the left, so that it keeps its direction as it moves from edge to edge. */
static void orient_silhouette(const struct hg_mesh *mesh, const struct hg_camera *camera, struct hg_line *line,
                              struct hg_line_origin *origin)
{
    struct hg_vec3 inward = {0, 0, 0};
    for (int k = 0; k < 6; k++)
        inward = hg_add(inward, hg_sub(hg_mesh_corner(mesh, origin->faces[k / 3], k % 3), line->ends[0]));
    if (hg_dot(hg_cross(hg_sub(line->ends[1], line->ends[0]), inward), hg_camera_ray(camera, line->ends[0])) > 0)
        hg_line_reverse(line, origin);
}

/* Few edges are silhouettes, and which is as good as random. So they are listed without a branch, and fetched together.
 */
static void add_silhouettes(const struct hg_edge_finder *finder, const int8_t *sides, const uint8_t *rulings,
                            size_t first, struct hg_line_list *list, struct hg_arena *arena)
{
    const struct hg_scene *scene = finder->scene;
    const struct hg_edge *found[EDGES_AT_ONCE];
    size_t count = 0;
    const struct hg_edge *edges = scene->graph.edges;
    const uint8_t *roles = finder->silhouette_roles;
    for (size_t i = first, end = HG_MIN(first + EDGES_AT_ONCE, scene->graph.count); i < end; i++) {
        if (roles[i] == NEVER)
            continue;

        /* Between two faces that are both edge on there is nothing to draw: their outer edges cover it. */
        const bool turns = sides[edges[i].faces[0]] != (roles[i] == IF_SIDES_AGREE ? -1 : 1) * sides[edges[i].faces[1]];
        found[count] = &edges[i];
        count += rulings && rulings[i] != HG_NO_RULING ? rulings[i] == HG_ON_CONTOUR : turns;
    }

    for (size_t i = 0; i < count; i++)
        for (int k = 0; k < 2; k++) {
            __builtin_prefetch(&scene->mesh.positions[found[i]->ends[k]]);
            __builtin_prefetch(&scene->mesh.parts[found[i]->faces[k]]);
            __builtin_prefetch(&scene->mesh.triangles[found[i]->faces[k]]);
        }
    for (size_t i = 0; i < count; i++)
        add_mesh_edge(scene, found[i], HG_SILHOUETTE, list, arena);
}

uint32_t hg_edges_find(const struct hg_edge_finder *finder, const struct hg_camera *camera, struct hg_line_list *list,
                       struct hg_arena *arena)
{
    const struct hg_scene *scene = finder->scene;
    const struct hg_line_list *fixed = &finder->fixed;
    const int8_t *sides = hg_facing_sides(&finder->facing, camera, arena);
    hg_line_list_append(
        list,
        &(struct hg_important_edges){fixed->lines.count, fixed->lines.items, fixed->origins.items, fixed->marks.items},
        0, arena);
    if (arena->failed)
        return 0;

    hg_add_thinned_isolines(&finder->isolines, camera, finder->node_count, list, arena);
    const struct hg_contour_inputs smooth = {&finder->surface, camera, sides,
                                             finder->node_count + finder->isolines.node_count};
    const uint8_t *rulings = finder->surface.corners ? hg_add_smooth_contour(&smooth, list, arena) : NULL;
    const size_t first_faceted = list->lines.count;
    for (size_t first = 0; first < scene->graph.count; first += EDGES_AT_ONCE)
        add_silhouettes(finder, sides, rulings, first, list, arena);
    if (arena->failed)
        return 0;

    struct hg_trail trail = {list, camera, arena, .next_node = smooth.first_node};
    for (size_t i = first_faceted; i < list->lines.count; i++)
        orient_silhouette(&scene->mesh, camera, &list->lines.items[i], &list->origins.items[i]);
    for (size_t end = 2 * fixed->lines.count; end < 2 * first_faceted; end++)
        trail.next_node = HG_MAX(trail.next_node, list->origins.items[end / 2].nodes[end % 2] + 1);
    if (finder->form.scene)
        hg_form_lines_add(&finder->form_lines, &trail);
    return trail.next_node + 1;
}
