/* A frame: its number, its camera, and the chunks that the stages have made of it so far. */
#ifndef HG_SCENE_FRAME_H
#define HG_SCENE_FRAME_H

#include "scene/scene.h"

struct hg_frame {
    uint32_t number;
    uint32_t count; /* of the whole animation's frames, whether or not the stream holds them all */
    struct hg_camera camera;
    struct hg_chunk_list chunks;
    struct hg_arena memory; /* freed when the frame has been written */
};

extern const struct hg_layout hg_frame_layout;  /* of struct hg_frame */
extern const struct hg_layout hg_camera_layout; /* of struct hg_camera */

bool hg_frame_has(const struct hg_frame *frame, const struct hg_layout *layout);

/* Reads one of the frame's chunks into a struct. If it is missing, the error names the tool that makes it. */
bool hg_frame_get(const struct hg_frame *frame, const struct hg_layout *layout, void *record, struct hg_error *error);

/* Adds a chunk, in place of any with its tag. Fails if the frame's memory has run out at any point. */
bool hg_frame_put(struct hg_frame *frame, const struct hg_layout *layout, const void *record, struct hg_error *error);

/* Reads the camera chunk into frame->camera. */
bool hg_frame_load_camera(struct hg_frame *frame, struct hg_error *error);

#endif
