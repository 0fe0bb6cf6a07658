/* Numbers and names in text. */
#include "support.h"

#include "base/words.h"

#include <stdlib.h>

static void compare_with_strtod(const char *text)
{
    char *end = NULL;
    const double expected = strtod(text, &end);
    const char *cursor = text;
    double number = NAN;
    ck_assert_msg(hg_scan_number(&cursor, false, &number), "'%s' is refused", text);
    ck_assert_msg(number == expected && !signbit(number) == !signbit(expected) && cursor == end,
                  "'%s' gives %a and leaves '%s'", text, number, cursor);
}

START_TEST(awkward_numbers_are_read_as_strtod_reads_them)
{
    static const char *const texts[] = {"0",
                                        "-0",
                                        "+1",
                                        ".5",
                                        "5.",
                                        "-.5e1",
                                        "0.1",
                                        "1e",
                                        "1e+",
                                        "2E-3x",
                                        "1.2.3",
                                        "1,5",
                                        "7/8",
                                        "4.9e-324",
                                        "1e-400",
                                        "999999999999999",
                                        "9007199254740993",
                                        "18446744073709551617",
                                        "0.000000000000000000001",
                                        "1.7976931348623157e308"};
    for (size_t i = 0; i < HG_COUNT(texts); i++)
        compare_with_strtod(texts[i]);
}

START_TEST(random_numbers_are_read_as_strtod_reads_them)
{
    for (int trial = 0; trial < 5000; trial++) {
        const int digits = 1 + trial % 20;
        const int point = (int)random_between(0, digits + 1);
        struct hg_bytes text = {0};
        hg_bytes_text(&test_arena, &text, trial % 3 ? "" : "-");
        for (int i = 0; i < digits; i++)
            hg_bytes_format(&test_arena, &text, "%s%d", i == point ? "." : "", (int)random_between(0, 10));
        if (trial % 7 == 0)
            hg_bytes_format(&test_arena, &text, "e%d", (int)random_between(-40, 40));
        compare_with_strtod(hg_bytes_string(&test_arena, &text));
    }
}

START_TEST(what_is_no_finite_decimal_is_refused)
{
    static const char *const texts[] = {"", "-", ".", "-.e1", "e5", " 1", "nan", "inf", "--1", "1e999"};
    for (size_t i = 0; i < HG_COUNT(texts); i++) {
        const char *cursor = texts[i];
        ck_assert_msg(!hg_scan_number(&cursor, false, &(double){0}), "'%s' is taken", texts[i]);
    }
}

START_TEST(a_comma_is_a_point_on_request)
{
    const char *cursor = "-1,25 2,5e1 3, 4";
    static const double expected[] = {-1.25, 25, 3};
    for (size_t i = 0; i < HG_COUNT(expected); i++) {
        double number = 0;
        cursor += strspn(cursor, " ");
        ck_assert(hg_scan_number(&cursor, true, &number));
        ck_assert_double_eq(number, expected[i]);
    }
    ck_assert_str_eq(cursor, ", 4");
}

START_TEST(the_nearest_name_is_suggested_if_any_is_near)
{
    static const char *const names[] = {"grease", "crease", "creases"};
    struct hg_suggestion near = {.typed = "crase"};
    struct hg_suggestion far = {.typed = "width"};
    for (size_t i = 0; i < HG_COUNT(names); i++) {
        hg_suggestion_offer(&near, names[i]);
        hg_suggestion_offer(&far, names[i]);
    }
    ck_assert_pstr_eq(near.best, "crease");
    ck_assert_ptr_null(far.best);
}

START_TEST(only_well_formed_utf8_passes)
{
    ck_assert(hg_is_utf8("a\xc3\xa9\xe7\x89\x88\xf4\x8f\xbf\xbf", 10));

    /* Cut short, a stray tail, too long for its value, a surrogate, and past U+10FFFF. */
    static const char *const texts[] = {"\xe7\x89", "a\x80", "\xc0\xaf", "\xed\xa0\x80", "\xf4\x90\x80\x80"};
    for (size_t i = 0; i < HG_COUNT(texts); i++)
        ck_assert(!hg_is_utf8(texts[i], strlen(texts[i])));
}

Suite *words_suite(void)
{
    return SUITE("words", awkward_numbers_are_read_as_strtod_reads_them, random_numbers_are_read_as_strtod_reads_them,
                 what_is_no_finite_decimal_is_refused, a_comma_is_a_point_on_request,
                 the_nearest_name_is_suggested_if_any_is_near, only_well_formed_utf8_passes);
}
