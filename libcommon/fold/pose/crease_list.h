/* The table of creases that people choose hinges from. */
#ifndef HG_FOLD_POSE_CREASE_LIST_H
#define HG_FOLD_POSE_CREASE_LIST_H

#include "scene/settings.h"

/* Appends one for each sheet of the scene, in the context's memory. Fails if there is no paper. */
bool hg_creases_list(const struct hg_context *context, struct hg_bytes *text, struct hg_error *error);

#endif
