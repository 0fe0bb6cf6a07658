/* Paths of files, from one folder to another. */
#ifndef HG_EDIT_PATHS_H
#define HG_EDIT_PATHS_H

#include "base/arena.h"

/* The folder that holds a file, with no links in it and a slash at its end. If it is not there, as far as is known. */
const char *hg_folder_of(const char *path, struct hg_arena *arena);

/* That folder, and then the file's own name. */
const char *hg_absolute_path(const char *path, struct hg_arena *arena);

/* An absolute path, as seen from a folder that hg_folder_of gave. It stays absolute if they share only the root. */
const char *hg_path_from(const char *folder, const char *path, struct hg_arena *arena);

#endif
