/* Matrices of bits. Each row stores only a band of its columns, outside which it is zero. */
#ifndef HG_BASE_BITS_H
#define HG_BASE_BITS_H

#include "base/arena.h"

enum { HG_WORD_BITS = 64 };

/* The words from `first` up to `end`. */
struct hg_bit_band {
    uint32_t first, end;
};

struct hg_bit_rows {
    size_t count;
    const struct hg_bit_band *bands;
    const size_t *origins; /* where each row's word 0 would be */
    size_t word_count;
    uint64_t *words;
};

/* All zero, and with the bands that `bands` points to. If memory runs out, the arena has failed. */
struct hg_bit_rows hg_bits_new(const struct hg_bit_band *bands, size_t count, struct hg_arena *arena);

/* All zero, and of the same shape, so that a word has the same place in both. */
struct hg_bit_rows hg_bits_like(const struct hg_bit_rows *shape, struct hg_arena *arena);

/* The band that holds the columns from `first` to `last`, both included. */
static inline struct hg_bit_band hg_bits_band(uint32_t first, uint32_t last)
{
    return (struct hg_bit_band){first / HG_WORD_BITS, last / HG_WORD_BITS + 1};
}

static inline struct hg_bit_band hg_bits_common(struct hg_bit_band a, struct hg_bit_band b)
{
    return (struct hg_bit_band){a.first > b.first ? a.first : b.first, a.end < b.end ? a.end : b.end};
}

/* Only the words of the row's band may be used. */
static inline uint64_t *hg_bits_row(const struct hg_bit_rows *rows, size_t row)
{
    return rows->words + rows->origins[row];
}

static inline uint64_t hg_bit(uint32_t column)
{
    return UINT64_C(1) << column % HG_WORD_BITS;
}

/* For any column. */
static inline bool hg_bits_test(const struct hg_bit_rows *rows, size_t row, uint32_t column)
{
    const uint32_t word = column / HG_WORD_BITS;
    return word >= rows->bands[row].first && word < rows->bands[row].end &&
           (hg_bits_row(rows, row)[word] & hg_bit(column));
}

/* These two are for columns in the row's band. */
static inline void hg_bits_set(const struct hg_bit_rows *rows, size_t row, uint32_t column)
{
    hg_bits_row(rows, row)[column / HG_WORD_BITS] |= hg_bit(column);
}

static inline void hg_bits_clear(const struct hg_bit_rows *rows, size_t row, uint32_t column)
{
    hg_bits_row(rows, row)[column / HG_WORD_BITS] &= ~hg_bit(column);
}

/* Takes the lowest bit out of `bits`, which is word number `word` of a row and not zero, and gives its column. */
static inline uint32_t hg_bits_take(uint64_t *bits, uint32_t word)
{
    const uint32_t column = word * HG_WORD_BITS + (uint32_t)__builtin_ctzll(*bits);
    *bits &= *bits - 1;
    return column;
}

/* Writes the columns of a row's bits in rising order, and gives their number. */
size_t hg_bits_list(const uint64_t *row, struct hg_bit_band band, uint32_t *columns);

size_t hg_bits_total(const struct hg_bit_rows *rows);

#endif
