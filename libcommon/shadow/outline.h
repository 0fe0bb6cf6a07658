/* The outlines of the strongest light's cast shadows, as lines in space. */
#ifndef HG_SHADOW_OUTLINE_H
#define HG_SHADOW_OUTLINE_H

#include "lines/form/trail.h"
#include "shadow/buffer.h"

/* `is_wanted` has one for each object. The ground counts as the first of them. */
void hg_shadows_outline(const struct hg_shadow_view *view, const bool *is_wanted, struct hg_trail *trail);

#endif
