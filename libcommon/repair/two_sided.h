/* A face that a file writes once for each side, with another material on each, becomes one face that has both. */
#ifndef HG_REPAIR_TWO_SIDED_H
#define HG_REPAIR_TWO_SIDED_H

#include "scene/builder.h"

/* Two faces on the same three vertices. */
struct hg_twin {
    uint32_t kept, repeat;
};

struct hg_twins {
    struct hg_twin *items;
    size_t count;
    size_t capacity;
};

struct hg_two_sided_face {
    uint32_t number; /* of the face that it takes the place of */
    struct hg_face face;
};

struct hg_two_sided_faces {
    struct hg_two_sided_face *items;
    size_t count;
    size_t capacity;
};

/* In order of their numbers. It adds their parts to the builder. If memory runs out, one of the arenas has failed. */
struct hg_two_sided_faces hg_builder_pair_sides(struct hg_builder *builder, struct hg_twins twins,
                                                struct hg_arena *scratch);

#endif
