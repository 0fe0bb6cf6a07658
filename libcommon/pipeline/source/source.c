#include "pipeline/source/source.h"

#include "pipeline/process/pipe.h"
#include "repair/weld.h"
#include "scene/merge.h"
#include "stream/reader.h"

#include <unistd.h>

static bool is_scene_chunk(const struct hg_chunk *chunk)
{
    for (const struct hg_layout *const *layout = hg_scene_layouts; *layout; layout++)
        if (hg_chunk_is(chunk, (*layout)->tag))
            return true;
    return false;
}

/* The frames are read too, but only to know that the stream is whole. */
static bool skip_to_end(struct hg_reader *reader, struct hg_chunk chunk, struct hg_error *error)
{
    bool ok = true;
    while (ok && !hg_chunk_is(&chunk, HG_TAG_END)) {
        struct hg_arena scratch = {0};
        ok = hg_reader_next(reader, &scratch, &chunk, error);
        hg_arena_free(&scratch);
    }
    return ok;
}

/* A user's own source need not work out the edges. */
static bool ensure_graph(struct hg_scene *scene, struct hg_arena *arena, struct hg_error *error)
{
    if (scene->has_graph)
        return true;
    struct hg_builder builder = {.arena = arena};
    hg_builder_add_scene(&builder, scene);
    struct hg_scene welded;
    if (!hg_builder_weld(&builder, error) || !hg_builder_finish(&builder, &welded, error))
        return false;

    /* Welding drops some faces and cuts others. */
    builder.graftals = hg_graftals_refit(scene, &welded.mesh, arena);
    return hg_builder_finish(&builder, scene, error);
}

/* Only a stage that is asked for an animation tells that the rig is lost. */
static bool read_rig(const struct hg_chunk_list *chunks, const char *name, struct hg_arena *arena,
                     struct hg_scene *scene, struct hg_error *error)
{
    bool is_lost = false;
    if (!hg_rig_read(chunks, scene, arena, &scene->rig, &is_lost, error))
        return false;
    if (scene->corners.are_lost)
        hg_warn(error, "%s: " HG_LOST_CORNERS, name);
    return true;
}

static bool read_scene(struct hg_reader *reader, struct hg_arena *arena, struct hg_scene *scene,
                       struct hg_chunk_list *others, struct hg_error *error)
{
    struct hg_chunk_list chunks = {0};
    struct hg_chunk chunk;
    for (;;) {
        if (!hg_reader_next(reader, arena, &chunk, error))
            return false;
        if (hg_chunk_is(&chunk, HG_TAG_END) || hg_chunk_is(&chunk, HG_TAG_FRAME))
            break;
        struct hg_chunk_list *list = is_scene_chunk(&chunk) ? &chunks : others;
        HG_PUSH(arena, list, chunk);
    }
    return skip_to_end(reader, chunk, error) && hg_arena_ok(arena, error) &&
           ((hg_scene_read(&chunks, arena, scene, error) && hg_scene_need_mesh(scene, error) &&
             read_rig(&chunks, reader->name, arena, scene, error) && ensure_graph(scene, arena, error)) ||
            hg_fail_at(error, "%s", reader->name));
}

bool hg_source_load_stream(const char *path, struct hg_arena *arena, struct hg_scene *scene,
                           struct hg_chunk_list *others, struct hg_error *error)
{
    struct hg_reader reader;
    const bool ok = hg_reader_open(&reader, path, error) && read_scene(&reader, arena, scene, others, error);
    hg_reader_close(&reader);
    return ok;
}

bool hg_source_receive(int descriptor, const char *name, struct hg_arena *arena, struct hg_scene *scene,
                       struct hg_chunk_list *others, struct hg_error *error)
{
    struct hg_reader reader;
    return hg_reader_attach(&reader, descriptor, name, true, error) && read_scene(&reader, arena, scene, others, error);
}

bool hg_source_load(const struct hg_stage *source, const char *path, const struct hg_setting_list *options,
                    struct hg_arena *arena, struct hg_scene *scene, struct hg_chunk_list *others,
                    struct hg_error *error)
{
    if (!source)
        return hg_source_load_stream(path, arena, scene, others, error);

    struct hg_process process = {0};
    int output = -1;
    HG_PUSH(arena, &process.words, source->name);
    for (size_t i = 0; i < options->count; i++)
        if (hg_stage_option(source, options->items[i].name))
            HG_PUSH(arena, &process.words,
                    hg_arena_format(arena, "--%s=%s", options->items[i].name, options->items[i].value));
    HG_PUSH(arena, &process.words, hg_path_argument(path, arena));
    if (!hg_arena_ok(arena, error) || !hg_process_start(&process, -1, &output, arena, error))
        return false;

    const bool ok = hg_source_receive(output, path, arena, scene, others, error);
    close(output);

    /* A fault that was found here is the cause, even if the tool then failed for want of a reader. */
    struct hg_error aftermath = *error;
    hg_process_wait(&process);
    return hg_processes_judge(&process, 1, ok || error->reported ? error : &aftermath) && ok;
}
