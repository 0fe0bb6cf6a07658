/* The command line that draws what a document says. */
#ifndef HG_EDIT_COMMAND_H
#define HG_EDIT_COMMAND_H

#include "viewer/edit/document.h"

/*
 * For a POSIX shell, with options alone. NULL if the document says what only a scene file can: several inputs, lights,
 * or settings for single objects.
 */
const char *hg_document_command(const struct hg_document *document, struct hg_arena *arena);

/* The same for a file that holds the document. */
const char *hg_scene_command(const char *path, struct hg_arena *arena);

#endif
