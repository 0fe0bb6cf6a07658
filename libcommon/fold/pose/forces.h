/* The energy of a sheet's springs in some shape, with its first and second derivatives. */
#ifndef HG_FOLD_POSE_FORCES_H
#define HG_FOLD_POSE_FORCES_H

#include "fold/pose/cholesky.h"
#include "fold/pose/contacts.h"

/* What is asked of a bend. */
struct hg_aim {
    double angle;
    double drive; /* 0 lets it give way as a crease does, and 1 holds it to the angle */
};

struct hg_load {
    const struct hg_aim *aims;     /* of each bend */
    const struct hg_vec3 *anchors; /* of each vertex, if there is a pull */
    double pull;                   /* twice the energy of the whole sheet when it is its own size from them */
};

/* Each spring has the energy (weight × how far it is from its aim)² / 2. */
struct hg_forces {
    const struct hg_springs *springs;
    struct hg_contact_list contacts;
    struct hg_sparse stiffness; /* Gauss and Newton's stand-in for the second derivatives */
    bool couples_layers;

    struct hg_load load;
    double *first_angles, *angles; /* of each bend: when the load was set, and in the shape that was measured last */
    double *firmness;              /* of each bend, and less while one of its facets is being crushed */
    double *bend_weights, *contact_weights;
};

/* If memory runs out, the arena has failed. */
struct hg_forces hg_forces_make(const struct hg_springs *springs, const struct hg_layers *layers,
                                struct hg_arena *arena);

/* Sets the springs for shapes near this one. The load's arrays must outlast their use. */
void hg_forces_set(struct hg_forces *forces, const struct hg_vec3 *shape, const struct hg_load *load);

/* The energy, and its gradient at each vertex. */
double hg_forces_measure(const struct hg_forces *forces, const struct hg_vec3 *shape, struct hg_vec3 *gradient);

/* Factors the stiffness, damped as if by a further pull. False if that is too little. */
bool hg_forces_factor(struct hg_forces *forces, const struct hg_vec3 *shape, double damping);

#endif
