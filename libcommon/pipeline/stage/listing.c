#include "pipeline/stage/listing.h"

bool hg_listing_run(const struct hg_command *command, hg_chunk_lister *list, void *state, struct hg_error *error)
{
    struct hg_listing listing = {.state = state};
    struct hg_output output;
    bool ok = hg_output_open(&output, command->run.output, false, error) &&
              hg_reader_open(&listing.reader, hg_command_input(command), error);
    while (ok && !hg_chunk_is(&listing.chunk, HG_TAG_END)) {
        listing.text = (struct hg_bytes){0};
        ok = hg_reader_next(&listing.reader, &listing.memory, &listing.chunk, error) && list(&listing, error) &&
             hg_arena_ok(&listing.memory, error) &&
             hg_output_write(&output, listing.text.items, listing.text.count, error);
        hg_arena_free(&listing.memory);
    }

    ok = ok && hg_output_commit(&output, error);
    hg_output_discard(&output);
    hg_reader_close(&listing.reader);
    return ok;
}
