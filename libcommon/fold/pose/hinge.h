/* Hinges: creases about which a flap of the paper is turned. */
#ifndef HG_FOLD_POSE_HINGE_H
#define HG_FOLD_POSE_HINGE_H

#include "fold/pose/forces.h"

/* A crease, and which of its two faces turns. */
struct hg_hinge {
    uint32_t bend;
    int hand; /* 0 for the bend's left facet, and 1 for its right one */
};

/* A hinge as a user writes it: A-B or X,Y, then :DEGREES, and perhaps another :DEGREES to end an animation on. */
struct hg_hinge_request {
    bool by_point;
    double place[2]; /* two vertices, or a point on the unfolded sheet */
    double degrees[2];
};

/* Reads the request at *cursor, and moves past it and any spaces. */
bool hg_hinge_scan(const char **cursor, struct hg_hinge_request *request, struct hg_error *error);

/* The crease between two vertices, with the face on its left; or the face at a point, with its nearest crease. */
bool hg_hinge_find(const struct hg_springs *springs, const struct hg_hinge_request *request, struct hg_hinge *hinge,
                   struct hg_error *error);

/* Gives one number to all the facets that hang together once the sheet is cut along the line of a crease. */
void hg_cut_along(const struct hg_springs *springs, const struct hg_bend *axis, uint32_t *pieces);

/*
 * The hinge by which a facet turns about the line of a crease: that of the facet's own flap, if the line cuts one
 * off, and otherwise the crease's, on the facet's side.
 */
struct hg_hinge hg_hinge_for_facet(const struct hg_springs *springs, uint32_t crease, uint32_t facet,
                                   struct hg_arena *arena);

/* 1 if a turn by a positive angle adds to the bend's angle, and otherwise -1. */
double hg_hinge_sense(const struct hg_springs *springs, struct hg_hinge hinge);

/* The least and the most that a hinge can turn from an angle of its bend, before the crease is shut. In radians. */
void hg_hinge_reach(const struct hg_springs *springs, struct hg_hinge hinge, double angle, double reach[2]);

/* What a pose asks of a sheet. */
struct hg_posture {
    struct hg_aim *aims; /* of each bend */
    bool *is_carried;    /* of each facet: a hinge moves it, so it has no say in where the sheet stands */
};

/* That of a shape as it is. If memory runs out, the arena has failed. */
struct hg_posture hg_posture_of(const struct hg_springs *springs, const struct hg_vec3 *shape, struct hg_arena *arena);

/*
 * Turns a hinge's face, in the direction that opens its crease, or that makes a valley of a flat one. If the creases
 * that lie in line with it cut a flap off from the rest, all of that flap's layers turn as one. Otherwise the
 * neighbours are left to their springs. Fails if the crease would be more than shut.
 */
bool hg_posture_turn(const struct hg_springs *springs, struct hg_hinge hinge, double radians,
                     struct hg_posture *posture, struct hg_error *error);

#endif
