/* A mesh as the smooth surface that it stands for, in pieces that end at hard edges. */
#ifndef HG_LINES_FINDING_SURFACE_H
#define HG_LINES_FINDING_SURFACE_H

#include "form/sides.h"
#include "mesh/normals.h"
#include "scene/settings.h"

/* The corners around a vertex that share a normal. */
struct hg_fan {
    struct hg_vec3 normal;
    uint32_t vertex;
    float sag; /* about how far the edges from here stray from the surface */
    bool touches_hard_edge;
};

/* Corner 3t + k is corner k of face t. It also names the side from there to the face's next corner. */
struct hg_surface_corner {
    uint32_t fan;    /* HG_NONE on a face that is left as it is */
    uint32_t edge;   /* of the graph, or HG_NONE */
    uint32_t across; /* the same side in the next face; HG_NONE if it is hard */
    bool is_turned;  /* the face is wound against its fan's normal */
};

struct hg_smooth_surface {
    const struct hg_scene *scene;
    struct hg_surface_corner *corners;
    HG_LIST(struct hg_fan) fans;
    const float *specks; /* of each face: a closed contour that is smaller, in units, is noise. NULL if none is */
};

struct hg_edge_finder;

/* Of the faces whose silhouette is to be the smooth contour. If there are none, it has no corners. */
bool hg_smooth_surface_make(const struct hg_context *context, const struct hg_edge_finder *finder,
                            struct hg_smooth_surface *surface, struct hg_error *error);

static inline const struct hg_fan *hg_fan_of(const struct hg_smooth_surface *surface, uint32_t corner)
{
    return &surface->fans.items[surface->corners[corner].fan];
}

/* On the front of the corner's face. */
static inline struct hg_vec3 hg_surface_normal(const struct hg_smooth_surface *surface, uint32_t corner)
{
    return hg_scale(hg_fan_of(surface, corner)->normal, surface->corners[corner].is_turned ? -1 : 1);
}

/* The curved surface over the point of a face that has these weights of its corners. */
struct hg_vec3 hg_surface_point(const struct hg_smooth_surface *surface, uint32_t face, const double weights[3]);

#endif
