/* Joins a diagram's faces into a sheet. */
#ifndef HG_FOLD_PATTERN_ASSEMBLE_H
#define HG_FOLD_PATTERN_ASSEMBLE_H

#include "fold/pattern/diagram.h"

/*
 * The faces must run counter-clockwise on the sheet, and keep their order. Vertices keep theirs, less those that no
 * face uses. Where borders or cuts part the faces around a vertex, each further group gets a new one, at the end.
 * Every crease has paper on its left. One that the diagram has no line for is flat, or unassigned if it has no lines
 * at all. The result has positions if the diagram has, and no layers. It lives in the diagram's arena.
 */
bool hg_assemble(const struct hg_diagram *diagram, struct hg_origami *origami, struct hg_error *error);

/* Mirrors the sheet and the folded shape in x. Fronts stay fronts, so the creases and the layers stay as they are. */
bool hg_origami_mirror(struct hg_origami *origami, struct hg_arena *arena, struct hg_error *error);

#endif
