/*
 * Cuts a mesh along the borders between colours. Faces are first halved again and again where their colour changes,
 * into a tree of pieces. The caller labels the corners of the leaves, and each leaf is then cut where its labels part.
 * Neighbours always share their vertices, so a closed mesh stays closed.
 */
#ifndef HG_AREAS_DISSECTION_H
#define HG_AREAS_DISSECTION_H

#include "scene/scene.h"

#include <cglm/struct/vec2.h>
#include <cglm/struct/vec3.h>

/* The colour of a face, in any space, at the point where its second and third corners have these weights. */
typedef vec3s hg_colour_field(void *shared, uint32_t face, vec2s weights);

/* Lengths on one face, in the model's units. */
struct hg_face_scale {
    float spacing; /* a piece is halved no further than this; 0 leaves the face alone */
    float texel;   /* its colour cannot change within this */
};

struct hg_colour_table {
    const vec3s *colours; /* of each label */
    size_t count;
};

/* The label with the nearest colour. */
uint8_t hg_nearest_label(struct hg_colour_table table, vec3s colour);

struct hg_shard {
    uint32_t face;
    uint32_t vertices[3];
    vec2s weights[3];
    uint32_t children; /* the first of two; 0 in a leaf */
    uint8_t labels[3];
};

/* A new vertex, at `share` of the way between two earlier ones. */
struct hg_blend {
    uint32_t ends[2];
    double share;
};

struct hg_side_slot {
    uint32_t low, high, vertex; /* all 0 if it is empty */
};

struct hg_dissection {
    /* The caller sets these, and zeroes the rest. */
    const struct hg_mesh *mesh;
    const struct hg_face_scale *scales; /* of each face */
    hg_colour_field *colour_at;
    void *shared;
    struct hg_arena *arena;

    double coarseness;               /* times the spacings, so as to keep within a budget */
    HG_LIST(struct hg_shard) pieces; /* the first are the faces themselves */
    HG_LIST(struct hg_vec3) positions;
    HG_LIST(struct hg_blend) blends; /* of the vertices past the mesh's own */
    struct hg_side_slot *slots;      /* the vertex that parts each side which has one */
    size_t slot_count;
};

/* Halves faces that have several of the table's colours, into about `budget` pieces at most. The arena may fail. */
void hg_dissect(struct hg_dissection *dissection, struct hg_colour_table table, size_t budget);

/* For cut.c. The vertex on the side between two others; HG_NONE if there is none. */
uint32_t hg_vertex_between(const struct hg_dissection *dissection, uint32_t a, uint32_t b);

/* Adds one, to a side that has none. */
uint32_t hg_part_side(struct hg_dissection *dissection, struct hg_blend blend);

/* The two pieces that the vertex on side k, which leads from corner k to the next, parts a piece into. */
void hg_piece_halves(const struct hg_dissection *dissection, const struct hg_shard *piece, int side, uint32_t vertex,
                     struct hg_shard halves[2]);

/* The weights on the piece's face of the vertex on its side k. */
vec2s hg_weights_on_side(const struct hg_dissection *dissection, const struct hg_shard *piece, int side,
                         uint32_t vertex);

static inline double hg_side_length(const struct hg_dissection *dissection, const struct hg_shard *piece, int side)
{
    const struct hg_vec3 *positions = dissection->positions.items;
    return hg_distance(positions[piece->vertices[side]], positions[piece->vertices[(side + 1) % 3]]);
}

static inline double hg_spacing_on(const struct hg_dissection *dissection, uint32_t face)
{
    return dissection->coarseness * dissection->scales[face].spacing;
}

#endif
