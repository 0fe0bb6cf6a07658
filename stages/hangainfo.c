/* hangainfo: check a stream, and list its history, objects and chunks. */
#include "base/words.h"
#include "pipeline/stage/listing.h"
#include "pipeline/stage/stage.h"

#include <inttypes.h>

enum { MOST_SHOWN_VALUES = 4 };

struct hangainfo_state {
    bool all_frames;
    size_t frame_count;
};

#define HG_SETTINGS struct hangainfo_state
static const struct hg_option options[] = {
    {HG_OPTION("all", flag, all_frames, NULL), .letter = 'a', .help = "list every frame, and not only the first"},
    {0},
};
#undef HG_SETTINGS

static void end_line(struct hg_listing *listing, size_t start)
{
    hg_make_printable((char *)listing->text.items + start, listing->text.count - start);
    hg_bytes_text(&listing->memory, &listing->text, "\n");
}

/* A text field's strings, each after a space. */
static void list_strings(struct hg_listing *listing, const struct hg_field *field)
{
    const char *text = field->data;
    for (size_t i = 0; i < field->rows; i++)
        HG_PUSH(&listing->memory, &listing->text, (uint8_t)(i == 0 || !text[i - 1] ? ' ' : text[i - 1]));
}

static void list_field(struct hg_listing *listing, const struct hg_field *field)
{
    struct hg_bytes *text = &listing->text;
    const size_t start = text->count;
    hg_bytes_format(&listing->memory, text, "    %-16s", field->name);
    if (field->type == HG_TEXT)
        list_strings(listing, field);
    else if (field->rows == 1 && field->columns <= MOST_SHOWN_VALUES)
        for (size_t i = 0; i < field->columns; i++)
            hg_bytes_format(&listing->memory, text, " %.10g", hg_field_number(field, i));
    else
        hg_bytes_format(&listing->memory, text, " %zu rows of %zu %s", field->rows, field->columns,
                        hg_type_name(field->type));
    end_line(listing, start);
}

static void list_contents(struct hg_listing *listing)
{
    const struct hg_chunk *chunk = &listing->chunk;
    hg_bytes_format(&listing->memory, &listing->text, "%s  %zu bytes", chunk->tag, chunk->size);
    if (hg_chunk_is(&listing->reader.stored, HG_TAG_PACKED))
        hg_bytes_format(&listing->memory, &listing->text, ", packed to %zu", listing->reader.stored.size);
    hg_bytes_text(&listing->memory, &listing->text, "\n");

    struct hg_field field;
    for (size_t offset = 0; hg_field_next(chunk, &offset, &field);)
        list_field(listing, &field);
}

static bool list_chunk(struct hg_listing *listing, struct hg_error *error)
{
    (void)error;
    struct hangainfo_state *state = listing->state;
    const struct hg_chunk *chunk = &listing->chunk;
    struct hg_field command;
    state->frame_count += hg_chunk_is(chunk, HG_TAG_FRAME);

    if (hg_chunk_is(chunk, HG_TAG_END)) {
        hg_bytes_format(&listing->memory, &listing->text,
                        "a whole stream of format %d: %zu frame%s, %" PRIu64 " bytes\n", HG_STREAM_VERSION,
                        state->frame_count, state->frame_count == 1 ? "" : "s", listing->reader.offset);
    } else if (hg_chunk_is(chunk, HG_TAG_HISTORY) && hg_field_find(chunk, "command", &command) &&
               command.type == HG_TEXT) {
        hg_bytes_text(&listing->memory, &listing->text, "history:");
        list_strings(listing, &command);
        end_line(listing, 0);
    } else if (!hg_chunk_is(chunk, HG_TAG_FRAME_END) && (state->all_frames || state->frame_count <= 1)) {
        list_contents(listing);
    }
    return true;
}

static bool run(struct hg_command *command, struct hg_error *error)
{
    struct hangainfo_state state = {0};
    hg_command_settings(command, options, &state);
    return hg_listing_run(command, list_chunk, &state, error);
}

const struct hg_stage hg_hangainfo = {
    .name = "hangainfo",
    .role = HG_EXPORTER,
    .summary = "Checks that a stream is whole, and lists its history and its chunks with their fields.",
    .example = "model2mesh examples/models/skiff.obj | hangainfo",
    .command_options = HG_TABLES(options),
    .callbacks = HG_CALLBACKS(.run = run),
};
