/* How one graftal stands toward the eye. */
#ifndef HG_GRAFTAL_STANCE_H
#define HG_GRAFTAL_STANCE_H

#include "graftal/sprouts.h"

struct hg_stand {
    const struct hg_habit *habit;
    const struct hg_sprout *sprout;
    struct hg_vec3 up;   /* its object's, a unit vector */
    struct hg_vec3 view; /* the unit direction in which it is seen */
    double height;
    double aspect; /* the texture's width over its height */
};

struct hg_stood {
    struct hg_vec3 corners[3]; /* the texture's top left, top right and bottom left */
    float alpha;
};

/*
 * The paper's frame: its foot runs from p + s x to p - s x, where x is the unit vector along n × v, and its top is
 * s n above that. That is for a texture twice as wide as it is high. x is lost where n points along v, and would spin
 * near there, so a graftal fades out before it does.
 */
struct hg_stood hg_stand_upright(const struct hg_stand *stand);

/* Square to the view, with its top toward the top of the picture, which `sky` points to. */
struct hg_stood hg_stand_facing(const struct hg_stand *stand, struct hg_vec3 sky);

#endif
