/* Writes a stream. Nothing is buffered, so a frame has left by the time that its last chunk is written. */
#ifndef HG_STREAM_WRITER_H
#define HG_STREAM_WRITER_H

#include "base/output.h"
#include "stream/layout.h"

struct hg_writer {
    struct hg_output output;
    bool pack;    /* wrap chunks in PACK where that makes them smaller */
    bool started; /* the header is out */
    bool broken;  /* a write failed, perhaps in the middle of a chunk */
};

/* NULL or "-" is standard output. */
bool hg_writer_open(struct hg_writer *writer, const char *path, bool pack, struct hg_error *error);

bool hg_writer_put(struct hg_writer *writer, const struct hg_chunk *chunk, struct hg_error *error);
bool hg_writer_put_all(struct hg_writer *writer, const struct hg_chunk_list *chunks, struct hg_error *error);

/* Writes a chunk with no payload. */
bool hg_writer_mark(struct hg_writer *writer, const char *tag, struct hg_error *error);

/* Adds one entry to the history: a program's name and its options, as `count` words. */
bool hg_writer_put_history(struct hg_writer *writer, const char *const *words, size_t count, struct hg_error *error);

/* Ends the stream, and puts its file in place. */
bool hg_writer_finish(struct hg_writer *writer, struct hg_error *error);

/* Leaves no file. Down a pipe it sends the cause, so that the later stages stop without a message of their own. */
void hg_writer_abandon(struct hg_writer *writer, const struct hg_error *cause);

struct hg_failure {
    const char *program;
    const char *message;
    uint32_t process_group; /* of the stages that have seen the message; 0 in a file, which is read later */
};

extern const struct hg_layout hg_failure_layout;
extern const struct hg_layout hg_history_layout; /* a row is a `const char *` */

#endif
