#include "viewer/window/chooser.h"

#include "viewer/edit/shelf.h"
#include "viewer/window/dialogs.h"
#include "viewer/window/widgets.h"

#include <glib/gstdio.h>

enum { PICTURE_SIDE = 64, PICTURES_A_ROW = 4 };

static void choose_kind(GtkToggleButton *button, struct hg_chooser *chooser)
{
    if (gtk_toggle_button_get_active(button))
        hg_keep_text(&chooser->kind, gtk_widget_get_tooltip_text(GTK_WIDGET(button)));
}

static void list_kinds(struct hg_chooser *chooser)
{
    GtkGrid *grid = GTK_GRID(chooser->pictures);
    GtkWidget *first = NULL;
    hg_empty(chooser->viewer, chooser->pictures);
    if (!chooser->kind || !hg_library_find(&chooser->library, chooser->kind, &(struct hg_error){0}))
        hg_keep_text(&chooser->kind, chooser->library.kinds.count ? chooser->library.kinds.items[0].name : NULL);

    for (size_t i = 0; i < chooser->library.kinds.count; i++) {
        const struct hg_kind *kind = &chooser->library.kinds.items[i];
        g_autofree char *name = g_strconcat("kind-", kind->name, NULL);
        GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, HG_GAP / 2);
        gtk_box_append(GTK_BOX(box), hg_kind_picture_new(kind, PICTURE_SIDE));
        gtk_box_append(GTK_BOX(box), g_object_new(GTK_TYPE_LABEL, "label", kind->name, "ellipsize", PANGO_ELLIPSIZE_END,
                                                  "max-width-chars", 1, NULL));
        GtkWidget *button =
            g_object_new(GTK_TYPE_TOGGLE_BUTTON, "child", box, "name", name, "has-frame", false, "tooltip-text",
                         kind->name, "group", first, "active", g_strcmp0(kind->name, chooser->kind) == 0, NULL);
        g_signal_connect(button, "toggled", G_CALLBACK(choose_kind), chooser);
        gtk_grid_attach(grid, button, (int)(i % PICTURES_A_ROW), (int)(i / PICTURES_A_ROW), 1, 1);
        first = first ? first : button;
    }
}

/* Saving a library gives its index a new inode. */
void hg_chooser_refresh(struct hg_chooser *chooser)
{
    const char *folder = hg_shelf_folder(&chooser->viewer->document, chooser->own);
    g_autofree char *index = g_build_filename(folder ? folder : "", "library.xml", NULL);
    GStatBuf status = {0};
    if (folder)
        (void)g_stat(index, &status);
    g_autofree char *stamp = g_strdup_printf("%s %ju %jd.%ld", index, (uintmax_t)status.st_ino,
                                             (intmax_t)status.st_mtim.tv_sec, status.st_mtim.tv_nsec);
    if (g_strcmp0(stamp, chooser->listed) == 0)
        return;

    struct hg_error error = {0};
    struct hg_arena *arena = &chooser->library_memory;
    hg_keep_text(&chooser->listed, stamp);
    hg_arena_free(arena);
    if (!hg_library_load(folder ? hg_arena_format(arena, "%s", folder) : NULL, arena, &chooser->library, &error)) {
        chooser->library.kinds.count = 0;
        hg_viewer_say(chooser->viewer, error.message, true);
    }

    const bool is_other = folder && strcmp(folder, chooser->own) != 0;
    g_autofree char *name = g_filename_display_basename(chooser->library.folder);
    g_autofree char *path = g_filename_display_name(chooser->library.folder);
    g_object_set(chooser->title, "label",
                 is_other ? name
                 : folder ? "Your Library"
                          : "Standard Library",
                 "tooltip-text", path, NULL);
    gtk_widget_set_visible(chooser->home, is_other);
    list_kinds(chooser);
}

static void open_library(struct hg_viewer *viewer, const char *path, gpointer data)
{
    (void)data;
    struct hg_arena scratch = {0};
    struct hg_error error = {0};
    if (hg_library_load(path, &scratch, &(struct hg_library){0}, &error))
        hg_set_by_button(viewer, HG_LIBRARY_KEY, path);
    else
        hg_viewer_say(viewer, error.message, true);
    hg_arena_free(&scratch);
}

static void ask_for_library(struct hg_chooser *chooser)
{
    hg_ask_for_file(chooser->viewer, (struct hg_file_question){"Open Library", GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER,
                                                               .chosen = open_library});
}

static void go_home(struct hg_chooser *chooser)
{
    hg_set_by_button(chooser->viewer, HG_LIBRARY_KEY, hg_shelf_folder(&(struct hg_document){0}, chooser->own));
}

static bool add_kind(struct hg_chooser *chooser, const struct hg_kind *kind)
{
    struct hg_viewer *viewer = chooser->viewer;
    struct hg_error error = {0};
    if (!hg_shelf_add(&viewer->document, chooser->own, kind, &error)) {
        hg_viewer_say(viewer, error.message, true);
        return false;
    }

    if (!viewer->has_failed)
        gtk_info_bar_set_revealed(GTK_INFO_BAR(viewer->bar), false); /* an earlier try's message */
    hg_keep_text(&chooser->kind, kind->name);
    hg_keep_text(&chooser->listed, NULL);
    hg_chooser_refresh(chooser);
    for (size_t i = 0; viewer->loaded && i < viewer->loaded->scene.planting_count; i++)
        if (strcmp(viewer->loaded->scene.plantings[i].name, kind->name) == 0)
            hg_shelf_require(&viewer->document, &chooser->library, kind->name);
    g_autofree char *news = g_strdup_printf("Added %s to %s", kind->name, chooser->library.folder);
    hg_viewer_say(viewer, news, false);
    hg_history_note(&viewer->history, &viewer->document, NULL);
    hg_viewer_reload(viewer);
    gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(chooser->placing), true);
    return true;
}

static void show_editor(struct hg_chooser *chooser)
{
    gtk_stack_set_visible_child_name(GTK_STACK(chooser->pages), "editor");
    hg_graftal_editor_enter(chooser->editor);
}

static void show_library(struct hg_chooser *chooser)
{
    gtk_stack_set_visible_child_name(GTK_STACK(chooser->pages), "library");
    gtk_widget_grab_focus(chooser->viewer->canvas);
}

static void add_page(const struct hg_chooser *chooser, GtkWidget *page, const char *name)
{
    g_object_set(page, "margin-start", HG_MARGIN, "margin-end", HG_MARGIN, "margin-top", HG_GAP, "margin-bottom",
                 HG_MARGIN, NULL);
    gtk_stack_add_named(
        GTK_STACK(chooser->pages),
        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER, "child", page, NULL), name);
}

void hg_chooser_build(struct hg_chooser *chooser, struct hg_viewer *viewer, GtkWidget *column)
{
    g_autofree char *own = g_build_filename(g_get_user_data_dir(), "hanga", "graftals", NULL);
    *chooser =
        (struct hg_chooser){.viewer = viewer, .own = g_canonicalize_filename(own, NULL), .pages = gtk_stack_new()};

    GtkWidget *line = hg_append(column, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, HG_GAP));
    chooser->title = hg_append(line, hg_heading_new());
    chooser->home = hg_append_tool(line, gtk_button_new_from_icon_name("go-home-symbolic"), "decorate-home",
                                   "Go Back to Your Library");
    GtkWidget *open = hg_append_tool(line, gtk_button_new_from_icon_name("folder-open-symbolic"), "decorate-open",
                                     "Open Another Library");
    GtkWidget *draw =
        hg_append_tool(line, gtk_button_new_with_mnemonic("Dra_w…"), "decorate-draw", "Draw a New Graftal");
    g_signal_connect_swapped(chooser->home, "clicked", G_CALLBACK(go_home), chooser);
    g_signal_connect_swapped(open, "clicked", G_CALLBACK(ask_for_library), chooser);
    g_signal_connect_swapped(draw, "clicked", G_CALLBACK(show_editor), chooser);
    chooser->pictures = hg_append(column, g_object_new(GTK_TYPE_GRID, "column-homogeneous", true, NULL));

    GtkWidget *editor = NULL;
    chooser->editor = hg_graftal_editor_new(
        (struct hg_graftal_editor_owner){viewer, chooser, &chooser->library, add_kind, show_library}, &editor);
    add_page(chooser, column, "library");
    add_page(chooser, editor, "editor");
}

void hg_chooser_free(struct hg_chooser *chooser)
{
    hg_graftal_editor_free(chooser->editor);
    hg_arena_free(&chooser->library_memory);
    g_free(chooser->own);
    g_free(chooser->listed);
    g_free(chooser->kind);
}
