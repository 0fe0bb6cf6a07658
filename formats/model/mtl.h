/* Wavefront MTL. Only the diffuse colour matters, and it is taken to be in linear light. */
#ifndef HG_FORMATS_MODEL_MTL_H
#define HG_FORMATS_MODEL_MTL_H

#include "formats/text/text.h"
#include "scene/builder.h"

/*
 * Colours the builder's materials from what the `mtllib` lines of `model` name. A library that is missing or faulty,
 * or a material that none has, only gets a warning, since the model can be drawn without it.
 */
void hg_mtl_read(const struct hg_file *model, const char *const *lines, size_t line_count, struct hg_builder *builder,
                 const struct hg_error *log);

#endif
