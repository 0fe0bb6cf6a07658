#include "viewer/live/loader.h"

#include "scene/frame.h"
#include "stream/reader.h"
#include "viewer/live/children.h"
#include "viewer/live/wakeup.h"

#include <stdatomic.h>
#include <unistd.h>

struct hg_loader {
    struct hg_children children;
    int output;
    GSource *wakeup;
    GThread *thread;
    atomic_bool is_done;

    /* The thread's, until it is done. */
    struct hg_loaded *loaded;
    bool ok;
    struct hg_error error;
};

struct hg_loaded *hg_loaded_hold(struct hg_loaded *loaded)
{
    return g_atomic_rc_box_acquire(loaded);
}

static void clear_loaded(gpointer loaded)
{
    hg_arena_free(&((struct hg_loaded *)loaded)->memory);
}

void hg_loaded_release(struct hg_loaded *loaded)
{
    if (loaded)
        g_atomic_rc_box_release_full(loaded, clear_loaded);
}

/* foldpose sends the vertices a second time, if it moves any. */
static bool read_rest(struct hg_loaded *loaded, const struct hg_chunk *replaced, struct hg_error *error)
{
    struct hg_mesh mesh = {0};
    if (hg_chunk_is(replaced, hg_vertex_layout.tag) && !hg_layout_read(&hg_vertex_layout, replaced, &mesh, error))
        return false;
    loaded->rest = mesh.vertex_count == loaded->scene.mesh.vertex_count ? mesh.positions : loaded->scene.mesh.positions;
    return true;
}

static bool keep_asked(const struct hg_chunk *chunk, struct hg_loaded *loaded, struct hg_error *error)
{
    if (!hg_chunk_is(chunk, hg_setting_layout.tag) || hg_chunks_find(&loaded->chunks, chunk->tag))
        return true;
    loaded->asked.items = hg_layout_read_rows(&hg_setting_layout, chunk, &loaded->memory, &loaded->asked.count, error);
    return loaded->asked.items != NULL;
}

/* The rest of an animation is not waited for. */
static bool read_first_frame(struct hg_reader *reader, struct hg_loaded *loaded, struct hg_error *error)
{
    struct hg_chunk chunk = {0};
    struct hg_chunk vertices[2] = {0}; /* the last, and those before */
    struct hg_camera camera;
    while (!hg_chunk_is(&chunk, hg_camera_layout.tag) || !reader->in_frame) {
        if (!hg_reader_next(reader, &loaded->memory, &chunk, error) || !keep_asked(&chunk, loaded, error))
            return false;
        if (hg_chunk_is(&chunk, HG_TAG_END))
            return hg_fail(error, "the scene has no frame to show");
        if (hg_chunk_is(&chunk, hg_vertex_layout.tag)) {
            vertices[1] = vertices[0];
            vertices[0] = chunk;
        }
        if (!reader->in_frame && !hg_chunk_is(&chunk, HG_TAG_HISTORY)) {
            hg_chunks_remove(&loaded->chunks, chunk.tag);
            HG_PUSH(&loaded->memory, &loaded->chunks, chunk);
        }
    }
    if (!hg_arena_ok(&loaded->memory, error) || !hg_layout_read(&hg_camera_layout, &chunk, &camera, error))
        return false;
    loaded->view = camera.view;
    return hg_scene_read(&loaded->chunks, &loaded->memory, &loaded->scene, error) &&
           read_rest(loaded, &vertices[1], error);
}

static gpointer load(gpointer data)
{
    struct hg_loader *loader = data;
    struct hg_reader reader;
    loader->ok = hg_reader_attach(&reader, loader->output, "meshview", true, &loader->error) &&
                 read_first_frame(&reader, loader->loaded, &loader->error);
    loader->is_done = true;
    hg_wakeup_signal(loader->wakeup);
    return NULL;
}

struct hg_loader *hg_loader_start(const struct hg_live_request *request, GSource *wakeup, struct hg_error *error)
{
    struct hg_loader *loader = g_new0(struct hg_loader, 1);
    struct hg_loaded *loaded = g_atomic_rc_box_new0(struct hg_loaded);
    const struct hg_pipe *pipe = &loaded->plan.loading;
    struct hg_live_request own = {hg_arena_format(&loaded->memory, "%s", request->scene), request->settings,
                                  request->buffer};
    loader->wakeup = wakeup;
    loader->loaded = loaded;
    if (hg_live_plan(&own, &loaded->memory, &loaded->plan, error) &&
        hg_children_start(&loader->children, pipe->items, pipe->count, NULL, &loader->output, error)) {
        loader->thread = g_thread_new("loader", load, loader);
        return loader;
    }

    hg_children_free(&loader->children);
    hg_loaded_release(loaded);
    g_free(loader);
    return NULL;
}

bool hg_loader_is_done(const struct hg_loader *loader)
{
    return loader->is_done;
}

struct hg_loaded *hg_loader_end(struct hg_loader *loader, struct hg_error *error)
{
    hg_children_explain(&loader->children, error);
    g_thread_join(loader->thread);
    close(loader->output);
    if (!loader->ok && !*error->message)
        hg_error_set(error, HG_FAILED, "%s", loader->error.message);

    struct hg_loaded *loaded = loader->ok ? hg_loaded_hold(loader->loaded) : NULL;
    hg_children_free(&loader->children);
    hg_loaded_release(loader->loaded);
    g_free(loader);
    return loaded;
}
