/* Suyari-gasumi: the level, round-ended bands of mist with which a print breaks up its background. */
#ifndef HG_PAINT_MIST_H
#define HG_PAINT_MIST_H

#include "paint/span.h"

/* Lays the bands over a span's colours. `window` is the picture's left, top, right and bottom. */
void hg_mist_paint(const float window[4], vec3s ink, struct hg_span *span);

#endif
