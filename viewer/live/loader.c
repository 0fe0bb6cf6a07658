#include "viewer/live/loader.h"

#include "scene/frame.h"
#include "stream/reader.h"
#include "viewer/live/children.h"
#include "viewer/live/wakeup.h"

#include <stdatomic.h>
#include <unistd.h>

/* In the queue of frames to ask for, which cannot hold 0. */
enum { NO_MORE_FRAMES = 1, FIRST_FRAME };

struct hg_loader {
    struct hg_children children;
    int from_source, to_rest, from_rest; /* each thread closes its own */
    GThread *threads[2];
    GAsyncQueue *asked, *ready;
    GSource *wakeup;
    struct hg_live_plan *plan;
    atomic_bool has_failed;
    struct hg_error error; /* the reading thread's, until it has failed */
};

static bool relay_scene(struct hg_loader *loader, struct hg_writer *writer, struct hg_error *error)
{
    struct hg_reader reader;
    bool ok = hg_reader_attach(&reader, loader->from_source, "meshscene", true, error);
    for (bool has_ended = false; ok && !has_ended;) {
        struct hg_arena memory = {0};
        struct hg_chunk chunk;
        ok = hg_reader_next(&reader, &memory, &chunk, error);
        has_ended = ok && hg_chunk_is(&chunk, HG_TAG_END);
        ok = ok && (has_ended || hg_writer_put(writer, &chunk, error));
        hg_arena_free(&memory);
    }
    return ok;
}

/* With no count, each stage that moves anything gives the frame its own. */
static gpointer ask_for_frames(gpointer data)
{
    struct hg_loader *loader = data;
    struct hg_writer writer = hg_writer_to_child(loader->to_rest);
    struct hg_error seen_downstream = {0};
    for (bool ok = relay_scene(loader, &writer, &seen_downstream); ok;) {
        const guint next = GPOINTER_TO_UINT(g_async_queue_pop(loader->asked));
        struct hg_arena scratch = {0};
        const struct hg_chunk start =
            hg_layout_write(&hg_frame_layout, &(struct hg_frame){.number = next - FIRST_FRAME}, 1, &scratch);
        ok = next != NO_MORE_FRAMES && !scratch.failed && hg_writer_put(&writer, &start, &seen_downstream) &&
             hg_writer_mark(&writer, HG_TAG_FRAME_END, &seen_downstream);
        hg_arena_free(&scratch);
    }
    close(loader->from_source);
    close(loader->to_rest);
    return NULL;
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

static bool note_frame(const struct hg_chunk *chunk, struct hg_loaded *loaded, struct hg_error *error)
{
    struct hg_frame frame = {.number = loaded->frame, .count = loaded->frame_count, .camera.view = loaded->view};
    const bool ok =
        (!hg_chunk_is(chunk, HG_TAG_FRAME) || hg_layout_read(&hg_frame_layout, chunk, &frame, error)) &&
        (!hg_chunk_is(chunk, hg_camera_layout.tag) || hg_layout_read(&hg_camera_layout, chunk, &frame.camera, error));
    loaded->frame = frame.number;
    loaded->frame_count = frame.count;
    loaded->view = frame.camera.view;
    return ok;
}

static bool read_frame(struct hg_reader *reader, struct hg_loaded *loaded, struct hg_error *error)
{
    struct hg_chunk vertices[2] = {0}; /* the last, and those before */
    for (struct hg_chunk chunk = {0}; !hg_chunk_is(&chunk, HG_TAG_FRAME_END);) {
        if (!hg_reader_next(reader, &loaded->memory, &chunk, error) || !keep_asked(&chunk, loaded, error) ||
            (reader->in_frame && !note_frame(&chunk, loaded, error)))
            return false;
        if (hg_chunk_is(&chunk, hg_vertex_layout.tag)) {
            vertices[1] = vertices[0];
            vertices[0] = chunk;
        }
        if (!reader->in_frame && !hg_chunk_is(&chunk, HG_TAG_HISTORY) && !hg_chunk_is(&chunk, HG_TAG_FRAME_END))
            hg_loaded_put(loaded, chunk);
    }
    return hg_arena_ok(&loaded->memory, error) &&
           hg_scene_read(&loaded->chunks, &loaded->memory, &loaded->scene, error) &&
           (loaded->origin || read_rest(loaded, &vertices[1], error));
}

/* It has its own copy of what has come since the first frame, so that it need not hold on to those between. */
static struct hg_loaded *start_next(struct hg_loaded *first, const struct hg_loaded *last)
{
    struct hg_loaded *next = hg_loaded_vary(first, first->plan);
    for (size_t i = 0; i < last->chunks.count; i++) {
        struct hg_chunk chunk = last->chunks.items[i];
        const struct hg_chunk *old = hg_chunks_find(&first->chunks, chunk.tag);
        if (old && old->data == chunk.data)
            continue;
        chunk.data = hg_arena_copy(&next->memory, chunk.data, chunk.size);
        hg_loaded_put(next, chunk);
    }
    return next;
}

static gpointer read_frames(gpointer data)
{
    struct hg_loader *loader = data;
    struct hg_loaded *first = hg_loaded_new(loader->plan);
    struct hg_loaded *next = hg_loaded_hold(first);
    struct hg_reader reader;
    bool ok = hg_reader_attach(&reader, loader->from_rest, "meshview", true, &loader->error);
    while (ok && read_frame(&reader, next, &loader->error)) {
        struct hg_loaded *ready = next;
        if (ready == first)
            first->first_view = first->view;
        next = start_next(first, ready);
        g_async_queue_push(loader->ready, ready);
        hg_wakeup_signal(loader->wakeup);
    }

    hg_loaded_release(next);
    hg_loaded_release(first);
    close(loader->from_rest);
    loader->has_failed = true;
    hg_wakeup_signal(loader->wakeup);
    return NULL;
}

struct hg_loader *hg_loader_start(struct hg_live_plan *plan, GSource *wakeup, struct hg_error *error)
{
    struct hg_loader *loader = g_new0(struct hg_loader, 1);
    const struct hg_pipe *pipe = &plan->loading;
    bool ok = hg_children_start(&loader->children, pipe->items, 1, NULL, &loader->from_source, error);
    if (ok && !hg_children_start(&loader->children, pipe->items + 1, pipe->count - 1, &loader->to_rest,
                                 &loader->from_rest, error)) {
        close(loader->from_source);
        ok = false;
    }
    if (!ok) {
        hg_children_free(&loader->children);
        g_free(loader);
        return NULL;
    }

    loader->wakeup = wakeup;
    loader->plan = hg_live_plan_hold(plan);
    loader->asked = g_async_queue_new();
    loader->ready = g_async_queue_new();
    hg_loader_ask(loader, 0);
    loader->threads[0] = g_thread_new("ask", ask_for_frames, loader);
    loader->threads[1] = g_thread_new("load", read_frames, loader);
    return loader;
}

void hg_loader_ask(struct hg_loader *loader, uint32_t frame)
{
    g_async_queue_push(loader->asked, GUINT_TO_POINTER(FIRST_FRAME + frame));
}

struct hg_loaded *hg_loader_take(struct hg_loader *loader)
{
    return g_async_queue_try_pop(loader->ready);
}

bool hg_loader_has_failed(const struct hg_loader *loader)
{
    return loader->has_failed;
}

const char *hg_loader_news(struct hg_loader *loader)
{
    return hg_children_news(&loader->children);
}

void hg_loader_end(struct hg_loader *loader, struct hg_error *error)
{
    const bool had_failed = loader->has_failed;
    hg_children_explain(&loader->children, error);
    g_async_queue_push(loader->asked, GUINT_TO_POINTER(NO_MORE_FRAMES));
    for (size_t i = 0; i < HG_COUNT(loader->threads); i++)
        g_thread_join(loader->threads[i]);
    if (had_failed && !*error->message)
        hg_error_set(error, HG_FAILED, "%s", loader->error.message);

    for (struct hg_loaded *left = NULL; (left = hg_loader_take(loader));)
        hg_loaded_release(left);
    g_async_queue_unref(loader->asked);
    g_async_queue_unref(loader->ready);
    hg_children_free(&loader->children);
    hg_live_plan_release(loader->plan);
    g_free(loader);
}
