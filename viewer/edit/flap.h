/* What the pointer takes hold of on folded paper: a crease, and then a flap to turn about it. */
#ifndef HG_EDIT_FLAP_H
#define HG_EDIT_FLAP_H

#include "fold/pose/hinge.h"
#include "raster/runs.h"
#include "viewer/edit/posing.h"
#include "viewer/edit/swing.h"

/* One object's paper, in a scene that has been posed. */
struct hg_posed_paper {
    const struct hg_scene *scene;
    uint32_t object;
    struct hg_springs springs; /* as foldpose has them */
};

/* `rest` has the scene's vertices before they were posed. */
bool hg_paper_make(const struct hg_scene *scene, const struct hg_vec3 *rest, uint32_t object, struct hg_arena *arena,
                   struct hg_posed_paper *paper, struct hg_error *error);

/* Where a vertex of the springs is in the scene. */
static inline struct hg_vec3 hg_paper_vertex(const struct hg_posed_paper *paper, uint32_t vertex)
{
    return paper->scene->mesh.positions[paper->springs.scene_vertices[vertex]];
}

/* A picture of a scene. */
struct hg_sight {
    const struct hg_camera *camera;
    const struct hg_runs *faces;
};

/* The bend of the crease that is seen nearest to a place, within `reach` pixels, which it lowers. Else HG_NONE. */
uint32_t hg_paper_pick_crease(const struct hg_posed_paper *paper, struct hg_sight sight, struct hg_vec2 place,
                              double *reach);

struct hg_flap {
    struct hg_hinge hinge;
    double degrees;        /* of that hinge, when the flap was taken */
    struct hg_swing swing; /* its angle is what to add to them */
};

/* Takes a point of one of the scene's triangles, to turn about a crease. False if that is not of this paper. */
bool hg_paper_take_flap(const struct hg_posed_paper *paper, struct hg_sheet_keys keys, uint32_t crease,
                        uint32_t triangle, struct hg_vec3 point, struct hg_flap *flap);

#endif
