/* The face buffer: which triangle is seen at each pixel. */
#ifndef HG_RASTER_FACES_H
#define HG_RASTER_FACES_H

#include "raster/runs.h"
#include "raster/scan.h"
#include "raster/stacking.h"
#include "scene/settings.h"

/*
 * Runs hold the face at each pixel's centre. A pixel on an outline also has fragments, which say what shares it,
 * so that colour stages draw no stair steps.
 */
struct hg_face_buffer {
    struct hg_runs runs;

    size_t fragment_count;
    const struct hg_pixel_place *places; /* in reading order, with those of a pixel together */
    const uint32_t *fragment_faces;      /* HG_NONE for the background */
    const uint8_t *shares;               /* of HG_SAMPLES; a pixel's shares add up to that */
};

extern const struct hg_layout hg_face_layout;

/* The nearness of a fragment's face at its pixel; -infinity for the background. */
float hg_face_nearness(const struct hg_mesh *mesh, const struct hg_camera *camera, uint32_t face,
                       struct hg_pixel_place place);

/*
 * For each face, and before them the background, at -infinity: its plane on the screen. Only those that the runs hold
 * are filled in. NULL if memory runs out.
 */
const struct hg_slope *hg_faces_slopes(const struct hg_mesh *mesh, const struct hg_camera *camera,
                                       const struct hg_runs *runs, struct hg_arena *arena);

/* The first fragment that is at this pixel, or after it in reading order. */
size_t hg_faces_first_fragment(const struct hg_face_buffer *faces, int x, int y);

/* Adds up the colours of a pixel's fragments. It starts zeroed. */
struct hg_pixel_mix {
    unsigned sums[4];
};

static inline void hg_pixel_mix_add(struct hg_pixel_mix *mix, const uint8_t rgba[4], unsigned share)
{
    const unsigned weight = share * rgba[3];
    for (int c = 0; c < 3; c++)
        mix->sums[c] += weight * rgba[c];
    mix->sums[3] += weight;
}

/* Leaves the pixel as it is if all the fragments were clear. */
static inline void hg_pixel_mix_store(const struct hg_pixel_mix *mix, uint8_t *pixel, uint32_t channels)
{
    const unsigned weight = mix->sums[3];
    for (int c = 0; c < 3 && weight; c++)
        pixel[c] = (uint8_t)((mix->sums[c] + weight / 2) / weight);
    if (channels == 4 && weight)
        pixel[3] = (uint8_t)((weight + HG_SAMPLES / 2) / HG_SAMPLES);
}

bool hg_faces_get(const struct hg_frame *frame, const struct hg_scene *scene, struct hg_face_buffer *faces,
                  struct hg_error *error);

#endif
