#include "formats/model/assimp/staging.h"

#include "formats/model/assimp/3ds.h"

#include <string.h>

/* Assimp takes the width of Collada's parallel view for degrees. Among true lenses, those below this are suspect. */
static const double narrowest_collada_lens = 12;

/* It passes over a Collada camera that has no name, and leaves this angle, in radians. */
static const double unread_collada_lens = HG_PI / 4 * HG_DEGREE;

/*
 * A 3DS file gives its cameras and lights in world coordinates. Other formats put them on a node of the same name,
 * which is unlikely to be one with a mesh. NULL if several fit.
 */
static const struct hg_pose *pose_of(const struct hg_assimp_scene *scene, const struct aiString *name)
{
    static const struct hg_pose unmoved = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 0, 0}};
    const struct hg_pose *found[2] = {&unmoved, &unmoved};
    size_t counts[2] = {0, 0};
    for (size_t i = 0; i < scene->nodes.count && scene->format != HG_AS_3DS; i++) {
        const struct aiNode *node = scene->nodes.items[i].source;
        const bool is_bare = !node->mNumMeshes && !node->mNumChildren;
        if (strcmp(node->mName.data, name->data) == 0) {
            found[is_bare] = &scene->import->node_poses.items[i];
            counts[is_bare]++;
        }
    }
    return counts[counts[1] > 0] <= 1 ? found[counts[1] > 0] : NULL;
}

/* Vertical, in degrees. From 5.3 on, Assimp gives half the angle for FBX, and for glTF the true one. */
static double lens_of(const struct hg_assimp_scene *scene, const struct aiCamera *camera, double aspect)
{
    const bool is_old = scene->version < HG_ASSIMP_5_3;
    if (scene->format == HG_AS_GLTF && is_old)
        return camera->mHorizontalFOV / aspect / HG_DEGREE;
    const double half = camera->mHorizontalFOV / (scene->format == HG_AS_FBX && !is_old ? 1.0 : 2.0);
    return 2 * atan(tan(half) / aspect) / HG_DEGREE;
}

static bool mentions(const struct hg_file *file, const char *text)
{
    return memmem(file->bytes.items, file->bytes.count, text, strlen(text)) != NULL;
}

static bool find_view(const struct hg_assimp_scene *scene, const struct aiCamera *camera, struct hg_view *view)
{
    const struct hg_file *file = scene->import->file;
    const struct hg_pose *pose = pose_of(scene, &camera->mName);
    const double aspect = camera->mAspect > 0 ? camera->mAspect : 1;
    const double lens = lens_of(scene, camera, aspect);
    const bool is_unread = scene->format == HG_AS_COLLADA && fabs(camera->mHorizontalFOV - unread_collada_lens) < 1e-7;
    if (!pose || is_unread ||
        (scene->format == HG_AS_COLLADA && mentions(file, "<orthographic") &&
         (lens < narrowest_collada_lens || !mentions(file, "<perspective"))))
        return false;

    /* glTF's importer repeats the node's translation in the camera. */
    const struct hg_vec3 eye =
        scene->format == HG_AS_GLTF ? pose->origin : hg_pose_point(pose, hg_assimp_vector(camera->mPosition));
    *view = (struct hg_view){.eye = eye,
                             .target = hg_add(eye, hg_pose_direction(pose, hg_assimp_vector(camera->mLookAt))),
                             .up = hg_pose_direction(pose, hg_assimp_vector(camera->mUp)),
                             .fov = hg_clamp(lens, 1, 170),
                             .ortho = 2 * camera->mOrthographicWidth / aspect};
    return true;
}

static void add_cameras(const struct hg_assimp_scene *scene)
{
    struct hg_model_import *import = scene->import;
    HG_LIST(struct hg_scene_camera) cameras = {0};
    bool has_warned = false;
    for (unsigned i = 0; i < scene->source->mNumCameras; i++) {
        const struct aiCamera *source = scene->source->mCameras[i];
        struct hg_scene_camera camera = {.name = hg_assimp_name(scene, source->mName.data)};
        if (scene->format == HG_AS_3DS ? hg_3ds_camera(import->file, i, &camera.view)
                                       : find_view(scene, source, &camera.view)) {
            HG_PUSH(import->scratch, &cameras, camera);
        } else if (scene->format != HG_AS_3DS && !has_warned) {
            hg_warn(import->log,
                    "%s: camera '%s' is left out, as Assimp does not keep its lens or its place; glTF would",
                    import->file->name, camera.name);
            has_warned = true;
        }
    }
    hg_import_cameras(import, cameras.items, cameras.count);
}

void hg_assimp_add_staging(const struct hg_assimp_scene *scene)
{
    HG_LIST(struct hg_light) lights = {0};
    for (unsigned i = 0; i < scene->source->mNumLights; i++) {
        const struct aiLight *source = scene->source->mLights[i];
        const struct hg_pose *pose = pose_of(scene, &source->mName);
        if (!pose || source->mType == aiLightSource_AMBIENT || source->mType == aiLightSource_UNDEFINED)
            continue;
        struct hg_light light = {.name = hg_assimp_name(scene, source->mName.data),
                                 .is_distant = source->mType == aiLightSource_DIRECTIONAL};
        light.position = light.is_distant ? hg_scale(hg_pose_direction(pose, hg_assimp_vector(source->mDirection)), -1)
                                          : hg_pose_point(pose, hg_assimp_vector(source->mPosition));
        HG_PUSH(scene->import->scratch, &lights, light);
    }
    add_cameras(scene);
    hg_import_lights(scene->import, lights.items, lights.count, scene->source->mNumLights);
}
