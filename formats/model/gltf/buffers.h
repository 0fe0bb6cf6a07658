/* The bytes of a glTF file: its buffers, and the views into them, which meshopt may have packed. */
#ifndef HG_FORMATS_MODEL_GLTF_BUFFERS_H
#define HG_FORMATS_MODEL_GLTF_BUFFERS_H

#include "formats/model/gltf/document.h"

bool hg_is_data_uri(const char *uri);

/* False if it is not base64. */
bool hg_data_uri_decode(const char *uri, struct hg_arena *arena, struct hg_file_bytes *bytes);

/* None after a failure, and for HG_NONE. */
struct hg_file_bytes hg_gltf_view(struct hg_gltf *gltf, uint32_t index);

/* Room for decoded data; NULL on failure. All of it together must be in proportion to the files. */
uint8_t *hg_gltf_room(struct hg_gltf *gltf, size_t count, size_t size);

#endif
