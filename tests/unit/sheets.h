/* Small sheets of folded paper, each the object "sheet" of a scene. */
#ifndef HG_TESTS_SHEETS_H
#define HG_TESTS_SHEETS_H

#include "support.h"

/* A triangular face: its vertices, and the assignments of the sides that follow them. */
struct face {
    uint32_t corners[3];
    const char *sides;
};

/* Of up to four faces. */
struct model *sheet_of(const struct hg_vec2 *points, const struct hg_vec3 *folded, size_t vertex_count,
                       const struct face *faces, uint32_t count);

/* Vertex 2 stays on the y axis, and vertex 3 is folded about the x axis by some degrees toward +z. */
struct model *single_fold(const char *sides, double degrees);

/* Creases leave vertex 0 at 0°, 60°, 180° and 300°, and the first is the only mountain. */
struct model *birds_foot(void);

#endif
