/*
 * Rounds coarse models of curved things. Smooth shading hides their facets in an ordinary renderer, but a print is all
 * outline, and would show every one.
 */
#ifndef HG_CURVED_ROUND_H
#define HG_CURVED_ROUND_H

#include "scene/settings.h"

extern const struct hg_option hg_round_options[];

/*
 * Gives a scene with only the new mesh, edge graph and graftals, in the context's memory; or, if nothing needs
 * rounding, with neither. Each connected shell is rounded whole or not at all. Polygon numbers and parts stay as they
 * were.
 */
bool hg_round_scene(const struct hg_context *context, struct hg_scene *rounded, struct hg_error *error);

#endif
