/* The pane for graftals: what the chosen object has, and the clicks and drags that change it. */
#include "viewer/edit/decor.h"
#include "viewer/edit/shelf.h"
#include "viewer/window/chooser.h"
#include "viewer/window/panes.h"
#include "viewer/window/widgets.h"

#include "stages/planner/registry.h"

enum mode { PLACING, REMOVING, CHOOSING, MODE_COUNT };

static const struct {
    const char *name, *title, *hint;
} modes[MODE_COUNT] = {
    {"decorate-place", "_Place",
     "Click a face to place one, or Shift+click to remove it. Drag up or down for more or fewer."},
    {"decorate-remove", "_Remove", "Click a graftal that was placed by itself to remove it."},
    {"decorate-choose", "_Choose", "Click an object to see what it has. Every drag orbits."},
};

struct decorate_pane {
    struct hg_viewer *viewer;
    struct hg_chooser chooser;
    GtkWidget *notice, *modes[MODE_COUNT], *hint, *heading, *rows;
    char *object;  /* the name of the chosen one, or NULL */
    char *summary; /* changes when the rows must be made again */

    /* An edit, from the press to the release. */
    struct hg_loaded *loaded; /* NULL if there is none */
    struct hg_decor decor;
    struct hg_draft draft; /* that it started from */
    unsigned opened;
    uint32_t face;
    struct hg_vec3 point;
    double start; /* in heights of the picture, which may become coarser */
    struct hg_arena memory;
};

static bool draws_graftals(const struct hg_loaded *loaded)
{
    return hg_pipe_find(&loaded->plan->loading, hg_graftalplace.name) != NULL;
}

static enum mode mode_of(const struct decorate_pane *state)
{
    enum mode mode = PLACING;
    while (mode < CHOOSING && !gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(state->modes[mode])))
        mode++;
    return mode;
}

static void end_edit(struct decorate_pane *state)
{
    g_clear_pointer(&state->loaded, hg_loaded_release);
    hg_arena_free(&state->memory);
}

static bool start_edit(struct decorate_pane *state, struct hg_loaded *loaded, uint32_t object)
{
    struct hg_viewer *viewer = state->viewer;
    struct hg_error error = {0};
    end_edit(state);
    state->loaded = hg_loaded_hold(loaded);
    state->draft = viewer->document.draft;
    state->opened = viewer->opened;
    hg_keep_text(&state->object, loaded->scene.objects[object].name);
    if (hg_decor_read(&viewer->document, &loaded->scene, loaded->asked, object, &state->memory, &state->decor, &error))
        return true;
    hg_viewer_say(viewer, error.message, true);
    end_edit(state);
    return false;
}

static void show_edit(struct decorate_pane *state, const struct hg_decor *decor, const char *name, const char *outcome)
{
    struct hg_viewer *viewer = state->viewer;
    hg_decor_write(decor, &viewer->document);
    hg_viewer_say(viewer, hg_arena_format(&state->memory, "%s on %s: %s", name, state->object, outcome), false);
    hg_viewer_edited(viewer, "decorate");
}

static void remove_near(struct decorate_pane *state, struct hg_vec2 place)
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
        hg_decor_pluck_at(&state->decor, planting->name, graftal);
        show_edit(state, &state->decor, planting->name, "one removed");
    }
}

static bool removes(const struct decorate_pane *state, const struct hg_pointer *pointer)
{
    return mode_of(state) == REMOVING || (mode_of(state) == PLACING && (pointer->modifiers & GDK_SHIFT_MASK));
}

static bool press(gpointer data, const struct hg_pointer *pointer)
{
    struct decorate_pane *state = data;
    struct hg_viewer *viewer = state->viewer;
    struct hg_loaded *loaded = viewer->shown->loaded;
    end_edit(state);
    state->face = hg_viewer_pick(viewer, pointer->start, &state->point);
    state->start = pointer->start.y / viewer->shown->camera.height;
    if (state->face == HG_NONE || mode_of(state) != PLACING || removes(state, pointer) || !state->chooser.kind)
        return false;
    if (!draws_graftals(loaded)) {
        hg_viewer_say(viewer, "This style draws no graftals", false);
        return false;
    }
    if (!start_edit(state, loaded, hg_scene_object_of(&loaded->scene, state->face)))
        return false;
    hg_shelf_require(&viewer->document, &state->chooser.library, state->chooser.kind);
    const struct hg_draft with_library = viewer->document.draft;
    viewer->document.draft = state->draft; /* until there is an edit to go with it */
    state->draft = with_library;
    hg_viewer_refresh(viewer);
    return true;
}

/* Each moment of a drag starts afresh from the document as it was, so a drag there and back leaves nothing behind. */
static bool rewind_edit(struct decorate_pane *state)
{
    const bool goes_on = state->loaded && state->opened == state->viewer->opened && state->chooser.kind;
    if (goes_on)
        state->viewer->document.draft = state->draft;
    return goes_on;
}

static void drag(gpointer data, const struct hg_pointer *pointer)
{
    struct decorate_pane *state = data;
    const char *amount = NULL;
    if (!rewind_edit(state))
        return;
    const double up = state->start - pointer->place.y / state->viewer->shown->camera.height;
    const struct hg_decor decor = hg_decor_thicken(&state->decor, state->chooser.kind, up, &amount);
    show_edit(state, &decor, state->chooser.kind, amount);
}

static void release(gpointer data, const struct hg_pointer *pointer)
{
    struct decorate_pane *state = data;
    const struct hg_scene *scene = &state->viewer->shown->loaded->scene;
    const uint32_t face = hg_viewer_pick(state->viewer, pointer->start, NULL);
    if (!state->loaded) {
        hg_keep_text(&state->object, face == HG_NONE ? NULL : scene->objects[hg_scene_object_of(scene, face)].name);
        if (removes(state, pointer))
            remove_near(state, pointer->start);
    } else if (!pointer->has_moved && rewind_edit(state)) {
        const struct hg_kind *kind =
            hg_library_find(&state->chooser.library, state->chooser.kind, &(struct hg_error){0});
        if (kind)
            hg_decor_click(&state->decor, kind, state->face, state->point, &state->viewer->shown->camera);
        show_edit(state, &state->decor, state->chooser.kind, "one placed");
    }
    end_edit(state);
    hg_viewer_refresh(state->viewer);
}

/* A scene's only object need not be clicked. */
static uint32_t chosen_object(const struct decorate_pane *state)
{
    const struct hg_scene *scene = state->viewer->loaded ? &state->viewer->loaded->scene : NULL;
    for (uint32_t i = 0; scene && i < scene->object_count; i++)
        if (scene->object_count == 1 || g_strcmp0(scene->objects[i].name, state->object) == 0)
            return i;
    return HG_NONE;
}

static void strip(GtkWidget *button, struct decorate_pane *state)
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

static void add_row(struct decorate_pane *state, const struct hg_tally *tally)
{
    g_autoptr(GString) counts = g_string_new(NULL);
    g_autofree char *name = g_strconcat("strip-", tally->name, NULL);
    if (tally->all_over)
        g_string_append_printf(counts, "%zu all over%s", tally->all_over, tally->singles ? ", " : "");
    if (tally->singles)
        g_string_append_printf(counts, "%zu placed", tally->singles);

    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, HG_GAP);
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

static void list_object(struct decorate_pane *state)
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
        hg_keep_text(&state->summary, summary);
        hg_empty(state->viewer, state->rows);
        for (size_t i = 0; i < tallies.count; i++)
            add_row(state, &tallies.items[i]);
    }
    hg_arena_free(&scratch);
}

static void refresh(gpointer data)
{
    struct decorate_pane *state = data;
    gtk_widget_set_visible(state->notice, state->viewer->loaded && !draws_graftals(state->viewer->loaded));
    hg_chooser_refresh(&state->chooser);
    list_object(state);
}

static void use_graftal_style(struct decorate_pane *state)
{
    hg_set_by_button(state->viewer, hg_style_options->name, hg_style_name(&hg_graftal_style));
}

static void show_hint(struct decorate_pane *state)
{
    gtk_label_set_text(GTK_LABEL(state->hint), modes[mode_of(state)].hint);
}

static void build_modes(struct decorate_pane *state, GtkWidget *column)
{
    GtkWidget *line = hg_append(column, g_object_new(GTK_TYPE_BOX, "homogeneous", true, NULL));
    gtk_widget_add_css_class(line, "linked");
    for (enum mode mode = PLACING; mode < MODE_COUNT; mode++) {
        GtkWidget *button =
            g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", modes[mode].title, "use-underline", true, "name",
                         modes[mode].name, "group", state->modes[PLACING], "active", mode == PLACING, NULL);
        state->modes[mode] = hg_append(line, button);
        g_signal_connect_swapped(button, "toggled", G_CALLBACK(show_hint), state);
    }
    state->hint =
        hg_append(column, g_object_new(GTK_TYPE_LABEL, "label", modes[PLACING].hint, "xalign", 0.0, "wrap", true,
                                       "max-width-chars", 1, "css-classes", HG_CHOICES("dim-label"), NULL));
}

static void build_notice(struct decorate_pane *state, GtkWidget *column)
{
    state->notice = hg_append(column, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, HG_GAP));
    hg_append(state->notice, g_object_new(GTK_TYPE_LABEL, "label", "This style draws no graftals.", "xalign", 0.0,
                                          "wrap", true, "hexpand", true, "css-classes", HG_CHOICES("warning"), NULL));
    GtkWidget *button = hg_append_tool(state->notice, gtk_button_new_with_mnemonic("Use Style _graftal"),
                                       "decorate-style", "Toon colour with brush strokes");
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(use_graftal_style), state);
}

static gpointer build(struct hg_viewer *viewer, GtkWidget **page)
{
    struct decorate_pane *state = g_new0(struct decorate_pane, 1);
    GtkWidget *column = gtk_box_new(GTK_ORIENTATION_VERTICAL, HG_MARGIN);
    state->viewer = viewer;

    build_notice(state, column);
    hg_chooser_build(&state->chooser, viewer, column);
    build_modes(state, column);
    state->heading = hg_append(column, hg_heading_new());
    state->rows = hg_append(column, gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));

    state->chooser.placing = state->modes[PLACING];
    *page = state->chooser.pages;
    return state;
}

static void free_state(gpointer data)
{
    struct decorate_pane *state = data;
    end_edit(state);
    hg_chooser_free(&state->chooser);
    g_free(state->object);
    g_free(state->summary);
    g_free(state);
}

static bool is_unsaved(gconstpointer data)
{
    const struct decorate_pane *state = data;
    return hg_graftal_editor_is_unsaved(state->chooser.editor);
}

const struct hg_pane hg_decorate_pane = {
    "decorate", "_Decorate", build, free_state, refresh, press, drag, release, .is_unsaved = is_unsaved};
