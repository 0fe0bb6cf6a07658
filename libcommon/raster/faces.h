/* The face buffer: which triangle is seen at each pixel. Visibility is decided here, once. */
#ifndef HG_RASTER_FACES_H
#define HG_RASTER_FACES_H

#include "raster/runs.h"
#include "scene/frame.h"
#include "scene/settings.h"

enum { HG_SAMPLES = 16 };

struct hg_fragment_place {
    uint16_t x, y;
};

/*
 * Runs hold the face at each pixel's centre. A pixel on an outline also has fragments, which say what shares it,
 * so that colour stages draw no stair steps.
 */
struct hg_face_buffer {
    struct hg_runs runs;

    size_t fragment_count;
    const struct hg_fragment_place *places; /* in reading order, with those of a pixel together */
    const uint32_t *fragment_faces;         /* HG_NONE for the background */
    const uint8_t *shares;                  /* of HG_SAMPLES; a pixel's shares add up to that */
};

struct hg_face_settings {
    bool antialias;
};

extern const struct hg_option hg_face_options[];
extern const struct hg_layout hg_face_layout;

/* Draws the scene. The buffer lives in the arena, and is the same at any thread count. */
bool hg_faces_draw(const struct hg_context *context, const struct hg_face_settings *settings,
                   const struct hg_camera *camera, struct hg_arena *arena, struct hg_face_buffer *faces,
                   struct hg_error *error);

bool hg_faces_get(const struct hg_frame *frame, const struct hg_scene *scene, struct hg_face_buffer *faces,
                  struct hg_error *error);

#endif
