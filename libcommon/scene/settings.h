/*
 * What a stage's options come to. From weakest to strongest: the table's default, a style's preset, the scene's
 * setting, the command line, and the setting of the object itself.
 */
#ifndef HG_SCENE_SETTINGS_H
#define HG_SCENE_SETTINGS_H

#include "base/options.h"
#include "base/pixels.h"
#include "scene/scene.h"

struct hg_setting_list {
    struct hg_setting *items;
    size_t count;
    size_t capacity;
};

/* Reads an image file as RGBA. */
typedef bool hg_image_loader(const char *path, struct hg_arena *arena, struct hg_image *image, struct hg_error *error);

/* A whole file, in memory. */
struct hg_file_bytes {
    const uint8_t *data;
    size_t size;
};

/* The same for a texture that the scene carries. A message goes on from its name. */
typedef bool hg_image_decoder(struct hg_file_bytes file, struct hg_arena *arena, struct hg_image *image,
                              struct hg_error *error);

/* Reads a palette file as a list of named inks. */
typedef bool hg_palette_loader(const char *path, struct hg_arena *arena, const char **list, struct hg_error *error);

/* What a stage has to prepare itself for a scene. */
struct hg_context {
    const struct hg_scene *scene;
    struct hg_setting_list command_line;
    struct hg_arena *memory; /* lasts as long as the scene; while a stage takes a pose, as long as that */
    int threads;
    hg_image_loader *load_image;     /* NULL if only the scene's own images may be used */
    struct hg_gl *gl;                /* the device to draw with; NULL for the CPU */
    struct hg_setting_list presets;  /* from --default */
    hg_image_decoder *decode_image;  /* NULL in a stage that has no use for textures */
    hg_palette_loader *load_palette; /* NULL if only the scene's own may be used */
};

/* Fills a zeroed settings struct for the scene as a whole. */
bool hg_settings_for_scene(const struct hg_context *context, const struct hg_option *table, void *settings,
                           struct hg_error *error);

/* An array with a settings struct of `size` bytes for each object; NULL on failure. */
void *hg_settings_for_objects(const struct hg_context *context, const struct hg_option *table, size_t size,
                              struct hg_error *error);

/* For each object, whether the user has set an option: in the scene or on the command line. NULL if memory runs out. */
const bool *hg_settings_given(const struct hg_context *context, const char *name);

/* The same for any of several, which end with NULL. The entry after the last object is for the scene as a whole. */
const bool *hg_settings_any_given(const struct hg_context *context, const char *const *names);

/* The RGBA image that a setting names: one that the stream carries, or else a file. */
bool hg_settings_image(const struct hg_context *context, const char *name, struct hg_image *image,
                       struct hg_error *error);

/* The last value that has this name; NULL if there is none. */
const char *hg_settings_value(struct hg_setting_list settings, const char *name);

/* Whether any of the settings is for an option of these tables, which end with NULL. */
bool hg_settings_mention(struct hg_setting_list settings, const struct hg_option *const *tables);

bool hg_settings_have(struct hg_setting_list settings, const char *name);

/* The same for those of a scene, whichever object they are for. */
bool hg_scene_sets(const struct hg_scene *scene, const char *name);

/* Those of a scene that are for options of these tables, as a text that changes when any of them does. */
const char *hg_settings_summary(const struct hg_scene *scene, const struct hg_option *const *tables,
                                struct hg_arena *arena);

/* Whether a heading or an option is for an object: as its name or a part's, or as a pattern of either. */
bool hg_names_object(const char *pattern, const char *name);

#endif
