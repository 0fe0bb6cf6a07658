#include "stream/layout.h"

#include <string.h>

static size_t row_size(const struct hg_member *member)
{
    return member->columns * hg_type_size(member->type);
}

/* One member of every record, side by side. */
static struct hg_bytes gather(const struct hg_member *member, const char *records, size_t stride, size_t count,
                              struct hg_arena *arena)
{
    struct hg_bytes column = {0};
    for (size_t i = 0; i < count; i++) {
        const char *value = records + i * stride + member->offset;
        if (member->type == HG_TEXT) {
            const char *text = NULL;
            memcpy(&text, value, sizeof text);
            hg_bytes_append(arena, &column, text, strlen(text) + 1);
        } else {
            hg_bytes_append(arena, &column, value, row_size(member));
        }
    }
    return column;
}

struct hg_chunk hg_layout_write(const struct hg_layout *layout, const void *records, size_t count,
                                struct hg_arena *arena)
{
    struct hg_bytes payload = {0};
    for (const struct hg_member *member = layout->members; member->name; member++) {
        struct hg_field field = {.name = member->name, .type = member->type, .columns = member->columns};
        if (member->is_array) {
            memcpy(&field.data, (const char *)records + member->offset, sizeof field.data);
            memcpy(&field.rows, (const char *)records + member->count_offset, sizeof field.rows);
        } else {
            const struct hg_bytes column = gather(member, records, layout->record_size, count, arena);
            field.data = column.items;
            field.rows = column.count / row_size(member);
        }
        if (field.data || !member->is_optional)
            hg_field_append(arena, &payload, &field);
    }
    return hg_chunk_make(layout->tag, payload.items, payload.count);
}

bool hg_layout_check(const struct hg_layout *layout, bool holds, const char *cause, struct hg_error *error)
{
    return holds || hg_fail(error, "chunk %s (%s) is invalid: %s; make it again with %s", layout->tag, layout->content,
                            cause, layout->maker);
}

static bool find(const struct hg_layout *layout, const struct hg_member *member, const struct hg_chunk *chunk,
                 struct hg_field *field, struct hg_error *error)
{
    if (hg_field_find(chunk, member->name, field) && field->type == member->type && field->columns == member->columns)
        return true;
    return hg_fail(error, "chunk %s (%s) has no field '%s' with %zu %s a row; make it again with %s", layout->tag,
                   layout->content, member->name, member->columns, hg_type_name(member->type), layout->maker);
}

static size_t value_count(const struct hg_field *field)
{
    if (field->type != HG_TEXT)
        return field->rows;
    size_t count = 0;
    for (size_t i = 0; i < field->rows; i++)
        count += ((const char *)field->data)[i] == '\0';
    return count;
}

static void scatter(const struct hg_member *member, const struct hg_field *field, char *records, size_t stride,
                    size_t count)
{
    const char *value = field->data;
    for (size_t i = 0; i < count; i++) {
        char *target = records + i * stride + member->offset;
        if (member->type == HG_TEXT) {
            memcpy(target, &value, sizeof value);
            value += strlen(value) + 1;
        } else {
            memcpy(target, value, row_size(member));
            value += row_size(member);
        }
    }
}

/* The rows that an array must have: those of an earlier one with the same count, or else its own. */
static size_t agreed_rows(const struct hg_layout *layout, const struct hg_member *member, const char *record,
                          size_t own)
{
    for (const struct hg_member *earlier = layout->members; earlier < member; earlier++)
        if (earlier->is_array && earlier->count_offset == member->count_offset)
            memcpy(&own, record + member->count_offset, sizeof own);
    return own;
}

/* An older stage that has changed the chunk may have copied this field as it was. */
static void read_optional(const struct hg_member *member, const struct hg_chunk *chunk, char *record)
{
    struct hg_field field;
    size_t rows = 0;
    memcpy(&rows, record + member->count_offset, sizeof rows);
    const bool is_there = hg_field_find(chunk, member->name, &field) && field.type == member->type &&
                          field.columns == member->columns && field.rows == rows;
    const void *data = is_there ? field.data : NULL;
    memcpy(record + member->offset, &data, sizeof data);
}

static bool read_records(const struct hg_layout *layout, const struct hg_chunk *chunk, char *records, size_t count,
                         struct hg_error *error)
{
    for (const struct hg_member *member = layout->members; member->name; member++) {
        struct hg_field field;
        if (member->is_optional) {
            read_optional(member, chunk, records);
            continue;
        }
        if (!find(layout, member, chunk, &field, error))
            return false;

        const size_t expected = member->is_array ? agreed_rows(layout, member, records, field.rows) : count;
        if (value_count(&field) != expected)
            return hg_fail(error, "field '%s' of chunk %s has %zu rows where %zu are needed; make it again with %s",
                           member->name, layout->tag, value_count(&field), expected, layout->maker);

        if (member->is_array) {
            memcpy(records + member->offset, &field.data, sizeof field.data);
            memcpy(records + member->count_offset, &field.rows, sizeof field.rows);
        } else {
            scatter(member, &field, records, layout->record_size, count);
        }
    }
    return true;
}

bool hg_layout_read(const struct hg_layout *layout, const struct hg_chunk *chunk, void *record, struct hg_error *error)
{
    return read_records(layout, chunk, record, 1, error);
}

void *hg_layout_read_rows(const struct hg_layout *layout, const struct hg_chunk *chunk, struct hg_arena *arena,
                          size_t *count, struct hg_error *error)
{
    struct hg_field first;
    if (!find(layout, layout->members, chunk, &first, error))
        return NULL;

    *count = value_count(&first);
    char *records = hg_arena_allocate(arena, *count, layout->record_size, true);
    return hg_arena_ok(arena, error) && read_records(layout, chunk, records, *count, error) ? records : NULL;
}

bool hg_all_below(const uint32_t *numbers, size_t count, size_t limit)
{
    const uint32_t bound = limit < UINT32_MAX ? (uint32_t)limit : UINT32_MAX;
    uint32_t too_large = 0;
    for (size_t i = 0; i < count; i++)
        too_large |= numbers[i] >= bound;
    return !too_large;
}

bool hg_offsets_valid(const uint32_t *offsets, size_t count, size_t total, uint32_t least_step)
{
    for (size_t i = 1; i < count; i++)
        if (offsets[i] < offsets[i - 1] || offsets[i] - offsets[i - 1] < least_step)
            return false;
    return count > 0 && offsets[0] == 0 && offsets[count - 1] == total;
}
