/* Writes a frame's picture in a sink's raster format. */
#ifndef HG_FORMATS_IMAGE_RASTER_H
#define HG_FORMATS_IMAGE_RASTER_H

#include "pipeline/stage/sink.h"

bool hg_sink_write_image(struct hg_sink *sink, struct hg_frame *frame, const struct hg_image *image,
                         struct hg_error *error);

#endif
