#include "base/arena.h"

#include "base/heap.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

/* Every allocation is its own malloc, so that it can grow and AddressSanitizer sees its bounds. */
struct hg_block {
    _Alignas(max_align_t) struct hg_block *next;
    struct hg_block *previous;
};

static bool block_size(size_t count, size_t size, size_t *total)
{
    return !__builtin_mul_overflow(count, size, total) &&
           !__builtin_add_overflow(*total, sizeof(struct hg_block), total) && *total <= PTRDIFF_MAX;
}

static void relink(struct hg_arena *arena, struct hg_block *block)
{
    if (block->next)
        block->next->previous = block;
    if (block->previous)
        block->previous->next = block;
    else
        arena->blocks = block;
}

void *hg_arena_allocate(struct hg_arena *arena, size_t count, size_t size, bool zeroed)
{
    size_t total = 0;
    struct hg_block *block = NULL;
    if (block_size(count, size, &total))
        block = zeroed ? calloc(1, total) : malloc(total);
    if (!block) {
        arena->failed = true;
        return NULL;
    }

    hg_advise_huge_pages(block, total);
    *block = (struct hg_block){.next = arena->blocks};
    relink(arena, block);
    return block + 1;
}

void *hg_arena_grow(struct hg_arena *arena, void *items, size_t *capacity, size_t wanted, size_t size)
{
    const size_t roomy = *capacity + *capacity / 2 + 16;
    const size_t count = wanted > roomy ? wanted : roomy;
    if (!items) {
        items = hg_arena_allocate(arena, count, size, false);
        *capacity = items ? count : 0;
        return items;
    }

    size_t total = 0;
    struct hg_block *block = block_size(count, size, &total) ? realloc((struct hg_block *)items - 1, total) : NULL;
    if (!block) {
        arena->failed = true;
        return items;
    }

    hg_advise_huge_pages(block, total);
    relink(arena, block);
    *capacity = count;
    return block + 1;
}

void *hg_arena_copy(struct hg_arena *arena, const void *data, size_t size)
{
    void *copy = hg_arena_allocate(arena, size, 1, false);
    if (copy && size)
        memcpy(copy, data, size);
    return copy;
}

const char *hg_arena_text(struct hg_arena *arena, const char *text, size_t length)
{
    char *copy = HG_NEW(arena, char, length + 1);
    return copy ? memcpy(copy, text, length) : "";
}

/* The size, with the terminator, of what a format gives. */
static size_t formatted_size(const char *format, va_list arguments) __attribute__((format(printf, 1, 0)));
static size_t formatted_size(const char *format, va_list arguments)
{
    va_list copy;
    va_copy(copy, arguments);
    const int length = vsnprintf(NULL, 0, format, copy);
    va_end(copy);
    return length < 0 ? 1 : (size_t)length + 1;
}

const char *hg_arena_format(struct hg_arena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const size_t size = formatted_size(format, arguments);
    char *text = HG_NEW(arena, char, size);
    if (text)
        vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text ? text : "";
}

void hg_arena_adopt(struct hg_arena *arena, struct hg_arena *from)
{
    while (from->blocks) {
        struct hg_block *block = from->blocks;
        from->blocks = block->next;
        *block = (struct hg_block){.next = arena->blocks};
        relink(arena, block);
    }
    arena->failed |= from->failed;
    from->failed = false;
}

void hg_arena_free(struct hg_arena *arena)
{
    while (arena->blocks) {
        struct hg_block *block = arena->blocks;
        arena->blocks = block->next;
        free(block);
    }
    arena->failed = false;
}

void hg_bytes_append(struct hg_arena *arena, struct hg_bytes *bytes, const void *data, size_t size)
{
    if (size && HG_RESERVE(arena, bytes, size)) {
        memcpy(bytes->items + bytes->count, data, size);
        bytes->count += size;
    }
}

void hg_bytes_text(struct hg_arena *arena, struct hg_bytes *bytes, const char *text)
{
    hg_bytes_append(arena, bytes, text, strlen(text));
}

void hg_bytes_format(struct hg_arena *arena, struct hg_bytes *bytes, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const size_t size = formatted_size(format, arguments);
    if (HG_RESERVE(arena, bytes, size)) {
        vsnprintf((char *)bytes->items + bytes->count, size, format, arguments);
        bytes->count += size - 1;
    }
    va_end(arguments);
}

const char *hg_bytes_string(struct hg_arena *arena, struct hg_bytes *bytes)
{
    if (!HG_RESERVE(arena, bytes, 1))
        return "";
    bytes->items[bytes->count] = '\0';
    return (const char *)bytes->items;
}

void hg_sort(void *items, size_t count, size_t size, int (*compare)(const void *, const void *))
{
    if (count > 1)
        qsort(items, count, size, compare);
}

int hg_compare_indices(const void *left, const void *right)
{
    return HG_COMPARE(*(const uint32_t *)left, *(const uint32_t *)right);
}

int hg_compare_numbers(const void *left, const void *right)
{
    return HG_COMPARE(*(const double *)left, *(const double *)right);
}
