#include "viewer/live/wakeup.h"

static gboolean dispatch(GSource *bell, GSourceFunc answer, gpointer data)
{
    g_source_set_ready_time(bell, -1);
    return answer(data);
}

GSource *hg_bell_new(GSourceFunc answer, gpointer data)
{
    static GSourceFuncs functions = {.dispatch = dispatch};
    GSource *bell = g_source_new(&functions, sizeof *bell);
    g_source_set_callback(bell, answer, data, NULL);
    g_source_attach(bell, NULL);
    return bell;
}

void hg_bell_ring(GSource *bell)
{
    g_source_set_ready_time(bell, 0);
}

void hg_bell_free(GSource *bell)
{
    g_source_destroy(bell);
    g_source_unref(bell);
}
