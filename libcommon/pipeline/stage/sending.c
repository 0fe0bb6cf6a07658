#include "pipeline/stage/sending.h"

static bool is_dropped(const struct hg_filter_settings *settings, const char *tag)
{
    return settings->drop & 1U << hg_option_choice_index(hg_option_find(hg_filter_options, "drop"), tag);
}

bool hg_job_drops(const struct hg_job *job, const struct hg_layout *layout)
{
    struct hg_filter_settings settings = {0};
    hg_command_settings(job->command, hg_filter_options, &settings);
    return is_dropped(&settings, layout->tag);
}

bool hg_job_finish_frame(struct hg_job *job, const struct hg_layout *const *used_up, struct hg_frame *frame,
                         size_t chunks_sent, struct hg_error *error)
{
    struct hg_filter_settings settings = {0};
    hg_command_settings(job->command, hg_filter_options, &settings);
    for (; used_up && *used_up && !settings.keep; used_up++)
        hg_chunks_remove(&frame->chunks, (*used_up)->tag);
    for (const char *const *tag = hg_droppable_tags; tag[1]; tag++)
        if (is_dropped(&settings, *tag))
            hg_chunks_remove(&frame->chunks, *tag);

    for (size_t i = chunks_sent; i < frame->chunks.count; i++)
        if (!hg_writer_put(&job->command->writer, &frame->chunks.items[i], error))
            return false;
    return hg_writer_mark(&job->command->writer, HG_TAG_FRAME_END, error);
}

void hg_frame_forget_drawing(struct hg_frame *frame)
{
    for (const char *const *tag = hg_droppable_tags; tag[1]; tag++)
        hg_chunks_remove(&frame->chunks, *tag);
}

bool hg_job_send_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    const struct hg_chunk start = hg_layout_write(&hg_frame_layout, frame, 1, &frame->memory);
    return hg_arena_ok(&frame->memory, error) && hg_writer_put(&job->command->writer, &start, error) &&
           hg_job_finish_frame(job, NULL, frame, 0, error);
}

bool hg_job_pass_frame(struct hg_job *job, struct hg_frame *frame, struct hg_error *error)
{
    if (job->has_sent_mesh)
        hg_frame_forget_drawing(frame);
    return hg_job_send_frame(job, frame, error);
}

bool hg_job_send_rows(struct hg_job *job, const struct hg_layout *layout, const void *records, size_t count,
                      struct hg_error *error)
{
    struct hg_arena memory = {0};
    const struct hg_chunk chunk = hg_layout_write(layout, records, count, &memory);
    const bool ok = hg_arena_ok(&memory, error) && hg_writer_put(&job->command->writer, &chunk, error);
    hg_arena_free(&memory);
    return ok;
}

bool hg_job_send(struct hg_job *job, const struct hg_layout *layout, const void *record, struct hg_error *error)
{
    return hg_job_send_rows(job, layout, record, 1, error);
}

bool hg_job_send_settings(struct hg_job *job, const struct hg_option *done, const struct hg_setting *added,
                          struct hg_error *error)
{
    const struct hg_scene *scene = job->context.scene;
    struct hg_arena *arena = job->context.memory;
    struct hg_setting_list others = {0};
    for (size_t i = 0; i < scene->setting_count; i++)
        if (!hg_option_find(done, scene->settings[i].name))
            HG_PUSH(arena, &others, scene->settings[i]);
    if (others.count == scene->setting_count && !added)
        return true;
    if (added)
        HG_PUSH(arena, &others, *added);
    return hg_arena_ok(arena, error) && hg_job_send_rows(job, &hg_setting_layout, others.items, others.count, error);
}

bool hg_job_send_mesh(struct hg_job *job, const struct hg_scene *made, struct hg_error *error)
{
    struct hg_chunk_list chunks = {0};
    struct hg_arena memory = {0};
    job->has_sent_mesh = true;
    if (!hg_arena_ok(job->context.memory, error) || !job->has_new_tables)
        return !job->context.memory->failed && hg_job_send(job, &hg_vertex_layout, &made->mesh, error);

    hg_scene_write_mesh(made, job->context.scene, &chunks, &memory);
    const bool ok = hg_arena_ok(&memory, error) && hg_writer_put_all(&job->command->writer, &chunks, error);
    hg_arena_free(&memory);
    return ok;
}
