#include "viewer/live/wakeup.h"

static gboolean dispatch(GSource *wakeup, GSourceFunc answer, gpointer data)
{
    g_source_set_ready_time(wakeup, -1);
    return answer(data);
}

GSource *hg_wakeup_new(GSourceFunc answer, gpointer data)
{
    static GSourceFuncs functions = {.dispatch = dispatch};
    GSource *wakeup = g_source_new(&functions, sizeof *wakeup);
    g_source_set_callback(wakeup, answer, data, NULL);
    g_source_attach(wakeup, NULL);
    return wakeup;
}

void hg_wakeup_signal(GSource *wakeup)
{
    g_source_set_ready_time(wakeup, 0);
}

void hg_wakeup_free(GSource *wakeup)
{
    g_source_destroy(wakeup);
    g_source_unref(wakeup);
}
