#include "lines/hatching/caps.h"

#include "base/buckets.h"
#include "scene/siting.h"

/* In degrees. Neighbours lean opposite ways, and none runs along the sides of a square part. */
static const double angles[] = {45, 135, 25, 115, 65, 155, 35, 125, 55, 145};

/* Across one cap. A camera that is very close gets them further apart. */
enum { MOST_LINES = 4096 };

struct crossing {
    double line; /* its number */
    double along;
    struct hg_vec3 point;
    uint32_t face;
};

struct cap_ruler {
    const struct hg_scene *scene;
    struct hg_vec3 along, across; /* the second is as long as lines are many */
    HG_LIST(struct crossing) crossings;
    struct hg_arena scratch;
};

static bool is_inside_cap(const struct hg_scene *scene, uint32_t from, uint32_t to)
{
    const struct hg_edge *edge = hg_edge_between(scene->graph.edges, scene->graph.count, from, to);
    return edge && edge->faces[1] != HG_NONE && scene->mesh.parts[edge->faces[0]] == scene->mesh.parts[edge->faces[1]];
}

/* A line through a corner crosses only the side that goes on beyond it, so each line crosses an even number. */
static void cross_side(struct cap_ruler *ruler, uint32_t face, int k)
{
    const uint32_t *corners = ruler->scene->mesh.triangles[face].corners;
    if (is_inside_cap(ruler->scene, corners[k], corners[(k + 1) % 3]))
        return;

    const struct hg_vec3 from = ruler->scene->mesh.positions[corners[k]];
    const struct hg_vec3 to = ruler->scene->mesh.positions[corners[(k + 1) % 3]];
    const double start = hg_dot(from, ruler->across) + 0.5;
    const double end = hg_dot(to, ruler->across) + 0.5;
    const double first = ceil(fmin(start, end));
    for (int i = 0; i <= MOST_LINES && first + i < fmax(start, end); i++) {
        const struct hg_vec3 point = hg_lerp(from, to, (first + i - start) / (end - start));
        HG_PUSH(&ruler->scratch, &ruler->crossings,
                (struct crossing){first + i, hg_dot(point, ruler->along), point, face});
    }
}

static int compare_crossings(const void *left, const void *right)
{
    const struct crossing *a = left;
    const struct crossing *b = right;
    if (a->line != b->line)
        return HG_COMPARE(a->line, b->line);
    return a->along != b->along ? HG_COMPARE(a->along, b->along) : HG_COMPARE(a->face, b->face);
}

static void line_cap(const struct hg_cap_lining *lining, struct hg_bucket faces, double degrees, struct hg_trail *trail)
{
    const struct hg_mesh *mesh = &lining->scene->mesh;
    struct hg_vec3 normal = {0, 0, 0};
    struct hg_box bounds = HG_EMPTY_BOX;
    for (size_t i = 0; i < faces.count; i++) {
        normal = hg_add(normal, hg_mesh_plane(mesh, faces.items[i]).normal);
        for (int k = 0; k < 3; k++)
            hg_box_include(&bounds, hg_mesh_corner(mesh, faces.items[i], k));
    }
    normal = hg_normalize(normal);
    if (faces.count == 0 ||
        hg_dot(normal, hg_normalize(hg_camera_ray(
                           trail->camera, mesh->positions[mesh->triangles[faces.items[0]].corners[0]]))) > -1e-3)
        return;

    const struct hg_vec3 level = hg_cross(lining->up, normal);
    const struct hg_vec3 along =
        hg_rotate(hg_length(level) > 0.1 ? hg_normalize(level) : hg_level_axes(normal).x, normal, degrees * HG_DEGREE);
    const double spacing = fmax(lining->spacing, hg_distance(bounds.low, bounds.high) / MOST_LINES);
    struct cap_ruler ruler = {lining->scene, along, .across = hg_scale(hg_cross(normal, along), 1 / spacing)};
    for (size_t i = 0; i < 3 * faces.count; i++)
        cross_side(&ruler, faces.items[i / 3], (int)(i % 3));
    hg_sort(ruler.crossings.items, ruler.crossings.count, sizeof *ruler.crossings.items, compare_crossings);

    for (size_t i = 0; i + 1 < ruler.crossings.count; i++) {
        const struct crossing *pair = &ruler.crossings.items[i];
        if (pair[0].line != pair[1].line)
            continue;
        hg_trail_start(trail, hg_scene_object_of(lining->scene, pair->face), HG_HATCH, lining->lift);
        for (int k = 0; k < 2; k++)
            hg_trail_to(trail, (struct hg_trail_point){pair[k].point, 1, pair[k].face});
        i++;
    }
    trail->arena->failed |= ruler.scratch.failed;
    hg_arena_free(&ruler.scratch);
}

void hg_line_caps(const struct hg_cap_lining *lining, struct hg_trail *trail)
{
    const struct hg_scene *scene = lining->scene;
    struct hg_buckets faces = hg_buckets_start(scene->part_count, trail->arena);
    while (hg_buckets_pass(&faces, trail->arena))
        for (uint32_t t = 0; t < scene->mesh.triangle_count; t++)
            if (lining->is_lined[scene->mesh.parts[t]])
                hg_buckets_add(&faces, scene->mesh.parts[t], t);

    size_t count = 0;
    for (size_t part = 0; part < scene->part_count && !trail->arena->failed; part++)
        if (lining->is_lined[part])
            line_cap(lining, hg_buckets_get(&faces, part), angles[count++ % HG_COUNT(angles)], trail);
}
