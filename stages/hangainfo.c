/* hangainfo: check a stream, and list its history, objects and chunks. */
#include "base/names.h"
#include "base/output.h"
#include "base/words.h"
#include "pipeline/input/peek.h"
#include "pipeline/input/sniff.h"
#include "pipeline/process/pipe.h"
#include "pipeline/stage/listing.h"
#include "pipeline/stage/stage.h"
#include "scene/scene.h"

#include <inttypes.h>
#include <sys/stat.h>

enum { MOST_SHOWN_VALUES = 4 };

struct hangainfo_state {
    bool all_frames;
    size_t frame_count;
    struct hg_chunk_list scene_chunks; /* up to the first frame */
    struct hg_arena memory;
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

/* Each with the number and the name that --animation takes. Numbers start again with each model of a scene. */
static bool list_animations(struct hg_listing *listing, struct hg_error *error)
{
    size_t count = 0;
    const struct hg_animation *animations =
        hg_layout_read_rows(&hg_animation_layout, &listing->chunk, &listing->memory, &count, error);
    for (size_t i = 0, number = 0; animations && i < count; i++, number++) {
        const size_t start = listing->text.count;
        number = i > 0 && animations[i].objects[0] != animations[i - 1].objects[0] ? 0 : number;
        hg_bytes_format(&listing->memory, &listing->text, "animation %zu: %s, %.3g s", number,
                        *animations[i].name ? animations[i].name : "(no name)", animations[i].duration);
        end_line(listing, start);
    }
    return animations != NULL;
}

struct object_facts {
    struct hg_box bounds;
    size_t face_count;
    struct hg_names materials;
};

static void list_object(struct hg_listing *listing, const char *name, const struct object_facts *facts)
{
    struct hg_arena *arena = &listing->memory;
    const size_t start = listing->text.count;
    const struct hg_vec3 low = facts->bounds.low;
    const struct hg_vec3 high = facts->bounds.high;
    hg_bytes_format(arena, &listing->text, "object %s: %zu face%s", name, facts->face_count,
                    facts->face_count == 1 ? "" : "s");
    if (facts->face_count)
        hg_bytes_format(arena, &listing->text, "; size %.4g x %.4g x %.4g; from %.5g,%.5g,%.5g to %.5g,%.5g,%.5g",
                        high.x - low.x, high.y - low.y, high.z - low.z, low.x, low.y, low.z, high.x, high.y, high.z);
    for (size_t i = 0; i < facts->materials.list.count; i++)
        hg_bytes_format(arena, &listing->text, "%s%s", i ? ", " : "; materials ", facts->materials.list.items[i]);
    end_line(listing, start);
}

/* What is wrong with a scene is for the stages that use it to say. */
static void list_objects(struct hg_listing *listing, const struct hg_chunk_list *chunks)
{
    struct hg_arena *arena = &listing->memory;
    struct hg_error passed_over = {0};
    struct hg_scene scene;
    struct object_facts *facts = hg_scene_read(chunks, arena, &scene, &passed_over)
                                     ? HG_NEW(arena, struct object_facts, scene.object_count)
                                     : NULL;
    for (size_t t = 0; facts && t < scene.mesh.triangle_count; t++) {
        struct object_facts *own = &facts[hg_scene_object_of(&scene, t)];
        const char *material = scene.materials[scene.parts[scene.mesh.parts[t]].material].name;
        own->bounds = own->face_count++ ? own->bounds : HG_EMPTY_BOX;
        for (int k = 0; k < 3; k++)
            hg_box_include(&own->bounds, hg_mesh_corner(&scene.mesh, t, k));
        if (*material && (t == 0 || scene.mesh.parts[t] != scene.mesh.parts[t - 1]))
            hg_names_add(&own->materials, material, arena);
    }
    for (size_t i = 0; facts && i < scene.object_count; i++)
        list_object(listing, scene.objects[i].name, &facts[i]);
}

static void keep_for_objects(struct hangainfo_state *state, struct hg_chunk chunk)
{
    for (const char *const *tag = HG_CHOICES("VERT", "MESH", "PART", "OBJS", "MATL"); *tag; tag++)
        if (hg_chunk_is(&chunk, *tag)) {
            chunk.data = hg_arena_copy(&state->memory, chunk.data, chunk.size);
            hg_chunks_put(&state->memory, &state->scene_chunks, chunk);
        }
}

static bool list_chunk(struct hg_listing *listing, struct hg_error *error)
{
    struct hangainfo_state *state = listing->state;
    const struct hg_chunk *chunk = &listing->chunk;
    struct hg_field command;
    state->frame_count += hg_chunk_is(chunk, HG_TAG_FRAME);
    if (state->frame_count == 0)
        keep_for_objects(state, *chunk);
    if (!hg_arena_ok(&state->memory, error))
        return false;

    if (hg_chunk_is(chunk, HG_TAG_END)) {
        list_objects(listing, &state->scene_chunks);
        hg_bytes_format(&listing->memory, &listing->text,
                        "a whole stream of format %d: %zu frame%s, %" PRIu64 " bytes\n", HG_STREAM_VERSION,
                        state->frame_count, state->frame_count == 1 ? "" : "s", listing->reader.offset);
    } else if (hg_chunk_is(chunk, HG_TAG_HISTORY) && hg_field_find(chunk, "command", &command) &&
               command.type == HG_TEXT) {
        hg_bytes_text(&listing->memory, &listing->text, "history:");
        list_strings(listing, &command);
        end_line(listing, 0);
    } else if (hg_chunk_is(chunk, hg_animation_layout.tag)) {
        list_contents(listing);
        return list_animations(listing, error);
    } else if (!hg_chunk_is(chunk, HG_TAG_FRAME_END) && (state->all_frames || state->frame_count <= 1)) {
        list_contents(listing);
    }
    return true;
}

/* A file that has a name of its own and is no stream. */
static bool is_source(const char *path)
{
    struct stat status;
    if (hg_is_standard(path) || stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return false;

    struct hg_arena scratch = {0};
    const bool is_stream =
        hg_kind_by_name(path) == HG_KIND_STREAM || hg_kind_by_start(hg_peek(path, &scratch)) == HG_KIND_STREAM;
    hg_arena_free(&scratch);
    return !is_stream;
}

/* meshscene reads any kind of input, and a second hangainfo lists what it makes of it. */
static bool list_source(struct hg_command *command, struct hg_error *error)
{
    struct hg_arena *arena = &command->memory;
    struct hg_process pipe[2] = {0};
    HG_PUSH(arena, &pipe[0].words, "meshscene");
    HG_PUSH(arena, &pipe[0].words, hg_path_argument(hg_command_input(command), arena));
    HG_PUSH(arena, &pipe[1].words, "hangainfo");
    if (command->run.output)
        HG_PUSH(arena, &pipe[1].words, hg_arena_format(arena, "--output=%s", command->run.output));
    return hg_arena_ok(arena, error) && hg_pipe_run(pipe, HG_COUNT(pipe), arena, error);
}

static bool run(struct hg_command *command, struct hg_error *error)
{
    struct hangainfo_state state = {0};
    hg_command_settings(command, options, &state);
    const bool ok = is_source(hg_command_input(command)) ? list_source(command, error)
                                                         : hg_listing_run(command, list_chunk, &state, error);
    hg_arena_free(&state.memory);
    return ok;
}

const struct hg_stage hg_hangainfo = {
    .name = "hangainfo",
    .role = HG_EXPORTER,
    .summary = "Checks that a stream is whole, and lists its history, chunks, animations and objects.",
    .example = "model2mesh examples/models/skiff.obj | hangainfo",
    .command_options = HG_TABLES(options),
    .callbacks = HG_CALLBACKS(.run = run),
};
