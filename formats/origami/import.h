/* What each reader of crease patterns and folded shapes is given, and what it fills in. */
#ifndef HG_FORMATS_ORIGAMI_IMPORT_H
#define HG_FORMATS_ORIGAMI_IMPORT_H

#include "base/options.h"
#include "fold/pattern/diagram.h"
#include "fold/pose/pose.h"
#include "formats/text/text.h"

/* What a green line in an SVG pattern is, in the order of the option's choices. */
enum hg_green { HG_GREEN_AUTO, HG_GREEN_CUT, HG_GREEN_UNASSIGNED };

struct hg_pattern_settings {
    const char *state; /* decimal digits, or NULL */
    bool mirror;
    bool auxiliary;
    double tolerance;
    struct hg_folding_settings folding;
    bool is_flat;
    int green;
    const char *faults;
};

struct hg_pattern_import {
    struct hg_text text;
    const struct hg_pattern_settings *settings;

    struct hg_diagram diagram;
    size_t state_count; /* of a folded shape: how many the file holds. The diagram is the one that was asked for */
    bool is_fold;       /* so that its vertices have numbers and y points up, where other formats have it down */
    int level_axis;     /* of a FOLD pattern: 0, 1 or 2 if it has one value of x, y or z throughout */
    bool may_be_cuts;   /* its unassigned lines were green */
    bool has_design;    /* the lines of a folded shape are those of its pattern, with the angles of that */
    size_t curve_line;  /* of the file, where its first curved crease is; 0 if it has none */
};

/* Adds a line of a drawing whose y axis points down. A flat one is auxiliary, and is dropped unless asked for. */
void hg_import_add_line(struct hg_pattern_import *import, struct hg_vec2 from, struct hg_vec2 to,
                        enum hg_assignment assignment);

/* Which of a file's folded states the settings ask for. */
bool hg_import_pick_state(struct hg_pattern_import *import, size_t count, size_t *state, struct hg_error *error);

#endif
