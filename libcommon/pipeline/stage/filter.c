#include "pipeline/stage/filter.h"

#include "gl/backend.h"
#include "pipeline/stage/sending.h"
#include "stream/reader.h"

#include <string.h>

/* A scene chunk, with memory of its own so that it can be replaced. */
struct held_chunk {
    struct hg_chunk chunk;
    struct hg_arena memory;
    struct hg_chunk newer; /* the last with its tag since the scene was read; it has no tag if none has come */
    struct hg_arena newer_memory;
};

/* How much of the scene has changed since it was last looked at. */
enum change { NO_CHANGE, POSE_CHANGED, ALL_CHANGED };

struct loop {
    const struct hg_stage *stage;
    const struct hg_callbacks *callbacks;
    struct hg_job job;
    struct hg_reader reader;
    bool history_written;
    size_t frames_read;

    HG_LIST(struct held_chunk) held;
    enum change unread, unprepared;
    struct hg_scene scene;
    struct hg_arena scene_memory, pose_memory;
    struct hg_frame frame;
    size_t chunks_sent; /* of the frame, from its start */

    /* The frame before, while it may come again. The window sends it anew for each change of an ink. */
    struct hg_frame last;
    struct hg_chunk_list last_input; /* its chunks as they came */
};

static bool writes_stream(const struct loop *loop)
{
    return loop->job.command->writes_stream;
}

/* This stage's entry in the history follows those that the stream starts with. */
static bool pass_on(struct loop *loop, const struct hg_chunk *chunk, struct hg_error *error)
{
    if (!writes_stream(loop))
        return true;
    if (!loop->history_written && !hg_chunk_is(chunk, HG_TAG_HISTORY)) {
        loop->history_written = true;
        if (!hg_command_put_history(loop->job.command, false, error))
            return false;
    }
    return hg_writer_put(&loop->job.command->writer, chunk, error);
}

/* Takes over the memory that the chunk was read into. */
static bool hold(struct loop *loop, const struct hg_chunk *chunk, struct hg_arena *memory, struct hg_error *error)
{
    size_t at = 0;
    while (at < loop->held.count && !hg_chunk_is(&loop->held.items[at].chunk, chunk->tag))
        at++;
    if (at == loop->held.count) {
        HG_PUSH(&loop->job.command->memory, &loop->held,
                (struct held_chunk){.chunk = hg_chunk_make(chunk->tag, NULL, 0)});
        loop->unread = ALL_CHANGED;
    }
    if (!hg_arena_ok(&loop->job.command->memory, error))
        return false;

    struct held_chunk *held = &loop->held.items[at];
    hg_arena_free(&held->newer_memory);
    hg_arena_adopt(&held->newer_memory, memory);
    held->newer = *chunk;
    return true;
}

/*
 * Puts the newer chunks in place. One that has come to be as it was changes no more than a pose does: a stage that
 * remakes a moving mesh passes on the old one, and then sends its own, for each frame.
 */
static void take_newer(struct loop *loop)
{
    for (size_t i = 0; i < loop->held.count; i++) {
        struct held_chunk *held = &loop->held.items[i];
        if (!held->newer.tag[0])
            continue;
        const bool is_repeated = hg_chunks_equal(&held->chunk, &held->newer);
        const bool is_pose = is_repeated || hg_chunk_is(&held->chunk, hg_vertex_layout.tag);
        loop->unread = HG_MAX(loop->unread, is_pose ? POSE_CHANGED : ALL_CHANGED);
        if (!is_repeated) {
            hg_arena_free(&held->memory);
            hg_arena_adopt(&held->memory, &held->newer_memory);
            held->chunk = held->newer;
        }
        hg_arena_free(&held->newer_memory);
        held->newer = (struct hg_chunk){0};
    }
}

/* The settings, if no other chunk has come since the scene was prepared; else NULL. */
static const struct hg_chunk *only_new_settings(const struct loop *loop)
{
    const struct hg_chunk *found = NULL;
    for (size_t i = 0; i < loop->held.count; i++) {
        const struct hg_chunk *newer = &loop->held.items[i].newer;
        if (newer->tag[0] && !hg_chunk_is(newer, hg_setting_layout.tag))
            return NULL;
        found = newer->tag[0] ? newer : found;
    }
    return loop->unread == NO_CHANGE && loop->unprepared == NO_CHANGE ? found : NULL;
}

static bool has_same_options(const struct loop *loop, const struct hg_chunk *settings)
{
    struct hg_arena scratch = {0};
    struct hg_scene newer = {0};
    newer.settings =
        hg_layout_read_rows(&hg_setting_layout, settings, &scratch, &newer.setting_count, &(struct hg_error){0});
    const struct hg_option *const *tables = loop->stage->options;
    const bool is_same = newer.settings &&
                         strcmp(hg_settings_summary(&newer, tables, &scratch),
                                hg_settings_summary(&loop->scene, tables, &scratch)) == 0 &&
                         !scratch.failed;
    hg_arena_free(&scratch);
    return is_same;
}

static void forget_last(struct loop *loop)
{
    hg_arena_free(&loop->last.memory);
    loop->last = (struct hg_frame){0};
    loop->last_input = (struct hg_chunk_list){0};
}

static bool take_scene_chunk(struct loop *loop, const struct hg_chunk *chunk, struct hg_error *error)
{
    const bool is_graph = hg_chunk_is(chunk, HG_TAG_GRAPH);
    loop->job.has_new_tables |= !hg_chunk_is(chunk, hg_vertex_layout.tag);
    if (!hg_chunk_is(chunk, hg_setting_layout.tag))
        forget_last(loop);
    if (!(is_graph && hg_job_drops(&loop->job, &hg_graph_layout)) && !pass_on(loop, chunk, error))
        return false;
    return (is_graph && !hg_stage_looks_at(loop->stage, HG_TAG_GRAPH)) || hold(loop, chunk, &loop->frame.memory, error);
}

static bool read_all(struct loop *loop, struct hg_error *error)
{
    struct hg_chunk_list *chunks = &loop->job.scene_chunks;
    *chunks = (struct hg_chunk_list){0};
    hg_arena_free(&loop->scene_memory);
    for (size_t i = 0; i < loop->held.count; i++)
        HG_PUSH(&loop->scene_memory, chunks, loop->held.items[i].chunk);

    loop->unprepared = ALL_CHANGED;
    return hg_arena_ok(&loop->scene_memory, error) && hg_scene_read(chunks, &loop->scene_memory, &loop->scene, error) &&
           hg_scene_need_mesh(&loop->scene, error);
}

/* With another number of vertices, it is no pose of the same mesh. */
static bool read_pose(struct loop *loop, struct hg_error *error)
{
    struct hg_chunk_list *chunks = &loop->job.scene_chunks;
    const size_t vertex_count = loop->scene.mesh.vertex_count;
    if (chunks->count != loop->held.count)
        return read_all(loop, error);
    for (size_t i = 0; i < chunks->count; i++)
        chunks->items[i] = loop->held.items[i].chunk;

    const struct hg_chunk *vertices = hg_chunks_find(chunks, hg_vertex_layout.tag);
    loop->unprepared = HG_MAX(loop->unprepared, POSE_CHANGED);
    return (!vertices || hg_scene_read_pose(vertices, &loop->scene, error)) &&
           (loop->scene.mesh.vertex_count == vertex_count || read_all(loop, error));
}

/* Settings that a stage has no use for wait for the next change that it has. */
static bool read_scene(struct loop *loop, struct hg_error *error)
{
    const struct hg_chunk *settings = only_new_settings(loop);
    if (settings && loop->callbacks->heeds_only_options && has_same_options(loop, settings))
        return true;

    loop->job.has_same_mesh = settings != NULL;
    take_newer(loop);
    const enum change change = loop->unread;
    loop->unread = NO_CHANGE;
    return change == NO_CHANGE || (change == POSE_CHANGED ? read_pose(loop, error) : read_all(loop, error)) ||
           hg_fail_at(error, "%s", loop->reader.name);
}

static bool prepare(struct loop *loop, struct hg_error *error)
{
    const struct hg_callbacks *callbacks = loop->callbacks;
    const enum change change = loop->unprepared;
    loop->unprepared = NO_CHANGE;
    if (change == NO_CHANGE)
        return true;

    hg_arena_free(&loop->pose_memory);
    loop->job.context.memory = &loop->scene_memory;
    if (change == ALL_CHANGED && callbacks->prepare && !callbacks->prepare(&loop->job, error))
        return false;
    loop->job.context.memory = &loop->pose_memory;
    loop->job.has_new_tables |= change == ALL_CHANGED;
    const bool ok = !callbacks->pose || callbacks->pose(&loop->job, error);
    loop->job.has_new_tables = false;
    return ok;
}

/* A frame's start, and a camera that follows it, go on at once, so that all the stages get ready together. */
static bool send_camera_ahead(struct loop *loop, struct hg_error *error)
{
    const struct hg_callbacks *callbacks = loop->callbacks;
    struct hg_frame *frame = &loop->frame;
    if (callbacks->makes_frames || frame->chunks.count != 1 || !hg_frame_has(frame, &hg_camera_layout))
        return true;

    loop->chunks_sent = 1;
    return hg_frame_load_camera(frame, error) && pass_on(loop, frame->chunks.items, error) && prepare(loop, error) &&
           (!callbacks->foresee || callbacks->foresee(&loop->job, frame, error));
}

static bool collect_frame(struct loop *loop, struct hg_error *error)
{
    struct hg_frame *frame = &loop->frame;
    loop->chunks_sent = 0;
    for (;;) {
        struct hg_chunk chunk;
        if (!hg_reader_next(&loop->reader, &frame->memory, &chunk, error))
            return false;
        if (hg_chunk_is(&chunk, HG_TAG_FRAME_END))
            return true;
        HG_PUSH(&frame->memory, &frame->chunks, chunk);
        if (!hg_arena_ok(&frame->memory, error) || !send_camera_ahead(loop, error))
            return false;
    }
}

void hg_job_open_gl(struct hg_job *job)
{
    if (!job->has_backend)
        hg_backend_open((enum hg_backend)job->command->run.backend, &job->context.gl, &job->backend_failure);
    job->has_backend = true;
}

/* The stages of a pipe open their back ends together. Only the first that gets a whole frame tells of a failure. */
static bool check_backend(const struct loop *loop, struct hg_error *error)
{
    if (loop->job.backend_failure.status == HG_DONE)
        return true;
    hg_error_set(error, loop->job.backend_failure.status, "%s", loop->job.backend_failure.message);
    return false;
}

static bool is_last_again(const struct loop *loop)
{
    const struct hg_chunk_list *input = &loop->frame.chunks;
    bool is_same = input->count > 0 && input->count == loop->last_input.count;
    for (size_t i = 0; is_same && i < input->count; i++)
        is_same = hg_chunks_equal(&input->items[i], &loop->last_input.items[i]);
    return is_same;
}

/* Takes over the frame's memory. */
static void keep_as_last(struct loop *loop, struct hg_chunk_list input)
{
    loop->last =
        (struct hg_frame){.number = loop->frame.number, .count = loop->frame.count, .chunks = loop->frame.chunks};
    loop->last_input = input;
    hg_arena_adopt(&loop->last.memory, &loop->frame.memory);
}

static bool draw_frame(struct loop *loop, struct hg_error *error)
{
    const struct hg_callbacks *callbacks = loop->callbacks;
    struct hg_frame *frame = &loop->frame;
    struct hg_gl *gl = loop->job.context.gl;
    const bool has_camera = callbacks->makes_frames || hg_frame_load_camera(frame, error);
    if (!has_camera || (callbacks->frame && !callbacks->frame(&loop->job, frame, error)) ||
        (gl && !hg_gl_ok(gl, error))) {
        if (frame->count > 1)
            hg_error_prefix(error, "frame %u", frame->number);
        return false;
    }
    return callbacks->makes_frames || !writes_stream(loop) ||
           hg_job_finish_frame(&loop->job, loop->stage->uses_up, frame, loop->chunks_sent, error);
}

static bool run_frame(struct loop *loop, const struct hg_chunk *start, struct hg_error *error)
{
    const struct hg_callbacks *callbacks = loop->callbacks;
    struct hg_frame *frame = &loop->frame;
    loop->frames_read++;
    if (!hg_layout_read(&hg_frame_layout, start, frame, error))
        return hg_fail_at(error, "%s", loop->reader.name);
    if (!read_scene(loop, error))
        return false;
    if (loop->unprepared != NO_CHANGE || frame->number != loop->last.number || frame->count != loop->last.count)
        forget_last(loop);
    if ((!callbacks->makes_frames && !pass_on(loop, start, error)) || !collect_frame(loop, error) ||
        !prepare(loop, error) || !check_backend(loop, error))
        return false;
    if (is_last_again(loop))
        return hg_job_finish_frame(&loop->job, NULL, &loop->last, loop->chunks_sent, error);

    struct hg_chunk_list input = {0};
    forget_last(loop);
    for (size_t i = 0; callbacks->heeds_only_options && i < frame->chunks.count; i++)
        HG_PUSH(&frame->memory, &input, frame->chunks.items[i]);
    const bool ok = draw_frame(loop, error);
    if (ok && callbacks->heeds_only_options)
        keep_as_last(loop, input);
    return ok;
}

static bool finish(struct loop *loop, struct hg_error *error)
{
    const struct hg_callbacks *callbacks = loop->callbacks;
    if (loop->frames_read == 0 && !callbacks->makes_frames)
        return hg_fail(error, "the stream has no frames; run meshview before this stage");

    const bool needs_scene = callbacks->makes_frames || callbacks->finish_needs_scene;
    return (!needs_scene || (read_scene(loop, error) && prepare(loop, error))) &&
           (!callbacks->finish || callbacks->finish(&loop->job, error)) &&
           (!writes_stream(loop) || hg_writer_finish(&loop->job.command->writer, error));
}

static bool run(struct loop *loop, struct hg_error *error)
{
    for (;;) {
        struct hg_chunk chunk;
        hg_arena_free(&loop->frame.memory);
        loop->frame = (struct hg_frame){0};
        if (!hg_reader_next(&loop->reader, &loop->frame.memory, &chunk, error))
            return false;

        if (hg_chunk_is(&chunk, HG_TAG_END))
            return finish(loop, error);
        const bool ok =
            hg_chunk_is(&chunk, HG_TAG_FRAME) ? run_frame(loop, &chunk, error) : take_scene_chunk(loop, &chunk, error);
        if (!ok)
            return false;
    }
}

static void free_loop(struct loop *loop)
{
    hg_reader_close(&loop->reader);
    forget_last(loop);
    hg_arena_free(&loop->frame.memory);
    hg_arena_free(&loop->pose_memory);
    hg_arena_free(&loop->scene_memory);
    for (size_t i = 0; i < loop->held.count; i++) {
        hg_arena_free(&loop->held.items[i].memory);
        hg_arena_free(&loop->held.items[i].newer_memory);
    }
}

bool hg_filter_run(struct hg_command *command, const struct hg_stage *stage, void *state, struct hg_error *error)
{
    const struct hg_callbacks *callbacks = stage->callbacks;
    struct loop loop = {.stage = stage, .callbacks = callbacks, .unread = ALL_CHANGED};
    loop.job = (struct hg_job){.command = command,
                               .context = {.scene = &loop.scene,
                                           .command_line = command->settings,
                                           .presets = command->presets,
                                           .memory = &loop.scene_memory,
                                           .threads = command->run.threads,
                                           .load_image = callbacks->load_image,
                                           .load_palette = callbacks->load_palette,
                                           .decode_image = callbacks->decode_image},
                               .state = state};

    bool ok = stage->role != HG_SINK || hg_sink_open(&loop.job.sink, command, stage->output, error);
    if (ok && callbacks->uses_gl)
        hg_job_open_gl(&loop.job);
    ok = ok && hg_reader_open(&loop.reader, hg_command_input(command), error) && run(&loop, error);

    if (callbacks->release)
        callbacks->release(&loop.job);
    hg_backend_close(loop.job.context.gl, error);
    free_loop(&loop);
    return hg_sink_close(&loop.job.sink, ok, error);
}

/* hg_tool_main hands on the program, and so all that follows it here. */
struct stage_program {
    struct hg_program program;
    const struct hg_stage *stage;
};

static bool run_stage(struct hg_command *command, struct hg_error *error)
{
    const struct hg_stage *stage = ((const struct stage_program *)command->program)->stage;
    void *state = hg_arena_allocate(&command->memory, 1, HG_MAX(stage->callbacks->state_size, 1), true);
    return hg_arena_ok(&command->memory, error) && hg_filter_run(command, stage, state, error);
}

int hg_stage_main(int argc, char **argv, const struct hg_stage *stage)
{
    const struct stage_program whole = {hg_stage_program(stage), stage};
    return hg_tool_main(argc, argv, &whole.program, stage->callbacks->run ? stage->callbacks->run : run_stage);
}
