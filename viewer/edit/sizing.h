/* The size that a document gives its picture. */
#ifndef HG_EDIT_SIZING_H
#define HG_EDIT_SIZING_H

#include "viewer/edit/document.h"

enum hg_size_source { HG_SIZE_OF_CANVAS, HG_SIZE_OF_KEY, HG_SIZE_OF_PAGE, HG_SIZE_OF_PAGE_AND_DPI };

/*
 * `size` comes in as the canvas's, and stays so if the document has neither a size nor a page. A page gives its shape,
 * unless there is a size and no resolution.
 */
enum hg_size_source hg_document_size(const struct hg_document *document, int size[2]);

/* Whether a key of [scene] chooses the page's shape, and so puts an end to any size that was saved. */
bool hg_key_shapes_page(const char *key);

#endif
