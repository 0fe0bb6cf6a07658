/* A mesh as one camera sees it, with the clipping that keeps screen coordinates finite. */
#ifndef HG_RASTER_PROJECTION_H
#define HG_RASTER_PROJECTION_H

#include "scene/scene.h"

/* A triangle that five planes have cut has at most this many corners. */
enum { HG_MAX_CLIPPED_CORNERS = 8 };

/* Nothing is projected further than this many pixels from the middle of the picture. */
enum { HG_GUARD_BAND = 1 << 20 };

struct hg_projection {
    const struct hg_mesh *mesh;
    const struct hg_camera *camera;
    struct hg_screen_point *points; /* of each vertex; meaningless where needs_clipping */
    bool *needs_clipping;           /* nearer than the near plane, or beyond the guard band */
    bool any_needs_clipping;
};

/* If memory runs out, the arena has failed. */
struct hg_projection hg_project_mesh(const struct hg_mesh *mesh, const struct hg_camera *camera,
                                     struct hg_arena *arena);

static inline bool hg_triangle_needs_clipping(const struct hg_projection *projection, size_t triangle)
{
    const uint32_t *corners = projection->mesh->triangles[triangle].corners;
    const bool *marks = projection->needs_clipping;
    return projection->any_needs_clipping && (marks[corners[0]] || marks[corners[1]] || marks[corners[2]]);
}

/* The convex polygon that clipping leaves of a triangle. Returns its number of corners, which may be 0. */
int hg_project_triangle(const struct hg_projection *projection, size_t triangle,
                        struct hg_screen_point corners[HG_MAX_CLIPPED_CORNERS]);

/* Bounds for the nearness of all that is drawn. */
struct hg_interval hg_nearness_of_vertices(const struct hg_projection *projection);

/* The least and most nearness of what lies within the picture, hidden or not. It clips every face, so it is slow. */
struct hg_interval hg_nearness_in_picture(const struct hg_projection *projection);

/*
 * The part of a line that is past the near plane and within `margin` pixels of the picture. False if there is none.
 * `whole[i]` tells whether end i is the line's own.
 */
bool hg_project_line(const struct hg_camera *camera, const struct hg_vec3 ends[2], double margin,
                     struct hg_screen_point points[2], bool whole[2]);

#endif
