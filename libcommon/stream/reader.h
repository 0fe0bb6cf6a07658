/* Reads a stream chunk by chunk, and vouches for its checksums and its structure. */
#ifndef HG_STREAM_READER_H
#define HG_STREAM_READER_H

#include "stream/chunk.h"

struct hg_reader {
    const char *name; /* for messages */
    int descriptor;
    bool owns_descriptor;
    bool is_pipe;
    bool writer_is_watched; /* someone else will say why, if the writer dies */
    bool in_frame;
    uint64_t offset;               /* of the next chunk */
    uint64_t chunk_offset;         /* of the last one */
    uint64_t excess, scene_excess; /* see pack.h: of the scene with the open frame, and alone */
    struct hg_chunk stored;        /* the last one as it stood in the stream, packed or not */
};

/* Opens a file, or standard input for NULL or "-", and checks its header. Close the reader even if this fails. */
bool hg_reader_open(struct hg_reader *reader, const char *path, struct hg_error *error);

/* The same for a descriptor that the caller keeps. */
bool hg_reader_attach(struct hg_reader *reader, int descriptor, const char *name, bool writer_is_watched,
                      struct hg_error *error);

/*
 * Reads the next chunk into the arena, unpacked. The caller stops at HG_TAG_END: a stream that ends anywhere else
 * is an error, and so is one in which an earlier stage says that it failed.
 */
bool hg_reader_next(struct hg_reader *reader, struct hg_arena *arena, struct hg_chunk *chunk, struct hg_error *error);

/* Checks that a chunk may come next, and follows the frames. `*in_frame` starts false. */
bool hg_stream_check_order(bool *in_frame, const struct hg_chunk *chunk, struct hg_error *error);

/* Fails, with the earlier stage's cause, if the chunk is HG_TAG_FAILURE. */
bool hg_stream_check_failure(const struct hg_chunk *chunk, bool from_pipe, struct hg_error *error);

void hg_reader_close(struct hg_reader *reader);

/* Set in the environment of a stage whose parent reports the death of the stage before it. */
#define HG_WATCHED_VARIABLE "HANGA_WATCHED"

#endif
