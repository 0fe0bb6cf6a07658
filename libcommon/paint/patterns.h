/* The built-in patterns: textile designs of the Edo period, as tiles that are drawn when they are needed. */
#ifndef HG_PAINT_PATTERNS_H
#define HG_PAINT_PATTERNS_H

#include "scene/settings.h"

/* "none", then the patterns, then NULL. */
extern const char *const hg_pattern_names[];

bool hg_pattern_is_built_in(const char *name);

/* A built-in pattern, as black on transparent; or else the image of that name. */
bool hg_pattern_image(const struct hg_context *context, const char *name, struct hg_image *image,
                      struct hg_error *error);

enum { HG_PATTERN_COUNT = 10 };

/* The place of a built-in one among the names, from 1; 0 for any other. */
size_t hg_pattern_number(const char *name);

#endif
