/* Flat tones: a surface cut into a few hard-edged areas by how it faces the light, as a carver would cut it. */
#ifndef HG_PAINT_TONES_H
#define HG_PAINT_TONES_H

#include "paint/facing.h"
#include "paint/gradation.h"

/* How one object takes them in one frame. */
struct hg_toning {
    struct hg_vec3 toward; /* a unit vector, to all its lights together */
    vec2s origin;          /* of its dabs, on the screen */
    float cell;            /* the room for each, in pixels */
    float reach;           /* how far they stray past a tone's edge, as a cosine */
    uint32_t seed;
};

/* With a `noise` of 0 there are no dabs. */
struct hg_toning hg_toning_of(const struct hg_gradation *gradation, double noise);

/* What a face gives tone_shade(). */
struct hg_face_light {
    vec3s cosines; /* at its corners, on the side that is seen */
    float reach;   /* 0 on a flat, where dabs would have no edge to gather at */
};

struct hg_face_light hg_face_light_of(const struct hg_toning *toning, const struct hg_corner_normals *normals,
                                      bool is_back);

/* A face spans several rows, so each thread remembers the last ones that it has set up in a frame. Zeros are none. */
enum { HG_REMEMBERED_FACES = 2048 };

struct hg_toned_face {
    struct hg_local_weights weights;
    struct hg_face_light light;
    uint32_t number; /* of the face, plus 1 */
};

struct hg_toned_mesh {
    const struct hg_mesh *mesh;
    const struct hg_corner_normals *normals; /* of each face */
    const struct hg_lens *lens;
    struct hg_toned_face *remembered;
};

/* Sets the shades of a batch's pixels. */
void hg_tones_shade(const struct hg_toning *toning, const struct hg_toned_mesh *toned, const struct hg_batch *batch,
                    struct hg_span *span);

#endif
