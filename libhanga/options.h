/* A user's option table, in terms of hanga's own. */
#ifndef HG_LIBHANGA_OPTIONS_H
#define HG_LIBHANGA_OPTIONS_H

#include "scene/settings.h"

#include <hanga/hanga.h>

/* `options` may be NULL. Gives NULL for a table with a mistake, which the error names. */
const struct hg_option *hg_public_options_make(const struct hanga_option *options, struct hg_arena *arena,
                                               struct hg_error *error);

/* Sets the variable of each of the options that `table` was made from. */
bool hg_public_options_set(const struct hanga_option *options, const struct hg_option *table,
                           const struct hg_context *context, struct hg_error *error);

#endif
