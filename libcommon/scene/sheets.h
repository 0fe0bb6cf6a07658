/* A scene's sheets of paper, unfolded and laid side by side in the plane z = 0, with their fronts toward +z. */
#ifndef HG_SCENE_SHEETS_H
#define HG_SCENE_SHEETS_H

#include "base/extent.h"
#include "scene/scene.h"

struct hg_sheet_place {
    struct hg_vec2 offset;
    double scale;
};

/* The first sheet keeps its own coordinates. The others are made as large, and follow it in rows. */
struct hg_open_sheets {
    size_t count;
    const uint32_t *objects;             /* of each polygon; HG_NONE unless it is paper and has a face */
    const struct hg_sheet_place *places; /* of each object */
    struct hg_extent bounds;             /* of them all */
};

/* There are none if the scene has no paper, or if memory runs out; then the arena has failed. */
struct hg_open_sheets hg_sheets_open(const struct hg_scene *scene, struct hg_arena *arena);

/* The same, but a scene without paper is an error. */
bool hg_sheets_need(const struct hg_scene *scene, struct hg_arena *arena, struct hg_open_sheets *sheets,
                    struct hg_error *error);

static inline struct hg_vec2 hg_sheet_place_point(struct hg_sheet_place place, struct hg_vec2 point)
{
    return hg_add2(hg_scale2(point, place.scale), place.offset);
}

#endif
