/* Leaves objects out of a scene. They keep their names and numbers, and lose their faces. */
#ifndef HG_MESH_OMIT_H
#define HG_MESH_OMIT_H

#include "scene/settings.h"

extern const struct hg_option hg_omit_options[];

struct hg_omission {
    struct hg_scene scene;        /* it has no mesh if nothing is left out */
    const uint32_t *old_vertices; /* of each that is left */
};

/* A pattern that matches nothing is an error. The result lives in the context's memory. */
bool hg_omit(const struct hg_context *context, const struct hg_rig *rig, struct hg_omission *omission,
             struct hg_error *error);

/*
 * Marks the objects that a list of patterns names, as `omit` does. One that names none is an error, whose message says
 * that it was `purpose`; without that, it is passed over.
 */
bool hg_mark_objects(const struct hg_scene *scene, const char *patterns, const char *purpose, bool *is_marked,
                     struct hg_error *error);

/* The whole scene with its rig, but for the faces of the marked objects. */
bool hg_scene_leave_out(struct hg_scene *scene, const bool *is_omitted, struct hg_arena *arena, struct hg_error *error);

/* What is left, in the pose that the context's scene now has. If memory runs out, that context's has failed. */
struct hg_scene hg_omission_pose(const struct hg_omission *omission, const struct hg_context *context);

#endif
