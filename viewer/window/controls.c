#include "viewer/window/controls.h"

#include "base/lengths.h"
#include "base/words.h"
#include "paint/palette.h"
#include "viewer/edit/travel.h"
#include "viewer/window/dialogs.h"
#include "viewer/window/widgets.h"

enum { LABEL_WIDTH = 112, RESET_WIDTH = 24, NUMBER_LETTERS = 5, INK_COLUMNS = 3, SWATCH_SIDE = 16, MOST_TICKS = 32 };

struct hg_control {
    struct hg_control_owner owner;
    const struct hg_option *option;
    char *text; /* that is shown; NULL at first */
    bool is_own, is_showing;
    GtkWidget *row, *reset, *refusal;

    /* Each type has some of these. */
    GtkWidget *entry, *sliders[2], *menu, *toggle, *colour, *list, *ticks[MOST_TICKS];
};

/* Option names and help start in lower case, as on a command line. */
static char *capitalised(const char *text)
{
    char *copy = g_strdup(text);
    *copy = g_ascii_toupper(*copy);
    return copy;
}

static GtkWidget *named(const struct hg_control *control, GtkWidget *widget, const char *part)
{
    g_autofree char *name = g_strjoin(".", "tune", control->option->name, part, NULL);
    g_autofree char *spoken = g_strjoin(" ", control->option->name, part, NULL);
    gtk_widget_set_name(widget, name);
    gtk_widget_set_valign(widget, GTK_ALIGN_CENTER);
    gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, spoken, -1);
    return widget;
}

/* NULL takes the message away. */
static void refuse(const struct hg_control *control, const char *message)
{
    g_autofree char *valid = g_utf8_make_valid(message ? message : "", -1);
    gtk_label_set_text(GTK_LABEL(control->refusal), valid);
    gtk_widget_set_visible(control->refusal, message != NULL);
    if (control->entry)
        (message ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(control->entry, "error");
    if (message)
        hg_viewer_log(control->owner.viewer, "refusal %s: %s", control->option->name, valid);
}

static void turn(const struct hg_control *control, const char *text)
{
    struct hg_error error = {0};
    if (!control->is_showing && !control->owner.viewer->is_refreshing)
        refuse(control,
               control->owner.turned(control->owner.state, control->option, text, &error) ? NULL : error.message);
}

/* As a step of undo by itself. */
static void choose(const struct hg_control *control, const char *text)
{
    if (control->is_showing)
        return;
    hg_viewer_end_gesture(control->owner.viewer);
    turn(control, text);
    hg_viewer_end_gesture(control->owner.viewer);
}

static void reset(struct hg_control *control)
{
    choose(control, NULL);
}

static void take_typing(struct hg_control *control)
{
    g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(control->entry))));
    if (g_strcmp0(text, control->text) != 0)
        choose(control, text);
    else
        refuse(control, NULL);
    if (!*text && control->text)
        gtk_editable_set_text(GTK_EDITABLE(control->entry), control->text);
}

/* A field would keep these keys to itself. Undo takes back what is being typed, and after that the document's steps. */
static gboolean undo_from_entry(GtkEventControllerKey *keys, guint key, guint code, GdkModifierType modifiers,
                                struct hg_control *control)
{
    (void)keys, (void)code;
    if (gdk_keyval_to_lower(key) != GDK_KEY_z || !(modifiers & GDK_CONTROL_MASK))
        return false;
    if (strcmp(gtk_editable_get_text(GTK_EDITABLE(control->entry)), control->text) == 0) {
        gtk_widget_activate_action(control->entry, modifiers & GDK_SHIFT_MASK ? "win.redo" : "win.undo", NULL);
    } else {
        gtk_editable_set_text(GTK_EDITABLE(control->entry), control->text);
        refuse(control, NULL);
    }
    return true;
}

static GtkWidget *build_entry(struct hg_control *control, const char *part, bool expands)
{
    const int letters = hg_slider_count(control->option) == 2 ? NUMBER_LETTERS + 1 : NUMBER_LETTERS;
    GtkEventController *focus = gtk_event_controller_focus_new();
    control->entry =
        g_object_new(GTK_TYPE_ENTRY, "width-chars", letters, "max-width-chars", letters, "hexpand", expands,
                     "placeholder-text", "auto", "enable-undo", false, "truncate-multiline", true, NULL);
    g_signal_connect_swapped(control->entry, "activate", G_CALLBACK(take_typing), control);
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(take_typing), control);
    gtk_widget_add_controller(control->entry, focus);

    GtkEventController *keys = gtk_event_controller_key_new();
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    g_signal_connect(keys, "key-pressed", G_CALLBACK(undo_from_entry), control);
    gtk_widget_add_controller(control->entry, keys);
    return named(control, control->entry, part);
}

static double number_at(const struct hg_control *control, int end)
{
    return hg_travel_number(hg_travel_of(control->option), gtk_range_get_value(GTK_RANGE(control->sliders[end])));
}

/* One end of a range pushes the other along. */
static void slide(GtkWidget *slider, struct hg_control *control)
{
    const int end = slider == control->sliders[1];
    const double number = number_at(control, end);
    double ends[2] = {number, number};
    (void)hg_slider_numbers(control->option, control->text, ends);
    g_autofree char *text = control->sliders[1] ? g_strdup_printf("%.10g:%.10g", end ? fmin(ends[0], number) : number,
                                                                  end ? number : fmax(ends[1], number))
                                                : g_strdup_printf("%.10g", number);
    turn(control, text);
}

/* The wheel is for the list. It would otherwise change each slider that passes under the pointer. */
static void ignore_wheel(GtkWidget *widget)
{
    g_autoptr(GListModel) controllers = gtk_widget_observe_controllers(widget);
    for (guint i = 0; i < g_list_model_get_n_items(controllers); i++) {
        g_autoptr(GObject) controller = g_list_model_get_object(controllers, i);
        if (GTK_IS_EVENT_CONTROLLER_SCROLL(controller))
            gtk_event_controller_set_propagation_phase(GTK_EVENT_CONTROLLER(controller), GTK_PHASE_NONE);
    }
}

static void build_sliders(struct hg_control *control, GtkBox *box)
{
    GtkWidget *column = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "hexpand", true, NULL);
    for (int end = 0; end < hg_slider_count(control->option); end++) {
        GtkWidget *slider = gtk_scale_new_with_range(GTK_ORIENTATION_HORIZONTAL, 0, 1, 0.01);
        gtk_range_set_round_digits(GTK_RANGE(slider), -1);
        ignore_wheel(slider);
        hg_watch_slider(control->owner.viewer, slider);
        g_signal_connect(slider, "value-changed", G_CALLBACK(slide), control);
        control->sliders[end] = named(control, slider, end ? "most" : NULL);
        gtk_box_append(GTK_BOX(column), slider);
    }
    gtk_box_append(box, column);
    gtk_box_append(box, build_entry(control, "text", false));
}

/* A slider that stands for the number already stays where the hand has put it. */
static void show_sliders(const struct hg_control *control)
{
    double ends[2] = {0};
    const bool has_value = hg_slider_numbers(control->option, control->text, ends);
    for (int end = 0; end < hg_slider_count(control->option); end++) {
        gtk_scale_set_has_origin(GTK_SCALE(control->sliders[end]), has_value);
        if (fabs(number_at(control, end) - ends[end]) > 1e-9 * fabs(ends[end]))
            gtk_range_set_value(GTK_RANGE(control->sliders[end]),
                                hg_travel_place(hg_travel_of(control->option), ends[end]));
    }
}

static void flip(struct hg_control *control)
{
    choose(control, gtk_switch_get_active(GTK_SWITCH(control->toggle)) ? "yes" : "no");
}

static void build_switch(struct hg_control *control, GtkBox *box)
{
    control->toggle = g_object_new(GTK_TYPE_SWITCH, "halign", GTK_ALIGN_END, "hexpand", true, "margin-top", 3,
                                   "margin-bottom", 3, NULL);
    g_signal_connect_swapped(control->toggle, "notify::active", G_CALLBACK(flip), control);
    gtk_box_append(box, named(control, control->toggle, NULL));
}

static guint choice_count(const struct hg_option *option)
{
    guint count = 0;
    while (option->choices && option->choices[count])
        count++;
    return count;
}

static void take_choice(struct hg_control *control)
{
    const guint index = gtk_drop_down_get_selected(GTK_DROP_DOWN(control->menu));
    if (index < choice_count(control->option))
        choose(control, control->option->choices[index]);
}

static void take_file(struct hg_viewer *viewer, const char *path, gpointer control)
{
    (void)viewer;
    choose(control, path);
}

static void ask_for_image(struct hg_control *control)
{
    hg_ask_for_file(control->owner.viewer, (struct hg_file_question){"Choose a PNG File", GTK_FILE_CHOOSER_ACTION_OPEN,
                                                                     .chosen = take_file, .data = control});
}

static void build_menu(struct hg_control *control, GtkBox *box)
{
    control->menu = gtk_drop_down_new_from_strings(control->option->choices);
    gtk_widget_set_hexpand(control->menu, true);
    g_signal_connect_swapped(control->menu, "notify::selected", G_CALLBACK(take_choice), control);
    gtk_box_append(box, named(control, control->menu, NULL));
    if (control->option->type != &hg_option_image)
        return;

    GtkWidget *button = gtk_button_new_from_icon_name("document-open-symbolic");
    gtk_widget_set_tooltip_text(button, "Choose a PNG file");
    g_signal_connect_swapped(button, "clicked", G_CALLBACK(ask_for_image), control);
    gtk_box_append(box, named(control, button, "file"));
    gtk_widget_add_css_class(GTK_WIDGET(box), "linked");
}

/* A file is one more item, for as long as it is the value. */
static void show_menu(const struct hg_control *control)
{
    enum { MOST_LETTERS = 14 };
    GListModel *items = gtk_drop_down_get_model(GTK_DROP_DOWN(control->menu));
    const guint count = choice_count(control->option);
    const int index = hg_option_choice_index(control->option, control->text);
    const char *base = hg_base_name(control->text);
    g_autofree char *start = g_utf8_substring(base, 0, HG_MIN(g_utf8_strlen(base, -1), MOST_LETTERS));
    g_autofree char *name = g_strconcat(start, strlen(start) < strlen(base) ? "…" : "", NULL);
    if (index < 0 || g_list_model_get_n_items(items) > count)
        gtk_string_list_splice(GTK_STRING_LIST(items), count, g_list_model_get_n_items(items) - count,
                               index < 0 ? HG_CHOICES(name) : NULL);
    gtk_drop_down_set_selected(GTK_DROP_DOWN(control->menu), index < 0 ? count : (guint)index);
}

static void take_ticks(struct hg_control *control)
{
    g_autoptr(GString) text = g_string_new("");
    for (size_t i = 0; i < MOST_TICKS && control->ticks[i]; i++)
        if (gtk_check_button_get_active(GTK_CHECK_BUTTON(control->ticks[i])))
            g_string_append_printf(text, "%s%s", text->len ? "," : "", control->option->choices[i]);
    choose(control, text->len ? text->str : "none");
}

static void build_ticks(struct hg_control *control, GtkBox *box)
{
    GtkWidget *column = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    for (size_t i = 0; i < MOST_TICKS && control->option->choices[i]; i++) {
        const char *choice = control->option->choices[i];
        control->ticks[i] = named(control, gtk_check_button_new_with_label(choice), choice);
        g_signal_connect_swapped(control->ticks[i], "toggled", G_CALLBACK(take_ticks), control);
        gtk_box_append(GTK_BOX(column), control->ticks[i]);
    }
    control->list =
        g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", true, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    GtkWidget *button = g_object_new(GTK_TYPE_MENU_BUTTON, "child", control->list, "always-show-arrow", true, "popover",
                                     g_object_new(GTK_TYPE_POPOVER, "child", column, NULL), NULL);
    gtk_box_append(box, named(control, button, NULL));
}

static void show_ticks(const struct hg_control *control)
{
    unsigned bits = 0;
    (void)hg_option_set.parse(control->option, control->text, &bits, &(struct hg_error){0});
    for (size_t i = 0; i < MOST_TICKS && control->ticks[i]; i++)
        gtk_check_button_set_active(GTK_CHECK_BUTTON(control->ticks[i]), (bits >> i & 1) != 0);
    gtk_label_set_text(GTK_LABEL(control->list), control->text);
}

/* False, with white, for an ink whose colour follows from something else. */
static bool colour_of_ink(const char *text, GdkRGBA *colour)
{
    struct hg_ink ink = {HG_INK_AUTO};
    (void)hg_option_ink.parse(NULL, text, &ink, &(struct hg_error){0});
    const vec3s white = glms_vec3_one();
    const vec3s printed = hg_ink_colour(ink, white, white);
    *colour = (GdkRGBA){printed.x, printed.y, printed.z, 1};
    return ink.kind == HG_INK_COLOUR;
}

static void take_colour(struct hg_control *control)
{
    GdkRGBA colour;
    gtk_color_chooser_get_rgba(GTK_COLOR_CHOOSER(control->colour), &colour);
    g_autofree char *text =
        g_strdup_printf("#%02x%02x%02x", hg_to_byte(colour.red), hg_to_byte(colour.green), hg_to_byte(colour.blue));
    choose(control, text);
}

/* Another pigment is laid at the same strength. */
static void take_ink_name(GtkWidget *button, struct hg_control *control)
{
    const char *name = strrchr(gtk_widget_get_name(button), '.') + 1;
    const char *strength = control->text + strcspn(control->text, " \t:");
    g_autofree char *text = g_strconcat(name, colour_of_ink(name, &(GdkRGBA){0}) ? strength : "", NULL);
    gtk_popover_popdown(GTK_POPOVER(gtk_widget_get_ancestor(button, GTK_TYPE_POPOVER)));
    choose(control, text);
}

static void draw_swatch(GtkDrawingArea *area, cairo_t *cairo, int width, int height, gpointer index)
{
    GdkRGBA colour;
    (void)area;
    cairo_arc(cairo, width / 2.0, height / 2.0, SWATCH_SIDE / 2.0 - 0.5, 0, 2 * G_PI);
    if (colour_of_ink(hg_ink_name(GPOINTER_TO_SIZE(index)), &colour)) {
        gdk_cairo_set_source_rgba(cairo, &colour);
        cairo_fill_preserve(cairo);
    }
    cairo_set_source_rgba(cairo, 0.5, 0.5, 0.5, 0.6);
    cairo_set_line_width(cairo, 1);
    cairo_stroke(cairo);
}

/* They are many, so they are made when they are first asked for. */
static void build_ink_names(GtkMenuButton *menu, gpointer control)
{
    if (gtk_menu_button_get_popover(menu))
        return;
    GtkWidget *grid = gtk_grid_new();
    for (size_t i = 0; hg_ink_name(i); i++) {
        GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
        GtkWidget *swatch = g_object_new(GTK_TYPE_DRAWING_AREA, "content-width", SWATCH_SIDE, NULL);
        GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "child", line, "has-frame", false, NULL);
        gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(swatch), draw_swatch, GSIZE_TO_POINTER(i), NULL);
        gtk_box_append(GTK_BOX(line), swatch);
        gtk_box_append(GTK_BOX(line), gtk_label_new(hg_ink_name(i)));
        g_signal_connect(button, "clicked", G_CALLBACK(take_ink_name), control);
        gtk_grid_attach(GTK_GRID(grid), named(control, button, hg_ink_name(i)), (int)i % INK_COLUMNS,
                        (int)i / INK_COLUMNS, 1, 1);
    }
    gtk_menu_button_set_popover(menu, g_object_new(GTK_TYPE_POPOVER, "child", grid, NULL));
}

static void build_ink(struct hg_control *control, GtkBox *box)
{
    GtkWidget *names = g_object_new(GTK_TYPE_MENU_BUTTON, "tooltip-text", "Choose a pigment", NULL);
    control->colour = g_object_new(GTK_TYPE_COLOR_BUTTON, "tooltip-text", "Choose any colour", "modal", true, "title",
                                   "Choose a Colour", "use-alpha", false, NULL);
    gtk_menu_button_set_create_popup_func(GTK_MENU_BUTTON(names), build_ink_names, control, NULL);
    g_signal_connect_swapped(control->colour, "color-set", G_CALLBACK(take_colour), control);
    gtk_widget_add_css_class(GTK_WIDGET(box), "linked");
    gtk_box_append(box, build_entry(control, "text", true));
    gtk_box_append(box, named(control, names, "names"));
    gtk_box_append(box, named(control, control->colour, "colour"));
}

static void show_ink(const struct hg_control *control)
{
    GdkRGBA colour;
    const bool has_colour = colour_of_ink(control->text, &colour);
    gtk_color_chooser_set_rgba(GTK_COLOR_CHOOSER(control->colour), &colour);
    gtk_widget_set_opacity(gtk_button_get_child(GTK_BUTTON(gtk_widget_get_first_child(control->colour))),
                           has_colour ? 1 : 0.25);
}

static void build_text(struct hg_control *control, GtkBox *box)
{
    gtk_box_append(box, build_entry(control, "text", true));
}

static void show_switch(const struct hg_control *control)
{
    bool is_on = false;
    (void)hg_option_flag.parse(control->option, control->text, &is_on, &(struct hg_error){0});
    gtk_switch_set_active(GTK_SWITCH(control->toggle), is_on);
}

/* The last is for every other type. */
static const struct kind {
    const struct hg_option_type *type;
    void (*build)(struct hg_control *control, GtkBox *box);
    void (*show)(const struct hg_control *control); /* in all but the entry */
} kinds[] = {
    {&hg_option_number, build_sliders, show_sliders},
    {&hg_option_measure, build_sliders, show_sliders},
    {&hg_option_integer, build_sliders, show_sliders},
    {&hg_option_interval, build_sliders, show_sliders},
    {&hg_option_range, build_sliders, show_sliders},
    {&hg_option_flag, build_switch, show_switch},
    {&hg_option_choice, build_menu, show_menu},
    {&hg_option_image, build_menu, show_menu},
    {&hg_option_palette, build_menu, show_menu},
    {&hg_option_set, build_ticks, show_ticks},
    {&hg_option_ink, build_ink, show_ink},
    {NULL, build_text, NULL},
};

static const struct kind *kind_of(const struct hg_option *option)
{
    const struct kind *kind = kinds;
    while (kind->type && kind->type != option->type)
        kind++;
    return kind;
}

GtkWidget *hg_labelled_line(const char *label, GtkWidget *widget)
{
    GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 2);
    gtk_box_append(GTK_BOX(line), g_object_new(GTK_TYPE_LABEL, "label", label, "xalign", 0.0, "wrap", true,
                                               "max-width-chars", 1, "width-request", LABEL_WIDTH, NULL));
    gtk_widget_set_margin_end(widget, RESET_WIDTH);
    gtk_box_append(GTK_BOX(line), widget);
    return line;
}

static void explain(const struct hg_control *control, GtkWidget *line)
{
    const struct hg_option *option = control->option;
    g_autofree char *help = capitalised(option->help);
    g_autofree char *tip = g_markup_printf_escaped("%s\n<tt>--%s %s</tt>", help, option->name,
                                                   option->type->placeholder ? option->type->placeholder : "");
    gtk_widget_set_tooltip_markup(line, tip);
}

struct hg_control *hg_control_new(struct hg_control_owner owner, const struct hg_option *option)
{
    struct hg_control *control = g_new(struct hg_control, 1);
    g_autofree char *title = g_strdelimit(capitalised(option->name), "-", ' ');
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    GtkWidget *line = hg_labelled_line(title, box);
    *control = (struct hg_control){.owner = owner, .option = option};
    kind_of(option)->build(control, GTK_BOX(box));
    explain(control, line);

    /* The button lies in the margin that the line leaves for it, so nothing moves when it appears. */
    control->reset = g_object_new(GTK_TYPE_BUTTON, "icon-name", "edit-clear-symbolic", "has-frame", false, "halign",
                                  GTK_ALIGN_END, "tooltip-text", "Reset", "visible", false, NULL);
    gtk_widget_add_css_class(control->reset, "reset");
    g_signal_connect_swapped(control->reset, "clicked", G_CALLBACK(reset), control);
    GtkWidget *overlay = g_object_new(GTK_TYPE_OVERLAY, "child", line, NULL);
    gtk_overlay_add_overlay(GTK_OVERLAY(overlay), named(control, control->reset, "reset"));

    control->refusal = g_object_new(GTK_TYPE_LABEL, "wrap", true, "wrap-mode", PANGO_WRAP_WORD_CHAR, "xalign", 0.0,
                                    "visible", false, NULL);
    gtk_widget_add_css_class(control->refusal, "error");
    control->row = g_object_ref_sink(gtk_box_new(GTK_ORIENTATION_VERTICAL, 2));
    gtk_box_append(GTK_BOX(control->row), overlay);
    gtk_box_append(GTK_BOX(control->row), control->refusal);
    return control;
}

void hg_control_free(struct hg_control *control)
{
    control->is_showing = true;
    g_object_unref(control->row);
    g_free(control->text);
    g_free(control);
}

GtkWidget *hg_control_widget(const struct hg_control *control)
{
    return control->row;
}

void hg_control_show(struct hg_control *control, struct hg_tuning_value value)
{
    g_autofree char *text = g_utf8_make_valid(value.text, -1);
    if (g_strcmp0(text, control->text) == 0 && value.is_own == control->is_own)
        return;
    g_free(control->text);
    control->text = g_steal_pointer(&text);
    control->is_own = value.is_own;

    control->is_showing = true;
    if (control->entry)
        gtk_editable_set_text(GTK_EDITABLE(control->entry), control->text);
    if (kind_of(control->option)->show)
        kind_of(control->option)->show(control);
    gtk_widget_set_visible(control->reset, value.is_own);
    refuse(control, NULL);
    control->is_showing = false;
}
