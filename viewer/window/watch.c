#include "viewer/window/watch.h"

#include "formats/scene/scene.h"
#include "pipeline/programs.h"
#include "viewer/window/files.h"

/* A program that writes a file in several steps is given this long to finish. */
enum { SETTLING_MS = 150 };

static bool is_as_saved(const struct hg_viewer *viewer)
{
    g_autofree char *text = NULL;
    return viewer->saved_text && g_file_get_contents(viewer->path, &text, NULL, NULL) &&
           strcmp(text, viewer->saved_text) == 0;
}

static gboolean follow_disk(gpointer data)
{
    struct hg_viewer *viewer = data;
    const bool scene_has_changed = viewer->scene_file_has_changed && !is_as_saved(viewer);
    if (scene_has_changed && hg_history_is_unsaved(&viewer->history, &viewer->document))
        hg_viewer_say(viewer, "the scene has changed on disk, and here too; save yours, or choose Reload in the menu",
                      true);
    else if (scene_has_changed)
        hg_files_reload(viewer);
    else if (viewer->input_has_changed)
        hg_viewer_reload(viewer);

    viewer->reload_timer = 0;
    viewer->scene_file_has_changed = viewer->input_has_changed = false;
    return G_SOURCE_REMOVE;
}

static void note_change(GFileMonitor *monitor, GFile *file, GFile *other, GFileMonitorEvent event,
                        struct hg_viewer *viewer)
{
    (void)monitor, (void)other;
    const bool is_scene = viewer->path_is_scene && g_strcmp0(g_file_peek_path(file), viewer->path) == 0;
    if (event == G_FILE_MONITOR_EVENT_ATTRIBUTE_CHANGED)
        return;
    viewer->scene_file_has_changed |= is_scene;
    viewer->input_has_changed |= !is_scene;
    g_clear_handle_id(&viewer->reload_timer, g_source_remove);
    viewer->reload_timer = g_timeout_add(SETTLING_MS, follow_disk, viewer);
}

static void watch(struct hg_viewer *viewer, GHashTable *monitors, const char *path)
{
    GFileMonitor *monitor = viewer->monitors ? g_hash_table_lookup(viewer->monitors, path) : NULL;
    if (monitor) {
        g_object_ref(monitor);
    } else {
        g_autoptr(GFile) file = g_file_new_for_path(path);
        monitor = g_file_monitor(file, G_FILE_MONITOR_NONE, NULL, NULL);
        if (!monitor)
            return;
        g_signal_connect(monitor, "changed", G_CALLBACK(note_change), viewer);
    }
    g_hash_table_insert(monitors, g_strdup(path), monitor);
}

/* Scenes name further scenes, and might go round in a circle. */
// NOLINTNEXTLINE(misc-no-recursion): no deeper than `depth`
static void watch_named(struct hg_viewer *viewer, GHashTable *monitors, struct hg_draft draft, int depth)
{
    for (size_t i = 0; i < draft.count; i++) {
        const struct hg_scene_line *line = draft.lines[i];
        if (!line->key || !hg_key_is_path(line->key, line->value) || g_hash_table_contains(monitors, line->value))
            continue;
        watch(viewer, monitors, line->value);

        struct hg_document inner = {0};
        struct hg_error told_by_meshscene = {0};
        if (depth > 0 && hg_source_of(line->value) == &hg_meshscene &&
            hg_document_open(&inner, line->value, &told_by_meshscene))
            watch_named(viewer, monitors, inner.draft, depth - 1);
        hg_document_free(&inner);
    }
}

void hg_watch_files(struct hg_viewer *viewer)
{
    GHashTable *monitors = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_object_unref);
    watch(viewer, monitors, viewer->path);
    watch_named(viewer, monitors, viewer->document.draft, HG_MAX_SCENE_NESTING);

    g_clear_pointer(&viewer->monitors, g_hash_table_unref);
    viewer->monitors = monitors;
}

void hg_watch_stop(struct hg_viewer *viewer)
{
    g_clear_handle_id(&viewer->reload_timer, g_source_remove);
    g_clear_pointer(&viewer->monitors, g_hash_table_unref);
}
