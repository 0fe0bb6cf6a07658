/* Opening and saving the document's files. Whatever would lose unsaved work asks first. */
#ifndef HG_WINDOW_FILES_H
#define HG_WINDOW_FILES_H

#include "viewer/window/viewer.h"

/* Without asking. `settings` become keys of the document. A failure is shown, and leaves all as it was. */
void hg_files_load(struct hg_viewer *viewer, const char *path, struct hg_setting_list settings);

/* NULL has the user choose the file. */
void hg_files_open(struct hg_viewer *viewer, const char *path);

void hg_files_save(struct hg_viewer *viewer);
void hg_files_save_as(struct hg_viewer *viewer);

/* Reads the scene file again, as a step that can be undone, and runs the stages. */
void hg_files_reload(struct hg_viewer *viewer);

/* Reloads what has changed on disk, unless that would lose unsaved work. */
hg_disk_listener hg_files_follow_disk;

void hg_files_close(struct hg_viewer *viewer);

/* Puts the command that draws what is seen on the clipboard. If that needs a scene file, the document is saved. */
void hg_files_copy_command(struct hg_viewer *viewer);

#endif
