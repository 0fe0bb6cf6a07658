#include "mesh/flats.h"

#include "base/buckets.h"
#include "mesh/precision.h"

enum { MOST_SAMPLES = 512 };

/* A machined part has at least this share of flat edges, and a scan far less. */
static const double least_flat_share = 0.1;

/* As a share of the mesh's size. A curve that is cut into shorter faces than this also looks flat, to within rounding.
 */
static const double fine_share = 0.005;
static const double fine_bend = 0.05;

/* A face of a flat may be off its plane by this many roundings: the plane is not exact either. */
static const double flat_slack = 1.5;

/* In roundings. A narrower face may lie in planes that are square to each other. */
static const double sliver_width = 6;

struct member {
    uint32_t face;
    double sign; /* -1 if it is wound against the flat's first face */
};

struct grower {
    const struct hg_mesh *mesh;
    const struct hg_edge_graph *graph;
    double precision;        /* 0 to follow the marked edges, and ask no more */
    struct hg_buckets edges; /* that lead on from each face */
    uint32_t *flats;         /* 1 + the first face of each face's flat, or 0 */

    /* The flat in hand. Its faces count by their areas. */
    HG_LIST(struct member) members;
    struct hg_vec3 normal_sum, centre;
    double weight;
    struct hg_arena scratch;
};

static bool is_between_two(const struct hg_edge_graph *graph, size_t edge)
{
    return graph->edges[edge].faces[1] != HG_NONE && !(graph->flags[edge] & HG_EDGE_NON_MANIFOLD);
}

static bool start_growing(struct grower *grower)
{
    const struct hg_edge_graph *graph = grower->graph;
    grower->flats = HG_NEW(&grower->scratch, uint32_t, grower->mesh->triangle_count);
    grower->edges = hg_buckets_start(grower->mesh->triangle_count, &grower->scratch);
    while (hg_buckets_pass(&grower->edges, &grower->scratch))
        for (uint32_t i = 0; i < 2 * graph->count; i++)
            if (is_between_two(graph, i / 2) && (grower->precision > 0 || graph->flags[i / 2] & HG_EDGE_FLAT))
                hg_buckets_add(&grower->edges, graph->edges[i / 2].faces[i % 2], i / 2);
    return !grower->scratch.failed;
}

static bool lies_in(const struct hg_mesh *mesh, uint32_t face, struct hg_plane plane, double precision)
{
    const double slack = flat_slack * hg_precision_along(precision, plane.normal);
    for (int k = 0; k < 3; k++)
        if (fabs(hg_dot(plane.normal, hg_sub(hg_mesh_corner(mesh, face, k), plane.point))) > slack)
            return false;
    return true;
}

static double length_of(const struct hg_mesh *mesh, uint32_t face)
{
    double longest = 0;
    for (int k = 0; k < 3; k++)
        longest = fmax(longest, hg_distance(hg_mesh_corner(mesh, face, k), hg_mesh_corner(mesh, face, (k + 1) % 3)));
    return longest;
}

/* Twice its area over its longest side. */
static double width_of(const struct hg_mesh *mesh, uint32_t face)
{
    return hg_length(hg_mesh_plane(mesh, face).normal) / length_of(mesh, face);
}

static bool is_sliver(const struct grower *grower, uint32_t face)
{
    return width_of(grower->mesh, face) < sliver_width * grower->precision;
}

/* Rounding can turn a sliver over, but a wider face that lies back on the flat is folded. */
static bool may_join(const struct grower *grower, struct member member)
{
    const struct hg_mesh *mesh = grower->mesh;
    return lies_in(mesh, member.face, (struct hg_plane){grower->centre, grower->normal_sum}, grower->precision) &&
           (member.sign * hg_dot(hg_mesh_plane(mesh, member.face).normal, grower->normal_sum) > 0 ||
            is_sliver(grower, member.face));
}

static void add_member(struct grower *grower, struct member member, uint32_t first)
{
    const struct hg_mesh *mesh = grower->mesh;
    const struct hg_plane plane = hg_mesh_plane(mesh, member.face);
    const struct hg_vec3 opposite =
        hg_lerp(hg_mesh_corner(mesh, member.face, 1), hg_mesh_corner(mesh, member.face, 2), 0.5);
    const double weight = hg_length(plane.normal);
    grower->weight += weight;
    grower->normal_sum = hg_add_scaled(grower->normal_sum, plane.normal, member.sign);
    if (weight > 0)
        grower->centre = hg_lerp(grower->centre, hg_lerp(plane.point, opposite, 2.0 / 3), weight / grower->weight);
    grower->flats[member.face] = first + 1;
    HG_PUSH(&grower->scratch, &grower->members, member);
}

static void grow_flat(struct grower *grower, uint32_t first)
{
    grower->members.count = 0;
    grower->normal_sum = grower->centre = (struct hg_vec3){0, 0, 0};
    grower->weight = 0;
    add_member(grower, (struct member){first, 1}, first);
    for (size_t i = 0; i < grower->members.count; i++) {
        const struct member from = grower->members.items[i];
        const struct hg_bucket edges = hg_buckets_get(&grower->edges, from.face);
        for (size_t k = 0; k < edges.count; k++) {
            const uint32_t *faces = grower->graph->edges[edges.items[k]].faces;
            const struct member next = {faces[0] ^ faces[1] ^ from.face,
                                        grower->graph->flags[edges.items[k]] & HG_EDGE_OPPOSED ? -from.sign
                                                                                               : from.sign};
            if (!grower->flats[next.face] && (grower->precision == 0 || may_join(grower, next)))
                add_member(grower, next, first);
        }
    }
}

/* Fine faces are a sign of a flat only if they also bend far less than a ball of the mesh's size would. */
static bool shows_flat(const struct hg_mesh *mesh, const uint32_t faces[2], double precision, double size)
{
    const double length = fmax(length_of(mesh, faces[0]), length_of(mesh, faces[1]));
    const double slack = length < fine_share * size ? fmin(precision, fine_bend * length * length / size) : precision;
    return lies_in(mesh, faces[0], hg_mesh_plane(mesh, faces[1]), slack) ||
           lies_in(mesh, faces[1], hg_mesh_plane(mesh, faces[0]), slack);
}

static bool has_flats(const struct hg_mesh *mesh, const struct hg_edge_graph *graph, double precision)
{
    const struct hg_box bounds = hg_mesh_bounds(mesh);
    size_t sampled = 0;
    size_t flat = 0;
    for (size_t i = 0; i < graph->count; i += 1 + graph->count / MOST_SAMPLES) {
        const uint32_t *faces = graph->edges[i].faces;
        if (!is_between_two(graph, i) || graph->flags[i] & HG_EDGE_DIAGONAL)
            continue;
        sampled++;
        flat += shows_flat(mesh, faces, precision, hg_distance(bounds.low, bounds.high));
    }
    return (double)flat > least_flat_share * (double)sampled;
}

struct seed {
    double width;
    uint32_t face;
};

static int compare_seeds(const void *left, const void *right)
{
    const struct seed *a = left;
    const struct seed *b = right;
    return a->width != b->width ? HG_COMPARE(b->width, a->width) : HG_COMPARE(a->face, b->face);
}

/* The widest faces have the surest planes, so flats grow from them. */
static void grow_all(struct grower *grower)
{
    const size_t count = grower->mesh->triangle_count;
    struct seed *seeds = HG_NEW_RAW(&grower->scratch, struct seed, count);
    if (!start_growing(grower))
        return;
    for (uint32_t face = 0; face < count; face++)
        seeds[face] = (struct seed){width_of(grower->mesh, face), face};
    hg_sort(seeds, count, sizeof *seeds, compare_seeds);
    for (size_t i = 0; i < count; i++)
        if (!grower->flats[seeds[i].face])
            grow_flat(grower, seeds[i].face);
}

void hg_builder_mark_flats(struct hg_builder *builder, double precision)
{
    const struct hg_mesh mesh = {.vertex_count = builder->positions.count,
                                 .positions = builder->positions.items,
                                 .triangle_count = builder->triangles.count,
                                 .triangles = builder->triangles.items};
    const struct hg_edge_graph graph = {builder->edges.count, builder->edges.items, builder->edge_flags.items};
    if (!has_flats(&mesh, &graph, precision))
        return;

    struct grower grower = {.mesh = &mesh, .graph = &graph, .precision = precision};
    grow_all(&grower);
    for (size_t i = 0; i < graph.count && !grower.scratch.failed; i++) {
        const uint32_t *faces = graph.edges[i].faces;
        if (!is_between_two(&graph, i))
            continue;

        /* A sliver along a crease lies in both flats. The crease may then run through its polygon. */
        if (grower.flats[faces[0]] == grower.flats[faces[1]])
            builder->edge_flags.items[i] |= HG_EDGE_FLAT;
        else if (graph.flags[i] & HG_EDGE_DIAGONAL && (is_sliver(&grower, faces[0]) || is_sliver(&grower, faces[1])))
            builder->edge_flags.items[i] &= (uint8_t)~HG_EDGE_DIAGONAL;
    }
    builder->arena->failed |= grower.scratch.failed;
    hg_arena_free(&grower.scratch);
}

/* The width of the flat in hand is taken as its area over its length. */
static double tilt_of(const struct grower *grower)
{
    const struct hg_vec3 normal = hg_normalize(grower->normal_sum);
    double stray = 0;
    double radius = 0;
    for (size_t i = 0; i < 3 * grower->members.count; i++) {
        const struct hg_vec3 corner = hg_mesh_corner(grower->mesh, grower->members.items[i / 3].face, (int)(i % 3));
        stray = fmax(stray, fabs(hg_dot(normal, hg_sub(corner, grower->centre))));
        radius = fmax(radius, hg_distance(corner, grower->centre));
    }
    return grower->weight > 0 ? stray * 4 * radius / grower->weight : 0;
}

static void share_planes(struct grower *grower, struct hg_face_plane *facets)
{
    for (uint32_t face = 0; face < grower->mesh->triangle_count; face++) {
        if (grower->flats[face] || hg_buckets_get(&grower->edges, face).count == 0)
            continue;
        grow_flat(grower, face);
        const double tilt = tilt_of(grower);
        for (size_t i = 0; i < grower->members.count; i++) {
            const struct hg_vec3 normal = hg_scale(hg_normalize(grower->normal_sum), grower->members.items[i].sign);
            facets[grower->members.items[i].face] =
                (struct hg_face_plane){normal, hg_dot(normal, grower->centre), tilt};
        }
    }
}

struct hg_face_plane *hg_scene_facets(const struct hg_scene *scene, struct hg_arena *arena)
{
    struct hg_face_plane *facets = HG_NEW_RAW(arena, struct hg_face_plane, scene->mesh.triangle_count);
    for (size_t t = 0; facets && t < scene->mesh.triangle_count; t++) {
        const struct hg_plane plane = hg_mesh_plane(&scene->mesh, t);
        const struct hg_vec3 normal = hg_normalize(plane.normal);
        facets[t] = (struct hg_face_plane){normal, hg_dot(normal, plane.point), 0};
    }

    unsigned flags = 0;
    for (size_t i = 0; i < scene->graph.count; i++)
        flags |= scene->graph.flags[i];
    struct grower grower = {.mesh = &scene->mesh, .graph = &scene->graph};
    if (facets && flags & HG_EDGE_FLAT && start_growing(&grower))
        share_planes(&grower, facets);
    arena->failed |= grower.scratch.failed;
    hg_arena_free(&grower.scratch);
    return facets;
}
