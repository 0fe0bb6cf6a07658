/* Reads the keys of a scene file's sections, and the whole of those sections that name no model. */
#ifndef HG_FORMATS_SCENE_SECTIONS_H
#define HG_FORMATS_SCENE_SECTIONS_H

#include "base/buckets.h"
#include "base/names.h"
#include "formats/scene/choices.h"
#include "scene/builder.h"

/* The objects of each name. Those of a placed scene are also listed under what comes before each slash. */
struct hg_object_table {
    struct hg_names names;
    struct hg_buckets objects;
};

/* What a model must know of sections that may come after its own. */
struct hg_file_survey {
    struct hg_setting up; /* the last model-up of [scene]; it has no name if there is none */
    HG_LIST(const struct hg_ini_section *) keys;
};

/* A section of a file, on its way into a builder. */
struct hg_section_reading {
    const struct hg_scene_rules *rules;
    struct hg_file_cache *cache; /* of scene.c, for `load` */
    struct hg_builder *builder;
    const struct hg_ini *ini;
    const struct hg_ini_section *section;
    struct hg_object_table *table; /* zeroed until an [object] needs it */
    const struct hg_file_survey *survey;
    struct hg_moves *arrangement;

    /* Reads a model with these options for its tool, or a whole scene. */
    bool (*load)(const struct hg_section_reading *reading, const char *path, struct hg_setting_list options,
                 struct hg_scene *scene, struct hg_error *error);
};

/* Which of the stages' options a section takes. */
enum hg_key_scope { HG_OWN_KEYS_ONLY, HG_OBJECT_KEYS, HG_SCENE_KEYS };

/* Checks a section's keys against its own tables and the stages'. They become the command line of `keys`. */
bool hg_section_keys(const struct hg_section_reading *reading, const struct hg_option *const *own,
                     enum hg_key_scope scope, struct hg_context *keys, struct hg_error *error);

/* The same for just the keys of some tables. */
bool hg_section_part(const struct hg_section_reading *reading, const struct hg_option *const *tables,
                     struct hg_context *keys, struct hg_error *error);

/* Those that a pattern names, in rising order, once every model is in the builder. */
struct hg_bucket hg_find_objects(const struct hg_section_reading *reading, const char *pattern);

/* What to do about a pattern that names none. */
const char *hg_suggest_object(const struct hg_section_reading *reading, const char *pattern);

/* Puts the file's name and a line before the error, and is false. */
bool hg_section_fail(const struct hg_section_reading *reading, size_t line, struct hg_error *error);

bool hg_read_scene_section(const struct hg_section_reading *reading, struct hg_error *error);
bool hg_read_light_section(const struct hg_section_reading *reading, struct hg_error *error);
bool hg_read_camera_section(const struct hg_section_reading *reading, struct hg_error *error);

/* Once every model is in the builder. */
bool hg_read_object_section(const struct hg_section_reading *reading, const struct hg_option *const *taken,
                            struct hg_error *error); /* it passes over the keys of those tables */
bool hg_read_material_section(const struct hg_section_reading *reading, struct hg_error *error);

#endif
