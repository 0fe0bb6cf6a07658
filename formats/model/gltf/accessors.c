#include "formats/model/gltf/accessors.h"

#include "formats/model/gltf/buffers.h"

#include <string.h>

/* OpenGL's numbers for them. */
enum component {
    SIGNED_BYTE = 5120,
    UNSIGNED_BYTE,
    SIGNED_SHORT,
    UNSIGNED_SHORT,
    UNSIGNED_INT = 5125,
    FLOAT,
};

/* Rows of components, as they lie in a view. */
struct source {
    const uint8_t *data;
    size_t type, size, stride;
};

/* Where the values go: one of the two. */
struct destination {
    float *numbers;
    uint32_t *indices;
    size_t columns;
    bool is_normalised;
};

static size_t size_of(size_t type)
{
    if (type == SIGNED_BYTE || type == UNSIGNED_BYTE)
        return 1;
    if (type == SIGNED_SHORT || type == UNSIGNED_SHORT)
        return 2;
    return type == UNSIGNED_INT || type == FLOAT ? 4 : 0;
}

/* Matrices of under four columns have padding, and no use here. */
static size_t columns_of(const char *type)
{
    static const char *const names[] = {[1] = "SCALAR", [2] = "VEC2", [3] = "VEC3", [4] = "VEC4", [16] = "MAT4"};
    for (size_t columns = 0; columns < HG_COUNT(names); columns++)
        if (names[columns] && strcmp(names[columns], type) == 0)
            return columns;
    return 0;
}

static uint32_t bits_at(const struct source *source, size_t row, size_t column)
{
    const uint8_t *bytes = source->data + row * source->stride + column * source->size;
    uint32_t bits = 0;
    for (size_t i = source->size; i-- > 0;)
        bits = bits << 8 | bytes[i];
    return bits;
}

static float number_of(uint32_t bits, const struct source *source, bool is_normalised)
{
    float number = 0;
    if (source->type == FLOAT) {
        memcpy(&number, &bits, sizeof number);
        return number;
    }

    const bool is_signed = source->type == SIGNED_BYTE || source->type == SIGNED_SHORT;
    const int64_t range = INT64_C(1) << (8 * source->size - is_signed);
    number = (float)(bits >= range ? bits - 2 * range : bits);
    return is_normalised ? fmaxf(number / (float)(range - 1), -1) : number;
}

static void copy_row(const struct source *source, size_t from, const struct destination *table, size_t to)
{
    for (size_t c = 0; c < table->columns; c++) {
        const uint32_t bits = bits_at(source, from, c);
        if (table->indices)
            table->indices[to * table->columns + c] = bits;
        else
            table->numbers[to * table->columns + c] = number_of(bits, source, table->is_normalised);
    }
}

/* `place` names a view and an offset. The source has no data on failure. */
static struct source open_rows(struct hg_gltf *gltf, const json_t *place, size_t type, size_t columns, size_t count)
{
    const uint32_t index = hg_gltf_index(gltf, json_object_get(place, "bufferView"), "bufferViews");
    const struct hg_file_bytes view = hg_gltf_view(gltf, index);
    const size_t offset = hg_gltf_size(gltf, place, "byteOffset");
    const size_t stride = hg_gltf_size(gltf, hg_gltf_item(gltf, "bufferViews", index), "byteStride");
    struct source source = {.type = type, .size = size_of(type)};
    const size_t row_size = columns * source.size;
    source.stride = stride ? stride : row_size;
    if (!row_size || offset + row_size > view.size || count > (view.size - offset - row_size) / source.stride + 1)
        hg_gltf_fail(gltf, "an accessor runs past the end of its view; export the model again");
    source.data = gltf->ok ? view.data + offset : NULL;
    return source;
}

static void apply_sparse(struct hg_gltf *gltf, const json_t *sparse, size_t type, size_t rows,
                         const struct destination *table)
{
    const json_t *indices = json_object_get(sparse, "indices");
    const size_t count = hg_gltf_size(gltf, sparse, "count");
    const struct source where = open_rows(gltf, indices, hg_gltf_size(gltf, indices, "componentType"), 1, count);
    const struct source what = open_rows(gltf, json_object_get(sparse, "values"), type, table->columns, count);
    for (size_t i = 0; i < count && where.data && what.data && gltf->ok; i++) {
        const size_t row = bits_at(&where, i, 0);
        if (row < rows)
            copy_row(&what, i, table, row);
        else
            hg_gltf_fail(gltf, "a sparse accessor has an index past its end; export the model again");
    }
}

/* An accessor with no view is all zeros, but for what its sparse part says. */
static void decode(struct hg_gltf *gltf, uint32_t index, bool as_indices, struct hg_gltf_table *table)
{
    const json_t *accessor = hg_gltf_item(gltf, "accessors", index);
    const size_t type = hg_gltf_size(gltf, accessor, "componentType");
    table->count = hg_gltf_size(gltf, accessor, "count");
    table->columns = columns_of(hg_gltf_text(accessor, "type"));
    if (!table->columns || !size_of(type) || (as_indices && type == FLOAT))
        hg_gltf_fail(gltf, "accessors[%u] has a type that does not suit its use; export the model again", index);

    const bool has_view = json_object_get(accessor, "bufferView") != NULL;
    const struct source dense =
        has_view ? open_rows(gltf, accessor, type, table->columns, table->count) : (struct source){0};
    uint8_t *room = hg_gltf_room(gltf, table->count, 4 * table->columns);
    const struct destination destination = {as_indices ? NULL : (float *)room, as_indices ? (uint32_t *)room : NULL,
                                            table->columns, json_is_true(json_object_get(accessor, "normalized"))};
    if (!room)
        return;

    for (size_t row = 0; dense.data && row < table->count; row++)
        copy_row(&dense, row, &destination, row);
    if (json_object_get(accessor, "sparse"))
        apply_sparse(gltf, json_object_get(accessor, "sparse"), type, table->count, &destination);
    if (as_indices)
        table->indices = destination.indices;
    else
        table->numbers = destination.numbers;
}

static struct hg_gltf_table table_of(struct hg_gltf *gltf, const json_t *object, const char *key,
                                     struct hg_gltf_shape shape, bool as_indices)
{
    const uint32_t index = hg_gltf_index(gltf, json_object_get(object, key), "accessors");
    if (index == HG_NONE)
        return (struct hg_gltf_table){0};

    struct hg_gltf_table *table = &gltf->tables[index];
    if (as_indices ? !table->indices : !table->numbers)
        decode(gltf, index, as_indices, table);
    if (table->columns < shape.least_columns || table->columns > shape.most_columns || table->count < shape.least_rows)
        hg_gltf_fail(gltf, "accessors[%u] has too few rows for '%s', or the wrong type; export the model again", index,
                     key);
    return gltf->ok ? *table : (struct hg_gltf_table){0};
}

struct hg_gltf_table hg_gltf_floats(struct hg_gltf *gltf, const json_t *object, const char *key,
                                    struct hg_gltf_shape shape)
{
    return table_of(gltf, object, key, shape, false);
}

struct hg_gltf_table hg_gltf_indices(struct hg_gltf *gltf, const json_t *object, const char *key,
                                     struct hg_gltf_shape shape)
{
    return table_of(gltf, object, key, shape, true);
}
