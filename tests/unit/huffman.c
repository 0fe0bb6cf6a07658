/* Literal-only deflate blocks, judged by zlib. */
#include "support.h"

#include "formats/image/huffman.h"

#include <zlib.h>

/* Codes the data twice over, as two pieces, and returns their size. */
static size_t round_trip(const uint8_t *data, size_t size)
{
    struct hg_bytes blocks = {0};
    hg_huffman_append(&test_arena, &blocks, data, size);
    hg_huffman_append(&test_arena, &blocks, data, size);
    hg_bytes_append(&test_arena, &blocks, HG_HUFFMAN_END, sizeof HG_HUFFMAN_END);

    uint8_t *back = HG_NEW(&test_arena, uint8_t, 2 * size);
    z_stream stream = {
        .next_in = blocks.items, .avail_in = (uInt)blocks.count, .next_out = back, .avail_out = (uInt)(2 * size)};
    ck_assert_int_eq(inflateInit2(&stream, -MAX_WBITS), Z_OK);
    ck_assert_int_eq(inflate(&stream, Z_FINISH), Z_STREAM_END);
    inflateEnd(&stream);

    ck_assert(stream.avail_in == 0 && stream.avail_out == 0);
    ck_assert(memcmp(back, data, size) == 0 && memcmp(back + size, data, size) == 0);
    return blocks.count;
}

START_TEST(every_short_length_comes_back)
{
    uint8_t data[40];
    for (size_t size = 1; size <= sizeof data; size++) {
        data[size - 1] = (uint8_t)random_between(0, 256);
        round_trip(data, size);
    }
}

/* With the end mark, three even symbols take two bits each. Each piece also has about 145 bytes of header. */
START_TEST(three_symbols_take_two_bits_each)
{
    uint8_t data[12000];
    for (size_t i = 0; i < sizeof data; i++)
        data[i] = (uint8_t)(i % 3);
    ASSERT_NEAR((double)round_trip(data, sizeof data), 2 * (3000 + 145), 10);
}

/* Counts that halve from symbol to symbol would give a plain Huffman code of 20 bits. */
START_TEST(no_code_is_too_long)
{
    const size_t size = (size_t)1 << 20;
    uint8_t *data = HG_NEW(&test_arena, uint8_t, size);
    for (size_t i = 0; i < size; i++)
        data[i] = (uint8_t)__builtin_ctzll(i + 1);
    round_trip(data, size);
}

Suite *huffman_suite(void)
{
    return SUITE("huffman", every_short_length_comes_back, three_symbols_take_two_bits_each, no_code_is_too_long);
}
