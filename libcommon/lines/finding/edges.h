/* Important edges: the lines in space that a drawing shows wherever nothing hides them. */
#ifndef HG_LINES_FINDING_EDGES_H
#define HG_LINES_FINDING_EDGES_H

#include "lines/finding/facet_sides.h"
#include "lines/finding/isolines.h"
#include "lines/finding/lines.h"
#include "lines/finding/surface.h"
#include "lines/form/form_lines.h"
#include "mesh/flats.h"
#include "scene/settings.h"

struct hg_edge_settings {
    unsigned kinds;
    double crease; /* degrees */
    bool folds;
};

extern const struct hg_option hg_edge_options[];

/* What holds for every view of a scene. */
struct hg_edge_finder {
    const struct hg_scene *scene;
    const struct hg_edge_settings *settings; /* of each object */
    const double *least_cosines;             /* the same: of its crease angle */
    const bool *has_own_crease; /* the same: the user has set that, so it overrules the normals of its file */
    const uint8_t *assignments; /* of each edge that is a side of paper, and else 0. NULL if there is no paper */
    bool has_relief;
    struct hg_reading reading; /* its unit is 0 if meshfair has left none */
    bool *is_fair;             /* of each object: that reading holds for it. NULL if it holds for none */

    /* The rest follows the pose. */
    struct hg_form form; /* it has no scene if no line needs it */
    struct hg_form_lines form_lines;
    struct hg_face_plane *facets; /* the plane of each face */
    struct hg_facing_test facing;
    uint8_t *silhouette_roles; /* of each edge of the graph */
    struct hg_line_list fixed; /* creases, boundaries and the like */
    uint32_t node_count;       /* those of the mesh and of the fixed lines are below this */
    struct hg_isolines isolines;
    struct hg_smooth_surface surface;
};

bool hg_edge_finder_prepare(const struct hg_context *context, struct hg_reading reading, struct hg_edge_finder *finder,
                            struct hg_error *error);
bool hg_edge_finder_pose(const struct hg_context *context, struct hg_edge_finder *finder, struct hg_error *error);

/*
 * Adds the fixed lines, and this view's silhouettes, isolines and lines of form, to an empty list. Returns the first
 * node that they leave free. If memory runs out, the arena has failed.
 */
uint32_t hg_edges_find(const struct hg_edge_finder *finder, const struct hg_camera *camera, struct hg_line_list *list,
                       struct hg_arena *arena);

static inline bool hg_is_fair(const struct hg_edge_finder *finder, uint32_t object)
{
    return finder->is_fair && finder->is_fair[object];
}

#endif
