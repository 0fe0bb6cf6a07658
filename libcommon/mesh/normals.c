#include "mesh/normals.h"

#include "base/union_find.h"
#include "mesh/flats.h"

/* Two degrees, which covers normals that a file has in 8 bits. */
static const double same_normal_cosine = 0.9994;
static const double least_own_cosine = 0.05;

#define HG_SETTINGS struct hg_surface_settings
const struct hg_option hg_surface_options[] = {
    {HG_OPTION("silhouette", choice, silhouette, "auto"), .per_object = true,
     .choices = HG_CHOICES("auto", "smooth", "faceted"),
     .help = "a curve where the smooth normal is square to the view, or edges of the mesh; auto is smooth on patches"},
    {0},
};
#undef HG_SETTINGS

uint32_t hg_corner_at(const struct hg_mesh *mesh, uint32_t face, uint32_t vertex)
{
    for (uint32_t k = 0; k < 3; k++)
        if (mesh->triangles[face].corners[k] == vertex)
            return 3 * face + k;
    return HG_NONE;
}

enum hg_smoothness hg_edge_smoothness(const struct hg_mesh *mesh, const struct hg_corners *corners,
                                      const struct hg_edge *edge)
{
    if (edge->faces[1] == HG_NONE || !hg_has_own_normals(corners, edge->faces[0]) ||
        !hg_has_own_normals(corners, edge->faces[1]))
        return HG_UNSAID;

    for (int end = 0; end < 2; end++) {
        const uint16_t *packed[2];
        for (int side = 0; side < 2; side++) {
            const uint32_t corner = hg_corner_at(mesh, edge->faces[side], edge->ends[end]);
            if (corner == HG_NONE)
                return HG_UNSAID;
            packed[side] = corners->normals.items[corner / 3].corners[corner % 3];
        }
        if ((packed[0][0] != packed[1][0] || packed[0][1] != packed[1][1]) &&
            fabs(hg_dot(hg_normal_unpack(packed[0]), hg_normal_unpack(packed[1]))) < same_normal_cosine)
            return HG_SAID_HARD;
    }
    return HG_SAID_SMOOTH;
}

/* A fan is the corners around a vertex that share a normal. */
static void join_fans(const struct hg_scene *scene, const struct hg_vec3 *face_normals, const double *least_cosines,
                      const bool *heed_file, uint32_t *fans)
{
    for (size_t i = 0; i < scene->graph.count; i++) {
        const struct hg_edge *edge = &scene->graph.edges[i];
        const unsigned flags = scene->graph.flags[i];
        if (edge->faces[1] == HG_NONE || flags & HG_EDGE_NON_MANIFOLD)
            continue;
        const double cosine =
            (flags & HG_EDGE_OPPOSED ? -1 : 1) * hg_dot(face_normals[edge->faces[0]], face_normals[edge->faces[1]]);
        const uint32_t object = hg_scene_object_of(scene, edge->faces[0]);
        const bool file_says = hg_file_tells_smoothness(scene, edge) && heed_file && heed_file[object];
        if (!(flags & HG_EDGE_DIAGONAL) && (file_says ? !(flags & HG_EDGE_SMOOTH) : cosine < least_cosines[object]))
            continue;

        for (int end = 0; end < 2; end++) {
            const uint32_t first = hg_corner_at(&scene->mesh, edge->faces[0], edge->ends[end]);
            const uint32_t second = hg_corner_at(&scene->mesh, edge->faces[1], edge->ends[end]);
            if (first != HG_NONE && second != HG_NONE)
                hg_union_find_join(fans, first, second);
        }
    }
}

/* Faces may be wound either way, so a normal is turned to agree with another before it is used. */
static struct hg_vec3 agreeing(struct hg_vec3 normal, struct hg_vec3 other)
{
    return hg_dot(normal, other) < 0 ? hg_scale(normal, -1) : normal;
}

/* One that lies nearly in the face's plane is a mistake, as where an exporter has not turned them with the mesh. */
static void take_own_normals(const struct hg_packed_normals *own, struct hg_vec3 face_normal,
                             struct hg_corner_normals *normals)
{
    for (int k = 0; k < 3; k++) {
        const struct hg_vec3 normal = agreeing(hg_normal_unpack(own->corners[k]), face_normal);
        if (hg_dot(normal, face_normal) > least_own_cosine)
            hg_set_corner_normal(normals, k, normal);
    }
}

static void sum_fans(const struct hg_mesh *mesh, const struct hg_vec3 *face_normals, uint32_t *fans,
                     struct hg_vec3 *sums)
{
    for (uint32_t t = 0; t < mesh->triangle_count; t++)
        for (int k = 0; k < 3; k++) {
            const struct hg_vec3 a = hg_sub(hg_mesh_corner(mesh, t, (k + 1) % 3), hg_mesh_corner(mesh, t, k));
            const struct hg_vec3 b = hg_sub(hg_mesh_corner(mesh, t, (k + 2) % 3), hg_mesh_corner(mesh, t, k));
            struct hg_vec3 *sum = &sums[hg_union_find_root(fans, 3 * t + (uint32_t)k)];
            *sum = hg_add_scaled(*sum, agreeing(face_normals[t], *sum), atan2(hg_length(hg_cross(a, b)), hg_dot(a, b)));
        }
}

struct hg_corner_normals *hg_fan_normals(const struct hg_mesh *mesh, const struct hg_vec3 *face_normals, uint32_t *fans,
                                         struct hg_arena *arena)
{
    struct hg_arena scratch = {0};
    struct hg_corner_normals *normals = HG_NEW_RAW(arena, struct hg_corner_normals, mesh->triangle_count);
    struct hg_vec3 *sums = HG_NEW(&scratch, struct hg_vec3, 3 * mesh->triangle_count);
    arena->failed |= scratch.failed;
    if (!arena->failed)
        sum_fans(mesh, face_normals, fans, sums);

    for (uint32_t t = 0; t < mesh->triangle_count && !arena->failed; t++)
        for (uint32_t k = 0; k < 3; k++) {
            const struct hg_vec3 mean =
                agreeing(hg_normalize(sums[hg_union_find_root(fans, 3 * t + k)]), face_normals[t]);
            hg_set_corner_normal(&normals[t], (int)k, mean);
        }
    hg_arena_free(&scratch);
    return normals;
}

const struct hg_corner_normals *hg_smooth_normals(const struct hg_scene *scene, const double *angles,
                                                  const bool *heed_file, struct hg_arena *arena)
{
    const struct hg_mesh *mesh = &scene->mesh;
    struct hg_arena scratch = {0};
    struct hg_corner_normals *normals = NULL;
    struct hg_vec3 *face_normals = HG_NEW_RAW(&scratch, struct hg_vec3, mesh->triangle_count);
    const struct hg_face_plane *facets = hg_scene_facets(scene, &scratch);
    double *least_cosines = HG_NEW(&scratch, double, scene->object_count);
    uint32_t *fans = hg_union_find_new(3 * mesh->triangle_count, &scratch);
    arena->failed |= scratch.failed;

    if (!arena->failed) {
        for (size_t i = 0; i < scene->object_count; i++)
            least_cosines[i] = cos(angles[i] * HG_DEGREE) - 1e-12;
        for (size_t t = 0; t < mesh->triangle_count; t++)
            face_normals[t] = facets[t].normal;
        join_fans(scene, face_normals, least_cosines, heed_file, fans);
        normals = hg_fan_normals(mesh, face_normals, fans, arena);
    }

    for (uint32_t t = 0; t < mesh->triangle_count && normals && !arena->failed; t++) {
        if (!scene->corners.normals_are_stale && hg_has_own_normals(&scene->corners, t) && heed_file &&
            heed_file[hg_scene_object_of(scene, t)])
            take_own_normals(&scene->corners.normals.items[t], face_normals[t], &normals[t]);
        if (hg_is_on_patch(&scene->patches, t))
            normals[t] = scene->patches.normals[t];
    }
    hg_arena_free(&scratch);
    return normals;
}

double hg_cosine_across(const struct hg_mesh *mesh, const struct hg_corner_normals *normals, const struct hg_edge *edge)
{
    struct hg_vec3 sums[2] = {{0, 0, 0}, {0, 0, 0}};
    for (int side = 0; side < 2; side++)
        for (int end = 0; end < 2; end++) {
            const uint32_t corner = hg_corner_at(mesh, edge->faces[side], edge->ends[end]);
            if (corner != HG_NONE)
                sums[side] = hg_add(sums[side], hg_corner_normal(&normals[corner / 3], (int)(corner % 3)));
        }
    return hg_dot(hg_normalize(sums[0]), hg_normalize(sums[1]));
}

struct smooth_settings {
    double smooth_angle;
};

#define HG_SETTINGS struct smooth_settings
const struct hg_option hg_smooth_options[] = {
    {HG_OPTION("smooth-angle", number, smooth_angle, "50"), .most = 180, .per_object = true,
     .help = "shade smoothly across an edge that bends by at most these degrees; unless it is given, the normals of "
             "a model decide"},
    {0},
};
#undef HG_SETTINGS

const struct hg_corner_normals *hg_shading_normals(const struct hg_context *context, struct hg_error *error)
{
    const size_t count = context->scene->object_count;
    const struct smooth_settings *settings =
        hg_settings_for_objects(context, hg_smooth_options, sizeof *settings, error);
    const bool *has_own_angle = hg_settings_given(context, hg_smooth_options->name);
    bool *heed_file = HG_NEW(context->memory, bool, count);
    double *angles = HG_NEW(context->memory, double, count);
    if (!settings || !hg_arena_ok(context->memory, error))
        return NULL;

    for (size_t i = 0; i < count; i++) {
        heed_file[i] = !has_own_angle[i];
        angles[i] = settings[i].smooth_angle;
    }
    const struct hg_corner_normals *normals = hg_smooth_normals(context->scene, angles, heed_file, context->memory);
    return hg_arena_ok(context->memory, error) ? normals : NULL;
}
