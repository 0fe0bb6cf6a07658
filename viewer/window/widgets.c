#include "viewer/window/widgets.h"

void hg_keep_text(char **place, const char *text)
{
    char *copy = g_strdup(text);
    g_free(*place);
    *place = copy;
}

GtkWidget *hg_append(GtkWidget *box, GtkWidget *child)
{
    gtk_box_append(GTK_BOX(box), child);
    return child;
}

GtkWidget *hg_append_tool(GtkWidget *box, GtkWidget *tool, const char *name, const char *tip)
{
    g_object_set(tool, "name", name, "tooltip-text", tip, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(tool), GTK_ACCESSIBLE_PROPERTY_LABEL, tip, -1);
    return hg_append(box, tool);
}

void hg_add_form_row(GtkGrid *grid, int row, const char *title, GtkWidget *control, GtkWidget *beside)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", title, "use-underline", true, "mnemonic-widget", control,
                                    "xalign", 1.0, NULL);
    gtk_grid_attach(grid, label, 0, row, 1, 1);
    gtk_widget_set_hexpand(control, true);
    gtk_grid_attach(grid, control, 1, row, beside ? 1 : 2, 1);
    if (beside)
        gtk_grid_attach(grid, beside, 2, row, 1, 1);
}

/* If the widget that has the keyboard went away with it, the window's keys would be dead. */
void hg_empty(const struct hg_viewer *viewer, GtkWidget *parent)
{
    if (gtk_widget_get_focus_child(parent))
        gtk_widget_grab_focus(viewer->canvas);
    for (GtkWidget *child = NULL; (child = gtk_widget_get_first_child(parent));)
        if (GTK_IS_GRID(parent))
            gtk_grid_remove(GTK_GRID(parent), child);
        else
            gtk_box_remove(GTK_BOX(parent), child);
}

GtkWidget *hg_heading_new(void)
{
    return g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", true, "ellipsize", PANGO_ELLIPSIZE_MIDDLE,
                        "max-width-chars", 1, "css-classes", HG_CHOICES("heading"), NULL);
}

static gboolean start_step_on_press(struct hg_viewer *viewer, GdkEvent *event)
{
    if (gdk_event_get_event_type(event) == GDK_BUTTON_PRESS || gdk_event_get_event_type(event) == GDK_TOUCH_BEGIN)
        hg_viewer_end_gesture(viewer);
    return GDK_EVENT_PROPAGATE;
}

/* A slider claims its presses, so no gesture would hear of them. */
void hg_watch_slider(struct hg_viewer *viewer, GtkWidget *slider)
{
    GtkEventController *events = gtk_event_controller_legacy_new();
    gtk_event_controller_set_propagation_phase(events, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(events, "event", G_CALLBACK(start_step_on_press), viewer);
    gtk_widget_add_controller(slider, events);
}

void hg_set_by_button(struct hg_viewer *viewer, const char *key, const char *value)
{
    gtk_widget_grab_focus(viewer->canvas); /* the button that has it may be hidden next */
    hg_document_set(&viewer->document, HG_SCENE_SECTION, key, value);
    hg_viewer_edited(viewer, NULL);
}
