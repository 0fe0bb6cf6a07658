#include "viewer/window/actions.h"

#include "viewer/edit/orbit.h"
#include "viewer/window/canvas.h"
#include "viewer/window/export.h"
#include "viewer/window/files.h"
#include "viewer/window/timeline.h"

static void open_file(struct hg_viewer *viewer)
{
    hg_files_open(viewer, NULL);
}

static void undo(struct hg_viewer *viewer)
{
    hg_viewer_undo(viewer, false);
}

static void redo(struct hg_viewer *viewer)
{
    hg_viewer_undo(viewer, true);
}

static void play(struct hg_viewer *viewer)
{
    hg_timeline_toggle(viewer->timeline);
}

static void fit(struct hg_viewer *viewer)
{
    int size[2];
    hg_viewer_picture_size(viewer, size);
    hg_viewer_look(viewer, hg_view_fit(viewer->view, &viewer->loaded->scene.mesh, size), NULL);
}

static void flip(struct hg_viewer *viewer)
{
    hg_viewer_look(viewer, hg_view_flip(viewer->view), NULL);
}

static void show_about(struct hg_viewer *viewer)
{
    gtk_show_about_dialog(viewer->window, "program-name", "hangaview", "version", PACKAGE_VERSION, "logo-icon-name",
                          "image-x-generic", "comments",
                          "Drag to orbit, right-drag to pan, and turn the wheel to zoom.", NULL);
}

/* NOLINTNEXTLINE(misc-no-recursion): as deep as the tree of widgets */
static void log_widget(const struct hg_viewer *viewer, GtkWidget *widget)
{
    graphene_rect_t box;
    double shadow[2];
    if (!gtk_widget_get_mapped(widget) || !gtk_widget_compute_bounds(widget, GTK_WIDGET(viewer->window), &box))
        return;
    gtk_native_get_surface_transform(GTK_NATIVE(viewer->window), &shadow[0], &shadow[1]);
    if (strcmp(gtk_widget_get_name(widget), G_OBJECT_TYPE_NAME(widget)) != 0)
        hg_viewer_log(viewer, "control %.0f %.0f %.0f %.0f %s", box.origin.x + shadow[0], box.origin.y + shadow[1],
                      box.size.width, box.size.height, gtk_widget_get_name(widget));
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child; child = gtk_widget_get_next_sibling(child))
        log_widget(viewer, child);
}

/* Each as a control of one pixel. */
static void log_marks(const struct hg_viewer *viewer)
{
    const struct hg_open_pane *open = hg_viewer_pane(viewer);
    const graphene_rect_t frame = hg_canvas_frame(viewer->canvas);
    struct hg_named_places places = {0};
    double shadow[2];
    if (open && open->pane->list_marks && viewer->shown)
        open->pane->list_marks(open->state, &places);
    gtk_native_get_surface_transform(GTK_NATIVE(viewer->window), &shadow[0], &shadow[1]);
    for (size_t i = 0; i < places.count; i++) {
        struct hg_vec2 at = hg_scale2(places.items[i].place, (double)frame.size.height / viewer->shown->camera.height);
        gtk_widget_translate_coordinates(viewer->canvas, GTK_WIDGET(viewer->window), frame.origin.x + at.x,
                                         frame.origin.y + at.y, &at.x, &at.y);
        hg_viewer_log(viewer, "control %.0f %.0f 1 1 %s", at.x + shadow[0], at.y + shadow[1], places.items[i].name);
    }
}

static void log_laid_out(GdkFrameClock *clock, struct hg_viewer *viewer)
{
    g_signal_handlers_disconnect_by_data(clock, viewer);
    log_widget(viewer, GTK_WIDGET(viewer->window));
    log_marks(viewer);
    hg_viewer_log(viewer, "controls %s", viewer->is_busy || hg_canvas_is_behind(viewer->canvas) ? "busy" : "idle");
}

/* For a script that works the window. Widgets that have just appeared get their places in the next frame. */
static void log_controls(struct hg_viewer *viewer)
{
    GdkFrameClock *clock = gtk_widget_get_frame_clock(GTK_WIDGET(viewer->window));
    g_signal_connect_after(clock, "after-paint", G_CALLBACK(log_laid_out), viewer);
    gdk_frame_clock_request_phase(clock, GDK_FRAME_CLOCK_PHASE_AFTER_PAINT);
}

static const struct action {
    const char *name;
    void (*run)(struct hg_viewer *viewer);
    const char *keys;
    const char *label; /* NULL if it is not in the menu */
    bool starts_group;
} actions[] = {
    {"open", open_file, .keys = "<Control>o"},
    {"save", hg_files_save, .keys = "<Control>s"},
    {"undo", undo, .keys = "<Control>z"},
    {"redo", redo, .keys = "<Control><Shift>z"},
    {"log-controls", log_controls, .keys = "F12"},
    {"save-as", hg_files_save_as, "<Control><Shift>s", "Save _As…", true},
    {"export", hg_export_ask, "<Control>e", "_Export…", false},
    {"copy-command", hg_files_copy_command, "<Control><Shift>c", "_Copy Command Line", false},
    {"reload", hg_files_reload, "<Control>r", "_Reload", false},
    {"fit", fit, "f", "_Fit", true},
    {"flip", flip, "b", "Flip _Over", false},
    {"play", play, "p", "_Play or Pause", false},
    {"about", show_about, NULL, "A_bout hangaview", true},
    {"quit", hg_files_close, "<Control>q", "_Quit", false},
};

static void run_action(GSimpleAction *action, GVariant *parameter, struct hg_viewer *viewer)
{
    (void)parameter;
    for (size_t i = 0; i < HG_COUNT(actions); i++)
        if (strcmp(actions[i].name, g_action_get_name(G_ACTION(action))) == 0)
            actions[i].run(viewer);
}

static void add_to_menu(const struct action *action, const char *full_name, GMenu *menu, GMenu **group)
{
    if (action->starts_group) {
        g_autoptr(GMenu) next = g_menu_new();
        g_menu_append_section(menu, NULL, G_MENU_MODEL(next));
        *group = next;
    }
    g_autoptr(GMenuItem) item = g_menu_item_new(action->label, full_name);
    if (action->keys)
        g_menu_item_set_attribute(item, "accel", "s", action->keys);
    g_menu_append_item(*group, item);
}

/* The keys come last, so that a field which is being typed in gets its letters. */
GMenuModel *hg_actions_attach(struct hg_viewer *viewer)
{
    GtkEventController *keys = gtk_shortcut_controller_new();
    GMenu *menu = g_menu_new();
    GMenu *group = menu;
    viewer->actions = g_simple_action_group_new();
    for (const struct action *action = actions; action < actions + HG_COUNT(actions); action++) {
        g_autoptr(GSimpleAction) made = g_simple_action_new(action->name, NULL);
        g_autofree char *full_name = g_strconcat("win.", action->name, NULL);
        g_signal_connect(made, "activate", G_CALLBACK(run_action), viewer);
        g_action_map_add_action(G_ACTION_MAP(viewer->actions), G_ACTION(made));
        if (action->keys)
            gtk_shortcut_controller_add_shortcut(
                GTK_SHORTCUT_CONTROLLER(keys),
                gtk_shortcut_new(gtk_shortcut_trigger_parse_string(action->keys), gtk_named_action_new(full_name)));
        if (action->label)
            add_to_menu(action, full_name, menu, &group);
    }
    gtk_widget_insert_action_group(GTK_WIDGET(viewer->window), "win", G_ACTION_GROUP(viewer->actions));
    gtk_widget_add_controller(GTK_WIDGET(viewer->window), keys);
    return G_MENU_MODEL(menu);
}
