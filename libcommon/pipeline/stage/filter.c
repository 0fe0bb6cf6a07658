#include "pipeline/stage/filter.h"

#include "gl/backend.h"
#include "stream/reader.h"

#include <string.h>

struct filter_settings {
    bool keep;
    unsigned drop;
};

/* What the stages draw in a frame, and then the one scene chunk that most of them can do without. */
enum { DRAWN_COUNT = 9 };
static const char *const droppable[] = {
    "FACE", "LINE", "REFI", "SEGM", "STRK", "COLR", "FILL", "RULE", "VEIL", [DRAWN_COUNT] = HG_TAG_GRAPH, NULL};

#define HG_SETTINGS struct filter_settings
const struct hg_option hg_filter_options[] = {
    {HG_OPTION("keep", flag, keep, NULL), .help = "pass on the chunks that this stage has used up"},
    {HG_OPTION("drop", set, drop, NULL), .choices = droppable, .help = "leave out chunks that no later stage needs"},
    {0},
};
#undef HG_SETTINGS

/* A scene chunk, with memory of its own so that it can be replaced. */
struct held_chunk {
    struct hg_chunk chunk;
    struct hg_arena memory;
};

struct loop {
    const struct hg_filter *filter;
    struct hg_job job;
    struct hg_reader reader;
    bool history_written;
    size_t frames_read;

    HG_LIST(struct held_chunk) held;
    bool scene_is_read, is_prepared;
    struct hg_scene scene;
    struct hg_arena scene_memory;
    struct hg_frame frame;
    size_t chunks_sent; /* of the frame, from its start */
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
    if (at == loop->held.count)
        HG_PUSH(&loop->job.command->memory, &loop->held, (struct held_chunk){0});
    if (!hg_arena_ok(&loop->job.command->memory, error))
        return false;

    struct held_chunk *held = &loop->held.items[at];
    hg_arena_free(&held->memory);
    hg_arena_adopt(&held->memory, memory);
    held->chunk = *chunk;
    loop->scene_is_read = loop->is_prepared = false;
    return true;
}

static bool take_scene_chunk(struct loop *loop, const struct hg_chunk *chunk, struct hg_error *error)
{
    const bool is_graph = hg_chunk_is(chunk, HG_TAG_GRAPH);
    struct filter_settings settings = {0};
    hg_command_settings(loop->job.command, hg_filter_options, &settings);
    if (!(is_graph && settings.drop & 1U << DRAWN_COUNT) && !pass_on(loop, chunk, error))
        return false;
    return (is_graph && !loop->filter->needs_graph) || hold(loop, chunk, &loop->frame.memory, error);
}

static bool read_scene(struct loop *loop, struct hg_error *error)
{
    if (loop->scene_is_read)
        return true;

    struct hg_chunk_list *chunks = &loop->job.scene_chunks;
    *chunks = (struct hg_chunk_list){0};
    loop->scene_is_read = true;
    hg_arena_free(&loop->scene_memory);
    for (size_t i = 0; i < loop->held.count; i++)
        HG_PUSH(&loop->scene_memory, chunks, loop->held.items[i].chunk);

    return (hg_arena_ok(&loop->scene_memory, error) &&
            hg_scene_read(chunks, &loop->scene_memory, &loop->scene, error) &&
            hg_scene_need_mesh(&loop->scene, error)) ||
           hg_fail_at(error, "%s", loop->reader.name);
}

static bool prepare(struct loop *loop, struct hg_error *error)
{
    const bool was_prepared = loop->is_prepared;
    loop->is_prepared = true;
    return was_prepared || !loop->filter->prepare || loop->filter->prepare(&loop->job, error);
}

static bool finish_frame(struct hg_job *job, const struct hg_layout *const *used_up, struct hg_frame *frame,
                         size_t chunks_sent, struct hg_error *error)
{
    struct filter_settings settings = {0};
    hg_command_settings(job->command, hg_filter_options, &settings);
    for (; used_up && *used_up && !settings.keep; used_up++)
        hg_chunks_remove(&frame->chunks, (*used_up)->tag);
    for (size_t i = 0; i < DRAWN_COUNT; i++)
        if (settings.drop & 1U << i)
            hg_chunks_remove(&frame->chunks, droppable[i]);

    for (size_t i = chunks_sent; i < frame->chunks.count; i++)
        if (!hg_writer_put(&job->command->writer, &frame->chunks.items[i], error))
            return false;
    return hg_writer_mark(&job->command->writer, HG_TAG_FRAME_END, error);
}

void hg_frame_forget_drawing(struct hg_frame *frame)
{
    for (size_t i = 0; i < DRAWN_COUNT; i++)
        hg_chunks_remove(&frame->chunks, droppable[i]);
}

bool hg_job_send_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    const struct hg_chunk start = hg_layout_write(&hg_frame_layout, frame, 1, &frame->memory);
    return hg_arena_ok(&frame->memory, error) && hg_writer_put(&job->command->writer, &start, error) &&
           finish_frame(job, NULL, frame, 0, error);
}

/* A frame's start, and a camera that follows it, go on at once, so that all the stages get ready together. */
static bool send_camera_ahead(struct loop *loop, struct hg_error *error)
{
    const struct hg_filter *filter = loop->filter;
    struct hg_frame *frame = &loop->frame;
    if (filter->makes_frames || frame->chunks.count != 1 || !hg_frame_has(frame, &hg_camera_layout))
        return true;

    loop->chunks_sent = 1;
    return hg_frame_load_camera(frame, error) && pass_on(loop, frame->chunks.items, error) && prepare(loop, error) &&
           (!filter->foresee || filter->foresee(&loop->job, &frame->camera, error));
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

static bool run_frame(struct loop *loop, const struct hg_chunk *start, struct hg_error *error)
{
    const struct hg_filter *filter = loop->filter;
    struct hg_frame *frame = &loop->frame;
    loop->frames_read++;
    if (!hg_layout_read(&hg_frame_layout, start, frame, error))
        return hg_fail_at(error, "%s", loop->reader.name);
    if (!read_scene(loop, error) || (!filter->makes_frames && !pass_on(loop, start, error)) ||
        !collect_frame(loop, error) || !prepare(loop, error) || !check_backend(loop, error))
        return false;

    struct hg_gl *gl = loop->job.context.gl;
    const bool has_camera = filter->makes_frames || hg_frame_load_camera(frame, error);
    if (!has_camera || (filter->frame && !filter->frame(&loop->job, frame, error)) || (gl && !hg_gl_ok(gl, error))) {
        if (frame->count > 1)
            hg_error_prefix(error, "frame %u", frame->number);
        return false;
    }
    return filter->makes_frames || !writes_stream(loop) ||
           finish_frame(&loop->job, filter->uses_up, frame, loop->chunks_sent, error);
}

static bool finish(struct loop *loop, struct hg_error *error)
{
    const struct hg_filter *filter = loop->filter;
    if (loop->frames_read == 0 && !filter->makes_frames)
        return hg_fail(error, "the stream has no frames; run meshview before this stage");

    const bool needs_scene = filter->makes_frames || filter->finish_needs_scene;
    return (!needs_scene || (read_scene(loop, error) && prepare(loop, error))) &&
           (!filter->finish || filter->finish(&loop->job, error)) &&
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

bool hg_filter_run(struct hg_command *command, const struct hg_filter *filter, struct hg_state *state,
                   struct hg_error *error)
{
    struct loop loop = {.filter = filter};
    loop.job = (struct hg_job){
        command,
        {&loop.scene, command->settings, &loop.scene_memory, command->run.threads, filter->load_image, NULL},
        .state = state};
    if (filter->uses_gl)
        hg_job_open_gl(&loop.job);
    const bool ok = hg_reader_open(&loop.reader, hg_command_input(command), error) && run(&loop, error);

    hg_backend_close(loop.job.context.gl, error);
    hg_reader_close(&loop.reader);
    hg_arena_free(&loop.frame.memory);
    hg_arena_free(&loop.scene_memory);
    for (size_t i = 0; i < loop.held.count; i++)
        hg_arena_free(&loop.held.items[i].memory);
    return ok;
}
