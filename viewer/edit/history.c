#include "viewer/edit/history.h"

#include <string.h>

struct hg_history hg_history_start(struct hg_document *document)
{
    struct hg_history history = {.saved = document->draft};
    HG_PUSH(&document->memory, &history.steps, (struct hg_history_step){.draft = document->draft});
    return history;
}

/* Else it starts the gesture. */
static bool goes_on(struct hg_history *history, struct hg_document *document, const char *gesture)
{
    if (gesture && history->gesture && strcmp(gesture, history->gesture) == 0)
        return true;
    history->gesture = gesture ? hg_arena_text(&document->memory, gesture, strlen(gesture)) : NULL;
    return false;
}

bool hg_history_note(struct hg_history *history, struct hg_document *document, const char *gesture)
{
    if (!history->steps.count || hg_drafts_equal(history->steps.items[history->current].draft, document->draft))
        return false;

    history->steps.count = history->current + 1;
    if (!goes_on(history, document, gesture))
        HG_PUSH(&document->memory, &history->steps, (struct hg_history_step){0});
    history->current = history->steps.count - 1;
    history->steps.items[history->current].draft = document->draft;
    return true;
}

void hg_history_note_view(struct hg_history *history, struct hg_document *document, const struct hg_view views[2],
                          const char *gesture)
{
    if (!history->steps.count)
        return;
    if (!goes_on(history, document, gesture) && HG_RESERVE(&document->memory, &history->steps, 1)) {
        struct hg_history_step *step = &history->steps.items[++history->current];
        memmove(step + 1, step, (history->steps.count++ - history->current) * sizeof *step);
        *step = (struct hg_history_step){step[-1].draft, true, .views = {views[0]}};
    }
    history->steps.items[history->current].views[1] = views[1];
}

void hg_history_note_lost_view(struct hg_history *history, struct hg_view view)
{
    struct hg_history_step *step = &history->steps.items[history->current];
    step->views[0] = step->loses_view ? step->views[0] : view;
    step->loses_view = true;
}

void hg_history_end_gesture(struct hg_history *history)
{
    history->gesture = NULL;
}

/* The steps that only moves of the view lie between have one and the same draft. */
void hg_history_save(struct hg_history *history, const struct hg_document *document)
{
    struct hg_history_step *steps = history->steps.items;
    size_t first = history->current;
    while (first > 0 && steps[first].moves_view)
        first--;
    for (size_t i = first; i < history->steps.count && (i == first || steps[i].moves_view); i++)
        steps[i].draft = document->draft;
    history->saved = document->draft;
    history->gesture = NULL;
}

static const struct hg_history_step *take_step(struct hg_history *history, struct hg_document *document,
                                               bool is_forward, struct hg_view *view)
{
    const struct hg_history_step *step = &history->steps.items[history->current + is_forward];
    history->current = is_forward ? history->current + 1 : history->current - 1;
    history->gesture = NULL;
    document->draft = history->steps.items[history->current].draft;
    if (step->moves_view || (step->loses_view && !is_forward))
        *view = step->views[is_forward];
    return step;
}

const struct hg_history_step *hg_history_undo(struct hg_history *history, struct hg_document *document,
                                              struct hg_view *view)
{
    return history->current > 0 ? take_step(history, document, false, view) : NULL;
}

const struct hg_history_step *hg_history_redo(struct hg_history *history, struct hg_document *document,
                                              struct hg_view *view)
{
    return history->current + 1 < history->steps.count ? take_step(history, document, true, view) : NULL;
}
