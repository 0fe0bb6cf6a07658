/* Runs hanga's tools inside this process, on files in one temporary folder. They can start no program. */
#ifndef TESTS_FUZZ_SANDBOX_H
#define TESTS_FUZZ_SANDBOX_H

#include "base/arena.h"

/* Makes the folder, with copies of the files in `furniture` for an input to name. It goes when the process exits. */
void sandbox_open(const char *furniture);

/* The path of a file in the folder. */
const char *sandbox_path(const char *name, struct hg_arena *arena);

void sandbox_write(const char *name, const void *data, size_t size);

/*
 * Runs a command of words that single spaces part; @NAME is a file in the folder. Its messages go to `log`, followed
 * by "TOOL: done" if it succeeds. Aborts if the tool ends in a way that hanga does not allow.
 */
bool sandbox_run(const char *command, FILE *log);

#endif
