/* The size that a document gives its picture. */
#ifndef HG_EDIT_SIZING_H
#define HG_EDIT_SIZING_H

#include "viewer/edit/document.h"

/*
 * `size` comes in as the canvas's, and stays so if the document has neither a size nor a page. A page gives its shape,
 * unless there is a size and no resolution. Returns whether a page and a resolution fix it.
 */
bool hg_document_size(const struct hg_document *document, int size[2]);

/* Whether a key of [scene] chooses the page's shape, and so puts an end to any size that was saved. */
bool hg_key_shapes_page(const char *key);

#endif
