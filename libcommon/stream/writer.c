#include "stream/writer.h"

#include "stream/pack.h"

#include <string.h>
#include <unistd.h>

/* Smaller chunks gain nothing from zlib, and go out with their header in one write. */
enum { SMALL_CHUNK = 256 };

#define HG_RECORD struct hg_failure
const struct hg_layout hg_failure_layout =
    HG_LAYOUT(HG_TAG_FAILURE, "failure of an earlier stage", "any tool", HG_VALUE("program", HG_TEXT, 1, program),
              HG_VALUE("message", HG_TEXT, 1, message), HG_VALUE("process_group", HG_U32, 1, process_group));
#undef HG_RECORD

struct history_word {
    const char *word;
};

#define HG_RECORD struct history_word
const struct hg_layout hg_history_layout =
    HG_LAYOUT(HG_TAG_HISTORY, "history", "any tool", HG_VALUE("command", HG_TEXT, 1, word));
#undef HG_RECORD

bool hg_writer_open(struct hg_writer *writer, const char *path, bool pack, struct hg_error *error)
{
    *writer = (struct hg_writer){.pack = pack};
    return hg_output_open(&writer->output, path, true, error);
}

static bool send(struct hg_writer *writer, const void *data, size_t size, struct hg_error *error)
{
    writer->broken = !hg_output_write(&writer->output, data, size, error);
    return !writer->broken;
}

static bool send_chunk(struct hg_writer *writer, const struct hg_chunk *chunk, struct hg_error *error)
{
    struct hg_stream_header start = {.version = HG_STREAM_VERSION};
    memcpy(start.magic, HG_STREAM_MAGIC, sizeof start.magic);
    if (!writer->started && !send(writer, &start, sizeof start, error))
        return false;
    writer->started = true;

    struct {
        struct hg_chunk_header header;
        uint8_t payload[SMALL_CHUNK];
    } small = {.header = {.crc = chunk->checked_crc ? chunk->checked_crc : hg_chunk_crc(chunk), .size = chunk->size}};
    memcpy(small.header.tag, chunk->tag, HG_TAG_LENGTH);
    const size_t padding = hg_padding(chunk->size);
    if (chunk->size > SMALL_CHUNK)
        return send(writer, &small.header, sizeof small.header, error) &&
               send(writer, chunk->data, chunk->size, error) && send(writer, small.payload, padding, error);

    if (chunk->size)
        memcpy(small.payload, chunk->data, chunk->size);
    return send(writer, &small, sizeof small.header + chunk->size + padding, error);
}

bool hg_writer_put(struct hg_writer *writer, const struct hg_chunk *chunk, struct hg_error *error)
{
    if (chunk->size > HG_MAX_CHUNK_SIZE)
        return hg_fail(error, "chunk %s would be larger than 16 GiB; use a smaller model or picture", chunk->tag);
    if (!writer->pack || chunk->size <= SMALL_CHUNK || hg_chunk_is(chunk, HG_TAG_PACKED))
        return send_chunk(writer, chunk, error);

    struct hg_arena arena = {0};
    struct hg_chunk packed;
    const bool ok = hg_chunk_pack(chunk, &arena, &packed, error) &&
                    send_chunk(writer, packed.size < chunk->size ? &packed : chunk, error);
    hg_arena_free(&arena);
    return ok;
}

bool hg_writer_put_all(struct hg_writer *writer, const struct hg_chunk_list *chunks, struct hg_error *error)
{
    for (size_t i = 0; i < chunks->count; i++)
        if (!hg_writer_put(writer, &chunks->items[i], error))
            return false;
    return true;
}

bool hg_writer_mark(struct hg_writer *writer, const char *tag, struct hg_error *error)
{
    const struct hg_chunk chunk = hg_chunk_make(tag, NULL, 0);
    return hg_writer_put(writer, &chunk, error);
}

static bool put_records(struct hg_writer *writer, const struct hg_layout *layout, const void *records, size_t count,
                        struct hg_error *error)
{
    struct hg_arena arena = {0};
    const struct hg_chunk chunk = hg_layout_write(layout, records, count, &arena);
    const bool ok = hg_arena_ok(&arena, error) && hg_writer_put(writer, &chunk, error);
    hg_arena_free(&arena);
    return ok;
}

bool hg_writer_put_history(struct hg_writer *writer, const char *const *words, size_t count, struct hg_error *error)
{
    return put_records(writer, &hg_history_layout, words, count, error);
}

bool hg_writer_finish(struct hg_writer *writer, struct hg_error *error)
{
    return hg_writer_mark(writer, HG_TAG_END, error) && hg_output_commit(&writer->output, error);
}

void hg_writer_abandon(struct hg_writer *writer, const struct hg_error *cause)
{
    /* A file that the shell has opened stays empty, if it still is. */
    const bool is_pipe = writer->output.is_open && hg_is_pipe(writer->output.descriptor);
    if (writer->output.is_open && !writer->output.target[0] && !writer->broken && (is_pipe || writer->started)) {
        const struct hg_failure failure = {cause->program, cause->message, is_pipe ? (uint32_t)getpgrp() : 0};
        struct hg_error ignored;
        put_records(writer, &hg_failure_layout, &failure, 1, &ignored);
    }
    hg_output_discard(&writer->output);
}
