/*
 * Runs what fuzzing has found again. Each line of found/expected.txt has a file's name, a space, and words that must be
 * among its messages. The name is its target's, up to the dot.
 */
#include "targets.h"

#include "formats/text/text.h"

#include <stdlib.h>
#include <string.h>

#ifndef FUZZ_FOLDER
#define FUZZ_FOLDER "tests/fuzz"
#endif

static bool replay(const char *line, struct hg_arena *arena, struct hg_error *error)
{
    const char *name = hg_arena_text(arena, line, (size_t)(hg_skip_word(line) - line));
    const char *expected = hg_skip_blanks(hg_skip_word(line));
    const struct target *target = target_find(hg_arena_text(arena, name, strcspn(name, ".")));
    struct hg_file file;
    if (!target || !*expected)
        return hg_fail(error, "'%s' lacks a target, or the words to expect", line);
    if (!hg_file_read(hg_arena_format(arena, FUZZ_FOLDER "/found/%s", name), arena, &file, error))
        return false;

    char *messages = target_run(target, file.bytes.items, file.bytes.count);
    const bool ok = strstr(messages, expected) || hg_fail(error, "%s: '%s' is not among: %s", name, expected, messages);
    free(messages);
    return ok;
}

int main(void)
{
    struct hg_arena arena = {0};
    struct hg_error error = {.program = "replay", .log = stderr};
    struct hg_file file;
    struct hg_text list;
    targets_prepare(FUZZ_FOLDER "/furniture");

    bool ok = hg_file_read(FUZZ_FOLDER "/found/expected.txt", &arena, &file, &error) &&
              hg_text_open(&file, &arena, &list, &error);
    for (const char *line; ok && (line = hg_text_line(&list, false));)
        ok = !*line || replay(line, &arena, &error);
    if (!ok)
        hg_error_print(&error);
    hg_arena_free(&arena);
    return ok ? EXIT_SUCCESS : EXIT_FAILURE;
}
