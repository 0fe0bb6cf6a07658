/* The handles of a chosen piece, and what a drag on it or on them comes to. Places are in pixels of a picture. */
#ifndef HG_EDIT_GRIPS_H
#define HG_EDIT_GRIPS_H

#include "base/plane.h"
#include "viewer/edit/moving.h"

enum hg_grip { HG_GRIP_TURN, HG_GRIP_SCALE, HG_GRIP_LIFT, HG_GRIP_BODY, HG_NO_GRIP };

enum { HG_RING_POINTS = 48 };

struct hg_grips {
    bool is_in_view;
    struct hg_vec2 foot;
    struct hg_vec2 knobs[HG_GRIP_BODY];
    struct hg_vec2 ring[HG_RING_POINTS]; /* level, around the foot */
    double radius;                       /* of that, in the scene */
};

/* The knobs stay in the picture, and clear of a small piece. `pixel` is the width of one pixel of the screen. */
struct hg_grips hg_grips_of(const struct hg_presence *presence, const struct hg_camera *camera, double pixel);

/* The knob that is within reach of a place; else HG_NO_GRIP. */
enum hg_grip hg_grip_near(const struct hg_grips *grips, struct hg_vec2 place, double reach);

/* A piece that is held. All lives in the tableau's arena. */
struct hg_hold {
    struct hg_tableau tableau;
    const char *piece;
    struct hg_presence presence;
    struct hg_camera camera;
    struct hg_grips grips;
    enum hg_grip grip;
    struct hg_vec2 start;

    bool *is_moving;       /* of each object: it is in the piece, or goes with it */
    const char **supports; /* of each: the name to stand on it by; NULL if it is no ground for the piece */
    bool flies;
    double lift;
};

/* Fills in what follows `start`. False if memory runs out. */
bool hg_hold_start(struct hg_hold *hold);

/* The body lands on wider things that come under it, unless it `stays_level`. */
struct hg_nudge hg_hold_nudge(const struct hg_hold *hold, struct hg_vec2 place, bool stays_level);

/* On what is seen at a place; or else on the scene's lowest level; or else, and if it `flies`, in the air. */
struct hg_landing hg_landing_at(const struct hg_tableau *tableau, const struct hg_camera *camera, struct hg_vec2 place,
                                bool flies);

#endif
