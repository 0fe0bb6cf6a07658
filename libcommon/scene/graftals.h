/* The graftals that are fixed to a scene's faces. Their textures are among the scene's images. */
#ifndef HG_SCENE_GRAFTALS_H
#define HG_SCENE_GRAFTALS_H

#include "base/plane.h"
#include "stream/layout.h"

enum { HG_MAX_GRAFTALS = 5000000, HG_MOST_RISE = 10 };

enum hg_stance {
    HG_STANDING, /* the paper's quad, on the normal */
    HG_FACING,   /* square to the view, and centred over its place */
};

enum hg_tint { HG_TINT_NONE, HG_TINT_SURFACE, HG_TINT_INK };

enum hg_spread {
    HG_SPREAD_EVEN,
    HG_SPREAD_DESIRE, /* its graftals are only candidates: each view chooses among them */
    HG_SPREAD_SINGLE, /* they were placed one by one, and are never thinned out */
};

/* How one kind of graftal grows. docs/graftals.md says what each number does. */
struct hg_habit {
    int stance;
    double root, rise;
    uint8_t fades;
    double fade_range[2];
    double size_variation, lean, tone_variation;
    uint8_t mirrors;
    int tint;
    float ink[3]; /* sRGB */
};

/* The graftals of one kind on one object. */
struct hg_planting {
    const char *name, *image;
    uint32_t object;
    int spread;
    uint32_t seed;
    uint32_t sown; /* its graftals' numbers are below this; some may have been removed */
    double size;   /* a graftal's height, in the scene's units */
    struct hg_habit habit;
};

struct hg_graftal {
    uint32_t planting;
    uint32_t number; /* in the order of sowing, so that the first of any count lie evenly */
    uint32_t face;
    struct hg_vec2 weights; /* of the face's second and third corners */
};

struct hg_graftal_list {
    struct hg_graftal *items;
    size_t count;
    size_t capacity;
};

/* Of struct hg_planting and struct hg_graftal, a row each. */
extern const struct hg_layout hg_planting_layout, hg_graftal_layout;

struct hg_scene;
struct hg_mesh;

/* Checks what came in chunks, once the rest of the scene has been. */
bool hg_graftals_check(const struct hg_scene *scene, struct hg_error *error);

/* The weights of a face's point that is under `point`, or else on its rim nearby. */
struct hg_vec2 hg_weights_near(const struct hg_mesh *mesh, uint32_t face, struct hg_vec3 point);
struct hg_vec3 hg_graftal_position(const struct hg_mesh *mesh, const struct hg_graftal *graftal);

/* Moves a graftal to the place nearest to `point` on some faces. It stays if there are none. */
void hg_graftal_settle(struct hg_graftal *graftal, const struct hg_mesh *mesh, const uint32_t *faces, size_t count,
                       struct hg_vec3 point);

/* Fixes a scene's graftals to other triangles of the same polygons. If memory runs out, the arena has failed. */
struct hg_graftal_list hg_graftals_refit(const struct hg_scene *scene, const struct hg_mesh *mesh,
                                         struct hg_arena *arena);

#endif
