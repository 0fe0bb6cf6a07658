/*
 * The way that hatching runs on a mesh at rest. On a curved surface that is a smooth field of directions, which follows
 * the curvature where that is sure. A flat is ruled with straight lines.
 */
#ifndef HG_LINES_HATCHING_FIELD_H
#define HG_LINES_HATCHING_FIELD_H

#include "form/form.h"

/* The first family of strokes, and the one that crosses it at this angle. */
enum { HG_FAMILIES = 2 };
#define HG_CROSSING_ANGLE (64 * HG_DEGREE)

/* Two unit vectors in a plane. Its first rulings are square to the first. */
struct hg_ruling_axes {
    struct hg_vec3 across, along;
};

struct hg_hatch_field {
    struct hg_scene rest;
    struct hg_form form;
    struct hg_vec3 up;          /* a unit vector */
    double spacing;             /* of the closest strokes, in the model's units */
    double flowing_area;        /* of the faces that follow the field, in squares of that */
    uint32_t *flats;            /* of each face: its place among the axes, or HG_NONE if it follows the field */
    bool *is_hatched;           /* of each face */
    struct hg_vec3 *directions; /* of each fan: a unit vector, either way round */
    HG_LIST(struct hg_ruling_axes) axes;
};

/* The caller has set `rest`, `up`, `spacing` and `is_hatched`. The field must not move. */
bool hg_hatch_field_make(const struct hg_context *context, struct hg_reading reading, double unit,
                         struct hg_hatch_field *field, struct hg_error *error);

struct hg_ruling_axes hg_ruling_axes_of(struct hg_vec3 normal);

#endif
