/* Folded paper as a scene, and back. */
#ifndef HG_FOLD_PATTERN_CONVERT_H
#define HG_FOLD_PATTERN_CONVERT_H

#include "fold/pattern/pattern.h"

/* One object of one material. Polygons are numbered as the faces, and vertices keep their numbers. */
bool hg_origami_to_scene(const struct hg_origami *origami, const char *name, struct hg_arena *arena,
                         struct hg_scene *scene, struct hg_error *error);

/*
 * All of a scene's paper, in the order of its polygons. Fails if it has none. A polygon that is bent by more than
 * `flatness`, a share of the paper's size, is divided into its triangles by joins. So is a concave one, unless all lies
 * in the plane z = 0.
 */
bool hg_origami_from_scene(const struct hg_scene *scene, double flatness, struct hg_arena *arena,
                           struct hg_origami *origami, struct hg_error *error);

/* As the shape has it, in degrees, and positive for a valley. */
double hg_origami_fold_angle(const struct hg_origami *origami, const struct hg_crease *crease);

#endif
