/* The pointer on folded paper: a click chooses a crease as the axis, and a drag turns a flap about it. */
#ifndef HG_WINDOW_CREASING_H
#define HG_WINDOW_CREASING_H

#include "viewer/edit/flap.h"
#include "viewer/edit/posing.h"
#include "viewer/window/viewer.h"

/* It starts zeroed, but for `viewer`. */
struct hg_creasing {
    struct hg_viewer *viewer;
    char *object;  /* the sheet that is worked on; NULL if the scene has none */
    bool is_alone; /* it has no other */
    bool has_axis;
    uint32_t axis[2]; /* vertices of that sheet */

    bool is_holding;
    struct hg_flap flap;
    unsigned opened;

    struct hg_loaded *loaded; /* that the sheets are of: the one that is shown, or during a drag, that was */
    HG_LIST(struct hg_posed_paper) sheets;
    struct hg_arena memory;
};

void hg_creasing_free(struct hg_creasing *creasing);

/* Copies the name. Another sheet than before has no axis. */
void hg_creasing_choose(struct hg_creasing *creasing, const char *object);

static inline struct hg_sheet_keys hg_creasing_keys(const struct hg_creasing *creasing)
{
    return (struct hg_sheet_keys){&creasing->viewer->document, creasing->object, creasing->is_alone};
}

/* Makes the crease of a hinge the axis. */
void hg_creasing_aim(struct hg_creasing *creasing, const struct hg_hinge_request *request);

/* As those of struct hg_pane. */
bool hg_creasing_press(struct hg_creasing *creasing, const struct hg_pointer *pointer);
void hg_creasing_drag(struct hg_creasing *creasing, const struct hg_pointer *pointer);
void hg_creasing_release(struct hg_creasing *creasing, const struct hg_pointer *pointer);
void hg_creasing_draw(struct hg_creasing *creasing, cairo_t *cairo, double pixel);

#endif
