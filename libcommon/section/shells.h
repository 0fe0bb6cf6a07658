/* Shells: the sets of faces that plain edges join, and how nearly each encloses a solid. */
#ifndef HG_SECTION_SHELLS_H
#define HG_SECTION_SHELLS_H

#include "scene/scene.h"

enum hg_closure { HG_CLOSED, HG_HAS_HOLES, HG_OPEN };

struct hg_shells {
    uint32_t *of_face; /* a shell has the number of its first face */
    uint8_t *closures; /* by that number */
};

/* Faces are joined only if their objects have the same one of `kinds`. If memory runs out, the arena has failed. */
struct hg_shells hg_shells_find(const struct hg_scene *scene, const uint32_t *kinds, struct hg_arena *arena);

#endif
