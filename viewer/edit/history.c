#include "viewer/edit/history.h"

#include <string.h>

struct hg_history hg_history_start(struct hg_document *document)
{
    struct hg_history history = {.saved = document->draft};
    HG_PUSH(&document->memory, &history.drafts, document->draft);
    return history;
}

bool hg_history_note(struct hg_history *history, struct hg_document *document, const char *gesture)
{
    if (!history->drafts.count || hg_drafts_equal(history->drafts.items[history->current], document->draft))
        return false;

    const bool goes_on = gesture && history->gesture && strcmp(gesture, history->gesture) == 0;
    history->drafts.count = history->current + !goes_on;
    HG_PUSH(&document->memory, &history->drafts, document->draft);
    history->current = history->drafts.count - 1;
    if (!goes_on)
        history->gesture = gesture ? hg_arena_text(&document->memory, gesture, strlen(gesture)) : NULL;
    return true;
}

void hg_history_end_gesture(struct hg_history *history)
{
    history->gesture = NULL;
}

void hg_history_save(struct hg_history *history, const struct hg_document *document)
{
    if (history->drafts.count)
        history->drafts.items[history->current] = document->draft;
    history->saved = document->draft;
    history->gesture = NULL;
}

static bool go_to(struct hg_history *history, struct hg_document *document, size_t draft)
{
    if (draft >= history->drafts.count)
        return false;
    history->current = draft;
    history->gesture = NULL;
    document->draft = history->drafts.items[draft];
    return true;
}

bool hg_history_undo(struct hg_history *history, struct hg_document *document)
{
    return history->current > 0 && go_to(history, document, history->current - 1);
}

bool hg_history_redo(struct hg_history *history, struct hg_document *document)
{
    return go_to(history, document, history->current + 1);
}
