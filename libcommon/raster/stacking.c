#include "raster/stacking.h"

/* Deeper than any scene, and still finite in a float when it is multiplied by a nearness. */
static const double endless_band = 1e12;

#define HG_SETTINGS struct hg_stacking_rule
const struct hg_option hg_stacking_options[] = {
    {HG_OPTION("method", choice, method, "orz"), .choices = HG_CHOICES("z", "or", "orz"),
     .help = "what orders folded paper: depth, the overlap relation, or the relation within a band of depth"},
    {HG_OPTION("depth-band", number, band, "3"), .least = 0.001, .most = 1000,
     .help = "the band of orz, in per cent of the sheet's side"},
    {0},
};
#undef HG_SETTINGS

#define HG_RECORD struct hg_stacking_rule
const struct hg_layout hg_stacking_layout =
    HG_LAYOUT("RULE", "rule that orders paper", "faceid", HG_VALUE("method", HG_U32, 1, method),
              HG_VALUE("band", HG_F64, 1, band));
#undef HG_RECORD

/* Finds the plane of each paper polygon, which springs may have bent, and the area of each sheet. */
static void measure_paper(const struct hg_scene *scene, struct hg_plane *planes, double *polygon_areas,
                          double *sheet_areas)
{
    const struct hg_mesh *mesh = &scene->mesh;
    for (size_t t = 0; t < mesh->triangle_count; t++) {
        const uint32_t polygon = mesh->polygons[t];
        if (!hg_is_paper(&scene->paper, polygon))
            continue;

        const struct hg_plane plane = hg_mesh_plane(mesh, t);

        const double area = hg_length(plane.normal) / 2;
        polygon_areas[polygon] += area;
        sheet_areas[hg_scene_object_of(scene, t)] += area;
        planes[polygon].normal = hg_add(planes[polygon].normal, plane.normal);
        planes[polygon].point =
            hg_lerp(planes[polygon].point, hg_mesh_centre(mesh, t), area > 0 ? area / polygon_areas[polygon] : 0);
    }
}

struct hg_stacking hg_stacking_make(const struct hg_scene *scene, const struct hg_camera *camera,
                                    struct hg_stacking_rule rule, struct hg_arena *arena)
{
    const struct hg_mesh *mesh = &scene->mesh;
    if (!scene->paper.corner_count)
        return (struct hg_stacking){0};

    struct hg_plane *planes = HG_NEW(arena, struct hg_plane, mesh->polygon_count);
    double *polygon_areas = HG_NEW(arena, double, mesh->polygon_count);
    double *sheet_areas = HG_NEW(arena, double, scene->object_count);
    float *facing = HG_NEW(arena, float, mesh->polygon_count);
    double *bands = HG_NEW(arena, double, scene->object_count);
    if (arena->failed)
        return (struct hg_stacking){0};

    measure_paper(scene, planes, polygon_areas, sheet_areas);
    for (size_t p = 0; p < mesh->polygon_count; p++) {
        planes[p].normal = hg_normalize(planes[p].normal);
        facing[p] = (float)-hg_dot(planes[p].normal, hg_normalize(hg_camera_ray(camera, planes[p].point)));
    }

    const double depth_of_one = camera->parallel ? camera->view.ortho : camera->focus;
    for (size_t i = 0; i < scene->object_count; i++)
        bands[i] = rule.method == HG_METHOD_OR
                       ? endless_band
                       : fmin(rule.band / 100 * sqrt(sheet_areas[i]) / depth_of_one, endless_band);
    const bool is_ordered = rule.method != HG_METHOD_Z && scene->layers.pair_count > 0;
    return (struct hg_stacking){scene, camera, is_ordered, rule.method == HG_METHOD_OR, planes, facing, bands};
}

bool hg_stacking_get(struct hg_frame *frame, const struct hg_scene *scene, struct hg_stacking *stacking,
                     struct hg_error *error)
{
    struct hg_stacking_rule rule = {0};
    hg_options_reset(hg_stacking_options, &rule);
    if (hg_frame_has(frame, &hg_stacking_layout) && !hg_frame_get(frame, &hg_stacking_layout, &rule, error))
        return false;
    if (!hg_layout_check(&hg_stacking_layout, (unsigned)rule.method <= HG_METHOD_ORZ && rule.band > 0,
                         "its method is unknown, or its band is not above 0", error))
        return false;

    *stacking = hg_stacking_make(scene, &frame->camera, rule, &frame->memory);
    return hg_arena_ok(&frame->memory, error);
}

int hg_stacking_compare(const struct hg_stacking *stacking, uint32_t face, uint32_t other)
{
    if (!stacking->is_ordered || !hg_stacking_is_paper(stacking, face) || !hg_stacking_is_paper(stacking, other))
        return 0;

    const uint32_t *polygons = stacking->scene->mesh.polygons;
    const uint32_t first = HG_MIN(polygons[face], polygons[other]);
    const uint32_t second = HG_MAX(polygons[face], polygons[other]);
    const uint8_t *sides = hg_layers_find(&stacking->scene->layers, first, second);
    const int verdict = sides ? hg_pair_verdict(stacking, *sides, first, second) : 0;
    return polygons[face] == second ? verdict : -verdict;
}

double hg_stacking_lead(const struct hg_stacking *stacking, uint32_t face, const uint32_t own[2], double nearness,
                        double slack)
{
    const int first = hg_stacking_compare(stacking, face, own[0]);
    const int second = own[1] == HG_NONE ? first : hg_stacking_compare(stacking, face, own[1]);
    if (first < 0 || second < 0)
        return hg_stacking_band(stacking, face, nearness) + slack;
    if (first > 0 && second > 0)
        return -hg_stacking_band(stacking, face, nearness) - slack;

    /* It lies over one face, and only borders on the other: there it need not be nearer, but must be level. */
    return first > 0 || second > 0 ? -slack : slack;
}
