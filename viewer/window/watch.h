/* Tells when the files of a document change on disk. */
#ifndef HG_WINDOW_WATCH_H
#define HG_WINDOW_WATCH_H

#include "viewer/edit/document.h"

struct hg_viewer;

struct hg_disk_changes {
    bool to_document; /* the file that is open */
    bool to_inputs;   /* any other */
};

/* Called once a burst of changes is over. */
typedef void hg_disk_listener(struct hg_viewer *viewer, struct hg_disk_changes changes);

struct hg_watcher *hg_watcher_new(hg_disk_listener *listener, struct hg_viewer *viewer);

/*
 * From now on: the file at `path`, those that the draft names, those that the scenes among them name, and those that
 * have a line in the file `list`.
 */
void hg_watcher_follow(struct hg_watcher *watcher, const char *path, struct hg_draft draft, const char *list);

void hg_watcher_free(struct hg_watcher *watcher);

#endif
