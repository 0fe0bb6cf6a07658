#include "viewer/window/timeline.h"

/* As hanga writes video, unless it is told otherwise. */
static const double frames_a_second = 24;

struct timeline {
    struct hg_live *live;
    GtkWidget *button, *slider, *label;
    uint32_t count;
    unsigned opened;

    guint ticking;
    gint64 started_at;
    uint32_t started_with, last_played;
};

static struct timeline *timeline_of(GtkWidget *widget)
{
    return g_object_get_data(G_OBJECT(widget), "timeline");
}

static uint32_t frame_of(const struct timeline *timeline)
{
    return (uint32_t)lround(gtk_range_get_value(GTK_RANGE(timeline->slider)));
}

static void seek(struct timeline *timeline)
{
    g_autofree char *text = g_strdup_printf("%u", frame_of(timeline));
    gtk_label_set_text(GTK_LABEL(timeline->label), text);
    hg_live_seek(timeline->live, frame_of(timeline));
}

/* It goes by the clock, so a slow scene leaves frames out. A drag of the slider goes on from there. */
static gboolean tick(GtkWidget *slider, GdkFrameClock *clock, gpointer data)
{
    struct timeline *timeline = data;
    const gint64 now = gdk_frame_clock_get_frame_time(clock);
    if (!timeline->started_at || frame_of(timeline) != timeline->last_played) {
        timeline->started_at = now;
        timeline->started_with = frame_of(timeline);
    }
    const double passed = (double)(now - timeline->started_at) / G_USEC_PER_SEC * frames_a_second;
    timeline->last_played = (uint32_t)fmod(timeline->started_with + passed, timeline->count);
    gtk_range_set_value(GTK_RANGE(slider), timeline->last_played);
    return G_SOURCE_CONTINUE;
}

void hg_timeline_toggle(GtkWidget *widget)
{
    struct timeline *timeline = timeline_of(widget);
    if (timeline->ticking)
        gtk_widget_remove_tick_callback(timeline->slider, timeline->ticking);
    timeline->started_at = 0;
    timeline->ticking = timeline->ticking ? 0 : gtk_widget_add_tick_callback(timeline->slider, tick, timeline, NULL);
    gtk_button_set_icon_name(GTK_BUTTON(timeline->button),
                             timeline->ticking ? "media-playback-pause-symbolic" : "media-playback-start-symbolic");
}

void hg_timeline_refresh(GtkWidget *widget, const struct hg_loaded *loaded, unsigned opened)
{
    struct timeline *timeline = timeline_of(widget);
    const bool is_new = timeline->opened != opened;
    timeline->opened = opened;
    timeline->count = loaded ? loaded->frame_count : 1;
    if (timeline->ticking && (is_new || timeline->count <= 1))
        hg_timeline_toggle(widget);
    if (is_new)
        gtk_range_set_value(GTK_RANGE(timeline->slider), 0);
    gtk_adjustment_set_upper(gtk_range_get_adjustment(GTK_RANGE(timeline->slider)), timeline->count - 1);
    gtk_range_set_value(GTK_RANGE(timeline->slider), frame_of(timeline));
    gtk_widget_set_visible(widget, timeline->count > 1);
}

GtkWidget *hg_timeline_new(struct hg_live *live)
{
    struct timeline *timeline = g_new0(struct timeline, 1);
    GtkWidget *line = g_object_new(GTK_TYPE_BOX, "hexpand", true, "visible", false, NULL);
    g_object_set_data_full(G_OBJECT(line), "timeline", timeline, g_free);
    timeline->live = live;
    timeline->button = g_object_new(GTK_TYPE_BUTTON, "icon-name", "media-playback-start-symbolic", "has-frame", false,
                                    "action-name", "win.play", "name", "play", "tooltip-text", "Play or Pause", NULL);
    timeline->slider = gtk_scale_new_with_range(GTK_ORIENTATION_HORIZONTAL, 0, 1, 1);
    timeline->label = g_object_new(GTK_TYPE_LABEL, "label", "0", "width-chars", 3, "xalign", 0.0, NULL);
    g_object_set(timeline->slider, "hexpand", true, "round-digits", 0, "name", "time", "tooltip-text",
                 "The frame, from 0", NULL);
    g_signal_connect_swapped(timeline->slider, "value-changed", G_CALLBACK(seek), timeline);
    gtk_box_append(GTK_BOX(line), timeline->button);
    gtk_box_append(GTK_BOX(line), timeline->slider);
    gtk_box_append(GTK_BOX(line), timeline->label);
    return line;
}
