/* A shot: the camera of every frame, from meshview's options and the scene's own cameras. */
#ifndef HG_SCENE_SHOT_H
#define HG_SCENE_SHOT_H

#include "scene/settings.h"

/* What describes one camera, on the command line or in a scene's [camera] section. */
struct hg_lens_settings {
    struct hg_vec3 eye, target, up;
    double fov, ortho;
    double oblique[2];
};

enum hg_fitted_part { HG_FIT_AUTO, HG_FIT_SUBJECT, HG_FIT_ALL };

enum hg_named_view {
    HG_VIEW_AUTO,
    HG_VIEW_FRONT,
    HG_VIEW_BACK,
    HG_VIEW_SIDE,
    HG_VIEW_RIGHT,
    HG_VIEW_LEFT,
    HG_VIEW_TOP,
    HG_VIEW_BOTTOM,
    HG_VIEW_ISOMETRIC
};

struct hg_shot_settings {
    int size[2];
    const char *camera;
    int named_view;
    bool parallel;
    double azimuth, elevation, fill, near;
    int fit;
    struct hg_vec3 model_up, model_front;
    int turntable;
    int frames[2];
};

extern const struct hg_option hg_lens_options[];
extern const struct hg_option hg_shot_options[], hg_frame_options[]; /* both of struct hg_shot_settings */

/* The view with nothing chosen: from +z toward the origin, with y up. */
extern const struct hg_view hg_default_view;

/* The depth of the clipping plane, where no option gives it. */
static inline double hg_usual_near(const struct hg_view *view)
{
    return 1e-4 * hg_distance(view->eye, view->target);
}

/* Puts the settings that were given into a view. */
void hg_lens_apply(const struct hg_lens_settings *lens, struct hg_view *view);

struct hg_shot {
    uint32_t frame_count;
    uint32_t first, last; /* the frames that are wanted; `last` may be past the end */
    struct hg_shot_settings settings;
    HG_LIST(struct hg_scene_camera) keys; /* at least one, in order of their frames */
    uint32_t *key_frames;
};

bool hg_shot_plan(const struct hg_context *context, struct hg_shot *shot, struct hg_error *error);

/* The view some frames later, or earlier, on a turntable of so many frames about its up axis. 0 is no turntable. */
struct hg_view hg_view_turned(struct hg_view view, double frames, int turntable);

/* The camera of a frame, set up. Keys are joined by a smooth curve. */
bool hg_shot_camera(const struct hg_shot *shot, uint32_t frame, struct hg_camera *camera, struct hg_error *error);

#endif
