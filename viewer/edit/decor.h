/* The graftals that a scene asks for on one object, and the edits to them. */
#ifndef HG_EDIT_DECOR_H
#define HG_EDIT_DECOR_H

#include "graftal/kinds.h"
#include "graftal/requests.h"
#include "viewer/edit/document.h"

struct hg_decor {
    const struct hg_scene *scene; /* once its graftals have been placed */
    uint32_t object, first_polygon;
    struct hg_requests requests, removals; /* their polygons count from the object's first */
    struct hg_request blank;               /* the size and the tint for a new kind */
    const char *fallback;                  /* what the style gives to a scene that asks for none, if it did */
    bool has_stream;                       /* an input may bring graftals that nothing asks for */
    struct hg_planting_settings settings;  /* the lists as they were read */
    struct hg_arena *arena;
};

/*
 * `asked` has the scene's settings from before graftalplace took its own out. The object's section in the document
 * goes before them, since it may be newer. Fails if a later section would overrule that one.
 */
bool hg_decor_read(struct hg_document *document, const struct hg_scene *scene, struct hg_setting_list asked,
                   uint32_t object, struct hg_arena *arena, struct hg_decor *decor, struct hg_error *error);

/* Into the object's own section, with its lists in step. What was not edited is drawn as before. */
void hg_decor_write(const struct hg_decor *decor, struct hg_document *document);

/* One more at a point of a face, or on a polygon that looks small, as below. A new kind gets a size that suits the
 * view. */
void hg_decor_click(struct hg_decor *decor, const struct hg_kind *kind, uint32_t face, struct hg_vec3 point,
                    const struct hg_camera *camera);

/* Takes away the nearest that was placed at a point of that graftal's polygon, or else as below. */
void hg_decor_pluck_at(struct hg_decor *decor, const char *name, const struct hg_graftal *graftal);

/* One more on the polygon that a face of the scene is part of. The first stands in its middle. */
void hg_decor_place(struct hg_decor *decor, const char *name, uint32_t face);

/* Takes away the last of a kind that was placed on that polygon. */
void hg_decor_pluck(struct hg_decor *decor, const char *name, uint32_t face);

/* Takes away all of a kind. */
void hg_decor_strip(struct hg_decor *decor, const char *name);

/*
 * The decor after a drag of `up` heights of the picture; the given one stays as it is. A third of a height down leaves
 * none, and as far up gives four times as many, or for a new kind, what suits it. `amount` gets that in words.
 */
struct hg_decor hg_decor_thicken(const struct hg_decor *decor, const char *name, double up, const char **amount);

/* The nearest graftal that was placed singly and is within its height of a pixel, or NULL. `seen` hides what is behind.
 */
const struct hg_graftal *hg_single_near(const struct hg_scene *scene, const struct hg_camera *camera,
                                        struct hg_vec2 pixel, const struct hg_vec3 *seen);

struct hg_tally {
    const char *name;
    size_t all_over, singles;
};

struct hg_tallies {
    struct hg_tally *items;
    size_t count;
    size_t capacity;
};

/* How many an object has, of each kind that it has any of. */
struct hg_tallies hg_tallies_of(const struct hg_scene *scene, uint32_t object, struct hg_arena *arena);

#endif
