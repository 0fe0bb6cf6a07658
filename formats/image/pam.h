/* Netpbm's PAM: a short header and then the pixels as they are. One picture may follow another. */
#ifndef HG_FORMATS_IMAGE_PAM_H
#define HG_FORMATS_IMAGE_PAM_H

#include "raster/image.h"

/* If memory runs out, the arena has failed. */
struct hg_bytes hg_pam_encode(const struct hg_image *image, struct hg_arena *arena);

/* Reads the header that hg_pam_encode writes, and no other. The pixels come next. False at the end of the file too. */
bool hg_pam_read_header(FILE *file, struct hg_image *image);

#endif
