/* The structure of a PDF file: numbered objects, and the table that finds them. If memory runs out, the arena has
 * failed. */
#ifndef HG_FORMATS_PDF_FILE_H
#define HG_FORMATS_PDF_FILE_H

#include "base/arena.h"

struct hg_pdf_file {
    struct hg_arena *arena;
    struct hg_bytes bytes;
    HG_LIST(size_t) offsets; /* of each object, the first of which has the number 1 */
};

struct hg_pdf_file hg_pdf_start(struct hg_arena *arena);

/* Each returns the object's number. `entries` are those of the stream's dictionary, and the data is deflated. */
size_t hg_pdf_add(struct hg_pdf_file *file, const char *object);
size_t hg_pdf_add_stream(struct hg_pdf_file *file, const char *entries, const uint8_t *data, size_t size);

/* Any text as a name, with its slash. */
const char *hg_pdf_name(const char *text, struct hg_arena *arena);

/* Adds the one page, which has these entries, and all that must follow it. */
struct hg_bytes hg_pdf_finish(struct hg_pdf_file *file, const char *page_entries);

#endif
