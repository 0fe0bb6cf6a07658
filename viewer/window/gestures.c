#include "viewer/window/gestures.h"

#include "viewer/edit/orbit.h"
#include "viewer/window/canvas.h"

/* In the widget's pixels. */
static const double click_slack = 3;

static const double zoom_a_notch = 1.15;

struct gestures {
    struct hg_viewer *viewer;
    struct hg_vec2 start, place; /* in the widget */
    struct hg_view view_at_start;
    enum { NOTHING, ORBITING, PANNING, FOR_PANE } use;
    const struct hg_open_pane *open;
    bool has_moved;
    GdkModifierType modifiers;
};

static struct hg_vec2 in_picture(const struct hg_viewer *viewer, struct hg_vec2 place)
{
    const graphene_rect_t frame = hg_canvas_frame(viewer->canvas);
    return hg_scale2(hg_sub2(place, (struct hg_vec2){frame.origin.x, frame.origin.y}),
                     viewer->shown->camera.height / (double)frame.size.height);
}

static struct hg_pointer pointer_of(const struct gestures *gestures)
{
    return (struct hg_pointer){in_picture(gestures->viewer, gestures->start),
                               in_picture(gestures->viewer, gestures->place), gestures->has_moved, gestures->modifiers};
}

static void begin_drag(GtkGestureDrag *drag, double x, double y, struct gestures *gestures)
{
    struct hg_viewer *viewer = gestures->viewer;
    const bool is_first = gtk_gesture_single_get_current_button(GTK_GESTURE_SINGLE(drag)) == GDK_BUTTON_PRIMARY;
    *gestures =
        (struct gestures){viewer,
                          {x, y},
                          {x, y},
                          viewer->view,
                          .open = hg_viewer_pane(viewer),
                          .modifiers = gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(drag))};
    gtk_widget_grab_focus(viewer->canvas);
    hg_viewer_end_gesture(viewer);
    if (!viewer->shown)
        return;

    const struct hg_pointer pointer = pointer_of(gestures);
    const struct hg_open_pane *open = gestures->open;
    gestures->use = is_first ? ORBITING : PANNING;
    if (is_first && open && open->pane->press && open->pane->press(open->state, &pointer))
        gestures->use = FOR_PANE;
}

static void update_drag(GtkGestureDrag *drag, double across, double down, struct gestures *gestures)
{
    (void)drag;
    struct hg_viewer *viewer = gestures->viewer;
    gestures->place = hg_add2(gestures->start, (struct hg_vec2){across, down});
    gestures->has_moved |= hypot(across, down) > click_slack;
    if (gestures->use == NOTHING || !gestures->has_moved)
        return;

    const struct hg_pointer pointer = pointer_of(gestures);
    const struct hg_vec2 way =
        hg_scale2((struct hg_vec2){across, down}, 1 / hg_canvas_frame(viewer->canvas).size.height);
    viewer->is_dragging = true;
    if (gestures->use == ORBITING)
        hg_viewer_look(viewer, hg_view_orbit(gestures->view_at_start, way), "a drag");
    else if (gestures->use == PANNING)
        hg_viewer_look(viewer, hg_view_pan(gestures->view_at_start, way), "a drag");
    else if (gestures->open->pane->drag)
        gestures->open->pane->drag(gestures->open->state, &pointer);
}

static void end_drag(GtkGestureDrag *drag, double across, double down, struct gestures *gestures)
{
    (void)drag, (void)across, (void)down;
    struct hg_viewer *viewer = gestures->viewer;
    const struct hg_open_pane *open = gestures->open;
    const bool tells_pane = gestures->use == FOR_PANE || (gestures->use == ORBITING && !gestures->has_moved);
    gestures->use = NOTHING;
    viewer->is_dragging = false;
    if (tells_pane && open && open->pane->release) {
        const struct hg_pointer pointer = pointer_of(gestures);
        open->pane->release(open->state, &pointer);
    }
    hg_viewer_end_gesture(viewer);
    gtk_widget_queue_draw(viewer->canvas);
    if (viewer->is_coarse)
        hg_viewer_redraw(viewer);
}

static void follow(GtkEventControllerMotion *motion, double x, double y, struct gestures *gestures)
{
    (void)motion;
    if (gestures->use == NOTHING)
        gestures->place = (struct hg_vec2){x, y};
}

static gboolean zoom(GtkEventControllerScroll *scroll, double across, double down, struct gestures *gestures)
{
    (void)across;
    struct hg_viewer *viewer = gestures->viewer;
    const graphene_rect_t frame = hg_canvas_frame(viewer->canvas);
    const struct hg_vec2 middle = {frame.origin.x + frame.size.width / 2, frame.origin.y + frame.size.height / 2};
    const double notches = gtk_event_controller_scroll_get_unit(scroll) == GDK_SCROLL_UNIT_WHEEL ? down : down / 20;
    if (gestures->use == NOTHING)
        hg_viewer_look(viewer,
                       hg_view_zoom(viewer->view, pow(zoom_a_notch, -notches),
                                    hg_scale2(hg_sub2(gestures->place, middle), 1 / frame.size.height)),
                       "the wheel");
    return true;
}

static gboolean pass_key(struct hg_viewer *viewer, guint key)
{
    const struct hg_open_pane *open = hg_viewer_pane(viewer);
    return open && open->pane->take_key && open->pane->take_key(open->state, key);
}

bool hg_gestures_drop(struct hg_viewer *viewer, const char *path, struct hg_vec2 place)
{
    const graphene_rect_t frame = hg_canvas_frame(viewer->canvas);
    if (!viewer->shown || !graphene_rect_contains_point(&frame, &GRAPHENE_POINT_INIT((float)place.x, (float)place.y)))
        return false;
    for (const struct hg_open_pane *open = viewer->panes; open < viewer->panes + viewer->pane_count; open++)
        if (open->pane->take_file) {
            gtk_stack_set_visible_child_name(GTK_STACK(viewer->pages), open->pane->name);
            open->pane->take_file(open->state, path, in_picture(viewer, place));
        }
    return true;
}

void hg_gestures_attach(struct hg_viewer *viewer)
{
    struct gestures *gestures = g_new0(struct gestures, 1);
    GtkGesture *drag = gtk_gesture_drag_new();
    GtkEventController *motion = gtk_event_controller_motion_new();
    GtkEventController *scroll = gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_VERTICAL);
    GtkEventController *keys = gtk_event_controller_key_new();
    gestures->viewer = viewer;
    g_object_set_data_full(G_OBJECT(viewer->canvas), "gestures", gestures, g_free);

    gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(drag), 0);
    g_signal_connect(drag, "drag-begin", G_CALLBACK(begin_drag), gestures);
    g_signal_connect(drag, "drag-update", G_CALLBACK(update_drag), gestures);
    g_signal_connect(drag, "drag-end", G_CALLBACK(end_drag), gestures);
    g_signal_connect(motion, "motion", G_CALLBACK(follow), gestures);
    g_signal_connect(motion, "enter", G_CALLBACK(follow), gestures);
    g_signal_connect(scroll, "scroll", G_CALLBACK(zoom), gestures);
    gtk_widget_add_controller(viewer->canvas, GTK_EVENT_CONTROLLER(drag));
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(pass_key), viewer);
    gtk_widget_add_controller(viewer->canvas, keys);
    gtk_widget_add_controller(viewer->canvas, motion);
    gtk_widget_add_controller(viewer->canvas, scroll);
}
