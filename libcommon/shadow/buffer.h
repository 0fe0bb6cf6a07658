/* Fills the shadow buffer: a ray for each pixel and light, and HG_SAMPLES of them where a shadow ends. */
#ifndef HG_SHADOW_BUFFER_H
#define HG_SHADOW_BUFFER_H

#include "raster/shadows.h"
#include "shadow/casters.h"

/* One frame. */
struct hg_shadow_view {
    const struct hg_casters *casters;
    const struct hg_camera *camera;
    struct hg_run_index faces;
    struct hg_shadows shadows;                     /* whose runs hg_shadows_cast fills */
    struct hg_light lights[HG_MOST_SHADOW_LIGHTS]; /* in their order */
};

/* Chooses the lights, and lays the ground if there is to be one. If memory runs out in either, the arena has failed. */
struct hg_shadow_view hg_shadows_look(const struct hg_casters *casters, const struct hg_camera *camera,
                                      const struct hg_runs *faces, bool has_ground, struct hg_arena *arena);
void hg_shadows_cast(struct hg_shadow_view *view, int threads, struct hg_arena *arena);

/* Gives the view its runs, from those of bands of rows. */
void hg_shadows_join_bands(struct hg_shadow_view *view, const struct hg_run_list *bands, size_t count,
                           struct hg_arena *arena);

/* Where the line of sight through a point of the picture meets the plane of a face, or for HG_NONE the ground. */
bool hg_shadows_meet(const struct hg_shadow_view *view, uint32_t face, struct hg_vec2 place, struct hg_vec3 *point);

/* What is seen at the centre of a pixel. */
struct hg_receiver hg_shadows_receiver(const struct hg_shadow_view *view, int x, int y);

#endif
