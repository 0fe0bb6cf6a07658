/* Panels: polygons of paper that no fold parts. */
#ifndef HG_MESH_PANELS_H
#define HG_MESH_PANELS_H

#include "scene/scene.h"

/*
 * For each polygon, the first one that can be reached from it across joins, or also across flat creases. One that is
 * not paper has itself. If memory runs out, the arena has failed.
 */
const uint32_t *hg_panels_find(const struct hg_scene *scene, bool across_flat_creases, struct hg_arena *arena);

#endif
