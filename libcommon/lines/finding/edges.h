/* Important edges: the lines in space that a drawing shows wherever nothing hides them. */
#ifndef HG_LINES_FINDING_EDGES_H
#define HG_LINES_FINDING_EDGES_H

#include "lines/finding/isolines.h"
#include "lines/finding/surface.h"
#include "mesh/flats.h"
#include "scene/frame.h"
#include "scene/settings.h"

/* Bits, in the order of the --edges list. */
enum hg_edge_kind {
    HG_SILHOUETTE = 1,
    HG_CREASE = 2,
    HG_BOUNDARY = 4,
    HG_MATERIAL = 8,
    HG_INTERSECTION = 16,
    HG_ISOLINE = 32
};

/* The last of that list: between two areas of colour. In a stream, such a line is one between materials. */
enum { HG_COLOUR_BORDER = 64 };

/* Added to the kinds of a stroke, and to a segment's touches, where the line is out of sight. */
enum { HG_HIDDEN = 64 };

/* It runs from ends[0] to ends[1], the way that a brush would draw it in any frame. */
struct hg_line {
    struct hg_vec3 ends[2];
};

/* What a line is, apart from where. */
struct hg_line_origin {
    uint32_t nodes[2]; /* lines that meet in space share a node */
    uint32_t faces[2]; /* that it lies on, and that cannot hide it; the second may be HG_NONE */
    uint32_t object;
    uint32_t kinds;
};

/* They carry their own positions, so that a line need not be an edge of the mesh. */
struct hg_important_edges {
    size_t count;
    const struct hg_line *lines;
    const struct hg_line_origin *origins;
};

struct hg_line_list {
    HG_LIST(struct hg_line) lines;
    HG_LIST(struct hg_line_origin) origins;
};

static inline void hg_line_reverse(struct hg_line *line, struct hg_line_origin *origin)
{
    const uint32_t first = origin->nodes[0];
    *line = (struct hg_line){{line->ends[1], line->ends[0]}};
    origin->nodes[0] = origin->nodes[1];
    origin->nodes[1] = first;
}

struct hg_edge_settings {
    unsigned kinds;
    double crease; /* degrees */
    bool folds;
};

extern const struct hg_option hg_edge_options[];
extern const struct hg_layout hg_important_layout;

/* What holds for every view of a scene. */
struct hg_edge_finder {
    const struct hg_scene *scene;
    const struct hg_edge_settings *settings; /* of each object */
    const double *least_cosines;             /* the same: of its crease angle */
    const bool *has_own_crease; /* the same: the user has set that, so it overrules the normals of its file */
    const bool *is_fold;        /* of each edge: it is a mountain or a valley. NULL if there is no paper */

    /* The rest follows the pose. */
    struct hg_face_plane *facets; /* the plane of each face */
    uint8_t *silhouette_roles;    /* of each edge of the graph */
    struct hg_line_list fixed;    /* creases, boundaries and the like */
    uint32_t node_count;          /* those of the mesh and of the fixed lines are below this */
    struct hg_isolines isolines;
    struct hg_smooth_surface surface;
};

bool hg_edge_finder_prepare(const struct hg_context *context, struct hg_edge_finder *finder, struct hg_error *error);
bool hg_edge_finder_pose(const struct hg_context *context, struct hg_edge_finder *finder, struct hg_error *error);

/* The fixed lines, and this view's silhouettes and isolines. If memory runs out, the arena has failed. */
struct hg_important_edges hg_edges_find(const struct hg_edge_finder *finder, const struct hg_camera *camera,
                                        struct hg_arena *arena);

bool hg_edges_get(const struct hg_frame *frame, const struct hg_scene *scene, struct hg_important_edges *edges,
                  struct hg_error *error);

/* Lines are kept this far outside the picture, in pixels, so that a stroke leaves it at full width. */
static inline double hg_line_margin(const struct hg_camera *camera)
{
    return 1 + 40 * hg_camera_unit(camera);
}

#endif
