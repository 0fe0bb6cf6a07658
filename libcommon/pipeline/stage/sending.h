/* What a stage sends down the pipe: frames, less the chunks that it drops, and scene chunks that replace others. */
#ifndef HG_PIPELINE_STAGE_SENDING_H
#define HG_PIPELINE_STAGE_SENDING_H

#include "pipeline/stage/stage.h"

/* Sends a frame's chunks after the first `chunks_sent`, and its end. `used_up` ends with NULL, or is NULL. */
bool hg_job_finish_frame(struct hg_job *job, const struct hg_layout *const *used_up, struct hg_frame *frame,
                         size_t chunks_sent, struct hg_error *error);

/* Removes what the stages have drawn, for a frame whose camera or mesh has changed. */
void hg_frame_forget_drawing(struct hg_frame *frame);

/* For a filter that makes frames. */
bool hg_job_send_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error);

/* The same, as the callback of one that may have replaced the mesh, and so made any drawing out of date. */
bool hg_job_pass_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error);

/* Sends a scene chunk of one record. It replaces the one that went before. */
bool hg_job_send(struct hg_job *job, const struct hg_layout *layout, const void *record, struct hg_error *error);

/* The same for a chunk with a row for each record. */
bool hg_job_send_rows(struct hg_job *job, const struct hg_layout *layout, const void *records, size_t count,
                      struct hg_error *error);

/* Sends the scene's settings but for those of a table, which the stage has carried out. `added` may be NULL. */
bool hg_job_send_settings(struct hg_job *job, const struct hg_option *done, const struct hg_setting *added,
                          struct hg_error *error);

/* In `pose`: sends a mesh to replace the one that has come. If that has only moved, just the positions go. */
bool hg_job_send_mesh(struct hg_job *job, const struct hg_scene *made, struct hg_error *error);

#endif
