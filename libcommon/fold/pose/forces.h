/* The springs of a sheet in some shape: how far each is from its aim, and how that changes as the vertices move. */
#ifndef HG_FOLD_POSE_FORCES_H
#define HG_FOLD_POSE_FORCES_H

#include "fold/pose/contacts.h"

/* What is asked of a bend. */
struct hg_aim {
    double angle;
    double drive; /* 0 lets it give way as a crease does, 1 holds it to the angle, and below 0 it turns freely */
};

/* How far the paper may depart from real paper. Zeroed, it does not. */
struct hg_laxity {
    double give;    /* up to 1, for rubber that stretches as readily as it folds */
    double yield;   /* up to 1, for contacts that hardly hold */
    double spacing; /* in sheets, between layers that could lie in one plane */
    bool is_ghost;  /* it has no contacts at all */
};

struct hg_load {
    const struct hg_aim *aims;     /* of each bend */
    const struct hg_vec3 *anchors; /* of each vertex, if there is a pull */
    double pull;                   /* twice the energy of the whole sheet when it is its own size from them */
    struct hg_laxity laxity;
};

/* One spring near a shape. Its energy is half the square of its excess. */
struct hg_term {
    int count; /* 0 while it is slack */
    const uint32_t *vertices;
    struct hg_vec3 slopes[6]; /* of the excess */
};

/* The terms are the struts, the bends, the stops that keep bends from going further than shut, and the contacts. */
struct hg_forces {
    const struct hg_springs *springs;
    struct hg_load load;
    struct hg_contact_list contacts;

    double *first_angles, *angles; /* of each bend: when the load was set, and in the shape that was measured last */
    double *firmness;              /* of each bend, and less while one of its facets is being crushed */
    double *strut_weights, *bend_weights;
    double stop_weight, contact_weight;
    double hardening; /* a strut's weight grows by this times the square of its strain */
};

/* If memory runs out, the arena has failed. */
struct hg_forces hg_forces_make(const struct hg_springs *springs, struct hg_arena *arena);

/* Sets the springs for shapes near this one. The load's arrays must outlast their use. */
void hg_forces_set(struct hg_forces *forces, const struct hg_vec3 *shape, const struct hg_load *load);

static inline size_t hg_forces_first_stop(const struct hg_forces *forces)
{
    return forces->springs->struts.count + forces->springs->bends.count;
}

static inline size_t hg_forces_first_contact(const struct hg_forces *forces)
{
    return hg_forces_first_stop(forces) + forces->springs->bends.count;
}

static inline size_t hg_forces_count(const struct hg_forces *forces)
{
    return hg_forces_first_contact(forces) + forces->contacts.count;
}

/* The excess of each term. Stops and contacts only push: theirs is below 0 while they do. */
void hg_forces_measure(const struct hg_forces *forces, const struct hg_vec3 *shape, double *excesses);

/* The terms in the shape that was measured last, given those excesses. */
void hg_forces_linearise(const struct hg_forces *forces, const struct hg_vec3 *shape, const double *excesses,
                         struct hg_term *terms);

#endif
