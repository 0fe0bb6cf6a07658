#include "shadow/casters.h"

#include "form/form.h"
#include "mesh/normals.h"

#define HG_SETTINGS struct hg_shadow_settings
const struct hg_option hg_shadow_options[] = {
    {HG_OPTION("shadows", flag, shadows, NULL), .per_object = true,
     .help = "cast shadows, as styles hatch and origami do; an object that says no neither casts nor takes them"},
    {HG_OPTION("shadow-softness", number, softness, NULL), .most = 45,
     .help = "the width of a light in degrees, which softens its shadows; without it 0, or 4 with relief"},
    {0},
};
#undef HG_SETTINGS

/* In pixels: enough for rounding, and too little to leave a gap at the foot of a shadow. */
static const double least_lift = 0.05;

/* In the reading's units: what is left of a scan's noise. */
static const double fine_lift = 1.2;

/* Of the paper's extent. Layers that lie on each other are this much out of true. */
static const double paper_lift = 0.004;

static double measure_paper(const struct hg_scene *scene)
{
    struct hg_box box = HG_EMPTY_BOX;
    for (size_t i = 0; i < scene->paper.corner_count; i++)
        hg_box_include(&box, scene->mesh.positions[scene->paper.vertices[i]]);
    return scene->paper.corner_count ? hg_distance(box.low, box.high) : 0;
}

bool hg_casters_pose(const struct hg_context *context, struct hg_casters *casters, struct hg_error *error)
{
    const struct hg_scene *scene = casters->scene = context->scene;
    uint32_t *triangles = HG_NEW_RAW(context->memory, uint32_t, scene->mesh.triangle_count);
    size_t count = 0;
    for (uint32_t t = 0; triangles && t < scene->mesh.triangle_count; t++)
        if (casters->takes_part[hg_scene_object_of(scene, t)])
            triangles[count++] = t;
    casters->bvh = hg_bvh_make(&(struct hg_bvh_query){&scene->mesh, triangles, .count = count}, context->memory);
    casters->paper_lift = paper_lift * measure_paper(scene);
    if (scene->paper.corner_count)
        casters->paper_normals = hg_paper_normals(&scene->mesh, &casters->sides, context->memory);
    casters->normals = hg_fair_normals(context, casters->reading, error);
    return casters->normals && hg_arena_ok(context->memory, error);
}

struct hg_plane hg_casters_floor(const struct hg_casters *casters, struct hg_vec3 up)
{
    const struct hg_scene *scene = casters->scene;
    const size_t count = scene->sweep.count ? scene->sweep.count : 3 * scene->mesh.triangle_count;
    double level = count ? INFINITY : 0;
    for (uint32_t i = 0; i < count; i++)
        level = fmin(level, hg_dot(up, scene->sweep.count ? scene->sweep.points[i]
                                                          : scene->mesh.positions[hg_vertex_at(&scene->mesh, i)]));
    return (struct hg_plane){hg_scale(up, level), up};
}

/*
 * A facet lies under the smooth surface that it stands for, and would take the shadow of the next one. So the point is
 * raised to the tangent planes of the corners (Hanika, 2021).
 */
struct hg_receiver hg_receiver_on(const struct hg_casters *casters, const struct hg_camera *camera, uint32_t face,
                                  struct hg_vec3 weights)
{
    const struct hg_scene *scene = casters->scene;
    if (!casters->takes_part[hg_scene_object_of(scene, face)])
        return (struct hg_receiver){0};

    const struct hg_pose corners = {.x = hg_mesh_corner(&scene->mesh, face, 0),
                                    .y = hg_mesh_corner(&scene->mesh, face, 1),
                                    .z = hg_mesh_corner(&scene->mesh, face, 2)};
    const struct hg_vec3 point = hg_pose_direction(&corners, weights);
    const struct hg_vec3 own = hg_normalize(hg_triangle_normal(corners.x, corners.y, corners.z));
    const double side = hg_dot(own, hg_camera_ray(camera, point)) > 0 ? -1 : 1;

    const double pixel =
        (camera->parallel ? 1 : fabs(hg_camera_to_eye(camera, point).z) / camera->focus) / camera->scale;
    const bool is_fine = casters->reading.unit > 0 && casters->reading.face_roles[face] == HG_FINE_FACE;
    const bool is_paper = hg_is_paper(&scene->paper, scene->mesh.polygons[face]);
    const double lift = least_lift * pixel + (is_fine    ? fine_lift * casters->reading.unit
                                              : is_paper ? casters->paper_lift
                                                         : 0);
    struct hg_receiver receiver = {hg_add_scaled(point, own, side * lift), .face = face};
    const struct hg_corner_normals *normals = is_paper ? casters->paper_normals : casters->normals;
    for (int k = 0; k < 3; k++) {
        const struct hg_vec3 normal = hg_scale(hg_corner_normal(&normals[face], k), side);
        const double depth = hg_dot(normal, hg_sub(hg_mesh_corner(&scene->mesh, face, k), point));
        receiver.point = hg_add_scaled(receiver.point, normal, hg_coordinate(weights, k) * HG_MAX(depth, 0));
        receiver.normal = hg_add_scaled(receiver.normal, normal, hg_coordinate(weights, k));
    }
    receiver.normal = hg_normalize(receiver.normal);
    return receiver;
}

struct paper_rays {
    const struct hg_stacking *stacking;
    const struct hg_receiver *receivers;
    const struct hg_ray_packet *packet;
};

/* A layer that has come through the one over it is not drawn there, and so casts no shadow on it either. */
static bool is_buried_layer(const void *context, int ray, uint32_t triangle, double reach)
{
    const struct paper_rays *rays = context;
    const struct hg_receiver *receiver = &rays->receivers[ray];
    if (hg_stacking_compare(rays->stacking, triangle, receiver->face) >= 0)
        return false;

    const struct hg_camera *camera = rays->stacking->camera;
    const double band =
        hg_stacking_band(rays->stacking, triangle, 1) * (camera->parallel ? camera->view.ortho : camera->focus);
    return reach * hg_dot(rays->packet->along[ray], receiver->normal) < band;
}

static struct hg_vec3 turned_aside(struct hg_vec3 way, struct hg_vec2 aim)
{
    const struct hg_vec3 other = {0.36, 0.48, -0.8}; /* where a light is least likely to be */
    const struct hg_vec3 first = hg_normalize(hg_cross(way, other));
    return hg_add_scaled(hg_add_scaled(way, first, aim.x * hg_length(way)), hg_cross(way, first), aim.y);
}

unsigned hg_casters_block(const struct hg_casters *casters, const struct hg_light *light,
                          const struct hg_receiver *receivers, int count)
{
    struct hg_ray_packet packet;
    unsigned turned_away = 0;
    const struct paper_rays rays = {&casters->stacking, receivers, &packet};
    packet.passes = casters->stacking.is_ordered ? is_buried_layer : NULL;
    packet.context = &rays;
    packet.live = 0;
    packet.reach = light->is_distant ? INFINITY : 1;
    for (int i = 0; i < count; i++) {
        packet.from[i] = receivers[i].point;
        packet.along[i] = hg_toward_light(light, receivers[i].point);
        const double facing = hg_dot(receivers[i].normal, packet.along[i]);
        if (receivers[i].aim.x != 0)
            packet.along[i] = turned_aside(packet.along[i], receivers[i].aim);
        packet.live |= (unsigned)(facing > 0) << i;
        turned_away |= (unsigned)(facing <= 0 && hg_dot(receivers[i].normal, receivers[i].normal) > 0) << i;
    }
    return turned_away | hg_bvh_block(&casters->bvh, &packet);
}
