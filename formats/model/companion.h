/* Finds the other files that a model is kept in, such as its materials, its buffers or its textures. */
#ifndef HG_FORMATS_MODEL_COMPANION_H
#define HG_FORMATS_MODEL_COMPANION_H

#include "formats/text/file.h"

/* Set in the environment by the window: a file that gets a line for each path that is tried, so that it can be watched.
 */
#define HG_FILE_LIST_VARIABLE "HANGA_FILE_LIST"

/*
 * The path of a plain file, on the disk or in the model's archive; or NULL. The name may be one from its maker's disk,
 * so it is also looked for beside the model, and in the folders that downloads keep their textures in.
 */
const char *hg_file_companion(const struct hg_file *model, const char *path, struct hg_arena *arena);

/* The same for a texture, which may also have been converted to another format since. */
const char *hg_texture_companion(const struct hg_file *model, const char *path, struct hg_arena *arena);

/* Reads what one of those has found. */
bool hg_companion_read(const struct hg_file *model, const char *found, struct hg_arena *arena, struct hg_file *file,
                       struct hg_error *error);

/* Turns each %XX of a URI into its byte. */
const char *hg_uri_decode(const char *uri, struct hg_arena *arena);

#endif
