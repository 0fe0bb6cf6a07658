/*
 * Loads a shared library when a file first needs it. Linking one such as libzip, with all that it brings along, would
 * slow the start of every run by more than a small model takes to read.
 */
#ifndef HG_BASE_PLUGIN_H
#define HG_BASE_PLUGIN_H

#include "base/error.h"

/* Given to a macro that lists a library's functions, these make a struct of pointers to them, and a list of names. */
#define HG_PLUGIN_MEMBER(name) __typeof__(name) *name; /* NOLINT(bugprone-macro-parentheses): it declares a name */
#define HG_PLUGIN_NAME(name) #name,

struct hg_plugin {
    const char *folder, *file; /* it is looked for in the folder first, and then as the loader would */
    const char *const *names;  /* ends with NULL */
};

/* Fills `functions`, a struct with a member for each name. The library stays loaded. */
bool hg_plugin_load(struct hg_plugin plugin, void *functions, struct hg_error *error);

#endif
