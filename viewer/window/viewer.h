/* One window, and all that it shows. Panes read these members, and change things through the functions. */
#ifndef HG_WINDOW_VIEWER_H
#define HG_WINDOW_VIEWER_H

#include "viewer/edit/history.h"
#include "viewer/edit/sizing.h"
#include "viewer/live/live.h"
#include "viewer/window/pane.h"
#include "viewer/window/watch.h"

enum { HG_MOST_PANES = 4 };

struct hg_viewer {
    struct hg_document document;
    struct hg_history history;
    const char *path;         /* that was opened or saved; NULL before that */
    bool path_is_scene;       /* so that saving may write to it */
    unsigned opened;          /* counts the files. All that was in the last one's memory has gone when this changes */
    struct hg_loaded *loaded; /* the latest scene that the stages accepted, or NULL */
    struct hg_picture *shown; /* or NULL. Its scene may be older, and it may be coarser, than what was asked for */
    enum hg_buffer buffer;
    int plate; /* that is shown in place of the picture, from 1; or 0 */

    /* The view goes into the document only when that is saved. */
    struct hg_view view;
    bool follows_scene; /* the next scene that is loaded sets the view */
    bool view_has_moved;
    const char *framing; /* what the document says about the view */
    bool is_dragging, is_coarse;
    unsigned slow_pictures; /* at full size, in a row */

    struct hg_live *live;
    struct hg_setting_list machine; /* --threads and --backend, for the stages */
    char *scratch_folder;
    FILE *log;
    bool is_busy, is_refreshing, has_failed, is_closed;

    GtkWindow *window;
    GtkWidget *canvas, *pages, *bar, *message, *status, *rate, *spinner, *timeline;
    GSimpleActionGroup *actions;
    struct hg_open_pane {
        const struct hg_pane *pane;
        gpointer state;
    } panes[HG_MOST_PANES];
    size_t pane_count;
    struct hg_export *export;

    struct hg_watcher *watcher;

    /* These are files.c's. */
    const char *saved_text, *next_path;
    void (*after_saving)(struct hg_viewer *viewer);
};

/* Shows the result of edits that were made to the document directly. hg_history_note says what a gesture is. */
void hg_viewer_edited(struct hg_viewer *viewer, const char *gesture);

/* The same for an edit to what stands where, as a step by itself. The view then stays as it is. */
void hg_viewer_arranged(struct hg_viewer *viewer);

/* The next edit is a new step of undo. The release of a drag on the picture does this by itself. */
void hg_viewer_end_gesture(struct hg_viewer *viewer);

/* Takes back an edit or a move of the view, or makes it again. */
void hg_viewer_undo(struct hg_viewer *viewer, bool is_redo);

/* Runs the stages again for the document as it is, as after a change to a file that it names. */
void hg_viewer_reload(struct hg_viewer *viewer);

/* Watches the file that is open, and those that the document and its models name now. */
void hg_viewer_watch_files(struct hg_viewer *viewer);

/* Shows an intermediate buffer, or for HG_BUFFER_AUTO, the picture or one of its plates. */
void hg_viewer_show(struct hg_viewer *viewer, enum hg_buffer buffer, int plate);

/* Moves the camera, as a step of undo. */
void hg_viewer_look(struct hg_viewer *viewer, struct hg_view view, const char *gesture);

/* Asks for the picture again, as when the canvas has a new size or a drag has ended. */
void hg_viewer_redraw(struct hg_viewer *viewer);

/* The size that the document gives, or else that of the canvas. Returns whether it is fixed. */
bool hg_viewer_picture_size(const struct hg_viewer *viewer, int size[2]);

/* Puts the view and the picture's size into the document, which then draws just what is seen. */
void hg_viewer_settle(struct hg_viewer *viewer);

/* The face at a pixel of the picture that is shown, in that picture's scene, and the point on it. Else HG_NONE. */
uint32_t hg_viewer_pick(const struct hg_viewer *viewer, struct hg_vec2 place, struct hg_vec3 *point);

/* A failure stays in a bar over the picture until it is mended or closed. Other news goes in the line under it. */
void hg_viewer_say(struct hg_viewer *viewer, const char *text, bool is_failure);

/* Adds a line to the file of --log, if there is one. */
void hg_viewer_log(const struct hg_viewer *viewer, const char *format, ...) HG_PRINTF(2);

/* Brings the title, the buttons and the panes up to date. */
void hg_viewer_refresh(struct hg_viewer *viewer);

/* Whether the document or a pane holds unsaved work, and whether a pane does. */
bool hg_viewer_is_unsaved(const struct hg_viewer *viewer);
bool hg_viewer_panes_are_unsaved(const struct hg_viewer *viewer);

/* The pane that is shown; NULL if there is none. */
const struct hg_open_pane *hg_viewer_pane(const struct hg_viewer *viewer);

/* The rest is for window.c. The viewer starts zeroed, but for `machine` and `log`. */
bool hg_viewer_start(struct hg_viewer *viewer, struct hg_error *error);
void hg_viewer_stop(struct hg_viewer *viewer);

/* Makes the widget that shows this viewer's pictures. */
GtkWidget *hg_viewer_canvas_new(struct hg_viewer *viewer);

#endif
