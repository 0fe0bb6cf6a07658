/* The pane for graftals: the library, what the chosen object has, and the clicks and drags that change it. */
#include "viewer/edit/decor.h"
#include "viewer/edit/shelf.h"
#include "viewer/window/dialogs.h"
#include "viewer/window/easel.h"
#include "viewer/window/panes.h"

#include "pipeline/programs.h"

#include <glib/gstdio.h>

enum { GAP = 6, MARGIN = 12, PICTURE_SIDE = 64, PICTURES_A_ROW = 4 };

enum mode { PLACING, REMOVING, CHOOSING, MODE_COUNT };

static const struct {
    const char *name, *title, *hint;
} modes[MODE_COUNT] = {
    {"decorate-place", "_Place",
     "Click a face to place one, or Shift+click to remove it. Drag up or down for more or fewer."},
    {"decorate-remove", "_Remove", "Click a graftal that was placed by itself to remove it."},
    {"decorate-choose", "_Choose", "Click an object to see what it has. Every drag orbits."},
};

struct hg_pane_state {
    struct hg_viewer *viewer;
    struct hg_easel *easel;
    GtkWidget *pages, *notice, *title, *home, *pictures, *modes[MODE_COUNT], *hint, *heading, *rows;

    char *own;    /* the folder of the user's library */
    char *listed; /* changes when the library must be read again */
    char *kind;   /* these two are the names of what is chosen, or NULL */
    char *object;
    char *summary; /* changes when the rows must be made again */
    struct hg_library library;
    struct hg_arena library_memory;

    /* An edit, from the press to the release. */
    struct hg_loaded *loaded; /* NULL if there is none */
    struct hg_decor decor;
    struct hg_draft draft; /* that it started from */
    unsigned opened;
    uint32_t face;
    double start; /* in heights of the picture, which may become coarser */
    struct hg_arena memory;
};

static void keep(char **place, const char *text)
{
    char *copy = g_strdup(text);
    g_free(*place);
    *place = copy;
}

static bool draws_graftals(const struct hg_loaded *loaded)
{
    for (size_t i = 0; i < loaded->plan.loading.count; i++)
        if (strcmp(loaded->plan.loading.items[i].words.items[0], hg_graftalplace.name) == 0)
            return true;
    return false;
}

static enum mode mode_of(const struct hg_pane_state *state)
{
    enum mode mode = PLACING;
    while (mode < CHOOSING && !gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(state->modes[mode])))
        mode++;
    return mode;
}

static void end_edit(struct hg_pane_state *state)
{
    g_clear_pointer(&state->loaded, hg_loaded_release);
    hg_arena_free(&state->memory);
}

static bool start_edit(struct hg_pane_state *state, struct hg_loaded *loaded, uint32_t object)
{
    struct hg_viewer *viewer = state->viewer;
    struct hg_error error = {0};
    end_edit(state);
    state->loaded = hg_loaded_hold(loaded);
    state->draft = viewer->document.draft;
    state->opened = viewer->opened;
    keep(&state->object, loaded->scene.objects[object].name);
    if (hg_decor_read(&viewer->document, &loaded->scene, loaded->asked, object, &state->memory, &state->decor, &error))
        return true;
    hg_viewer_say(viewer, error.message, true);
    end_edit(state);
    return false;
}

static void show_edit(struct hg_pane_state *state, const struct hg_decor *decor, const char *name, const char *outcome)
{
    struct hg_viewer *viewer = state->viewer;
    hg_decor_write(decor, &viewer->document);
    hg_viewer_say(viewer, hg_arena_format(&state->memory, "%s on %s: %s", name, state->object, outcome), false);
    hg_viewer_edited(viewer, "decorate");
}

static void remove_near(struct hg_pane_state *state, struct hg_vec2 place)
{
    const struct hg_picture *shown = state->viewer->shown;
    const struct hg_scene *scene = &shown->loaded->scene;
    struct hg_vec3 seen;
    const bool is_on_model = hg_viewer_pick(state->viewer, place, &seen) != HG_NONE;
    const struct hg_graftal *graftal = hg_single_near(scene, &shown->camera, place, is_on_model ? &seen : NULL);
    const struct hg_planting *planting = graftal ? &scene->plantings[graftal->planting] : NULL;
    if (!planting) {
        hg_viewer_say(state->viewer, "No graftal was placed by itself there", false);
    } else if (start_edit(state, shown->loaded, planting->object)) {
        hg_decor_pluck(&state->decor, planting->name, graftal->face);
        show_edit(state, &state->decor, planting->name, "one removed");
    }
}

static bool removes(const struct hg_pane_state *state, const struct hg_pointer *pointer)
{
    return mode_of(state) == REMOVING || (mode_of(state) == PLACING && (pointer->modifiers & GDK_SHIFT_MASK));
}

static bool press(struct hg_pane_state *state, const struct hg_pointer *pointer)
{
    struct hg_viewer *viewer = state->viewer;
    struct hg_loaded *loaded = viewer->shown->loaded;
    end_edit(state);
    state->face = hg_viewer_pick(viewer, pointer->start, NULL);
    state->start = pointer->start.y / viewer->shown->camera.height;
    if (state->face == HG_NONE || mode_of(state) != PLACING || removes(state, pointer) || !state->kind)
        return false;
    if (!draws_graftals(loaded)) {
        hg_viewer_say(viewer, "This style draws no graftals", false);
        return false;
    }
    if (!start_edit(state, loaded, hg_scene_object_of(&loaded->scene, state->face)))
        return false;
    hg_shelf_require(&viewer->document, &state->library, state->kind);
    const struct hg_draft with_library = viewer->document.draft;
    viewer->document.draft = state->draft; /* until there is an edit to go with it */
    state->draft = with_library;
    hg_viewer_refresh(viewer);
    return true;
}

/* Each moment of a drag starts afresh from the document as it was, so a drag there and back leaves nothing behind. */
static bool rewind_edit(struct hg_pane_state *state)
{
    const bool goes_on = state->loaded && state->opened == state->viewer->opened && state->kind;
    if (goes_on)
        state->viewer->document.draft = state->draft;
    return goes_on;
}

static void drag(struct hg_pane_state *state, const struct hg_pointer *pointer)
{
    const char *amount = NULL;
    if (!rewind_edit(state))
        return;
    const double up = state->start - pointer->place.y / state->viewer->shown->camera.height;
    const struct hg_decor decor = hg_decor_thicken(&state->decor, state->kind, up, &amount);
    show_edit(state, &decor, state->kind, amount);
}

static void release(struct hg_pane_state *state, const struct hg_pointer *pointer)
{
    const struct hg_scene *scene = &state->viewer->shown->loaded->scene;
    const uint32_t face = hg_viewer_pick(state->viewer, pointer->start, NULL);
    if (!state->loaded) {
        keep(&state->object, face == HG_NONE ? NULL : scene->objects[hg_scene_object_of(scene, face)].name);
        if (removes(state, pointer))
            remove_near(state, pointer->start);
    } else if (!pointer->has_moved && rewind_edit(state)) {
        hg_decor_place(&state->decor, state->kind, state->face);
        show_edit(state, &state->decor, state->kind, "one placed");
    }
    end_edit(state);
    hg_viewer_refresh(state->viewer);
}

/* A scene's only object need not be clicked. */
static uint32_t chosen_object(const struct hg_pane_state *state)
{
    const struct hg_scene *scene = state->viewer->loaded ? &state->viewer->loaded->scene : NULL;
    for (uint32_t i = 0; scene && i < scene->object_count; i++)
        if (scene->object_count == 1 || g_strcmp0(scene->objects[i].name, state->object) == 0)
            return i;
    return HG_NONE;
}

static void strip(GtkWidget *button, struct hg_pane_state *state)
{
    g_autofree char *name = g_strdup(g_object_get_data(G_OBJECT(button), "graftal"));
    hg_viewer_end_gesture(state->viewer);
    if (chosen_object(state) == HG_NONE || !start_edit(state, state->viewer->loaded, chosen_object(state)))
        return;
    hg_decor_strip(&state->decor, name);
    show_edit(state, &state->decor, name, "all removed");
    hg_viewer_end_gesture(state->viewer);
    end_edit(state);
}

static void add_row(struct hg_pane_state *state, const struct hg_tally *tally)
{
    g_autoptr(GString) counts = g_string_new(NULL);
    g_autofree char *name = g_strconcat("strip-", tally->name, NULL);
    if (tally->all_over)
        g_string_append_printf(counts, "%zu all over%s", tally->all_over, tally->singles ? ", " : "");
    if (tally->singles)
        g_string_append_printf(counts, "%zu placed", tally->singles);

    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, GAP);
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "icon-name", "user-trash-symbolic", "has-frame", false, "name",
                                     name, "tooltip-text", "Remove These", NULL);
    g_object_set_data_full(G_OBJECT(button), "graftal", g_strdup(tally->name), g_free);
    g_signal_connect(button, "clicked", G_CALLBACK(strip), state);
    gtk_box_append(GTK_BOX(row), g_object_new(GTK_TYPE_LABEL, "label", tally->name, "xalign", 0.0, "hexpand", true,
                                              "ellipsize", PANGO_ELLIPSIZE_END, NULL));
    gtk_box_append(GTK_BOX(row),
                   g_object_new(GTK_TYPE_LABEL, "label", counts->str, "css-classes", HG_CHOICES("dim-label"), NULL));
    gtk_box_append(GTK_BOX(row), button);
    gtk_box_append(GTK_BOX(state->rows), row);
}

/* If the widget that has the keyboard went away with it, the window's keys would be dead. */
static void empty(const struct hg_pane_state *state, GtkWidget *parent)
{
    if (gtk_widget_get_focus_child(parent))
        gtk_widget_grab_focus(state->viewer->canvas);
    for (GtkWidget *child = NULL; (child = gtk_widget_get_first_child(parent));)
        if (GTK_IS_GRID(parent))
            gtk_grid_remove(GTK_GRID(parent), child);
        else
            gtk_box_remove(GTK_BOX(parent), child);
}

static void list_object(struct hg_pane_state *state)
{
    struct hg_arena scratch = {0};
    const uint32_t object = chosen_object(state);
    const struct hg_scene *scene = object == HG_NONE ? NULL : &state->viewer->loaded->scene;
    const struct hg_tallies tallies = scene ? hg_tallies_of(scene, object, &scratch) : (struct hg_tallies){0};
    g_autofree char *heading = g_utf8_make_valid(
        scene ? hg_arena_format(&scratch, tallies.count ? "On %s" : "Nothing on %s", scene->objects[object].name) : "",
        -1);
    gtk_label_set_text(GTK_LABEL(state->heading), heading);

    const char *summary = "";
    for (size_t i = 0; i < tallies.count; i++)
        summary = hg_arena_format(&scratch, "%s%s %zu %zu\n", summary, tallies.items[i].name, tallies.items[i].all_over,
                                  tallies.items[i].singles);
    if (g_strcmp0(summary, state->summary) != 0) {
        keep(&state->summary, summary);
        empty(state, state->rows);
        for (size_t i = 0; i < tallies.count; i++)
            add_row(state, &tallies.items[i]);
    }
    hg_arena_free(&scratch);
}

static void choose_kind(GtkToggleButton *button, struct hg_pane_state *state)
{
    if (gtk_toggle_button_get_active(button))
        keep(&state->kind, gtk_widget_get_tooltip_text(GTK_WIDGET(button)));
}

static void list_kinds(struct hg_pane_state *state)
{
    GtkGrid *grid = GTK_GRID(state->pictures);
    GtkWidget *first = NULL;
    empty(state, state->pictures);
    if (!state->kind || !hg_library_find(&state->library, state->kind, &(struct hg_error){0}))
        keep(&state->kind, state->library.kinds.count ? state->library.kinds.items[0].name : NULL);

    for (size_t i = 0; i < state->library.kinds.count; i++) {
        const struct hg_kind *kind = &state->library.kinds.items[i];
        g_autofree char *name = g_strconcat("kind-", kind->name, NULL);
        GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, GAP / 2);
        gtk_box_append(GTK_BOX(box), hg_kind_picture_new(kind, PICTURE_SIDE));
        gtk_box_append(GTK_BOX(box), g_object_new(GTK_TYPE_LABEL, "label", kind->name, "ellipsize", PANGO_ELLIPSIZE_END,
                                                  "max-width-chars", 1, NULL));
        GtkWidget *button =
            g_object_new(GTK_TYPE_TOGGLE_BUTTON, "child", box, "name", name, "has-frame", false, "tooltip-text",
                         kind->name, "group", first, "active", g_strcmp0(kind->name, state->kind) == 0, NULL);
        g_signal_connect(button, "toggled", G_CALLBACK(choose_kind), state);
        gtk_grid_attach(grid, button, (int)(i % PICTURES_A_ROW), (int)(i / PICTURES_A_ROW), 1, 1);
        first = first ? first : button;
    }
}

/* Saving a library gives its index a new inode. */
static void list_library(struct hg_pane_state *state)
{
    const char *folder = hg_shelf_folder(&state->viewer->document, state->own);
    g_autofree char *index = g_build_filename(folder ? folder : "", "library.xml", NULL);
    GStatBuf status = {0};
    if (folder)
        (void)g_stat(index, &status);
    g_autofree char *stamp = g_strdup_printf("%s %ju %jd.%ld", index, (uintmax_t)status.st_ino,
                                             (intmax_t)status.st_mtim.tv_sec, status.st_mtim.tv_nsec);
    if (g_strcmp0(stamp, state->listed) == 0)
        return;

    struct hg_error error = {0};
    struct hg_arena *arena = &state->library_memory;
    keep(&state->listed, stamp);
    hg_arena_free(arena);
    if (!hg_library_load(folder ? hg_arena_format(arena, "%s", folder) : NULL, arena, &state->library, &error)) {
        state->library.kinds.count = 0;
        hg_viewer_say(state->viewer, error.message, true);
    }

    const bool is_other = folder && strcmp(folder, state->own) != 0;
    g_autofree char *name = g_filename_display_basename(state->library.folder);
    g_autofree char *path = g_filename_display_name(state->library.folder);
    g_object_set(state->title, "label",
                 is_other ? name
                 : folder ? "Your Library"
                          : "Standard Library",
                 "tooltip-text", path, NULL);
    gtk_widget_set_visible(state->home, is_other);
    list_kinds(state);
}

static void refresh(struct hg_pane_state *state)
{
    gtk_widget_set_visible(state->notice, state->viewer->loaded && !draws_graftals(state->viewer->loaded));
    list_library(state);
    list_object(state);
}

static void set_once(struct hg_viewer *viewer, const char *key, const char *value)
{
    gtk_widget_grab_focus(viewer->canvas); /* the button that has it may be hidden next */
    hg_document_set(&viewer->document, HG_SCENE_SECTION, key, value);
    hg_viewer_edited(viewer, NULL);
}

static void use_graftal_style(struct hg_pane_state *state)
{
    set_once(state->viewer, "style", "graftal");
}

static void open_library(struct hg_viewer *viewer, const char *path, gpointer data)
{
    (void)data;
    struct hg_arena scratch = {0};
    struct hg_error error = {0};
    if (hg_library_load(path, &scratch, &(struct hg_library){0}, &error))
        set_once(viewer, HG_LIBRARY_KEY, path);
    else
        hg_viewer_say(viewer, error.message, true);
    hg_arena_free(&scratch);
}

static void ask_for_library(struct hg_pane_state *state)
{
    hg_ask_for_file(state->viewer, (struct hg_file_question){"Open Library", GTK_FILE_CHOOSER_ACTION_SELECT_FOLDER,
                                                             .chosen = open_library});
}

static void go_home(struct hg_pane_state *state)
{
    set_once(state->viewer, HG_LIBRARY_KEY, hg_shelf_folder(&(struct hg_document){0}, state->own));
}

static bool add_kind(struct hg_pane_state *state, const struct hg_kind *kind)
{
    struct hg_viewer *viewer = state->viewer;
    struct hg_error error = {0};
    if (!hg_shelf_add(&viewer->document, state->own, kind, &error)) {
        hg_viewer_say(viewer, error.message, true);
        return false;
    }

    if (!viewer->has_failed)
        gtk_info_bar_set_revealed(GTK_INFO_BAR(viewer->bar), false); /* an earlier try's message */
    keep(&state->kind, kind->name);
    keep(&state->listed, NULL);
    list_library(state);
    for (size_t i = 0; viewer->loaded && i < viewer->loaded->scene.planting_count; i++)
        if (strcmp(viewer->loaded->scene.plantings[i].name, kind->name) == 0)
            hg_shelf_require(&viewer->document, &state->library, kind->name);
    g_autofree char *news = g_strdup_printf("Added %s to %s", kind->name, state->library.folder);
    hg_viewer_say(viewer, news, false);
    hg_history_note(&viewer->history, &viewer->document, NULL);
    hg_viewer_reload(viewer);
    gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(state->modes[PLACING]), true);
    return true;
}

static void show_easel(struct hg_pane_state *state)
{
    gtk_stack_set_visible_child_name(GTK_STACK(state->pages), "easel");
    hg_easel_enter(state->easel);
}

static void show_library(struct hg_pane_state *state)
{
    gtk_stack_set_visible_child_name(GTK_STACK(state->pages), "library");
    gtk_widget_grab_focus(state->viewer->canvas);
}

static void show_hint(struct hg_pane_state *state)
{
    gtk_label_set_text(GTK_LABEL(state->hint), modes[mode_of(state)].hint);
}

static GtkWidget *append(GtkWidget *box, GtkWidget *child)
{
    gtk_box_append(GTK_BOX(box), child);
    return child;
}

static GtkWidget *add_button(struct hg_pane_state *state, GtkWidget *box, GtkWidget *button, const char *name,
                             const char *tip, void (*act)(struct hg_pane_state *state))
{
    g_object_set(button, "name", name, "tooltip-text", tip, NULL);
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(act), state);
    return append(box, button);
}

static GtkWidget *heading_new(void)
{
    return g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", true, "ellipsize", PANGO_ELLIPSIZE_MIDDLE,
                        "max-width-chars", 1, "css-classes", HG_CHOICES("heading"), NULL);
}

static void build_library(struct hg_pane_state *state, GtkWidget *column)
{
    state->notice = append(column, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, GAP));
    append(state->notice, g_object_new(GTK_TYPE_LABEL, "label", "This style draws no graftals.", "xalign", 0.0, "wrap",
                                       true, "hexpand", true, "css-classes", HG_CHOICES("warning"), NULL));
    add_button(state, state->notice, gtk_button_new_with_mnemonic("Use Style _graftal"), "decorate-style",
               "Toon colour with brush strokes", use_graftal_style);

    GtkWidget *line = append(column, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, GAP));
    state->title = append(line, heading_new());
    state->home = add_button(state, line, gtk_button_new_from_icon_name("go-home-symbolic"), "decorate-home",
                             "Go Back to Your Library", go_home);
    add_button(state, line, gtk_button_new_from_icon_name("folder-open-symbolic"), "decorate-open",
               "Open Another Library", ask_for_library);
    add_button(state, line, gtk_button_new_with_mnemonic("Dra_w…"), "decorate-draw", "Draw a New Graftal", show_easel);
    state->pictures = append(column, g_object_new(GTK_TYPE_GRID, "column-homogeneous", true, NULL));
}

static void build_modes(struct hg_pane_state *state, GtkWidget *column)
{
    GtkWidget *line = append(column, g_object_new(GTK_TYPE_BOX, "homogeneous", true, NULL));
    gtk_widget_add_css_class(line, "linked");
    for (enum mode mode = PLACING; mode < MODE_COUNT; mode++) {
        GtkWidget *button =
            g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", modes[mode].title, "use-underline", true, "name",
                         modes[mode].name, "group", state->modes[PLACING], "active", mode == PLACING, NULL);
        state->modes[mode] = append(line, button);
        g_signal_connect_swapped(button, "toggled", G_CALLBACK(show_hint), state);
    }
    state->hint = append(column, g_object_new(GTK_TYPE_LABEL, "label", modes[PLACING].hint, "xalign", 0.0, "wrap", true,
                                              "max-width-chars", 1, "css-classes", HG_CHOICES("dim-label"), NULL));
}

static void add_page(const struct hg_pane_state *state, GtkWidget *page, const char *name)
{
    g_object_set(page, "margin-start", MARGIN, "margin-end", MARGIN, "margin-top", GAP, "margin-bottom", MARGIN, NULL);
    gtk_stack_add_named(
        GTK_STACK(state->pages),
        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER, "child", page, NULL), name);
}

static struct hg_pane_state *build(struct hg_viewer *viewer, GtkWidget **page)
{
    struct hg_pane_state *state = g_new0(struct hg_pane_state, 1);
    g_autofree char *own = g_build_filename(g_get_user_data_dir(), "hanga", "graftals", NULL);
    GtkWidget *column = gtk_box_new(GTK_ORIENTATION_VERTICAL, MARGIN);
    GtkWidget *easel = NULL;
    state->viewer = viewer;
    state->own = g_canonicalize_filename(own, NULL);
    state->easel =
        hg_easel_new((struct hg_easel_owner){viewer, state, &state->library, add_kind, show_library}, &easel);
    build_library(state, column);
    build_modes(state, column);
    state->heading = append(column, heading_new());
    state->rows = append(column, gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));

    *page = state->pages = gtk_stack_new();
    add_page(state, column, "library");
    add_page(state, easel, "easel");
    return state;
}

static void free_state(struct hg_pane_state *state)
{
    end_edit(state);
    hg_easel_free(state->easel);
    hg_arena_free(&state->library_memory);
    g_free(state->own);
    g_free(state->listed);
    g_free(state->kind);
    g_free(state->object);
    g_free(state->summary);
    g_free(state);
}

static bool is_unsaved(const struct hg_pane_state *state)
{
    return hg_easel_is_unsaved(state->easel);
}

const struct hg_pane hg_decorate_pane = {
    "decorate", "_Decorate", build, free_state, refresh, press, drag, release, .is_unsaved = is_unsaved};
