/*
 * The loop of every stage that reads a stream: it copies all that the stage does not touch, keeps the scene, and
 * hands over one frame at a time.
 */
#ifndef HG_PIPELINE_STAGE_FILTER_H
#define HG_PIPELINE_STAGE_FILTER_H

#include "pipeline/stage/stage.h"

/* All of the main of a stage's program. Returns the exit status. */
int hg_stage_main(int argc, char **argv, const struct hg_stage *stage);

/* The loop alone, over a state that the caller has made. */
bool hg_filter_run(struct hg_command *command, const struct hg_stage *stage, void *state, struct hg_error *error);

/* Gives the context a device, if --backend asks for one. If that cannot open, or later fails, so does the frame. */
void hg_job_open_gl(struct hg_job *job);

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
