#include "scene/graftals.h"

#include "base/buckets.h"
#include "scene/scene.h"

#include <string.h>

#define HG_RECORD struct hg_planting
const struct hg_layout hg_planting_layout = HG_LAYOUT(
    "PLNT", "plantings of graftals", "graftalplace", HG_VALUE("name", HG_TEXT, 1, name),
    HG_VALUE("image", HG_TEXT, 1, image), HG_VALUE("object", HG_U32, 1, object), HG_VALUE("spread", HG_U32, 1, spread),
    HG_VALUE("seed", HG_U32, 1, seed), HG_VALUE("sown", HG_U32, 1, sown), HG_VALUE("size", HG_F64, 1, size),
    HG_VALUE("stance", HG_U32, 1, habit.stance), HG_VALUE("root", HG_F64, 1, habit.root),
    HG_VALUE("rise", HG_F64, 1, habit.rise), HG_VALUE("fade", HG_U8, 1, habit.fades),
    HG_VALUE("fade_range", HG_F64, 2, habit.fade_range), HG_VALUE("size_variation", HG_F64, 1, habit.size_variation),
    HG_VALUE("lean", HG_F64, 1, habit.lean), HG_VALUE("tone_variation", HG_F64, 1, habit.tone_variation),
    HG_VALUE("mirror", HG_U8, 1, habit.mirrors), HG_VALUE("tint", HG_U32, 1, habit.tint),
    HG_VALUE("ink", HG_F32, 3, habit.ink));
#undef HG_RECORD

#define HG_RECORD struct hg_graftal
const struct hg_layout hg_graftal_layout = HG_LAYOUT(
    "GRAF", "graftals", "graftalplace", HG_VALUE("planting", HG_U32, 1, planting),
    HG_VALUE("number", HG_U32, 1, number), HG_VALUE("face", HG_U32, 1, face), HG_VALUE("weights", HG_F64, 2, weights));
#undef HG_RECORD

static bool is_share(double value)
{
    return value >= 0 && value <= 1;
}

static bool is_valid(const struct hg_habit *habit)
{
    return (unsigned)habit->stance <= HG_FACING && (unsigned)habit->tint <= HG_TINT_INK && habit->fades <= 1 &&
           habit->mirrors <= 1 && is_share(habit->root) && is_share(fabs(habit->rise) / HG_MOST_RISE) &&
           is_share(habit->fade_range[0]) && is_share(habit->fade_range[1]) &&
           habit->fade_range[0] < habit->fade_range[1] && is_share(habit->size_variation) &&
           is_share(habit->lean / 180) && is_share(habit->tone_variation) && is_share(habit->ink[0]) &&
           is_share(habit->ink[1]) && is_share(habit->ink[2]);
}

static bool has_image(const struct hg_scene *scene, const char *name)
{
    for (size_t i = 0; i < scene->image_count; i++)
        if (strcmp(scene->images[i].name, name) == 0)
            return true;
    return false;
}

bool hg_graftals_check(const struct hg_scene *scene, struct hg_error *error)
{
    bool known = true;
    bool in_range = true;
    for (size_t i = 0; i < scene->planting_count; i++) {
        const struct hg_planting *planting = &scene->plantings[i];
        known &= planting->object < scene->object_count && has_image(scene, planting->image);
        in_range &= (unsigned)planting->spread <= HG_SPREAD_SINGLE && is_share(planting->size / HG_MAX_COORDINATE) &&
                    is_valid(&planting->habit);
    }

    bool placed = scene->graftal_count <= HG_MAX_GRAFTALS;
    for (size_t i = 0; i < scene->graftal_count && placed; i++) {
        const struct hg_graftal *graftal = &scene->graftals[i];
        placed = graftal->planting < scene->planting_count && graftal->face < scene->mesh.triangle_count &&
                 graftal->number < scene->plantings[graftal->planting].sown && is_share(graftal->weights.x) &&
                 is_share(graftal->weights.y);
    }
    return hg_layout_check(&hg_planting_layout, known, "an object is not in OBJS, or an image is not in IMGS", error) &&
           hg_layout_check(&hg_planting_layout, in_range, "a number is out of range", error) &&
           hg_layout_check(&hg_graftal_layout, placed,
                           "there are too many, or one is not in its planting, or not on a face of MESH", error);
}

struct hg_vec2 hg_weights_near(const struct hg_mesh *mesh, uint32_t face, struct hg_vec3 point)
{
    const struct hg_vec3 normal = hg_normalize(hg_mesh_plane(mesh, face).normal);
    double areas[3];
    for (int k = 0; k < 3; k++)
        areas[k] = fmax(0, hg_dot(normal, hg_triangle_normal(point, hg_mesh_corner(mesh, face, (k + 1) % 3),
                                                             hg_mesh_corner(mesh, face, (k + 2) % 3))));
    const double total = areas[0] + areas[1] + areas[2];
    return total > 0 ? (struct hg_vec2){areas[1] / total, areas[2] / total} : (struct hg_vec2){0, 0};
}

struct hg_vec3 hg_graftal_position(const struct hg_mesh *mesh, const struct hg_graftal *graftal)
{
    const struct hg_vec3 first = hg_mesh_corner(mesh, graftal->face, 0);
    const struct hg_pose face = {.x = hg_sub(hg_mesh_corner(mesh, graftal->face, 1), first),
                                 .y = hg_sub(hg_mesh_corner(mesh, graftal->face, 2), first),
                                 .origin = first};
    return hg_pose_point(&face, (struct hg_vec3){graftal->weights.x, graftal->weights.y, 0});
}

void hg_graftal_settle(struct hg_graftal *graftal, const struct hg_mesh *mesh, const uint32_t *faces, size_t count,
                       struct hg_vec3 point)
{
    double least = INFINITY;
    for (size_t i = 0; i < count; i++) {
        const struct hg_graftal trial = {graftal->planting, graftal->number, faces[i],
                                         hg_weights_near(mesh, faces[i], point)};
        const double distance = hg_distance(hg_graftal_position(mesh, &trial), point);
        if (distance < least) {
            least = distance;
            *graftal = trial;
        }
    }
}

struct hg_graftal_list hg_graftals_refit(const struct hg_scene *scene, const struct hg_mesh *mesh,
                                         struct hg_arena *arena)
{
    struct hg_graftal_list refitted = {0};
    struct hg_buckets pieces = hg_buckets_start(scene->graftal_count ? mesh->polygon_count : 0, arena);
    while (scene->graftal_count && hg_buckets_pass(&pieces, arena))
        for (uint32_t t = 0; t < mesh->triangle_count; t++)
            hg_buckets_add(&pieces, mesh->polygons[t], t);

    for (size_t i = 0; i < scene->graftal_count && !arena->failed; i++) {
        struct hg_graftal graftal = scene->graftals[i];
        const struct hg_bucket faces = hg_buckets_get(&pieces, scene->mesh.polygons[graftal.face]);
        hg_graftal_settle(&graftal, mesh, faces.items, faces.count, hg_graftal_position(&scene->mesh, &graftal));
        if (faces.count)
            HG_PUSH(arena, &refitted, graftal);
    }
    return refitted;
}
