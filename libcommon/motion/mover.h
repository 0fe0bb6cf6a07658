/* Moves objects that are in a builder already, with their normals, skeletons, tracks and the places that they have as
 * settings. */
#ifndef HG_MOTION_MOVER_H
#define HG_MOTION_MOVER_H

#include "base/buckets.h"
#include "base/options.h"
#include "scene/builder.h"

struct hg_mover {
    struct hg_builder *builder;
    struct hg_arena *scratch;
    struct hg_buckets faces;    /* of each object */
    struct hg_pose *poses;      /* how far each has moved in all */
    uint32_t *owners;           /* of each vertex: an object that has it, or HG_NONE */
    struct hg_buckets vertices; /* of each object, as the owners say */
};

/*
 * Objects that are to move alike have the same number in `groups`. Where others were welded to them, they are parted.
 * If memory runs out in any of these, the scratch arena or the builder's has failed.
 */
struct hg_mover hg_mover_start(struct hg_builder *builder, const uint32_t *groups, struct hg_arena *scratch);

/* Their faces, and their vertices as they are now. Both live in the arena. */
struct hg_bucket hg_mover_faces(const struct hg_mover *mover, struct hg_bucket objects, struct hg_arena *arena);
struct hg_mesh hg_mover_points(const struct hg_mover *mover, struct hg_bucket objects, struct hg_arena *arena);

/* Moves whole groups, whose objects are in rising order. The map must not mirror. */
void hg_mover_move(const struct hg_mover *mover, struct hg_bucket objects, const struct hg_pose *pose);

/* `tables` are those of the stages. */
bool hg_mover_finish(const struct hg_mover *mover, const struct hg_option *const *tables, struct hg_error *error);

#endif
