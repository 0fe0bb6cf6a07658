#include "viewer/window/stepper.h"

#include "viewer/live/query.h"

#include <sys/stat.h>

/* A longer number is shown as a power of ten. */
enum { MOST_DIGITS = 9 };

struct stepper {
    struct hg_viewer *viewer;
    char *object;
    struct hg_query count;
    struct hg_query next; /* whether there is one more, which is much sooner told than how many */
    GtkWidget *row, *label, *back, *forward, *spinner;
};

static struct hg_sheet_keys sheet_of(const struct stepper *stepper)
{
    return (struct hg_sheet_keys){&stepper->viewer->document, .object = stepper->object ? stepper->object : ""};
}

/* False if the sheet has no pattern to ask about. A file that has changed is asked again. */
static bool ask(struct stepper *stepper, struct hg_query *query, const char *const *options, struct hg_arena *arena)
{
    struct hg_process reader = hg_sheet_reader(sheet_of(stepper), options[0], arena);
    struct stat file = {0};
    if (reader.words.count == 0 || stat(reader.words.items[reader.words.count - 1], &file) != 0) {
        hg_query_drop(query);
        return false;
    }
    for (options++; *options; options++)
        HG_PUSH(arena, &reader.words, *options);
    hg_query_ask(query, &reader,
                 hg_arena_format(arena, "%lld.%ld", (long long)file.st_mtim.tv_sec, file.st_mtim.tv_nsec));
    return true;
}

static const char *shortened(const char *digits, struct hg_arena *arena)
{
    const size_t length = strlen(digits);
    return length <= MOST_DIGITS ? digits
                                 : hg_arena_format(arena, "%c.%.2s×10<sup>%zu</sup>", *digits, digits + 1, length - 1);
}

static void show_numbers(const struct stepper *stepper, const char *number, const char *total, struct hg_arena *arena)
{
    const char *of = total ? " of " : "";
    total = total ? total : "";
    const char *whole = hg_arena_format(arena, "State %s%s%s", number, of, total);
    gtk_label_set_markup(GTK_LABEL(stepper->label),
                         hg_arena_format(arena, "State %s%s%s", shortened(number, arena), of, shortened(total, arena)));
    if (g_strcmp0(whole, gtk_widget_get_tooltip_text(stepper->label)) != 0)
        hg_viewer_log(stepper->viewer, "state %s%s%s", number, of, total);
    gtk_widget_set_tooltip_text(stepper->label, whole);
}

static void update(gpointer data)
{
    struct stepper *stepper = data;
    if (!gtk_widget_get_mapped(stepper->row))
        return;

    struct hg_arena scratch = {0};
    const struct hg_bignum state = hg_sheet_state(sheet_of(stepper), &scratch);
    const struct hg_bignum next = hg_bignum_add(state, hg_bignum_one, &scratch);
    const char *number = hg_bignum_text(next, &scratch); /* people count from 1 */
    const bool has_pattern = ask(stepper, &stepper->count, HG_CHOICES("--count"), &scratch);
    const struct hg_bignum count =
        hg_reported_states(stepper->count.stage == HG_QUERY_ANSWERED ? stepper->count.answer->str : "", &scratch);
    if (count.count > 0)
        hg_query_drop(&stepper->next);
    else
        ask(stepper, &stepper->next, HG_CHOICES("--report", hg_arena_format(&scratch, "--state=%s", number)), &scratch);

    if (has_pattern) {
        show_numbers(stepper, number, count.count ? hg_bignum_text(count, &scratch) : NULL, &scratch);
    } else {
        gtk_label_set_text(GTK_LABEL(stepper->label), "Set by the sheet’s own file");
        gtk_widget_set_tooltip_text(stepper->label, NULL);
    }
    gtk_widget_set_sensitive(stepper->back, state.count > 0);
    gtk_widget_set_sensitive(stepper->forward,
                             hg_bignum_compare(next, count) < 0 || stepper->next.stage == HG_QUERY_ANSWERED);
    gtk_spinner_set_spinning(GTK_SPINNER(stepper->spinner), stepper->count.stage == HG_QUERY_RUNNING);
    hg_arena_free(&scratch);
}

static void step(GtkWidget *button, struct stepper *stepper)
{
    struct hg_arena scratch = {0};
    const struct hg_bignum state = hg_sheet_state(sheet_of(stepper), &scratch);
    const struct hg_bignum count =
        hg_reported_states(stepper->count.stage == HG_QUERY_ANSWERED ? stepper->count.answer->str : "", &scratch);

    /* From past the end, where a scene may have been written to start, the way back is to the last. */
    const struct hg_bignum from = count.count && hg_bignum_compare(state, count) > 0 ? count : state;
    if (button == stepper->forward)
        hg_sheet_set_state(sheet_of(stepper), hg_bignum_add(state, hg_bignum_one, &scratch));
    else if (from.count > 0)
        hg_sheet_set_state(sheet_of(stepper), hg_bignum_subtract(from, hg_bignum_one, &scratch));
    hg_arena_free(&scratch);
    hg_viewer_edited(stepper->viewer, NULL);
}

/* A count that may take hours is not left running behind another page. */
static void rest(struct stepper *stepper)
{
    if (stepper->count.stage == HG_QUERY_RUNNING)
        hg_query_drop(&stepper->count);
    hg_query_drop(&stepper->next);
}

static void free_stepper(gpointer data)
{
    struct stepper *stepper = data;
    hg_query_drop(&stepper->count);
    hg_query_drop(&stepper->next);
    g_free(stepper->object);
    g_free(stepper);
}

static GtkWidget *step_button(struct stepper *stepper, const char *name, const char *icon, const char *tip)
{
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "icon-name", icon, "name", name, "tooltip-text", tip, NULL);
    gtk_accessible_update_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL, tip, -1);
    g_signal_connect(button, "clicked", G_CALLBACK(step), stepper);
    return button;
}

GtkWidget *hg_stepper_new(struct hg_viewer *viewer)
{
    struct stepper *stepper = g_new0(struct stepper, 1);
    stepper->viewer = viewer;
    stepper->count = stepper->next = (struct hg_query){.on_end = update, .data = stepper};
    stepper->row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    stepper->label =
        g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", true, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    stepper->spinner = gtk_spinner_new();
    stepper->back = step_button(stepper, "fold.previous", "go-previous-symbolic", "Previous Folded State");
    stepper->forward = step_button(stepper, "fold.next", "go-next-symbolic", "Next Folded State");

    GtkWidget *buttons = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_widget_add_css_class(buttons, "linked");
    gtk_box_append(GTK_BOX(buttons), stepper->back);
    gtk_box_append(GTK_BOX(buttons), stepper->forward);
    gtk_box_append(GTK_BOX(stepper->row), stepper->label);
    gtk_box_append(GTK_BOX(stepper->row), stepper->spinner);
    gtk_box_append(GTK_BOX(stepper->row), buttons);

    g_object_set_data_full(G_OBJECT(stepper->row), "stepper", stepper, free_stepper);
    g_signal_connect_data(stepper->row, "map", G_CALLBACK(update), stepper, NULL, G_CONNECT_SWAPPED | G_CONNECT_AFTER);
    g_signal_connect_swapped(stepper->row, "unmap", G_CALLBACK(rest), stepper);
    return stepper->row;
}

void hg_stepper_show(GtkWidget *widget, const char *object)
{
    struct stepper *stepper = g_object_get_data(G_OBJECT(widget), "stepper");
    g_free(stepper->object);
    stepper->object = g_strdup(object);
    update(stepper);
}
