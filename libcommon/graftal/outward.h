/* Which side of each face is out of doors. A file's winding cannot be trusted to say. */
#ifndef HG_GRAFTAL_OUTWARD_H
#define HG_GRAFTAL_OUTWARD_H

#include "base/buckets.h"
#include "scene/scene.h"

/* The front is the side from which the corners run counter-clockwise. */
enum hg_outside { HG_FRONT = 1, HG_BACK = 2, HG_BOTH_SIDES = 3 };

/*
 * An hg_side for each face: the outside of a shell, the top of a sheet that lies like ground, and both sides of any
 * other sheet and of paper. The scene has its edge graph. If memory runs out, the arena has failed.
 */
const uint8_t *hg_outward_sides(const struct hg_scene *scene, struct hg_arena *arena);

/* The layers that lie on each polygon of paper. */
struct hg_shelters {
    const struct hg_scene *scene;
    struct hg_buckets layers; /* on the front of polygon p at 2 * p, and on its back after that */
    struct hg_buckets faces;  /* of each polygon */
};

/* If memory runs out, the arena has failed. */
struct hg_shelters hg_shelters_make(const struct hg_scene *scene, struct hg_arena *arena);

/* From 0, where a layer lies on that side of a graftal, to 1, where they all leave room for one of this size. */
float hg_shelters_room(const struct hg_shelters *shelters, const struct hg_graftal *graftal, enum hg_outside side,
                       double size);

#endif
