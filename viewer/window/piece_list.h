/* The list of a scene's pieces, with a row to choose, hide and delete each. */
#ifndef HG_WINDOW_PIECE_LIST_H
#define HG_WINDOW_PIECE_LIST_H

#include "viewer/edit/pieces.h"
#include "viewer/window/viewer.h"

/* It must stay where it is. */
struct hg_piece_list {
    struct hg_viewer *viewer;
    GtkWidget *rows;
    char *chosen;  /* the name of a piece, or NULL */
    char *summary; /* of the rows, which are made anew when it changes */
};

/* Returns its widget. The buttons of a row are named piece.NAME, hide.NAME and delete.NAME. */
GtkWidget *hg_piece_list_build(struct hg_piece_list *list, struct hg_viewer *viewer);
void hg_piece_list_free(struct hg_piece_list *list);

/* Lists the outermost pieces, and those within the chosen one and its parents. One that has gone is chosen no longer.
 */
void hg_piece_list_refresh(struct hg_piece_list *list);

void hg_piece_list_delete(struct hg_piece_list *list, const char *piece);

/* The document, with the latest scene that was loaded. */
struct hg_tableau hg_viewer_tableau(struct hg_viewer *viewer, struct hg_arena *arena);

#endif
