/* Finds the faces of a crease pattern. */
#ifndef HG_FOLD_PATTERN_TRACING_H
#define HG_FOLD_PATTERN_TRACING_H

#include "fold/pattern/diagram.h"

/*
 * Gives a planar graph its faces. Lines that are off the paper go, and so do flat and unassigned ones that end loose. A
 * fold may end so only in a spatial pattern. Joins divide each face that is not a simple polygon. The vertices stay as
 * they are, and any faults are among them.
 *
 * Faces are numbered as ORIPA numbers them, so that the same one stays put when they are folded: by the leftmost and
 * then highest vertex from which a crease leaves with the face on its right.
 */
bool hg_trace_faces(struct hg_diagram *graph, struct hg_fault_list *faults, struct hg_error *error);

/*
 * Readies the faces that a file lists: winds them, and takes out those that are holes. False if they are not the
 * faces that its lines draw, so that they must be traced.
 */
bool hg_accept_faces(struct hg_diagram *diagram);

#endif
