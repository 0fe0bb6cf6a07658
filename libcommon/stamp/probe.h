/* Asks the face buffer how much of a particle's place is in view, and the colour image what colour it has there. */
#ifndef HG_STAMP_PROBE_H
#define HG_STAMP_PROBE_H

#include "raster/faces.h"

#include <cglm/struct/vec3.h>

/* A frame, as its particles see it. */
struct hg_probe {
    const struct hg_scene *scene;
    const struct hg_camera *camera;
    const struct hg_stacking *stacking;
    const struct hg_image *image;
    struct hg_run_index faces;
    const struct hg_slope *slopes; /* from hg_faces_slopes */
};

/* If memory runs out, the arena has failed. */
struct hg_probe hg_probe_make(const struct hg_scene *scene, const struct hg_camera *camera, const struct hg_runs *faces,
                              struct hg_arena *arena);

/* A point of a face, or of the background. */
struct hg_probed {
    uint32_t face; /* HG_NONE for the background */
    struct hg_screen_point centre;
    struct hg_plane plane; /* of the face */
};

struct hg_sighting {
    float share; /* of the disc that shows the particle's own surface */
    vec3s colour;
};

/*
 * Looks at a disc around a point. A single pixel would turn from seen to
 * hidden between two frames; a disc does so by degrees, and takes no colour from what hides it.
 */
struct hg_sighting hg_probe_disc(const struct hg_probe *probe, const struct hg_probed *own, double radius);

#endif
