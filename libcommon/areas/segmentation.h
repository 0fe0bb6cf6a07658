/*
 * Finds the areas of colour on a dissected mesh, as a printmaker would see them. Neighbours with nearly one colour make
 * a region. A region then joins one beside it if it is only that one's light or shade, or if it is too small for how
 * little it stands out.
 */
#ifndef HG_AREAS_SEGMENTATION_H
#define HG_AREAS_SEGMENTATION_H

#include "areas/clusters.h"

/* The label of a face that has no spacing, and so takes no part. */
enum { HG_UNLABELLED = HG_MAX_CLUSTERS };

/* What a mark is measured against. */
struct hg_segmentation {
    const double *sizes; /* for each face, of the thing that it is on */
    const struct hg_clusters *fine;
    size_t most_colours;
};

/* Labels the leaves, whose colours are in Oklab, and returns the colour of each label. The dissection's arena may fail.
 */
struct hg_clusters hg_segment(struct hg_dissection *dissection, const struct hg_segmentation *request);

#endif
