/* A wakeup lets a thread have the main loop call a function. Nothing is called once it is freed. */
#ifndef HG_LIVE_WAKEUP_H
#define HG_LIVE_WAKEUP_H

#include <glib.h>

/* `answer` must return G_SOURCE_CONTINUE. It may free the wakeup. */
GSource *hg_wakeup_new(GSourceFunc answer, gpointer data);

/* From any thread. Several signals may be answered together. */
void hg_wakeup_signal(GSource *wakeup);

void hg_wakeup_free(GSource *wakeup);

#endif
