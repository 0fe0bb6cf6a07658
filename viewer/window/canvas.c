#include "viewer/window/canvas.h"

/* In microseconds: the frame rate is a mean over this long, and a longer pause starts it anew. */
enum { RATE_SPAN = 500000 };

static const GdkRGBA surround = {0.22F, 0.22F, 0.23F, 1};
static const GdkRGBA under_clear = {1, 1, 1, 1};

struct canvas {
    GtkWidget widget;
    struct hg_canvas_listener listener;
    GdkTexture *texture;
    gint64 asked_at; /* of a picture that has not been painted yet; else 0 */
    gint64 counted_from, counted_at;
    int counted;
    double rate;
    int size[2];         /* of the widget */
    int picture_size[2]; /* of the texture */
};

static struct canvas *canvas_of(GtkWidget *widget)
{
    return (struct canvas *)widget;
}

void hg_canvas_size(GtkWidget *widget, int size[2])
{
    size[0] = HG_MAX(gtk_widget_get_width(widget) * gtk_widget_get_scale_factor(widget), 1);
    size[1] = HG_MAX(gtk_widget_get_height(widget) * gtk_widget_get_scale_factor(widget), 1);
}

bool hg_canvas_is_behind(GtkWidget *widget)
{
    return canvas_of(widget)->asked_at != 0;
}

graphene_rect_t hg_canvas_frame(GtkWidget *widget)
{
    const struct canvas *canvas = canvas_of(widget);
    const float room[2] = {(float)gtk_widget_get_width(widget), (float)gtk_widget_get_height(widget)};
    if (!canvas->texture)
        return GRAPHENE_RECT_INIT(0, 0, room[0], room[1]);

    /* Whole pixels, so that a picture at its own size is not blurred. */
    const float size[2] = {(float)canvas->picture_size[0], (float)canvas->picture_size[1]};
    const float scale = fminf(room[0] / size[0], room[1] / size[1]);
    const float width = fmaxf(roundf(size[0] * scale), 1);
    const float height = fmaxf(roundf(size[1] * scale), 1);
    return GRAPHENE_RECT_INIT(floorf((room[0] - width) / 2), floorf((room[1] - height) / 2), width, height);
}

static void count_picture(struct canvas *canvas)
{
    const gint64 now = g_get_monotonic_time();
    const gint64 delay = now - canvas->asked_at;
    const bool was_resting = canvas->asked_at - canvas->counted_at > RATE_SPAN / 2;
    canvas->listener.on_paint(canvas->listener.viewer, canvas->picture_size, (double)delay / 1000);
    canvas->counted_from = was_resting ? canvas->asked_at : canvas->counted_from;
    canvas->counted = was_resting ? 1 : canvas->counted + 1;
    canvas->counted_at = now;
    canvas->asked_at = 0;
    if (!was_resting && now - canvas->counted_from < RATE_SPAN)
        return;

    canvas->rate = canvas->counted * (double)G_USEC_PER_SEC / (double)(now - canvas->counted_from + 1);
    canvas->counted_from = now;
    canvas->counted = 0;
}

static void draw_placeholder(GtkWidget *widget, GtkSnapshot *snapshot, const char *text)
{
    g_autoptr(PangoLayout) words = gtk_widget_create_pango_layout(widget, text);
    int size[2];
    pango_layout_get_pixel_size(words, &size[0], &size[1]);
    gtk_snapshot_translate(snapshot, &GRAPHENE_POINT_INIT((float)(gtk_widget_get_width(widget) - size[0]) / 2,
                                                          (float)(gtk_widget_get_height(widget) - size[1]) / 2));
    gtk_snapshot_append_layout(snapshot, words, &under_clear);
}

static void draw(GtkWidget *widget, GtkSnapshot *snapshot)
{
    struct canvas *canvas = canvas_of(widget);
    const graphene_rect_t frame = hg_canvas_frame(widget);
    const graphene_rect_t whole =
        GRAPHENE_RECT_INIT(0, 0, (float)gtk_widget_get_width(widget), (float)gtk_widget_get_height(widget));
    if (!canvas->texture || !graphene_rect_equal(&frame, &whole))
        gtk_snapshot_append_color(snapshot, &surround, &whole);
    const char *placeholder = canvas->listener.placeholder(canvas->listener.viewer);
    if (placeholder)
        draw_placeholder(widget, snapshot, placeholder);
    if (!canvas->texture)
        return;

    gtk_snapshot_append_color(snapshot, &under_clear, &frame);
    gtk_snapshot_append_texture(snapshot, canvas->texture, &frame);
    canvas->listener.draw_marks(canvas->listener.viewer, snapshot, &frame);
    if (canvas->asked_at)
        count_picture(canvas);
}

static void take_size(GtkWidget *widget, int width, int height, int baseline)
{
    (void)baseline;
    struct canvas *canvas = canvas_of(widget);
    const int scale = gtk_widget_get_scale_factor(widget);
    if (canvas->size[0] == width * scale && canvas->size[1] == height * scale)
        return;
    canvas->size[0] = width * scale;
    canvas->size[1] = height * scale;
    canvas->listener.on_resize(canvas->listener.viewer);
}

static void let_go(GtkWidget *widget)
{
    g_clear_object(&canvas_of(widget)->texture);
}

static void start_class(gpointer class, gpointer data)
{
    (void)data;
    GTK_WIDGET_CLASS(class)->snapshot = draw;
    GTK_WIDGET_CLASS(class)->size_allocate = take_size;
    gtk_widget_class_set_accessible_role(class, GTK_ACCESSIBLE_ROLE_IMG);
}

GtkWidget *hg_canvas_new(struct hg_canvas_listener listener)
{
    GType type = g_type_from_name("HgCanvas");
    if (!type)
        type = g_type_register_static_simple(GTK_TYPE_WIDGET, "HgCanvas", sizeof(GtkWidgetClass), start_class,
                                             sizeof(struct canvas), NULL, 0);
    GtkWidget *widget = g_object_new(type, "hexpand", true, "vexpand", true, "focusable", true, "name", "canvas", NULL);
    canvas_of(widget)->listener = listener;
    g_signal_connect(widget, "destroy", G_CALLBACK(let_go), NULL);
    return widget;
}

void hg_canvas_show(GtkWidget *widget, const struct hg_picture *picture)
{
    struct canvas *canvas = canvas_of(widget);
    g_clear_object(&canvas->texture);
    canvas->texture = gdk_memory_texture_new(picture->size[0], picture->size[1], GDK_MEMORY_DEFAULT, picture->pixels,
                                             (size_t)picture->size[0] * sizeof(uint32_t));
    memcpy(canvas->picture_size, picture->size, sizeof canvas->picture_size);
    canvas->asked_at = picture->asked_at;
    gtk_widget_queue_draw(widget);
}

double hg_canvas_rate(GtkWidget *widget)
{
    return canvas_of(widget)->rate;
}
