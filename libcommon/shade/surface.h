/* The surface that the pixels of a span see: where it is, and which way it faces. */
#ifndef HG_SHADE_SURFACE_H
#define HG_SHADE_SURFACE_H

#include "paint/span.h"
#include "raster/weights.h"
#include "scene/normals.h"

/*
 * Vectors are right, up and forward from the eye. Places are counted from the target, in its distances from the eye,
 * so that floats are enough for any model.
 */
struct hg_surface_span {
    int count;
    float place[3][HG_SPAN_LENGTH];
    float normal[3][HG_SPAN_LENGTH]; /* at any length, on the side that is seen */
};

struct hg_vec3 hg_surface_direction(const struct hg_camera *camera, struct hg_vec3 direction);
struct hg_vec3 hg_surface_place(const struct hg_camera *camera, struct hg_vec3 point);

static inline void hg_surface_set(struct hg_surface_span *span, int i, struct hg_vec3 place, struct hg_vec3 normal)
{
    const double values[2][3] = {{place.x, place.y, place.z}, {normal.x, normal.y, normal.z}};
    for (int k = 0; k < 3; k++) {
        span->place[k][i] = (float)values[0][k];
        span->normal[k][i] = (float)values[1][k];
    }
}

/* A face as one camera sees it. */
struct hg_seen_face {
    uint32_t face_after; /* its number + 1 */
    bool is_back;
    struct hg_weights weights;
    float places[3][3], normals[3][3]; /* of its corners */
};

/* One thread's memory of the faces that it has met, since each is met again in the next row. It starts zeroed. */
enum { HG_FACES_REMEMBERED = 2048 };
struct hg_face_memory {
    struct hg_seen_face faces[HG_FACES_REMEMBERED];
};

struct hg_surface_view {
    const struct hg_mesh *mesh;
    const struct hg_camera *camera;
    const struct hg_corner_normals *normals;
    struct hg_face_memory *memory;
};

/* It lasts until the next call. */
const struct hg_seen_face *hg_surface_face(const struct hg_surface_view *view, uint32_t face);

/* Fills `surface->count` entries, for pixels in a row from (x, y) on that see these faces. */
void hg_surface_find(const struct hg_surface_view *view, const uint32_t *faces, double x, double y,
                     struct hg_surface_span *surface);

#endif
