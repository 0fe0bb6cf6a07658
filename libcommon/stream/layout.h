/*
 * Layouts tie the members of a struct to the fields of a chunk, so that one table both writes and reads it.
 * Reading checks names, types and row counts, and ignores fields that it does not know. The values are for the
 * caller to check.
 */
#ifndef HG_STREAM_LAYOUT_H
#define HG_STREAM_LAYOUT_H

#include "stream/chunk.h"

struct hg_member {
    const char *name; /* NULL ends a layout */
    enum hg_type type;
    size_t columns;
    size_t offset;
    bool is_array;       /* the member points to the rows, rather than holding one */
    size_t count_offset; /* of an array's size_t row count. Arrays that share one must agree */
    bool is_optional;    /* such an array is left out if it is NULL, and is NULL unless it is there and agrees */
};

/* Members of the struct that the macro HG_RECORD names. A text value is a `const char *`. */
#define HG_VALUE(name, type, columns, member)                             \
    {                                                                     \
        name, type, columns, offsetof(HG_RECORD, member), false, 0, false \
    }
#define HG_ARRAY(name, type, columns, member, count)                                              \
    {                                                                                             \
        name, type, columns, offsetof(HG_RECORD, member), true, offsetof(HG_RECORD, count), false \
    }

#define HG_OPTIONAL(name, type, columns, member, count)                                          \
    {                                                                                            \
        name, type, columns, offsetof(HG_RECORD, member), true, offsetof(HG_RECORD, count), true \
    }

/* An array that is an HG_LIST. */
#define HG_ROWS(name, type, columns, list) \
    HG_ARRAY(name, type, columns, list.items, list.count) /* NOLINT(*-parentheses) */

struct hg_layout {
    const char *tag;
    const char *content; /* for people, such as "face buffer" */
    const char *maker;   /* the tool that writes it */
    size_t record_size;
    const struct hg_member *members;
};

#define HG_LAYOUT(tag, content, maker, ...)                                \
    {                                                                      \
        tag, content, maker, sizeof(HG_RECORD), (const struct hg_member[]) \
        {                                                                  \
            __VA_ARGS__,                                                   \
            {                                                              \
                0                                                          \
            }                                                              \
        }                                                                  \
    }

/*
 * Builds a chunk from `count` structs, a row each. A layout with arrays takes exactly one struct. If memory runs
 * out, the arena has failed.
 */
struct hg_chunk hg_layout_write(const struct hg_layout *layout, const void *records, size_t count,
                                struct hg_arena *arena);

/* Fills one struct. Its arrays and text point into the chunk. */
bool hg_layout_read(const struct hg_layout *layout, const struct hg_chunk *chunk, void *record, struct hg_error *error);

/* Makes a struct of each row of a layout without arrays; NULL on failure. */
void *hg_layout_read_rows(const struct hg_layout *layout, const struct hg_chunk *chunk, struct hg_arena *arena,
                          size_t *count, struct hg_error *error);

/* Fails with "chunk TAG is invalid: CAUSE" unless `holds`. */
bool hg_layout_check(const struct hg_layout *layout, bool holds, const char *cause, struct hg_error *error);

/* Whether each of `count` numbers is below `limit`. */
bool hg_all_below(const uint32_t *numbers, size_t count, size_t limit);

/* Whether `count` offsets rise from 0 to `total`, each step being at least `least_step`. */
bool hg_offsets_valid(const uint32_t *offsets, size_t count, size_t total, uint32_t least_step);

#endif
