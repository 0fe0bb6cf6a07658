#include "mesh/simple_fans.h"

#include "base/buckets.h"
#include "base/noise.h"

/* With fewer faces at a vertex, pairing them costs less than measuring their angles. */
enum { LARGE_FAN = 24 };

/* A vertex is flat if its faces lean by less than 25 degrees from the first. */
static const double flat_cosine = 0.9;

/* From a corner, counting three to a face, to one of the two after it. */
static struct hg_vec3 spoke(const struct hg_mesh *mesh, uint32_t corner, int ahead)
{
    const int k = (int)(corner % 3);
    return hg_normalize(hg_sub(hg_mesh_corner(mesh, corner / 3, (k + ahead) % 3), hg_mesh_corner(mesh, corner / 3, k)));
}

/* Whether the faces, seen along their mean normal, all face the eye and go round once at most, as at the tip of a cone.
 */
static bool goes_round_once(const struct hg_mesh *mesh, struct hg_bucket corners)
{
    struct hg_vec3 axis = {0, 0, 0};
    for (size_t i = 0; i < corners.count; i++) {
        const struct hg_vec3 from = spoke(mesh, corners.items[i], 1);
        const struct hg_vec3 to = spoke(mesh, corners.items[i], 2);
        const struct hg_vec3 normal = hg_cross(from, to);
        axis = hg_add_scaled(axis, hg_normalize(normal), atan2(hg_length(normal), hg_dot(from, to)));
    }
    axis = hg_normalize(axis);

    double swept = 0;
    double advance = 0;
    for (size_t i = 0; i < corners.count; i++) {
        const struct hg_vec3 from = hg_cross(axis, spoke(mesh, corners.items[i], 1));
        const struct hg_vec3 to = hg_cross(axis, spoke(mesh, corners.items[i], 2));
        const double angle = atan2(hg_dot(axis, hg_cross(from, to)), hg_dot(from, to));
        swept += fabs(angle);
        advance += angle;
    }

    /* Rounding makes the thinnest faces double back a little. */
    return swept > 0 && swept < fmin(advance, 2 * HG_PI) + 1e-3;
}

/* What is gathered about a fan, face by face. */
struct winding {
    struct hg_vec3 axis;
    uint32_t loose_ends; /* 0 if each face starts where another ends */
    uint32_t turns;      /* round the axis; more than 1 if a face looks away from it */
};

/* A quicker proof, for the closed fans of a coarse mesh: they go round once if just one face covers some direction. */
static void clear_closed_fans(const struct hg_mesh *mesh, const struct hg_face_plane *facets, bool *may_cross)
{
    static const struct hg_vec3 anywhere = {0.5377, 0.7193, 0.4398};
    struct hg_arena scratch = {0};
    struct winding *fans = HG_NEW(&scratch, struct winding, mesh->vertex_count);
    for (size_t corner = 0; fans && corner < 3 * mesh->triangle_count; corner++) {
        struct winding *fan = &fans[mesh->triangles[corner / 3].corners[corner % 3]];
        fan->axis = hg_add(fan->axis, facets[corner / 3].normal);
    }
    for (size_t t = 0; fans && t < mesh->triangle_count; t++) {
        const uint32_t *corners = mesh->triangles[t].corners;
        for (int k = 0; k < 3; k++) {
            struct winding *fan = &fans[corners[k]];
            if (!may_cross[corners[k]])
                continue;
            const uint32_t ends[2] = {corners[(k + 1) % 3], corners[(k + 2) % 3]};
            const struct hg_vec3 from = hg_sub(mesh->positions[ends[0]], mesh->positions[corners[k]]);
            const struct hg_vec3 to = hg_sub(mesh->positions[ends[1]], mesh->positions[corners[k]]);
            const struct hg_vec3 across = hg_cross(fan->axis, anywhere);
            const struct hg_vec3 normal = hg_cross(from, to);
            const double lean = hg_dot(normal, fan->axis);
            const bool faces_axis =
                lean > 0 && lean * lean > 0.01 * hg_dot(normal, normal) * hg_dot(fan->axis, fan->axis);
            fan->loose_ends += hg_hash(0, ends[0]) - hg_hash(0, ends[1]);
            fan->turns += faces_axis ? hg_dot(from, across) <= 0 && hg_dot(to, across) > 0 : 2U;
        }
    }
    for (size_t vertex = 0; fans && vertex < mesh->vertex_count; vertex++)
        may_cross[vertex] &= fans[vertex].loose_ends || fans[vertex].turns != 1;
    hg_arena_free(&scratch);
}

static void clear_large_fans(const struct hg_mesh *mesh, const uint32_t *face_counts, bool *may_cross,
                             struct hg_arena *arena)
{
    struct hg_buckets fans = hg_buckets_start(mesh->vertex_count, arena);
    while (hg_buckets_pass(&fans, arena))
        for (uint32_t corner = 0; corner < 3 * mesh->triangle_count; corner++) {
            const uint32_t vertex = mesh->triangles[corner / 3].corners[corner % 3];
            if (may_cross[vertex] && face_counts[vertex] >= LARGE_FAN)
                hg_buckets_add(&fans, vertex, corner);
        }
    for (size_t vertex = 0; vertex < mesh->vertex_count && !arena->failed; vertex++)
        if (hg_buckets_get(&fans, vertex).count)
            may_cross[vertex] = !goes_round_once(mesh, hg_buckets_get(&fans, vertex));
}

bool *hg_fans_may_cross(const struct hg_mesh *mesh, const struct hg_face_plane *facets, struct hg_arena *arena)
{
    bool *may_cross = HG_NEW(arena, bool, mesh->vertex_count);
    uint32_t *first_faces = HG_NEW(arena, uint32_t, mesh->vertex_count);
    uint32_t *face_counts = HG_NEW(arena, uint32_t, mesh->vertex_count);
    bool has_large_fan = false;
    size_t uneven = 0; /* corners */
    for (uint32_t t = 0; t < mesh->triangle_count && !arena->failed; t++) {
        for (int k = 0; k < 3; k++) {
            const uint32_t vertex = mesh->triangles[t].corners[k];
            const uint32_t first = face_counts[vertex]++ ? first_faces[vertex] : t;
            first_faces[vertex] = first;
            may_cross[vertex] |= fabs(hg_dot(facets[first].normal, facets[t].normal)) < flat_cosine ||
                                 mesh->parts[first] != mesh->parts[t];
            uneven += may_cross[vertex];
            has_large_fan |= may_cross[vertex] && face_counts[vertex] >= LARGE_FAN;
        }
    }
    if (!arena->failed && 4 * uneven > mesh->triangle_count)
        clear_closed_fans(mesh, facets, may_cross);
    if (has_large_fan)
        clear_large_fans(mesh, face_counts, may_cross, arena);
    return may_cross;
}
