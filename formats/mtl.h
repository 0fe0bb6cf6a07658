/* Wavefront MTL. Only the diffuse colour matters, and it is taken to be in linear light. */
#ifndef HG_FORMATS_MTL_H
#define HG_FORMATS_MTL_H

#include "formats/text.h"
#include "scene/builder.h"

/*
 * Colours the builder's materials from what one `mtllib` line of `model` names. A library that is missing or faulty
 * only gets a warning, since the model can be drawn without it.
 */
void hg_mtl_read(const struct hg_file *model, const char *names, struct hg_builder *builder,
                 const struct hg_error *log);

#endif
