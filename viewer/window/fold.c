/* The pane that opens folded paper, turns its flaps, and chooses what is in front. */
#include "viewer/window/creasing.h"
#include "viewer/window/panes.h"
#include "viewer/window/stepper.h"
#include "viewer/window/widgets.h"

static const struct method {
    const char *value, *label, *tip;
} methods[] = {
    {"z", "Z", "The nearest face is seen"},
    {"or", "OR", "The face that the overlap relation puts on top is seen"},
    {"orz", "ORZ", "The overlap relation decides among the faces near the front"},
};

struct fold_pane {
    struct hg_viewer *viewer;
    struct hg_creasing creasing;
    unsigned opened;
    GtkWidget *pages, *sheet_group, *sheets, *stepper, *hinges, *hint, *methods[HG_COUNT(methods)];
    GtkAdjustment *opening, *folding;
};

/* What the stages were told, which takes in the scenes that the document places. NULL if nothing. */
static const char *loaded_setting(const struct fold_pane *state, const char *name)
{
    const struct hg_scene *scene = &state->viewer->loaded->scene;
    const char *values[2] = {NULL, NULL}; /* the scene's, and the sheet's own */
    for (const struct hg_setting *at = scene->settings; at < scene->settings + scene->setting_count; at++)
        if (strcmp(at->name, name) == 0 &&
            (at->object == HG_NONE || strcmp(scene->objects[at->object].name, state->creasing.object) == 0))
            values[at->object != HG_NONE] = at->value;
    return values[1] ? values[1] : values[0];
}

static void choose_sheet(struct fold_pane *state)
{
    GtkStringObject *item = gtk_drop_down_get_selected_item(GTK_DROP_DOWN(state->sheets));
    if (!item || state->viewer->is_refreshing)
        return;
    hg_creasing_choose(&state->creasing, gtk_string_object_get_string(item));
    hg_viewer_refresh(state->viewer);
}

static void pose_sheet(struct fold_pane *state, GtkAdjustment *moved)
{
    if (state->viewer->is_refreshing || !state->creasing.object)
        return;
    const bool opens = moved == state->opening;
    g_autofree char *gesture = g_strconcat(opens ? "open " : "fold ", state->creasing.object, NULL);
    (opens ? hg_sheet_open : hg_sheet_fold)(hg_creasing_keys(&state->creasing),
                                            round(gtk_adjustment_get_value(moved) * 10) / 10);
    hg_viewer_edited(state->viewer, gesture);
}

static void choose_method(GtkWidget *button, struct fold_pane *state)
{
    if (state->viewer->is_refreshing || !gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(button)))
        return;
    for (size_t i = 0; i < HG_COUNT(methods); i++)
        if (button == state->methods[i])
            hg_document_set(&state->viewer->document, HG_SCENE_SECTION, "method", methods[i].value);
    hg_viewer_edited(state->viewer, NULL);
}

static bool hinge_of_row(const struct fold_pane *state, GtkWidget *row, struct hg_written_hinge *hinge)
{
    struct hg_arena scratch = {0};
    const struct hg_written_hinges hinges = hg_sheet_hinges(hg_creasing_keys(&state->creasing), &scratch);
    const size_t index = (size_t)gtk_list_box_row_get_index(GTK_LIST_BOX_ROW(row));
    if (index < hinges.count)
        *hinge = hinges.items[index];
    hg_arena_free(&scratch);
    return index < hinges.count;
}

static void remove_hinge(GtkWidget *button, struct fold_pane *state)
{
    struct hg_written_hinge hinge;
    if (!hinge_of_row(state, gtk_widget_get_ancestor(button, GTK_TYPE_LIST_BOX_ROW), &hinge))
        return;
    hg_sheet_remove_hinge(hg_creasing_keys(&state->creasing), &hinge);
    hg_viewer_edited(state->viewer, NULL);
}

static void show_hinge(struct fold_pane *state, GtkWidget *row)
{
    struct hg_written_hinge hinge;
    if (hinge_of_row(state, row, &hinge))
        hg_creasing_aim(&state->creasing, &hinge.request);
    hg_viewer_refresh(state->viewer);
}

static GtkWidget *add_hinge_row(struct fold_pane *state, int index)
{
    g_autofree char *name = g_strdup_printf("fold.remove.%d", index);
    GtkWidget *box = g_object_new(GTK_TYPE_BOX, "spacing", 12, "margin-start", 8, NULL);
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "icon-name", "edit-delete-symbolic", "has-frame", false, "name",
                                     name, "tooltip-text", "Remove Hinge", NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL, "Remove Hinge", -1);
    g_signal_connect(button, "clicked", G_CALLBACK(remove_hinge), state);
    gtk_box_append(GTK_BOX(box), g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", true, "ellipsize",
                                              PANGO_ELLIPSIZE_END, NULL));
    gtk_box_append(GTK_BOX(box), gtk_label_new(NULL));
    gtk_box_append(GTK_BOX(box), button);
    gtk_list_box_append(GTK_LIST_BOX(state->hinges), box);
    return box;
}

static void fill_hinge_row(GtkWidget *box, const struct hg_written_hinge *hinge, struct hg_arena *arena)
{
    const struct hg_hinge_request *request = &hinge->request;
    const double *degrees = request->degrees;
    GtkWidget *crease = gtk_widget_get_first_child(box);
    gtk_label_set_text(GTK_LABEL(crease),
                       hg_arena_format(arena, "%s %g%s%g%s", request->by_point ? "Face at" : "Crease",
                                       request->place[0], request->by_point ? ", " : "–", request->place[1],
                                       hinge->is_own ? "" : " (shared)"));
    gtk_label_set_text(GTK_LABEL(gtk_widget_get_next_sibling(crease)),
                       degrees[0] == degrees[1] ? hg_arena_format(arena, "%.1f°", degrees[0])
                                                : hg_arena_format(arena, "%.1f° to %.1f°", degrees[0], degrees[1]));
}

/* The rows are kept, so that the focus is. */
static void list_hinges(struct fold_pane *state, struct hg_arena *arena)
{
    const struct hg_written_hinges hinges = hg_sheet_hinges(hg_creasing_keys(&state->creasing), arena);
    GtkListBox *list = GTK_LIST_BOX(state->hinges);
    for (int i = 0; i < (int)hinges.count; i++) {
        GtkListBoxRow *row = gtk_list_box_get_row_at_index(list, i);
        fill_hinge_row(row ? gtk_list_box_row_get_child(row) : add_hinge_row(state, i), &hinges.items[i], arena);
    }
    while (gtk_list_box_get_row_at_index(list, (int)hinges.count))
        gtk_list_box_remove(list, GTK_WIDGET(gtk_list_box_get_row_at_index(list, (int)hinges.count)));
    gtk_widget_set_visible(state->hinges, hinges.count > 0);

    const uint32_t *axis = state->creasing.axis;
    gtk_label_set_text(
        GTK_LABEL(state->hint),
        state->creasing.has_axis
            ? hg_arena_format(arena, "Drag a face to turn it about crease %u–%u. Drag beside the paper to orbit.",
                              axis[0], axis[1])
            : "Click a crease in the picture to make it the axis, then drag a face about it.");
}

/* Keeps to the sheet that was chosen, if it is still there. */
static void list_sheets(struct fold_pane *state, struct hg_arena *arena)
{
    const struct hg_scene *scene = state->viewer->loaded ? &state->viewer->loaded->scene : &(struct hg_scene){0};
    const struct hg_buckets triangles = hg_paper_triangles(scene, arena);
    GtkStringList *listed = GTK_STRING_LIST(gtk_drop_down_get_model(GTK_DROP_DOWN(state->sheets)));
    guint count = 0;
    guint chosen = 0;
    for (size_t object = 0; object < scene->object_count && !arena->failed; object++) {
        const char *name = scene->objects[object].name;
        const char *old = gtk_string_list_get_string(listed, count);
        if (hg_buckets_get(&triangles, object).count == 0)
            continue;
        if (g_strcmp0(name, old) != 0)
            gtk_string_list_splice(listed, count, old != NULL, HG_CHOICES(name));
        chosen = g_strcmp0(name, state->creasing.object) == 0 ? count : chosen;
        count++;
    }
    while (gtk_string_list_get_string(listed, count))
        gtk_string_list_remove(listed, count);

    hg_creasing_choose(&state->creasing, gtk_string_list_get_string(listed, chosen));
    state->creasing.is_alone = count == 1;
    gtk_drop_down_set_selected(GTK_DROP_DOWN(state->sheets), chosen);
    gtk_widget_set_visible(state->sheet_group, count > 1);
}

static double shown_number(const struct fold_pane *state, const char *key, double otherwise)
{
    const double own = hg_sheet_number(hg_creasing_keys(&state->creasing), key);
    const char *inherited = loaded_setting(state, key);
    return !isnan(own) ? own : inherited ? g_ascii_strtod(inherited, NULL) : otherwise;
}

/* The share to which the chosen sheet was folded when it was read. */
static double share_as_read(const struct fold_pane *state)
{
    const struct hg_scene *scene = &state->viewer->loaded->scene;
    for (size_t t = 0; t < scene->mesh.triangle_count; t++)
        if (hg_is_paper(&scene->paper, scene->mesh.polygons[t]) &&
            strcmp(scene->objects[hg_scene_object_of(scene, t)].name, state->creasing.object) == 0)
            return hg_paper_share(&scene->paper, scene->paper.offsets[scene->mesh.polygons[t]]);
    return 1;
}

static void show_settings(const struct fold_pane *state)
{
    gtk_adjustment_set_value(state->opening, shown_number(state, "open", 0));
    gtk_adjustment_set_value(state->folding, shown_number(state, "folded", 100 * share_as_read(state)));

    const char *method = hg_document_get(&state->viewer->document, HG_SCENE_SECTION, "method");
    method = method ? method : loaded_setting(state, "method");
    for (size_t i = 0; i < HG_COUNT(methods); i++)
        if (strcmp(methods[i].value, method ? method : "orz") == 0)
            gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(state->methods[i]), true);
}

static void refresh(gpointer data)
{
    struct fold_pane *state = data;
    struct hg_arena scratch = {0};
    if (state->opened != state->viewer->opened)
        hg_creasing_choose(&state->creasing, NULL);
    state->opened = state->viewer->opened;

    list_sheets(state, &scratch);
    hg_stepper_show(state->stepper, state->creasing.object);
    const char *otherwise = state->viewer->loaded ? "none" : "unknown";
    gtk_stack_set_visible_child_name(GTK_STACK(state->pages), state->creasing.object ? "paper" : otherwise);
    if (state->viewer->loaded && state->creasing.object) {
        show_settings(state);
        list_hinges(state, &scratch);
    }
    hg_arena_free(&scratch);
}

/* Returns the group, which has the heading and the control. */
static GtkWidget *add_group(GtkWidget *column, const char *title, GtkWidget *control)
{
    GtkWidget *group = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6);
    GtkWidget *heading = g_object_new(GTK_TYPE_LABEL, "label", title, "xalign", 0.0, "mnemonic-widget", control, NULL);
    gtk_widget_add_css_class(heading, "heading");
    gtk_box_append(GTK_BOX(group), heading);
    gtk_box_append(GTK_BOX(group), control);
    gtk_box_append(GTK_BOX(column), group);
    return group;
}

/* The names are those of the slider and of the number beside it. */
static GtkWidget *build_slider(struct fold_pane *state, GtkAdjustment *adjustment, const char *const *names,
                               const char *tip)
{
    g_signal_connect_swapped(adjustment, "value-changed", G_CALLBACK(pose_sheet), state);
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    GtkWidget *slider = g_object_new(GTK_TYPE_SCALE, "adjustment", adjustment, "hexpand", true, "round-digits", 0,
                                     "name", names[0], "tooltip-text", tip, NULL);
    hg_watch_slider(state->viewer, slider);
    gtk_box_append(GTK_BOX(row), slider);
    gtk_box_append(GTK_BOX(row), g_object_new(GTK_TYPE_SPIN_BUTTON, "adjustment", adjustment, "digits", 1, "numeric",
                                              true, "name", names[1], NULL));
    return row;
}

static GtkWidget *build_methods(struct fold_pane *state)
{
    GtkWidget *row = g_object_new(GTK_TYPE_BOX, "homogeneous", true, NULL);
    gtk_widget_add_css_class(row, "linked");
    for (size_t i = 0; i < HG_COUNT(methods); i++) {
        g_autofree char *name = g_strconcat("fold.", methods[i].value, NULL);
        state->methods[i] = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", methods[i].label, "name", name,
                                         "tooltip-text", methods[i].tip, "group", i ? state->methods[0] : NULL, NULL);
        g_signal_connect(state->methods[i], "toggled", G_CALLBACK(choose_method), state);
        gtk_box_append(GTK_BOX(row), state->methods[i]);
    }
    return row;
}

static GtkWidget *build_controls(struct fold_pane *state)
{
    GtkWidget *column = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 18,
                                     "margin-start", 12, "margin-end", 12, "margin-top", 6, "margin-bottom", 12, NULL);
    state->sheets = gtk_drop_down_new(G_LIST_MODEL(gtk_string_list_new(NULL)), NULL);
    gtk_widget_set_name(state->sheets, "fold.sheet");
    g_signal_connect_swapped(state->sheets, "notify::selected", G_CALLBACK(choose_sheet), state);
    state->stepper = hg_stepper_new(state->viewer);
    state->hint = g_object_new(GTK_TYPE_LABEL, "wrap", true, "xalign", 0.0, "max-width-chars", 1, NULL);
    gtk_widget_add_css_class(state->hint, "dim-label");
    state->hinges =
        g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, "show-separators", true, NULL);
    gtk_widget_add_css_class(state->hinges, "frame");
    g_signal_connect_swapped(state->hinges, "row-activated", G_CALLBACK(show_hinge), state);

    state->sheet_group = add_group(column, "Sheet", state->sheets);
    state->folding = gtk_adjustment_new(100, 0, 100, 1, 10, 0);
    state->opening = gtk_adjustment_new(0, 0, 180, 1, 10, 0);
    add_group(column, "Folded",
              build_slider(state, state->folding, HG_CHOICES("fold.folded", "fold.per-cent"),
                           "Every crease at this share of its angle, in per cent"));
    add_group(
        column, "Opening",
        build_slider(state, state->opening, HG_CHOICES("fold.open", "fold.degrees"), "At 180° the sheet is unfolded"));
    add_group(column, "What Is in Front", build_methods(state));
    add_group(column, "Folded State", state->stepper);
    gtk_box_append(GTK_BOX(add_group(column, "Hinges", state->hint)), state->hinges);
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER, "child", column, NULL);
}

static gpointer build(struct hg_viewer *viewer, GtkWidget **page)
{
    struct fold_pane *state = g_new0(struct fold_pane, 1);
    state->viewer = state->creasing.viewer = viewer;
    GtkWidget *none = g_object_new(GTK_TYPE_LABEL, "label",
                                   "<b>There is no paper to fold</b>\n\nOpen a crease pattern, such as an .opx, .cp "
                                   "or .fold file, or a scene that has one.",
                                   "use-markup", true, "wrap", true, "justify", GTK_JUSTIFY_CENTER, "max-width-chars",
                                   1, "margin-start", 24, "margin-end", 24, "name", "fold.no-paper", NULL);
    gtk_widget_add_css_class(none, "dim-label");
    *page = state->pages = gtk_stack_new();
    gtk_stack_add_named(GTK_STACK(state->pages), gtk_box_new(GTK_ORIENTATION_VERTICAL, 0), "unknown");
    gtk_stack_add_named(GTK_STACK(state->pages), none, "none");
    gtk_stack_add_named(GTK_STACK(state->pages), build_controls(state), "paper");
    return state;
}

static void free_state(gpointer data)
{
    struct fold_pane *state = data;
    hg_creasing_free(&state->creasing);
    g_free(state);
}

static bool press(gpointer data, const struct hg_pointer *pointer)
{
    struct fold_pane *state = data;
    return hg_creasing_press(&state->creasing, pointer);
}

static void drag(gpointer data, const struct hg_pointer *pointer)
{
    struct fold_pane *state = data;
    hg_creasing_drag(&state->creasing, pointer);
}

static void release(gpointer data, const struct hg_pointer *pointer)
{
    struct fold_pane *state = data;
    hg_creasing_release(&state->creasing, pointer);
}

static void draw(gpointer data, cairo_t *cairo, double pixel)
{
    struct fold_pane *state = data;
    hg_creasing_draw(&state->creasing, cairo, pixel);
}

const struct hg_pane hg_fold_pane = {"fold", "_Fold", build, free_state, refresh, press, drag, release, .draw = draw};
