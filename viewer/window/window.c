#include "viewer/window/window.h"

#include "viewer/window/actions.h"
#include "viewer/window/export.h"
#include "viewer/window/files.h"
#include "viewer/window/gestures.h"
#include "viewer/window/panes.h"
#include "viewer/window/timeline.h"

#include <errno.h>
#include <glib-unix.h>
#include <glob.h>
#include <locale.h>
#include <unistd.h>

enum { SIDE_BAR_WIDTH = 360, LEAST_CANVAS = 160 };

/* With room for the timeline, whose coming must not change the picture's size. */
enum { BOTTOM_LINE_HEIGHT = 36 };

struct window_settings {
    int canvas[2];
    const char *log;
};

#define HG_SETTINGS struct window_settings
const struct hg_option hg_window_options[] = {
    {HG_OPTION("window", size, canvas, "960x720"), .least = LEAST_CANVAS, .most = 16384,
     .help = "the room for the picture at the start"},
    {HG_OPTION("log", file, log, NULL),
     .help = "note each picture and message in this file, for a script that works the window"},
    {0},
};
#undef HG_SETTINGS

static GtkWidget *action_button(const char *action, const char *label, const char *icon, const char *tip)
{
    GtkWidget *button = icon ? gtk_button_new_from_icon_name(icon) : gtk_button_new_with_mnemonic(label);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), action);
    gtk_widget_set_name(button, action);
    gtk_widget_set_tooltip_text(button, tip);
    gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL, tip, -1);
    return button;
}

static GtkWidget *build_header(struct hg_viewer *viewer)
{
    g_autoptr(GMenuModel) menu = hg_actions_attach(viewer);
    GtkHeaderBar *header = GTK_HEADER_BAR(gtk_header_bar_new());
    GtkWidget *steps = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_widget_add_css_class(steps, "linked");
    gtk_box_append(GTK_BOX(steps), action_button("win.undo", NULL, "edit-undo-symbolic", "Undo"));
    gtk_box_append(GTK_BOX(steps), action_button("win.redo", NULL, "edit-redo-symbolic", "Redo"));
    gtk_header_bar_pack_start(header,
                              action_button("win.open", "_Open", NULL, "Open a model, a crease pattern or a scene"));
    gtk_header_bar_pack_start(header, steps);
    gtk_header_bar_pack_end(header,
                            g_object_new(GTK_TYPE_MENU_BUTTON, "icon-name", "open-menu-symbolic", "menu-model", menu,
                                         "primary", true, "tooltip-text", "Main Menu", "name", "menu", NULL));
    gtk_header_bar_pack_end(header,
                            action_button("win.save", "_Save", NULL, "Save as a scene that hanga draws the same"));
    return GTK_WIDGET(header);
}

static void hide_bar(GtkInfoBar *bar)
{
    gtk_info_bar_set_revealed(bar, false);
}

/* The bar lies over the picture, so that a message does not change the picture's size. */
static GtkWidget *build_picture(struct hg_viewer *viewer, const struct window_settings *settings)
{
    viewer->canvas = hg_viewer_canvas_new(viewer);
    gtk_widget_set_size_request(viewer->canvas, settings->canvas[0], settings->canvas[1]);
    hg_gestures_attach(viewer);

    viewer->message = g_object_new(GTK_TYPE_LABEL, "wrap", true, "wrap-mode", PANGO_WRAP_WORD_CHAR, "xalign", 0.0,
                                   "selectable", true, NULL);
    viewer->bar = g_object_new(GTK_TYPE_INFO_BAR, "message-type", GTK_MESSAGE_ERROR, "show-close-button", true,
                               "revealed", false, "valign", GTK_ALIGN_START, NULL);
    gtk_info_bar_add_child(GTK_INFO_BAR(viewer->bar), viewer->message);
    g_signal_connect(viewer->bar, "response", G_CALLBACK(hide_bar), NULL);
    GtkWidget *overlay = g_object_new(GTK_TYPE_OVERLAY, "child", viewer->canvas, NULL);
    gtk_overlay_add_overlay(GTK_OVERLAY(overlay), viewer->bar);

    GtkWidget *line = g_object_new(GTK_TYPE_BOX, "spacing", 12, "margin-start", 12, "margin-end", 12, "height-request",
                                   BOTTOM_LINE_HEIGHT, NULL);
    viewer->status = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", true, "ellipsize", PANGO_ELLIPSIZE_END,
                                  "max-width-chars", 1, "single-line-mode", true, NULL);
    viewer->spinner = gtk_spinner_new();
    viewer->rate = g_object_new(GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_START, NULL);
    gtk_widget_add_css_class(viewer->rate, "dim-label");
    viewer->timeline = hg_timeline_new(viewer->live);
    gtk_box_append(GTK_BOX(line), viewer->timeline);
    gtk_box_append(GTK_BOX(line), viewer->status);
    gtk_box_append(GTK_BOX(line), viewer->spinner);
    gtk_box_append(GTK_BOX(line), viewer->rate);

    GtkWidget *column = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    gtk_box_append(GTK_BOX(column), overlay);
    gtk_box_append(GTK_BOX(column), line);
    return column;
}

/* The theme's least width for the titles is more than the side bar's. */
static void narrow_titles(void)
{
    g_autoptr(GtkCssProvider) style = gtk_css_provider_new();
    gtk_css_provider_load_from_data(style, "#panes > button { min-width: 0; padding-left: 4px; padding-right: 4px; }",
                                    -1);
    gtk_style_context_add_provider_for_display(gdk_display_get_default(), GTK_STYLE_PROVIDER(style),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}

static GtkWidget *build_side_bar(struct hg_viewer *viewer)
{
    narrow_titles();
    viewer->pages = g_object_new(GTK_TYPE_STACK, "vexpand", true, NULL);
    for (const struct hg_pane *const *pane = (const struct hg_pane *const[HG_MOST_PANES + 1]){HG_PANES}; *pane;
         pane++) {
        GtkWidget *page = NULL;
        viewer->panes[viewer->pane_count] = (struct hg_open_pane){*pane, (*pane)->build(viewer, &page)};
        viewer->pane_count++;
        gtk_stack_page_set_use_underline(
            gtk_stack_add_titled(GTK_STACK(viewer->pages), page, (*pane)->name, (*pane)->title), true);
    }
    g_signal_connect_object(viewer->pages, "notify::visible-child", G_CALLBACK(gtk_widget_queue_draw), viewer->canvas,
                            G_CONNECT_SWAPPED);

    GtkWidget *column = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "width-request",
                                     SIDE_BAR_WIDTH, "hexpand", false, NULL);
    gtk_box_append(GTK_BOX(column),
                   g_object_new(GTK_TYPE_STACK_SWITCHER, "stack", viewer->pages, "name", "panes", "margin-start", 12,
                                "margin-end", 12, "margin-top", 12, "margin-bottom", 6, NULL));
    gtk_box_append(GTK_BOX(column), viewer->pages);
    return column;
}

/* A model that is dropped on a picture joins it. Elsewhere it is opened, as a scene always is. */
static gboolean take_drop(GtkDropTarget *target, const GValue *value, double x, double y, struct hg_viewer *viewer)
{
    (void)target;
    struct hg_vec2 place = {-1, -1};
    gtk_widget_translate_coordinates(GTK_WIDGET(viewer->window), viewer->canvas, x, y, &place.x, &place.y);
    g_autofree char *path = g_file_get_path(g_value_get_object(value));
    if (path && (hg_source_of(path) == &hg_meshscene || !hg_gestures_drop(viewer, path, place)))
        hg_files_open(viewer, path);
    return path != NULL;
}

static gboolean ask_to_close(struct hg_viewer *viewer)
{
    hg_files_close(viewer);
    return true;
}

static gboolean close_at_once(gpointer viewer)
{
    ((struct hg_viewer *)viewer)->is_closed = true;
    return G_SOURCE_CONTINUE;
}

static void build_window(struct hg_viewer *viewer, const struct window_settings *settings)
{
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    GtkDropTarget *drop = gtk_drop_target_new(G_TYPE_FILE, GDK_ACTION_COPY);
    viewer->window = GTK_WINDOW(gtk_window_new());
    gtk_window_set_titlebar(viewer->window, build_header(viewer));
    gtk_box_append(GTK_BOX(row), build_picture(viewer, settings));
    gtk_box_append(GTK_BOX(row), gtk_separator_new(GTK_ORIENTATION_VERTICAL));
    gtk_box_append(GTK_BOX(row), build_side_bar(viewer));
    gtk_window_set_child(viewer->window, row);

    g_signal_connect(drop, "drop", G_CALLBACK(take_drop), viewer);
    g_signal_connect_swapped(viewer->window, "close-request", G_CALLBACK(ask_to_close), viewer);
    gtk_widget_add_controller(GTK_WIDGET(viewer->window), GTK_EVENT_CONTROLLER(drop));
    hg_viewer_refresh(viewer);
    gtk_window_present(viewer->window);
    gtk_widget_grab_focus(viewer->canvas);
}

static void run_window(struct hg_viewer *viewer, const struct hg_command *command,
                       const struct window_settings *settings, struct hg_setting_list keys)
{
    const guint signals[] = {g_unix_signal_add(SIGINT, close_at_once, viewer),
                             g_unix_signal_add(SIGTERM, close_at_once, viewer),
                             g_unix_signal_add(SIGHUP, close_at_once, viewer)};
    viewer->watcher = hg_watcher_new(hg_files_follow_disk, viewer);
    build_window(viewer, settings);

    /* The first view is fitted to the canvas, which must have its size for that. After that it may shrink. */
    while (!viewer->is_closed && gtk_widget_get_width(viewer->canvas) == 0)
        g_main_context_iteration(NULL, true);
    gtk_widget_set_size_request(viewer->canvas, LEAST_CANVAS, LEAST_CANVAS);
    if (command->operands.count)
        hg_files_load(viewer, command->operands.items[0], keys);
    hg_viewer_log(viewer, "ready");
    while (!viewer->is_closed)
        g_main_context_iteration(NULL, true);

    hg_watcher_free(viewer->watcher);
    hg_export_stop(viewer);
    viewer->is_refreshing = true; /* widgets that are going away edit nothing */
    gtk_window_destroy(viewer->window);
    for (size_t i = 0; i < viewer->pane_count; i++)
        viewer->panes[i].pane->free(viewer->panes[i].state);
    g_object_unref(viewer->actions);
    for (size_t i = 0; i < HG_COUNT(signals); i++)
        g_source_remove(signals[i]);
}

/* Through which a GPU is reached: Linux's own, NVIDIA's, and that of Windows under WSL. */
static const char *const gpu_nodes[] = {"/dev/dri/renderD*", "/dev/nvidiactl", "/dev/dxg"};

/* Loading a driver takes a tenth of a second, and this some microseconds. */
static bool may_have_gpu(void)
{
    bool found = false;
    for (size_t i = 0; i < HG_COUNT(gpu_nodes) && !found; i++) {
        glob_t nodes = {0};
        if (glob(gpu_nodes[i], GLOB_NOSORT, NULL, &nodes) == 0)
            for (size_t k = 0; k < nodes.gl_pathc; k++)
                found |= access(nodes.gl_pathv[k], R_OK | W_OK) == 0;
        globfree(&nodes);
    }
    return found;
}

static bool open_display(struct hg_error *error)
{
    /* With no GPU, GTK would draw the window through a software OpenGL, which is far slower than Cairo. */
    if (!may_have_gpu())
        g_setenv("GSK_RENDERER", "cairo", false);
    g_set_prgname("hangaview");
    const bool ok = gtk_init_check();
    setlocale(LC_NUMERIC, "C"); /* a scene's numbers have points */
    return ok || hg_fail(error, "cannot open a display; set DISPLAY or WAYLAND_DISPLAY, or draw to a file with hanga");
}

bool hg_window_run(struct hg_command *command, struct hg_error *error)
{
    struct window_settings settings = {0};
    struct hg_viewer viewer = {0};
    struct hg_setting_list keys = {0};
    hg_command_settings(command, hg_window_options, &settings);
    for (size_t i = 0; i < command->settings.count; i++) {
        const struct hg_setting setting = command->settings.items[i];
        struct hg_setting_list *list = hg_option_find(hg_machine_options, setting.name) ? &viewer.machine : &keys;
        if (!hg_option_find(hg_window_options, setting.name))
            HG_PUSH(&command->memory, list, setting);
    }
    if (!hg_arena_ok(&command->memory, error) || !open_display(error) || !hg_viewer_start(&viewer, error))
        return false;

    viewer.log = settings.log ? fopen(settings.log, "we") : NULL;
    const bool ok =
        !settings.log || viewer.log || hg_fail(error, "%s: cannot write: %s", settings.log, strerror(errno));
    if (ok)
        run_window(&viewer, command, &settings, keys);
    hg_viewer_stop(&viewer);
    return (!viewer.log || fclose(viewer.log) == 0 ||
            hg_fail(error, "%s: cannot write: %s", settings.log, strerror(errno))) &&
           ok;
}
