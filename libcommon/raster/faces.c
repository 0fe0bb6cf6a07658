#include "raster/faces.h"

#define HG_RECORD struct hg_face_buffer
const struct hg_layout hg_face_layout = HG_LAYOUT("FACE", "face buffer", "faceid", HG_RUNS_MEMBERS("run_face"),
                                                  HG_ARRAY("fragment_pixel", HG_U16, 2, places, fragment_count),
                                                  HG_ARRAY("fragment_face", HG_U32, 1, fragment_faces, fragment_count),
                                                  HG_ARRAY("fragment_share", HG_U8, 1, shares, fragment_count));
#undef HG_RECORD

float hg_face_nearness(const struct hg_mesh *mesh, const struct hg_camera *camera, uint32_t face,
                       struct hg_pixel_place place)
{
    if (face == HG_NONE)
        return -INFINITY;

    /* The plane of a face that is nearly edge on is wild at the pixel's centre, if the face only grazes the pixel. */
    const struct hg_slope slope = hg_camera_slope(camera, hg_mesh_plane(mesh, face));
    const double on_plane = hg_slope_at(slope, place.x + 0.5, place.y + 0.5);
    struct hg_interval corners = {INFINITY, -INFINITY};
    for (int k = 0; k < 3; k++) {
        const struct hg_vec3 seen = hg_camera_to_eye(camera, hg_mesh_corner(mesh, face, k));
        const double nearness = seen.z < camera->view.near ? INFINITY : hg_camera_to_screen(camera, seen).nearness;
        corners = (struct hg_interval){HG_MIN(corners.from, nearness), HG_MAX(corners.to, nearness)};
    }
    return (float)hg_clamp(on_plane, corners.from, corners.to);
}

const struct hg_slope *hg_faces_slopes(const struct hg_mesh *mesh, const struct hg_camera *camera,
                                       const struct hg_runs *runs, struct hg_arena *arena)
{
    struct hg_slope *slopes = HG_NEW_RAW(arena, struct hg_slope, mesh->triangle_count + 1);
    bool *is_seen = HG_NEW(arena, bool, mesh->triangle_count + 1);
    uint32_t *seen = HG_NEW_RAW(arena, uint32_t, HG_MIN(mesh->triangle_count, runs->count) + 1);
    if (!slopes || !is_seen || !seen)
        return NULL;

    /* In the mesh's order, and not the picture's, there is far less waiting for memory. */
    size_t count = 0;
    for (size_t run = 0; run < runs->count; run++)
        is_seen[(uint32_t)(runs->values[run] + 1)] = true;
    for (uint32_t face = 0; face < mesh->triangle_count; face++) {
        seen[count] = face;
        count += is_seen[face + 1];
    }
    for (size_t i = 0; i < count; i++)
        slopes[seen[i] + 1] = hg_camera_slope(camera, hg_mesh_plane(mesh, seen[i]));
    slopes[0] = (struct hg_slope){0, 0, -INFINITY};
    return slopes;
}

size_t hg_faces_first_fragment(const struct hg_face_buffer *faces, int x, int y)
{
    size_t low = 0;
    for (size_t high = faces->fragment_count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        const struct hg_pixel_place place = faces->places[middle];
        if (place.y < y || (place.y == y && place.x < x))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static bool fragments_are_valid(const struct hg_face_buffer *faces, size_t triangle_count)
{
    bool valid = true;
    uint32_t last = 0;
    unsigned total = 0;
    for (size_t i = 0; i < faces->fragment_count; i++) {
        const struct hg_pixel_place place = faces->places[i];
        const uint32_t pixel = 1 + place.y * faces->runs.width + place.x;
        valid &= place.x < faces->runs.width && place.y < faces->runs.height &&
                 faces->fragment_faces[i] + 1 <= triangle_count;
        valid &= faces->shares[i] > 0 && (total == 0 ? pixel > last : pixel == last);
        total += faces->shares[i];
        total = total == HG_SAMPLES ? 0 : total;
        last = pixel;
    }
    return valid && total == 0;
}

bool hg_faces_get(const struct hg_frame *frame, const struct hg_scene *scene, struct hg_face_buffer *faces,
                  struct hg_error *error)
{
    const struct hg_layout *layout = &hg_face_layout;
    return hg_frame_get(frame, layout, faces, error) &&
           hg_layout_check(layout,
                           faces->runs.width == frame->camera.width && faces->runs.height == frame->camera.height,
                           "its size is not the camera's", error) &&
           hg_runs_check(&faces->runs, scene->mesh.triangle_count, layout, error) &&
           hg_layout_check(layout, fragments_are_valid(faces, scene->mesh.triangle_count),
                           "a fragment is out of range or order, or a pixel's shares do not add up to 16", error);
}
