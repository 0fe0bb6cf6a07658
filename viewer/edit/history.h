/* Undo and redo, and whether there is work that is not saved. */
#ifndef HG_EDIT_HISTORY_H
#define HG_EDIT_HISTORY_H

#include "viewer/edit/document.h"

/* It lives in its document's memory. */
struct hg_history {
    HG_LIST(struct hg_draft) drafts;
    size_t current;
    struct hg_draft saved;
    const char *gesture; /* that made the current draft, if it is still going on */
};

/* With the document as its first draft, and as the one that is saved. */
struct hg_history hg_history_start(struct hg_document *document);

/*
 * Notes the document as it is now, and returns whether it had changed. Changes in a row that name the same gesture,
 * such as the drag of a slider, are one step. NULL is a step by itself.
 */
bool hg_history_note(struct hg_history *history, struct hg_document *document, const char *gesture);
void hg_history_end_gesture(struct hg_history *history);

/* The document as it is now takes the place of the current draft, and counts as saved. */
void hg_history_save(struct hg_history *history, const struct hg_document *document);

/* Each is false if there is no such step. */
bool hg_history_undo(struct hg_history *history, struct hg_document *document);
bool hg_history_redo(struct hg_history *history, struct hg_document *document);

static inline bool hg_history_is_unsaved(const struct hg_history *history, const struct hg_document *document)
{
    return !hg_drafts_equal(history->saved, document->draft);
}

#endif
