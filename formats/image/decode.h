/* Decodes a texture's file, in whichever of PNG, JPEG and WebP its first bytes say that it is. */
#ifndef HG_FORMATS_IMAGE_DECODE_H
#define HG_FORMATS_IMAGE_DECODE_H

#include "scene/settings.h"

/* What a file's header tells. */
struct hg_image_facts {
    uint32_t width, height;
    bool may_have_alpha;
};

/* Fails for another format, and for a picture that is past the limit. Messages go on from the file's name. */
bool hg_image_measure(struct hg_file_bytes file, struct hg_image_facts *facts, struct hg_error *error);

/* As RGBA. It is an hg_image_decoder. */
bool hg_image_decode(struct hg_file_bytes file, struct hg_arena *arena, struct hg_image *image, struct hg_error *error);

#endif
