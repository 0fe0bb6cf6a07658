/* The loop of the tools that turn a stream into text, chunk by chunk. */
#ifndef HG_PIPELINE_STAGE_LISTING_H
#define HG_PIPELINE_STAGE_LISTING_H

#include "pipeline/command/command.h"
#include "stream/reader.h"

struct hg_listing {
    void *state; /* the tool's own struct, which lasts from chunk to chunk */
    struct hg_reader reader;
    struct hg_chunk chunk;
    struct hg_arena memory; /* lasts for the chunk */
    struct hg_bytes text;   /* in that memory: what to write for it */
};

typedef bool hg_chunk_lister(struct hg_listing *listing, struct hg_error *error);

/* Calls `list` for each chunk, the last one too, and writes the text to the command's output. */
bool hg_listing_run(const struct hg_command *command, hg_chunk_lister *list, void *state, struct hg_error *error);

#endif
