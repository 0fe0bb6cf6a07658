/* hanga2json: write a stream as JSON Lines. */
#include "formats/text/json.h"
#include "pipeline/stage/listing.h"
#include "pipeline/stage/stage.h"

#include <unistd.h>

struct hanga2json_state {
    bool started; /* the header is out */
};

static bool list_chunk(struct hg_listing *listing, struct hg_error *error)
{
    struct hanga2json_state *state = listing->state;
    if (!state->started)
        hg_bytes_text(&listing->memory, &listing->text, HG_JSON_HEADER);
    state->started = true;
    return hg_json_from_chunk(&listing->reader.stored, &listing->chunk, &listing->memory, &listing->text, error);
}

/* As any stage does, so that json2hanga and the stages after it stop without a message of their own. */
static void send_failure(const struct hanga2json_state *state, const struct hg_error *cause, struct hg_arena *arena)
{
    const struct hg_failure failure = {cause->program, cause->message, (uint32_t)getpgrp()};
    const struct hg_chunk chunk = hg_layout_write(&hg_failure_layout, &failure, 1, arena);
    struct hg_bytes line = {0};
    struct hg_error ignored;
    if (hg_json_from_chunk(&chunk, &chunk, arena, &line, &ignored))
        printf("%s%s", state->started ? "" : HG_JSON_HEADER, hg_bytes_string(arena, &line));
}

static bool run(struct hg_command *command, struct hg_error *error)
{
    struct hanga2json_state state = {0};
    const bool ok = hg_listing_run(command, list_chunk, &state, error);
    if (!ok && hg_is_standard(command->run.output) && hg_is_pipe(STDOUT_FILENO))
        send_failure(&state, error, &command->memory);
    return ok;
}

const struct hg_stage hg_hanga2json = {
    .name = "hanga2json",
    .role = HG_EXPORTER,
    .summary = "Writes a stream as JSON Lines, a chunk to a line. json2hanga gives the same bytes back.",
    .example = "model2mesh examples/models/skiff.obj | hanga2json -o skiff.jsonl",
    .callbacks = HG_CALLBACKS(.run = run),
};
