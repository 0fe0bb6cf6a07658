/* Counts how often a scene file places each model, through all the scenes within it, without reading any model. */
#ifndef HG_FORMATS_SCENE_INSTANCE_COUNTS_H
#define HG_FORMATS_SCENE_INSTANCE_COUNTS_H

#include "base/names.h"
#include "base/options.h"
#include "formats/text/ini.h"

struct hg_instance_counts {
    struct hg_names paths;
    HG_LIST(double) copies; /* for each path */
};

/*
 * No count is too high, but some may be low. Left out are a model that is read with options of `source_tables`, and all
 * that cannot be followed: what is wrong with that is for the scene's reader to say.
 */
struct hg_instance_counts hg_count_instances(const struct hg_ini *ini, const struct hg_option *const *source_tables,
                                             struct hg_arena *arena);

#endif
