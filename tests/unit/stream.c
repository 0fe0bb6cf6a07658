/* The reader and the writer, against a stream that is spelled out byte by byte. */
#include "support.h"

#include "stream/reader.h"
#include "stream/writer.h"

#include <stdlib.h>
#include <unistd.h>

/* The checksums are those of chunk.c. */
static const char stream[] = "\x89HGS\r\n\x1a\n\1\0\0\0\0\0\0\0"      /* magic, version, reserved */
                             "\x84\xed\x5b\xdcTEST\x09\0\0\0\0\0\0\0" /* checksum, tag, size */
                             "123456789\0\0\0\0\0\0\0"                /* payload, padding */
                             "\x92\xd6\x76\x19"                       /* checksum */
                             "DONE\0\0\0\0\0\0\0\0";                  /* tag, size */

enum { STREAM_SIZE = sizeof stream - 1 };

/* Reads the bytes from a file, as far as the end chunk. */
static bool read_all(const char *bytes, size_t size, struct hg_chunk_list *chunks)
{
    FILE *file = tmpfile();
    ck_assert_ptr_nonnull(file);
    ck_assert(pwrite(fileno(file), bytes, size, 0) == (ssize_t)size);

    struct hg_reader reader;
    struct hg_chunk chunk = {0};
    bool ok = hg_reader_attach(&reader, fileno(file), "sample", false, &test_error);
    while (ok && !hg_chunk_is(&chunk, HG_TAG_END)) {
        ok = hg_reader_next(&reader, &test_arena, &chunk, &test_error);
        HG_PUSH(&test_arena, chunks, chunk);
    }
    hg_reader_close(&reader);
    ck_assert_int_eq(fclose(file), 0);
    return ok;
}

static bool is_readable(const char *bytes, size_t size)
{
    return read_all(bytes, size, &(struct hg_chunk_list){0});
}

START_TEST(the_reader_takes_the_bytes)
{
    struct hg_chunk_list chunks = {0};
    ASSERT_OK(read_all(stream, STREAM_SIZE, &chunks));
    ck_assert_uint_eq(chunks.count, 2);
    ck_assert_str_eq(chunks.items[0].tag, "TEST");
    ck_assert_uint_eq(chunks.items[0].size, 9);
    ck_assert_mem_eq(chunks.items[0].data, "123456789", 9);
}

START_TEST(the_writer_gives_the_bytes)
{
    char path[] = "unit-stream-XXXXXX";
    ck_assert_int_eq(close(mkstemp(path)), 0);

    const struct hg_chunk chunk = hg_chunk_make("TEST", "123456789", 9);
    struct hg_writer writer;
    const bool written = hg_writer_open(&writer, path, false, &test_error) &&
                         hg_writer_put(&writer, &chunk, &test_error) && hg_writer_finish(&writer, &test_error);
    FILE *file = fopen(path, "rb");
    unlink(path);
    ASSERT_OK(written);
    ck_assert_ptr_nonnull(file);

    char bytes[2 * STREAM_SIZE];
    const size_t size = fread(bytes, 1, sizeof bytes, file);
    ck_assert_int_eq(fclose(file), 0);
    ck_assert_uint_eq(size, STREAM_SIZE);
    ck_assert_mem_eq(bytes, stream, STREAM_SIZE);
}

START_TEST(a_stream_of_any_other_length_is_refused)
{
    ASSERT_REFUSED(is_readable(stream, 0), "is empty");
    for (size_t size = 1; size < STREAM_SIZE; size++)
        ASSERT_REFUSED(is_readable(stream, size), "cut short");
    ASSERT_REFUSED(is_readable(stream, STREAM_SIZE + 1), "follows the end");
}

START_TEST(a_change_to_any_byte_is_noticed)
{
    for (size_t i = 0; i < STREAM_SIZE; i++) {
        char damaged[STREAM_SIZE];
        memcpy(damaged, stream, sizeof damaged);
        damaged[i] ^= 2;
        ck_assert_msg(!is_readable(damaged, sizeof damaged), "a change to byte %zu passes", i);
    }
}

static bool comes_in_order(bool in_frame, const char *tag)
{
    const struct hg_chunk chunk = hg_chunk_make(tag, NULL, 0);
    return hg_stream_check_order(&in_frame, &chunk, &test_error);
}

START_TEST(frames_must_open_and_close_in_turn)
{
    ASSERT_OK(comes_in_order(false, HG_TAG_FRAME));
    ASSERT_OK(comes_in_order(true, HG_TAG_FRAME_END));
    ASSERT_REFUSED(comes_in_order(true, HG_TAG_FRAME), "inside a frame");
    ASSERT_REFUSED(comes_in_order(true, HG_TAG_END), "inside a frame");
    ASSERT_REFUSED(comes_in_order(false, HG_TAG_FRAME_END), "outside a frame");
}

Suite *stream_suite(void)
{
    return SUITE("stream", the_reader_takes_the_bytes, the_writer_gives_the_bytes,
                 a_stream_of_any_other_length_is_refused, a_change_to_any_byte_is_noticed,
                 frames_must_open_and_close_in_turn);
}
