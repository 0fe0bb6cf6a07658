#include "paint/drift.h"

#include "base/parallel.h"

#include "paint/gradation.h"
#include "scene/anchor.h"

const vec2s *hg_drifts_find(const struct hg_scene *scene, const struct hg_anchor *anchors,
                            const struct hg_camera *camera, struct hg_arena *arena)
{
    const struct hg_mesh *mesh = &scene->mesh;
    vec2s *drifts = scene->rest_positions ? HG_NEW(arena, vec2s, mesh->vertex_count) : NULL;
    bool *is_done = drifts ? HG_NEW(arena, bool, mesh->vertex_count) : NULL;
    for (size_t i = 0; is_done && i < 3 * mesh->triangle_count; i++) {
        const struct hg_anchor *anchor = &anchors[hg_scene_object_of(scene, i / 3)];
        const uint32_t vertex = mesh->triangles[i / 3].corners[i % 3];
        if (!anchor->bends || is_done[vertex])
            continue;
        const struct hg_vec3 unbent = hg_pose_point(&anchor->carriage, scene->rest_positions[vertex]);
        drifts[vertex] = glms_vec2_sub(hg_place(camera, unbent, anchor->radius / 4).centre,
                                       hg_place(camera, mesh->positions[vertex], anchor->radius / 4).centre);
        is_done[vertex] = true;
    }
    return is_done ? drifts : NULL;
}

HG_VECTORISED static void blend(const struct hg_mesh *mesh, const struct hg_lens *lens, const vec2s *drifts,
                                const struct hg_batch *batch, float (*restrict blended)[HG_SPAN_LENGTH])
{
    int at = 0;
    for (const struct hg_face_stretch *stretch = batch->stretches; stretch < batch->stretches + batch->count;
         stretch++) {
        const uint32_t *c = mesh->triangles[stretch->face].corners;
        const vec2s own[3] = {drifts[c[0]], drifts[c[1]], drifts[c[2]]};
        struct hg_facing facing;
        hg_facing_find(mesh, lens, stretch->face, &facing);
        const struct hg_local_weights *local = &facing.weights;
        const hg_corner_floats on_row = local->per_y * ((float)batch->y + 0.5F - local->origin[1]) + local->at_origin;
        for (int i = 0; i < stretch->count; i++, at++) {
            float parts[3];
            for (int k = 0; k < 3; k++)
                parts[k] =
                    hg_clamp_float(local->per_x[k] * ((float)(stretch->x + i) + 0.5F - local->origin[0]) + on_row[k], 0,
                                   1e30F) +
                    HG_LEAST_PART;
            const float scale = 1 / (parts[0] + parts[1] + parts[2]);
            for (int axis = 0; axis < 2; axis++)
                blended[axis][at] = parts[0] * scale * own[0].raw[axis] + parts[1] * scale * own[1].raw[axis] +
                                    parts[2] * scale * own[2].raw[axis];
        }
    }
}

void hg_drifts_blend(const struct hg_mesh *mesh, const struct hg_lens *lens, const vec2s *drifts,
                     const struct hg_batch *batch, float blended[2][HG_SPAN_LENGTH])
{
    blend(mesh, lens, drifts, batch, blended);
}
