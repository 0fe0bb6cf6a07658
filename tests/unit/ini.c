/* Long lines of a scene file. The linker puts a wrapper round inih, which makes it as strict as its newest release. */
#include "support.h"

#include "formats/text/ini.h"

#include <ini.h>

/* NOLINTBEGIN(bugprone-reserved-identifier, cert-dcl37-c, cert-dcl51-cpp): the linker chooses these names */
int __real_ini_parse_stream(ini_reader reader, void *stream, ini_handler handler, void *user);
int __wrap_ini_parse_stream(ini_reader reader, void *stream, ini_handler handler, void *user);

static ini_reader watched_reader;

static char *read_and_check(char *buffer, int size, void *stream)
{
    char *line = watched_reader(buffer, size, stream);
    ck_assert_msg(!line || strlen(line) < (size_t)size - 1, "a line fills inih's buffer");
    return line;
}

int __wrap_ini_parse_stream(ini_reader reader, void *stream, ini_handler handler, void *user)
{
    watched_reader = reader;
    return __real_ini_parse_stream(read_and_check, stream, handler, user);
}
/* NOLINTEND(bugprone-reserved-identifier, cert-dcl37-c, cert-dcl51-cpp) */

START_TEST(comments_and_values_may_have_any_length)
{
    for (size_t length = 150; length < 450; length++) {
        char *words = memset(HG_NEW(&test_arena, char, length + 1), 'x', length);
        struct hg_bytes text = {0};
        hg_bytes_format(&test_arena, &text, "; %s\n[scene] ; %s\n  # a = %s\n", words, words, words);
        hg_bytes_format(&test_arena, &text, "a = %s\nb: %s\nc = 1 ; %s\n", words, words, words);
        hg_bytes_string(&test_arena, &text);

        struct hg_ini ini;
        const struct hg_file file = {.name = "long.scene", .bytes = text};
        ASSERT_OK(hg_ini_parse(file, &test_arena, &ini, &test_error));
        ck_assert(watched_reader && ini.sections.count == 1 && ini.sections.items[0].entries.count == 3);
        const struct hg_ini_entry *entries = ini.sections.items[0].entries.items;
        ck_assert_str_eq(entries[0].value, words);
        ck_assert_str_eq(entries[1].value, words);
        ck_assert_str_eq(entries[2].value, "1");
        ck_assert_uint_eq(entries[2].line, 6);
    }
}
END_TEST

Suite *ini_suite(void)
{
    return SUITE("ini", comments_and_values_may_have_any_length);
}
