/* A scene's graftals, made ready for any view: where each stands, and how it differs from its kind. */
#ifndef HG_GRAFTAL_SPROUTS_H
#define HG_GRAFTAL_SPROUTS_H

#include "base/buckets.h"
#include "scene/scene.h"

/* A graftal on one side of its face. */
struct hg_sprout {
    struct hg_vec3 position, normal;
    uint32_t number, face;
    float room;    /* below 1 under a layer of paper */
    float growth;  /* multiplies its size, and is below 0 if it is mirrored */
    float lean[2]; /* the cosine and the sine */
    float tone;
};

/* Neighbours in one planting, by rising number. A view takes the first few, or passes them all by. */
struct hg_clump {
    uint32_t planting;
    struct hg_vec3 centre;
    double radius;
    const struct hg_sprout *sprouts;
    size_t count;
};

struct hg_clumps {
    struct hg_clump *items;
    size_t count;
    size_t capacity;
};

/* A planting that is spread by desire is one clump. The scene has its graph. If memory runs out, the arena has failed.
 */
struct hg_clumps hg_clumps_make(const struct hg_scene *scene, struct hg_arena *arena);

#endif
