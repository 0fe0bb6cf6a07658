#include "lines/finding/intersect.h"

#include "base/names.h"
#include "base/progress.h"
#include "base/union_find.h"
#include "mesh/bvh.h"
#include "mesh/precision.h"
#include "mesh/simple_fans.h"

#include <stdlib.h>

/* Points that are closer than this share of the scene's size are one node. */
static const double node_size = 1e-8;

/* Beyond its own corners, a face's plane is less sure: to this many roundings. */
static const double far_slack = 8;

/* Faces that meet at under a tenth of a degree are flush, and at over 25 degrees never are. */
static const double flush_cosine = 0.999998;
static const double leaning_cosine = 0.9;

/* A stretch of a face's side that lies on another face. */
struct contact {
    uint32_t ends[2]; /* the side's vertices, in rising order */
    struct hg_interval stretch;
    uint32_t faces[2];
    unsigned kinds;
};

struct intersector {
    const struct hg_scene *scene;
    const struct hg_face_plane *facets;
    const struct hg_edge_settings *settings;
    const struct hg_form *form; /* NULL unless the mesh is fair */
    struct hg_line_list *list;
    struct hg_arena *arena;
    size_t mesh_line_count; /* the list starts with these, in order of their nodes */
    struct hg_vec3 origin;
    double cell, precision;

    struct hg_arena scratch;
    struct hg_names places; /* numbers the new nodes */
    uint32_t *shells;       /* sets of faces that plain edges join; made when first needed */
    bool *is_on_boundary;   /* of each vertex */
    HG_LIST(struct contact) contacts;
    struct hg_progress progress;
};

/* A face, as it stands to another's plane. */
struct stance {
    uint32_t face, other;
    double heights[3];
    double lowest, highest;
    double slack; /* a lesser height is rounding */
};

static inline struct stance stance_of(const struct intersector *finder, uint32_t face, uint32_t other)
{
    const struct hg_mesh *mesh = &finder->scene->mesh;
    const struct hg_vec3 normal = finder->facets[other].normal;
    struct stance stance = {.face = face, .other = other, .slack = hg_precision_along(finder->precision, normal)};
    for (int k = 0; k < 3; k++)
        stance.heights[k] = hg_dot(normal, hg_mesh_corner(mesh, face, k)) - finder->facets[other].offset;
    stance.lowest = HG_MIN(stance.heights[0], HG_MIN(stance.heights[1], stance.heights[2]));
    stance.highest = HG_MAX(stance.heights[0], HG_MAX(stance.heights[1], stance.heights[2]));
    return stance;
}

static bool is_clear(const struct stance *stance)
{
    return stance->lowest > stance->slack || stance->highest < -stance->slack;
}

static bool passes_through(const struct stance *stance)
{
    return stance->lowest < -stance->slack && stance->highest > stance->slack;
}

static bool is_level(const struct stance *stance)
{
    return HG_MAX(-stance->lowest, stance->highest) <= far_slack / 2 * stance->slack;
}

/* Neighbouring faces find the same point but for the last bits, so a node is a cell of a fine grid. */
static uint32_t node_at(struct intersector *finder, struct hg_vec3 point)
{
    const struct hg_vec3 cell = hg_scale(hg_sub(point, finder->origin), 1 / finder->cell);
    char key[3 * (64 / 6 + 2)];
    char *end = key;
    for (int axis = 0; axis < 3; axis++) {
        /* In base 64, which is short and quick to hash. */
        for (uint64_t digits = (uint64_t)llround(hg_coordinate(cell, axis)); digits; digits /= 64)
            *end++ = (char)('0' + digits % 64);
        *end++ = axis < 2 ? ' ' : '\0';
    }
    return (uint32_t)finder->scene->mesh.vertex_count + hg_names_add(&finder->places, key, &finder->scratch);
}

static void add_line(struct intersector *finder, struct hg_line line, const uint32_t faces[2], unsigned kinds)
{
    const uint32_t from = node_at(finder, line.ends[0]);
    const uint32_t to = node_at(finder, line.ends[1]);
    const uint32_t object =
        HG_MIN(hg_scene_object_of(finder->scene, faces[0]), hg_scene_object_of(finder->scene, faces[1]));
    if (from == to)
        return;
    HG_PUSH(finder->arena, &finder->list->lines, line);
    HG_PUSH(finder->arena, &finder->list->origins,
            (struct hg_line_origin){{from, to}, {faces[0], faces[1]}, object, kinds});
}

/* Where a face that passes through the other's own plane meets it. False if only the plane of its flat does. */
static bool cut_face(const struct hg_mesh *mesh, const struct stance *stance, struct hg_line *cut)
{
    const struct hg_plane plane = hg_mesh_plane(mesh, stance->other);
    int count = 0;
    for (int k = 0; k < 3; k++) {
        const struct hg_vec3 from = hg_mesh_corner(mesh, stance->face, k);
        const struct hg_vec3 to = hg_mesh_corner(mesh, stance->face, (k + 1) % 3);
        const double start = hg_dot(plane.normal, hg_sub(from, plane.point));
        const double end = hg_dot(plane.normal, hg_sub(to, plane.point));
        if ((start > 0) != (end > 0))
            cut->ends[count++] = hg_lerp(from, to, start / (start - end));
    }
    return count == 2;
}

/* Both cuts lie on the line where the planes meet. The faces cross where the cuts overlap. */
static void add_crossing(struct intersector *finder, const struct stance stances[2])
{
    struct hg_line a = {0};
    struct hg_line b = {0};
    if (!cut_face(&finder->scene->mesh, &stances[0], &a) || !cut_face(&finder->scene->mesh, &stances[1], &b))
        return;

    const struct hg_vec3 along = hg_normalize(hg_sub(a.ends[1], a.ends[0]));
    const double b0 = hg_dot(hg_sub(b.ends[0], a.ends[0]), along);
    const double b1 = hg_dot(hg_sub(b.ends[1], a.ends[0]), along);
    const double from = fmax(0, fmin(b0, b1));
    const double to = fmin(hg_distance(a.ends[0], a.ends[1]), fmax(b0, b1));
    if (to - from > finder->precision)
        add_line(finder, (struct hg_line){{hg_add_scaled(a.ends[0], along, from), hg_add_scaled(a.ends[0], along, to)}},
                 (const uint32_t[]){stances[0].face, stances[1].face}, HG_INTERSECTION);
}

static bool are_one_shell(struct intersector *finder, uint32_t first, uint32_t second)
{
    const struct hg_edge_graph *graph = &finder->scene->graph;
    if (!finder->shells) {
        finder->shells = hg_union_find_new(finder->scene->mesh.triangle_count, &finder->scratch);
        for (size_t i = 0; finder->shells && i < graph->count; i++)
            if (graph->edges[i].faces[1] != HG_NONE && !(graph->flags[i] & HG_EDGE_NON_MANIFOLD))
                hg_union_find_join(finder->shells, graph->edges[i].faces[0], graph->edges[i].faces[1]);
    }
    return !finder->shells || hg_union_find_root(finder->shells, first) == hg_union_find_root(finder->shells, second);
}

/* The part of a line that is over a face, or along its rim. `depth` is how far inside the face that part's middle is.
 */
static struct hg_interval part_over(const struct intersector *finder, struct hg_line line, uint32_t face, double *depth)
{
    const struct hg_mesh *mesh = &finder->scene->mesh;
    const struct hg_vec3 normal = hg_mesh_plane(mesh, face).normal;
    struct hg_interval over = {0, 1};
    double insides[3][2];
    for (int k = 0; k < 3; k++) {
        const struct hg_vec3 corner = hg_mesh_corner(mesh, face, k);
        const struct hg_vec3 inward =
            hg_normalize(hg_cross(normal, hg_sub(hg_mesh_corner(mesh, face, (k + 1) % 3), corner)));
        for (int end = 0; end < 2; end++)
            insides[k][end] = hg_dot(inward, hg_sub(line.ends[end], corner));

        const double slack = hg_precision_along(finder->precision, inward);
        const double give = fabs(insides[k][0] - insides[k][1]) <= far_slack * slack ? slack : 0;
        hg_interval_clip(&over, insides[k][0] + give, insides[k][1] + give);
    }

    *depth = INFINITY;
    for (int k = 0; k < 3; k++)
        *depth = fmin(*depth, insides[k][0] + (insides[k][1] - insides[k][0]) * (over.from + over.to) / 2);
    return over;
}

static int compare_nodes(const void *left, const void *right)
{
    return hg_compare_ends(left, ((const struct hg_line_origin *)right)->nodes);
}

/* Of a face that is flush with the other, only a side where its surface ends makes a line. */
static bool needs_line(const struct intersector *finder, const uint32_t ends[2], bool is_flush)
{
    const struct hg_edge_graph *graph = &finder->scene->graph;
    if (is_flush) {
        if (!finder->is_on_boundary[ends[0]] || !finder->is_on_boundary[ends[1]])
            return false;
        const struct hg_edge *edge = hg_edge_between(graph->edges, graph->count, ends[0], ends[1]);
        if (!edge || edge->faces[1] != HG_NONE)
            return false;
    }
    return !finder->mesh_line_count || !bsearch(ends, finder->list->origins.items, finder->mesh_line_count,
                                                sizeof(struct hg_line_origin), compare_nodes);
}

static void find_contacts(struct intersector *finder, const struct stance *stance, bool is_flush, unsigned kinds)
{
    const struct hg_mesh *mesh = &finder->scene->mesh;
    const uint32_t *corners = mesh->triangles[stance->face].corners;
    int near_count = 0;
    for (int k = 0; k < 3; k++)
        near_count += fabs(stance->heights[k]) <= far_slack * stance->slack;
    for (int k = 0; k < 3 && near_count > 1; k++) {
        const int low = corners[k] < corners[(k + 1) % 3] ? k : (k + 1) % 3;
        const int high = k + (k + 1) % 3 - low;
        const uint32_t ends[2] = {corners[low], corners[high]};
        const double start = stance->heights[low];
        const double rise = stance->heights[high] - start;
        if (HG_MAX(fabs(start), fabs(start + rise)) > far_slack * stance->slack || !needs_line(finder, ends, is_flush))
            continue;

        double depth = 0;
        const struct hg_line side = {{mesh->positions[ends[0]], mesh->positions[ends[1]]}};
        const struct hg_interval over = part_over(finder, side, stance->other, &depth);
        if ((over.to - over.from) * hg_distance(side.ends[0], side.ends[1]) <= finder->precision ||
            fmax(fabs(start + rise * over.from), fabs(start + rise * over.to)) > stance->slack)
            continue;

        /* Faces of one surface, with only a sliver between them, touch along their rims. */
        if (depth > far_slack * finder->precision || !are_one_shell(finder, stance->face, stance->other))
            HG_PUSH(&finder->scratch, &finder->contacts,
                    (struct contact){{ends[0], ends[1]}, over, {stance->face, stance->other}, kinds});
    }
}

static int compare_contacts(const void *left, const void *right)
{
    const struct contact *a = left;
    const struct contact *b = right;
    const int order = hg_compare_ends(a->ends, b->ends);
    if (order || a->stretch.from != b->stretch.from)
        return order ? order : HG_COMPARE(a->stretch.from, b->stretch.from);
    return hg_compare_ends(a->faces, b->faces);
}

/* An edge is found from both its faces, and on each face that it passes over. The stretches join into one line. */
static void add_contacts(struct intersector *finder)
{
    const struct contact *contacts = finder->contacts.items;
    const size_t count = finder->contacts.count;
    hg_sort(finder->contacts.items, count, sizeof *contacts, compare_contacts);
    for (size_t i = 0; i < count;) {
        struct contact whole = contacts[i++];
        const struct hg_vec3 from = finder->scene->mesh.positions[whole.ends[0]];
        const struct hg_vec3 to = finder->scene->mesh.positions[whole.ends[1]];
        const double gap = 2 * finder->precision / hg_distance(from, to);
        for (; i < count && hg_compare_ends(whole.ends, contacts[i].ends) == 0 &&
               contacts[i].stretch.from <= whole.stretch.to + gap;
             i++) {
            whole.stretch.to = fmax(whole.stretch.to, contacts[i].stretch.to);
            whole.kinds |= contacts[i].kinds;
        }
        const struct hg_line line = {{whole.stretch.from < gap ? from : hg_lerp(from, to, whole.stretch.from),
                                      whole.stretch.to > 1 - gap ? to : hg_lerp(from, to, whole.stretch.to)}};
        add_line(finder, line, whole.faces, whole.kinds);
    }
}

static bool share_an_edge(const struct hg_triangle *a, const struct hg_triangle *b)
{
    int count = 0;
    for (int k = 0; k < 3; k++)
        count += (a->corners[k] == b->corners[0]) | (a->corners[k] == b->corners[1]) | (a->corners[k] == b->corners[2]);
    return count > 1;
}

/* The kinds that a line between two faces would have. */
static unsigned kinds_between(const struct intersector *finder, uint32_t first, uint32_t second, bool is_flush)
{
    const struct hg_scene *scene = finder->scene;
    const struct hg_part a = scene->parts[scene->mesh.parts[first]];
    const struct hg_part b = scene->parts[scene->mesh.parts[second]];

    const struct hg_form *form = finder->form;
    if (form && form->regions[first] == form->regions[second] && form->reading.face_roles[first] == HG_FINE_FACE)
        return 0; /* only noise crumples a scan into itself */

    /* Opened paper passes through itself, which the overlap relation is there to hide. */
    if (a.object == b.object && hg_is_paper(&scene->paper, scene->mesh.polygons[first]))
        return 0;
    const unsigned kinds =
        (a.material != b.material ? HG_MATERIAL : 0U) | (!is_flush || a.object != b.object ? HG_INTERSECTION : 0U);
    const unsigned wanted = finder->settings[a.object].kinds & finder->settings[b.object].kinds;
    return (kinds & wanted) |
           (wanted & HG_COLOUR_BORDER && hg_areas_differ(&a, &b) ? HG_MATERIAL | (kinds & HG_INTERSECTION) : 0U);
}

static void meet_faces(void *context, uint32_t first, uint32_t second)
{
    struct intersector *finder = context;
    const struct hg_triangle *triangles = finder->scene->mesh.triangles;
    hg_progress_tick(&finder->progress);
    if (share_an_edge(&triangles[first], &triangles[second]))
        return;
    struct stance stances[2];
    for (int k = 0; k < 2; k++) {
        stances[k] = stance_of(finder, k ? second : first, k ? first : second);
        if (is_clear(&stances[k]))
            return;
    }

    const double cosine = fabs(hg_dot(finder->facets[first].normal, finder->facets[second].normal));
    const bool is_flush =
        cosine > flush_cosine || (cosine > leaning_cosine && (is_level(&stances[0]) || is_level(&stances[1])));
    const unsigned kinds = kinds_between(finder, first, second, is_flush);
    if (!is_flush && passes_through(&stances[0]) && passes_through(&stances[1])) {
        if (kinds & HG_INTERSECTION)
            add_crossing(finder, stances);
    } else if (kinds) {
        find_contacts(finder, &stances[0], is_flush, kinds);
        find_contacts(finder, &stances[1], is_flush, kinds);
    }
}

void hg_add_intersections(struct hg_edge_finder *finder, struct hg_arena *arena, struct hg_error *error)
{
    const struct hg_edge_settings *settings = finder->settings;
    const struct hg_scene *scene = finder->scene;
    const unsigned sought = HG_INTERSECTION | HG_COLOUR_BORDER | (scene->material_count > 1 ? HG_MATERIAL : 0U);
    const bool is_lone_sheet = scene->object_count == 1 && scene->paper.corner_count > 0;
    struct intersector visitor = {.scene = scene,
                                  .facets = finder->facets,
                                  .settings = settings,
                                  .form = finder->is_fair && finder->form.scene ? &finder->form : NULL,
                                  .list = &finder->fixed,
                                  .arena = arena,
                                  .mesh_line_count = finder->fixed.lines.count,
                                  .progress = hg_progress_start(0, error)};
    hg_progress_begin(&visitor.progress, "finding where faces cross, which --edges can leave out,", 0);
    bool is_lone_scan = visitor.form != NULL;
    for (size_t t = 0; t < scene->mesh.triangle_count && is_lone_scan; t++)
        is_lone_scan = visitor.form->regions[t] == 0 && visitor.form->reading.face_roles[t] == HG_FINE_FACE;
    HG_LIST(uint32_t) triangles = {0};
    for (uint32_t t = 0; t < scene->mesh.triangle_count && !is_lone_sheet && !is_lone_scan; t++)
        if (settings[hg_scene_object_of(scene, t)].kinds & sought)
            HG_PUSH(&visitor.scratch, &triangles, t);

    if (triangles.count) {
        const struct hg_box bounds = hg_mesh_bounds(&scene->mesh);
        visitor.origin = bounds.low;
        visitor.cell =
            node_size * hg_distance(bounds.low, bounds.high) + 1e-13 * hg_length(bounds.low) + 1 / HG_MAX_COORDINATE;
        visitor.precision = hg_mesh_precision(&scene->mesh);
        visitor.is_on_boundary = HG_NEW(&visitor.scratch, bool, scene->mesh.vertex_count);
        for (size_t i = 0; visitor.is_on_boundary && i < scene->graph.count; i++)
            for (int k = 0; k < 2 && scene->graph.edges[i].faces[1] == HG_NONE; k++)
                visitor.is_on_boundary[scene->graph.edges[i].ends[k]] = true;
        const bool *may_cross = hg_fans_may_cross(&scene->mesh, finder->facets, &visitor.scratch);
        const struct hg_bvh_query search = {&scene->mesh, triangles.items, triangles.count, may_cross,
                                            2 * visitor.precision};
        if (visitor.scratch.failed || !hg_bvh_find_pairs(&search, meet_faces, &visitor))
            visitor.scratch.failed = true;
        add_contacts(&visitor);
    }
    arena->failed |= visitor.scratch.failed;
    hg_arena_free(&visitor.scratch);
}
