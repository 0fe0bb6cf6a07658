#include "viewer/live/live.h"

#include "viewer/live/loader.h"
#include "viewer/live/wakeup.h"

/* With two, the stages work side by side. More would only wait in the pipe and grow stale. */
enum { MOST_IN_FLIGHT = 2 };

/* A load that a newer one waits for may go on this long, so that a dragged slider shows its steps. */
enum { PATIENCE_MS = 400 };

/* A request, with its own copy of everything. */
struct order {
    struct hg_live_request request;
    const char *text;
    gint64 asked_at;
    struct hg_arena memory;
};

struct hg_live {
    struct hg_live_listener listener;
    GSource *wakeup;

    struct order waiting; /* if it has a text */
    bool must_load;       /* a file may have changed since the last load began */
    struct hg_loader *loader;
    bool is_loading; /* it has yet to give its first frame */
    bool is_posing;  /* it has been asked for a later one */
    gint64 load_asked_at;
    guint impatience;
    uint32_t frame;           /* that is wanted */
    struct hg_loaded *plain;  /* as a loader gave it */
    struct hg_loaded *loaded; /* with the latest touches */
    bool is_stale;

    struct hg_drawer *drawer;

    int in_flight;
    struct hg_camera camera;
    gint64 camera_asked_at; /* 0 once it has been sent */
    bool was_busy;
};

static void tell(const struct hg_live *live, const char *text, bool is_failure)
{
    if (*text || is_failure)
        live->listener.on_message(live->listener.viewer, *text ? text : "a stage has stopped", is_failure);
}

static void stop_drawer(struct hg_live *live, struct hg_error *error)
{
    if (live->drawer)
        hg_drawer_end(live->drawer, error);
    live->drawer = NULL;
    live->in_flight = 0;
}

static void stop_loader(struct hg_live *live, struct hg_error *error)
{
    g_clear_handle_id(&live->impatience, g_source_remove);
    if (live->loader)
        hg_loader_end(g_steal_pointer(&live->loader), error);
    live->must_load |= live->is_loading;
    live->is_loading = live->is_posing = false;
}

/* False if the plain scene cannot be given the plan's touches. */
static bool publish(struct hg_live *live, struct hg_live_plan *plan)
{
    struct hg_loaded *loaded = live->plain ? hg_loaded_retouch(live->plain, plan) : NULL;
    if (!loaded)
        return false;
    hg_loaded_release(live->loaded);
    live->loaded = loaded;
    live->is_stale = false;
    live->camera_asked_at = live->load_asked_at;
    live->listener.on_scene(live->listener.viewer, loaded);
    return true;
}

static void start_loading(struct hg_live *live)
{
    struct hg_error error = {.program = "hangaview"};
    struct order order = live->waiting;
    live->waiting = (struct order){0};
    live->load_asked_at = order.asked_at;
    struct hg_live_plan *plan =
        hg_arena_ok(&order.memory, &error) ? hg_live_plan_new(&order.request, order.text, &error) : NULL;
    const bool is_retouched = plan && !live->must_load && publish(live, plan);
    if (plan && !is_retouched) {
        stop_loader(live, &(struct hg_error){0});
        live->loader = hg_loader_start(plan, live->wakeup, &error);
        live->is_loading = live->loader != NULL;
        live->must_load = !live->loader;
    }
    if (!is_retouched && !live->is_loading) {
        live->is_stale = true;
        tell(live, error.message, true);
    }
    hg_live_plan_release(plan);
    hg_arena_free(&order.memory);
}

static uint32_t wanted_frame(const struct hg_live *live, const struct hg_loaded *loaded)
{
    return HG_MIN(live->frame, loaded->frame_count - 1);
}

/* A still scene has no more need of its stages. */
static void take_frame(struct hg_live *live, struct hg_loaded *loaded)
{
    if (live->is_loading && !live->is_posing && wanted_frame(live, loaded) > 0) {
        hg_loader_ask(live->loader, wanted_frame(live, loaded));
        live->is_posing = true;
        hg_loaded_release(loaded);
        return;
    }

    struct hg_error error = {0};
    struct hg_live_plan *plan = live->is_loading ? loaded->plan : live->loaded->plan;
    const bool stays_stale = live->is_stale && !live->is_loading;
    g_clear_handle_id(&live->impatience, g_source_remove);
    live->is_loading = live->is_posing = false;
    hg_loaded_release(live->plain);
    live->plain = loaded;
    if (loaded->frame_count > 1)
        hg_error_set(&error, HG_DONE, "%s", hg_loader_news(live->loader));
    else
        stop_loader(live, &error);

    const bool ok = publish(live, plan) || hg_fail(&error, "out of memory");
    live->is_stale |= stays_stale || !ok;
    if (!live->waiting.text)
        tell(live, error.message, !ok);
}

static void collect_frames(struct hg_live *live)
{
    struct hg_loaded *loaded = hg_loader_take(live->loader);
    if (loaded)
        take_frame(live, loaded);
    if (!live->loader || !hg_loader_has_failed(live->loader))
        return;

    struct hg_error error = {0};
    stop_loader(live, &error);
    live->is_stale = live->must_load = true;
    if (!live->waiting.text)
        tell(live, error.message, true);
}

/* The next frame is posed while this one is drawn, and no sooner. */
static void ask_for_frame(struct hg_live *live)
{
    if (live->is_loading || live->is_posing || live->camera_asked_at ||
        live->plain->frame == wanted_frame(live, live->plain))
        return;
    hg_loader_ask(live->loader, wanted_frame(live, live->plain));
    live->is_posing = true;
    live->load_asked_at = g_get_monotonic_time();
}

static void send_camera(struct hg_live *live)
{
    struct hg_error error = {.program = "hangaview"};
    if (live->drawer && !hg_drawer_suits(live->drawer, live->loaded))
        stop_drawer(live, &error);
    if (!live->drawer)
        live->drawer = hg_drawer_start(live->loaded, live->wakeup, &error);
    if (!live->drawer) {
        live->camera_asked_at = 0;
        tell(live, error.message, true);
    } else if (live->in_flight < MOST_IN_FLIGHT) {
        hg_drawer_ask(live->drawer, hg_picture_new(live->loaded, &live->camera, live->camera_asked_at));
        live->in_flight++;
        live->camera_asked_at = 0;
    }
}

static void collect_pictures(struct hg_live *live)
{
    struct hg_picture *latest = NULL;
    for (struct hg_picture *next = NULL; (next = hg_drawer_take(live->drawer)); live->in_flight--) {
        hg_picture_free(latest);
        latest = next;
    }
    if (latest)
        live->listener.on_picture(live->listener.viewer, latest);

    if (hg_drawer_has_failed(live->drawer)) {
        struct hg_error error = {0};
        stop_drawer(live, &error);
        live->camera_asked_at = 0; /* the next one tries again */
        tell(live, error.message, true);
    } else if (live->in_flight == 0) {
        tell(live, hg_drawer_news(live->drawer), false);
    }
}

static void note_busy(struct hg_live *live, bool is_busy)
{
    if (is_busy != live->was_busy)
        live->listener.on_busy(live->listener.viewer, is_busy);
    live->was_busy = is_busy;
}

/* Does all that can be done now. */
static gboolean advance(gpointer data)
{
    struct hg_live *live = data;
    if (live->drawer)
        collect_pictures(live);
    if (live->loader)
        collect_frames(live);
    if (live->waiting.text && !live->is_loading)
        start_loading(live);
    if (live->camera_asked_at && live->loaded && live->camera.width > 0)
        send_camera(live);
    if (live->loader)
        ask_for_frame(live);
    note_busy(live, live->is_loading || live->is_posing || live->in_flight > 0);
    return G_SOURCE_CONTINUE;
}

static gboolean give_up_loading(gpointer data)
{
    struct hg_live *live = data;
    struct hg_error ignored = {0};
    live->impatience = 0;
    collect_frames(live);
    if (live->is_loading)
        stop_loader(live, &ignored);
    hg_wakeup_signal(live->wakeup);
    return G_SOURCE_REMOVE;
}

struct hg_live *hg_live_new(struct hg_live_listener listener)
{
    struct hg_live *live = g_new0(struct hg_live, 1);
    live->listener = listener;
    live->wakeup = hg_wakeup_new(advance, live);
    return live;
}

void hg_live_free(struct hg_live *live)
{
    struct hg_error ignored = {0};
    stop_loader(live, &ignored);
    stop_drawer(live, &ignored);
    hg_loaded_release(live->plain);
    hg_loaded_release(live->loaded);
    hg_arena_free(&live->waiting.memory);
    hg_wakeup_free(live->wakeup);
    g_free(live);
}

void hg_live_load(struct hg_live *live, const struct hg_live_request *request, const char *text)
{
    struct order *order = &live->waiting;
    struct hg_arena *arena = &order->memory;
    hg_arena_free(arena);
    order->request = (struct hg_live_request){hg_arena_format(arena, "%s", request->scene), .buffer = request->buffer};
    order->text = hg_arena_format(arena, "%s", text);
    order->asked_at = g_get_monotonic_time();
    for (size_t i = 0; i < request->settings.count; i++)
        HG_PUSH(arena, &order->request.settings,
                (struct hg_setting){HG_NONE, hg_arena_format(arena, "%s", request->settings.items[i].name),
                                    hg_arena_format(arena, "%s", request->settings.items[i].value)});

    if (live->is_loading && !live->impatience)
        live->impatience = g_timeout_add(PATIENCE_MS, give_up_loading, live);
    note_busy(live, true);
    hg_wakeup_signal(live->wakeup);
}

void hg_live_forget(struct hg_live *live)
{
    live->must_load = true;
}

void hg_live_seek(struct hg_live *live, uint32_t frame)
{
    live->frame = frame;
    note_busy(live, true);
    hg_wakeup_signal(live->wakeup);
}

void hg_live_show(struct hg_live *live, const struct hg_camera *camera)
{
    live->camera = *camera;
    live->camera_asked_at = live->camera_asked_at ? live->camera_asked_at : g_get_monotonic_time();
    note_busy(live, true);
    hg_wakeup_signal(live->wakeup);
}

bool hg_live_is_stale(const struct hg_live *live)
{
    return live->is_stale;
}

bool hg_live_is_loading(const struct hg_live *live)
{
    return live->is_loading || live->waiting.text;
}
