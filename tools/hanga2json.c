/* hanga2json: write a stream as JSON Lines. */
#include "formats/json.h"
#include "pipeline/listing.h"

static const struct hg_program hanga2json = {
    .name = "hanga2json",
    .operands = "[STREAM]",
    .summary = "Writes a stream as JSON Lines, a chunk to a line. json2hanga gives the same bytes back.",
    .example = "hanga2json strokes.hgs | jq 'select(.tag == \"STRK\").fields.points'",
    .options = HG_TABLES(hg_output_options),
};

static bool list_chunk(struct hg_listing *listing, struct hg_error *error)
{
    if (listing->reader.chunk_offset == sizeof(struct hg_stream_header))
        hg_bytes_text(&listing->memory, &listing->text, HG_JSON_HEADER);
    return hg_json_from_chunk(&listing->reader.stored, &listing->chunk, &listing->memory, &listing->text, error);
}

static bool run(struct hg_command *command, struct hg_error *error)
{
    return hg_listing_run(command, list_chunk, NULL, error);
}

int main(int argc, char **argv)
{
    return hg_tool_main(argc, argv, &hanga2json, run);
}
