/* A graftal library: a folder of PNG textures, and library.xml. docs/graftals.md has the format. */
#ifndef HG_FORMATS_SCENE_GRAFTAL_LIBRARY_H
#define HG_FORMATS_SCENE_GRAFTAL_LIBRARY_H

#include "graftal/kinds.h"
#include "scene/builder.h"
#include "scene/settings.h"

/* Reads the parameters and every texture. NULL is the standard library, whether installed or in the build tree. */
bool hg_library_load(const char *folder, struct hg_arena *arena, struct hg_library *library, struct hg_error *error);

/* The library in `folder`; with NULL, the one that the context's scene carries, or else the standard one. */
bool hg_library_for_scene(const char *folder, const struct hg_context *context, struct hg_library *library,
                          struct hg_error *error);

/* Puts a library into a scene: its index as a setting, and its textures as images. One that is unreadable is empty. */
void hg_library_embed(const char *folder, struct hg_builder *builder);

/* Adds a PNG file under the name that it has before its first dot. A graftal by that name keeps its parameters. */
bool hg_library_add(struct hg_library *library, const char *path, struct hg_arena *arena, struct hg_error *error);

/* Makes the folder if need be. No picture in it is ever overwritten, and a failure leaves it as it was. */
bool hg_library_save(const struct hg_library *library, const char *folder, struct hg_error *error);

/* The path of a folder's library.xml, which is found as by hg_file_relative. */
const char *hg_library_index(const char *folder, struct hg_arena *arena);

#endif
