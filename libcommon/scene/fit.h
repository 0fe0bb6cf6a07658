/* Finds a view that shows a mesh well. */
#ifndef HG_SCENE_FIT_H
#define HG_SCENE_FIT_H

#include "scene/scene.h"

/* A direction from the model toward the eye, in degrees: around the up axis from the front, and above level. */
struct hg_bearing {
    double azimuth, elevation;
};

/* With y up, the front is +z; with z up, it is -y. */
struct hg_vec3 hg_bearing_direction(struct hg_bearing bearing, struct hg_vec3 up);

/* A three-quarter view from a little above, unless the mesh shows much more of itself from another side. */
struct hg_bearing hg_choose_bearing(const struct hg_mesh *mesh, struct hg_vec3 up);

struct hg_fit {
    double fill;      /* the share of the picture's width or height that the mesh takes */
    bool turning;     /* it must fit all the way around the up axis through the target */
    bool keep_target; /* rather than centre the mesh */
};

/*
 * Moves a camera that is set up, without turning it, until the mesh fits. A parallel one gets its height too. The
 * caller sets it up again.
 */
void hg_fit_camera(const struct hg_mesh *mesh, struct hg_fit fit, struct hg_camera *camera);

#endif
