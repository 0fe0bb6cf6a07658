/*
 * A glTF file that is being read, and the checked way to its JSON. Like an arena, it remembers its first failure, and
 * each function then gives something harmless. So a reader takes what it needs, and asks `ok` before it relies on that.
 */
#ifndef HG_FORMATS_MODEL_GLTF_DOCUMENT_H
#define HG_FORMATS_MODEL_GLTF_DOCUMENT_H

#include "formats/model/import.h"

#include <jansson.h>

/* The values of an accessor, row by row. Integers that count things are kept apart, since a float has too few digits.
 */
struct hg_gltf_table {
    size_t count, columns;
    const float *numbers;
    const uint32_t *indices;
};

struct hg_gltf {
    struct hg_model_import *import;
    struct hg_arena *scratch;
    struct hg_error *error;
    bool ok;
    char place[64]; /* what is being read, as in "meshes[2]" */

    const json_t *root;
    struct hg_file_bytes binary;           /* the second chunk of a GLB file */
    struct hg_file_bytes *buffers, *views; /* each is loaded when it is first needed */
    struct hg_gltf_table *tables;          /* the same, for each accessor */
    double bytes_loaded, bytes_made;       /* from files; and by decoding those */
    size_t broken_faces;
};

void hg_gltf_fail(struct hg_gltf *gltf, const char *format, ...) HG_PRINTF(2);

/* Takes on the failure of a call that has set the error, and of the arenas. Returns `ok`. */
bool hg_gltf_check(struct hg_gltf *gltf, bool succeeded);

/* Says what is being read, for messages. */
void hg_gltf_enter(struct hg_gltf *gltf, const char *array, size_t index);

/* The length of one of the root's arrays, and an item of it. */
size_t hg_gltf_count(const struct hg_gltf *gltf, const char *array);
const json_t *hg_gltf_item(const struct hg_gltf *gltf, const char *array, size_t index);

/* A number that names an item of one of those arrays. HG_NONE if `value` is NULL, or after a failure. */
uint32_t hg_gltf_index(struct hg_gltf *gltf, const json_t *value, const char *array);

/* The item that an object's member names in that way; or NULL. */
const json_t *hg_gltf_follow(struct hg_gltf *gltf, const json_t *object, const char *key, const char *array);

/* Members of an object, which may be NULL. One that is not there is `otherwise`, 0, "", or leaves the numbers alone. */
double hg_gltf_number(struct hg_gltf *gltf, const json_t *object, const char *key, double otherwise);
size_t hg_gltf_size(struct hg_gltf *gltf, const json_t *object, const char *key);
const char *hg_gltf_text(const json_t *object, const char *key);
bool hg_gltf_numbers(struct hg_gltf *gltf, const json_t *object, const char *key, double *numbers, size_t count);

/* NULL if the object does not have it. */
const json_t *hg_gltf_extension(const json_t *object, const char *name);

#endif
