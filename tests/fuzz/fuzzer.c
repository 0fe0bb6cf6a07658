/* libFuzzer's entry points. run.py names the target in FUZZ_TARGET, and the sandbox's files in FUZZ_FURNITURE. */
#include "mutation.h"
#include "targets.h"

#include "base/words.h"

#include <stdlib.h>

int LLVMFuzzerInitialize(const int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed);

static const struct target *target;

/* Without a target, it lists them. */
int LLVMFuzzerInitialize(const int *argc, char ***argv)
{
    (void)argc, (void)argv;
    const char *name = getenv("FUZZ_TARGET");
    const char *furniture = getenv("FUZZ_FURNITURE");
    target = name && furniture ? target_find(name) : NULL;
    if (!target) {
        for (const struct target *listed = targets; listed->name; listed++)
            puts(listed->name);
        exit(name ? EXIT_FAILURE : EXIT_SUCCESS);
    }
    targets_prepare(furniture);
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *messages = target_run(target, data, size);
    if (getenv("FUZZ_VERBOSE"))
        fputs(messages, stderr);
    free(messages);
    return 0;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed)
{
    struct hg_bytes input = {.count = size, .capacity = room};
    input.items = data;
    if (hg_has_extension(target->file, ".hgs"))
        mutate_stream(&input, seed);
    else if (hg_has_extension(target->file, ".png"))
        mutate_png(&input);
    else
        mutate_text(&input, seed);
    return input.count;
}
