#include "viewer/window/graftal_editor.h"

#include "viewer/edit/sketch.h"
#include "viewer/window/widgets.h"

enum { CHEQUER = 16, MARK = 7 };

struct hg_graftal_editor {
    struct hg_graftal_editor_owner owner;
    struct hg_sketch sketch;
    bool is_unsaved;
    struct hg_vec2 start; /* of a drag with the mouse */
    GtkWidget *pad, *colour, *width, *eraser, *undo, *clear, *add;
    GtkWidget *name, *scale, *facing, *tint, *ink, *fade;
};

static void paint_ground(cairo_t *cairo)
{
    cairo_set_source_rgb(cairo, 0.85, 0.84, 0.81);
    cairo_paint(cairo);
}

static GdkPixbuf *pixbuf_of(const struct hg_kind *kind)
{
    const struct hg_image *image = &kind->image;
    const size_t size = hg_image_row_size(image) * image->height;
    uint8_t *pixels = g_memdup2(image->pixels, size);
    for (size_t i = 0; i < size && kind->habit.tint == HG_TINT_INK; i++)
        if (i % 4 < 3)
            pixels[i] = (uint8_t)((float)pixels[i] * kind->habit.ink[i % 4]);
    g_autoptr(GBytes) bytes = g_bytes_new_take(pixels, size);
    return gdk_pixbuf_new_from_bytes(bytes, GDK_COLORSPACE_RGB, true, 8, (int)image->width, (int)image->height,
                                     (int)hg_image_row_size(image));
}

static void draw_picture(GtkDrawingArea *area, cairo_t *cairo, int width, int height, gpointer pixbuf)
{
    (void)area;
    const double size[2] = {gdk_pixbuf_get_width(pixbuf), gdk_pixbuf_get_height(pixbuf)};
    const double scale = fmin((width - HG_GAP) / size[0], (height - HG_GAP) / size[1]);
    paint_ground(cairo);
    cairo_translate(cairo, width / 2.0, height / 2.0);
    cairo_scale(cairo, scale, scale);
    gdk_cairo_set_source_pixbuf(cairo, pixbuf, -size[0] / 2, -size[1] / 2);
    cairo_paint(cairo);
}

GtkWidget *hg_kind_picture_new(const struct hg_kind *kind, int side)
{
    GtkWidget *area = g_object_new(GTK_TYPE_DRAWING_AREA, "content-width", side, "content-height", side, "halign",
                                   GTK_ALIGN_CENTER, NULL);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(area), draw_picture, pixbuf_of(kind), g_object_unref);
    return area;
}

static void read_colour(GtkWidget *button, float colour[3])
{
    GdkRGBA chosen;
    gtk_color_chooser_get_rgba(GTK_COLOR_CHOOSER(button), &chosen);
    memcpy(colour, (float[]){chosen.red, chosen.green, chosen.blue}, 3 * sizeof *colour);
}

/* The menu of tints is in the order of their enum. */
static struct hg_kind kind_of(const struct hg_graftal_editor *editor)
{
    const bool faces = gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(editor->facing));
    struct hg_kind kind = {.name = gtk_editable_get_text(GTK_EDITABLE(editor->name)),
                           .image = hg_sketch_image(&editor->sketch),
                           .scale = round(100 * gtk_spin_button_get_value(GTK_SPIN_BUTTON(editor->scale))) / 100,
                           .cover = 1,
                           .habit = {.stance = faces ? HG_FACING : HG_STANDING,
                                     .fades = (uint8_t)gtk_check_button_get_active(GTK_CHECK_BUTTON(editor->fade)),
                                     .fade_range = {0, 1},
                                     .tint = (int)gtk_drop_down_get_selected(GTK_DROP_DOWN(editor->tint))}};
    read_colour(editor->ink, kind.habit.ink);
    return kind;
}

static void draw_root(cairo_t *cairo, double y)
{
    const double x = HG_SKETCH_SIDE / 2.0;
    cairo_new_path(cairo);
    cairo_arc(cairo, x, y, MARK, 0, 2 * HG_PI);
    cairo_move_to(cairo, x - 2 * MARK, y);
    cairo_line_to(cairo, x + 2 * MARK, y);
    cairo_move_to(cairo, x, y - 2 * MARK);
    cairo_line_to(cairo, x, y + 2 * MARK);
    cairo_set_source_rgba(cairo, 1, 1, 1, 0.8);
    cairo_set_line_width(cairo, 4);
    cairo_stroke_preserve(cairo);
    cairo_set_source_rgb(cairo, 0.75, 0.11, 0.16);
    cairo_set_line_width(cairo, 2);
    cairo_stroke(cairo);
}

static void draw_pad(GtkDrawingArea *area, cairo_t *cairo, int width, int height, gpointer data)
{
    (void)area;
    const struct hg_kind kind = kind_of(data);
    g_autoptr(GdkPixbuf) pixbuf = pixbuf_of(&kind);
    paint_ground(cairo);
    for (int y = 0; y < height; y += CHEQUER)
        for (int x = y % (2 * CHEQUER); x < width; x += 2 * CHEQUER)
            cairo_rectangle(cairo, x, y, CHEQUER, CHEQUER);
    cairo_set_source_rgba(cairo, 1, 1, 1, 0.3);
    cairo_fill(cairo);
    gdk_cairo_set_source_pixbuf(cairo, pixbuf, 0, 0);
    cairo_paint(cairo);
    draw_root(cairo, kind.habit.stance == HG_FACING ? HG_SKETCH_SIDE / 2.0 : HG_SKETCH_SIDE - 1);
}

static void update(struct hg_graftal_editor *editor)
{
    const struct hg_kind kind = kind_of(editor);
    struct hg_error fault = {0};
    const bool is_blank = hg_sketch_is_blank(&editor->sketch);
    const bool is_taken = hg_library_find(editor->owner.library, kind.name, &fault) != NULL;
    const bool is_named = hg_kind_name_check(kind.name, &fault);
    const bool is_wrong = *kind.name && !is_named;
    gtk_button_set_label(GTK_BUTTON(editor->add), is_taken ? "Repl_ace" : "_Add");
    gtk_widget_set_sensitive(editor->add, is_named && !is_blank);
    gtk_widget_set_sensitive(editor->undo, editor->sketch.strokes.count > 0);
    gtk_widget_set_sensitive(editor->clear, !is_blank);
    gtk_widget_set_sensitive(editor->ink, kind.habit.tint == HG_TINT_INK);
    gtk_widget_set_tooltip_text(editor->name, is_wrong ? fault.message : NULL);
    (is_wrong ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(editor->name, "error");
    gtk_widget_queue_draw(editor->pad);
}

static void note_change(struct hg_graftal_editor *editor)
{
    editor->is_unsaved = !hg_sketch_is_blank(&editor->sketch);
    update(editor);
    hg_viewer_refresh(editor->owner.viewer);
}

static void press(struct hg_graftal_editor *editor, struct hg_nib touch, bool erases)
{
    struct hg_sketch_pen pen = {.width = gtk_range_get_value(GTK_RANGE(editor->width)),
                                .erases = erases || gtk_toggle_button_get_active(GTK_TOGGLE_BUTTON(editor->eraser))};
    read_colour(editor->colour, pen.colour);
    gtk_widget_grab_focus(editor->pad);
    hg_sketch_press(&editor->sketch, pen, touch);
    gtk_widget_queue_draw(editor->pad);
}

static void move(struct hg_graftal_editor *editor, struct hg_nib touch)
{
    hg_sketch_move(&editor->sketch, touch);
    gtk_widget_queue_draw(editor->pad);
}

static void lift(struct hg_graftal_editor *editor)
{
    if (!editor->sketch.is_down)
        return;
    hg_sketch_lift(&editor->sketch);
    note_change(editor);
}

static struct hg_nib touch_of(GtkGestureStylus *stylus, double x, double y)
{
    double pressure = 1;
    return (struct hg_nib){{x, y}, gtk_gesture_stylus_get_axis(stylus, GDK_AXIS_PRESSURE, &pressure) ? pressure : 1};
}

static void press_pen(GtkGestureStylus *stylus, double x, double y, struct hg_graftal_editor *editor)
{
    GdkDeviceTool *tool = gtk_gesture_stylus_get_device_tool(stylus);
    gtk_gesture_set_state(GTK_GESTURE(stylus), GTK_EVENT_SEQUENCE_CLAIMED);
    press(editor, touch_of(stylus, x, y), tool && gdk_device_tool_get_tool_type(tool) == GDK_DEVICE_TOOL_TYPE_ERASER);
}

static void move_pen(GtkGestureStylus *stylus, double x, double y, struct hg_graftal_editor *editor)
{
    move(editor, touch_of(stylus, x, y));
}

/* A pen drags too, but has a gesture of its own. */
static bool is_pen(GtkGestureDrag *drag)
{
    GdkEvent *event = gtk_event_controller_get_current_event(GTK_EVENT_CONTROLLER(drag));
    return event && gdk_event_get_device_tool(event);
}

static void press_mouse(GtkGestureDrag *drag, double x, double y, struct hg_graftal_editor *editor)
{
    if (is_pen(drag))
        return;
    gtk_gesture_set_state(GTK_GESTURE(drag), GTK_EVENT_SEQUENCE_CLAIMED); /* or a finger would scroll the page */
    editor->start = (struct hg_vec2){x, y};
    press(editor, (struct hg_nib){editor->start, 1}, false);
}

static void move_mouse(GtkGestureDrag *drag, double across, double down, struct hg_graftal_editor *editor)
{
    if (!is_pen(drag))
        move(editor, (struct hg_nib){hg_add2(editor->start, (struct hg_vec2){across, down}), 1});
}

static void lift_mouse(GtkGestureDrag *drag, double across, double down, struct hg_graftal_editor *editor)
{
    (void)across, (void)down;
    if (!is_pen(drag))
        lift(editor);
}

static void undo(struct hg_graftal_editor *editor)
{
    hg_sketch_undo(&editor->sketch);
    note_change(editor);
}

static gboolean undo_by_key(GtkWidget *widget, GVariant *arguments, gpointer editor)
{
    (void)widget, (void)arguments;
    undo(editor);
    return true;
}

static void clear(struct hg_graftal_editor *editor)
{
    hg_sketch_clear(&editor->sketch);
    note_change(editor);
}

/* The drawing stays, to be changed and added again. */
static void add(struct hg_graftal_editor *editor)
{
    gtk_spin_button_update(GTK_SPIN_BUTTON(editor->scale));
    const struct hg_kind kind = kind_of(editor);
    if (!gtk_widget_get_sensitive(editor->add) || !editor->owner.add(editor->owner.chooser, &kind))
        return;
    editor->is_unsaved = false;
    hg_viewer_refresh(editor->owner.viewer);
    editor->owner.leave(editor->owner.chooser);
}

static GtkWidget *build_pad(struct hg_graftal_editor *editor)
{
    GtkGesture *pen = gtk_gesture_stylus_new();
    GtkGesture *mouse = gtk_gesture_drag_new();
    editor->pad = g_object_new(GTK_TYPE_DRAWING_AREA, "name", "easel-pad", "content-width", HG_SKETCH_SIDE,
                               "content-height", HG_SKETCH_SIDE, "focusable", true, NULL);
    gtk_widget_set_cursor_from_name(editor->pad, "crosshair");
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(editor->pad), draw_pad, editor, NULL);
    g_signal_connect(pen, "down", G_CALLBACK(press_pen), editor);
    g_signal_connect(pen, "motion", G_CALLBACK(move_pen), editor);
    g_signal_connect_swapped(pen, "up", G_CALLBACK(lift), editor);
    g_signal_connect(mouse, "drag-begin", G_CALLBACK(press_mouse), editor);
    g_signal_connect(mouse, "drag-update", G_CALLBACK(move_mouse), editor);
    g_signal_connect(mouse, "drag-end", G_CALLBACK(lift_mouse), editor);
    gtk_widget_add_controller(editor->pad, GTK_EVENT_CONTROLLER(pen));
    gtk_widget_add_controller(editor->pad, GTK_EVENT_CONTROLLER(mouse));
    return g_object_new(GTK_TYPE_FRAME, "child", editor->pad, "halign", GTK_ALIGN_START, "valign", GTK_ALIGN_START,
                        NULL);
}

static GtkWidget *build_board(struct hg_graftal_editor *editor)
{
    static const GdkRGBA pine = {0.18F, 0.42F, 0.25F, 1};
    GtkWidget *tools =
        g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", HG_GAP, "hexpand", true, NULL);
    editor->colour = hg_append_tool(tools, gtk_color_button_new_with_rgba(&pine), "easel-colour", "Colour");
    editor->width = hg_append_tool(tools, gtk_scale_new_with_range(GTK_ORIENTATION_VERTICAL, 1, 64, 1), "easel-width",
                                   "Width, at a pen's full pressure");
    editor->eraser = hg_append_tool(tools, gtk_toggle_button_new_with_mnemonic("_Erase"), "easel-eraser", "Eraser");
    editor->undo =
        hg_append_tool(tools, gtk_button_new_from_icon_name("edit-undo-symbolic"), "easel-undo", "Undo a Stroke");
    editor->clear = hg_append_tool(tools, gtk_button_new_from_icon_name("user-trash-symbolic"), "easel-clear", "Clear");
    g_object_set(editor->width, "inverted", true, "vexpand", true, NULL);
    gtk_range_set_value(GTK_RANGE(editor->width), 16);
    g_signal_connect_swapped(editor->undo, "clicked", G_CALLBACK(undo), editor);
    g_signal_connect_swapped(editor->clear, "clicked", G_CALLBACK(clear), editor);

    GtkWidget *board = g_object_new(GTK_TYPE_BOX, "spacing", HG_GAP, "vexpand", false, NULL);
    gtk_box_append(GTK_BOX(board), build_pad(editor));
    gtk_box_append(GTK_BOX(board), tools);
    return board;
}

static GtkWidget *build_stances(struct hg_graftal_editor *editor)
{
    GtkWidget *line = g_object_new(GTK_TYPE_BOX, "homogeneous", true, NULL);
    GtkWidget *standing =
        hg_append_tool(line, g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", "Standing", "active", true, NULL),
                       "easel-standing", "Stands out from the surface, with its root at the mark");
    editor->facing =
        hg_append_tool(line, g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", "Facing", "group", standing, NULL),
                       "easel-facing", "Faces the eye, with the mark on its place");
    gtk_widget_add_css_class(line, "linked");
    g_signal_connect_swapped(editor->facing, "toggled", G_CALLBACK(update), editor);
    return line;
}

static GtkWidget *build_form(struct hg_graftal_editor *editor)
{
    static const GdkRGBA white = {1, 1, 1, 1};
    GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "row-spacing", HG_GAP, "column-spacing", HG_MARGIN, NULL);
    editor->name = g_object_new(GTK_TYPE_ENTRY, "name", "easel-name", "placeholder-text", "such as feather", NULL);
    editor->scale = gtk_spin_button_new_with_range(0.01, 10, 0.01);
    editor->tint = gtk_drop_down_new_from_strings(HG_CHOICES("None", "Surface", "Ink"));
    editor->ink = g_object_new(GTK_TYPE_COLOR_BUTTON, "rgba", &white, "name", "easel-ink", "tooltip-text", "Ink", NULL);
    editor->fade = g_object_new(GTK_TYPE_CHECK_BUTTON, "label", "Fade", "name", "easel-fade", "tooltip-text",
                                "Fade where the surface faces the eye", NULL);
    g_object_set(editor->scale, "name", "easel-scale", "value", 0.3, "tooltip-text",
                 "The sheet's height, in radii of the object", NULL);
    g_object_set(editor->tint, "name", "easel-tint", "tooltip-text", "What multiplies the drawing's colours", NULL);
    hg_add_form_row(grid, 0, "_Name", editor->name, NULL);
    hg_add_form_row(grid, 1, "S_cale", editor->scale, editor->fade);
    hg_add_form_row(grid, 2, "Stance", build_stances(editor), NULL);
    hg_add_form_row(grid, 3, "T_int", editor->tint, editor->ink);
    g_signal_connect_swapped(editor->name, "changed", G_CALLBACK(update), editor);
    g_signal_connect_swapped(editor->name, "activate", G_CALLBACK(add), editor);
    g_signal_connect_swapped(editor->tint, "notify::selected", G_CALLBACK(update), editor);
    g_signal_connect_swapped(editor->ink, "color-set", G_CALLBACK(update), editor);
    return GTK_WIDGET(grid);
}

static GtkWidget *build_heading(struct hg_graftal_editor *editor)
{
    GtkWidget *heading = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, HG_GAP);
    GtkWidget *back = hg_append_tool(heading, gtk_button_new_from_icon_name("go-previous-symbolic"), "easel-back",
                                     "Back to the Library");
    gtk_box_append(GTK_BOX(heading), g_object_new(GTK_TYPE_LABEL, "label", "New Graftal", "hexpand", true,
                                                  "css-classes", HG_CHOICES("heading"), NULL));
    editor->add = hg_append_tool(heading, gtk_button_new_with_mnemonic("_Add"), "easel-add",
                                 "Save the drawing in the library, under its name");
    gtk_widget_add_css_class(editor->add, "suggested-action");
    g_signal_connect_swapped(back, "clicked", G_CALLBACK(editor->owner.leave), editor->owner.chooser);
    g_signal_connect_swapped(editor->add, "clicked", G_CALLBACK(add), editor);
    return heading;
}

struct hg_graftal_editor *hg_graftal_editor_new(struct hg_graftal_editor_owner owner, GtkWidget **page)
{
    struct hg_graftal_editor *editor = g_new0(struct hg_graftal_editor, 1);
    GtkEventController *keys = gtk_shortcut_controller_new();
    editor->owner = owner;
    *page = gtk_box_new(GTK_ORIENTATION_VERTICAL, HG_MARGIN);
    gtk_box_append(GTK_BOX(*page), build_heading(editor));
    gtk_box_append(GTK_BOX(*page), build_board(editor));
    gtk_box_append(GTK_BOX(*page), build_form(editor));
    gtk_shortcut_controller_add_shortcut(GTK_SHORTCUT_CONTROLLER(keys),
                                         gtk_shortcut_new(gtk_shortcut_trigger_parse_string("<Control>z"),
                                                          gtk_callback_action_new(undo_by_key, editor, NULL)));
    gtk_widget_add_controller(*page, keys);
    return editor;
}

void hg_graftal_editor_free(struct hg_graftal_editor *editor)
{
    hg_arena_free(&editor->sketch.memory);
    g_free(editor);
}

void hg_graftal_editor_enter(struct hg_graftal_editor *editor)
{
    update(editor);
    gtk_widget_grab_focus(editor->pad);
}

bool hg_graftal_editor_is_unsaved(const struct hg_graftal_editor *editor)
{
    return editor->is_unsaved;
}
