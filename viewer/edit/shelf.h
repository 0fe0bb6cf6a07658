/* The graftal library that the viewer lists, and adds to. The standard one is never written. */
#ifndef HG_EDIT_SHELF_H
#define HG_EDIT_SHELF_H

#include "formats/scene/graftal_library.h"
#include "viewer/edit/document.h"

/* In each of these, `own` is the absolute path of the user's own library, which need not be there yet. */

/* The document's library, or else the user's own, or else NULL for the standard one. */
const char *hg_shelf_folder(const struct hg_document *document, const char *own);

/*
 * Saves a graftal in that library, in place of any by its name. For the standard library it goes to the user's own,
 * which starts as a copy, and a document that named the one now names the other. A failure changes neither.
 */
bool hg_shelf_add(struct hg_document *document, const char *own, const struct hg_kind *kind, struct hg_error *error);

/* Has the document name the listed library, unless the standard one has just the same graftal. */
void hg_shelf_require(struct hg_document *document, const struct hg_library *listed, const char *name);

#endif
