#include "viewer/window/piece_list.h"

#include "base/words.h"
#include "viewer/edit/removal.h"
#include "viewer/window/widgets.h"

/* Of a longer list, the rest can be chosen in the picture. */
enum { MOST_ROWS = 200, INDENT = 16 };

struct row {
    const char *piece, *title;
    int depth;
    bool is_hidden, is_whole;
};

struct rows {
    struct row *items;
    size_t count;
    size_t capacity;
};

struct hg_tableau hg_viewer_tableau(struct hg_viewer *viewer, struct hg_arena *arena)
{
    return (struct hg_tableau){&viewer->document, viewer->loaded ? &viewer->loaded->scene : NULL, arena};
}

static const char *piece_of(GtkWidget *button)
{
    return g_object_get_data(G_OBJECT(gtk_widget_get_parent(button)), "piece");
}

static void choose(GtkWidget *button, struct hg_piece_list *list)
{
    hg_keep_text(&list->chosen, g_strcmp0(list->chosen, piece_of(button)) == 0 ? NULL : piece_of(button));
    hg_keep_text(&list->summary, NULL);
    hg_viewer_refresh(list->viewer);
}

static void hide(GtkWidget *button, struct hg_piece_list *list)
{
    struct hg_arena scratch = {0};
    const struct hg_tableau tableau = hg_viewer_tableau(list->viewer, &scratch);
    hg_piece_hide(&tableau, piece_of(button), !hg_piece_is_hidden(&tableau, piece_of(button)));
    hg_viewer_arranged(list->viewer);
    hg_arena_free(&scratch);
}

void hg_piece_list_delete(struct hg_piece_list *list, const char *piece)
{
    struct hg_arena scratch = {0};
    struct hg_error error = {0};
    const struct hg_tableau tableau = hg_viewer_tableau(list->viewer, &scratch);
    if (hg_piece_delete(&tableau, piece, &error))
        hg_viewer_arranged(list->viewer);
    else
        hg_viewer_say(list->viewer, error.message, true);
    hg_arena_free(&scratch);
}

static void delete (GtkWidget *button, struct hg_piece_list *list)
{
    hg_piece_list_delete(list, piece_of(button));
}

static void add_button(struct hg_piece_list *list, GtkWidget *line, GtkWidget *button, const char *const words[2],
                       GCallback press)
{
    g_autofree char *name = g_strconcat(words[0], ".", g_object_get_data(G_OBJECT(line), "piece"), NULL);
    g_autofree char *valid = g_utf8_make_valid(name, -1);
    g_object_set(hg_append_tool(line, button, valid, words[1]), "has-frame", false, "focus-on-click", false, NULL);
    g_signal_connect(button, "clicked", press, list);
}

static void add_row(struct hg_piece_list *list, const struct row *row)
{
    GtkWidget *line = hg_append(list->rows, g_object_new(GTK_TYPE_BOX, "margin-start", INDENT * row->depth, NULL));
    g_autofree char *title = g_utf8_make_valid(row->title, -1);
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", title, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_MIDDLE,
                                    "max-width-chars", 1, "opacity", row->is_hidden ? 0.45 : 1.0, NULL);
    g_object_set_data_full(G_OBJECT(line), "piece", g_strdup(row->piece), g_free);
    add_button(list, line,
               g_object_new(GTK_TYPE_TOGGLE_BUTTON, "child", label, "hexpand", true, "active",
                            g_strcmp0(row->piece, list->chosen) == 0, NULL),
               (const char *[]){"piece", title}, G_CALLBACK(choose));
    add_button(list, line,
               gtk_button_new_from_icon_name(row->is_hidden ? "view-conceal-symbolic" : "view-reveal-symbolic"),
               (const char *[]){"hide", row->is_hidden ? "Show" : "Hide"}, G_CALLBACK(hide));
    if (row->is_whole)
        add_button(list, line, gtk_button_new_from_icon_name("user-trash-symbolic"),
                   (const char *[]){"delete", "Delete"}, G_CALLBACK(delete));
}

/* NOLINTNEXTLINE(misc-no-recursion): as deep as the chosen piece lies */
static void gather(const struct hg_tableau *tableau, const struct hg_names *open, struct row parent, struct rows *rows)
{
    const struct hg_names pieces = hg_pieces_within(tableau, parent.piece);
    for (size_t i = 0; i < pieces.list.count; i++) {
        const char *piece = pieces.list.items[i];
        const bool is_open = hg_names_find(open, piece) != HG_NONE;
        if (i >= MOST_ROWS && !is_open)
            continue;
        const char *file = *piece ? NULL : hg_piece_value(tableau, piece, "file");
        const struct row row = {piece, hg_base_name(file ? file : piece), parent.depth + 1,
                                hg_piece_is_hidden(tableau, piece), hg_piece_is_whole(tableau, piece)};
        HG_PUSH(tableau->arena, rows, row);
        if (is_open)
            gather(tableau, open, row, rows);
    }
}

void hg_piece_list_refresh(struct hg_piece_list *list)
{
    struct hg_arena scratch = {0};
    const struct hg_tableau tableau = hg_viewer_tableau(list->viewer, &scratch);
    struct hg_names open = {0};
    struct rows rows = {0};
    for (const char *piece = list->chosen; piece; piece = hg_piece_parent(&tableau, piece))
        hg_names_add(&open, piece, &scratch);
    gather(&tableau, &open, (struct row){.depth = -1}, &rows);

    bool has_chosen = false;
    g_autoptr(GString) summary = g_string_new(NULL);
    for (size_t i = 0; i < rows.count; i++) {
        const bool is_chosen = g_strcmp0(rows.items[i].piece, list->chosen) == 0;
        has_chosen |= is_chosen;
        g_string_append_printf(summary, "%d%d %s %s\n", is_chosen, rows.items[i].is_hidden, rows.items[i].piece,
                               rows.items[i].title);
    }
    if (!has_chosen)
        hg_keep_text(&list->chosen, NULL);
    if (g_strcmp0(summary->str, list->summary) != 0) {
        hg_keep_text(&list->summary, summary->str);
        hg_empty(list->viewer, list->rows);
        for (size_t i = 0; i < rows.count; i++)
            add_row(list, &rows.items[i]);
    }
    hg_arena_free(&scratch);
}

GtkWidget *hg_piece_list_build(struct hg_piece_list *list, struct hg_viewer *viewer)
{
    *list = (struct hg_piece_list){viewer, .rows = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0)};
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", list->rows, "hscrollbar-policy", GTK_POLICY_NEVER, "vexpand",
                        true, "overlay-scrolling", false, NULL);
}

void hg_piece_list_free(struct hg_piece_list *list)
{
    g_free(list->chosen);
    g_free(list->summary);
}
