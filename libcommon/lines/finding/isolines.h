/* Isoparametric lines: where u or v is constant on a patch. They lie exactly on its triangles. */
#ifndef HG_LINES_FINDING_ISOLINES_H
#define HG_LINES_FINDING_ISOLINES_H

#include "scene/settings.h"

enum hg_isoline_family { HG_CONSTANT_U, HG_CONSTANT_V, HG_BOTH_FAMILIES };

struct hg_isoline_settings {
    int family;
    int count;      /* of the strips that they cut a patch into */
    double spacing; /* in thousandths of the picture */
};

extern const struct hg_option hg_isoline_options[];

/* The surface at a point of a line. Pieces that meet within a patch agree on it. */
struct hg_isoline_room {
    struct hg_vec3 along;
    struct hg_vec3 gap; /* over to the nearest line that outranks this one */
};

/* A line's way across one face. */
struct hg_isoline_piece {
    struct hg_vec3 ends[2];
    struct hg_isoline_room rooms[2];
    uint32_t nodes[2];
    uint32_t face;
};

/* Those within the patches. The pieces of a line follow each other head to tail, from patch to patch. */
struct hg_isolines {
    const struct hg_scene *scene;
    const struct hg_isoline_settings *settings; /* of each object */
    HG_LIST(struct hg_isoline_piece) pieces;
    uint32_t node_count;
    bool lacks_patches; /* they were asked for in a scene that has none */
};

struct hg_edge_settings;

/* For the objects whose kinds of line include them. */
bool hg_isolines_make(const struct hg_context *context, const struct hg_edge_settings *edge_settings,
                      struct hg_isolines *isolines, struct hg_error *error);

/* Whether an edge of the mesh is on a border of a patch that is one of its lines. */
bool hg_is_border_isoline(const struct hg_isolines *isolines, const struct hg_edge *edge);

#endif
