/* The places where paper presses on paper, so that springs can keep it from passing through. */
#ifndef HG_FOLD_POSE_CONTACTS_H
#define HG_FOLD_POSE_CONTACTS_H

#include "fold/pose/springs.h"

/* In sheets: a wider gap needs no contact yet. */
#define HG_NEAR_GAP 1e-3

/* A point of one facet, which must stay to one side of a point of another. */
struct hg_contact {
    uint32_t vertices[6];  /* the corners of both */
    double shares[6];      /* the first point's barycentric coordinates, and minus the second one's */
    struct hg_vec3 normal; /* toward that side */
    double margin;         /* the gap that they should keep */
    double gap;            /* when it was found, less the margin */
    uint32_t facets[2];
};

struct hg_contact_list {
    struct hg_contact *items;
    size_t count;
    size_t capacity;
};

/* A shape, and one shortly before it, which tells on what side of each other its facets belong. */
struct hg_movement {
    const struct hg_springs *springs;
    const struct hg_layers *layers; /* tells it too, for layers that are still together; or NULL */
    const struct hg_vec3 *before, *now;
    const struct hg_contact_list *known; /* if not NULL, only the facets of these are tried */
    double spacing;                      /* the margin of layers whose order is known */
    double widest_gap;                   /* that is of interest; below 0 for those that have gone through */
};

/* The worst few for each facet. Adds the pairs that it has tried to `work`. If memory runs out, the arena has failed.
 */
struct hg_contact_list hg_contacts_find(const struct hg_movement *movement, double *work, struct hg_arena *arena);

/* Less the margin, in a shape near the one that it was found in. */
static inline double hg_contact_gap(const struct hg_contact *contact, const struct hg_vec3 *shape)
{
    double gap = -contact->margin;
    for (int k = 0; k < 6; k++)
        gap += contact->shares[k] * hg_dot(contact->normal, shape[contact->vertices[k]]);
    return gap;
}

#endif
