/* Accessors: the typed tables of a glTF file, dense or sparse, in floats or quantised. */
#ifndef HG_FORMATS_MODEL_GLTF_ACCESSORS_H
#define HG_FORMATS_MODEL_GLTF_ACCESSORS_H

#include "formats/model/gltf/document.h"

/* What a table must have. */
struct hg_gltf_shape {
    size_t least_columns, most_columns;
    size_t least_rows;
};

/* The accessor that an object's member names. It has no rows if there is no such member, or after a failure. */
struct hg_gltf_table hg_gltf_floats(struct hg_gltf *gltf, const json_t *object, const char *key,
                                    struct hg_gltf_shape shape);

/* The same for unsigned integers. */
struct hg_gltf_table hg_gltf_indices(struct hg_gltf *gltf, const json_t *object, const char *key,
                                     struct hg_gltf_shape shape);

/* The zero vector, past the table's end. */
static inline struct hg_vec3 hg_gltf_vector(const struct hg_gltf_table *table, size_t row)
{
    const float *numbers = row < table->count ? table->numbers + row * table->columns : (const float[3]){0};
    return (struct hg_vec3){numbers[0], numbers[1], numbers[2]};
}

#endif
