/* Base64, as RFC 4648 has it, for bytes inside SVG and JSON. */
#ifndef HG_FORMATS_TEXT_BASE64_H
#define HG_FORMATS_TEXT_BASE64_H

#include "base/arena.h"

void hg_base64_encode(struct hg_arena *arena, struct hg_bytes *text, const uint8_t *data, size_t size);

/* Appends the bytes. False if the text is not base64. */
bool hg_base64_decode(struct hg_arena *arena, struct hg_bytes *data, const char *text);

#endif
