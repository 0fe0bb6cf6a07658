#include "viewer/window/watch.h"

#include "formats/scene/scene.h"
#include "stages/planner/registry.h"

#include <gio/gio.h>

/* A program that writes a file in several steps is given this long to finish. */
enum { SETTLING_MS = 150 };

struct hg_watcher {
    hg_disk_listener *listener;
    struct hg_viewer *viewer;
    char *path;           /* of the document */
    GHashTable *monitors; /* by path */
    guint timer;
    struct hg_disk_changes changes; /* that have not been told yet */
};

static gboolean tell_changes(gpointer data)
{
    struct hg_watcher *watcher = data;
    const struct hg_disk_changes changes = watcher->changes;
    watcher->timer = 0;
    watcher->changes = (struct hg_disk_changes){0};
    watcher->listener(watcher->viewer, changes);
    return G_SOURCE_REMOVE;
}

/* A file that is replaced by renaming also tells of the one that it came from, which is no input. */
static void note_change(GFileMonitor *monitor, GFile *file, GFile *other, GFileMonitorEvent event,
                        struct hg_watcher *watcher)
{
    (void)other;
    GFile *watched = g_object_get_data(G_OBJECT(monitor), "watched");
    const bool is_document = g_strcmp0(g_file_peek_path(file), watcher->path) == 0;
    if (event == G_FILE_MONITOR_EVENT_ATTRIBUTE_CHANGED ||
        !(g_file_equal(file, watched) || g_file_has_parent(file, watched)))
        return;
    watcher->changes.to_document |= is_document;
    watcher->changes.to_inputs |= !is_document;
    g_clear_handle_id(&watcher->timer, g_source_remove);
    watcher->timer = g_timeout_add(SETTLING_MS, tell_changes, watcher);
}

static void watch(struct hg_watcher *watcher, GHashTable *monitors, const char *path)
{
    GFileMonitor *monitor = watcher->monitors ? g_hash_table_lookup(watcher->monitors, path) : NULL;
    if (monitor) {
        g_object_ref(monitor);
    } else {
        g_autoptr(GFile) file = g_file_new_for_path(path);
        monitor = g_file_monitor(file, G_FILE_MONITOR_NONE, NULL, NULL);
        if (!monitor)
            return;
        g_object_set_data_full(G_OBJECT(monitor), "watched", g_object_ref(file), g_object_unref);
        g_signal_connect(monitor, "changed", G_CALLBACK(note_change), watcher);
    }
    g_hash_table_insert(monitors, g_strdup(path), monitor);
}

/* Scenes name further scenes, and might go round in a circle. */
// NOLINTNEXTLINE(misc-no-recursion): no deeper than `depth`
static void watch_named(struct hg_watcher *watcher, GHashTable *monitors, struct hg_draft draft, int depth)
{
    for (size_t i = 0; i < draft.count; i++) {
        const struct hg_scene_line *line = draft.lines[i];
        if (!line->key || !hg_key_is_path(line->key, line->value) || g_hash_table_contains(monitors, line->value))
            continue;
        watch(watcher, monitors, line->value);

        struct hg_document inner = {0};
        struct hg_error told_by_meshscene = {0};
        if (depth > 0 && hg_source_of(line->value) == &hg_meshscene &&
            hg_document_open(&inner, line->value, &told_by_meshscene))
            watch_named(watcher, monitors, inner.draft, depth - 1);
        hg_document_free(&inner);
    }
}

struct hg_watcher *hg_watcher_new(hg_disk_listener *listener, struct hg_viewer *viewer)
{
    struct hg_watcher *watcher = g_new(struct hg_watcher, 1);
    *watcher = (struct hg_watcher){.listener = listener, .viewer = viewer};
    return watcher;
}

/* A missing texture is looked for in many folders, most of which are not there. */
static void watch_listed(struct hg_watcher *watcher, GHashTable *monitors, const char *list)
{
    g_autofree char *text = NULL;
    if (!g_file_get_contents(list, &text, NULL, NULL))
        return;
    g_auto(GStrv) paths = g_strsplit(text, "\n", -1);
    for (char **path = paths; *path; path++) {
        g_autofree char *folder = g_path_get_dirname(*path);
        if (**path && !g_hash_table_contains(monitors, *path) && g_file_test(folder, G_FILE_TEST_IS_DIR))
            watch(watcher, monitors, *path);
    }
}

void hg_watcher_follow(struct hg_watcher *watcher, const char *path, struct hg_draft draft, const char *list)
{
    GHashTable *monitors = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_object_unref);
    if (path)
        watch(watcher, monitors, path);
    watch_named(watcher, monitors, draft, HG_MAX_SCENE_NESTING);
    watch_listed(watcher, monitors, list);

    g_clear_pointer(&watcher->monitors, g_hash_table_unref);
    g_free(watcher->path);
    watcher->monitors = monitors;
    watcher->path = g_strdup(path);
}

void hg_watcher_free(struct hg_watcher *watcher)
{
    g_clear_handle_id(&watcher->timer, g_source_remove);
    g_clear_pointer(&watcher->monitors, g_hash_table_unref);
    g_free(watcher->path);
    g_free(watcher);
}
