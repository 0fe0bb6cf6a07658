/*
 * The loop of every stage that reads a stream: it copies all that the stage does not touch, keeps the scene, and
 * hands over one frame at a time.
 */
#ifndef HG_PIPELINE_STAGE_FILTER_H
#define HG_PIPELINE_STAGE_FILTER_H

#include "pipeline/command/command.h"
#include "scene/frame.h"

/* What a stage keeps from frame to frame. Each tool defines it. */
struct hg_state;

struct hg_job {
    struct hg_command *command;
    struct hg_context context;
    struct hg_chunk_list scene_chunks; /* that the context's scene was read from, with those of users */
    struct hg_state *state;

    bool has_backend;
    struct hg_error backend_failure;
};

#define HG_LAYOUTS(...) ((const struct hg_layout *const[]){__VA_ARGS__, NULL})

/* Any of the functions may be NULL. */
struct hg_filter {
    /* Before the first frame, and again whenever the scene has changed. */
    bool (*prepare)(struct hg_job *job, struct hg_error *error);

    /* As soon as a frame's camera is known, which may be long before the stages upstream have finished with it. */
    bool (*foresee)(struct hg_job *job, const struct hg_camera *camera, struct hg_error *error);

    /* The frame's camera is set up. Afterwards the frame is written, if the program writes a stream. */
    bool (*frame)(struct hg_job *job, struct hg_frame *frame, struct hg_error *error);

    /* When the input has ended, and is known to be whole. */
    bool (*finish)(struct hg_job *job, struct hg_error *error);

    const struct hg_layout *const *uses_up; /* bulky chunks that are dropped, but for --keep */
    bool makes_frames;                      /* it takes frames without cameras, or none, and sends its own */
    bool needs_graph;                       /* without this, the edge graph is passed on but not kept */
    bool finish_needs_scene;                /* it is prepared once more, if scene chunks follow the last frame */
    bool uses_gl; /* hg_job_open_gl is called at the start, while the stages upstream are busy */
    hg_image_loader *load_image;
};

/* --keep and --drop. */
extern const struct hg_option hg_filter_options[];

bool hg_filter_run(struct hg_command *command, const struct hg_filter *filter, struct hg_state *state,
                   struct hg_error *error);

/* Gives the context a device, if --backend asks for one. If that cannot open, or later fails, so does the frame. */
void hg_job_open_gl(struct hg_job *job);

/* Removes what the stages have drawn, for a frame whose camera or mesh has changed. */
void hg_frame_forget_drawing(struct hg_frame *frame);

/* For a filter that makes frames. */
bool hg_job_send_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error);

#endif
