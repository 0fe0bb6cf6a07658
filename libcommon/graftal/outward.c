#include "graftal/outward.h"

#include "base/noise.h"
#include "base/union_find.h"

/* A shell is a sheet if its normals sum to this share of its area; that of half a ball is 0.5. */
static const double sheet_share = 0.6;
static const double ground_cosine = 0.5;

/* A layer's edge is this much sharper than its height is, in what it shelters. */
static const double edge_sharpness = 8;

/* A side of a face is a member of a set: 2 * face for the front, and one more for the back. */
struct skin {
    struct hg_vec3 normal, centre;
    double area, volume;
};

static void join_sides(const struct hg_scene *scene, uint32_t *links)
{
    for (size_t i = 0; i < scene->graph.count; i++) {
        const uint32_t *faces = scene->graph.edges[i].faces;
        const uint32_t turn = (scene->graph.flags[i] & HG_EDGE_OPPOSED) != 0;
        for (uint32_t side = 0; side < 2 && faces[1] != HG_NONE && !(scene->graph.flags[i] & HG_EDGE_NON_MANIFOLD);
             side++)
            hg_union_find_join(links, 2 * faces[0] + side, 2 * faces[1] + (side ^ turn));
    }
}

/* The volume is taken about the skin's own centre, so that holes in it matter little. */
static void measure_skins(const struct hg_mesh *mesh, uint32_t *links, struct skin *skins)
{
    for (int pass = 0; pass < 2; pass++)
        for (uint32_t side = 0; side < 2 * mesh->triangle_count; side++) {
            struct skin *skin = &skins[hg_union_find_root(links, side)];
            const struct hg_vec3 normal = hg_scale(hg_mesh_plane(mesh, side / 2).normal, side % 2 ? -1 : 1);
            const struct hg_vec3 centre = hg_mesh_centre(mesh, side / 2);
            const double area = pass == 0 ? hg_length(normal) : 0;
            if (pass == 1)
                skin->volume += hg_dot(normal, hg_sub(centre, skin->centre));
            if (area > 0) {
                skin->area += area;
                skin->normal = hg_add(skin->normal, normal);
                skin->centre = hg_lerp(skin->centre, centre, area / skin->area);
            }
        }
}

static enum hg_outside outside_of(const struct skin *front, struct hg_vec3 up)
{
    const double facing = hg_dot(hg_normalize(front->normal), hg_normalize(up));
    if (hg_length(front->normal) < sheet_share * front->area)
        return front->volume >= 0 ? HG_FRONT : HG_BACK;
    return fabs(facing) < ground_cosine ? HG_BOTH_SIDES : facing > 0 ? HG_FRONT : HG_BACK;
}

const uint8_t *hg_outward_sides(const struct hg_scene *scene, struct hg_arena *arena)
{
    const struct hg_mesh *mesh = &scene->mesh;
    struct hg_arena scratch = {0};
    uint8_t *sides = HG_NEW(arena, uint8_t, mesh->triangle_count);
    uint32_t *links = hg_union_find_new(2 * mesh->triangle_count, &scratch);
    struct skin *skins = HG_NEW(&scratch, struct skin, 2 * mesh->triangle_count);
    arena->failed |= scratch.failed;
    if (!arena->failed) {
        join_sides(scene, links);
        measure_skins(mesh, links, skins);
    }

    for (uint32_t t = 0; t < mesh->triangle_count && !arena->failed; t++) {
        const uint32_t front = hg_union_find_root(links, 2 * t);
        const bool is_one_sided = front == hg_union_find_root(links, 2 * t + 1);
        sides[t] = (uint8_t)(is_one_sided || hg_is_paper(&scene->paper, mesh->polygons[t])
                                 ? HG_BOTH_SIDES
                                 : outside_of(&skins[front], scene->objects[hg_scene_object_of(scene, t)].up));
    }
    hg_arena_free(&scratch);
    return sides;
}

struct hg_shelters hg_shelters_make(const struct hg_scene *scene, struct hg_arena *arena)
{
    const struct hg_layers *layers = &scene->layers;
    const size_t count = layers->pair_count ? scene->mesh.polygon_count : 0;
    struct hg_shelters shelters = {scene, hg_buckets_start(2 * count, arena), hg_buckets_start(count, arena)};
    while (hg_buckets_pass(&shelters.layers, arena))
        for (uint32_t first = 0; first < count; first++)
            for (uint32_t pair = layers->offsets[first]; pair < layers->offsets[first + 1]; pair++) {
                const uint32_t second = layers->seconds[pair];
                hg_buckets_add(&shelters.layers, (size_t)2 * first + !(layers->sides[pair] & HG_SECOND_IN_FRONT),
                               second);
                hg_buckets_add(&shelters.layers, (size_t)2 * second + !(layers->sides[pair] & HG_FIRST_IN_FRONT),
                               first);
            }
    while (hg_buckets_pass(&shelters.faces, arena))
        for (uint32_t t = 0; count && t < scene->mesh.triangle_count; t++)
            hg_buckets_add(&shelters.faces, scene->mesh.polygons[t], t);
    return shelters;
}

/* The height of a face over a point, and more if the point is not under it. */
static double clearance(const struct hg_mesh *mesh, uint32_t face, struct hg_vec3 point)
{
    const struct hg_vec3 normal = hg_normalize(hg_mesh_plane(mesh, face).normal);
    double beside = 0;
    for (int k = 0; k < 3; k++) {
        const struct hg_vec3 corner = hg_mesh_corner(mesh, face, k);
        const struct hg_vec3 side = hg_normalize(hg_sub(hg_mesh_corner(mesh, face, (k + 1) % 3), corner));
        beside = fmax(beside, hg_dot(hg_cross(side, normal), hg_sub(point, corner)));
    }
    return fabs(hg_dot(normal, hg_sub(point, hg_mesh_corner(mesh, face, 0)))) + edge_sharpness * beside;
}

float hg_shelters_room(const struct hg_shelters *shelters, const struct hg_graftal *graftal, enum hg_outside side,
                       double size)
{
    const struct hg_mesh *mesh = &shelters->scene->mesh;
    if (!shelters->faces.count)
        return 1;

    const struct hg_vec3 point = hg_graftal_position(mesh, graftal);
    const struct hg_bucket layers =
        hg_buckets_get(&shelters->layers, (size_t)2 * mesh->polygons[graftal->face] + (side == HG_BACK));
    float room = 1;
    for (size_t i = 0; i < layers.count && room > 0; i++) {
        const struct hg_bucket faces = hg_buckets_get(&shelters->faces, layers.items[i]);
        for (size_t k = 0; k < faces.count; k++)
            room = fminf(room, hg_ease((float)hg_clamp(2 * (clearance(mesh, faces.items[k], point) / size - 1), 0, 1)));
    }
    return room;
}
