/* The pane for the style, the stages' options, single objects, the lights, and the buffers between the stages. */
#include "blocks/plates.h"
#include "viewer/window/canvas.h"
#include "viewer/window/controls.h"
#include "viewer/window/marks.h"
#include "viewer/window/panes.h"
#include "viewer/window/widgets.h"

struct tune_pane {
    struct hg_viewer *viewer;
    GHashTable *controls; /* by option. Each is made when it is first seen, and then kept */
    GtkWidget *buffer, *plate, *lights, *subject, *back, *search, *nothing;
    struct group {
        GtkWidget *expander, *rows;
        bool was_open; /* before the search */
    } groups[HG_TUNING_GROUPS];
    bool is_searching, is_updating;

    char *object; /* the name of the chosen one, or NULL */
    unsigned opened;
    struct hg_view view; /* that the controls show */
    guint view_update;

    bool holds_light;
    struct hg_handle held;
    struct hg_vec2 grip; /* from the pointer to the handle, in heights of the picture */
};

/* In the order of enum hg_buffer, and then one that is none. */
enum { PLATES = HG_BUFFER_COLOUR + 1 };
static const char *const buffer_titles[] = {
    "picture",  "face numbers", "depth",        "normals", "faces", "reference image",
    "segments", "strokes",      "colour image", "plates",  NULL,
};

static const char style_sheet[] =
    ".tune entry, .tune button { min-height: 26px; padding-top: 0; padding-bottom: 0; }"
    ".tune expander { margin-right: 4px; }"
    ".tune entry { padding-left: 6px; padding-right: 4px; }"
    ".tune scale { padding: 10px 12px 10px 8px; }"
    ".tune menubutton > button { padding-left: 5px; padding-right: 5px; }"
    ".tune colorbutton > button { padding: 4px; min-height: 18px; }"
    ".tune colorswatch, .tune colorswatch > overlay { min-width: 22px; min-height: 16px; }"
    ".tune button.reset { min-width: 20px; padding: 0; }";

static struct hg_tuning tuning_of(const struct tune_pane *state)
{
    struct hg_viewer *viewer = state->viewer;
    const struct hg_loaded *loaded = viewer->loaded;
    struct hg_tuning tuning = {&viewer->document, .view = viewer->view, .object = state->object};
    if (loaded) {
        tuning.pipes[0] = loaded->plan->loading;
        tuning.pipes[1] = loaded->plan->drawing;
        tuning.scene = &loaded->scene;
    }
    return tuning;
}

static void update(struct tune_pane *state);

static void tell_of_exceptions(const struct hg_tuning *tuning, const struct hg_option *option, struct hg_viewer *viewer)
{
    const size_t count = tuning->object ? 0 : hg_tuning_exceptions(tuning->scene, option);
    if (!count)
        return;
    g_autofree char *news = g_strdup_printf("%zu of %zu objects set their own %s; click one to change it", count,
                                            tuning->scene->object_count, option->name);
    hg_viewer_say(viewer, news, false);
}

static bool turn(gpointer data, const struct hg_option *option, const char *text, struct hg_error *error)
{
    struct tune_pane *state = data;
    struct hg_tuning tuning = tuning_of(state);
    if (!hg_tuning_set(&tuning, option, text, error))
        return false;
    if (hg_is_view_option(option)) {
        hg_viewer_look(state->viewer, tuning.view, option->name);
        update(state);
    } else {
        tell_of_exceptions(&tuning, option, state->viewer);
        state->viewer->follows_scene |= hg_key_shapes_page(option->name) && !state->viewer->view_has_moved;
        hg_viewer_edited(state->viewer, option->name);
    }
    return true;
}

static struct hg_control *control_of(struct tune_pane *state, const struct hg_option *option)
{
    struct hg_control *control = g_hash_table_lookup(state->controls, option->name);
    if (!control) {
        control = hg_control_new((struct hg_control_owner){state->viewer, state, turn}, option);
        g_hash_table_insert(state->controls, g_strdup(option->name), control);
    }
    return control;
}

/* A row that is in its place is not touched, so it keeps the focus and the pointer. */
static void place_row(GtkWidget *row, GtkWidget *rows, GtkWidget *previous)
{
    if (gtk_widget_get_parent(row) && gtk_widget_get_parent(row) != rows)
        gtk_widget_unparent(row);
    if (!gtk_widget_get_parent(row) || gtk_widget_get_prev_sibling(row) != previous)
        gtk_widget_insert_after(row, rows, previous);
}

/* Returns whether the group has anything to show. */
static bool update_group(struct tune_pane *state, const struct group *group, struct hg_option_list options,
                         struct hg_arena *arena)
{
    const struct hg_tuning tuning = tuning_of(state);
    const char *search = gtk_editable_get_text(GTK_EDITABLE(state->search));
    GtkWidget *last = NULL;
    bool has_any = false;
    for (size_t i = 0; i < options.count; i++) {
        if (!hg_option_matches(options.items[i], search))
            continue;
        has_any = true;
        if (!gtk_expander_get_expanded(GTK_EXPANDER(group->expander)))
            break;
        struct hg_control *control = control_of(state, options.items[i]);
        hg_control_show(control, hg_tuning_value(&tuning, options.items[i], arena));
        place_row(hg_control_widget(control), group->rows, last);
        last = hg_control_widget(control);
    }
    while (gtk_widget_get_last_child(group->rows) != last)
        gtk_widget_unparent(gtk_widget_get_last_child(group->rows));
    gtk_widget_set_visible(group->expander, has_any);
    return has_any;
}

static void update_heading(struct tune_pane *state, struct hg_arena *arena)
{
    const struct hg_tuning tuning = tuning_of(state);
    g_autofree char *name = g_utf8_make_valid(state->object ? state->object : "Whole Picture", -1);
    for (const struct hg_option *option = hg_style_options; option->name; option++)
        hg_control_show(control_of(state, option), hg_tuning_value(&tuning, option, arena));
    const struct hg_style *style = hg_style_named(hg_tuning_value(&tuning, hg_style_options, arena).text);
    gtk_widget_set_sensitive(hg_control_widget(control_of(state, hg_choice_option(HG_STROKES_KEY))),
                             style && style->colouring);
    gtk_drop_down_set_selected(GTK_DROP_DOWN(state->buffer), state->viewer->plate ? PLATES : state->viewer->buffer);
    gtk_widget_set_visible(state->plate, state->viewer->plate);
    if (strcmp(gtk_label_get_text(GTK_LABEL(state->subject)), name) != 0)
        gtk_label_set_text(GTK_LABEL(state->subject), name);
    gtk_widget_set_visible(state->back, state->object != NULL);
    gtk_widget_set_visible(gtk_widget_get_next_sibling(state->back), !state->object);
}

static void update(struct tune_pane *state)
{
    if (state->is_updating || state->viewer->is_closed)
        return;
    state->is_updating = true;
    state->view = state->viewer->view;

    const struct hg_tuning tuning = tuning_of(state);
    struct hg_arena scratch = {0};
    struct hg_option_list options[HG_TUNING_GROUPS];
    bool has_any = false;
    hg_tuning_gather(&tuning, options, &scratch);
    update_heading(state, &scratch);
    for (size_t i = 0; i < HG_TUNING_GROUPS; i++)
        has_any |= update_group(state, &state->groups[i], options[i], &scratch);
    gtk_widget_set_visible(state->nothing, !has_any && tuning.scene);
    hg_arena_free(&scratch);
    state->is_updating = false;
}

static void refresh(gpointer data)
{
    struct tune_pane *state = data;
    const struct hg_viewer *viewer = state->viewer;
    if (state->opened != viewer->opened || hg_object_named(tuning_of(state).scene, state->object) == HG_NONE)
        g_clear_pointer(&state->object, g_free);
    state->holds_light &= state->opened == viewer->opened;
    state->opened = viewer->opened;
    update(state);
}

static void choose_object(struct tune_pane *state, const char *name)
{
    g_free(state->object);
    state->object = g_strdup(name);
    hg_viewer_end_gesture(state->viewer);
    hg_viewer_refresh(state->viewer);
}

static void go_back(struct tune_pane *state)
{
    choose_object(state, NULL);
}

/* A search opens every group, and afterwards they are as they were. */
static void search(struct tune_pane *state)
{
    const bool is_searching = *gtk_editable_get_text(GTK_EDITABLE(state->search)) != '\0';
    state->is_updating = true;
    for (struct group *group = state->groups; group < state->groups + HG_TUNING_GROUPS; group++) {
        if (!state->is_searching)
            group->was_open = gtk_expander_get_expanded(GTK_EXPANDER(group->expander));
        gtk_expander_set_expanded(GTK_EXPANDER(group->expander), is_searching || group->was_open);
    }
    state->is_searching = is_searching;
    state->is_updating = false;
    update(state);
}

static void stop_search(GtkEditable *entry)
{
    gtk_editable_set_text(entry, "");
}

static void show_buffer(struct tune_pane *state)
{
    const guint chosen = gtk_drop_down_get_selected(GTK_DROP_DOWN(state->buffer));
    if (!state->is_updating)
        hg_viewer_show(state->viewer, chosen == PLATES ? HG_BUFFER_AUTO : chosen,
                       chosen == PLATES ? gtk_spin_button_get_value_as_int(GTK_SPIN_BUTTON(state->plate)) : 0);
}

static GtkWidget *build_style(struct tune_pane *state)
{
    GtkWidget *column = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 4, NULL);
    for (const struct hg_option *option = hg_style_options; option->name; option++)
        gtk_box_append(GTK_BOX(column), hg_control_widget(control_of(state, option)));

    state->buffer = gtk_drop_down_new_from_strings(buffer_titles);
    g_object_set(state->buffer, "name", "tune.buffer", "hexpand", true, "tooltip-text",
                 "The picture, or what a stage hands on to the next", NULL);
    g_signal_connect_swapped(state->buffer, "notify::selected", G_CALLBACK(show_buffer), state);
    GtkWidget *line = hg_append(column, hg_labelled_line("Show", state->buffer));
    state->plate = hg_append_tool(
        line, gtk_spin_button_new_with_range(1, hg_option_find(hg_plate_folder_options, "plate")->most, 1),
        "tune.plate", "Which plate; the key is the last");
    g_signal_connect_swapped(state->plate, "value-changed", G_CALLBACK(show_buffer), state);

    state->lights = g_object_new(GTK_TYPE_SWITCH, "name", "tune.lights", "halign", GTK_ALIGN_END, "hexpand", true,
                                 "margin-top", 3, "margin-bottom", 3, "tooltip-text",
                                 "Put a handle on the picture for each light, to drag it by", NULL);
    g_signal_connect_object(state->lights, "notify::active", G_CALLBACK(gtk_widget_queue_draw), state->viewer->canvas,
                            G_CONNECT_SWAPPED);
    gtk_box_append(GTK_BOX(column), hg_labelled_line("Light handles", state->lights));
    return column;
}

static GtkWidget *build_subject(struct tune_pane *state)
{
    GtkWidget *line = g_object_new(GTK_TYPE_BOX, "spacing", 6, "height-request", 28, NULL);
    GtkWidget *hint = gtk_label_new("or click an object");
    state->subject = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", true, "ellipsize", PANGO_ELLIPSIZE_MIDDLE,
                                  "max-width-chars", 1, NULL);
    state->back = g_object_new(GTK_TYPE_BUTTON, "label", "_Whole Picture", "use-underline", true, "name", "tune.whole",
                               "tooltip-text", "Leave this object, as a click on the background does", NULL);
    gtk_widget_add_css_class(state->subject, "heading");
    gtk_widget_add_css_class(hint, "dim-label");
    g_signal_connect_swapped(state->back, "clicked", G_CALLBACK(go_back), state);
    gtk_box_append(GTK_BOX(line), state->subject);
    gtk_box_append(GTK_BOX(line), state->back);
    gtk_box_append(GTK_BOX(line), hint);
    return line;
}

/* Only the first starts open. */
static GtkWidget *build_groups(struct tune_pane *state)
{
    static const struct hg_stage first_group = {"", .summary = "The settings that matter most", .title = "Essentials"};
    GtkWidget *column = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6,
                                     "margin-start", 12, "margin-end", 12, "margin-bottom", 12, NULL);
    for (size_t i = 0; i < HG_TUNING_GROUPS; i++) {
        struct group *group = &state->groups[i];
        const struct hg_stage *stage = i ? hg_stages[i - 1] : &first_group;
        g_autofree char *name = g_strconcat("tune.", stage->name, NULL);
        g_autofree char *title = g_markup_printf_escaped("<b>%s</b>  <span alpha='55%%'>%s</span>",
                                                         stage->title ? stage->title : "", stage->name);
        GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", title, "use-markup", true, "name", name,
                                        "tooltip-text", stage->summary, "margin-top", 3, "margin-bottom", 3, NULL);
        group->rows = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 4, "margin-top", 4,
                                   "margin-bottom", 6, NULL);
        group->expander =
            g_object_new(GTK_TYPE_EXPANDER, "label-widget", label, "child", group->rows, "expanded", i == 0, NULL);
        g_signal_connect_swapped(group->expander, "notify::expanded", G_CALLBACK(update), state);
        gtk_box_append(GTK_BOX(column), group->expander);
    }
    state->nothing = g_object_new(GTK_TYPE_LABEL, "label", "No options found", "margin-top", 24, NULL);
    gtk_widget_add_css_class(state->nothing, "dim-label");
    gtk_box_append(GTK_BOX(column), state->nothing);
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", column, "hscrollbar-policy", GTK_POLICY_EXTERNAL, "vexpand",
                        true, "min-content-height", 120, "name", "tune.options", NULL);
}

static void free_control(gpointer control)
{
    hg_control_free(control);
}

static gpointer build(struct hg_viewer *viewer, GtkWidget **page)
{
    struct tune_pane *state = g_new0(struct tune_pane, 1);
    g_autoptr(GtkCssProvider) styling = gtk_css_provider_new();
    gtk_css_provider_load_from_data(styling, style_sheet, -1);
    gtk_style_context_add_provider_for_display(gdk_display_get_default(), GTK_STYLE_PROVIDER(styling),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
    state->viewer = viewer;
    state->controls = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, free_control);
    state->search =
        g_object_new(GTK_TYPE_SEARCH_ENTRY, "name", "tune.search", "placeholder-text", "Search options", NULL);
    g_signal_connect_swapped(state->search, "changed", G_CALLBACK(search), state);
    g_signal_connect(state->search, "stop-search", G_CALLBACK(stop_search), NULL);

    GtkWidget *top = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6, "margin-start",
                                  12, "margin-end", 12, "margin-top", 6, NULL);
    gtk_box_append(GTK_BOX(top), build_style(state));
    gtk_box_append(GTK_BOX(top), gtk_separator_new(GTK_ORIENTATION_HORIZONTAL));
    gtk_box_append(GTK_BOX(top), build_subject(state));
    gtk_box_append(GTK_BOX(top), state->search);
    *page = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6);
    gtk_widget_add_css_class(*page, "tune");
    gtk_box_append(GTK_BOX(*page), top);
    gtk_box_append(GTK_BOX(*page), build_groups(state));
    return state;
}

static void free_state(gpointer data)
{
    struct tune_pane *state = data;
    g_clear_handle_id(&state->view_update, g_source_remove);
    g_hash_table_unref(state->controls);
    g_free(state->object);
    g_free(state);
}

static struct hg_handles handles_of(const struct tune_pane *state, struct hg_arena *arena)
{
    const struct hg_picture *shown = state->viewer->shown;
    const char *name = hg_document_get(&state->viewer->document, HG_SCENE_SECTION, hg_style_options->name);
    const struct hg_style *style = name ? hg_style_named(name) : NULL;
    const bool is_print = hg_style_uses(style ? style : &hg_ukiyoe_style, &hg_bokashi);
    const struct hg_lighting lighting = {&shown->loaded->scene, &shown->camera,
                                         .stand_in = is_print ? HG_SHOULDER_LIGHT : HG_KEY_LIGHT};
    if (!gtk_switch_get_active(GTK_SWITCH(state->lights)))
        return (struct hg_handles){0};
    return hg_handles_find(&state->viewer->document, &lighting, arena);
}

static bool press(gpointer data, const struct hg_pointer *pointer)
{
    struct tune_pane *state = data;
    struct hg_arena scratch = {0};
    const double height = state->viewer->shown->camera.height;
    const double pixel = height / hg_canvas_frame(state->viewer->canvas).size.height;
    const struct hg_handle *handle =
        hg_handle_near(handles_of(state, &scratch), pointer->place, HG_HANDLE_REACH * pixel);
    state->holds_light = handle != NULL;
    if (handle) {
        state->held = *handle;
        state->held.place = hg_scale2(handle->place, 1 / height);
        state->grip = hg_scale2(hg_sub2(handle->place, pointer->place), 1 / height);
    }
    hg_arena_free(&scratch);
    return state->holds_light;
}

/* The picture may turn coarser on the way, so the held handle's place is kept in its heights too. */
static void drag(gpointer data, const struct hg_pointer *pointer)
{
    struct tune_pane *state = data;
    struct hg_viewer *viewer = state->viewer;
    const struct hg_camera *camera = &viewer->shown->camera;
    if (!state->holds_light)
        return;
    hg_handle_move(&state->held, hg_add2(pointer->place, hg_scale2(state->grip, camera->height)), camera,
                   &viewer->document);
    state->held.place = hg_scale2(state->held.place, 1.0 / camera->height);
    hg_viewer_edited(viewer, "a light");
}

static void release(gpointer data, const struct hg_pointer *pointer)
{
    struct tune_pane *state = data;
    if (!state->holds_light && !pointer->has_moved) {
        const struct hg_scene *scene = &state->viewer->shown->loaded->scene;
        const uint32_t face = hg_viewer_pick(state->viewer, pointer->place, NULL);
        choose_object(state, face == HG_NONE ? NULL : scene->objects[hg_scene_object_of(scene, face)].name);
    }
    state->holds_light = false;
}

static gboolean follow_view(gpointer data)
{
    struct tune_pane *state = data;
    state->view_update = 0;
    update(state);
    return G_SOURCE_REMOVE;
}

/* Moving the view is no edit, and so refreshes no pane. Its controls catch up a few times a second. */
static void watch_view(struct tune_pane *state)
{
    enum { MILLISECONDS = 250 };
    const struct hg_view *view = &state->viewer->view;
    if (!state->view_update && (hg_distance(view->eye, state->view.eye) > 0 || view->ortho != state->view.ortho))
        state->view_update = g_timeout_add(MILLISECONDS, follow_view, state);
}

static void draw(gpointer data, cairo_t *cairo, double pixel)
{
    struct tune_pane *state = data;
    const struct hg_picture *shown = state->viewer->shown;
    const struct hg_dial dial = hg_dial_of(&shown->camera);
    const uint32_t object = hg_object_named(&shown->loaded->scene, state->object);
    if (object != HG_NONE) {
        bool *is_marked = g_new0(bool, shown->loaded->scene.object_count);
        is_marked[object] = true;
        hg_mark_objects_seen(cairo, shown, is_marked, pixel);
        g_free(is_marked);
    }
    if (state->holds_light && state->held.is_on_dial)
        hg_mark_dial(cairo, dial, pixel);

    struct hg_arena scratch = {0};
    struct hg_handle held = state->held;
    held.place = hg_scale2(held.place, shown->camera.height);
    const struct hg_handles handles = handles_of(state, &scratch);
    for (size_t i = 0; i < handles.count; i++)
        hg_mark_handle(cairo, state->holds_light && handles.items[i].line == held.line ? &held : &handles.items[i],
                       dial, pixel);
    hg_arena_free(&scratch);
    watch_view(state);
}

const struct hg_pane hg_tune_pane = {"tune", "_Tune", build, free_state, refresh, press, drag, release, .draw = draw};
