/* What a document is given when it has just been opened. */
#ifndef HG_EDIT_OPENING_H
#define HG_EDIT_OPENING_H

#include "scene/settings.h"
#include "viewer/edit/document.h"

/*
 * Turns the options of a command line into its keys; those that say where a run is made are passed over. An input that
 * is not a scene also gets the style that `hanga` would choose for it. Fails for an option that a scene cannot hold.
 */
bool hg_document_start(struct hg_document *document, const char *path, struct hg_setting_list settings,
                       struct hg_error *error);

#endif
