/* Puts whole scenes together. Their edge graphs stay apart: models that touch are not welded to each other. */
#ifndef HG_SCENE_MERGE_H
#define HG_SCENE_MERGE_H

#include "base/options.h"
#include "scene/builder.h"

/* Scales, then turns about x, y and z in that order, then moves. */
struct hg_transform {
    struct hg_vec3 scale;
    struct hg_vec3 rotation; /* degrees */
    struct hg_vec3 translation;
};

/* A scene that is placed in another as a model. */
struct hg_instance {
    const char *name; /* its only object takes this name, or else each is NAME/OBJECT */
    struct hg_transform transform;
    const struct hg_option *const
        *tables; /* of the stages: they tell which settings are points, and which are for objects */
};

/* Adds all of a scene as it stands. The builder points to its text. */
void hg_builder_add_scene(struct hg_builder *builder, const struct hg_scene *scene);

/* Adds a scene's objects, moved and renamed, with all that it sets for them. Its lights, cameras and backdrop stay out.
 */
bool hg_builder_add_instance(struct hg_builder *builder, const struct hg_scene *scene,
                             const struct hg_instance *instance, struct hg_error *error);

/* Adds a setting for an object of an instance. A point moves with the instance. */
void hg_builder_add_setting(struct hg_builder *builder, struct hg_setting setting, const struct hg_instance *instance);

#endif
