/* Undo and redo, and whether there is work that is not saved. */
#ifndef HG_EDIT_HISTORY_H
#define HG_EDIT_HISTORY_H

#include "scene/scene.h"
#include "viewer/edit/document.h"

/* A state of the document, and how it was reached: by an edit, or by a move of the view. */
struct hg_history_step {
    struct hg_draft draft;
    bool moves_view;
    bool loses_view;         /* it is an edit that asks for another */
    struct hg_view views[2]; /* the one before either, and the one after a move */
};

/* It lives in its document's memory. */
struct hg_history {
    HG_LIST(struct hg_history_step) steps;
    size_t current;
    struct hg_draft saved;
    const char *gesture; /* that made the current step, if it is still going on */
};

/* With the document as its first draft, and as the one that is saved. */
struct hg_history hg_history_start(struct hg_document *document);

/*
 * Notes the document as it is now, and returns whether it had changed. Changes in a row that name the same gesture,
 * such as the drag of a slider, are one step. NULL is a step by itself.
 */
bool hg_history_note(struct hg_history *history, struct hg_document *document, const char *gesture);

/* The same for a move of the view. Edits that were undone can still be redone after it. */
void hg_history_note_view(struct hg_history *history, struct hg_document *document, const struct hg_view views[2],
                          const char *gesture);

/* The edit that has just been noted gives up this view, and undoing it brings that back. */
void hg_history_note_lost_view(struct hg_history *history, struct hg_view view);

void hg_history_end_gesture(struct hg_history *history);

/* The document as it is now takes the place of the current draft, and counts as saved. */
void hg_history_save(struct hg_history *history, const struct hg_document *document);

/* Each changes the document or the view, and returns the step. NULL if there is none. */
const struct hg_history_step *hg_history_undo(struct hg_history *history, struct hg_document *document,
                                              struct hg_view *view);
const struct hg_history_step *hg_history_redo(struct hg_history *history, struct hg_document *document,
                                              struct hg_view *view);

static inline bool hg_history_is_unsaved(const struct hg_history *history, const struct hg_document *document)
{
    return !hg_drafts_equal(history->saved, document->draft);
}

#endif
