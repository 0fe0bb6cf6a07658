/*
 * Handles on the picture, by which lights are moved. A lamp that is in view has its handle where it is. Any other light
 * has it on a dial that maps all directions: its middle is light from the viewer, and its rim is light from behind.
 */
#ifndef HG_EDIT_HANDLES_H
#define HG_EDIT_HANDLES_H

#include "base/plane.h"
#include "paint/lights.h"
#include "viewer/edit/document.h"

struct hg_dial {
    struct hg_vec2 middle;
    double radius;
    double side_radius; /* of the circle of the lights that shine straight across the view */
};

struct hg_dial hg_dial_of(const struct hg_camera *camera);

struct hg_handle {
    struct hg_light light;
    size_t line; /* of the document, with its position or direction; SIZE_MAX for the light of a scene that has none */
    struct hg_vec2 place;
    bool is_on_dial;
};

struct hg_handles {
    struct hg_handle *items;
    size_t count;
    size_t capacity;
};

/* One for each [light] of the document, or if neither it nor the scene has a light, for the one that stands in. */
struct hg_handles hg_handles_find(const struct hg_document *document, const struct hg_lighting *lighting,
                                  struct hg_arena *arena);

/* The nearest within `reach` of a place, or NULL. */
const struct hg_handle *hg_handle_near(struct hg_handles handles, struct hg_vec2 place, double reach);

/*
 * Moves a handle and its light, which the document gets if it was a stand-in. A lamp on the dial keeps its distance
 * from the view's target, and one in view keeps its depth.
 */
void hg_handle_move(struct hg_handle *handle, struct hg_vec2 place, const struct hg_camera *camera,
                    struct hg_document *document);

#endif
