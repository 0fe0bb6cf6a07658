/* What stands behind the opaque types of the installed header. */
#ifndef HG_LIBHANGA_JOB_H
#define HG_LIBHANGA_JOB_H

#include "pipeline/stage/filter.h"

#include <hanga/hanga.h>

struct hanga_camera {
    struct hg_camera inner;
};

struct hanga_job {
    const struct hanga_stage *stage;
    void *state;

    /* Of the call that is under way. */
    struct hg_job *inner;
    struct hg_frame *frame; /* NULL outside the stage's `frame` */
    struct hg_error *error;
    bool may_change_scene;

    bool has_changed_scene;
};

/* The frame's memory or, outside a frame, the scene's. */
static inline struct hg_arena *hg_public_memory(const struct hanga_job *job)
{
    return job->frame ? &job->frame->memory : job->inner->context.memory;
}

/* Fails outside a frame, naming the function that the stage called. */
static inline bool hg_public_need_frame(const struct hanga_job *job, const char *function)
{
    return job->frame || hg_fail(job->error, "%s needs a frame; call it from the stage's frame function", function);
}

#endif
