#include "formats/text/json.h"

#include "formats/text/base64.h"
#include "stream/pack.h"

#include <float.h>
#include <jansson.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* More bytes than this in a field are pixels, and go as base64. */
enum { MOST_LISTED_BYTES = 1 << 18 };

_Static_assert(HG_STREAM_VERSION == 1, "HG_JSON_HEADER names the version");

static const enum hg_type all_types[] = {HG_U8, HG_U16, HG_U32, HG_F32, HG_F64, HG_TEXT};
static const char *const chunk_keys[] = {"tag", "packed", "fields", "base64", NULL};
static const char *const field_keys[] = {"type", "columns", "values", "base64", NULL};

static json_t *base64_string(const uint8_t *data, size_t size, struct hg_arena *arena)
{
    struct hg_bytes text = {0};
    hg_base64_encode(arena, &text, data, size);
    return json_string_nocheck(hg_bytes_string(arena, &text));
}

/* NULL for what JSON cannot hold: NaN and infinity. */
static json_t *number_at(const struct hg_field *field, size_t index)
{
    const double number = hg_field_number(field, index);
    return field->type == HG_F32 || field->type == HG_F64 ? json_real(number) : json_integer((json_int_t)number);
}

static json_t *describe_field(const struct hg_field *field, struct hg_arena *arena)
{
    const size_t count = field->rows * field->columns;
    json_t *object = json_pack("{s:s,s:I}", "type", hg_type_name(field->type), "columns", (json_int_t)field->columns);
    json_t *values = field->type == HG_U8 && count > MOST_LISTED_BYTES ? NULL : json_array();
    bool listed = values != NULL;

    const char *text = field->data;
    for (size_t i = 0; listed && i < count; i += field->type == HG_TEXT ? strlen(text + i) + 1 : 1)
        listed =
            json_array_append_new(values, field->type == HG_TEXT ? json_string(text + i) : number_at(field, i)) == 0;

    if (listed)
        json_object_set(object, "values", values);
    else
        json_object_set_new(object, "base64", base64_string(field->data, count * hg_type_size(field->type), arena));
    json_decref(values);
    return object;
}

/* 0 for anything else. Some programs write every number with a point. */
static json_int_t whole_number(const json_t *value)
{
    const double number = json_number_value(value);
    return number == floor(number) && fabs(number) <= UINT32_MAX ? (json_int_t)number : 0;
}

static bool append_number(const json_t *value, enum hg_type type, struct hg_arena *arena, struct hg_bytes *data)
{
    const double number = json_number_value(value);
    if (!json_is_number(value) || (type == HG_F32 && fabs(number) > FLT_MAX))
        return false;

    if (type == HG_F64) {
        hg_bytes_append(arena, data, &number, sizeof number);
    } else if (type == HG_F32) {
        hg_bytes_append(arena, data, &(float){(float)number}, sizeof(float));
    } else {
        if (number < 0 || number != floor(number) || number >= ldexp(1, 8 * (int)hg_type_size(type)))
            return false;
        hg_bytes_append(arena, data, &(uint32_t){(uint32_t)number}, hg_type_size(type));
    }
    return true;
}

static bool read_values(const json_t *object, enum hg_type type, struct hg_arena *arena, struct hg_bytes *data,
                        struct hg_error *error)
{
    const char *base64 = json_string_value(json_object_get(object, "base64"));
    const json_t *values = json_object_get(object, "values");
    if (base64)
        return hg_base64_decode(arena, data, base64) || hg_fail(error, "its base64 is faulty");
    if (!json_is_array(values))
        return hg_fail(error, "it needs a \"values\" array, or \"base64\"");

    for (size_t i = 0; i < json_array_size(values); i++) {
        const json_t *value = json_array_get(values, i);
        if (type == HG_TEXT && json_is_string(value))
            hg_bytes_append(arena, data, json_string_value(value), json_string_length(value) + 1);
        else if (type == HG_TEXT || !append_number(value, type, arena, data))
            return hg_fail(error, "value %zu does not fit the type %s", i, hg_type_name(type));
    }
    return true;
}

/* A misspelt key would otherwise lose its data in silence. `known` ends with NULL. */
static bool check_keys(json_t *object, const char *const *known, struct hg_error *error)
{
    for (void *entry = json_object_iter(object); entry; entry = json_object_iter_next(object, entry)) {
        const char *const *key = known;
        while (*key && strcmp(*key, json_object_iter_key(entry)) != 0)
            key++;
        if (!*key)
            return hg_fail(error, "unknown key \"%s\"; use those that hanga2json writes", json_object_iter_key(entry));
    }
    return true;
}

static bool read_field(const char *name, json_t *object, struct hg_arena *arena, struct hg_bytes *payload,
                       struct hg_error *error)
{
    const char *type_name = json_string_value(json_object_get(object, "type"));
    const json_t *columns = json_object_get(object, "columns");
    const json_int_t column_count = columns ? whole_number(columns) : 1;
    size_t type = 0;
    while (type < HG_COUNT(all_types) && (!type_name || strcmp(type_name, hg_type_name(all_types[type])) != 0))
        type++;
    if (!*name || strlen(name) >= HG_FIELD_NAME_SIZE)
        return hg_fail(error, "a name has 1 to %d bytes", HG_FIELD_NAME_SIZE - 1);
    if (type == HG_COUNT(all_types) || column_count < 1 || column_count > (all_types[type] == HG_TEXT ? 1 : UINT16_MAX))
        return hg_fail(error, "it needs a \"type\" of u8, u16, u32, f32, f64 or text, and \"columns\" from 1 to %d",
                       UINT16_MAX);

    struct hg_field field = {.name = name, .type = all_types[type], .columns = (size_t)column_count};
    const size_t row_size = field.columns * hg_type_size(field.type);
    struct hg_bytes data = {0};
    if (!check_keys(object, field_keys, error) || !read_values(object, field.type, arena, &data, error))
        return false;
    if (field.type == HG_TEXT && data.count && data.items[data.count - 1])
        return hg_fail(error, "its text must end in a zero byte");
    if (data.count % row_size)
        return hg_fail(error, "its values do not fill rows of %zu", field.columns);

    field.rows = data.count / row_size;
    field.data = data.items;
    hg_field_append(arena, payload, &field);
    return true;
}

static bool read_payload(const json_t *object, struct hg_arena *arena, struct hg_bytes *payload, struct hg_error *error)
{
    json_t *fields = json_object_get(object, "fields");
    const json_t *base64 = json_object_get(object, "base64");
    if (base64)
        return (json_is_string(base64) && hg_base64_decode(arena, payload, json_string_value(base64))) ||
               hg_fail(error, "its base64 is faulty");
    if (fields && !json_is_object(fields))
        return hg_fail(error, "\"fields\" must be an object");

    const char *name = NULL;
    json_t *field = NULL;
    json_object_foreach (fields, name, field)
        if (!read_field(name, field, arena, payload, error))
            return hg_fail_at(error, "field '%s'", name);
    return true;
}

static bool read_chunk(json_t *object, struct hg_arena *arena, struct hg_chunk *stored, struct hg_chunk *chunk,
                       struct hg_error *error)
{
    const char *tag = json_string_value(json_object_get(object, "tag"));
    if (!tag || strlen(tag) != HG_TAG_LENGTH || !hg_tag_is_valid(tag))
        return hg_fail(error, "each line needs a \"tag\" of four letters or digits");

    struct hg_bytes payload = {0};
    if (!check_keys(object, chunk_keys, error) || !read_payload(object, arena, &payload, error) ||
        !hg_arena_ok(arena, error))
        return hg_fail_at(error, "chunk %s", tag);

    *stored = *chunk = hg_chunk_make(tag, payload.items, payload.count);
    if (hg_chunk_is(stored, HG_TAG_PACKED))
        return hg_chunk_unpack(stored, &(uint64_t){0}, arena, chunk, error);
    return !json_is_true(json_object_get(object, "packed")) || hg_chunk_pack(chunk, arena, stored, error);
}

static json_t *parse(const char *line, struct hg_error *error)
{
    json_error_t fault;
    json_t *object = json_loads(line, JSON_REJECT_DUPLICATES, &fault);
    if (!object)
        hg_error_set(error, HG_FAILED, "not JSON, at column %d: %s; give one object a line, as hanga2json does",
                     fault.column, fault.text);
    return object;
}

bool hg_json_to_chunk(const char *line, struct hg_arena *arena, struct hg_chunk *stored, struct hg_chunk *chunk,
                      struct hg_error *error)
{
    json_t *object = parse(line, error);
    const bool ok = object && read_chunk(object, arena, stored, chunk, error);
    json_decref(object);
    return ok;
}

bool hg_json_check_header(const char *line, struct hg_error *error)
{
    json_t *object = parse(line, error);
    if (!object)
        return false;
    const json_int_t version = whole_number(json_object_get(object, "hanga_stream"));
    json_decref(object);
    if (version > HG_STREAM_VERSION)
        return hg_fail(error, "stream format version %lld is newer than this hanga's version %d; upgrade hanga",
                       (long long)version, HG_STREAM_VERSION);
    return version > 0 || hg_fail(error, "the first line must be {\"hanga_stream\":%d}", HG_STREAM_VERSION);
}

static json_t *describe_chunk(const struct hg_chunk *chunk, bool packed, bool as_fields, struct hg_arena *arena)
{
    json_t *object = json_pack("{s:s}", "tag", chunk->tag);
    if (packed)
        json_object_set_new(object, "packed", json_true());
    if (!as_fields) {
        json_object_set_new(object, "base64", base64_string(chunk->data, chunk->size, arena));
    } else if (chunk->size) {
        json_t *fields = json_object();
        struct hg_field field;
        for (size_t offset = 0; hg_field_next(chunk, &offset, &field);)
            json_object_set_new(fields, field.name, describe_field(&field, arena));
        json_object_set_new(object, "fields", fields);
    }
    return object;
}

static bool gives_back(json_t *object, const struct hg_chunk *stored, struct hg_arena *arena)
{
    struct hg_chunk again;
    struct hg_chunk unpacked;
    struct hg_error ignored;
    return read_chunk(object, arena, &again, &unpacked, &ignored) && again.size == stored->size &&
           (!again.size || memcmp(again.data, stored->data, again.size) == 0);
}

bool hg_json_from_chunk(const struct hg_chunk *stored, const struct hg_chunk *chunk, struct hg_arena *arena,
                        struct hg_bytes *line, struct hg_error *error)
{
    json_t *object = describe_chunk(chunk, hg_chunk_is(stored, HG_TAG_PACKED), hg_chunk_has_fields(chunk), arena);
    if (!gives_back(object, stored, arena)) {
        json_decref(object);
        object = describe_chunk(stored, false, false, arena);
    }

    char *text = json_dumps(object, JSON_COMPACT | JSON_ENSURE_ASCII);
    json_decref(object);
    arena->failed |= !text;
    if (text)
        hg_bytes_text(arena, line, text);
    hg_bytes_text(arena, line, "\n");
    free(text);
    return hg_arena_ok(arena, error);
}
