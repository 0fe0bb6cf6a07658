/* Recovers the sheet of a shape that came folded. */
#ifndef HG_FOLD_PATTERN_UNFOLD_H
#define HG_FOLD_PATTERN_UNFOLD_H

#include "fold/pattern/diagram.h"

/*
 * Winds each piece as its first face is wound, and lays its faces out flat, as the diagram's corner points. Pieces
 * lie side by side. A surface that does not open flat, such as a closed box, gets cuts where it must, with a warning.
 */
bool hg_unfold(struct hg_diagram *diagram, struct hg_error *error);

#endif
