#include "stream/reader.h"

#include "base/geometry.h"
#include "base/gzip.h"
#include "base/output.h"
#include "stream/pack.h"
#include "stream/writer.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/*
 * A length over TRUSTED_SIZE gets memory only as a multiple of the data that has come, unless a file is seen to hold
 * it. The first step is small, since growing copies that into small pages.
 */
enum { TRUSTED_SIZE = 16 << 20, FIRST_STEP = 2 << 20, STEP_FACTOR = 16 };

/* Reads until `size` bytes or the end. */
static bool read_up_to(struct hg_reader *reader, void *data, size_t size, size_t *done, struct hg_error *error)
{
    *done = 0;
    while (*done < size) {
        const ssize_t got = read(reader->descriptor, (char *)data + *done, size - *done);
        if (got == 0)
            break;
        if (got < 0 && errno != EINTR)
            return hg_fail(error, "cannot read: %s", strerror(errno));
        if (got > 0)
            *done += (size_t)got;
    }
    reader->offset += *done;
    return true;
}

static bool fail_cut(const struct hg_reader *reader, struct hg_error *error)
{
    const char *advice = reader->is_pipe ? "the stage before this one stopped early" : "make the file again";
    if (reader->offset == 0)
        hg_error_set(error, HG_FAILED, "is empty, where a hanga stream is needed; %s", advice);
    else
        hg_error_set(error, HG_FAILED, "the stream is cut short after %" PRIu64 " bytes; %s", reader->offset, advice);
    error->reported = reader->writer_is_watched;
    return false;
}

static bool read_exactly(struct hg_reader *reader, void *data, size_t size, struct hg_error *error)
{
    size_t done = 0;
    return read_up_to(reader, data, size, &done, error) && (done == size || fail_cut(reader, error));
}

static bool read_header(struct hg_reader *reader, struct hg_error *error)
{
    struct hg_stream_header header;
    size_t done = 0;
    if (!read_up_to(reader, &header, sizeof header, &done, error))
        return false;
    if (hg_is_gzip((struct hg_bytes){.items = (uint8_t *)&header, .count = done}))
        return hg_fail(error, "is packed with gzip, which a stream cannot be; gunzip it first");
    if (memcmp(header.magic, HG_STREAM_MAGIC, HG_MIN(done, sizeof header.magic)) != 0)
        return hg_fail(error,
                       "not a hanga stream; make one from a model with model2mesh, or from a scene with meshscene");
    if (done < sizeof header)
        return fail_cut(reader, error);

    if (header.version > HG_STREAM_VERSION)
        return hg_fail(error, "stream format version %" PRIu32 " is newer than this hanga's version %d; upgrade hanga",
                       header.version, HG_STREAM_VERSION);
    return (header.version > 0 && header.reserved == 0) ||
           hg_fail(error, "the stream's header is corrupt; make the stream again");
}

bool hg_reader_attach(struct hg_reader *reader, int descriptor, const char *name, bool writer_is_watched,
                      struct hg_error *error)
{
    *reader = (struct hg_reader){.name = name,
                                 .descriptor = descriptor,
                                 .is_pipe = hg_is_pipe(descriptor),
                                 .writer_is_watched = writer_is_watched};
    hg_enlarge_pipe(descriptor);
    return read_header(reader, error) || hg_fail_at(error, "%s", name);
}

bool hg_reader_open(struct hg_reader *reader, const char *path, struct hg_error *error)
{
    *reader = (struct hg_reader){0};
    if (hg_is_standard(path)) {
        if (isatty(STDIN_FILENO))
            return hg_fail_usage(error, "no input; name a .hgs file, pipe a stream in, or see --help");
        return hg_reader_attach(reader, STDIN_FILENO, "standard input", getenv(HG_WATCHED_VARIABLE) != NULL, error);
    }

    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return hg_fail(error, "%s: cannot open: %s", path, strerror(errno));
    const bool ok = hg_reader_attach(reader, descriptor, path, false, error);
    reader->owns_descriptor = true;
    return ok;
}

void hg_reader_close(struct hg_reader *reader)
{
    if (reader->owns_descriptor)
        close(reader->descriptor);
    reader->owns_descriptor = false;
}

static bool fail_corrupt(const struct hg_reader *reader, const char *what, struct hg_error *error)
{
    return hg_fail(error, "the stream is corrupt: the chunk at byte %" PRIu64 " has %s; make the stream again",
                   reader->chunk_offset, what);
}

static bool file_holds(const struct hg_reader *reader, size_t size)
{
    struct stat facts;
    return fstat(reader->descriptor, &facts) == 0 && S_ISREG(facts.st_mode) && (size_t)facts.st_size >= size;
}

static bool read_stored(struct hg_reader *reader, struct hg_arena *arena, struct hg_error *error)
{
    struct hg_chunk_header header;
    reader->chunk_offset = reader->offset;
    if (!read_exactly(reader, &header, sizeof header, error))
        return false;
    if (!hg_tag_is_valid(header.tag))
        return fail_corrupt(reader, "an impossible tag", error);
    if (header.size > HG_MAX_CHUNK_SIZE || header.size > SIZE_MAX / 2)
        return fail_corrupt(reader, "a length beyond the limit of 16 GiB", error);

    const size_t size = (size_t)header.size;
    const size_t padded = size + hg_padding(size);
    const bool is_trusted = padded <= TRUSTED_SIZE || file_holds(reader, padded);
    struct hg_bytes payload = {0};
    while (payload.count < padded) {
        const size_t allowed = HG_MAX((size_t)FIRST_STEP, STEP_FACTOR * payload.count);
        const size_t step = is_trusted ? padded : HG_MIN(padded - payload.count, allowed);
        if (!HG_RESERVE(arena, &payload, step))
            return hg_arena_ok(arena, error);
        if (!read_exactly(reader, payload.items + payload.count, step, error))
            return false;
        payload.count += step;
    }

    for (size_t i = size; i < padded; i++)
        if (payload.items[i])
            return fail_corrupt(reader, "padding that is not zero", error);
    reader->stored = hg_chunk_make(header.tag, payload.items, size);
    reader->stored.checked_crc = hg_chunk_crc(&reader->stored);
    return reader->stored.checked_crc == header.crc || fail_corrupt(reader, "a wrong checksum", error);
}

bool hg_stream_check_failure(const struct hg_chunk *chunk, bool from_pipe, struct hg_error *error)
{
    struct hg_failure failure;
    if (!hg_chunk_is(chunk, HG_TAG_FAILURE))
        return true;
    if (!hg_layout_read(&hg_failure_layout, chunk, &failure, error))
        return false;
    hg_error_set(error, HG_FAILED, "the stream is unfinished, because %s failed: %s", failure.program, failure.message);

    /* In a live pipe, the stage that failed has already spoken on the same terminal. */
    error->reported = from_pipe && failure.process_group == (uint32_t)getpgrp();
    return false;
}

bool hg_stream_check_order(bool *in_frame, const struct hg_chunk *chunk, struct hg_error *error)
{
    const bool starts = hg_chunk_is(chunk, HG_TAG_FRAME);
    const bool ends = hg_chunk_is(chunk, HG_TAG_FRAME_END);
    if (*in_frame && (starts || hg_chunk_is(chunk, HG_TAG_END)))
        return hg_fail(error, "chunk %s comes inside a frame; close each frame with %s", chunk->tag, HG_TAG_FRAME_END);
    if (!*in_frame && ends)
        return hg_fail(error, "chunk %s comes outside a frame; open each frame with %s", chunk->tag, HG_TAG_FRAME);
    *in_frame = starts || (*in_frame && !ends);
    return true;
}

/* Two files joined by cat would otherwise lose the second in silence. A pipe is not waited for. */
static bool check_nothing_follows(struct hg_reader *reader, struct hg_error *error)
{
    char extra = 0;
    size_t done = 0;
    if (!reader->is_pipe && !read_up_to(reader, &extra, 1, &done, error))
        return false;
    return !done || hg_fail(error, "data follows the end of the stream; join scenes with meshscene, not cat");
}

static bool read_chunk(struct hg_reader *reader, struct hg_arena *arena, struct hg_chunk *chunk, struct hg_error *error)
{
    if (!read_stored(reader, arena, error))
        return false;

    *chunk = reader->stored;
    if (hg_chunk_is(chunk, HG_TAG_PACKED) && !hg_chunk_unpack(&reader->stored, &reader->excess, arena, chunk, error))
        return false;

    /* A stage holds the scene, and one frame. */
    if (hg_chunk_is(chunk, HG_TAG_FRAME_END))
        reader->excess = reader->scene_excess;
    else if (!reader->in_frame)
        reader->scene_excess = reader->excess;
    return hg_stream_check_failure(chunk, reader->is_pipe, error) &&
           hg_stream_check_order(&reader->in_frame, chunk, error) &&
           (!hg_chunk_is(chunk, HG_TAG_END) || check_nothing_follows(reader, error));
}

bool hg_reader_next(struct hg_reader *reader, struct hg_arena *arena, struct hg_chunk *chunk, struct hg_error *error)
{
    return read_chunk(reader, arena, chunk, error) || hg_fail_at(error, "%s", reader->name);
}
