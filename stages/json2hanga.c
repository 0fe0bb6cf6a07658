/* json2hanga: turn JSON Lines back into a stream. */
#include "formats/text/json.h"
#include "formats/text/text.h"
#include "pipeline/stage/stage.h"
#include "stream/reader.h"

#include <unistd.h>

struct progress {
    bool from_pipe, started, in_frame, ended;
    struct hg_chunk last;   /* as it is stored */
    struct hg_arena memory; /* of that chunk */
};

static bool convert_line(const char *line, struct progress *progress, struct hg_writer *writer, struct hg_error *error)
{
    if (progress->ended)
        return hg_fail(error, "a line follows the %s chunk, which must be the last", HG_TAG_END);
    if (!progress->started) {
        progress->started = true;
        return hg_json_check_header(line, error);
    }

    struct hg_chunk chunk;
    hg_arena_free(&progress->memory);
    if (!hg_json_to_chunk(line, &progress->memory, &progress->last, &chunk, error) ||
        !hg_stream_check_failure(&chunk, progress->from_pipe, error) ||
        !hg_stream_check_order(&progress->in_frame, &chunk, error))
        return false;

    /* The end waits for the end of the input, since it tells the next stage that all is well. */
    progress->ended = hg_chunk_is(&chunk, HG_TAG_END);
    return progress->ended || hg_writer_put(writer, &progress->last, error);
}

static bool convert(struct hg_line_reader *lines, struct progress *progress, struct hg_writer *writer,
                    struct hg_error *error)
{
    const char *line = NULL;
    while (hg_line_reader_next(lines, &line, error)) {
        if (!line && !progress->ended)
            return hg_fail(error, "%s: ends before its {\"tag\":\"%s\"} line; it is cut short", lines->text.name,
                           HG_TAG_END);
        if (!line)
            return hg_writer_put(writer, &progress->last, error) && hg_output_commit(&writer->output, error);
        if (*line && !convert_line(line, progress, writer, error))
            return hg_fail_in(&lines->text, error);
    }
    return false;
}

static bool run(struct hg_command *command, struct hg_error *error)
{
    struct hg_line_reader lines;
    struct progress progress = {.from_pipe = hg_is_standard(hg_command_input(command)) && hg_is_pipe(STDIN_FILENO)};
    const bool ok = hg_line_reader_open(&lines, hg_command_input(command), error) &&
                    convert(&lines, &progress, &command->writer, error);
    hg_line_reader_close(&lines);
    hg_arena_free(&progress.memory);
    return ok;
}

const struct hg_stage hg_json2hanga = {
    .name = "json2hanga",
    .role = HG_IMPORTER,
    .operands = "[JSON]",
    .summary = "Turns the JSON Lines of hanga2json back into a stream. It adds nothing, not even to the history.",
    .example = "model2mesh examples/models/skiff.obj | hanga2json | sed 's/skiff/boat/g' | json2hanga -o boat.hgs",
    .callbacks = HG_CALLBACKS(.run = run),
};
