/* Scenery for a lone model: which suits it, where its ground lies, and the sky behind that. */
#ifndef HG_PAINT_SCENERY_H
#define HG_PAINT_SCENERY_H

#include "paint/palette.h"

/* In the order of the option's choices. A sunset is the sky's two bands and the mist, with no land. */
enum hg_scenery_kind { HG_SCENERY_AUTO, HG_SUNSET, HG_PLAIN, HG_OPEN_SKY, HG_SHORE, HG_NIGHT, HG_RAIN, HG_SNOW };

/* Places are in whole thousandths of the picture's width and height, so a view that only turns keeps its backdrop. */
struct hg_scenery {
    int kind;
    int has_own_depths;     /* the user has placed the sky's bands */
    int is_grounded;        /* the subject stands in the picture, and has no ground of its own */
    int horizon;            /* the far edge of the ground */
    int feet[2], spread[2]; /* the middle and the radii of the ellipse that the subject stands on */
    uint32_t seed;
};

struct hg_backdrop_settings;

/* Whether a scene file has put several models together, as the names of their objects tell. */
bool hg_is_composition(const struct hg_scene *scene);

/* Its author has tuned it to the gradation, whose strengths of light mean nothing to flat tones. So it keeps its look.
 */
static inline bool hg_is_lit_by_hand(const struct hg_scene *scene)
{
    return scene->light_count > 0 && hg_is_composition(scene);
}

/* If memory runs out, that of the context has failed. */
struct hg_scenery hg_scenery_choose(const struct hg_context *context, const struct hg_backdrop_settings *settings,
                                    vec3s subject);

struct hg_scenery hg_scenery_place(struct hg_scenery chosen, const struct hg_scene *scene,
                                   const struct hg_camera *camera);

/* What the options of the backdrop's sky stand for, where they are not set. */
struct hg_scenery_sky {
    vec3s wash, top, horizon;
    double depth, horizon_level, horizon_depth;
};

struct hg_scenery_sky hg_scenery_sky(const struct hg_scenery *scenery, const struct hg_palette *palette);

#endif
