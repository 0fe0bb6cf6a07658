/* A reading of a mesh: what its edges and faces stand for, at the scale of a picture. meshfair sends it as a chunk. */
#ifndef HG_FORM_READING_H
#define HG_FORM_READING_H

#include "form/sides.h"
#include "scene/frame.h"
#include "scene/settings.h"

enum hg_edge_role {
    HG_SOFT_EDGE,    /* only a trace of the tessellation, or of noise */
    HG_TRUE_EDGE,    /* the surface has a corner here */
    HG_TANGENT_EDGE, /* a fillet meets a flat */
};

enum hg_face_role {
    HG_FACETED_FACE, /* of a machined part, of a low-polygon model, or of paper */
    HG_SMOOTH_FACE,  /* of a curved surface */
    HG_FINE_FACE,    /* the same, in a mesh that is fine enough to hold noise */
};

/* The surface is smoothed over this many units. */
#define HG_FAIRING_RADIUS 8.0

struct hg_reading {
    uint32_t face_sum; /* of the mesh that it was made for */
    double unit;       /* a thousandth of the picture, in the model's units; more where there is much noise */
    size_t edge_count, face_count;
    const uint8_t *edge_roles, *face_roles;
};

extern const struct hg_layout hg_reading_layout;

struct hg_fair_settings {
    bool is_fair;
    double detail;
};

extern const struct hg_option hg_fair_options[];

/* That of a frame. All the frames of a camera's path have that of its closest key, so that nothing swims. */
double hg_picture_unit(const struct hg_scene *scene, const struct hg_frame *frame);

/* The one that meshfair has left among a scene's chunks. Its unit is 0 if there is none for this mesh. */
bool hg_reading_get(const struct hg_chunk_list *chunks, const struct hg_scene *scene, struct hg_reading *reading,
                    struct hg_error *error);

/* A new one, of the mesh at rest. If memory runs out, the arena has failed. */
struct hg_reading hg_reading_make(const struct hg_scene *scene, const struct hg_face_side *sides, double unit,
                                  struct hg_arena *arena);

#endif
