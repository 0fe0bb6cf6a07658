/* Base64. */
#include "support.h"

#include "formats/text/base64.h"

START_TEST(known_texts_are_coded_both_ways)
{
    /* The test vectors of RFC 4648; and fb ff bf, whose six-bit groups are 62, 63, 62 and 63. */
    static const char *const pairs[][2] = {{"", ""},
                                           {"f", "Zg=="},
                                           {"fo", "Zm8="},
                                           {"foo", "Zm9v"},
                                           {"foob", "Zm9vYg=="},
                                           {"fooba", "Zm9vYmE="},
                                           {"foobar", "Zm9vYmFy"},
                                           {"\xfb\xff\xbf", "+/+/"}};
    for (size_t i = 0; i < HG_COUNT(pairs); i++) {
        struct hg_bytes text = {0};
        hg_base64_encode(&test_arena, &text, (const uint8_t *)pairs[i][0], strlen(pairs[i][0]));
        ck_assert_str_eq(hg_bytes_string(&test_arena, &text), pairs[i][1]);

        struct hg_bytes data = {0};
        ck_assert(hg_base64_decode(&test_arena, &data, pairs[i][1]));
        ck_assert_uint_eq(data.count, strlen(pairs[i][0]));
        ck_assert_str_eq(hg_bytes_string(&test_arena, &data), pairs[i][0]);
    }
}

START_TEST(every_byte_comes_back)
{
    uint8_t bytes[256];
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] = (uint8_t)i;

    struct hg_bytes text = {0};
    struct hg_bytes data = {0};
    hg_base64_encode(&test_arena, &text, bytes, sizeof bytes);
    ck_assert(hg_base64_decode(&test_arena, &data, hg_bytes_string(&test_arena, &text)));
    ck_assert_uint_eq(data.count, sizeof bytes);
    ck_assert_mem_eq(data.items, bytes, sizeof bytes);
}

START_TEST(other_text_is_refused)
{
    static const char *const texts[] = {"Zm9v!", "Zm 9v", "Zm9vY", "Zg==Zg=="};
    for (size_t i = 0; i < HG_COUNT(texts); i++)
        ck_assert_msg(!hg_base64_decode(&test_arena, &(struct hg_bytes){0}, texts[i]), "'%s' is taken", texts[i]);
}

Suite *base64_suite(void)
{
    return SUITE("base64", known_texts_are_coded_both_ways, every_byte_comes_back, other_text_is_refused);
}
