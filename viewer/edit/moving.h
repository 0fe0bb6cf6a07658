/* Writes a move of a piece into the keys that it has, and adds the models that the window is given. */
#ifndef HG_EDIT_MOVING_H
#define HG_EDIT_MOVING_H

#include "viewer/edit/pieces.h"

/* A piece as it stands in the scene. */
struct hg_presence {
    struct hg_vec3 up;
    struct hg_vec3 foot;
    struct hg_box bounds; /* along the level axes */
    double height, width;
};

/* False if it has no face in the scene. */
bool hg_piece_presence(const struct hg_tableau *tableau, const char *piece, struct hg_presence *presence);

/* A piece grows and turns about its foot, and then it shifts. */
struct hg_nudge {
    double factor;
    double angle; /* about the up axis, in radians */
    struct hg_vec3 way;
    enum { HG_KEEPS_SUPPORT, HG_LANDS, HG_LEAVES_SUPPORT, HG_IS_CARRIED } footing;
    const char *support; /* that it lands on */
};

struct hg_pose hg_nudge_pose(const struct hg_nudge *nudge, const struct hg_presence *presence);

/* What stands on it goes along, unless it only grows. Fails for scattered copies, which cannot shift together. */
bool hg_piece_nudge(const struct hg_tableau *tableau, const char *piece, const struct hg_presence *presence,
                    const struct hg_nudge *nudge, struct hg_error *error);

/* How far it is held above what it stands on. */
double hg_piece_lift(const struct hg_tableau *tableau, const char *piece);

/* Where a model is to go. */
struct hg_landing {
    struct hg_vec3 point;
    const char *support; /* that it is on, or NULL */
    double room;         /* the height that the picture takes in there */
    struct hg_view view;
};

/* `key` is "file" or "prop". Returns the new piece. */
const char *hg_piece_add(const struct hg_tableau *tableau, const char *key, const char *value,
                         const struct hg_landing *landing);

/* Whether a prop goes under all that there is, wherever it is asked for; and whether it belongs in the air. */
bool hg_prop_is_floor(const char *prop);
bool hg_prop_flies(const char *prop);

#endif
