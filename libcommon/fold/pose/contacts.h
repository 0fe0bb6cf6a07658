/* The places where the layers of a sheet rest on each other, so that springs can keep them from passing through. */
#ifndef HG_FOLD_POSE_CONTACTS_H
#define HG_FOLD_POSE_CONTACTS_H

#include "fold/pose/springs.h"

/* A point of one facet, and the next layer to one side of it. */
struct hg_contact {
    uint32_t vertices[6]; /* the corners of the point's facet, which is near the first; then those of that layer's */
    int side;             /* 1 if the point belongs in front of the layer, and -1 if behind it */
};

struct hg_contact_list {
    struct hg_contact *items;
    size_t count;
    size_t capacity;
};

/* How a contact stands in some shape. */
struct hg_gap {
    double width;          /* from the layer's plane to the point; negative on the wrong side */
    struct hg_vec3 normal; /* the unit vector along which that grows */
    double shares[6];      /* how much it grows as each vertex moves along the normal */
};

/* At most two for each corner of a facet. If memory runs out, the arena has failed. */
struct hg_contact_list hg_contacts_find(const struct hg_springs *springs, const struct hg_layers *layers,
                                        struct hg_arena *arena);

struct hg_gap hg_contact_gap(const struct hg_contact *contact, const struct hg_vec3 *shape);

/* 1 while the point lies on the layer, falling to 0 as it slides off, stands up, or is lost on the wrong side. */
double hg_contact_hold(const struct hg_contact *contact, const struct hg_vec3 *shape);

#endif
