/* YUV4MPEG2 video: 4:2:0, in the limited range and BT.601 colours that players assume of it. */
#ifndef HG_FORMATS_IMAGE_Y4M_H
#define HG_FORMATS_IMAGE_Y4M_H

#include "raster/image.h"

/* One frame, after the file's header if `first`. Transparency is laid over white. If memory runs out, the arena has
 * failed. */
struct hg_bytes hg_y4m_encode(const struct hg_image *image, int fps, bool first, struct hg_arena *arena);

#endif
