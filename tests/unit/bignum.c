/* Whole numbers of any size. */
#include "support.h"

#include "base/bignum.h"

static struct hg_bignum number_of(const char *text)
{
    struct hg_bignum number;
    ck_assert(hg_bignum_parse(text, &test_arena, &number));
    return number;
}

#define ASSERT_NUMBER(number, text) ck_assert_str_eq(hg_bignum_text(number, &test_arena), text)

START_TEST(text_comes_back_without_leading_zeros)
{
    ASSERT_NUMBER(number_of("000"), "0");
    ASSERT_NUMBER(number_of("0000000000001000000000000000007"), "1000000000000000007");

    struct hg_bignum number;
    ck_assert(!hg_bignum_parse("", &test_arena, &number));
    ck_assert(!hg_bignum_parse("-1", &test_arena, &number));
    ck_assert(!hg_bignum_parse("1e3", &test_arena, &number));
}

START_TEST(carries_run_through_every_limb)
{
    const struct hg_bignum nines = number_of("999999999999999999");
    const struct hg_bignum next = hg_bignum_add(nines, hg_bignum_one, &test_arena);
    ASSERT_NUMBER(next, "1000000000000000000");
    ASSERT_NUMBER(hg_bignum_subtract(next, hg_bignum_one, &test_arena), "999999999999999999");
    ASSERT_NUMBER(hg_bignum_multiply(nines, nines, &test_arena), "999999999999999998000000000000000001");
    ASSERT_NUMBER(hg_bignum_multiply(nines, number_of("0"), &test_arena), "0");
}

/* Mostly of zeros and nines, which are the hard cases of long division. */
static struct hg_bignum random_number(void)
{
    char text[40] = {0};
    const int length = (int)random_between(1, sizeof text);
    for (int i = 0; i < length; i++)
        text[i] = "0000199995"[(int)random_between(0, 10)];
    return number_of(text);
}

START_TEST(division_undoes_multiplication)
{
    for (int i = 0; i < 2000; i++) {
        const struct hg_bignum number = random_number();
        const struct hg_bignum divisor = hg_bignum_add(random_number(), hg_bignum_one, &test_arena);
        struct hg_bignum quotient = number;
        const struct hg_bignum rest = hg_bignum_divide(&quotient, divisor, &test_arena);
        const struct hg_bignum product = hg_bignum_multiply(quotient, divisor, &test_arena);
        ck_assert_int_lt(hg_bignum_compare(rest, divisor), 0);
        ck_assert_int_eq(hg_bignum_compare(hg_bignum_add(product, rest, &test_arena), number), 0);
    }
}

Suite *bignum_suite(void)
{
    return SUITE("bignum", text_comes_back_without_leading_zeros, carries_run_through_every_limb,
                 division_undoes_multiplication);
}
