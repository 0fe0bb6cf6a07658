#include "formats/image/huffman.h"

#include "base/geometry.h"
#include "base/parallel.h"

#include <string.h>

enum { END_OF_BLOCK = 256, SYMBOL_COUNT = 257, MAX_CODE_LENGTH = 15, HEADER_ROOM = 256 };

/*
 * No symbol counts as rarer than one in this many. A code of 16 bits would need the whole to outweigh the rarest by
 * 2584 to 1, the 18th Fibonacci number, so none is longer than the format allows.
 */
enum { RAREST = 2048 };

struct code {
    uint16_t bits; /* in the order that they are written */
    uint16_t length;
};

struct bit_writer {
    uint8_t *at;
    uint64_t bits;
    unsigned count;
};

static inline void put_bits(struct bit_writer *writer, uint64_t bits, unsigned count)
{
    writer->bits |= bits << writer->count;
    writer->count += count;
}

/* Writes eight bytes, and keeps those that are full. */
static inline void flush_bits(struct bit_writer *writer)
{
    memcpy(writer->at, &writer->bits, sizeof writer->bits);
    writer->at += writer->count / 8;
    writer->bits >>= writer->count / 8 * 8;
    writer->count %= 8;
}

static void put_and_flush(struct bit_writer *writer, unsigned bits, unsigned count)
{
    put_bits(writer, bits, count);
    flush_bits(writer);
}

static unsigned reversed(unsigned bits, unsigned count)
{
    unsigned result = 0;
    for (unsigned i = 0; i < count; i++)
        result = result << 1 | (bits >> i & 1);
    return result;
}

static void weigh_symbols(const uint8_t *data, size_t size, uint32_t weights[SYMBOL_COUNT])
{
    /* Four tallies, so that a run of one byte does not wait on one counter. */
    uint32_t tallies[4][SYMBOL_COUNT] = {{[END_OF_BLOCK] = 1}};
    size_t at = 0;
    for (; at + 4 <= size; at += 4)
        for (size_t k = 0; k < 4; k++)
            tallies[k][data[at + k]]++;
    for (; at < size; at++)
        tallies[0][data[at]]++;

    for (int symbol = 0; symbol < SYMBOL_COUNT; symbol++) {
        const uint32_t count = tallies[0][symbol] + tallies[1][symbol] + tallies[2][symbol] + tallies[3][symbol];
        weights[symbol] = count ? HG_MAX(count, (uint32_t)(size / RAREST) + 1) : 0;
    }
}

/* Takes the lightest tree out, and returns its weight; 0 if none is left. */
static uint32_t take_lightest(uint32_t weights[SYMBOL_COUNT], int *tree)
{
    *tree = 0;
    for (int i = 1; i < SYMBOL_COUNT; i++)
        *tree = weights[i] - 1 < weights[*tree] - 1 ? i : *tree; /* an absent one wraps round to the heaviest */
    const uint32_t weight = weights[*tree];
    weights[*tree] = 0;
    return weight;
}

/* Joins the two lightest trees until there is one. Each join puts their symbols a level deeper. */
static void find_lengths(uint32_t weights[SYMBOL_COUNT], struct code codes[SYMBOL_COUNT])
{
    int trees[SYMBOL_COUNT];
    for (int symbol = 0; symbol < SYMBOL_COUNT; symbol++)
        trees[symbol] = symbol;

    for (;;) {
        int first = 0;
        int second = 0;
        const uint32_t lighter = take_lightest(weights, &first);
        const uint32_t heavier = take_lightest(weights, &second);
        if (!heavier)
            return;
        weights[first] = lighter + heavier;
        for (int symbol = 0; symbol < SYMBOL_COUNT; symbol++) {
            trees[symbol] = trees[symbol] == second ? first : trees[symbol];
            codes[symbol].length = (uint16_t)(codes[symbol].length + (trees[symbol] == first));
        }
    }
}

static void assign_bits(struct code codes[SYMBOL_COUNT])
{
    unsigned next = 0;
    for (unsigned length = 1; length <= MAX_CODE_LENGTH; length++, next *= 2)
        for (int symbol = 0; symbol < SYMBOL_COUNT; symbol++)
            if (codes[symbol].length == length)
                codes[symbol].bits = (uint16_t)reversed(next++, length);
}

/* The lengths are sent plainly, in four bits each. */
static void put_header(struct bit_writer *writer, const struct code codes[SYMBOL_COUNT])
{
    put_and_flush(writer, 2 << 1, 3); /* not the last block; its own codes */
    put_and_flush(writer, 0, 5);      /* 257 literal codes */
    put_and_flush(writer, 1, 5);      /* two distance codes, which some readers insist on */
    put_and_flush(writer, 15, 4);     /* all 19 codes for lengths: the three for repeats come first, and are not used */
    for (int i = 0; i < 19; i++)
        put_and_flush(writer, i < 3 ? 0 : 4, 3);
    for (int symbol = 0; symbol < SYMBOL_COUNT + 2; symbol++)
        put_and_flush(writer, reversed(symbol < SYMBOL_COUNT ? codes[symbol].length : 1, 4), 4);
}

HG_VECTORISED static struct bit_writer put_literals(struct bit_writer writer, const struct code codes[SYMBOL_COUNT],
                                                    const uint8_t *data, size_t size)
{
    size_t i = 0;
    for (; i + 3 <= size; i += 3) {
        /* Joined first, so that the writer's count waits for one sum and not for three. */
        const struct code three[3] = {codes[data[i]], codes[data[i + 1]], codes[data[i + 2]]};
        const uint64_t bits = three[0].bits | (three[1].bits | (uint64_t)three[2].bits << three[1].length)
                                                  << three[0].length;
        put_bits(&writer, bits, (unsigned)three[0].length + three[1].length + three[2].length);
        flush_bits(&writer);
    }
    for (; i < size; i++)
        put_bits(&writer, codes[data[i]].bits, codes[data[i]].length);
    return writer;
}

void hg_huffman_append(struct hg_arena *arena, struct hg_bytes *blocks, const uint8_t *data, size_t size)
{
    uint32_t weights[SYMBOL_COUNT];
    struct code codes[SYMBOL_COUNT] = {{0}};
    weigh_symbols(data, size, weights);
    find_lengths(weights, codes);
    assign_bits(codes);
    if (!HG_RESERVE(arena, blocks, 2 * size + HEADER_ROOM))
        return;

    struct bit_writer writer = {.at = blocks->items + blocks->count};
    put_header(&writer, codes);
    writer = put_literals(writer, codes, data, size);
    put_and_flush(&writer, codes[END_OF_BLOCK].bits, codes[END_OF_BLOCK].length);

    /* An empty stored block fills up the last byte. */
    put_and_flush(&writer, 0, 3);
    put_and_flush(&writer, 0, (8 - writer.count) % 8);
    put_and_flush(&writer, 0xffff0000, 32);
    blocks->count = (size_t)(writer.at - blocks->items);
}
