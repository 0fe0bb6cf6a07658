#include "viewer/live/loaded.h"

#include <glib.h>

struct hg_loaded *hg_loaded_hold(struct hg_loaded *loaded)
{
    return g_atomic_rc_box_acquire(loaded);
}

static void clear_loaded(gpointer data)
{
    struct hg_loaded *loaded = data;
    hg_arena_free(&loaded->memory);
    hg_live_plan_release(loaded->plan);
    hg_loaded_release(loaded->origin);
}

void hg_loaded_release(struct hg_loaded *loaded)
{
    if (loaded)
        g_atomic_rc_box_release_full(loaded, clear_loaded);
}

struct hg_loaded *hg_loaded_new(struct hg_live_plan *plan)
{
    struct hg_loaded *loaded = g_atomic_rc_box_new0(struct hg_loaded);
    loaded->plan = hg_live_plan_hold(plan);
    return loaded;
}

struct hg_loaded *hg_loaded_vary(struct hg_loaded *origin, struct hg_live_plan *plan)
{
    struct hg_loaded *loaded = g_atomic_rc_box_dup(sizeof *origin, origin);
    loaded->plan = hg_live_plan_hold(plan);
    loaded->origin = hg_loaded_hold(origin);
    loaded->memory = (struct hg_arena){0};
    loaded->chunks = (struct hg_chunk_list){0};
    for (size_t i = 0; i < origin->chunks.count; i++)
        HG_PUSH(&loaded->memory, &loaded->chunks, origin->chunks.items[i]);
    return loaded;
}

void hg_loaded_put(struct hg_loaded *loaded, struct hg_chunk chunk)
{
    hg_chunks_put(&loaded->memory, &loaded->chunks, chunk);
}

static struct hg_setting_list join(const struct hg_setting *first, size_t count, struct hg_setting_list more,
                                   struct hg_arena *arena)
{
    struct hg_setting_list all = {0};
    for (size_t i = 0; i < count + more.count; i++)
        HG_PUSH(arena, &all, i < count ? first[i] : more.items[i - count]);
    return all;
}

struct hg_loaded *hg_loaded_retouch(struct hg_loaded *origin, struct hg_live_plan *plan)
{
    struct hg_loaded *loaded = hg_loaded_vary(origin, plan);
    struct hg_arena *arena = &loaded->memory;
    struct hg_setting_list added = {0};
    const bool ok = plan == origin->plan ||
                    (hg_pipes_equal(&origin->plan->loading, &plan->loading) &&
                     hg_touches_settings(&origin->plan->touches, &plan->touches, &origin->scene, arena, &added));

    const struct hg_setting_list all = join(origin->scene.settings, origin->scene.setting_count, added, arena);
    loaded->asked = join(origin->asked.items, origin->asked.count, added, arena);
    loaded->scene.settings = all.items;
    loaded->scene.setting_count = all.count;
    hg_loaded_put(loaded, hg_layout_write(&hg_setting_layout, all.items, all.count, arena));
    if (ok && !arena->failed)
        return loaded;
    hg_loaded_release(loaded);
    return NULL;
}
