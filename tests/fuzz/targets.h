/* The ways in for untrusted bytes: one target for each parser, shared by the fuzzer and by the replay of its finds. */
#ifndef TESTS_FUZZ_TARGETS_H
#define TESTS_FUZZ_TARGETS_H

#include "base/arena.h"

struct target {
    const char *name;
    const char *file;            /* what the input is called in the sandbox */
    const char *const *commands; /* as sandbox_run takes them. One after "&& " needs the one before it to succeed */
    void (*call)(const char *path, struct hg_arena *arena, struct hg_error *error); /* runs before those */
};

/* Ends with one that has no name. */
extern const struct target targets[];

/* Opens the sandbox, and adds model.hgs and paper.hgs for scenes to place. */
void targets_prepare(const char *furniture);

/* NULL if there is none by that name. */
const struct target *target_find(const char *name);

/* Runs a target in the open sandbox, and returns all its messages. The caller frees them. */
char *target_run(const struct target *target, const uint8_t *data, size_t size);

#endif
