/* The pane for adding models, and for moving, turning and scaling them. */
#include "base/words.h"
#include "formats/scene/shipped.h"
#include "viewer/edit/paths.h"
#include "viewer/window/canvas.h"
#include "viewer/window/dialogs.h"
#include "viewer/window/marks.h"
#include "viewer/window/panes.h"
#include "viewer/window/piece_list.h"
#include "viewer/window/widgets.h"

enum { PROPS_A_ROW = 3 };

static const char usual_hint[] =
    "Click a model, and again for one of its objects. Drag it to move it, or its disc to turn, its "
    "square to scale and its arrow to lift it.";

struct arrange_pane {
    struct hg_viewer *viewer;
    struct hg_piece_list list;
    GtkWidget *hint;
    unsigned opened;

    const char *coming_key; /* of the model that the next click puts down, or NULL */
    char *coming;

    /* A nudge is shown as a ghost, from the press until the picture has caught up with it. */
    struct hg_loaded *held_scene;
    struct hg_draft held_draft;
    struct hg_hold hold;
    struct hg_nudge nudge;
    bool is_dragging;
    struct hg_arena memory;
};

static void let_go(struct arrange_pane *state)
{
    g_clear_pointer(&state->held_scene, hg_loaded_release);
    hg_arena_free(&state->memory);
    state->is_dragging = false;
}

static void expect(struct arrange_pane *state, const char *key, const char *value)
{
    state->coming_key = key;
    hg_keep_text(&state->coming, value);
    g_autofree char *name = g_filename_display_basename(value ? value : "");
    g_autofree char *hint = g_strdup_printf("Click where %s is to go, or press Esc.", name);
    gtk_label_set_text(GTK_LABEL(state->hint), key ? hint : usual_hint);
    gtk_widget_set_css_classes(state->hint, (const char *[]){key ? "heading" : "dim-label", NULL});
    gtk_widget_set_cursor_from_name(state->viewer->canvas, key ? "crosshair" : NULL);
    gtk_widget_grab_focus(state->viewer->canvas);
}

static bool is_behind(const struct hg_viewer *viewer)
{
    return hg_live_is_loading(viewer->live) || viewer->shown->loaded->plan != viewer->loaded->plan;
}

/* Places are read from the picture, which must therefore show the document. If it does not, the user is told. */
static bool shows_document(struct hg_viewer *viewer)
{
    if (hg_live_is_stale(viewer->live))
        hg_viewer_say(viewer, "The picture is out of date; undo, or mend what the message names", false);
    else if (is_behind(viewer))
        hg_viewer_say(viewer, "The picture is still being drawn", false);
    return !hg_live_is_stale(viewer->live) && !is_behind(viewer);
}

static void put_down(struct arrange_pane *state, struct hg_vec2 place)
{
    struct hg_viewer *viewer = state->viewer;
    if (!shows_document(viewer))
        return;

    struct hg_arena scratch = {0};
    const struct hg_tableau tableau = hg_viewer_tableau(viewer, &scratch);
    const bool flies = strcmp(state->coming_key, "prop") == 0 && hg_prop_flies(state->coming);
    const struct hg_landing landing = hg_landing_at(&tableau, &viewer->shown->camera, place, flies);
    hg_keep_text(&state->list.chosen, hg_piece_add(&tableau, state->coming_key, state->coming, &landing));
    hg_arena_free(&scratch);
    expect(state, NULL, NULL);
    hg_viewer_arranged(viewer);
}

static void expect_file(struct hg_viewer *viewer, const char *path, gpointer state)
{
    expect(state, "file", hg_absolute_path(path, &viewer->document.memory));
}

static void ask_for_model(struct arrange_pane *state)
{
    hg_ask_for_file(state->viewer,
                    (struct hg_file_question){"Add Model", GTK_FILE_CHOOSER_ACTION_OPEN, NULL, expect_file, state});
}

static void choose_prop(GtkButton *button, struct arrange_pane *state)
{
    const struct hg_picture *shown = state->viewer->shown;
    expect(state, "prop", gtk_button_get_label(button));
    if (shown && hg_prop_is_floor(state->coming))
        put_down(state, (struct hg_vec2){shown->camera.width / 2.0, shown->camera.height / 2.0});
}

static void take_file(gpointer data, const char *path, struct hg_vec2 place)
{
    struct arrange_pane *state = data;
    expect_file(state->viewer, path, state);
    put_down(state, place);
}

static bool take_key(gpointer data, guint key)
{
    struct arrange_pane *state = data;
    if (key == GDK_KEY_Delete && state->list.chosen) {
        hg_piece_list_delete(&state->list, state->list.chosen);
    } else if (key == GDK_KEY_Escape) {
        hg_keep_text(&state->list.chosen, state->coming || state->is_dragging ? state->list.chosen : NULL);
        expect(state, NULL, NULL);
        let_go(state);
        hg_viewer_refresh(state->viewer);
    }
    return key == GDK_KEY_Delete || key == GDK_KEY_Escape;
}

static double pixel_of(const struct hg_viewer *viewer)
{
    return viewer->shown->camera.height / (double)hg_canvas_frame(viewer->canvas).size.height;
}

/* The chosen piece in the picture that is shown, with a flag for each object that is in it. NULL if it is not there. */
static const bool *find_chosen(const struct arrange_pane *state, struct hg_arena *arena, struct hg_hold *hold)
{
    const struct hg_picture *shown = state->viewer->shown;
    *hold = (struct hg_hold){{&state->viewer->document, &shown->loaded->scene, arena}, .camera = shown->camera};
    bool *is_marked = hg_no_marks(&hold->tableau);
    if (!state->list.chosen || !is_marked || !hg_piece_presence(&hold->tableau, state->list.chosen, &hold->presence))
        return NULL;
    hold->piece = hg_arena_format(arena, "%s", state->list.chosen);
    hold->grips = hg_grips_of(&hold->presence, &hold->camera, pixel_of(state->viewer));
    hg_piece_mark(&hold->tableau, hold->piece, is_marked);
    return is_marked;
}

static bool press(gpointer data, const struct hg_pointer *pointer)
{
    struct arrange_pane *state = data;
    struct hg_viewer *viewer = state->viewer;
    struct hg_hold *hold = &state->hold;
    let_go(state);
    const bool *is_marked = state->coming ? NULL : find_chosen(state, &state->memory, hold);
    if (!is_marked || !hold->grips.is_in_view)
        return false;

    const uint32_t face = hg_viewer_pick(viewer, pointer->start, NULL);
    hold->start = pointer->start;
    hold->grip = hg_grip_near(&hold->grips, pointer->start, HG_HANDLE_REACH * pixel_of(viewer));
    if (hold->grip == HG_NO_GRIP && face != HG_NONE && is_marked[hg_scene_object_of(hold->tableau.scene, face)])
        hold->grip = HG_GRIP_BODY;
    if (hold->grip == HG_NO_GRIP)
        return false;

    if (shows_document(viewer) && hg_hold_start(hold)) {
        state->held_draft = viewer->document.draft;
        state->held_scene = hg_loaded_hold(viewer->shown->loaded);
        state->nudge = (struct hg_nudge){.factor = 1};
        state->is_dragging = true;
    }
    return true;
}

/* The picture may turn coarser on the way. */
static void drag(gpointer data, const struct hg_pointer *pointer)
{
    struct arrange_pane *state = data;
    if (!state->is_dragging)
        return;
    const double scale = (double)state->hold.camera.height / state->viewer->shown->camera.height;
    state->nudge = hg_hold_nudge(&state->hold, hg_scale2(pointer->place, scale), pointer->modifiers & GDK_SHIFT_MASK);
    gtk_widget_queue_draw(state->viewer->canvas);
}

static void choose_at(struct arrange_pane *state, struct hg_vec2 place)
{
    struct hg_viewer *viewer = state->viewer;
    struct hg_arena scratch = {0};
    const struct hg_scene *scene = &viewer->shown->loaded->scene;
    const struct hg_tableau tableau = {&viewer->document, scene, &scratch};
    const uint32_t face = hg_viewer_pick(viewer, place, NULL);
    hg_keep_text(&state->list.chosen,
                 face == HG_NONE ? NULL
                                 : hg_piece_choose(&tableau, scene->objects[hg_scene_object_of(scene, face)].name,
                                                   state->list.chosen));
    hg_arena_free(&scratch);
    hg_viewer_refresh(viewer);
}

static void release(gpointer data, const struct hg_pointer *pointer)
{
    struct arrange_pane *state = data;
    const struct hg_hold *hold = &state->hold;
    struct hg_error error = {0};
    const bool has_nudged = state->is_dragging && pointer->has_moved;
    const bool is_on_knob = state->is_dragging && hold->grip != HG_GRIP_BODY;
    state->is_dragging = false;
    if (has_nudged && hg_piece_nudge(&hold->tableau, hold->piece, &hold->presence, &state->nudge, &error)) {
        hg_viewer_arranged(state->viewer);
        return;
    }

    let_go(state);
    if (has_nudged)
        hg_viewer_say(state->viewer, error.message, false);
    else if (state->coming && !pointer->has_moved)
        put_down(state, pointer->place);
    else if (!pointer->has_moved && !is_on_knob)
        choose_at(state, pointer->place);
}

static void draw(gpointer data, cairo_t *cairo, double pixel)
{
    struct arrange_pane *state = data;
    const struct hg_viewer *viewer = state->viewer;
    if (state->held_scene && (state->is_dragging || is_behind(viewer))) {
        const struct hg_pose pose = hg_nudge_pose(&state->nudge, &state->hold.presence);
        hg_mark_ghost(cairo, &state->hold, &pose, &viewer->shown->camera, pixel);
        return;
    }

    struct hg_hold seen;
    let_go(state);
    const bool *is_marked = state->coming ? NULL : find_chosen(state, &state->memory, &seen);
    if (is_marked)
        hg_mark_objects_seen(cairo, viewer->shown, is_marked, pixel);
    if (is_marked && seen.grips.is_in_view)
        hg_mark_grips(cairo, &seen.grips, pixel);
    let_go(state);
}

static void list_marks(gpointer data, struct hg_named_places *places)
{
    static const char *const names[] = {"grip.turn", "grip.scale", "grip.lift"};
    struct arrange_pane *state = data;
    struct hg_arena scratch = {0};
    struct hg_hold seen;
    if (find_chosen(state, &scratch, &seen) && seen.grips.is_in_view) {
        for (size_t i = 0; i < HG_COUNT(names); i++)
            places->items[places->count++] = (struct hg_named_place){names[i], seen.grips.knobs[i]};
        places->items[places->count++] = (struct hg_named_place){"grip.foot", seen.grips.foot};
    }
    hg_arena_free(&scratch);
}

static void refresh(gpointer data)
{
    struct arrange_pane *state = data;
    if (state->opened != state->viewer->opened) {
        let_go(state);
        hg_keep_text(&state->list.chosen, NULL);
        if (state->coming)
            expect(state, NULL, NULL);
    }
    if (state->is_dragging && !hg_drafts_equal(state->held_draft, state->viewer->document.draft))
        let_go(state);
    state->opened = state->viewer->opened;
    hg_piece_list_refresh(&state->list);
}

static GtkWidget *build_props(struct arrange_pane *state)
{
    struct hg_arena scratch = {0};
    const struct hg_names props = hg_list_props(&scratch);
    GtkWidget *grid =
        g_object_new(GTK_TYPE_GRID, "column-homogeneous", true, "row-spacing", 3, "column-spacing", 3, NULL);
    GtkWidget *add =
        g_object_new(GTK_TYPE_BUTTON, "label", "Add a _Model…", "use-underline", true, "name", "arrange.add",
                     "tooltip-text", "A file can also be dropped on the picture", "margin-bottom", 3, NULL);
    g_signal_connect_swapped(add, "clicked", G_CALLBACK(ask_for_model), state);
    gtk_grid_attach(GTK_GRID(grid), add, 0, 0, PROPS_A_ROW, 1);
    for (size_t i = 0; i < props.list.count; i++) {
        GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "label", props.list.items[i], "name",
                                         hg_arena_format(&scratch, "prop.%s", props.list.items[i]), NULL);
        g_object_set(gtk_button_get_child(GTK_BUTTON(button)), "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 1,
                     NULL);
        g_signal_connect(button, "clicked", G_CALLBACK(choose_prop), state);
        gtk_grid_attach(GTK_GRID(grid), button, (int)(i % PROPS_A_ROW), (int)(1 + i / PROPS_A_ROW), 1, 1);
    }
    hg_arena_free(&scratch);
    return grid;
}

static gpointer build(struct hg_viewer *viewer, GtkWidget **page)
{
    struct arrange_pane *state = g_new0(struct arrange_pane, 1);
    state->viewer = viewer;
    *page =
        g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", HG_GAP, "margin-start",
                     HG_MARGIN, "margin-end", HG_MARGIN, "margin-top", HG_GAP, "css-classes", HG_CHOICES("tune"), NULL);
    hg_append(*page, build_props(state));
    state->hint = hg_append(*page, g_object_new(GTK_TYPE_LABEL, "label", usual_hint, "xalign", 0.0, "yalign", 0.0,
                                                "wrap", true, "max-width-chars", 1, "height-request", 56, "css-classes",
                                                HG_CHOICES("dim-label"), NULL));
    hg_append(*page, hg_piece_list_build(&state->list, viewer));
    return state;
}

static void free_state(gpointer data)
{
    struct arrange_pane *state = data;
    let_go(state);
    hg_piece_list_free(&state->list);
    g_free(state->coming);
    g_free(state);
}

const struct hg_pane hg_arrange_pane = {"arrange",
                                        "_Arrange",
                                        build,
                                        free_state,
                                        refresh,
                                        press,
                                        drag,
                                        release,
                                        draw,
                                        .take_file = take_file,
                                        .take_key = take_key,
                                        .list_marks = list_marks};
