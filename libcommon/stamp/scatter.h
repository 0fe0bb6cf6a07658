/*
 * Scatters points evenly over surfaces. A *domain* is an object, or one polygon, and has one endless sequence of
 * points. However many are taken from its start, they lie evenly by area, whatever the triangles are. So more points
 * only add to fewer, and a point's number says at what density it is needed.
 *
 * A domain's triangles are laid end to end along a curve that fills space, and each is halved again and again to
 * carry the curve through it. The points are a scrambled van der Corput sequence along that curve.
 */
#ifndef HG_STAMP_SCATTER_H
#define HG_STAMP_SCATTER_H

#include "base/buckets.h"
#include "scene/settings.h"

enum { HG_SCATTER_BITS = 48 };

/* A place on a mesh, which moves with it. */
struct hg_spot {
    uint32_t face;
    struct hg_vec2 weights; /* of the face's second and third corners */
};

static inline struct hg_vec3 hg_spot_weights(struct hg_spot spot)
{
    return (struct hg_vec3){1 - spot.weights.x - spot.weights.y, spot.weights.x, spot.weights.y};
}

static inline struct hg_vec3 hg_spot_position(const struct hg_mesh *mesh, struct hg_spot spot)
{
    const struct hg_vec3 first = hg_mesh_corner(mesh, spot.face, 0);
    const struct hg_vec3 across =
        hg_add_scaled(first, hg_sub(hg_mesh_corner(mesh, spot.face, 1), first), spot.weights.x);
    return hg_add_scaled(across, hg_sub(hg_mesh_corner(mesh, spot.face, 2), first), spot.weights.y);
}

struct hg_scatter_domain {
    double area; /* in the model's units, with no animation */
    uint32_t seed;
};

/* Paper is measured on its open sheet, and a model at rest, so that its points hold still as it moves. */
struct hg_scatter {
    const struct hg_scene *scene;
    bool by_polygon;
    const struct hg_scatter_domain *domains; /* of each object, or of each polygon */
    struct hg_buckets faces;                 /* of each domain, along the curve */
    const struct hg_interval *shares;        /* each face's stretch of its domain's curve, which runs from 0 to 1 */
};

/* `seeds` has one for each object. If memory runs out, the arena has failed. */
struct hg_scatter hg_scatter_make(const struct hg_scene *scene, const uint32_t *seeds, bool by_polygon,
                                  struct hg_arena *arena);

static inline uint32_t hg_scatter_domain_of(const struct hg_scatter *scatter, uint32_t face)
{
    return scatter->by_polygon ? scatter->scene->mesh.polygons[face] : hg_scene_object_of(scatter->scene, face);
}

/* Point `number` of a domain that has some area. */
struct hg_spot hg_scatter_spot(const struct hg_scatter *scatter, uint32_t domain, uint64_t number);

/* For a view that needs only some of the points: a face, or a half of a parcel. */
struct hg_parcel {
    uint32_t face;
    struct hg_interval share;
    struct hg_vec2 corners[3]; /* as a spot's weights, in the order in which the curve passes them */
    double squares[3];         /* of the sides across from them */
};

enum { HG_DEEPEST_PARCEL = 44 };

/* Whether it is too small to be halved. */
static inline bool hg_parcel_is_point(const struct hg_parcel *parcel)
{
    return parcel->share.to - parcel->share.from <= 1.0 / (double)(UINT64_C(1) << HG_DEEPEST_PARCEL);
}

struct hg_parcel hg_parcel_of(const struct hg_scatter *scatter, uint32_t face);
struct hg_parcel hg_parcel_half(const struct hg_parcel *parcel, bool second);

/* Walks those of a domain's first points that are in a parcel, in a time that follows their count. */
struct hg_parcel_walk {
    const struct hg_parcel *parcel;
    uint32_t seed;
    int level;
    uint64_t cell, end_cell;
    double count;
    uint64_t number; /* of the point that it has reached */
    struct hg_spot spot;
};

struct hg_parcel_walk hg_parcel_walk(const struct hg_scatter *scatter, const struct hg_parcel *parcel, double count);

/* False after the last. */
bool hg_parcel_next(struct hg_parcel_walk *walk);

#endif
