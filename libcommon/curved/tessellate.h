/* Turns Bezier patches into a mesh without cracks. */
#ifndef HG_CURVED_TESSELLATE_H
#define HG_CURVED_TESSELLATE_H

#include "base/options.h"
#include "curved/bezier.h"
#include "scene/builder.h"

struct hg_tessellation_settings {
    double tolerance; /* as a share of the diagonal of the box around the control points */
};

extern const struct hg_option hg_tessellation_options[];

/*
 * Fills a builder that has no faces yet, and welds it. Each patch is a polygon. No point of a face is further than
 * the tolerance from the point of its patch with the same (u, v). Control points move as hg_seams_find says.
 */
bool hg_tessellate(const struct hg_bezier_list *patches, double tolerance, uint32_t part, struct hg_builder *builder,
                   struct hg_error *error);

#endif
