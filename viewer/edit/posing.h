/* The keys of a document that fold one sheet: how far it is open, its hinges, and its folded state. */
#ifndef HG_EDIT_POSING_H
#define HG_EDIT_POSING_H

#include "base/bignum.h"
#include "fold/pose/hinge.h"
#include "pipeline/process/process.h"
#include "viewer/edit/document.h"

struct hg_sheet_keys {
    struct hg_document *document;
    const char *object;
    bool is_alone; /* the scene has no other paper, so a key that is for many objects is this one's to change */
};

/* Of `open` or `folded`. NAN if the document does not say. */
double hg_sheet_number(struct hg_sheet_keys sheet, const char *key);

/* Each undoes the other, but for the share that the sheet's file is read with. */
void hg_sheet_open(struct hg_sheet_keys sheet, double degrees);
void hg_sheet_fold(struct hg_sheet_keys sheet, double per_cent);

/* A word of a `hinge` key. */
struct hg_written_hinge {
    struct hg_hinge_request request;
    size_t line, start, end; /* the word with the blanks after it, in that line's value */
    bool is_own;             /* it turns no other sheet */
};

struct hg_written_hinges {
    struct hg_written_hinge *items;
    size_t count, capacity;
};

/* In the order of the lines. They are out of date after any edit. */
struct hg_written_hinges hg_sheet_hinges(struct hg_sheet_keys sheet, struct hg_arena *arena);
void hg_sheet_remove_hinge(struct hg_sheet_keys sheet, const struct hg_written_hinge *hinge);

/* The degrees of the sheet's last own hinge that turns this face about this crease; 0 if there is none. */
double hg_sheet_angle(struct hg_sheet_keys sheet, const struct hg_springs *springs, struct hg_hinge hinge);

/* Changes them, to a tenth, or adds a hinge after the others. One that comes to nothing is taken out. */
void hg_sheet_turn(struct hg_sheet_keys sheet, const struct hg_springs *springs, struct hg_hinge hinge, double degrees);

/*
 * The oripa2mesh that reads the sheet's file as the document does, but for `state`, with one more option. It has no
 * words unless an [input] or a [model] of the document itself names a pattern.
 */
struct hg_process hg_sheet_reader(struct hg_sheet_keys sheet, const char *option, struct hg_arena *arena);

/* From 0. */
struct hg_bignum hg_sheet_state(struct hg_sheet_keys sheet, struct hg_arena *arena);
void hg_sheet_set_state(struct hg_sheet_keys sheet, struct hg_bignum state);

/* The number of states in what `oripa2mesh --count` has printed; 0 if it is not there. */
struct hg_bignum hg_reported_states(const char *report, struct hg_arena *arena);

#endif
