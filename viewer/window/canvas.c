#include "viewer/window/canvas.h"

/* In microseconds: the frame rate is a mean over this long, and a longer pause starts it anew. */
enum { RATE_SPAN = 500000 };

static const GdkRGBA surround = {0.22F, 0.22F, 0.23F, 1};
static const GdkRGBA under_clear = {1, 1, 1, 1};

struct canvas {
    GtkWidget widget;
    struct hg_viewer *viewer;
    GdkTexture *texture;
    gint64 asked_at; /* of a picture that has not been painted yet; else 0 */
    gint64 counted_from, counted_at;
    int counted;
    double rate;
    int size[2];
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
    const struct hg_picture *shown = canvas_of(widget)->viewer->shown;
    const float room[2] = {(float)gtk_widget_get_width(widget), (float)gtk_widget_get_height(widget)};
    if (!shown)
        return GRAPHENE_RECT_INIT(0, 0, room[0], room[1]);

    /* Whole pixels, so that a picture at its own size is not blurred. */
    const float size[2] = {(float)shown->camera.width, (float)shown->camera.height};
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
    hg_viewer_log(canvas->viewer, "picture %dx%d %.2f", gdk_texture_get_width(canvas->texture),
                  gdk_texture_get_height(canvas->texture), (double)delay / 1000);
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

static void draw_marks(const struct canvas *canvas, GtkSnapshot *snapshot, const graphene_rect_t *frame)
{
    const struct hg_open_pane *open = hg_viewer_pane(canvas->viewer);
    if (!open || !open->pane->draw)
        return;

    const double pixel = canvas->viewer->shown->camera.height / (double)frame->size.height;
    cairo_t *cairo = gtk_snapshot_append_cairo(snapshot, frame);
    cairo_translate(cairo, frame->origin.x, frame->origin.y);
    cairo_scale(cairo, 1 / pixel, 1 / pixel);
    open->pane->draw(open->state, cairo, pixel);
    cairo_destroy(cairo);
}

static void draw_invitation(GtkWidget *widget, GtkSnapshot *snapshot)
{
    g_autoptr(PangoLayout) words =
        gtk_widget_create_pango_layout(widget, "Open or drop a model, a crease pattern or a scene");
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
    if (!canvas->viewer->path)
        draw_invitation(widget, snapshot);
    if (!canvas->texture)
        return;

    gtk_snapshot_append_color(snapshot, &under_clear, &frame);
    gtk_snapshot_append_texture(snapshot, canvas->texture, &frame);
    draw_marks(canvas, snapshot, &frame);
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
    hg_viewer_redraw(canvas->viewer);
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

GtkWidget *hg_canvas_new(struct hg_viewer *viewer)
{
    GType type = g_type_from_name("HgCanvas");
    if (!type)
        type = g_type_register_static_simple(GTK_TYPE_WIDGET, "HgCanvas", sizeof(GtkWidgetClass), start_class,
                                             sizeof(struct canvas), NULL, 0);
    GtkWidget *widget = g_object_new(type, "hexpand", true, "vexpand", true, "focusable", true, "name", "canvas", NULL);
    canvas_of(widget)->viewer = viewer;
    g_signal_connect(widget, "destroy", G_CALLBACK(let_go), NULL);
    return widget;
}

void hg_canvas_show(GtkWidget *widget, const struct hg_picture *picture)
{
    struct canvas *canvas = canvas_of(widget);
    g_clear_object(&canvas->texture);
    canvas->texture = gdk_memory_texture_new(picture->size[0], picture->size[1], GDK_MEMORY_DEFAULT, picture->pixels,
                                             (size_t)picture->size[0] * sizeof(uint32_t));
    canvas->asked_at = picture->asked_at;
    gtk_widget_queue_draw(widget);

    /* A label cannot change while the window is being painted, so this is the rate up to the picture before. */
    g_autofree char *rate = canvas->rate > 0 ? g_strdup_printf("%d × %d   %.1f frames a second", picture->size[0],
                                                               picture->size[1], canvas->rate)
                                             : g_strdup_printf("%d × %d", picture->size[0], picture->size[1]);
    if (strcmp(rate, gtk_label_get_text(GTK_LABEL(canvas->viewer->rate))) != 0)
        gtk_label_set_text(GTK_LABEL(canvas->viewer->rate), rate);
}
