#include "viewer/window/viewer.h"

#include "base/words.h"
#include "formats/model/companion.h"
#include "viewer/edit/orbit.h"
#include "viewer/window/canvas.h"
#include "viewer/window/timeline.h"

#include <glib/gstdio.h>

/* In microseconds. A drag is drawn at half the size once so many whole pictures have taken longer: one may be a hiccup.
 */
enum { SLOW_PICTURE = 90000, ENOUGH_SLOW_PICTURES = 3 };

static char *scratch_scene(const struct hg_viewer *viewer)
{
    return g_build_filename(viewer->scratch_folder, "view.scene", NULL);
}

static char *file_list(const struct hg_viewer *viewer)
{
    return g_build_filename(viewer->scratch_folder, "files", NULL);
}

void hg_viewer_log(const struct hg_viewer *viewer, const char *format, ...)
{
    if (!viewer->log)
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    fprintf(viewer->log, "%.6f %s\n", (double)g_get_monotonic_time() / G_USEC_PER_SEC, g_strdelimit(line, "\n", ' '));
    (void)fflush(viewer->log);
}

/* The stages read a copy of the document, line for line, and name that in their messages. */
void hg_viewer_say(struct hg_viewer *viewer, const char *text, bool is_failure)
{
    g_autofree char *copy = scratch_scene(viewer);
    g_autoptr(GString) named = g_string_new(text);
    g_string_replace(named, copy, viewer->path && viewer->path_is_scene ? hg_base_name(viewer->path) : "the scene", 0);
    g_autofree char *valid = g_utf8_make_valid(named->str, -1);

    hg_viewer_log(viewer, "%s %s", is_failure ? "failure" : "news", valid);
    gtk_label_set_text(GTK_LABEL(is_failure ? viewer->message : viewer->status), valid);
    if (is_failure)
        gtk_info_bar_set_revealed(GTK_INFO_BAR(viewer->bar), true);
    viewer->has_failed &= !is_failure;
}

static void on_message(struct hg_viewer *viewer, const char *text, bool is_failure)
{
    hg_viewer_say(viewer, text, is_failure);
    viewer->has_failed |= is_failure;
}

bool hg_viewer_is_unsaved(const struct hg_viewer *viewer)
{
    return hg_history_is_unsaved(&viewer->history, &viewer->document) || hg_viewer_panes_are_unsaved(viewer);
}

bool hg_viewer_panes_are_unsaved(const struct hg_viewer *viewer)
{
    bool is_unsaved = false;
    for (const struct hg_open_pane *open = viewer->panes; open < viewer->panes + viewer->pane_count; open++)
        is_unsaved |= open->pane->is_unsaved && open->pane->is_unsaved(open->state);
    return is_unsaved;
}

static void enable(const struct hg_viewer *viewer, const char *action, bool is_enabled)
{
    g_simple_action_set_enabled(G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(viewer->actions), action)),
                                is_enabled);
}

void hg_viewer_refresh(struct hg_viewer *viewer)
{
    g_autofree char *name = g_filename_display_basename(viewer->path ? viewer->path : "hangaview");
    g_autofree char *title = g_strconcat(hg_viewer_is_unsaved(viewer) ? "• " : "", name, NULL);
    gtk_window_set_title(viewer->window, title);
    enable(viewer, "undo", viewer->history.current > 0);
    enable(viewer, "redo", viewer->history.current + 1 < viewer->history.steps.count);
    enable(viewer, "play", viewer->loaded && viewer->loaded->frame_count > 1);
    hg_timeline_refresh(viewer->timeline, viewer->loaded, viewer->opened);
    for (const char *const *action = HG_CHOICES("save", "save-as", "reload"); *action; action++)
        enable(viewer, *action, viewer->path != NULL);
    for (const char *const *action = HG_CHOICES("export", "copy-command", "fit", "flip"); *action; action++)
        enable(viewer, *action, viewer->loaded != NULL);
    gtk_widget_set_sensitive(viewer->pages, viewer->path != NULL);
    if (viewer->is_refreshing)
        return;

    viewer->is_refreshing = true;
    for (const struct hg_open_pane *open = viewer->panes; open < viewer->panes + viewer->pane_count; open++)
        if (open->pane->refresh)
            open->pane->refresh(open->state);
    viewer->is_refreshing = false;
    gtk_widget_queue_draw(viewer->canvas);

    /* A button that has just removed or disabled itself would swallow the next key. */
    GtkWidget *focus = gtk_window_get_focus(viewer->window);
    if (focus && (!gtk_widget_get_root(focus) || !gtk_widget_is_sensitive(focus)))
        gtk_widget_grab_focus(viewer->canvas);
}

const struct hg_open_pane *hg_viewer_pane(const struct hg_viewer *viewer)
{
    const char *name = gtk_stack_get_visible_child_name(GTK_STACK(viewer->pages));
    for (const struct hg_open_pane *open = viewer->panes; name && open < viewer->panes + viewer->pane_count; open++)
        if (strcmp(open->pane->name, name) == 0)
            return open;
    return NULL;
}

bool hg_viewer_picture_size(const struct hg_viewer *viewer, int size[2])
{
    hg_canvas_size(viewer->canvas, size);
    return hg_document_size(&viewer->document, size);
}

/* A picture with a size of its own keeps that shape, and is drawn as large as the canvas has room for. */
static void size_on_canvas(const struct hg_viewer *viewer, int size[2])
{
    int room[2];
    hg_canvas_size(viewer->canvas, room);
    hg_viewer_picture_size(viewer, size);
    const double scale = fmin((double)room[0] / size[0], (double)room[1] / size[1]) / (viewer->is_coarse ? 2 : 1);
    for (int k = 0; k < 2; k++)
        size[k] = HG_MAX((int)lround(size[k] * scale), 1);
}

void hg_viewer_redraw(struct hg_viewer *viewer)
{
    int size[2];
    struct hg_camera camera;
    viewer->is_coarse = viewer->is_dragging && viewer->slow_pictures >= ENOUGH_SLOW_PICTURES;
    size_on_canvas(viewer, size);
    if (viewer->loaded && hg_view_camera(viewer->view, &viewer->document, size, &camera))
        hg_live_show(viewer->live, &camera);
}

void hg_viewer_look(struct hg_viewer *viewer, struct hg_view view, const char *gesture)
{
    struct hg_camera camera;
    if (!viewer->loaded || hg_views_equal(&view, &viewer->view) ||
        !hg_view_camera(view, &viewer->document, (int[]){1, 1}, &camera))
        return;
    hg_history_note_view(&viewer->history, &viewer->document, (struct hg_view[]){viewer->view, view}, gesture);
    viewer->view = view;
    viewer->view_has_moved = true;
    enable(viewer, "undo", true);
    hg_viewer_redraw(viewer);
}

void hg_viewer_watch_files(struct hg_viewer *viewer)
{
    g_autofree char *list = file_list(viewer);
    hg_watcher_follow(viewer->watcher, viewer->path, viewer->document.draft, list);
}

static void show_document(struct hg_viewer *viewer)
{
    struct hg_arena scratch = {0};
    g_autofree char *scene = scratch_scene(viewer);
    struct hg_live_request request = {scene, .buffer = viewer->buffer};
    const char *framing = hg_document_framing(&viewer->document, &scratch);
    if (!viewer->framing || strcmp(framing, viewer->framing) != 0) {
        viewer->framing = hg_arena_format(&viewer->document.memory, "%s", framing);
        viewer->follows_scene = true;
    }

    int size[2];
    hg_viewer_picture_size(viewer, size);
    HG_PUSH(&scratch, &request.settings,
            (struct hg_setting){HG_NONE, "size", hg_arena_format(&scratch, "%dx%d", size[0], size[1])});
    if (viewer->plate)
        HG_PUSH(&scratch, &request.settings,
                (struct hg_setting){HG_NONE, "plate", hg_arena_format(&scratch, "%d", viewer->plate)});
    for (size_t i = 0; i < viewer->machine.count; i++)
        HG_PUSH(&scratch, &request.settings, viewer->machine.items[i]);
    hg_live_load(viewer->live, &request, hg_document_text(&viewer->document, NULL, &scratch));
    hg_arena_free(&scratch);

    hg_viewer_watch_files(viewer);
    hg_viewer_refresh(viewer);
}

void hg_viewer_reload(struct hg_viewer *viewer)
{
    g_autofree char *list = file_list(viewer);
    hg_live_forget(viewer->live);
    show_document(viewer);
    g_remove(list); /* what it named is watched until the load has made it anew */
}

void hg_viewer_edited(struct hg_viewer *viewer, const char *gesture)
{
    struct hg_document *document = &viewer->document;
    if (viewer->is_refreshing && viewer->history.steps.count)
        document->draft = viewer->history.steps.items[viewer->history.current].draft;
    if (viewer->is_refreshing || !viewer->path)
        return;

    /* The view that was saved would overrule an option that asks for another. */
    struct hg_arena scratch = {0};
    const bool loses_view = strcmp(hg_document_framing(document, &scratch), viewer->framing) != 0;
    hg_arena_free(&scratch);
    if (loses_view)
        hg_view_forget(document);
    if (!hg_history_note(&viewer->history, document, gesture))
        return;
    if (loses_view && viewer->loaded && !viewer->follows_scene)
        hg_history_note_lost_view(&viewer->history, viewer->view);
    show_document(viewer);
}

void hg_viewer_arranged(struct hg_viewer *viewer)
{
    viewer->framing = hg_document_framing(&viewer->document, &viewer->document.memory);
    viewer->view_has_moved |= viewer->loaded && !viewer->loaded->scene.camera_count;
    hg_viewer_edited(viewer, NULL);
}

void hg_viewer_undo(struct hg_viewer *viewer, bool is_redo)
{
    const struct hg_history_step *step =
        (is_redo ? hg_history_redo : hg_history_undo)(&viewer->history, &viewer->document, &viewer->view);
    if (step && !step->moves_view)
        show_document(viewer);
    if (!step || !(step->moves_view || (step->loses_view && !is_redo)))
        return;

    viewer->follows_scene = false;
    viewer->view_has_moved = !viewer->loaded || !hg_views_equal(&viewer->view, &viewer->loaded->view);
    hg_viewer_redraw(viewer);
    hg_viewer_refresh(viewer);
}

void hg_viewer_end_gesture(struct hg_viewer *viewer)
{
    hg_history_end_gesture(&viewer->history);
}

void hg_viewer_show(struct hg_viewer *viewer, enum hg_buffer buffer, int plate)
{
    if (buffer == viewer->buffer && plate == viewer->plate)
        return;
    viewer->buffer = buffer;
    viewer->plate = plate;
    if (viewer->path)
        show_document(viewer);
}

void hg_viewer_settle(struct hg_viewer *viewer)
{
    struct hg_document *document = &viewer->document;
    int size[2];
    hg_viewer_picture_size(viewer, size);
    hg_document_set(document, HG_SCENE_SECTION, "size", hg_arena_format(&document->memory, "%dx%d", size[0], size[1]));

    /* A scene's own camera, or its path, is left in charge unless the user has looked elsewhere. */
    const struct hg_loaded *loaded = viewer->loaded;
    if (loaded && !viewer->follows_scene && (viewer->view_has_moved || !loaded->scene.camera_count))
        hg_view_store(hg_views_equal(&viewer->view, &loaded->view)
                          ? loaded->first_view
                          : hg_view_turntable(viewer->view, &loaded->scene, -(double)loaded->frame),
                      document);
}

uint32_t hg_viewer_pick(const struct hg_viewer *viewer, struct hg_vec2 place, struct hg_vec3 *point)
{
    const struct hg_picture *shown = viewer->shown;
    const uint32_t face = shown ? hg_runs_at(&shown->faces.runs, hg_floor(place.x), hg_floor(place.y)) : HG_NONE;
    if (face != HG_NONE && point) {
        const struct hg_slope slope = hg_camera_slope(&shown->camera, hg_mesh_plane(&shown->loaded->scene.mesh, face));
        const struct hg_vec2 centre = {floor(place.x) + 0.5, floor(place.y) + 0.5};
        *point = hg_camera_unproject(
            &shown->camera, (struct hg_screen_point){centre.x, centre.y, hg_slope_at(slope, centre.x, centre.y)});
    }
    return face;
}

/* While nothing but the frame changes, the pages stay as they are, and the view goes with the scene's camera. */
static void on_scene(struct hg_viewer *viewer, struct hg_loaded *loaded)
{
    const struct hg_loaded *old = viewer->loaded;
    const bool is_next_frame = old && old->plan == loaded->plan;
    if (is_next_frame)
        viewer->view = hg_views_equal(&viewer->view, &old->view)
                           ? loaded->view
                           : hg_view_turntable(viewer->view, &loaded->scene, (double)loaded->frame - old->frame);
    hg_loaded_release(viewer->loaded);
    viewer->loaded = hg_loaded_hold(loaded);
    if (viewer->follows_scene) {
        viewer->view = loaded->view;
        viewer->view_has_moved = false;
        viewer->follows_scene = hg_live_is_loading(viewer->live);
    }
    if (loaded->frame_count > 1)
        hg_viewer_log(viewer, "frame %u", loaded->frame);
    hg_viewer_redraw(viewer);
    if (is_next_frame)
        return;
    hg_viewer_watch_files(viewer);
    hg_viewer_refresh(viewer);
}

/* A label cannot change while the window is being painted, so this is the rate up to the picture before. */
static void show_rate(const struct hg_viewer *viewer, const struct hg_picture *picture)
{
    const int *size = picture->size;
    const double rate = hg_canvas_rate(viewer->canvas);
    g_autofree char *text = rate > 0 ? g_strdup_printf("%d × %d   %.1f frames a second", size[0], size[1], rate)
                                     : g_strdup_printf("%d × %d", size[0], size[1]);
    if (strcmp(text, gtk_label_get_text(GTK_LABEL(viewer->rate))) != 0)
        gtk_label_set_text(GTK_LABEL(viewer->rate), text);
}

static void on_picture(struct hg_viewer *viewer, struct hg_picture *picture)
{
    int size[2];
    size_on_canvas(viewer, size);
    if (!viewer->is_coarse && viewer->shown && viewer->shown->loaded == picture->loaded &&
        size[1] == (int)picture->camera.height)
        viewer->slow_pictures =
            g_get_monotonic_time() - picture->asked_at > SLOW_PICTURE ? viewer->slow_pictures + 1 : 0;
    if (viewer->has_failed && picture->loaded == viewer->loaded && !hg_live_is_stale(viewer->live)) {
        gtk_info_bar_set_revealed(GTK_INFO_BAR(viewer->bar), false);
        viewer->has_failed = false;
    }

    hg_picture_free(viewer->shown);
    viewer->shown = picture;
    hg_canvas_show(viewer->canvas, picture);
    show_rate(viewer, picture);
}

static void on_busy(struct hg_viewer *viewer, bool is_busy)
{
    viewer->is_busy = is_busy;
    gtk_spinner_set_spinning(GTK_SPINNER(viewer->spinner), is_busy && hg_live_is_loading(viewer->live));
}

static void draw_marks(struct hg_viewer *viewer, GtkSnapshot *snapshot, const graphene_rect_t *frame)
{
    const struct hg_open_pane *open = hg_viewer_pane(viewer);
    if (!open || !open->pane->draw)
        return;

    const double pixel = viewer->shown->camera.height / (double)frame->size.height;
    cairo_t *cairo = gtk_snapshot_append_cairo(snapshot, frame);
    cairo_translate(cairo, frame->origin.x, frame->origin.y);
    cairo_scale(cairo, 1 / pixel, 1 / pixel);
    open->pane->draw(open->state, cairo, pixel);
    cairo_destroy(cairo);
}

static void on_paint(struct hg_viewer *viewer, const int size[2], double delay)
{
    hg_viewer_log(viewer, "picture %dx%d %.2f", size[0], size[1], delay);
}

static const char *invitation(const struct hg_viewer *viewer)
{
    return viewer->path ? NULL : "Open or drop a model, a crease pattern or a scene";
}

GtkWidget *hg_viewer_canvas_new(struct hg_viewer *viewer)
{
    return hg_canvas_new((struct hg_canvas_listener){viewer, hg_viewer_redraw, on_paint, draw_marks, invitation});
}

bool hg_viewer_start(struct hg_viewer *viewer, struct hg_error *error)
{
    g_autoptr(GError) fault = NULL;
    viewer->scratch_folder = g_dir_make_tmp("hangaview-XXXXXX", &fault);
    if (!viewer->scratch_folder)
        return hg_fail(error, "cannot make a temporary folder: %s; set TMPDIR", fault->message);
    g_autofree char *list = file_list(viewer);
    g_setenv(HG_FILE_LIST_VARIABLE, list, true);
    viewer->live = hg_live_new((struct hg_live_listener){viewer, on_scene, on_picture, on_message, on_busy});
    return true;
}

void hg_viewer_stop(struct hg_viewer *viewer)
{
    g_autofree char *scene = scratch_scene(viewer);
    g_autofree char *list = file_list(viewer);
    hg_live_free(viewer->live);
    hg_picture_free(viewer->shown);
    hg_loaded_release(viewer->loaded);
    hg_document_free(&viewer->document);
    g_remove(scene);
    g_remove(list);
    g_rmdir(viewer->scratch_folder);
    g_free(viewer->scratch_folder);
}
