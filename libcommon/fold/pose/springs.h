/*
 * One sheet of a scene as a model of springs: struts that keep its lengths, and bends that keep its angles.
 * The model numbers the sheet's vertices from 0, in the scene's order. Its unit is the root of the sheet's area.
 */
#ifndef HG_FOLD_POSE_SPRINGS_H
#define HG_FOLD_POSE_SPRINGS_H

#include "base/buckets.h"
#include "scene/scene.h"

/* Springs across less than this are softened, so that a sliver in a drawing cannot rule the sheet. */
#define HG_SLIVER 1e-3

/* A crease that bends by less is flat. In radians. */
#define HG_FLAT_TOLERANCE 1e-4

struct hg_facet {
    uint32_t corners[3];
    uint32_t polygon; /* the scene's */
};

/* From a vertex to a point between two others: along an edge, if those two are one, or else across a facet. */
struct hg_strut {
    uint32_t vertices[3];
    double share; /* of the way from the second vertex to the third */
    double length;
};

/* An edge between two facets. */
struct hg_bend {
    uint32_t vertices[4]; /* its start and end, then the far corners to its left and right, as seen from the front */
    uint32_t facets[2];   /* left and right */
    bool is_crease;       /* rather than a line inside a face */
    double firmness;      /* 1, or less beside a sliver */
    double angle;         /* at rest, in radians: 0 is flat, π a valley that is folded shut, and -π such a mountain */
    double design;        /* the angle that its pattern gives it; NaN if it turns freely */
};

struct hg_springs {
    struct hg_vec3 centre; /* a point p of the model is centre + size * p in the scene */
    double size;

    size_t vertex_count;
    uint32_t *scene_vertices;
    struct hg_vec3 *rest;
    struct hg_vec2 *points; /* on the unfolded sheet, in the pattern's units */
    double scale;           /* from those units to the model's; 0 if the paper does not fit its pattern */

    HG_LIST(struct hg_facet) facets; /* in order of their polygons */
    HG_LIST(struct hg_strut) struts;
    HG_LIST(struct hg_bend) bends; /* in order of their ends, of which the start is the smaller */
};

/* For each of a scene's objects, its triangles that are paper. If memory runs out, the arena has failed. */
struct hg_buckets hg_paper_triangles(const struct hg_scene *scene, struct hg_arena *arena);

/* The model of one object's paper, at rest as the scene has it. */
bool hg_springs_make(const struct hg_scene *scene, struct hg_bucket triangles, struct hg_arena *arena,
                     struct hg_springs *springs, struct hg_error *error);

/* The same sheet, at rest when it lies open in the plane z = 0. Its scale must be above 0. */
struct hg_springs hg_springs_unfold(const struct hg_springs *folded, struct hg_arena *arena);

static inline double hg_bend_length(const struct hg_springs *springs, const struct hg_bend *bend)
{
    return hg_distance(springs->rest[bend->vertices[0]], springs->rest[bend->vertices[1]]);
}

/* Twice as long as the facet's area. */
static inline struct hg_vec3 hg_facet_normal(const struct hg_facet *facet, const struct hg_vec3 *shape)
{
    return hg_triangle_normal(shape[facet->corners[0]], shape[facet->corners[1]], shape[facet->corners[2]]);
}

static inline struct hg_vec3 hg_strut_vector(const struct hg_strut *strut, const struct hg_vec3 *shape)
{
    const uint32_t *at = strut->vertices;
    return hg_sub(shape[at[0]], hg_lerp(shape[at[1]], shape[at[2]], strut->share));
}

/* A bend's angle in some shape: of those that differ by whole turns, the one nearest to `near`. */
double hg_bend_angle(const struct hg_bend *bend, const struct hg_vec3 *shape, double near);

/* The edge whose length has changed most, as a share of that length. */
const struct hg_strut *hg_springs_most_strained(const struct hg_springs *springs, const struct hg_vec3 *shape);

/* That share. */
double hg_springs_strain(const struct hg_springs *springs, const struct hg_vec3 *shape);

#endif
