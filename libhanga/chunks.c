/* Any chunk by its fields, for a user's stage. */
#include "libhanga/job.h"

#include <string.h>

static const struct hg_chunk *find_chunk(const struct hanga_job *job, const char *tag)
{
    const struct hg_chunk *chunk = job->frame ? hg_chunks_find(&job->frame->chunks, tag) : NULL;
    return chunk ? chunk : hg_chunks_find(&job->inner->scene_chunks, tag);
}

bool hanga_has_chunk(const struct hanga_job *job, const char *tag)
{
    return find_chunk(job, tag) != NULL;
}

bool hanga_get_field(struct hanga_job *job, const char *tag, struct hanga_field *field)
{
    const struct hg_chunk *chunk = find_chunk(job, tag);
    const enum hg_type type = (enum hg_type)field->type;
    struct hg_field found;
    if (!chunk)
        return hg_fail(job->error, "the stream has no chunk %s; run the stage that adds it before this one", tag);
    if (!hg_field_find(chunk, field->name, &found))
        return hg_fail(job->error, "chunk %s has no field '%s'", tag, field->name);
    if (found.type != type || found.columns != field->columns)
        return hg_fail(job->error, "field '%s' of chunk %s has rows of %zu %s, and not of %zu %s", field->name, tag,
                       found.columns, hg_type_name(found.type), field->columns, hg_type_name(type));

    field->rows = found.rows;
    field->values = found.data;
    return true;
}

/* The loop writes the stream's structure, and has sent a frame's camera on before the stage sees it. */
static bool check_tag(const char *tag, struct hg_error *error)
{
    const char *const reserved[] = {HG_TAG_FRAME,  HG_TAG_FRAME_END, HG_TAG_END,          HG_TAG_FAILURE,
                                    HG_TAG_PACKED, HG_TAG_HISTORY,   hg_camera_layout.tag};
    if (strlen(tag) != HG_TAG_LENGTH || !hg_tag_is_valid(tag))
        return hg_fail(error, "'%s' is no tag; use four ASCII letters or digits", tag);
    for (size_t i = 0; i < HG_COUNT(reserved); i++)
        if (strcmp(tag, reserved[i]) == 0)
            return hg_fail(error, "a stage cannot put or remove chunk %s", tag);
    return true;
}

static bool check_field(const struct hg_field *field, struct hg_error *error)
{
    const size_t size = hg_type_size(field->type);
    const char *text = field->type == HG_TEXT ? field->data : NULL;
    if (!field->name || !field->name[0] || strlen(field->name) >= HG_FIELD_NAME_SIZE)
        return hg_fail(error, "its name needs 1 to %d bytes", HG_FIELD_NAME_SIZE - 1);
    if (!size)
        return hg_fail(error, "it has no type");
    if (field->columns < 1 || field->columns > UINT16_MAX || (field->type == HG_TEXT && field->columns != 1))
        return hg_fail(error, "it cannot have %zu columns", field->columns);
    if (field->rows > HG_MAX_CHUNK_SIZE / (size * field->columns))
        return hg_fail(error, "%zu rows are more than a chunk holds", field->rows);
    if (field->rows && !field->data)
        return hg_fail(error, "it has rows, but no values");
    return !text || !field->rows || !text[field->rows - 1] || hg_fail(error, "its text does not end in a zero byte");
}

bool hanga_put_chunk(struct hanga_job *job, const char *tag, const struct hanga_field *fields, size_t count)
{
    struct hg_arena *memory = hg_public_memory(job);
    struct hg_bytes payload = {0};
    if ((!job->may_change_scene && !hg_public_need_frame(job, __func__)) || !check_tag(tag, job->error))
        return false;

    for (size_t i = 0; i < count; i++) {
        const struct hg_field field = {fields[i].name, (enum hg_type)fields[i].type, fields[i].columns, fields[i].rows,
                                       fields[i].values};
        if (!check_field(&field, job->error))
            return hg_fail_at(job->error, "field %zu of chunk %s", i, tag);
        hg_field_append(memory, &payload, &field);
    }

    const struct hg_chunk chunk = hg_chunk_make(tag, payload.items, payload.count);
    if (!job->frame) {
        job->has_changed_scene = true;
        return hg_arena_ok(memory, job->error) && hg_writer_put(&job->inner->command->writer, &chunk, job->error);
    }
    hg_chunks_put(memory, &job->frame->chunks, chunk);
    return hg_arena_ok(memory, job->error);
}

bool hanga_remove_chunk(struct hanga_job *job, const char *tag)
{
    if (!hg_public_need_frame(job, __func__) || !check_tag(tag, job->error))
        return false;
    hg_chunks_remove(&job->frame->chunks, tag);
    return true;
}
