/* Puts whole scenes together. Their edge graphs stay apart: models that touch are not welded to each other. */
#ifndef HG_SCENE_MERGE_H
#define HG_SCENE_MERGE_H

#include "base/options.h"
#include "scene/builder.h"

/* A scene that is placed in another as a model. */
struct hg_instance {
    const char *name; /* its only object takes this name, or else each is NAME/OBJECT. See below for NULL */
    struct hg_pose pose;
    const struct hg_option *const *tables; /* of the stages: they tell which settings are places, or for objects */
};

/* Adds all of a scene as it stands. The builder points to its text. */
void hg_builder_add_scene(struct hg_builder *builder, const struct hg_scene *scene);

/*
 * Adds a scene's objects, moved and renamed, with all that it sets for them. Its lights, cameras and backdrop stay out.
 * An instance with no name keeps the names, and brings those too, where they were.
 */
bool hg_builder_add_instance(struct hg_builder *builder, const struct hg_scene *scene,
                             const struct hg_instance *instance, struct hg_error *error);

/* The setting, with its point or its plane moved, if it has one. */
struct hg_setting hg_setting_move(struct hg_setting setting, const struct hg_instance *instance,
                                  struct hg_arena *arena);

#endif
