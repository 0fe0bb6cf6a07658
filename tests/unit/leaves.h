/* Paper for the unit tests, made leaf by leaf. It need not be anything that a sheet could be folded into. */
#ifndef HG_TESTS_LEAVES_H
#define HG_TESTS_LEAVES_H

#include "support.h"

enum { MOST_LEAVES = 16 };

struct leaves {
    struct model *model;
    uint32_t count;
    struct hg_vec3 corners[MOST_LEAVES], normals[MOST_LEAVES]; /* one of each leaf */
    double area;
    int sides[MOST_LEAVES][MOST_LEAVES]; /* [a][b] is 1 if b lies against the front of a, and -1 against its back */
};

struct leaves *leaves_new(void);

/* A flat polygon, with a letter for each side. It shares any corner that is there already. x and y are on the sheet. */
void leaves_add(struct leaves *leaves, const char *assignments, const struct hg_vec3 *corners);
#define LEAF(leaves, assignments, ...) leaves_add(leaves, assignments, (const struct hg_vec3[]){__VA_ARGS__})

/* Says that one leaf lies on another, as seen from +z with both as they are now. */
void leaves_lay(struct leaves *leaves, uint32_t upper, uint32_t lower);

/* Makes the model's scene. What was added to the model after the leaves is not paper. */
void leaves_finish(struct leaves *leaves);

#endif
