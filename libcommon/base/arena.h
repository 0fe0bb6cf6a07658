/*
 * Memory with one owner and one lifetime, and lists that grow in it.
 *
 * An arena remembers that an allocation failed, so a function makes all of its allocations and then asks
 * hg_arena_ok once. A zeroed arena is ready for use. One thread uses an arena at a time.
 */
#ifndef HG_BASE_ARENA_H
#define HG_BASE_ARENA_H

#include "base/error.h"

#include <stddef.h>
#include <stdint.h>

#define HG_COUNT(array) (sizeof(array) / sizeof((array)[0]))

struct hg_arena {
    struct hg_block *blocks;
    bool failed;
};

/* Room for `count` items, aligned for any type; NULL when there is none. HG_NEW zeroes it, HG_NEW_RAW does not. */
void *hg_arena_allocate(struct hg_arena *arena, size_t count, size_t size, bool zeroed);
#define HG_NEW(arena, type, count) ((type *)hg_arena_allocate(arena, count, sizeof(type), true))
#define HG_NEW_RAW(arena, type, count) ((type *)hg_arena_allocate(arena, count, sizeof(type), false))

/* Copies of bytes and text that live in the arena. When memory runs out, the text functions return "". */
void *hg_arena_copy(struct hg_arena *arena, const void *data, size_t size);
const char *hg_arena_text(struct hg_arena *arena, const char *text, size_t length);
const char *hg_arena_format(struct hg_arena *arena, const char *format, ...) HG_PRINTF(2);

/* Moves all that `from` owns, and its failure if any, to `arena`. */
void hg_arena_adopt(struct hg_arena *arena, struct hg_arena *from);

/* Frees everything, and leaves the arena ready for use. */
void hg_arena_free(struct hg_arena *arena);

static inline bool hg_arena_ok(const struct hg_arena *arena, struct hg_error *error)
{
    return !arena->failed || hg_fail(error, "out of memory; use a smaller model or picture");
}

/* A growing array. It starts zeroed, and always grows in the same arena. */
#define HG_LIST(type)    \
    struct {             \
        type *items;     \
        size_t count;    \
        size_t capacity; \
    }

/* The items with room for `wanted`, or the old ones if that fails. Callers use the macros below. */
void *hg_arena_grow(struct hg_arena *arena, void *items, size_t *capacity, size_t wanted, size_t size);

/* Makes room for `extra` more items, and is false if it cannot. */
#define HG_RESERVE(arena, list, extra)                                                                        \
    ((list)->capacity - (list)->count >= (extra) ||                                                           \
     ((list)->items = hg_arena_grow(arena, (void *)(list)->items, &(list)->capacity, (list)->count + (extra), \
                                    sizeof(__typeof__(*(list)->items))),                                      \
      (list)->capacity - (list)->count >= (extra)))

/* Appends an item. If there is no room, the item is lost and the arena has failed. */
#define HG_PUSH(arena, list, ...) \
    (HG_RESERVE(arena, list, 1) ? (void)((list)->items[(list)->count] = (__VA_ARGS__), (list)->count++) : (void)0)

struct hg_bytes {
    uint8_t *items;
    size_t count;
    size_t capacity;
};

void hg_bytes_append(struct hg_arena *arena, struct hg_bytes *bytes, const void *data, size_t size);
void hg_bytes_text(struct hg_arena *arena, struct hg_bytes *bytes, const char *text);
void hg_bytes_format(struct hg_arena *arena, struct hg_bytes *bytes, const char *format, ...) HG_PRINTF(3);

/* The bytes as a C string. More may still be appended. */
const char *hg_bytes_string(struct hg_arena *arena, struct hg_bytes *bytes);

/* qsort, for lists that may be empty and have no storage. */
void hg_sort(void *items, size_t count, size_t size, int (*compare)(const void *, const void *));
#define HG_COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

/* Comparisons for it, of uint32_t and of double. */
int hg_compare_indices(const void *left, const void *right);
int hg_compare_numbers(const void *left, const void *right);

#endif
