/* Folding leaves a model at any angle, and either way round. This guesses how its designer would stand it. */
#ifndef HG_FOLD_PATTERN_DISPLAY_H
#define HG_FOLD_PATTERN_DISPLAY_H

#include "scene/scene.h"

/*
 * Gives a scene of one sheet, if that lies flat in the x-y plane, the settings model-up and model-front. No vertex
 * moves, so only a fitted view is changed. Up is the axis about which the outline is nearly its own mirror image, with
 * the end that has the most layers at the bottom. The front is the side that shows more faces and colours.
 * One that has been shaped in space stands on z, and gets the azimuth and the elevation that show most of it.
 */
bool hg_display_paper(struct hg_scene *scene, bool is_shaped, struct hg_arena *arena, struct hg_error *error);

#endif
