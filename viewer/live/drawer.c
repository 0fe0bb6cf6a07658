#include "viewer/live/drawer.h"

#include "formats/image/pam.h"
#include "stream/reader.h"
#include "stream/writer.h"
#include "viewer/live/children.h"
#include "viewer/live/wakeup.h"

#include <stdatomic.h>
#include <unistd.h>

/* A picture passes through these queues in turn. */
enum { TO_SEND, TO_RELAY, TO_READ, READY, QUEUES };

struct hg_drawer {
    struct hg_children children;
    int to_faces, from_faces, to_rest, from_rest; /* each thread closes its own */
    GThread *threads[3];
    GAsyncQueue *queues[QUEUES];
    GSource *wakeup;
    atomic_bool has_failed;
    struct hg_loaded *first, *latest; /* the scene whose pipe this is, and the last that was asked for */
};

struct hg_picture *hg_picture_new(struct hg_loaded *loaded, const struct hg_camera *camera, gint64 asked_at)
{
    struct hg_picture *picture = g_new(struct hg_picture, 1);
    *picture = (struct hg_picture){hg_loaded_hold(loaded), *camera, .asked_at = asked_at};
    return picture;
}

void hg_picture_free(struct hg_picture *picture)
{
    if (!picture)
        return;
    hg_loaded_release(picture->loaded);
    g_bytes_unref(picture->pixels);
    hg_arena_free(&picture->memory);
    g_free(picture);
}

/* The stages hold a scene's chunks until they are replaced, so only those that differ are sent. */
static bool send_scene(struct hg_writer *writer, const struct hg_loaded *loaded, const struct hg_loaded *held,
                       struct hg_error *error)
{
    for (size_t i = 0; loaded != held && i < loaded->chunks.count; i++) {
        const struct hg_chunk *chunk = &loaded->chunks.items[i];
        const struct hg_chunk *old = held ? hg_chunks_find(&held->chunks, chunk->tag) : NULL;
        const bool is_held = old && hg_chunks_equal(old, chunk);
        if (!is_held && !hg_writer_put(writer, chunk, error))
            return false;
    }
    return true;
}

static bool send_camera(struct hg_writer *writer, const struct hg_loaded *loaded, const struct hg_camera *camera,
                        struct hg_error *error)
{
    struct hg_arena scratch = {0};
    struct hg_chunk chunks[] = {
        hg_layout_write(&hg_frame_layout, &(struct hg_frame){.number = loaded->frame, .count = loaded->frame_count}, 1,
                        &scratch),
        hg_layout_write(&hg_camera_layout, camera, 1, &scratch), hg_chunk_make(HG_TAG_FRAME_END, NULL, 0)};
    const bool ok =
        hg_arena_ok(&scratch, error) &&
        hg_writer_put_all(writer, &(struct hg_chunk_list){.items = chunks, .count = HG_COUNT(chunks)}, error);
    hg_arena_free(&scratch);
    return ok;
}

/* The drawer itself, in place of a picture, ends it. */
static gpointer send_frames(gpointer data)
{
    struct hg_drawer *drawer = data;
    struct hg_writer writer = hg_writer_to_child(drawer->to_faces);
    struct hg_error seen_downstream = {0};
    struct hg_loaded *held = NULL;
    for (bool ok = true; ok;) {
        gpointer next = g_async_queue_pop(drawer->queues[TO_SEND]);
        if (next == drawer)
            break;

        struct hg_picture *picture = next;
        struct hg_loaded *loaded = hg_loaded_hold(picture->loaded);
        const struct hg_camera camera = picture->camera;
        g_async_queue_push(drawer->queues[TO_RELAY], picture);
        ok = send_scene(&writer, loaded, held, &seen_downstream) &&
             send_camera(&writer, loaded, &camera, &seen_downstream);
        hg_loaded_release(held);
        held = loaded;
    }
    hg_loaded_release(held);
    close(drawer->to_faces);
    return NULL;
}

/* The picture moves on before the frame's end does, so that it is there when the pixels come. */
static bool keep_faces(struct hg_drawer *drawer, const struct hg_chunk *chunk, struct hg_arena *memory,
                       struct hg_error *error)
{
    struct hg_picture *picture = g_async_queue_try_pop(drawer->queues[TO_RELAY]);
    if (!picture)
        return false;
    const bool ok = hg_layout_read(&hg_face_layout, chunk, &picture->faces, error);
    hg_arena_adopt(&picture->memory, memory);
    g_async_queue_push(drawer->queues[TO_READ], picture);
    return ok;
}

static gpointer relay_faces(gpointer data)
{
    struct hg_drawer *drawer = data;
    struct hg_writer writer = hg_writer_to_child(drawer->to_rest);
    struct hg_error seen_downstream = {0};
    struct hg_reader reader;
    for (bool ok = hg_reader_attach(&reader, drawer->from_faces, "faceid", true, &seen_downstream); ok;) {
        struct hg_arena memory = {0};
        struct hg_chunk chunk;
        ok = hg_reader_next(&reader, &memory, &chunk, &seen_downstream) &&
             hg_writer_put(&writer, &chunk, &seen_downstream) &&
             (!hg_chunk_is(&chunk, hg_face_layout.tag) || keep_faces(drawer, &chunk, &memory, &seen_downstream));
        hg_arena_free(&memory);
    }
    close(drawer->from_faces);
    close(drawer->to_rest);
    return NULL;
}

HG_VECTORISED static void reorder(const uint8_t *restrict bytes, size_t count, uint32_t channels,
                                  uint32_t *restrict pixels)
{
    for (size_t x = 0; channels == 3 && x < count; x++)
        pixels[x] =
            UINT32_C(0xff000000) | (uint32_t)bytes[3 * x] << 16 | (uint32_t)bytes[3 * x + 1] << 8 | bytes[3 * x + 2];
    for (size_t x = 0; channels == 4 && x < count; x++) {
        pixels[x] = bytes[4 * x + 3];
        for (size_t c = 0; c < 3; c++)
            pixels[x] = pixels[x] << 8 | ((uint32_t)bytes[4 * x + c] * bytes[4 * x + 3] + UINT8_MAX / 2) / UINT8_MAX;
    }
}

/* NULL if the pipe ends first. */
static GBytes *read_pixels(FILE *file, const struct hg_image *shape)
{
    const size_t count = (size_t)shape->width * shape->height;
    uint8_t *bytes = g_malloc(count * shape->channels);
    uint32_t *pixels = fread(bytes, shape->channels, count, file) == count ? g_new(uint32_t, count) : NULL;
    if (pixels)
        reorder(bytes, count, shape->channels, pixels);
    g_free(bytes);
    return pixels ? g_bytes_new_take(pixels, count * sizeof *pixels) : NULL;
}

static bool read_picture(struct hg_drawer *drawer, FILE *file)
{
    struct hg_image shape;
    struct hg_picture *picture =
        hg_pam_read_header(file, &shape) ? g_async_queue_try_pop(drawer->queues[TO_READ]) : NULL;
    if (!picture)
        return false;

    picture->size[0] = (int)shape.width;
    picture->size[1] = (int)shape.height;
    picture->pixels = read_pixels(file, &shape);
    if (!picture->pixels) {
        hg_picture_free(picture);
        return false;
    }
    g_async_queue_push(drawer->queues[READY], picture);
    return true;
}

/* Whichever stage fails, this is where the pipe is seen to end. */
static gpointer read_pictures(gpointer data)
{
    struct hg_drawer *drawer = data;
    hg_enlarge_pipe(drawer->from_rest);
    FILE *file = fdopen(drawer->from_rest, "rb");
    while (file && read_picture(drawer, file))
        hg_wakeup_signal(drawer->wakeup);

    (void)(file ? fclose(file) : close(drawer->from_rest));
    drawer->has_failed = true;
    hg_wakeup_signal(drawer->wakeup);
    return NULL;
}

static bool start_children(struct hg_drawer *drawer, const struct hg_pipe *pipe, struct hg_error *error)
{
    if (!hg_children_start(&drawer->children, pipe->items, 1, &drawer->to_faces, &drawer->from_faces, error))
        return false;
    if (hg_children_start(&drawer->children, pipe->items + 1, pipe->count - 1, &drawer->to_rest, &drawer->from_rest,
                          error))
        return true;
    close(drawer->to_faces);
    close(drawer->from_faces);
    return false;
}

struct hg_drawer *hg_drawer_start(struct hg_loaded *loaded, GSource *wakeup, struct hg_error *error)
{
    struct hg_drawer *drawer = g_new0(struct hg_drawer, 1);
    if (!start_children(drawer, &loaded->plan->drawing, error)) {
        hg_children_free(&drawer->children);
        g_free(drawer);
        return NULL;
    }

    drawer->wakeup = wakeup;
    drawer->first = hg_loaded_hold(loaded);
    drawer->latest = hg_loaded_hold(loaded);
    for (int i = 0; i < QUEUES; i++)
        drawer->queues[i] = g_async_queue_new();
    drawer->threads[0] = g_thread_new("send", send_frames, drawer);
    drawer->threads[1] = g_thread_new("relay", relay_faces, drawer);
    drawer->threads[2] = g_thread_new("read", read_pictures, drawer);
    return drawer;
}

bool hg_drawer_suits(const struct hg_drawer *drawer, const struct hg_loaded *loaded)
{
    bool suits = hg_pipes_equal(&drawer->first->plan->drawing, &loaded->plan->drawing);
    for (size_t i = 0; i < drawer->latest->chunks.count; i++)
        suits &= hg_chunks_find(&loaded->chunks, drawer->latest->chunks.items[i].tag) != NULL;
    return suits;
}

void hg_drawer_ask(struct hg_drawer *drawer, struct hg_picture *picture)
{
    hg_loaded_release(drawer->latest);
    drawer->latest = hg_loaded_hold(picture->loaded);
    g_async_queue_push(drawer->queues[TO_SEND], picture);
}

struct hg_picture *hg_drawer_take(struct hg_drawer *drawer)
{
    return g_async_queue_try_pop(drawer->queues[READY]);
}

bool hg_drawer_has_failed(const struct hg_drawer *drawer)
{
    return drawer->has_failed;
}

const char *hg_drawer_news(struct hg_drawer *drawer)
{
    return hg_children_news(&drawer->children);
}

void hg_drawer_end(struct hg_drawer *drawer, struct hg_error *error)
{
    hg_children_explain(&drawer->children, error);
    g_async_queue_push(drawer->queues[TO_SEND], drawer);
    for (size_t i = 0; i < HG_COUNT(drawer->threads); i++)
        g_thread_join(drawer->threads[i]);

    for (int i = 0; i < QUEUES; i++) {
        for (gpointer left = NULL; (left = g_async_queue_try_pop(drawer->queues[i]));)
            hg_picture_free(left == drawer ? NULL : left);
        g_async_queue_unref(drawer->queues[i]);
    }
    hg_children_free(&drawer->children);
    hg_loaded_release(drawer->first);
    hg_loaded_release(drawer->latest);
    g_free(drawer);
}
