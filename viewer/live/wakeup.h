/* How a thread has the main loop call a function. Nothing is called once the bell is freed. */
#ifndef HG_LIVE_WAKEUP_H
#define HG_LIVE_WAKEUP_H

#include <glib.h>

/* `answer` must return G_SOURCE_CONTINUE. It may free the bell. */
GSource *hg_bell_new(GSourceFunc answer, gpointer data);

/* From any thread. Several rings may be answered together. */
void hg_bell_ring(GSource *bell);

void hg_bell_free(GSource *bell);

#endif
