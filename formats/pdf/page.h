/* Writes an artwork as one page of PDF. An ink is a Separation colour that overprints, and the paper is left off. */
#ifndef HG_FORMATS_PDF_PAGE_H
#define HG_FORMATS_PDF_PAGE_H

#include "blocks/artwork.h"

/* The bytes of a file. If memory runs out, the arena has failed. */
struct hg_bytes hg_pdf_encode(const struct hg_artwork *artwork, struct hg_arena *arena);

#endif
