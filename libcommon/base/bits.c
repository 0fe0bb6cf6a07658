#include "base/bits.h"

struct hg_bit_rows hg_bits_new(const struct hg_bit_band *bands, size_t count, struct hg_arena *arena)
{
    size_t *origins = HG_NEW_RAW(arena, size_t, count);
    if (!origins || !bands)
        return (struct hg_bit_rows){0};

    size_t used = 0;
    for (size_t row = 0; row < count; row++) {
        origins[row] = used > bands[row].first ? used - bands[row].first : 0;
        used = origins[row] + bands[row].end > used ? origins[row] + bands[row].end : used;
    }
    return (struct hg_bit_rows){count, bands, origins, used, HG_NEW(arena, uint64_t, used)};
}

struct hg_bit_rows hg_bits_like(const struct hg_bit_rows *shape, struct hg_arena *arena)
{
    struct hg_bit_rows rows = *shape;
    rows.words = HG_NEW(arena, uint64_t, shape->word_count);
    return rows;
}

size_t hg_bits_list(const uint64_t *row, struct hg_bit_band band, uint32_t *columns)
{
    size_t count = 0;
    for (uint32_t word = band.first; word < band.end; word++)
        for (uint64_t bits = row[word]; bits;)
            columns[count++] = hg_bits_take(&bits, word);
    return count;
}

size_t hg_bits_total(const struct hg_bit_rows *rows)
{
    size_t total = 0;
    for (size_t i = 0; i < rows->word_count; i++)
        total += rows->words[i] ? (size_t)__builtin_popcountll(rows->words[i]) : 0;
    return total;
}
