/* The surface that a batch of pixels sees: where it is, and which way it faces. */
#ifndef HG_SHADE_SURFACE_H
#define HG_SHADE_SURFACE_H

#include "paint/facing.h"
#include "paint/span.h"
#include "shade/material.h"

/* Vector code works on this many pixels, and so may write as many past the last one. */
enum { HG_SURFACE_LANES = 8, HG_SURFACE_ROOM = HG_SPAN_LENGTH + HG_SURFACE_LANES };

/*
 * Vectors are right, up and forward from the eye. Places are counted from the target, in its distances from the eye,
 * so that floats are enough for any model.
 */
struct hg_surface_span {
    int count;
    bool has_places; /* the caller says whether they are needed */
    float place[3][HG_SURFACE_ROOM];
    float normal[3][HG_SURFACE_ROOM]; /* at any length, on the side that is seen */
};

/* A face as one camera sees it. Under the flat shader, all its corners are at the centre of its polygon. */
struct hg_seen_face {
    struct hg_facing facing;
    hg_corner_floats normals[3];
    hg_corner_floats colours[3]; /* for Gouraud's shader to fill in */
    bool has_colours;
};

/* The solids' faces, from one camera. */
struct hg_surface_view {
    const struct hg_solid_shader *shader;
    const struct hg_camera *camera;
    struct hg_lens lens;
    vec3s axes[3]; /* right, up and forward */
};

struct hg_surface_view hg_surface_look(const struct hg_solid_shader *shader, const struct hg_camera *camera);

void hg_surface_see(const struct hg_surface_view *view, const struct hg_solid_material *material, uint32_t face,
                    struct hg_seen_face *seen);

/* One thread's memory of the faces that it has met in a frame, since each is met again in the next row. */
enum { HG_FACES_REMEMBERED = 1024, HG_FACE_HASH_BITS = 13 };
struct hg_face_memory {
    uint16_t next;                          /* in the ring */
    uint16_t slots[1 << HG_FACE_HASH_BITS]; /* where a face may be, by a hash of its number */
    uint32_t numbers[HG_FACES_REMEMBERED];  /* each + 1 */
    struct hg_seen_face ring[HG_FACES_REMEMBERED];
};

/* Finds the face of each stretch. They last until the next call. The memory starts zeroed. */
void hg_surface_recall(const struct hg_surface_view *view, const struct hg_batch *batch, struct hg_face_memory *memory,
                       struct hg_seen_face **seen);

/* For each pixel of a batch: the surface at its centre, or the blend of its face's colours. */
void hg_surface_find(const struct hg_batch *batch, struct hg_seen_face *const *seen, struct hg_surface_span *surface);
void hg_surface_blend(const struct hg_batch *batch, struct hg_seen_face *const *seen,
                      float colours[3][HG_SURFACE_ROOM]);

/* Appends the surface at `step` below, right of, above and left of a pixel's centre. */
enum { HG_SURFACE_PROBES = 4 };
void hg_surface_probe(const struct hg_seen_face *seen, int x, int y, float step, struct hg_surface_span *surface);

#endif
