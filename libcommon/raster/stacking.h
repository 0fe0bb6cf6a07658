/*
 * "Is this face in front of that one here?", for scenes that hold folded paper. After Furuta, Mitani and Fukui: depth
 * decides, but between two faces that lie on each other and are within a band of depth, the overlap relation does.
 */
#ifndef HG_RASTER_STACKING_H
#define HG_RASTER_STACKING_H

#include "base/options.h"
#include "scene/frame.h"

/* In the order of the option's choices. OR is ORZ with a band that has no end. */
enum hg_method { HG_METHOD_Z, HG_METHOD_OR, HG_METHOD_ORZ };

/* faceid leaves these in the frame, so that the stages after it decide as it did. */
struct hg_stacking_rule {
    int method;
    double band; /* per cent of the side of a square that has the sheet's area */
};

extern const struct hg_option hg_stacking_options[];
extern const struct hg_layout hg_stacking_layout;

/* A scene's paper, as one camera sees it. Zeroed, it stands for a scene without any. */
struct hg_stacking {
    const struct hg_scene *scene;
    const struct hg_camera *camera;
    bool is_ordered;               /* the relation is in use */
    bool ignores_depth;            /* between faces that have one */
    const struct hg_plane *planes; /* of each polygon that is paper: its centre, and a unit normal on its front */
    const float *facing;           /* and the cosine from that to the eye: below 0 if its back is seen */
    const double *bands;           /* of each object, as a change of nearness at nearness 1 */
};

/* If memory runs out, the arena has failed. */
struct hg_stacking hg_stacking_make(const struct hg_scene *scene, const struct hg_camera *camera,
                                    struct hg_stacking_rule rule, struct hg_arena *arena);

/* The same, by the frame's own rule. */
bool hg_stacking_get(struct hg_frame *frame, const struct hg_scene *scene, struct hg_stacking *stacking,
                     struct hg_error *error);

/* "Face" means a triangle, as everywhere. HG_NONE, and any number past the mesh, is no paper. */
static inline bool hg_stacking_is_paper(const struct hg_stacking *stacking, uint32_t face)
{
    return stacking->scene && face < stacking->scene->mesh.triangle_count &&
           hg_is_paper(&stacking->scene->paper, stacking->scene->mesh.polygons[face]);
}

/*
 * 1 if the second of a pair of polygons is over the first, -1 if it is under, from the pair's `sides` and the way that
 * each faces now. If the two have been turned so far apart that they disagree, ORZ leaves them to depth, with 0.
 * OR has no depth to go by, and believes the one that is seen more squarely.
 */
static inline int hg_pair_verdict(const struct hg_stacking *stacking, unsigned sides, uint32_t first, uint32_t second)
{
    const float by_first = sides & HG_SECOND_IN_FRONT ? stacking->facing[first] : -stacking->facing[first];
    const float by_second = sides & HG_FIRST_IN_FRONT ? -stacking->facing[second] : stacking->facing[second];
    return by_first * by_second > 0 || stacking->ignores_depth ? HG_COMPARE(by_first + by_second, 0) : 0;
}

/* 1 if the relation puts `face` over `other`, -1 if under, and 0 if it leaves them to depth. */
int hg_stacking_compare(const struct hg_stacking *stacking, uint32_t face, uint32_t other);

/* The band around a paper face, as a change of nearness at this nearness. */
static inline double hg_stacking_band(const struct hg_stacking *stacking, uint32_t face, double nearness)
{
    const double band = stacking->bands[hg_scene_object_of(stacking->scene, face)];
    return stacking->camera->parallel ? band : band * nearness * nearness;
}

/*
 * How much nearer than a point `face` must be to hide it, where the point lies on the faces `own`; the second may be
 * HG_NONE. It is 0 where depth decides, and below 0 for a face that lies over them. `slack` is rounding's share.
 */
double hg_stacking_lead(const struct hg_stacking *stacking, uint32_t face, const uint32_t own[2], double nearness,
                        double slack);

#endif
