/* Folded paper as a scene, and back. */
#ifndef HG_FOLD_PATTERN_CONVERT_H
#define HG_FOLD_PATTERN_CONVERT_H

#include "fold/pattern/pattern.h"

/* One object of one material. Polygons are numbered as the faces, and vertices keep their numbers. */
bool hg_origami_to_scene(const struct hg_origami *origami, const char *name, struct hg_arena *arena,
                         struct hg_scene *scene, struct hg_error *error);

/* All of a scene's paper, in the order of its polygons. Fails if it has none. */
bool hg_origami_from_scene(const struct hg_scene *scene, struct hg_arena *arena, struct hg_origami *origami,
                           struct hg_error *error);

#endif
