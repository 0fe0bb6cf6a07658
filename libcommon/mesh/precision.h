/* Precision: how exactly a mesh's coordinates were written, as far as their digits tell. */
#ifndef HG_MESH_PRECISION_H
#define HG_MESH_PRECISION_H

#include "scene/scene.h"

/*
 * How far along one axis rounding may have parted two points that were meant to be one. It allows for floats and for
 * few decimals, and is from two millionths to about a thousandth of the mesh's size. A gap of one whole step between
 * short numbers was meant, and is more than this.
 */
double hg_mesh_precision(const struct hg_mesh *mesh);

/* The same, along a unit vector. */
static inline double hg_precision_along(double precision, struct hg_vec3 direction)
{
    return precision * (fabs(direction.x) + fabs(direction.y) + fabs(direction.z));
}

#endif
